"""The `framespace` command. It parses and prints, and the library does the work."""
