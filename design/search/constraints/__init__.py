"""The sets of frames that a search can keep to, and their penalties. Each set has the methods of `UnitVectors`."""
