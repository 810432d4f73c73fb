"""The points where a state from one end of the chain meets a state from the other."""

import math

import numpy as np

from ....base.aliases import Floats, Indices, Integers
from ....base.compiling.kernels import compiled, leaf
from .faces_kernel import vertices_of
from .integers_kernel import FIRST_CAPACITY, echelon, grown, times

BOX_SLACK = 1e-9
"""Far more than the rounding of a box, whose coordinates are at most 1 in size."""


@compiled(compile_seconds=3.0)
def corners_of(state: Integers, width: int, sums: Integers) -> Integers:
    """The vertices of a state, whose variables add up to sums[1]."""
    return vertices_of(state[2:].copy().reshape(-1, width + 1), int(state[0]), 0, sums)[0]


@compiled
def overlapping(boxes: Floats, others: Floats) -> Indices:
    """The pairs of boxes [low, −high] that touch, as i·len(others) + j. `others` is sorted by its first column."""
    pairs = np.zeros(FIRST_CAPACITY, np.intp)
    found = 0
    width = boxes.shape[1] // 2
    for i in range(len(boxes)):
        pairs = grown(pairs, found + len(others))
        for j in range(len(others)):
            if others[j, 0] + boxes[i, width] > BOX_SLACK:
                break
            gap = 0.0
            for k in range(width):
                gap = max(boxes[i, k] + others[j, width + k], others[j, k] + boxes[i, width + k])
                if gap > BOX_SLACK:
                    break
            if gap <= BOX_SLACK:
                pairs[found] = i * len(others) + j
                found += 1
    return pairs[:found]


@leaf
def _is_inside(states: Integers, at: int, point: Integers, place: int) -> bool:
    columns = point.shape[1]
    for i in range(states[at], states[at] + states[at + 1]):
        slack = 0
        for k in range(columns):
            slack += times(states[at + 2 + i * columns + k], point[place, k])
        if slack <= 0:
            return False
    return True


@compiled
def meet(states: Integers, first: Indices, second: Indices, width: int) -> tuple[Indices, Integers]:
    """Which pairs of states, given by their starts, have hulls that meet in one point inside both; and the points."""
    rows = np.zeros((2 * width, width + 1), states.dtype)
    chosen = np.zeros(len(first), np.intp)
    points = np.zeros((len(first), width + 1), states.dtype)
    found = 0
    for pair in range(len(first)):
        count = 0
        for at in (first[pair], second[pair]):
            for i in range(states[at]):
                for k in range(width + 1):
                    rows[count, k] = states[at + 2 + i * (width + 1) + k]
                count += 1
        alone = echelon(rows, count, count) == width
        for i in range(width, count):
            alone = alone and rows[i, width] == 0
        if not alone:
            continue
        denominator = 1
        for k in range(width):
            denominator = times(denominator // math.gcd(denominator, rows[k, k]), rows[k, k])
        for k in range(width):
            points[found, k] = times(-rows[k, width], denominator // rows[k, k])
        points[found, width] = denominator
        if _is_inside(states, first[pair], points, found) and _is_inside(states, second[pair], points, found):
            chosen[found] = pair
            found += 1
    return chosen[:found], points[:found]
