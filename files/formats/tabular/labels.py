"""Tell the numbers of a table from its titles, its header, its column of labels and its totals."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from ..cells import is_number
from ..options import Columns, FileFormatError, Request, check_places, column_choices
from ..rows import Row, check_titles, is_word
from .column_names import are_axes, check_none_empty, check_not_angles, check_only_coordinates
from .totals import without_totals

_INDEX_NAMES = {"", "unnamed: 0", "index", "idx", "row", "id", "n", "m", "step", "no", "no."}
_LABEL_NAMES = {"name", "names", "label", "labels"}


class Labelled(NamedTuple):
    """The rows of numbers, and the names of their columns and rows. Either list may be empty."""

    rows: list[Row]
    column_names: list[str]
    row_names: list[str]


def without_labels(rows: list[Row], request: Request, first_is_header: bool) -> Labelled:
    """The last title line above the numbers counts as their header."""
    header = None
    if request.columns is not None:
        rows, is_header_gone = _chosen_columns(rows, request.columns, first_is_header)
        request = replace(request, index=False, header=False if is_header_gone else request.header)
    else:
        rows = _without_last_labels(rows)
        if first_is_header:
            header = rows[0].cells
            rows = rows[1:]
            request = replace(request, header=False)
    width = _usual_width(rows)
    start = next(i for i, row in enumerate(rows) if i == len(rows) - 1 or not _is_title(row, width))
    check_titles(rows[:start], width)
    if start:
        header = rows[start - 1].cells
        rows = rows[start:]
        if request.header is None:
            _check_not_all_alike(header, "its first row", "header")
    if _starts_with_numbered_header(rows, header, width, request):
        header = rows[0].cells
        rows = rows[1:]
    if not rows:
        raise FileFormatError("there are no numbers under its header")
    return _without_index(*without_totals(rows, header or []), request)


def _without_index(rows: list[Row], header: list[str], request: Request) -> Labelled:
    has_index = _has_index(header, rows) if request.index is None else request.index
    row_names = [row.cells[0] for row in rows] if has_index else []
    if request.index is None:
        _check_not_all_alike(row_names, "its first column", "index")
    if request.columns is not None:
        return Labelled(rows, list(map(str, column_choices(request.columns))), [])
    check_none_empty(header, rows)
    if has_index:
        rows = [row.without_first(1) for row in rows]
    width = len(rows[0].cells)
    names = header[1:] if has_index and len(header) > width else header
    names = names[:width] if len(names) >= width and all(map(is_word, names[1:])) else []
    if request.kind == "frame":
        check_not_angles(header, row_names)
        check_only_coordinates(names)
    return Labelled(rows, names, row_names)


def _without_last_labels(rows: list[Row]) -> list[Row]:
    """A last column of words holds names or remarks. Without a header they must differ, as one word may be a gap."""
    width = len(rows[-1].cells)
    last = [row.cells[-1] for row in rows if len(row.cells) >= width]
    has_numbers = any(map(is_number, rows[-1].cells))
    has_header = all(map(is_word, rows[0].cells))
    if (
        len(last) < 2
        or not has_numbers
        or (len(set(last)) < len(last) and not has_header)
        or not all(map(is_word, last))
    ):
        return rows
    return [replace(row, cells=row.cells[:-1]) if len(row.cells) == width else row for row in rows]


def _check_not_all_alike(labels: list[str], place: str, option: str) -> None:
    """Labels differ. One word throughout may stand for numbers that are missing."""
    if len(labels) > 1 and len(set(labels)) == 1 and labels[0]:
        raise FileFormatError(
            f"{place} has {labels[0]!r} throughout, which may stand for missing numbers: mend it, or say that these "
            f"are labels with {option}=True"
        )


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in reversed(rows) if not is_word(row.cells[-1]))
    if not widths:
        last = rows[-1]
        raise FileFormatError(
            f"no row holds only numbers: line {last.line}, column {len(last.cells)} is {last.cells[-1]!r}; "
            "columns=… picks some"
        )
    return widths.most_common(1)[0][0]


def _is_title(row: Row, width: int) -> bool:
    words = [is_word(cell) for cell in row.cells if cell] or [False]
    is_labelled_row = words[0] and len(words) > 2 and not any(words[1:])
    if len(row.cells) == width or is_labelled_row:
        return 2 * sum(words) > len(words)
    return words[0] or 2 * sum(words) >= len(words)


def _starts_with_numbered_header(
    rows: list[Row], header: list[str] | None, width: int, request: Request
) -> bool:
    """Whether the first row of numbers only counts the columns, as pandas's does."""
    first = rows[0].cells
    others = rows[1:]
    if request.header is not None:
        return request.header and (header is None or _counts(first[1:]))
    place = f"line {rows[0].line}"
    is_list = request.kind == "list"
    if (
        is_list
        and first == ["0"]
        and others
        and header is None
        and not any("/" in row.cells[0] for row in rows)
    ):
        raise _doubt(first, place, "header")  # pandas heads a series that has no name so
    has_corner = first[0].lower() in _INDEX_NAMES
    labels = first[1:] if has_corner else first
    if not others or not _counts(labels):
        return False
    # A blank corner, or a missing one, marks a header only above a column of distinct labels.
    names = [row.cells[0] for row in others]
    is_labelled = len(set(names)) == len(names) and all(name.isdigit() or is_word(name) for name in names)
    if is_labelled and (has_corner or len(first) == width - 1):
        return True
    body = [cell for row in others for cell in row.cells[-len(labels) :]]
    if not has_corner and (is_list or len(first) > 1):
        _check_not_labels(labels, body, place, "header")
    return False


