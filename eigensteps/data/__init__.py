"""The spectrum and lengths as given."""
