"""Where the starts of a search begin."""
