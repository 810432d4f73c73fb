"""Rows of cells that remember where they stood, and their numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.numbers.formulas.arithmetic import Number
from ...base.numbers.notation import counted
from .cells import is_number, read_cell
from .options import FileFormatError, Oriented, Request, quoted
from .spreadsheet_errors import spoilt_as

NOT_A_NUMBER = re.compile(r"[+-]?(nan|inf|infinity|na|n/a|null|none|#.*[!?]|#n/a|[ij])", re.IGNORECASE)

_FORMULA = re.compile(
    r"[ij]\s*[*/]|.*(√|\b(sqrt|exp|log|ln|a?(cos|sin|tan)h?)\s*[(\[]\s*[-\d.(])", re.IGNORECASE
)
_LONE_NUMBER = re.compile(r"(?<![\w.])\d")
_SCALING = re.compile(
    r"scal(e|ing)|factor|multipl|divided|times|units? of|[x×*]\s*1(0\^|e|00)|1(\.0*)?e[+-]?\d|\*\s*$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    columns: Sequence[int] | None = None  # those that the cells came from, if they are not the first ones
    noun: str = "line"
    blanks: int = 0  # the empty cells that followed the last one

    @property
    def places(self) -> Sequence[int]:
        return self.columns or range(1, len(self.cells) + 1)

    def without_first(self, count: int) -> "Row":
        return replace(self, cells=self.cells[count:], columns=self.places[count:])

    def numbers(self, exact: bool) -> list[Number]:
        cells = zip(self.places, self.cells, strict=True)
        return [read_cell(cell, f"{self.noun} {self.line}, column {place}", exact) for place, cell in cells]


def is_word(cell: str) -> bool:
    """Whether a cell is a label, as opposed to a number or a damaged number."""
    if NOT_A_NUMBER.fullmatch(cell) or _FORMULA.match(cell) or spoilt_as(cell):
        return False
    starts_as_text = re.match(r"[^-+.,\d('*]|[-=*]{3}", cell)
    holds_text = re.search(r"[^\W\d_]{3}|\d ?[x×] ?\d", cell)
    return bool(starts_as_text or holds_text) and not is_number(cell)


def check_titles(titles: list[Row], width: int = 0) -> None:
    """Before titles are passed over: refuse one that may be data or a scale."""
    for row in titles:
        text = " ".join(row.cells).strip()
        is_header = len(row.cells) == width > 1
        has_numbers = any(map(is_number, row.cells))
        is_scale = bool(_SCALING.search(text))
        if not _LONE_NUMBER.search(text) or (is_header and not has_numbers and not is_scale):
            continue
        is_damaged_row = is_header and has_numbers
        if is_damaged_row or is_scale or all(map(is_number, re.split(r"[\s,;]+", text))):
            raise FileFormatError(
                f"line {row.line} reads {quoted(text)}, which may be data or may change their meaning: mend it, or "
                f"pass over it with skip={row.line}"
            )


def check_not_spoilt(rows: list[Row]) -> None:
    """Refuse the first cell that a spreadsheet has put in place of a number."""
    for row in rows:
        for place, cell in zip(row.places, row.cells, strict=False):
            is_plain = cell[-1:].isdigit() and cell[:1] in "+-0123456789"  # most cells need no closer look
            if not is_plain and (meaning := spoilt_as(cell)):
                raise FileFormatError(
                    f"{row.noun} {row.line}, column {place} is {quoted(cell)}, {meaning}: mend it. If it is "
                    "a label, say so with header=True or index=True, or pick the numbers with skip=… and columns=…"
                )


def check_rectangular(rows: list[Row], hint: str = "") -> None:
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    usual = next(row for row in rows if len(row.cells) == width)
    for row in rows:
        if len(row.cells) != width:
            column = min(len(row.cells), width) + min(usual.places, default=1)
            raise FileFormatError(
                f"line {row.line}, column {column}: this row has {counted(len(row.cells), 'cell')}, "
                f"but line {usual.line} has {width}{hint}"
            )


def as_vectors(array: np.ndarray, request: Request) -> np.ndarray:
    """For a file that lists vectors one to a line. An option that says what the lines are comes first."""
    is_open = request.kind == "frame" and request.transpose is None and not isinstance(array, Oriented)
    return array.T.view(Oriented) if is_open else array
