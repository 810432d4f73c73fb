"""Calls into cddlib and Normaliz."""
