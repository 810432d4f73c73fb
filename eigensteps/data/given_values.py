"""Turn a user's spectrum and diagonal into fractions.

Exact values pass unaltered. Floats go through three steps, none of which depends on scale: near-equal values
merge, simple fractions are recognised, and partial sums that agree to the tolerance are made to agree. The
tolerance is relative to each value, which moves by at most three times it, apart from rounding at the size of
the largest. A value becomes zero only at that level.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.aliases import Booleans, Floats, Real
from ...base.arguments import read_list, warn_caller
from ...base.numbers.notation import show_number
from ...base.numbers.precision import DOUBLE_EPSILON, epsilon_of, threshold_for, tolerance_or_default
from ...base.numbers.rationals import decimal_of, is_irrational, read_number
from ...base.numbers.stand_ins import StandIn
from ..vocabulary import Frames
from .balancing import close_gaps, force_majorization, gaps, total
from .generic import generic_data
from .rounded import Value, descending, drop_noise, merge, recognise

Data = tuple[tuple[Fraction, ...], tuple[Fraction, ...]]
"""The spectrum, largest first, and the diagonal in its own order."""

NOISE_ULPS = 4
"""An eigensolver errs by up to about this many units in the last place of the largest of n values, times √n."""
WIDENING = 16
"""If a frame's computed data miss majorization by more than was expected, they get this much more room."""


def read_data(
    spectrum: Iterable[Real],
    diagonal: Iterable[Real],
    tolerance: float | None = None,
    *,
    diagonal_name: str = "squared length",
    signed: bool = False,
) -> Data:
    """Two lists as fractions. If no allowed change makes them feasible, they come back as they were given."""
    lists = read_list(spectrum, "eigenvalue"), read_list(diagonal, diagonal_name)
    epsilon = epsilon_of(*lists)
    tolerance = tolerance_or_default(tolerance, epsilon)
    if data := generic_data(*lists, tolerance, _noise(len(lists[0]), epsilon)):
        return data
    eigenvalues = read_values(lists[0], "eigenvalue", tolerance, epsilon, signed)
    lengths = read_values(lists[1], diagonal_name, tolerance, epsilon, signed)
    if all(value.exact for value in eigenvalues + lengths):
        return _data(eigenvalues, lengths)
    return _feasible(eigenvalues, lengths, tolerance) or _data(*plain(eigenvalues, lengths, tolerance))


def clear_spectra(spectra: Floats, epsilon: float) -> Booleans:
    """Which falling rows are clearly the spectra of correlation matrices, so that `read_data` would accept them."""
    n = spectra.shape[1]
    has_the_trace = np.abs(spectra.sum(axis=1) - n) <= n * threshold_for(epsilon) / 2
    noise = min(threshold_for(epsilon), _noise(n, epsilon)) * spectra[:, 0]
    return has_the_trace & (spectra[:, -1] >= -noise)


def data_of_frame(frame: Frames, epsilon: float, tolerance: float | None) -> Data:
    """The spectrum and squared lengths of one frame, which are always feasible.

    The error of a singular value is at the size of the largest, so its square is known far below that level.
    """
    tolerance = tolerance_or_default(tolerance, epsilon)
    M = len(frame)
    singular = np.linalg.svdvals(frame)
    noise = _noise(max(frame.shape), epsilon)
    error = Fraction(min(noise, threshold_for(epsilon)) * singular[0])
    zero = Fraction(min(max(tolerance, threshold_for(epsilon)), math.sqrt(noise)) * singular[0])
    squares = singular**2, (np.abs(frame) ** 2).sum(axis=0)
    read_number(squares[0][0], "the frame's largest eigenvalue")

    def value(square: float, error: Fraction, tolerance: float) -> Value:
        given = Fraction(square)
        root = Fraction(math.sqrt(square))
        return Value(given, False, Fraction(tolerance) * given, zero**2 if root <= zero else error * root)

    while True:
        eigenvalues = [value(square, error, tolerance) for square in squares[0]]
        lengths = [value(square, Fraction(0), tolerance) for square in squares[1]]
        padding = [Value(Fraction(0)) for _ in range(M - len(eigenvalues))]
        if data := _feasible(eigenvalues + padding, lengths, tolerance):
            return data
        error = WIDENING * error
        tolerance = max(tolerance, DOUBLE_EPSILON)


