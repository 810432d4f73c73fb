"""The tolerance that would do, for data that miss a property by no more than their rounding explains."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .balancing import gaps
from .completing import completion_gaps, read_completion
from .given_values import read_data
from .rounded import MAX_TOLERANCES_MOVED

TOLERANCES = [*(float(f"1e-{digits}") for digits in range(12, 1, -1)), 0.02, 0.05]
"""What may be suggested, least first. The last is the rounding of a number with two digits."""

MAX_LIKELY_ROUNDING = Fraction(1, 10)
"""A last place that is more than this share of its value leaves one digit. Nobody rounds data so far."""
UNSEEN_ROUNDING = 1e-3
"""Squaring or scaling a rounded decimal hides how few digits it had, so this much is always put down to rounding."""
MAX_PLACES = 330
"""The decimal places of the least float."""


def last_place(value: Fraction | float) -> Fraction:
    """A unit in the last decimal place. It is 0 for a whole number and for a fraction such as 5/3."""
    number = Fraction(repr(float(value))) if isinstance(value, float | np.floating) else value
    if number.denominator == 1 or 10**MAX_PLACES % number.denominator:
        return Fraction(0)
    return Fraction(1, next(10**k for k in range(MAX_PLACES + 1) if 10**k % number.denominator == 0))


def as_rounded(values: Iterable[Any]) -> list[Any]:
    """Decimals as floats, to which a tolerance applies. Whole numbers and fractions such as 5/3 stay exact."""
    return [float(value) if isinstance(value, Fraction) and last_place(value) else value for value in values]


def least_tolerance(will_do: Callable[[float], bool], least: float, most: float) -> float | None:
    """The first of TOLERANCES that will do, from about `least` up to the first that reaches `most`."""
    for tolerance in TOLERANCES:
        if MAX_TOLERANCES_MOVED * tolerance >= least and will_do(tolerance):
            return tolerance
        if tolerance >= most:
            break
    return None


def tolerance_to_be_feasible(
    spectrum: Sequence[Fraction], diagonal: Sequence[Fraction], signed: bool, initial: Sequence[Fraction] = ()
) -> float | None:
    """For infeasible data, a tolerance at which their decimals would be feasible."""
    shares = [
        last_place(value) / abs(value) for value in {*spectrum, *diagonal, *initial} if last_place(value)
    ]
    if not shares or min(shares) > MAX_LIKELY_ROUNDING:
        return None
    # A value with far fewer digits than another has lost only zeros.
    rounding = min(max(shares), 10 * min(shares))
    size = max(len(spectrum), len(diagonal))

    def miss(*lists: Sequence[Fraction]) -> Fraction:
        margins = gaps(*([*values, *[Fraction(0)] * (size - len(values))] for values in lists))
        return max(-min(margins), abs(margins[-1]))

    def completes(tolerance: float) -> bool:
        margins = completion_gaps(*read_completion(*floats, as_rounded(initial), tolerance))
        return margins is not None and min(margins) == 0 == margins[-1]

    floats = as_rounded(spectrum), as_rounded(diagonal)
    if any(initial):
        return least_tolerance(completes, 0, max(float(rounding), UNSEEN_ROUNDING))
    return least_tolerance(
        lambda tolerance: miss(*read_data(*floats, tolerance, signed=signed)) == 0,
        float(miss(spectrum, diagonal) / sum(map(abs, (*spectrum, *diagonal)))),
        max(float(rounding), UNSEEN_ROUNDING),
    )
