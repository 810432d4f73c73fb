"""Arrays in JSON: nested lists, or a list of records."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..cells import as_array, read_cell
from ..containers import read_json
from ..options import UNNAMED, FileFormatError, Request, Variable
from ..rows import Row, as_vectors
from .delimited import read_rows

EXPECTED = "a frame is a list of rows, and a batch a list of frames"
MAX_OBJECT_DEPTH = 8
"""Objects are searched for arrays to this depth, which is more than any hand-made file has."""


def json_variables(path: Path, request: Request) -> dict[str, Variable]:
    """A list inside nested objects is named such as run.frame. Unless it is asked for, an outer list comes first."""
    found = dict(_lists(read_json(path, as_text=True), ()))
    if not found:
        raise FileFormatError(f"it holds no list of numbers: {EXPECTED}")
    if request.variable is None:
        found = {name: value for name, value in found.items() if "." not in name} or found
    return {name: _variable(value, request) for name, value in found.items()}


def _lists(value: Any, keys: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict) and not _is_complex(value):
        if len(keys) < MAX_OBJECT_DEPTH:
            for key, inner in value.items():
                yield from _lists(inner, (*keys, key))
    elif isinstance(value, list | dict) or not keys:
        yield ".".join(keys) or UNNAMED, value


def _is_complex(value: Any) -> bool:
    return isinstance(value, dict) and set(value) in ({"real", "imag"}, {"re", "im"})


def _variable(value: Any, request: Request) -> Variable:
    if (
        value
        and isinstance(value, list)
        and all(isinstance(item, dict) and not _is_complex(item) for item in value)
    ):
        return Variable(partial(_from_records, value, request), picks_columns=True)
    return Variable(partial(from_lists, value, request.exact))


def _from_records(records: list[dict[str, Any]], request: Request) -> np.ndarray:
    """Each record is a vector, and its keys name the coordinates."""
    keys = list(records[0])
    if request.kind == "frame" and request.transpose is None and "".join(keys).isdecimal():
        raise FileFormatError(
            "its records have numbers for keys, so each may be a vector or a row of the frame: say which with "
            "transpose=True or transpose=False"
        )
    rows = [Row(0, [f"column {key}" if key.isdecimal() else key for key in keys])]
    for place, record in enumerate(records, 1):
        if not keys or set(record) != set(keys):
            raise FileFormatError(f"record {place} does not have the keys of the first: {', '.join(keys)}")
        rows.append(Row(place, [str(record[key]) for key in keys], noun="record"))
    return as_vectors(read_rows(rows, ";", request, first_is_header=True), request)


def from_lists(value: Any, exact: bool) -> np.ndarray:
    return as_array(_numbers(value, (), exact), exact)


def _numbers(item: Any, place: tuple[int, ...], exact: bool) -> Any:
    words = ("entry",) if len(place) == 1 else ("item", "row", "column")[-len(place) :]
    name = ", ".join(f"{word} {i}" for word, i in zip(words, place, strict=False)) or "the value"
    if _is_complex(item):
        real, imaginary = (np.array(_numbers(item[key], place, False)) for key in sorted(item, reverse=True))
        if real.shape != imaginary.shape:
            raise FileFormatError(f"its real part has shape {real.shape}, its imaginary {imaginary.shape}")
        return (real + 1j * imaginary).tolist()
    if isinstance(item, dict) or (isinstance(item, list) and len(place) == 3):
        found = "an object" if isinstance(item, dict) else "a fourth level of lists"
        raise FileFormatError(f"{name} is {found}, where a number was expected: {EXPECTED}")
    if not isinstance(item, list):
        return read_cell(str(item), name, exact)
    rows = [_numbers(inner, (*place, i), exact) for i, inner in enumerate(item, 1)]
    lengths = [len(row) if isinstance(row, list) else "no" for row in rows]
    for i, length in enumerate(lengths, 1):
        if length != lengths[0]:
            raise FileFormatError(f"row {i} has {length} columns, but row 1 has {lengths[0]}")
    return rows
