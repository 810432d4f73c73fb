"""Many draws from one seed."""
