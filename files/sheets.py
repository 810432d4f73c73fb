"""Results as delimited text: one matrix as it stands, or a header and a row for each item."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.notation import exact_text
from .formats.containers import read_text
from .formats.game_of_sloanes import pack, packing_shape, unpack
from .writing import write_rows

DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": " "}


def bracketed(fractions: Iterable[Fraction]) -> str:
    """Fractions as one cell. A spreadsheet would turn a bare 1/3 into a date."""
    return f"[{' '.join(map(exact_text, fractions))}]"


def write_delimited(stream: IO[bytes], path: Path, arrays: dict[str, Numbers]) -> str:
    """Write one matrix as it stands, or a row for each item of a batch. Returns the name of the layout."""
    delimiter = DELIMITERS[path.suffix.lower()]
    if list(arrays) in (["frame"], ["table"]) and (matrix := next(iter(arrays.values()))).ndim == 2:
        packed = "frame" in arrays and packing_shape(path) == matrix.shape
        write_rows(stream, [], (pack(matrix) if packed else matrix).tolist(), delimiter)
        return "packing" if packed else "matrix"
    if len({array.shape[:1] for array in arrays.values()} - {()}) != 1:
        raise ValueError("a text file needs arrays of one length, with a row for each item: use .npz")
    write_items(stream, arrays, delimiter, headed=True)
    return "rows"


def write_items(stream: IO[bytes], arrays: dict[str, Numbers], delimiter: str, headed: bool) -> None:
    header = [column for name, array in arrays.items() for column in _column_names(name, array) if headed]
    rows = ([cell for item in items for cell in _cells(item)] for items in zip(*arrays.values(), strict=True))
    write_rows(stream, header, rows, delimiter)


def _column_names(name: str, array: Numbers) -> list[str]:
    if array.dtype == object:
        return [name]
    first = (0, 1) if name in ("eigensteps", "weighted_eigensteps") else (1,) * (array.ndim - 1)
    return [
        "_".join([name, *(str(i + j) for i, j in zip(at, first, strict=False))])
        for at in np.ndindex(array.shape[1:])
    ]


def _cells(item: Any) -> list[Any]:
    item = np.asarray(item)
    return [bracketed(item.flat)] if item.dtype == object else item.ravel().tolist()


def read_delimited(path: Path, metadata: dict[str, Any]) -> dict[str, Any]:
    rows = [split_line(line, DELIMITERS[path.suffix.lower()]) for line in read_text(path).splitlines()]
    kinds = metadata["arrays"]
    if metadata["layout"] == "packing":
        frame = unpack(np.array(rows, dtype=float), kinds["frame"]["shape"])
        return {"frame": frame if kinds["frame"]["type"].startswith("complex") else np.real(frame)}
    if metadata["layout"] == "matrix":
        return dict.fromkeys(kinds, rows)
    return split_items(rows[1:], kinds)


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of a line that we wrote.

    A cell of fractions can be longer than the csv module allows, and its limit is one for the whole process.
    """
    if '"' not in line:
        return line.rstrip("\r\n").split(delimiter)
    return [cell.strip('"') for cell in re.findall(f'"[^"]*"|[^{delimiter}\r\n]+', line)]


def split_items(rows: list[list[str]], kinds: dict[str, Any]) -> dict[str, Any]:
    """The cells of each array, from rows that hold one item each."""
    stored = {}
    start = 0
    for name, kind in kinds.items():
        exact = kind["type"] in ("fraction", "algebraic")
        stop = start + (1 if exact else math.prod(kind["shape"][1:]))
        stored[name] = [row[start].strip("[]").split() if exact else row[start:stop] for row in rows]
        start = stop
    return stored
