"""The vertices of the polytope."""
