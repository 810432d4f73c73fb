"""CSV, TSV and plain text: from lines to numbers, whatever the delimiter and the decimal sign."""

import csv
import re
from dataclasses import replace

import numpy as np

from ..cells import as_array, split_words
from ..options import FileFormatError, Lines, Oriented, Request
from ..rows import NOT_A_NUMBER, Row, as_vectors, check_not_spoilt, check_rectangular, check_titles, is_word
from .column_names import are_axes, are_column_names, are_vector_names
from .labels import without_labels
from .own_headers import own_batch

SAMPLED_LINES = 200
"""The last lines, which show the delimiter as well as a whole long file would."""

_GROUPED = r"[+-]?[1-9]\d{0,2}(\%s\d{3})+"


def read_grid(lines: Lines, request: Request, comments: Lines) -> np.ndarray:
    """The numbers on some lines, row by row. One of the comments above them may be their header."""
    lines, declared = _content(lines)
    delimiter = request.delimiter or declared or _find_delimiter([line for _, line in lines], request.decimal)
    runs_on = [line.endswith(",") for _, line in lines]
    if request.kind == "list" and delimiter == "," and all(runs_on[:-1]) and not runs_on[-1]:
        request = replace(request, wrapped=request.wrapped is not False and not request.columns)
    rows = [_split(number, line, delimiter) for number, line in lines]
    return read_rows([*_commented_header(comments, rows[0], request), *rows], delimiter, request)


def _commented_header(comments: Lines, first: Row, request: Request) -> list[Row]:
    """The last comment above the numbers that names their columns, as `numpy.savetxt` writes it. It may be none."""
    if is_word(first.cells[-1]):
        return []
    for number, comment in reversed(comments):
        text = comment.lstrip('#%/" \t')
        names = [
            name.strip(' "') for name in re.split(r"[,;\t|]" if re.search(r"[,;\t|]", text) else " +", text)
        ]
        names = list(filter(None, names))
        if number < first.line and len(names) == len(first.cells) and are_column_names(names, request):
            return [Row(number, names)]
    return []


def read_rows(rows: list[Row], delimiter: str, request: Request, first_is_header: bool = False) -> np.ndarray:
    """The numbers in rows of cells, without their titles and labels."""
    if not rows:
        raise FileFormatError("there are no numbers in it")
    if request.kind == "list" and _is_wrapped(rows, delimiter, request):
        start = next((i for i, row in enumerate(rows) if not is_word(row.cells[0])), 0)
        check_titles(rows[:start])
        rows = _with_decimal_points(rows[start:], delimiter, request.decimal)
        return as_array([number for row in rows for number in row.numbers(exact=True)], exact=True)
    if batch := own_batch(rows, request):
        numbers = _with_decimal_points(batch.rows, delimiter, request.decimal)
        array = as_array([row.numbers(request.exact) for row in numbers], request.exact)
        return array.reshape(-1, *batch.shape).view(Oriented)
    rows, column_names, row_names = without_labels(rows, request, first_is_header)
    may_be_decimal = delimiter == "," and min(len(row.cells) for row in rows) <= 2
    check_rectangular(rows, "; if the commas are decimal, say decimal=','" if may_be_decimal else "")
    _check_no_missing_column(rows)
    check_not_spoilt(rows)
    rows = _with_decimal_points(rows, delimiter, request.decimal)
    array = as_array([row.numbers(request.exact) for row in rows], request.exact)
    if are_axes(column_names):
        return as_vectors(array, request)
    return array.view(Oriented) if are_axes(row_names) or are_vector_names(column_names) else array


def _check_no_missing_column(rows: list[Row]) -> None:
    """Tables of gradient directions have NaN where there was no gradient."""
    places = rows[0].places
    missing = [
        place for j, place in enumerate(places) if all(NOT_A_NUMBER.fullmatch(row.cells[j]) for row in rows)
    ]
    missing = [
        place for place in missing if rows[0].cells[places.index(place)].lower().strip("+-") not in ("i", "j")
    ]
    if missing and len(rows) > 1 and len(missing) < len(places):
        kept = [place for place in places if place not in missing]
        raise FileFormatError(f"column {missing[0]} holds no numbers: leave it out with columns={kept}")


