"""Sparse matrices: their entries put in place, and the lists of entries that programs print."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.arguments import plain_array
from ...base.limits import check_memory
from .cells import as_array, is_number, read_cell
from .options import FileFormatError, Lines, Request, quoted

_ENTRY = re.compile(r"\s*[(\[]\s*(\d{1,9})\s*,\s*(\d{1,9})\s*[)\]](\s*->|\s*=)?(\s+)(\S.*)")
_SHAPE = re.compile(r"rows = (\d+), cols = (\d+)|shape \((\d+), (\d+)\)|\b(\d+) ?[x×] ?(\d+)")
_COUNT = re.compile(r"nnz = (\d+)|\b(\d+) (?:stored|nonzero)")
_HEADING = re.compile(r"sparse|stored elements|Coords\s+Values", re.IGNORECASE)


def place_entries(
    rows: Sequence[int],
    columns: Sequence[int],
    values: np.ndarray,
    shape: Sequence[int] | None,
    first: int = 1,
) -> np.ndarray:
    """The dense matrix behind entries whose indices count from `first`."""
    if not len(rows) == len(columns) == len(values):
        raise FileFormatError("a sparse matrix needs as many row and column indices as values")
    M, N = shape or (max(rows) + 1 - first, max(columns) + 1 - first)
    check_memory(16 * M * N, f"a dense array of shape {M, N}", "split the file")
    dense = np.full((M, N), Fraction(0) if values.dtype == object else 0, values.dtype)
    seen = set()
    for i, j, value in zip(rows, columns, values, strict=True):
        if not (0 <= i - first < M and 0 <= j - first < N):
            raise FileFormatError(f"the entry {i, j} lies outside the {M} x {N} matrix")
        if (i, j) in seen:
            raise FileFormatError(f"the entry {i, j} is given twice: keep one, or their sum")
        dense[i - first, j - first] = value
        seen.add((i, j))
    return dense


def is_sparse_entry(line: str) -> bool:
    entry = _ENTRY.fullmatch(line)
    return bool(entry) and is_number(entry[5])


def read_printed_entries(lines: Lines, request: Request) -> np.ndarray:
    """The matrix behind lines such as "(1,3)  0.5"."""
    exact = request.exact
    entries, values = [], []
    heading = ""
    for number, line in lines:
        if entry := _ENTRY.fullmatch(line):
            entries.append(entry)
            values.append(read_cell(entry[5], f"the value on line {number}", exact))
        elif _HEADING.search(line) and not entries:
            heading += f" {line}"
        else:
            raise FileFormatError(f"line {number} is no entry of a sparse matrix: {quoted(line)}")
    if (count := _COUNT.search(heading)) and int(count[1] or count[2]) != len(entries):
        raise FileFormatError(f"its heading counts {count[1] or count[2]} entries, but it has {len(entries)}")
    size = _SHAPE.search(heading)
    shape = [int(value) for value in size.groups() if value] if size else list(request.shape or ())
    rows = [int(entry[1]) for entry in entries]
    columns = [int(entry[2]) for entry in entries]
    # SciPy alone counts from 0. It writes a space after the comma, no arrow, and a tab before the value.
    from_scipy = 0 in rows + columns or any(
        ", " in entry[0] and not entry[3] and entry[4] == "\t" for entry in entries
    )
    if not shape:
        raise FileFormatError(
            "the sparse matrix does not give its size, and may end in zeros: give it with shape=(M, N)"
        )
    return place_entries(rows, columns, as_array(values, exact), shape, 0 if from_scipy else 1)


def checked_dense(matrix: Any) -> np.ndarray:
    """A sparse matrix from a file as an array. SciPy trusts its indices unless asked to check them."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return np.asarray(plain_array(matrix))
