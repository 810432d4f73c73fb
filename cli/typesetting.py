"""Formulas that stay on the page of LaTeX's article class. They need no package."""

from collections.abc import Iterable
from typing import Any

LINE_POINTS, MAX_ROWS = 345, 24
"""The width of that page's text, and the rows of radicals that its height holds."""

# The widths of TeX's signs at 10 points, rounded up.
DIGIT, MINUS, SIGN, ROOT, FRACTION_MARGIN, COLUMN_GAP = 5, 8, 12.5, 10, 2.5, 10
LEFT_SIDE = {"whole": 38, "block": 85}
"""The brackets with "F =", and with the name of a block of columns."""

ROW_GAP = "4pt"
"""TeX leaves tall rows no room at all between them, and tall lines one point. This much keeps fractions apart."""

APART = rf"\lineskiplimit={ROW_GAP} \lineskip={ROW_GAP}"

BREAKABLE_COMMA = r",\allowbreak "


def breakable_lines(formulas: Iterable[str]) -> str:
    """Centred formulas, each on a line of its own. TeX may break the page between them, and a long one at its signs."""
    return "\n".join(
        [rf"\begin{{center}}{APART}", *(rf"${formula}$\par" for formula in formulas), r"\end{center}"]
    )


def matrix_on_the_page(name: str, matrix: Any) -> str:
    """The whole matrix if it fits, or else blocks of its columns. A column that is too wide goes entry by entry."""
    import sympy

    widths = [COLUMN_GAP + max(map(_width, matrix[:, n])) for n in range(matrix.cols)]
    if sum(widths) + LEFT_SIDE["whole"] <= LINE_POINTS and matrix.rows <= MAX_ROWS:
        return rf"\[ {name} = {_array(matrix)} \]"
    room = LINE_POINTS - LEFT_SIDE["block"] if matrix.rows <= MAX_ROWS else 0
    pieces = []
    start = 0
    while start < matrix.cols:
        stop = start
        while stop < matrix.cols and sum(widths[start : stop + 1]) <= room:
            stop += 1
        if stop > start:
            columns = f"{start + 1}:{stop}" if stop > start + 1 else stop
            block = _array(matrix[:, start:stop])
            pieces.append(rf"\[ {name}_{{:,\,{columns}}} = {block} \]")
        else:
            entries = enumerate(matrix[:, start], 1)
            pieces.append(
                breakable_lines(f"{name}_{{{m},{start + 1}}} = {sympy.latex(entry)}" for m, entry in entries)
            )
        start = max(stop, start + 1)
    return "\n".join(pieces)


def _array(matrix: Any) -> str:
    import sympy

    return sympy.latex(matrix, mat_str="array").replace("\\\\", rf"\\ \noalign{{\vskip {ROW_GAP}}}")


def _width(number: Any) -> float:
    """In points, and a little too much."""
    if number.is_Add:
        terms = [-term if term.could_extract_minus_sign() else term for term in number.args]
        return sum(map(_width, terms)) + MINUS + SIGN * (len(terms) - 1)
    if number.could_extract_minus_sign():
        return MINUS + _width(-number)
    above, below = number.as_numer_denom()
    if below != 1:
        return max(_width(above), _width(below)) + FRACTION_MARGIN
    if number.is_Mul:
        return sum(_width(factor) + (2 * DIGIT if factor.is_Add else 0) for factor in number.args)
    if number.is_Pow:
        return ROOT + _width(number.base)
    return DIGIT * len(str(number))
