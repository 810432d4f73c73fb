"""CSV, TSV and plain text: find the rows of numbers among titles, headers and labels."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..eigensteps.rationals import plain_signs
from .options import FileFormatError, Options

_INDEX_NAMES = {"", "unnamed: 0", "index", "idx", "row", "id", "n", "m", "step", "no", "no."}
_NOT_A_NUMBER = re.compile(r"[+-]?(nan|inf|infinity|na|n/a|null|none|#.*[!?]|#n/a|[ij])", re.IGNORECASE)
_GROUPED = r"[+-]?[1-9]\d{0,2}(\%s\d{3})+"


@dataclass
class Row:
    line: int
    cells: list[str]
    first_column: int = 1


def read_grid(text: str, options: Options, convert: Callable[[str, str], Any]) -> list[list[Any]]:
    """The numbers of a text, row by row. `convert(cell, name)` reads one cell."""
    lines, declared = _content(text)
    if not lines:
        raise FileFormatError("there are no numbers in it")
    delimiter = options.delimiter or declared or _find_delimiter([line for _, line in lines], options.decimal)
    rows = _without_labels(_split(lines, delimiter), options)
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise _ragged(rows, delimiter)
    restyle = _decimal_style(rows, delimiter, options.decimal)
    return [
        [
            convert(restyle(cell), f"line {row.line}, column {j}")
            for j, cell in enumerate(row.cells, row.first_column)
        ]
        for row in rows
    ]


def _content(text: str) -> tuple[list[tuple[int, str]], str | None]:
    """The numbered lines that hold something, and the delimiter if the file declares it as Excel does."""
    lines, declared = [], None
    for number, line in enumerate(re.split(r"\r\n|\r|\n", plain_signs(text)), 1):
        if match := re.fullmatch(r'"?sep=(.)"?[\s,;]*', line, re.IGNORECASE):
            declared = match[1]
        elif not re.match(r'[\s"]*(#(?!\S*[!?]|N/A)|%|//|```)', line):
            line = re.sub(r"\s+#\s.*", "", line)
            # Rows printed as lists, [[1, 2], [3, 4]], or as MATLAB's [1 2; 3 4].
            bracketed = re.match(r"\s*(\w+\s*=\s*)?\[", line) or re.search(r"\][,;\s]*$", line)
            pieces = re.split(r"\]\s*,?\s*\[|;", re.sub(r"^\s*\w+\s*=", "", line)) if bracketed else [line]
            pieces = [piece.strip("[], \t") for piece in pieces] if bracketed else pieces
            lines += [(number, piece) for piece in pieces if piece.strip(' \t,;|"')]
    return lines, declared


def _find_delimiter(lines: list[str], decimal: str | None) -> str:
    """Judge by the lines with the fewest words, since titles may hold any punctuation."""
    sample = [re.sub(r'"[^"]*"', "0", line) for line in lines[-200:]]
    numeric = [line for line in sample if not re.search(r"[^\W\d_]{3}", line)] or sample
    numeric = [line for line in numeric if not re.search(r"[^\W\d_eEdDijIJ]", line)] or numeric
    for delimiter in ";\t|":
        if any(delimiter in line.strip().rstrip(";") for line in numeric):
            if delimiter == "\t" and any(re.search(r",\t|\t,", line) for line in numeric):
                return ","
            return (
                " "
                if delimiter == "\t" and any(re.search(r"\d +-?\d", line) for line in numeric)
                else delimiter
            )
    # In "0,5 1,5" the commas are decimal.
    spaced = any(
        re.search(r"\d,\d", line) and re.search(r"[\dij] +[-+]?\d+(?![\d.]*[ij])", line) for line in numeric
    )
    quoted = decimal == "," and any('"' in line for line in lines[-200:])
    return "," if any("," in line for line in numeric) and (quoted or not (spaced or decimal == ",")) else " "


def _split(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows = []
    for number, line in lines:
        if delimiter == " ":
            joined = re.sub(r"\s+([+-])\s+(?=\S*[ijIJ]\b)|\s+([+-])(?=\S*j\b)", _join_complex, line.strip())
            line = re.sub(r"\s+", " ", joined).rstrip(";")
        try:
            cells = [
                cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            ]
        except csv.Error as error:
            raise FileFormatError(f"line {number} cannot be split into cells: {error}") from None
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        rows.append(Row(number, cells))
    return rows


def _join_complex(match: re.Match[str]) -> str:
    """Close up "1 + 2i", and NumPy's "1. +2.j", but not the two cells in "1+2j -3+4j" or "1 -2j"."""
    if match[1]:
        return match[1]
    before, after = match.string[: match.start()], match.string[match.end() :].split()[0]
    padded = before.endswith(".") and not re.search(r"\d\.?[+-]", after)
    return match[2] if padded else match[0]


def _is_word(cell: str) -> bool:
    """Whether a cell is a label, as opposed to a number or a damaged number."""
    if _NOT_A_NUMBER.fullmatch(cell) or re.fullmatch(r"[ij]\s*[*/].*", cell, re.IGNORECASE):
        return False
    return bool(re.match(r"[^-+.,\d(']|[-=]{3}", cell) or re.search(r"[^\W\d_]{3}|\d ?[x×] ?\d", cell))


