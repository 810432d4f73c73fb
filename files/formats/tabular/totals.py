"""A last row or column that sums up the others. It is left out only if its name says so and its arithmetic holds."""

import re
from dataclasses import replace

from ..cells import is_number, read_cell
from ..options import FileFormatError
from ..rows import Row

SAME_SUM = 1e-9
"""A spreadsheet's sum of unrounded numbers agrees with ours to this share of the largest."""

_TOTAL = re.compile(r"(grand |row |column )?(totals?|sums?|summe):?", re.IGNORECASE)
_MAY_BE_TOTAL = re.compile(r"(grand |row |column )?(mean|average|σ|∑):?", re.IGNORECASE)


def without_totals(rows: list[Row], header: list[str]) -> tuple[list[Row], list[str]]:
    if len(rows) > 2 and _is_named(label := rows[-1].cells[0]):
        columns = list(zip(*(row.cells[1:] for row in rows), strict=False))
        if _is_total(label, [list(column) for column in columns], f"its last row, on line {rows[-1].line},"):
            rows = rows[:-1]
    if len(header) > 2 and _is_named(label := header[-1]):
        lines = [row.cells for row in rows]
        # The first column may label the rows.
        if _sum_up(label, [line[1:] for line in lines]) or _is_total(label, lines, "its last column"):
            rows = [replace(row, cells=row.cells[:-1], columns=row.places[:-1]) for row in rows]
            header = header[:-1]
    return rows, header


def _is_named(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or _MAY_BE_TOTAL.fullmatch(label))


def _is_total(label: str, lines: list[list[str]], place: str) -> bool:
    """Data can be called σ or mean. What is called a total and is none may be out of date, and is refused."""
    if _sum_up(label, lines):
        return True
    if _TOTAL.fullmatch(label):
        raise FileFormatError(
            f"{place} is called {label!r}, but does not hold the sums of the others: "
            "remove it, or rename it if it is data"
        )
    return False


def _sum_up(label: str, lines: list[list[str]]) -> bool:
    """Whether each line ends with the sum or the mean of its other cells, to the digits that they show."""
    is_mean = bool(re.search("mean|average", label, re.IGNORECASE))
    for line in lines:
        cells = [cell if is_number(cell) else cell.replace(",", ".") for cell in line]
        if len(cells) < 3 or not all(map(is_number, cells)):
            return False
        *terms, last = (complex(read_cell(cell, "a cell", exact=False)) for cell in cells)
        decimals = max(len(digits) for cell in cells for digits in ["", *re.findall(r"\.(\d+)", cell)])
        rounding = (
            10.0**-decimals / 2 if decimals > 1 else 0
        )  # one decimal is too coarse to tell a sum from chance
        total = last * len(terms) if is_mean else last
        allowed = 2 * len(terms) * rounding + SAME_SUM * max(map(abs, terms))
        if abs(sum(terms) - total) > allowed:
            return False
    return bool(lines)
