"""One reader for each kind of file. Offers the variables that each holds, and the options that settle a doubt."""

from .binary import R_SUFFIXES, matlab_variables, numpy_variables, r_variables
from .cells import is_expression, open_brackets, read_cell, read_numeral
from .containers import check_size, inner_name, read_json, read_text
from .options import (
    UNNAMED,
    FileFormatError,
    Options,
    Oriented,
    Paged,
    Request,
    Variable,
    check_places,
    column_choices,
    naming,
    remark,
    variable_of,
    weights_would_be_lost,
)
from .packing import pack, packing_shape, unpack
from .tabular import from_lists, json_variables, workbook_variables
from .text import text_variables

__all__ = [
    "R_SUFFIXES",
    "UNNAMED",
    "FileFormatError",
    "Options",
    "Oriented",
    "Paged",
    "Request",
    "Variable",
    "check_places",
    "check_size",
    "column_choices",
    "from_lists",
    "inner_name",
    "is_expression",
    "json_variables",
    "matlab_variables",
    "naming",
    "numpy_variables",
    "open_brackets",
    "pack",
    "packing_shape",
    "r_variables",
    "read_cell",
    "read_json",
    "read_numeral",
    "read_text",
    "remark",
    "text_variables",
    "unpack",
    "variable_of",
    "weights_would_be_lost",
    "workbook_variables",
]
