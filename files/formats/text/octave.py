"""Octave's own text format, in which each variable follows comments that give its name, type and size.

The fields of a struct and the elements of a cell array follow it as variables of their own.
"""

import math
import re
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from ....base.limits import LimitError
from ....eigensteps.limits import check_shape
from ..binary.matlab import MAX_NESTING
from ..cells import as_array, read_cell
from ..options import FileFormatError, Variable, by_name, pages_first, unreadable
from ..sparse_forms import place_entries

RANGE_SLACK = Fraction(1, 10**9)
"""The step of a range is printed from a float, so the last value may be just past its limit."""

_NUMERIC = re.compile(
    r"(global )?(float |sparse |u?int\d+ )?(complex |bool )?(diagonal )?(matrix|scalar)|(double_)?range"
)
_START = re.compile(r"^[#%] name: (\S+)\n(?=[#%] type: )", re.MULTILINE)


class _Record(NamedTuple):
    name: str
    header: dict[str, str]
    words: list[str]


def is_octave_text(text: str) -> bool:
    return bool(_START.search(text))


def octave_variables(text: str, exact: bool) -> dict[str, Variable]:
    before, *pieces = _START.split(text)
    if re.search(r"(?m)^[ \t]*[-+]?[\d.]", before):
        raise FileFormatError("it has numbers before Octave's first variable: remove them")
    records: deque[_Record] = deque()
    for name, content in zip(pieces[::2], pieces[1::2], strict=True):
        header = dict(re.findall(r"(?m)^[#%] (\w+): *(.*\S)", content))
        records.append(_Record(name, header, re.sub(r"(?m)^([#%]|```).*", "", content).split()))
    found = []
    while records:
        found += _variables(records[0].name, records, exact, 0)
    return by_name(found)


def _variables(name: str, records: deque[_Record], exact: bool, depth: int) -> Iterator[tuple[str, Variable]]:
    """The next record, or the members that follow it, under names such as s.F and c{2}."""
    record = records.popleft()
    kind = record.header.get("type", "").removeprefix("global ")
    if _NUMERIC.fullmatch(kind):
        yield name, Variable(partial(_array, name, record, exact), "number" if "scalar" in kind else "array")
        return
    yield name, unreadable(f"{name} is a {kind}, not an array of numbers")
    for place in range(1, _member_count(record, kind) + 1):
        if not records or depth > MAX_NESTING:
            raise FileFormatError(f"the {kind} {name} is cut short, or nested too deeply")
        inner = f"{name}{{{place}}}" if kind == "cell" else f"{name}.{records[0].name}"
        yield from _variables(inner, records, exact, depth + 1)


def _member_count(record: _Record, kind: str) -> int:
    header = record.header
    if kind == "cell":
        return math.prod(
            map(int, record.words if "ndims" in header else (header.get("rows", 0), header.get("columns", 0)))
        )
    has_members = kind in ("scalar struct", "struct", "class", "function handle")
    return int(header.get("length", 0)) if has_members else 0


def _array(name: str, record: _Record, exact: bool) -> np.ndarray:
    header, words = record.header, record.words

    def numbers(cells: list[str]) -> np.ndarray:
        cells = [re.sub(r"^\(", "complex(", cell) for cell in cells]
        try:
            return as_array([read_cell(cell, f"an entry of {name}", exact) for cell in cells], exact)
        except ValueError as error:
            raise FileFormatError(str(error)) from None

    try:
        if "range" in header["type"]:
            first, last, step = (Fraction(str(read_cell(word, name, exact=True))) for word in words)
            count = math.floor((last - first) / step + RANGE_SLACK) + 1
            check_shape(1, count)
            return as_array([first + k * step for k in range(count)], exact)
        if "ndims" in header:
            axes = int(header["ndims"])
            array = numbers(words[axes:]).reshape([_size(word) for word in words[:axes]], order="F")
            return pages_first(array)
        shape = _size(header.get("rows", "1")), _size(header.get("columns", "1"))
        if "sparse" in header["type"]:
            rows, columns, cells = np.reshape(words, (_size(header["nnz"]), 3)).T.tolist()
            return place_entries(list(map(int, rows)), list(map(int, columns)), numbers(cells), shape)
        if "diagonal" in header["type"]:
            return place_entries(range(min(shape)), range(min(shape)), numbers(words), shape, first=0)
        return numbers(words).reshape(shape)
    except (FileFormatError, LimitError):
        raise
    except (ValueError, KeyError, ZeroDivisionError, OverflowError):
        raise FileFormatError(f"{name} does not hold as many numbers as its header says") from None


def _size(word: str) -> int:
    if not word.isdecimal():  # NumPy would take −1 to mean "whatever fits"
        raise ValueError
    return int(word)
