"""Integer relations among real numbers, by the lattice reduction of Lenstra, Lenstra and Lovász.

A relation is looked for with half of the digits, and is accepted only if it holds to all of them. One that came about
by chance holds to just the digits that were used.
"""

from collections.abc import Sequence
from typing import Any

from ...base.running.deadline import OutOfTimeError, check_time, seconds_left

REDUCTION_SECONDS = 6e-10
"""A reduction of n numbers with d digits is taken to last this times n^2.5·d^1.5, which is a rough fit."""

MAX_REDUCTION_SECONDS = 10
"""A reduction cannot be interrupted, so no longer one is begun."""

DEGREES = (2, 4, 6, 8, 12, 16, 24, 32, 48, 64)
"""The degrees that are tried in turn. A polynomial of a lower degree is found as a factor."""

DIGITS_PER_COEFFICIENT = 4
"""A degree is worth trying only with this many digits for each coefficient."""

LOST_DIGITS = 10
"""A true relation may miss by this many of the last digits, beside its largest term."""


def relation(numbers: Sequence[Any], digits: int) -> list[int] | None:
    """Integers, not all zero, whose combination of these balls is zero to all their digits."""
    import flint

    check_time()
    used = digits // 2
    if REDUCTION_SECONDS * len(numbers) ** 2.5 * used**1.5 > min(seconds_left(), MAX_REDUCTION_SECONDS):
        raise OutOfTimeError
    size = max(abs(number).mid() for number in numbers)
    scale = flint.arb(10) ** used / size
    count = len(numbers)
    rows = [
        [0] * k + [1] + [0] * (count - k - 1) + [(numbers[k] * scale).mid().floor().unique_fmpz()]
        for k in range(count)
    ]
    shortest = [int(entry) for entry in flint.fmpz_mat(rows).lll().tolist()[0][:count]]
    total: Any = sum(coefficient * number for coefficient, number in zip(shortest, numbers, strict=True))
    miss = abs(total.mid())
    height = max(map(abs, shortest))
    if 0 < height < 10 ** (used // 2) and miss < size * height * flint.arb(10) ** (LOST_DIGITS - digits):
        return shortest
    return None


def minimal_polynomial(value: Any, digits: int, degrees: Sequence[int] = DEGREES) -> Any:
    """An irreducible integer polynomial of at most the last degree that has this root, or None."""
    import flint

    for degree in degrees:
        if degree * DIGITS_PER_COEFFICIENT > digits // 2:
            break
        if coefficients := relation([value**k for k in range(degree + 1)], digits):
            factors = [factor for factor, _ in flint.fmpz_poly(coefficients).factor()[1]]
            # The powers of a small number are soon lost beside 1, so the root itself is checked too.
            for factor in factors:
                distance = abs((factor(value) / factor.derivative()(value)).mid())
                if distance < flint.arb(10) ** (LOST_DIGITS - digits):
                    return factor
    return None
