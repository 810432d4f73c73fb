"""The sheets of an .xlsx workbook, through openpyxl."""

import re
import zipfile
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..cells import is_number
from ..containers import MAX_TEXT_BYTES, check_size
from ..options import FileFormatError, Request, Variable, read_as
from ..rows import Row
from .delimited import read_rows

Sheet = list[tuple[Any, ...]]

_ASKS_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


def workbook_variables(path: Path, request: Request) -> dict[str, Variable]:
    """The sheets that hold a number or a formula."""
    with path.open("rb") as stream, read_as("an .xlsx workbook"):
        with zipfile.ZipFile(stream) as archive:
            check_size(sum(member.file_size for member in archive.infolist()), MAX_TEXT_BYTES, "a workbook")
            is_uncalculated = bool(_ASKS_TO_BE_CALCULATED.search(archive.read("xl/workbook.xml")))
        values = _sheets(stream, computed=True)
        formulas = _sheets(stream, computed=False)
    return {
        name: Variable(
            partial(_read_sheet, values[name], formulas[name], is_uncalculated, request), picks_columns=True
        )
        for name in values
        if any(_may_be_number(str(cell)) for row in formulas[name] for cell in row)
    }


def _may_be_number(text: str) -> bool:
    return text.startswith("=") or is_number(text.replace(",", ""))


def _sheets(stream: IO[bytes], computed: bool) -> dict[str, Sheet]:
    import openpyxl

    sheets: Any = openpyxl.load_workbook(stream, read_only=True, data_only=computed).worksheets
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs record the size wrongly
    return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in sheets}


def _read_sheet(values: Sheet, formulas: Sheet, is_uncalculated: bool, request: Request) -> np.ndarray:
    rows = []
    width = max(map(len, values), default=0)
    for number, pairs in enumerate(map(zip, values, formulas), 1):
        if number <= (request.skip or 0):
            continue
        cells = []
        for value, formula in pairs:
            # Programs that cannot calculate store 0 for every formula.
            is_placeholder = is_uncalculated and value == 0 and formula != 0
            cells.append(_text(None if is_placeholder else value, formula, number, request.decimal))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells, blanks=width - len(cells)))
    margin = min((next(j for j, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return read_rows([row.without_first(margin) for row in rows], ";", request)


def _text(value: Any, formula: Any, row: int, decimal: str | None) -> str:
    """A cell as it would be typed. A formula that no spreadsheet has computed is read if it is plain arithmetic."""
    if value is None and formula is not None:
        formula = getattr(formula, "text", formula)  # of an array formula
        text = str(formula).removeprefix("=")
        # A spreadsheet takes -2^2 for 4, so powers are not plain.
        if "^" in text or re.search(r"(?i)(?<![a-z])[ij]", text) or not is_number(text):
            raise FileFormatError(
                f"row {row} has formulas with no stored value, such as {formula}: open the workbook in a "
                "spreadsheet program and save it again"
            )
    elif isinstance(value, int | float):
        text = str(value)
    else:
        return "" if value is None else str(value).strip()
    return text.replace(".", decimal or ".")