def _chosen_columns(rows: list[Row], columns: Columns, first_is_header: bool) -> tuple[list[Row], bool]:
    """The rows with only the columns asked for, and whether their header has been left out."""
    wanted = column_choices(columns)
    names = [name for name in wanted if isinstance(name, str)]
    if names:
        header, rows = _under_header(rows, names)
        lacks_corner = bool(rows) and all(len(row.cells) == len(header) + 1 for row in rows)  # as R's does
        first_place = 2 if lacks_corner else 1
        wanted = [header.index(name) + first_place if isinstance(name, str) else name for name in wanted]
    elif first_is_header:
        rows = rows[1:]
    places = [int(place) for place in wanted]
    check_places(places, max((len(row.cells) for row in rows), default=0))
    chosen = []
    for row in rows:
        cells = [row.cells[place - 1] if place <= len(row.cells) else "" for place in places]
        chosen.append(replace(row, cells=cells, columns=places))
    filled = [i for i, row in enumerate(chosen) if any(row.cells)]
    if not filled:
        raise FileFormatError("those columns are empty")
    # A column may end before its neighbours do.
    return chosen[filled[0] : filled[-1] + 1], bool(names) or first_is_header


def _under_header(rows: list[Row], names: list[str]) -> tuple[list[str], list[Row]]:
    """The first row that has all these names, and the rows under it."""
    start = next((i for i, row in enumerate(rows) if set(names) <= set(row.cells)), None)
    if start is None:
        known = next((row.cells for row in reversed(rows) if all(map(is_word, filter(None, row.cells)))), [])
        raise FileFormatError(
            f"no header has {', '.join(names)}: the columns are {', '.join(known) or 'unnamed'}"
        )
    check_titles(rows[:start])
    header = rows[start].cells
    if twice := [name for name in names if header.count(name) > 1]:
        raise FileFormatError(f"several columns are named {twice[0]}: give the place of one, from 1")
    return header, rows[start + 1 :]


def _has_index(header: list[str], rows: list[Row]) -> bool:
    column = [row.cells[0] for row in rows]
    width = len(rows[0].cells)
    if width == 1:
        return False
    if all(not cell or is_word(cell) for cell in column) and (len(rows) > 1 or not column[0] or header):
        return True
    corner = header[0].lower() if header and len(header) == width else None
    is_text = corner is not None and any(map(is_word, column)) and not any(map(is_number, column))
    if corner in ("", "unnamed: 0") or (is_text and (corner in _LABEL_NAMES or are_axes(header[1:]))):
        return True
    if not _counts(column):
        return False
    if corner in _INDEX_NAMES or (header and len(header) == width - 1):
        return True
    body = [cell for row in rows for cell in row.cells[1:]]
    _check_not_labels(column, body, "column 1", "index", headed=bool(header))
    return False


def _counts(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    return any(cells == [str(i) for i in range(start, start + len(cells))] for start in (0, 1))


def _check_not_labels(
    counting: list[str], body: list[str], place: str, option: str, headed: bool = False
) -> None:
    """Refuse cells that count up, where they may be pandas's labels as well as data."""
    floats = [bool(re.search(r"[.,eEij]", cell)) for cell in body]
    looks_like_pandas = all(floats) and (counting[0] == "0" or headed)
    if len(counting) > 2 and (counting[0] == "0" or any(floats)):
        raise _doubt(counting, place, option)
    if looks_like_pandas and (len(counting) == 2 or option == "header"):
        raise _doubt(counting, place, option)


def _doubt(cells: list[str], place: str, option: str) -> FileFormatError:
    shown = ", ".join(cells if len(cells) <= 4 else [*cells[:4], "…"])
    return FileFormatError(
        f"{place} reads {shown}, which may be labels or data: say which with {option}=True or {option}=False"
    )
