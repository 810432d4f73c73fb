"""What a polytope shares with its slices and faces: inequalities, a chart, and the general engines on those."""
