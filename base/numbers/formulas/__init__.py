"""Arithmetic such as sqrt(3)/2 in a user's text."""
