"""Floats that stand for exact values: which are equal, and which are simple fractions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise

from ...base.numbers.precision import DOUBLE_EPSILON
from ...base.numbers.rationals import decimal_of, power_of_ten_below, simple_multiple

MAX_TOLERANCES_MOVED = 3
"""The tolerances by which a value may move in all: one to merge, one to be recognised, and one to balance."""
FINER = 4
"""A run of neighbours that is too long to be one value is looked at again with an uncertainty this much shorter."""


@dataclass
class Value:
    """One number on its way to a fraction. An exact one has no error, and never moves."""

    given: Fraction
    exact: bool = True
    error: Fraction = Fraction(0)  # the tolerance times its size
    noise: Fraction = Fraction(0)  # rounding at the size of the largest value
    number: Fraction = field(init=False)
    recognised: bool = field(init=False, default=False)

    def __post_init__(self) -> None:
        self.number = self.given

    @cached_property
    def uncertainty(self) -> Fraction:
        """How far the true value may be."""
        return self.error + self.noise

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """Where it may end up. It keeps its sign, and the tolerance alone never takes it to zero."""
        if self.exact:
            return self.given, self.given
        short_of_zero = abs(self.given) * MAX_TOLERANCES_MOVED / (MAX_TOLERANCES_MOVED + 1)
        room = min(MAX_TOLERANCES_MOVED * self.error, short_of_zero) + self.noise
        low = self.given - room
        high = self.given + room
        return (max(low, Fraction(0)), high) if self.given >= -self.noise else (low, high)

    def allows(self, number: Fraction) -> bool:
        # Floats can tell far more quickly that a number is well inside.
        rough, given = float(number), float(self.given)
        room = min(float(self.error), abs(given) / 2) - DOUBLE_EPSILON * abs(rough)
        if abs(rough - given) < room:
            return True
        return number == self.given or self.bounds[0] <= number <= self.bounds[1]


def by_size(number: Fraction) -> tuple[float, Fraction]:
    """A sort key. Floats compare many times faster, and leave only their ties to the fractions."""
    return float(number), number


def descending(values: Iterable[Value]) -> list[Value]:
    return sorted(values, key=lambda value: by_size(value.number), reverse=True)


def drop_noise(values: Sequence[Value]) -> None:
    """Make zeros of the floats that are rounding error, unless so many positive ones are not."""
    tiny = [value for value in values if not value.exact and abs(value.given) <= value.noise]
    if not tiny:
        return
    largest_uncertainty = max(value.uncertainty for value in values)
    is_harmless = sum(value.given for value in tiny) <= largest_uncertainty * math.sqrt(len(tiny))
    for value in tiny:
        if is_harmless or value.given <= 0:
            value.number = Fraction(0)
            value.recognised = True


def merge(values: Sequence[Value]) -> None:
    """Move each cluster of floats to an exact value in it, or else to its mean."""
    pending = [(descending(value for value in values if not value.recognised), Fraction(1))]
    while pending:
        ordered, share = pending.pop()
        for run in _runs(ordered, share):
            if len(run) == 1 or all(value.exact for value in run):
                continue
            low = max(value.number - share * value.uncertainty for value in run)
            high = min(value.number + share * value.uncertainty for value in run)
            if low > high:
                pending.append((run, share / FINER))
                continue
            mean = sum(value.number for value in run) / Fraction(len(run))
            anchored = any(v.exact for v in run)
            for value in run:
                value.number = min(max(mean, low), high)
                value.recognised = anchored


def _runs(ordered: list[Value], share: Fraction) -> list[list[Value]]:
    """Cut a sorted list wherever neighbours are further apart than a share of their uncertainty."""
    runs = [ordered[:1]]
    for before, value in pairwise(ordered):
        if before.number != value.number and before.number - value.number > share * max(
            before.uncertainty, value.uncertainty
        ):
            runs.append([])
        runs[-1].append(value)
    return runs


def recognise(lists: Sequence[Sequence[Value]], tolerance: float) -> None:
    """Replace floats by simple fractions of a common unit, so that exact relations among them survive."""

    def alone(number: Fraction) -> Fraction | None:
        return simple_multiple(number, power_of_ten_below(number), tolerance)

    unit = max((abs(value.number) for values in lists for value in values if value.exact), default=0)
    arbitrary = None  # a unit that is no simple fraction, so that the value behind it is not recognised
    largest = unit or max(abs(value.number) for values in lists for value in values)
    if largest and not unit:
        unit = alone(Fraction(largest))
        if not unit:
            unit = arbitrary = decimal_of(float(largest), tolerance)
    for values in lists:
        groups = [list(group) for _, group in groupby(descending(values), lambda value: value.number)]
        numbers = [group[0].number for group in groups]
        for place, (number, group) in enumerate(zip(numbers, groups, strict=True)):
            if not number or any(value.exact or value.recognised for value in group):
                continue
            simple = simple_multiple(number, Fraction(unit), tolerance) or alone(number)
            # A fraction that a neighbour could claim too would make a tie that the data do not show.
            neighbours = numbers[max(place - 1, 0) : place] + numbers[place + 1 : place + 2]
            if simple and any(abs(other - simple) <= tolerance * abs(simple) for other in neighbours):
                simple = None
            for value in group:
                value.number = simple or decimal_of(float(number), tolerance)
                value.recognised = simple not in (None, arbitrary)
