"""The `framespace` command. It parses and prints; the library does the work."""

from .main import main

__all__ = ["main"]
