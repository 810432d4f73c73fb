"""Yes-or-no questions about a frame whose entries are exact, answered without rounding."""

import math
import numbers
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np

from ...base.aliases import Booleans, Integers, Numbers
from ...base.arguments import plain_array
from ...base.numbers.precision import DOUBLE_EPSILON, tolerance_or_default
from ...base.numbers.rationals import exact_product, integer_array, read_number
from ...eigensteps.vocabulary import Frames

WHOLE_FLOAT_ROOM = 1 / 8
"""Floats that are all whole numbers count as exact, if they had room for fractions as fine as this."""


def exact_frames(frame: Any, tolerance: float | None) -> Iterator[Frames]:
    """Each frame of a batch, in integers, Fractions or SymPy numbers.

    There are none if any entry is a float, or if the user has asked for a tolerance above 0.
    """
    if tolerance is not None and tolerance_or_default(tolerance, DOUBLE_EPSILON):
        return
    array = np.asarray(plain_array(frame))
    if array.dtype.kind in "OU":
        entries = [_exact(value) for value in array.flat]
        if any(value is None for value in entries):
            return
        array = np.array(entries, dtype=object).reshape(array.shape)
    if array.dtype.kind in "iubO":
        yield from array.reshape(-1, *array.shape[-2:])


def _exact(value: Any) -> Any:
    if isinstance(value, numbers.Rational | Decimal) or (isinstance(value, str) and "j" not in value):
        return read_number(value, "an entry")
    symbolic: Any = value
    exact = getattr(value, "is_number", False) and not any(atom.is_Float for atom in symbolic.atoms())
    return value if exact else None


def whole_entries(frame: Frames, epsilon: float) -> Integers | None:
    """A frame of floats that are all whole numbers, as integers. A complex entry becomes a real 2 x 2 block."""
    if (frame != frame.round()).any() or np.abs(frame).max() * epsilon > WHOLE_FLOAT_ROOM:
        return None
    if np.iscomplexobj(frame):
        frame = np.kron(np.real(frame), np.eye(2)) + np.kron(np.imag(frame), [[0, -1], [1, 0]])
    return frame.astype(np.int64).astype(object)


def _is_zero(value: Any) -> bool:
    if isinstance(value, numbers.Rational):
        return value == 0
    return value.expand() == 0 or bool(value.equals(0))


def are_zero(arrays: list[Numbers]) -> Booleans:
    batch = np.array(arrays)
    return np.vectorize(_is_zero, otypes=[bool])(batch) if batch.dtype == object else batch == 0


def exact_gram(frame: Frames) -> Numbers:
    if frame.dtype == object:
        return np.frompyfunc(lambda value: value.conjugate(), 1, 1)(frame).T @ frame
    integers = integer_array(frame.tolist(), headroom=1)
    return exact_product(integers.T, integers)


def is_singular(matrix: Frames) -> bool:
    """Whether a square matrix has determinant 0. Rationals go by Bareiss's elimination, which stays in integers."""
    matrix = matrix.astype(object)
    if not all(isinstance(value, numbers.Rational) for value in matrix.flat):
        import sympy

        return _is_zero(sympy.Matrix(matrix).det(method="berkowitz"))
    scales = [math.lcm(*(value.denominator for value in row)) for row in matrix]
    rows = [[int(value * scale) for value in row] for row, scale in zip(matrix, scales, strict=True)]
    divisor = 1
    while rows:
        rows.sort(key=lambda row: row[0] == 0)
        pivot, *top = rows.pop(0)
        if pivot == 0:
            return True
        rows = [
            [(pivot * a - row[0] * b) // divisor for a, b in zip(row[1:], top, strict=True)] for row in rows
        ]
        divisor = pivot
    return False