def _noise(count: int, epsilon: float) -> float:
    return NOISE_ULPS * math.sqrt(count) * epsilon


def read_values(items: list[Any], name: str, tolerance: float, epsilon: float, signed: bool) -> list[Value]:
    share = min(tolerance, _noise(len(items), epsilon))
    if complexes := [abs(item) for item in items if isinstance(item, complex | np.complexfloating)]:
        # A general eigensolver leaves its rounding in the imaginary parts too.
        level = threshold_for(epsilon) * max(complexes)
        items = [
            z.real if isinstance(z, complex | np.complexfloating) and abs(z.imag) <= level else z
            for z in items
        ]
    numbers = [read_number(item, f"{name} {place}") for place, item in enumerate(items, 1)]
    if rounded := [item for item in items if is_irrational(item)]:
        warn_caller(f"the {name} {rounded[0]} is rounded to a float, so no result is exact")
    noise = Fraction(share * max(abs(float(number)) for number in numbers))
    relative = Fraction(tolerance)
    for place, number in enumerate(numbers, 1):
        if not signed and number < 0 and number < (-noise if isinstance(number, float) else 0):
            raise ValueError(f"{name} {place} is negative ({show_number(number)})")
    values = []
    for number in numbers:
        given = number if isinstance(number, StandIn) else Fraction(number)
        is_exact = isinstance(number, Fraction)
        values.append(Value(given) if is_exact else Value(given, False, relative * abs(given), noise))
    return values


def _data(eigenvalues: list[Value], lengths: list[Value]) -> Data:
    return tuple(value.number for value in descending(eigenvalues)), tuple(value.number for value in lengths)


def _copies(eigenvalues: list[Value], lengths: list[Value]) -> list[list[Value]]:
    lists = [[Value(v.given, v.exact, v.error, v.noise) for v in values] for values in (eigenvalues, lengths)]
    for values in lists:
        drop_noise(values)
    return lists


def plain(eigenvalues: list[Value], lengths: list[Value], tolerance: float) -> list[list[Value]]:
    """Each float as the decimal that it stands for."""
    lists = _copies(eigenvalues, lengths)
    for value in (*lists[0], *lists[1]):
        if not value.exact:
            value.number = decimal_of(float(value.number), tolerance)
    return lists


def merged(eigenvalues: list[Value], lengths: list[Value], tolerance: float) -> list[list[Value]]:
    lists = _copies(eigenvalues, lengths)
    for values in lists:
        merge(values)
    return lists


def simplified(eigenvalues: list[Value], lengths: list[Value], tolerance: float) -> list[list[Value]]:
    lists = merged(eigenvalues, lengths, tolerance)
    recognise(lists, tolerance)
    return lists


def _feasible(eigenvalues: list[Value], lengths: list[Value], tolerance: float) -> Data | None:
    """The tidiest reading that is feasible and keeps every value within its bounds, if there is one."""
    if abs(total(eigenvalues) - total(lengths)) > sum(value.uncertainty for value in eigenvalues + lengths):
        return None
    size = max(len(eigenvalues), len(lengths))
    for tidy, mend in ((simplified, close_gaps), (merged, close_gaps), (plain, force_majorization)):
        lists = tidy(eigenvalues, lengths, tolerance)
        padded = [descending(values) + [Value(Fraction(0))] * (size - len(values)) for values in lists]
        mend(*padded)
        margins = gaps(*([value.number for value in values] for values in padded))
        within = all(value.exact or value.allows(value.number) for values in lists for value in values)
        if within and min(margins) == 0 == margins[-1]:
            return _data(*lists)
    return None
