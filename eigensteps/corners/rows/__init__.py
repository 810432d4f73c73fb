"""The row-by-row engine."""
