"""Move rounded eigenvalues and lengths, each within its bounds, until the first majorize the second exactly.

Both lists come sorted downwards, and padded with exact zeros to one length.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate

from ...base.numbers.rationals import over_one_denominator
from .rounded import Value, descending


def total(values: Iterable[Value]) -> Fraction:
    integers, denominator = over_one_denominator([value.number for value in values])
    return Fraction(sum(integers), denominator)


def gaps(spectrum: Iterable[Fraction], lengths: Iterable[Fraction]) -> list[Fraction]:
    """By how much each partial sum of the sorted spectrum exceeds that of the sorted lengths."""
    integers, denominator = integer_gaps(spectrum, lengths)
    return [Fraction(gap, denominator) for gap in integers]


def integer_gaps(spectrum: Iterable[Fraction], lengths: Iterable[Fraction]) -> tuple[list[int], int]:
    """The same as numerators and their common denominator."""
    first = list(spectrum)
    integers, denominator = over_one_denominator([*first, *lengths])
    eigenvalues = sorted(integers[: len(first)], reverse=True)
    squares = sorted(integers[len(first) :], reverse=True)
    return list(
        accumulate(value - square for value, square in zip(eigenvalues, squares, strict=True))
    ), denominator


def close_gaps(eigenvalues: list[Value], lengths: list[Value]) -> None:
    """Cut both lists wherever their partial sums agree to the tolerance or cross, and balance each piece.

    The cuts go from the small end up, and each must be within the uncertainty of the values on both of its sides. So a
    large value's error is never charged to small ones.
    """
    pairs = list(zip(eigenvalues, lengths, strict=True))
    excess = [Fraction(0), *accumulate(value.number - length.number for value, length in pairs)]
    error = [Fraction(0), *accumulate(max(value.error, length.error) for value, length in pairs)]
    noise = [max(value.noise, length.noise) for value, length in pairs]
    stop = len(pairs)
    for start in reversed(range(stop)):
        below = excess[stop] - excess[start]
        close = abs(below) <= error[stop] - error[start] + noise[start]
        if start == 0 or below >= 0 or (close and abs(excess[start]) <= error[start] + noise[0]):
            outside = eigenvalues[max(start - 1, 0) : start] + eigenvalues[stop : stop + 1]
            if balance(eigenvalues[start:stop], lengths[start:stop], {value.number for value in outside}):
                stop = start


def balance(eigenvalues: list[Value], lengths: list[Value], tied_outside: set[Fraction]) -> bool:
    """Make the two sums equal, if bounds allow, by scaling the floats least likely to be meant as they stand."""
    excess = total(eigenvalues) - total(lengths)
    if excess == 0:
        return True
    rising = [(value, +1) for value in lengths]
    falling = [(value, -1) for value in eigenvalues]
    choices = [
        [(value, sign) for value, sign in rising if not value.recognised],
        [
            (value, sign)
            for value, sign in falling
            if not value.recognised and value.number not in tied_outside
        ],
        rising,
        falling,
        rising + falling,
    ]
    # A zero may have to grow, by its noise: 0.0 against an exact eigenvalue that is tiny beside the rest.
    for size in (lambda value: abs(value.number), lambda value: value.uncertainty):
        for candidates in choices:
            floats = [(value, sign) for value, sign in candidates if not value.exact]
            if weight := sum(size(value) for value, _ in floats):
                moved = [
                    (value, value.number + sign * excess * size(value) / weight) for value, sign in floats
                ]
                if all(value.allows(number) for value, number in moved):
                    for value, number in moved:
                        value.number = number
                    return True
    return False


def force_majorization(eigenvalues: list[Value], lengths: list[Value]) -> None:
    """Balance the totals, then move just far enough toward the most favourable data that the bounds allow.

    Those have the most uneven spectrum and the most even lengths. The gaps are at least linear on the way.
    """
    if not balance(eigenvalues, lengths, set()):
        return
    eigenvalues = descending(eigenvalues)
    values = [*eigenvalues, *lengths]
    spectrum = _most_uneven(eigenvalues)
    diagonal = _most_even(lengths)
    now = gaps((value.number for value in eigenvalues), (value.number for value in lengths))
    best = gaps(spectrum, diagonal)
    if min(now) < 0 <= min(best):
        share = max(gap / (gap - most) for gap, most in zip(now, best, strict=True) if gap < 0)
        for value, end in zip(values, spectrum + diagonal, strict=True):
            value.number += share * (end - value.number)


def _most_uneven(values: list[Value]) -> list[Fraction]:
    """With the same total, the largest values at their upper bounds and the rest at their lower."""
    spare = total(values) - sum(value.bounds[0] for value in values)
    numbers = []
    for low, high in (value.bounds for value in values):
        numbers.append(min(high, low + spare))
        spare -= numbers[-1] - low
    return numbers


def _most_even(values: list[Value]) -> list[Fraction]:
    """With the same total, each value as near to one common level as its bounds allow."""
    bounds = [value.bounds for value in values]
    spare = total(values) - sum(low for low, _ in bounds)
    events = sorted([(low, +1) for low, _ in bounds] + [(high, -1) for _, high in bounds])
    level = events[0][0]
    rising = 0
    for height, change in events:
        if rising > 0 and rising * (height - level) >= spare:
            level += spare / rising
            break
        spare = spare - rising * (height - level)
        level = height
        rising = rising + change
    return [min(max(level, low), high) for low, high in bounds]
