"""A sheet that framespace wrote, with a row for each item. Its header says what it holds, even without its record."""

import re
from typing import NamedTuple

import numpy as np

from ..options import FileFormatError, Request, weights_would_be_lost
from ..rows import Row, check_not_spoilt, check_rectangular

_ENTRY = re.compile(r"(weighted_)?(frames|eigensteps|lambda)_(\d{1,6})_(\d{1,6})")
_NAMES = {"frame": "frames", "table": "eigensteps"}


class Batch(NamedTuple):
    rows: list[Row]  # with only the cells of the items
    shape: tuple[int, int]  # of one item


def own_batch(rows: list[Row], request: Request) -> Batch | None:
    """The frames or the tables under such a header. None for any other header."""
    header, *body = rows
    entries = {place: entry for place, cell in enumerate(header.cells) if (entry := _ENTRY.fullmatch(cell))}
    if not entries or request.kind == "list" or request.columns is not None:
        return None
    wanted = {place: entry for place, entry in entries.items() if entry[2] == _NAMES[request.kind]}
    if not wanted or not body:
        raise FileFormatError(f"its header shows that it holds no {request.kind}")
    if any(entry[1] for entry in wanted.values()) and not (request.takes_one_item or request.variable):
        raise weights_would_be_lost(f"weighted_{_NAMES[request.kind]}")
    first = (1, 1) if request.kind == "frame" else (0, 1)
    indices = [(int(entry[3]) - first[0], int(entry[4]) - first[1]) for entry in wanted.values()]
    shape = (indices[-1][0] + 1, indices[-1][1] + 1)
    if shape[0] * shape[1] != len(indices) or indices != list(np.ndindex(shape)):
        raise FileFormatError(f"some columns of its {_NAMES[request.kind]} are missing or out of order")
    check_rectangular(rows)
    places = [place + 1 for place in wanted]
    items = [Row(row.line, [row.cells[place] for place in wanted], places) for row in body]
    check_not_spoilt(items)
    return Batch(items, shape)
