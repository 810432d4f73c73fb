"""The explorer page, with its script and styles."""
