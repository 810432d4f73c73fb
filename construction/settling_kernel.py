"""Making a table of floats fit for the construction: scaled to about 1, and interlacing exactly."""

import math

from ..base.aliases import Floats, Numbers
from ..base.compiling.kernels import inlined, leaf
from ..base.compiling.lanes import Number, all_lanes, any_lane, maximum, minimum, where
from ..base.numbers.precision import DOUBLE_TOLERANCE

TIE_OF_LARGEST, TIE_OF_VALUE = 2.0**-50, 2.0**-44
"""Two entries tie within 4 units in the last place of the largest eigenvalue and 256 of their own."""
NEGLIGIBLE = 1e-100
"""Entries closer than this always tie, since a product of three such gaps would underflow."""
LEAST_SCALE = 1e-307
"""Near the least normal float. It stands in for the largest eigenvalue of a table of zeros."""
LEAST_SCALED = 0.5
"""Scaling by a power of 4 brings the largest eigenvalue between this and 2."""


@leaf
def load_scaled(table: Floats, out: Floats) -> float:
    """Copy a table, divided by a power of 4, which changes no digit. Returns the square root of that power."""
    largest = maximum(table[len(table) - 1, 0], LEAST_SCALE)
    root = math.ldexp(1.0, math.frexp(largest)[1] // 2)
    shrink = 1 / (root * root)
    for n in range(table.shape[0]):
        for m in range(table.shape[1]):
            out[n, m] = table[n, m] * shrink
    return root


@inlined
def between(value: Number, low: Number, high: Number, largest: Number) -> Number:
    """Clamp a value, and give it to an end from which it differs only by how the two were rounded.

    Small values keep their relative accuracy, down to where the products of step B.3 could leave range.
    """
    tie = maximum(minimum(TIE_OF_LARGEST * largest, TIE_OF_VALUE * value), NEGLIGIBLE)
    takes_low = value - low <= minimum(tie, high - value)
    return where(takes_low, low, where(high - value <= tie, high, value))


@leaf
def settle(table: Numbers) -> Number:
    """Make a scaled table interlace exactly. Returns the largest change to an entry, relative to the largest entry."""
    N = table.shape[0] - 1
    M = table.shape[1]
    largest = maximum(table[N, 0], LEAST_SCALED)
    has_initial_spectrum = table[0, 0] > DOUBLE_TOLERANCE * largest
    initial_rank = 0.0
    for m in range(M):
        initial_rank += where(has_initial_spectrum & (table[0, m] > 0), 1.0, 0.0)
    change = 0.0
    for n in range(N, -1, -1):
        for m in range(M):
            if n == N:
                high = table[N, m - 1] if m > 0 else math.inf
                low = 0.0
            else:
                high = table[n + 1, m]
                low = table[n + 1, m + 1] if m + 1 < M else 0.0
            settled = where(m < n + initial_rank, between(table[n, m], low, high, largest), 0.0)
            change = maximum(change, abs(settled - table[n, m]))
            table[n, m] = settled
    return change / largest


@leaf
def have_the_same_ties(table: Numbers) -> bool:
    """Whether each interlacing inequality is tight in all the lanes of a settled table or in none."""
    for n in range(len(table) - 1):
        for m in range(table.shape[1]):
            for neighbour in range(m, min(m + 2, table.shape[1])):
                is_tight = table[n, m] == table[n + 1, neighbour]
                if any_lane(is_tight) and not all_lanes(is_tight):
                    return False
    return True
