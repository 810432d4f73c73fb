"""A short cut for the commonest measured data: a spectrum of floats in general position, with exact lengths.

No two such eigenvalues are near each other, none is near zero or a simple fraction, and no partial sum is near that of
the lengths. All that `given_values.py` would then do is to take each as its decimal, and scale them to the right total.
Floats can tell that this is so, in a tenth of the time that fractions take.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.aliases import Floats
from ...base.numbers.precision import DOUBLE_EPSILON
from ...base.numbers.rationals import (
    SAFE_INTEGER,
    decimal_of,
    over_one_denominator,
    power_of_ten_below,
    simple_multiple,
)

CLEARANCE = 100
"""How many times its own uncertainty a gap must be, for the short cut to be sure of it."""

MAX_EXPONENT_OF_SIZE = 100
"""Sizes from 1e-100 to 1e100 leave floats room for every sum and product here."""


def generic_data(
    spectrum: Sequence[Any], lengths: Sequence[Any], tolerance: float, noise: float
) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]] | None:
    """The sorted spectrum and the lengths as fractions, or None if the data are not of this kind.

    `noise` is the rounding of an eigenvalue, as a share of the largest.
    """
    are_floats = all(isinstance(value, float) for value in spectrum)
    are_whole = all(type(length) is int and 0 < length < SAFE_INTEGER for length in lengths)
    if not (are_floats and are_whole and len(spectrum) <= len(lengths)):
        return None
    falling = sorted(map(float, spectrum), reverse=True)
    if not _are_clear(np.array(falling), np.sort(np.array(lengths, dtype=float))[::-1], tolerance, noise):
        return None
    unit = Fraction(max(lengths))
    for value in map(Fraction, falling):
        if simple_multiple(value, unit, tolerance) or simple_multiple(
            value, power_of_ten_below(value), tolerance
        ):
            return None
    integers = over_one_denominator([decimal_of(value, tolerance) for value in falling])[0]
    wanted = sum(lengths)
    total = sum(integers)
    exact_lengths = {length: Fraction(length) for length in set(lengths)}
    return tuple(Fraction(value * wanted, total) for value in integers), tuple(
        map(exact_lengths.__getitem__, lengths)
    )


def _are_clear(spectrum: Floats, lengths: Floats, tolerance: float, noise: float) -> bool:
    """Whether the totals agree, and every other gap is wide. Both lists are sorted downwards."""
    if not (spectrum > 10.0**-MAX_EXPONENT_OF_SIZE).all() or spectrum[0] > 10.0**MAX_EXPONENT_OF_SIZE:
        return False
    total = lengths.sum()
    rounding = len(lengths) * DOUBLE_EPSILON * total  # of the sums below
    if abs(math.fsum(spectrum) - total) > (tolerance / 2 - 2 * DOUBLE_EPSILON) * total:
        return False
    uncertainties = tolerance * spectrum + noise * spectrum[0]
    gaps_below = spectrum - np.append(spectrum[1:], 0)
    excesses = -lengths
    excesses[: len(spectrum)] += spectrum
    margins = np.cumsum(excesses)[:-1]
    margin_uncertainty = uncertainties.sum() + rounding
    return bool(
        (gaps_below > CLEARANCE * uncertainties).all() and (margins > CLEARANCE * margin_uncertainty).all()
    )
