"""The shape of the polytope, without its vertices."""
