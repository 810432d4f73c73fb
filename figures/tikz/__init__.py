"""A drawn region or Figure 1 as a TikZ picture, with exact coordinates and the same layout."""
