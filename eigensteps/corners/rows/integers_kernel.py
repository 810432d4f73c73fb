"""Rows of exact integers, and sets held as bits.

A row (a, c) stands for a·x + c ≥ 0 or = 0, and a point (x, d) for x/d. The data enter only through c and x, and no two
of these are ever multiplied, so data of twelve digits still fit in 64 bits. Past that `times` raises an OverflowError,
and all the kernels of this folder run again as plain Python on unbounded integers.
"""

import math

import numpy as np

from ....base.aliases import Integers
from ....base.compiling.kernels import compiled, leaf

LARGEST_PRODUCT = 2.0**57
"""Leaves room in 64 bits to add up a row of such products."""


WORD = 62
"""The bits of a set that one signed integer holds."""


FIRST_CAPACITY = 64
"""The length at which an array starts that may have to grow. It is enough for most steps."""


@leaf
def times(a: int, b: int) -> int:
    if abs(float(a) * float(b)) > LARGEST_PRODUCT:
        raise OverflowError
    return a * b


@leaf
def bit(place: int) -> int:
    if place >= WORD:
        raise OverflowError
    return 1 << place


@leaf
def dot(rows: Integers, i: int, points: Integers, j: int) -> int:
    total = 0
    for k in range(rows.shape[1]):
        total += times(rows[i, k], points[j, k])
    return total


@leaf
def copy_row(source: Integers, i: int, target: Integers, j: int) -> None:
    for k in range(source.shape[1]):
        target[j, k] = source[i, k]


@leaf
def swap_rows(rows: Integers, i: int, j: int) -> None:
    for k in range(rows.shape[1]):
        rows[i, k], rows[j, k] = rows[j, k], rows[i, k]


@leaf
def combine(
    a: int, first: Integers, i: int, b: int, second: Integers, j: int, out: Integers, place: int
) -> None:
    """Row `place` of `out` becomes a·first[i] + b·second[j], in lowest terms."""
    divisor = 0
    for k in range(out.shape[1]):
        out[place, k] = times(a, first[i, k]) + times(b, second[j, k])
        if divisor != 1 and out[place, k]:
            divisor = math.gcd(divisor, out[place, k])
    if divisor > 1:
        for k in range(out.shape[1]):
            out[place, k] //= divisor


@leaf
def echelon(rows: Integers, equalities: int, count: int) -> int:
    """Bring the first rows to reduced echelon form, and clear its pivots from all `count`. Returns the rank."""
    rank = 0
    for column in range(rows.shape[1] - 1):
        pivot = rank
        while pivot < equalities and rows[pivot, column] == 0:
            pivot += 1
        if pivot < equalities:
            swap_rows(rows, rank, pivot)
            if rows[rank, column] != 1:
                combine(1 if rows[rank, column] > 0 else -1, rows, rank, 0, rows, rank, rows, rank)
            for i in range(count):
                if i != rank and rows[i, column]:
                    combine(rows[rank, column], rows, i, -rows[i, column], rows, rank, rows, i)
            rank += 1
    return rank


@compiled
def grown(array: Integers, needed: int) -> Integers:
    """The same flat array, or a longer copy."""
    if needed <= len(array):
        return array
    longer = np.zeros(2 * needed, array.dtype)
    for i in range(len(array)):
        longer[i] = array[i]
    return longer


@leaf
def is_subset(sets: Integers, i: int, others: Integers, j: int) -> bool:
    outside = 0
    for k in range(sets.shape[1]):
        outside |= sets[i, k] & ~others[j, k]
    return outside == 0


@leaf
def intersect(sets: Integers, i: int, others: Integers, j: int, out: Integers, place: int) -> bool:
    """Returns whether the intersection has a member."""
    members = 0
    for k in range(sets.shape[1]):
        out[place, k] = sets[i, k] & others[j, k]
        members |= out[place, k]
    return members != 0


@leaf
def sort_rows(rows: Integers, start: int, stop: int) -> None:
    for i in range(start + 1, stop):
        for j in range(i, start, -1):
            k = 0
            while k < rows.shape[1] - 1 and rows[j, k] == rows[j - 1, k]:
                k += 1
            if rows[j, k] >= rows[j - 1, k]:
                break
            swap_rows(rows, j, j - 1)
