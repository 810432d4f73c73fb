"""Fractions, floats, formulas and algebraic numbers, and their notation."""