def _is_wrapped(rows: list[Row], delimiter: str, request: Request) -> bool:
    """Whether lines of unequal length are one list. Under a header they are a table with gaps."""
    if request.wrapped is not None or request.columns:
        return bool(request.wrapped)
    widths = [len(row.cells) for row in rows if not is_word(row.cells[0])]
    if len(set(widths)) < 2 or (delimiter == "," and max(widths) <= 2):  # those commas may be decimal
        return False
    headed = any(len(row.cells) == max(widths) and all(map(is_word, row.cells)) for row in rows)
    return not headed and min(widths[:-1]) >= max(widths[-1], max(widths) / 2) and widths[0] > 1


def _content(lines: Lines) -> tuple[Lines, str | None]:
    """The lines that hold something, and the delimiter if the file declares it as Excel does."""
    kept = []
    declared = None
    for number, line in lines:
        if match := re.fullmatch(r'"?sep=(.)"?[\s,;]*', line, re.IGNORECASE):
            declared = match[1]
        elif line.strip(' \t,;|"'):
            kept.append((number, re.sub(r"\s#\s.*", "", line)))
    if not kept:
        raise FileFormatError("there are no numbers in it")
    return kept, declared


def _find_delimiter(lines: list[str], decimal: str | None) -> str:
    """Judge by the lines with the fewest words, since titles may hold any punctuation."""
    sample = [re.sub(r'"[^"]*"|(?i:sqrt|exp|cos|sin|pi)', "0", line) for line in lines[-SAMPLED_LINES:]]
    numeric = [line for line in sample if not re.search(r"[^\W\d_]{3}", line)] or sample
    numeric = [line for line in numeric if not re.search(r"[^\W\d_eEdDijIJ]", line)] or numeric

    def seen(*patterns: str) -> bool:
        return any(all(re.search(pattern, line) for pattern in patterns) for line in numeric)

    def splits_most(pattern: str) -> bool:
        """A sign that stands in a few labels of a file with commas is no delimiter."""
        count = sum(bool(re.search(pattern, line)) for line in numeric)
        return count > 0 and (2 * count > len(numeric) or not all("," in line for line in numeric))

    if splits_most(r";\s*+[^;\s]"):
        return ";"
    if seen(r"\S *\t\s*\S") and not seen(r",\t|\t,"):
        return " " if seen(r"\d +-?\d") else "\t"
    if splits_most(r"\|"):
        return "|"
    # In "0,5 1,5" the commas are decimal. Between quoted cells they still separate.
    decimal_commas = decimal == "," or seen(r"\d,\d", r"[\dij] +[-+]?\d+(?![\d.]*[ij])")
    has_quotes = any('"' in line for line in lines[-SAMPLED_LINES:])
    return "," if seen(",") and (not decimal_commas or (has_quotes and decimal == ",")) else " "


def _split(number: int, line: str, delimiter: str) -> Row:
    if delimiter == " ":
        line = " ".join(f'"{word}"' if " " in word else word for word in split_words(line)).rstrip(";")
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise FileFormatError(f"line {number} cannot be split into cells: {error}") from None
    count = len(cells)
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells or [""], blanks=count - len(cells))


def _with_decimal_points(rows: list[Row], delimiter: str, decimal: str | None) -> list[Row]:
    """The rows with a decimal point and no thousands separator."""
    commas = [(row.line, cell) for row in rows for cell in row.cells if "," in cell]
    if decimal is None and not commas:
        return rows
    if decimal is None:
        has_points = any("." in cell for row in rows for cell in row.cells)
        if has_points or (delimiter != ";" and all(re.fullmatch(_GROUPED % ",", cell) for _, cell in commas)):
            raise FileFormatError(
                f"line {commas[0][0]} has {commas[0][1]!r}, whose comma may mark decimals or thousands: say "
                "which sign is decimal with decimal=',' or decimal='.'"
            )
    sign = decimal or ","
    thousands = "." if sign == "," else ","
    grouped = re.compile(_GROUPED % thousands + rf"(\{sign}\d*)?")

    def respelt(cell: str) -> str:
        if grouped.fullmatch(cell):
            cell = cell.replace(thousands, "")
        # The comma between the arguments of a function is no decimal sign.
        return cell if re.search(r"(?i)(complex|rational|fraction)[(\[]", cell) else cell.replace(sign, ".")

    return [replace(row, cells=list(map(respelt, row.cells))) for row in rows]
