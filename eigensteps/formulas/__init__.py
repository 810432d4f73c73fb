"""Exact formulas: the centroid, the density of an entry, the Ehrhart polynomial, and families of data."""
