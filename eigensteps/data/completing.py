"""Turn an initial spectrum, a final one and squared lengths into fractions, by the rules of `reading`.

Here the partial sums that must agree are sums of differences of eigenvalues. So the floats that are tied move together,
by the least change that closes every gap within their uncertainty.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from typing import Any, NamedTuple

from ...base.aliases import Exact
from ...base.numbers.elimination import Factors
from ...base.numbers.precision import epsilon_of, tolerance_or_default
from .balancing import gaps
from .given_values import merged, plain, read_data, read_values, simplified
from .rounded import Value, descending
from .stretches import Stretch, rises, stretches_between

Completion = tuple[tuple[Fraction, ...], tuple[Fraction, ...], tuple[Fraction, ...]]
"""The spectrum, the squared lengths and the initial spectrum. Both spectra have M values, largest first."""


class _Unknown(NamedTuple):
    """The levels, or the lengths, that share one value and so move together."""

    is_length: bool
    value: Exact


def read_completion(
    spectrum: list[Any], lengths: list[Any], initial: list[Any], tolerance: float | None
) -> Completion:
    """If no allowed change makes the data feasible, they come back as they were given."""
    if len(initial) > len(spectrum):
        raise ValueError(
            f"there are {len(initial)} initial eigenvalues but {len(spectrum)} final ones: give no more of the first"
        )
    epsilon = epsilon_of(spectrum, lengths, initial)
    M = len(spectrum)
    tolerance = tolerance_or_default(tolerance, epsilon)
    lists = (
        (spectrum, "eigenvalue"),
        (initial + [0] * (M - len(initial)), "initial eigenvalue"),
        (lengths, "squared length"),
    )
    final, first, given = (
        read_values(items, name, tolerance, epsilon, signed=False) for items, name in lists
    )
    if not any(value.given for value in first):
        return *read_data(spectrum, lengths, tolerance), (Fraction(0),) * M
    for value in given:
        if not value.exact:  # a length is a difference of traces, so it shares their rounding
            value.noise = max(value.noise, final[0].noise, first[0].noise)
    if not all(value.exact for value in final + first + given):
        for tidy, also_near in product((simplified, merged, plain), (True, False)):
            levels, moved = tidy(final + first, given, tolerance)
            if _close_gaps(levels, moved, also_near):
                return _completion(levels, moved)
    return _completion(*plain(final + first, given, tolerance))


def _completion(levels: list[Value], lengths: list[Value]) -> Completion:
    M = len(levels) // 2
    final, first = (
        tuple(value.number for value in descending(values)) for values in (levels[:M], levels[M:])
    )
    return final, tuple(value.number for value in lengths), first


def completion_gaps(
    spectrum: Sequence[Fraction], lengths: Sequence[Fraction], initial: Sequence[Fraction]
) -> list[Fraction] | None:
    """The data are feasible if none of these is negative and the last is 0. None if an eigenvalue would fall."""
    if any(after < before for after, before in zip(spectrum, initial, strict=True)):
        return None
    size = max(len(spectrum), len(lengths))
    return gaps(
        rises(stretches_between(initial, spectrum), size), [*lengths, *[Fraction(0)] * (size - len(lengths))]
    )


def _close_gaps(levels: list[Value], lengths: list[Value], also_near: bool) -> bool:
    """Close the last gap, the negative ones, and perhaps those within their uncertainty. Returns whether it worked."""
    spectrum, numbers, initial = _completion(levels, lengths)
    margins = completion_gaps(spectrum, numbers, initial)
    if margins is None:
        return False
    tied: dict[_Unknown, list[Value]] = defaultdict(list)
    for is_length, values in ((False, levels), (True, lengths)):
        for value in values:
            tied[_Unknown(is_length, value.number)].append(value)
    uncertainty = {key: min(value.uncertainty for value in values) for key, values in tied.items()}
    slopes = _slopes(spectrum, numbers, initial, len(margins))
    errors = list(accumulate(sum(uncertainty[key] for key in terms) for terms in slopes))
    # A gap is known from the sums on either side of it, so the better of the two counts.
    thresholds = [min(error, errors[-1] - error) if also_near else 0 for error in errors]
    closing = [k for k, gap in enumerate(margins[:-1]) if gap <= thresholds[k]]
    equations, misses = _equations(slopes, margins, [*closing, len(margins) - 1])

    unrecognised = [key for key in tied if not any(value.recognised for value in tied[key])]
    for movable in (unrecognised, list(tied)):
        weights = {
            key: uncertainty[key] / len(tied[key]) for key in movable if uncertainty[key] and key.value
        }
        shifts = _least_shifts(equations, misses, weights)
        if shifts is not None and _shift_if_allowed(tied, shifts):
            margins = completion_gaps(*_completion(levels, lengths))
            return margins is not None and min(margins) == 0 == margins[-1]
    return False


def _slopes(
    spectrum: Sequence[Fraction], lengths: Sequence[Fraction], initial: Sequence[Fraction], count: int
) -> list[Counter[_Unknown]]:
    """How the difference between each gap and the one before changes when a level or a length moves."""
    slopes: list[Counter[_Unknown]] = [Counter() for _ in range(count)]
    for stretch, higher in pairwise([*stretches_between(initial, spectrum), Stretch(0, 0, 0, 0)]):
        for k in range(*sorted((stretch.crossing, higher.crossing))):
            slopes[k][_Unknown(False, stretch.top)] += 1 if stretch.crossing > higher.crossing else -1
    for k, length in enumerate(sorted(lengths, reverse=True)):
        slopes[k][_Unknown(True, length)] -= 1
    return slopes


def _equations(
    slopes: list[Counter[_Unknown]], margins: list[Fraction], closing: list[int]
) -> tuple[list[Counter[_Unknown]], list[Exact]]:
    """From one gap that is to close to the next, the shifts must make up the difference between the two."""
    equations, misses = [], []
    for start, stop in pairwise([-1, *closing]):
        terms: Counter[_Unknown] = Counter()
        for k in range(start + 1, stop + 1):
            terms.update(slopes[k])
        equations.append(terms)
        misses.append((margins[start] if start >= 0 else 0) - margins[stop])
    return equations, misses


def _shift_if_allowed(tied: dict[_Unknown, list[Value]], shifts: dict[_Unknown, Exact]) -> bool:
    for key, values in tied.items():
        if not all(value.exact or value.allows(Fraction(key.value + shifts.get(key, 0))) for value in values):
            return False
    for key, shift in shifts.items():
        for value in tied[key]:
            value.number += shift
    return True


def _least_shifts(
    equations: list[Counter[_Unknown]], misses: list[Exact], weights: dict[_Unknown, Fraction]
) -> dict[_Unknown, Exact] | None:
    """The solution of some linear equations that is least in a weighted norm, or None."""
    # Weights that are powers of 2 keep the fractions short.
    weights = {
        key: Fraction(2) ** (size.numerator.bit_length() - size.denominator.bit_length())
        for key, size in weights.items()
    }
    rows, right = [], []
    for terms, miss in zip(equations, misses, strict=True):
        if row := {key: value for key, value in terms.items() if value and key in weights}:
            rows.append(row)
            right.append(miss)
        elif miss:
            return None
    # The least solution of A x = b is W Aᵀ y, where A W Aᵀ y = b.
    normal_matrix = []
    for row in rows:
        products = [sum(row[key] * other[key] * weights[key] for key in row.keys() & other) for other in rows]
        normal_matrix.append({j: value for j, value in enumerate(products) if value})
    multipliers = Factors(normal_matrix, allow_singular=True).solve(right)
    return {
        key: weight * sum(y * row[key] for y, row in zip(multipliers, rows, strict=True) if key in row)
        for key, weight in weights.items()
    }
