"""Lanes: several floats that go through the same arithmetic side by side.

In plain Python, lanes are the last axis of a NumPy array. In machine code they are a vector register or a few, as
`lane_code.py` arranges. A kernel that is written with the operators and the functions here works on one float and on
lanes alike, and each lane gets the bits that the float would.

In Python, `x = array[i]` is a view of the lanes and not a copy. So a kernel must compute all its new values before it
stores any of them, and must not apply `+=` to a name that it loaded from an array.
"""

import math
from typing import Any

import numpy as np

from ..aliases import Floats
from ..running.deadline import check_time

LANES = 16
"""Four 256-bit registers. Their divisions and square roots overlap, and plain Python has less to interpret."""

CACHE_LINE_FLOATS = 8
"""A register that is loaded across two cache lines of 64 bytes takes twice as long."""

Number = Any
"""One float, or lanes of them. A comparison of lanes gives a truth value for each."""


def zeros_for_lanes(*shape: int) -> Floats:
    """Zeros with a last axis of lanes added, which start on a cache line."""
    size = math.prod(shape) * LANES
    room = np.zeros(size + CACHE_LINE_FLOATS)
    start = -(room.ctypes.data // room.itemsize) % CACHE_LINE_FLOATS
    return room[start : start + size].reshape(*shape, LANES)


def lanes_of(array: Floats) -> Any:
    """A contiguous array whose last axis has length LANES, as an array of lanes with one axis fewer."""
    return array


def empty_of(number: Number, shape: tuple[int, ...]) -> Any:
    """An empty array of floats or of lanes, whichever `number` is."""
    return np.empty(shape + np.shape(number))


def where(condition: Number, chosen: Number, otherwise: Number) -> Number:
    if isinstance(condition, np.ndarray):
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def minimum(a: Number, b: Number) -> Number:
    return where(b < a, b, a)


def maximum(a: Number, b: Number) -> Number:
    return where(b > a, b, a)


def sqrt(number: Number) -> Number:
    return np.sqrt(number)


def copysign(size: Number, sign: Number) -> Number:
    return np.copysign(size, sign)


def any_lane(condition: Number) -> bool:
    return bool(condition.any()) if isinstance(condition, np.ndarray) else condition


def all_lanes(condition: Number) -> bool:
    return bool(condition.all()) if isinstance(condition, np.ndarray) else condition


def summed_like(lanes: Number, example: Number) -> Number:
    """Lanes as they are, or their sum if the example is one float. The sum adds the second half to the first."""
    if isinstance(example, np.ndarray):
        return lanes
    while len(lanes) > 1:
        half = len(lanes) // 2
        lanes = lanes[:half] + lanes[half:]
    return lanes[0]


def largest_lane(lanes: Number) -> float:
    return lanes.max()


def heed_the_deadline() -> None:
    """In plain Python a call can take long, so it stops here when time is up. In machine code this does nothing."""
    check_time()


def blas_product(left: Floats, right: Floats, out: Floats) -> None:
    """A product of matrices of plain floats. It is the very call to SciPy's BLAS that Numba makes for `np.dot`."""
    import scipy.linalg

    blas: Any = scipy.linalg.blas  # whose routines have no types
    out[:] = blas.dgemm(1.0, right.T, left.T).T
