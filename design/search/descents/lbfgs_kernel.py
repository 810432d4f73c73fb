"""L-BFGS with a backtracking line search, compiled whole, for the function of `norm_kernel.py`.

At the sizes of published packings an evaluation takes a few microseconds. SciPy's optimiser spends ten times that on
each step by itself. The method is Algorithms 7.4 and 7.5 of Nocedal and Wright's Numerical Optimization.
"""

from typing import NamedTuple

from ....base.aliases import Floats, Numbers
from ....base.compiling.kernels import inlined, leaf
from ....base.compiling.lanes import lanes_of, sqrt, summed_like
from .lift_kernel import Lift
from .norm_kernel import Held, Pairs, Softening, evaluate

SUFFICIENT_DECREASE = 1e-4
"""Armijo's condition, with Nocedal and Wright's value."""

MAX_BACKTRACKS, LEAST_SHRINKING = 20, 0.1
"""A refused step is cut to the least of a parabola, but to no less than this share. So many cuts reach rounding."""

FIRST_STEP = 1.0
"""The length of the first step, over p. A term of the norm changes by a factor of about e over that distance."""


class Room(NamedTuple):
    """The arrays that a descent works in. Each is a frame (rows, blocks, LANES), or a stack of them."""

    units: Floats
    gradient: Floats
    direction: Floats
    moves: Floats  # the last few steps
    changes: Floats  # of the gradient, over each of those steps
    numbers: Floats  # (2, steps remembered): 1/⟨move, change⟩, and the coefficients of the first loop


@inlined
def _dot(left: Numbers, right: Numbers) -> float:
    total = 0.0
    for row in range(left.shape[0]):
        for block in range(left.shape[1]):
            total += left[row, block] * right[row, block]
    return summed_like(total, 0.0)


@inlined
def _combine(a: float, left: Numbers, b: float, right: Numbers, out: Numbers) -> None:
    for row in range(left.shape[0]):
        for block in range(left.shape[1]):
            out[row, block] = a * left[row, block] + b * right[row, block]


@leaf
def _find_direction(room: Room, taken: int, scale: float) -> None:
    """The two loops that apply the inverse Hessian, as the remembered steps show it, to minus the gradient."""
    direction = lanes_of(room.direction)
    moves = lanes_of(room.moves)
    changes = lanes_of(room.changes)
    remembered = min(taken, len(moves))
    _combine(-1.0, lanes_of(room.gradient), 0.0, lanes_of(room.gradient), direction)
    for age in range(remembered):
        k = (taken - 1 - age) % len(moves)
        room.numbers[1, k] = room.numbers[0, k] * _dot(moves[k], direction)
        _combine(1.0, direction, -room.numbers[1, k], changes[k], direction)
    _combine(scale, direction, 0.0, direction, direction)
    for age in range(remembered - 1, -1, -1):
        k = (taken - 1 - age) % len(moves)
        correction = room.numbers[1, k] - room.numbers[0, k] * _dot(changes[k], direction)
        _combine(1.0, direction, correction, moves[k], direction)


@leaf(compile_seconds=7.0)
def minimise(
    point: Floats,
    M: int,
    softening: Softening,
    limits: tuple[int, float],
    pairs: Pairs,
    held: Held,
    room: Room,
    lift: Lift | None,
) -> tuple[float, float, int]:
    """Move `point` downhill. Returns the largest s there, the weighted mean of s, and the steps taken.

    `limits` has the most steps, and the expected gain of a step below which the descent ends.
    """
    max_steps, tolerance = limits
    here = lanes_of(point)
    gradient = lanes_of(room.gradient)
    direction = lanes_of(room.direction)
    value, largest, mean = evaluate(point, M, softening, pairs, held, room.units, room.gradient, lift)
    scale = FIRST_STEP / (2**softening.doublings * sqrt(_dot(gradient, gradient)) + 1)
    taken = 0
    while taken < max_steps:
        _find_direction(room, taken, scale)
        slope = _dot(gradient, direction)
        if not -slope > (tolerance if taken > 1 else 0.0):
            break
        k = taken % len(room.moves)
        move = lanes_of(room.moves)[k]
        change = lanes_of(room.changes)[k]
        _combine(1.0, gradient, 0.0, gradient, change)

        before = value
        length = 1.0
        moved = 0.0
        for _ in range(MAX_BACKTRACKS):
            _combine(1.0, here, length - moved, direction, here)
            moved = length
            value, largest, mean = evaluate(point, M, softening, pairs, held, room.units, room.gradient, lift)
            if value <= before + SUFFICIENT_DECREASE * length * slope:
                break
            length *= max(LEAST_SHRINKING, slope * length / (2 * (before + slope * length - value)))
        if not value < before:
            break

        _combine(moved, direction, 0.0, direction, move)
        _combine(1.0, gradient, -1.0, change, change)
        curvature = _dot(move, change)
        if curvature > 0:
            room.numbers[0, k] = 1 / curvature
            scale = curvature / _dot(change, change)
        else:  # the function bends down here, so this step is forgotten and the next is longer
            room.numbers[0, k] = 0.0
            scale *= 2
        taken += 1
    return largest, mean, taken
