"""The exact volume for irrational data.

While the faces stay the same, the volume is a polynomial in the data, of degree at most the dimension. So it is found
on a small grid of stand-ins, and Newton's formula carries it to the true numbers.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, cast

from ...base.limits import LimitError
from ...base.numbers.algebraic.spans import Span
from ...base.numbers.stand_ins import StandIn
from ...base.running.progress import stage
from ..limits import CHILD_SECONDS
from ..polytope import Polytope, feasible_polytope
from ..regions.region import check_exact_corners

GridPoint = tuple[int, ...]
"""How far the integer of each irrational number of the basis is moved."""


def algebraic_volume(
    polytope: Polytope,
    rational_volume: Callable[[Polytope, float | None], Fraction],
    max_seconds: float | None,
) -> Any:
    """A SymPy number. `rational_volume` takes a polytope and its share of the time."""
    import sympy

    check_exact_corners(polytope)
    span = cast(Span, cast(StandIn, polytope.fractions.spectrum[0]).span)
    irrationals = len(span.basis) - 1
    count = math.comb(polytope.dimension + irrationals, irrationals)
    if max_seconds is not None and count * CHILD_SECONDS > max_seconds:
        raise LimitError(
            f"the exact volume of these irrational data takes {count:,} rational ones. Override the limit with "
            "max_dimension=None; estimate_volume works at any size"
        )
    volumes = {}
    with stage("volumes of nearby rational data", count) as advance:
        for point in _grid(irrationals, polytope.dimension):
            data = (
                tuple(span.stand_in(span.weights(value), (0, *point)) for value in values)
                for values in polytope.fractions
            )
            volumes[point] = rational_volume(feasible_polytope(*data), max_seconds and max_seconds / count)
            advance(1)
    # Where the true numbers lie, in steps of the grid.
    places = [
        span.integers[0] * term - integer for term, integer in zip(span.basis, span.integers, strict=True)
    ]
    terms = [
        sympy.Rational(difference) * math.prod(map(_binomial, places[1:], point))
        for point, difference in _differences(volumes).items()
        if difference
    ]
    return sympy.expand(sympy.Add(*terms))


def _grid(length: int, total: int) -> Iterator[GridPoint]:
    """All the lists of so many whole numbers whose sum is at most the total."""
    if length == 0:
        yield ()
        return
    for first in range(total + 1):
        for rest in _grid(length - 1, total - first):
            yield first, *rest


def _differences(values: dict[GridPoint, Fraction]) -> dict[GridPoint, Fraction]:
    """For each point of the grid, the forward difference of that order at the origin."""
    points = sorted(values, reverse=True)
    table = dict(values)
    for axis in range(len(points[0])):
        for order in range(1, sum(points[0]) + 1):
            for point in points:
                if point[axis] >= order:
                    table[point] -= table[*point[:axis], point[axis] - 1, *point[axis + 1 :]]
    return table


def _binomial(top: Any, count: int) -> Any:
    product = 1
    for step in range(count):
        product = (product * (top - step) / (step + 1)).expand()
    return product
