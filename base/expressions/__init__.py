"""Arithmetic such as sqrt(3)/2 in a user's text. Offers one grammar, which computes in floats or in SymPy numbers."""

from .arithmetic import CONSTANTS, Number, whole
from .exactly import in_digits, read_formula
from .grammar import CLOSING, Expression, plain_name
from .tokens import END, GAP

__all__ = [
    "CLOSING",
    "CONSTANTS",
    "END",
    "GAP",
    "Expression",
    "Number",
    "in_digits",
    "plain_name",
    "read_formula",
    "whole",
]
