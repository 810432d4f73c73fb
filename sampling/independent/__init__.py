"""Draws that need no chain."""
