"""Lists of numbers as they are typed on a command line."""

import re
from fractions import Fraction
from itertools import accumulate

from ..base.numbers.rationals import MAX_DIGITS, plain_signs, read_number
from .formats.cells import is_expression, open_brackets, read_cell, read_numeral


def parse_list(text: str, name: str = "value") -> list[Fraction | float]:
    """An exact list as typed on a command line.

    Parameters
    ----------
    text
        Such as "5/3,5/3", "[1, 2, 3]", "1 2 3" or "1,5; 2,5".
    name
        What to call a value in an error.

    Returns
    -------
    list
        The values as Fractions. An irrational one, such as sqrt(2), is a float that `Polytope` takes exactly.

    Raises
    ------
    ValueError
        If the list is empty or ambiguous, or a value is not a number.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.parse_list("[5/3, 0.5]")
    [Fraction(5, 3), Fraction(1, 2)]
    """
    text = re.sub(r"\s*/\s*", "/", plain_signs(text)).strip()
    while _is_in_brackets(text):
        text = text[1:-1].strip()
    text = text.rstrip(",;")
    if not text:
        raise ValueError(f"the list of {name}s is empty: give at least one")
    if ";" in text:
        cells = [cell.strip().replace(",", ".") for cell in text.split(";")]
    elif re.search(r"\d,\d", text) and re.search(r"\d\s+[-+\d]", text):
        raise ValueError(
            f"{text!r} has both commas and spaces between digits: separate the {name}s by commas alone, or by "
            "semicolons if the commas are decimal"
        )
    else:
        cells = re.split(r"\s*,\s*|\s+", text)
    return [_typed(cell.strip("\"'"), f"{name} {place}") for place, cell in enumerate(cells, 1)]


def _is_in_brackets(text: str) -> bool:
    """Whether the first character opens a bracket that the last one closes."""
    depths = list(accumulate(map(open_brackets, text)))
    return len(text) > 1 and depths[-1] == 0 and min(depths[:-1]) > 0


def _typed(cell: str, name: str) -> Fraction | float:
    """A typed decimal is exact however long it is."""
    if is_expression(cell):
        return read_number(read_cell(cell, name, exact=True), name)
    return read_numeral(cell, name, float_digits=MAX_DIGITS + 1)
