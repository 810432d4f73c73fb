"""A volume that is a polynomial between walls, from exact volumes at enough points between each two."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.aliases import Floats
from ...base.limits import LimitError
from ...base.running.progress import stage
from ..engines.child import run_engine
from ..engines.normaliz import normaliz_volumes
from ..geometry.volume import normaliz_seconds
from ..polytope import Polytope, check_polytope
from ..regions.region import is_algebraic

Polynomial = tuple[Fraction, ...]
"""The coefficients, from the constant term up, with no zero at the end."""

Piece = tuple[Any, Any, Polynomial]
"""The two ends of a stretch, which may be infinite, and the polynomial on it."""

SETUP_SECONDS = 0.02
"""What Normaliz was measured to take for a small volume."""


def check_rational(polytope: Polytope, what: str, estimate: str) -> None:
    check_polytope(polytope)
    if is_algebraic(polytope):
        raise ValueError(f"{what} needs rational data: give them as floats, which are rounded, or {estimate}")


def check_seconds(seconds: float, max_seconds: float | None, what: str, estimate: str) -> None:
    if max_seconds is not None and seconds > max_seconds:
        raise LimitError(
            f"{what} would take more than the limit of {max_seconds:g} s, or too much memory. Override the time with "
            f"max_seconds=None, or {estimate}"
        )


def volumes_seconds(count: int, dimension: int) -> float:
    return count * (SETUP_SECONDS + normaliz_seconds(dimension))


def volumes_of(systems: list[list[list[int]]]) -> list[Fraction]:
    """The volume of each system of rows [b, −A]. All have one dimension, and none is flat."""
    dimension = len(systems[0][0]) - 1 if systems and systems[0] else 0
    if dimension == 0:
        return [Fraction(1)] * len(systems)
    at_once = math.ceil(1 / volumes_seconds(1, dimension))  # about a second's work, so that progress shows
    volumes = []
    with stage("volumes by Normaliz", len(systems)) as advance:
        for start in range(0, len(systems), at_once):
            volumes += run_engine(normaliz_volumes, systems[start : start + at_once])
            advance(len(volumes) - start)
    return [volume / math.factorial(dimension) for volume in volumes]


def points_between(low: Any, high: Any, count: int) -> list[Fraction]:
    """Evenly spaced, and strictly inside. One end may be infinite."""
    if math.isinf(low):
        low = (0 if math.isinf(high) else high) - count - 1
    if math.isinf(high):
        high = low + count + 1
    return [low + (high - low) * Fraction(k, count + 1) for k in range(1, count + 1)]


def interpolated(points: Sequence[Fraction | int], values: Sequence[Fraction | int]) -> Polynomial:
    """By Newton's divided differences."""
    differences = list(map(Fraction, values))
    for order in range(1, len(points)):
        for j in range(len(points) - 1, order - 1, -1):
            differences[j] = (differences[j] - differences[j - 1]) / (points[j] - points[j - order])
    coefficients: list[Fraction] = []
    for point, difference in zip(reversed(points), reversed(differences), strict=True):
        raised = [difference, *coefficients]
        coefficients = [high - point * low for high, low in zip(raised, [*coefficients, 0], strict=True)]
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return tuple(coefficients)


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """Neighbours with one polynomial become one piece."""
    whole: list[Piece] = []
    for low, high, polynomial in pieces:
        if whole and whole[-1][1:] == (low, polynomial):
            low = whole.pop()[0]
        whole.append((low, high, polynomial))
    return whole


def as_expression(polynomial: Polynomial, symbol: Any) -> Any:
    import sympy

    return sympy.Add(*(sympy.sympify(value) * symbol**power for power, value in enumerate(polynomial)))


def as_piecewise(pieces: Iterable[Piece], symbol: Any) -> Any:
    """It is 0 outside the pieces."""
    import sympy

    cases = []
    for low, high, polynomial in pieces:
        bounds = [symbol >= sympy.sympify(low)] * math.isfinite(low) + [
            symbol <= sympy.sympify(high)
        ] * math.isfinite(high)
        cases.append((as_expression(polynomial, symbol), sympy.And(*bounds)))
    return sympy.Piecewise(*cases, (0, True))


def values_of(pieces: Iterable[Piece], points: Floats) -> Floats:
    """For a graph. The arithmetic is exact, since the terms of a narrow piece cancel."""
    values = np.zeros(len(points))
    for low, high, polynomial in pieces:
        for place in np.flatnonzero((points >= float(low)) & (points <= float(high))):
            point = Fraction(points[place])
            values[place] = sum(value * point**power for power, value in enumerate(polynomial))
    return values
