"""A packing in algebraic numbers: recognising them from digits, and proving what they give."""
