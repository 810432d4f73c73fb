"""Linear programs over the polytope."""
