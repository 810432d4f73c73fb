"""One member of a family of packings, chosen so that its Gram matrix is algebraic."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...base.aliases import Floats
from ..conditions import jacobian
from ..newton import Solution
from ..stationary import Stationary, placed, with_coincidences

MOVES = 1e-4
"""A feature moves along the family if its slope is above this. Rounding gives slopes of about 1e-9."""

PIN_DISTANCES = (5e-2, 5e-3, 1e-4)
"""A parameter is set to the simplest fraction within this distance along the family. A narrow family needs a short
one.
"""

MAX_MOVE = 0.5
"""Several parameters together move the vectors further, but not as far as to another packing."""

STEEP = 0.3
"""A feature is a good parameter if its slope is at least this share of the steepest."""


def isolated_members(found: Stationary) -> Iterator[tuple[Stationary, int]]:
    """Packings with tied phases and no freedom left, each with the number of parameters that were set to fractions."""
    plain = replace(found.solution.conditions, ties=np.empty((0, 3), np.intp))
    for solution in with_coincidences(plain, found.solution.precise.astype(float)):
        if (tied := placed(solution, found.units, found.is_loose)) is None:
            continue
        if not len(_slopes(solution)):
            yield tied, 0
            return
        for distance in PIN_DISTANCES:
            pinned = _pinned(solution, distance)
            if pinned and (member := placed(pinned, tied.units, found.is_loose, MAX_MOVE)):
                yield member, len(pinned.conditions.pins)
                return


def _slopes(solution: Solution) -> Floats:
    """(parameters, features): how the features change along each direction of the family."""
    changes = solution.free_directions @ jacobian(solution.conditions.features_of, solution.point).T
    _, sizes, directions = np.linalg.svd(changes, full_matrices=False)
    return (sizes[:, None] * directions)[sizes > MOVES]


def _pinned(solution: Solution, distance: float) -> Solution | None:
    """Set one parameter after another, until none is left."""
    for _ in range(len(_slopes(solution))):
        steepness = np.linalg.norm(_slopes(solution), axis=0)
        if not steepness.any():
            break
        # Of the steep features, the least so is most often the angle of which the others are multiples.
        place = int(np.where(steepness >= STEEP * steepness.max(), steepness, np.inf).argmin())
        value = _simplest_within(
            solution.conditions.features_of(solution.point)[place], distance * steepness[place]
        )
        conditions = replace(solution.conditions, pins=(*solution.conditions.pins, (place, value)))
        if (moved := Solution.near(conditions, solution.point)) is None:
            return None
        solution = moved
    return solution


def _simplest_within(value: float, distance: float) -> Fraction:
    denominator = 1
    while abs(round(value * denominator) / denominator - value) > distance:
        denominator += 1
    return Fraction(round(value * denominator), denominator)