def _without_labels(rows: list[Row], options: Options) -> list[Row]:
    width = Counter(len(row.cells) for row in reversed(rows) if not _is_word(row.cells[-1])).most_common(1)
    if not width:
        raise FileFormatError(
            f"no row holds only numbers: line {rows[-1].line}, column {len(rows[-1].cells)} is {rows[-1].cells[-1]!r}"
        )
    start = next(i for i, row in enumerate(rows) if i == len(rows) - 1 or not _is_title(row, width[0][0]))
    header, rows = rows[start - 1].cells if start else None, rows[start:]

    first = rows[0].cells
    if options.header is not None:
        numbered = options.header and (header is None or _counts(first[1:]))
    else:
        labels = first[1:] if first[0].lower() in _INDEX_NAMES else first
        body = [cell for row in rows[1:] for cell in row.cells[-len(labels) :]]
        # A blank corner, or a missing one, marks a header only above a column of distinct labels.
        names = [row.cells[0] for row in rows[1:]]
        named = len(set(names)) == len(names) and all(name.isdigit() or _is_word(name) for name in names)
        marked = named and (labels is not first or len(first) == width[0][0] - 1)
        place = f"line {rows[0].line}"
        numbered = (
            bool(body)
            and _counts(labels)
            and (marked or (labels is first and _are_labels(labels, body, place, "header")))
        )
    if numbered:
        header, rows = first, rows[1:]
    if not rows:
        raise FileFormatError("there are no numbers under its header")

    indexed = options.index if options.index is not None else _has_index(header, rows)
    return [Row(row.line, row.cells[1:], 2) for row in rows] if indexed else rows


def _is_title(row: Row, width: int) -> bool:
    words = [_is_word(cell) for cell in row.cells if cell]
    if len(row.cells) == width or (words[0] and len(words) > 2 and not any(words[1:])):
        return 2 * sum(words) > len(words)
    return words[0] or 2 * sum(words) >= len(words)


def _has_index(header: list[str] | None, rows: list[Row]) -> bool:
    column, width = [row.cells[0] for row in rows], len(rows[0].cells)
    if width == 1:
        return False
    if all(not cell or _is_word(cell) for cell in column) and (len(rows) > 1 or not column[0] or header):
        return True
    if header and len(header) == width and header[0].lower() in ("", "unnamed: 0"):
        return True
    if not _counts(column):
        return False
    if header and (len(header) == width - 1 or (len(header) == width and header[0].lower() in _INDEX_NAMES)):
        return True
    body = [cell for row in rows for cell in row.cells[1:]]
    return _are_labels(column, body, "column 1", "index", headed=header is not None)


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    return any(cells == [str(i) for i in range(start, start + len(cells))] for start in (0, 1))


def _are_labels(counting: list[str], body: list[str], place: str, option: str, headed: bool = False) -> bool:
    """Cells that count up are labels if there are several and all the other cells are written as floats."""
    floats = [bool(re.search(r"[.,eEij]", cell)) for cell in body]
    if len(counting) > 2 and all(floats):
        return True
    if len(counting) > 2:
        doubtful = counting[0] == "0" or any(floats)
    else:
        doubtful = (
            (counting[0] == "0" or headed) and all(floats) and (len(counting) == 2 or option == "header")
        )
    if doubtful:
        raise FileFormatError(
            f"{place} reads {', '.join(counting[:4])}{', …' * (len(counting) > 4)}, which may be labels or "
            f"data: say which with --{option} or --no-{option} ({option}=True or False)"
        )
    return False


def _ragged(rows: list[Row], delimiter: str) -> FileFormatError:
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    odd, usual = (next(row for row in rows if (len(row.cells) == width) == like) for like in (False, True))
    column = min(len(odd.cells), width) + odd.first_column
    hint = (
        "; if the commas are decimal, say --decimal , (decimal=',')"
        if delimiter == "," and width <= 2
        else ""
    )
    return FileFormatError(
        f"line {odd.line}, column {column}: this row has {len(odd.cells)} cells, but line {usual.line} has "
        f"{width}{hint}"
    )


def _decimal_style(rows: list[Row], delimiter: str, decimal: str | None) -> Callable[[str], str]:
    """A function that respells a cell with a decimal point and no thousands separator."""
    commas = [(row.line, cell) for row in rows for cell in row.cells if "," in cell]
    if decimal is None and commas:
        mixed = any("." in cell for row in rows for cell in row.cells)
        if mixed or (delimiter != ";" and all(re.fullmatch(_GROUPED % ",", cell) for _, cell in commas)):
            raise FileFormatError(
                f"line {commas[0][0]} has {commas[0][1]!r}, whose comma may mark decimals or thousands: say "
                "which sign is decimal with --decimal , or --decimal . (decimal=',' or '.')"
            )
        decimal = ","
    if decimal is None:
        return str
    thousands = "." if decimal == "," else ","
    grouped = re.compile(_GROUPED % thousands + rf"(\{decimal}\d*)?")
    return lambda cell: (cell.replace(thousands, "") if grouped.fullmatch(cell) else cell).replace(
        decimal, "."
    )
