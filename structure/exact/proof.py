"""From the digits of a packing to an exact Gram matrix, and the proof of what that matrix is.

Only M rows are recognised from digits. They give each vector coordinates y in an orthogonal basis with squared lengths
d, and the whole matrix is Σ conj(y_k)·y_k / d_k. So it is positive semidefinite of rank M as soon as every d_k is
positive. All the rest is checked in the field, and no rounding enters the proof.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.aliases import Indices, Numbers
from ...base.running.deadline import check_time
from ...construction.matching import clusters, unit_phases
from ...eigensteps.vocabulary import Frames
from ..newton import working_digits
from ..stationary import Stationary
from .number_fields import FIRST_SIGN_DIGITS, Complex, RealField, field_holding

SAME_VALUE = 1e-13
"""Entries this close are recognised only once. If they differ after all, the proof fails."""

INDEPENDENT = 1e-6
"""A vector with less than this of its length outside the span of some others is taken to lie in it."""

RATTLER_DENOMINATORS = (10, 10**3, 10**6, 10**12)
"""A loose vector gets coordinates with the first of these denominators that keeps it clear of the others."""


@dataclass(frozen=True)
class ProvenGram:
    field: RealField
    entries: Numbers  # (N, N) of Complex
    rank: int
    square: Any  # the squared coherence, in the field
    sign_digits: int  # the digits of θ that decide every inequality


def proven_gram(found: Stationary, digits: int) -> ProvenGram | None:
    """None if the digits show no field, or if what they show is not a packing of this coherence."""
    solution = found.solution
    core = found.units[:, ~found.is_loose]
    basis = _basis(core)
    if len(basis) < len(core):
        return None
    with working_digits(digits):
        real, imaginary = solution.conditions.gram_of(solution.precise)
        recognised = _recognised(
            np.concatenate([solution.precise[-1:], real[basis], imaginary[basis]], axis=None), digits
        )
    if recognised is None:
        return None
    field, (square, *parts) = recognised
    rows = np.frompyfunc(lambda a, b: Complex(a, b, field), 2, 1)(
        *_as_objects(parts).reshape(2, len(basis), -1)
    )
    coordinates = np.empty(found.units.shape, dtype=object)
    coordinates[:, ~found.is_loose] = _orthogonalised(rows, basis)
    pivots = [coordinates[k, n] for k, n in enumerate(np.flatnonzero(~found.is_loose)[basis])]
    if any(pivot.imag != 0 or field.sign_and_digits(pivot.real)[0] <= 0 for pivot in pivots):
        return None
    metric = _as_objects([pivot.reciprocal() for pivot in pivots])
    targets = _float_coordinates(found.units, core[:, basis])
    for denominator in RATTLER_DENOMINATORS if found.is_loose.any() else (1,):
        first = coordinates[:, np.flatnonzero(~found.is_loose)[basis[0]]]
        for n in np.flatnonzero(found.is_loose):
            coordinates[:, n] = _exact_unit_vector(targets[:, n], denominator, first, metric)
        entries = coordinates.conj().T @ (metric[:, None] * coordinates)
        if (needed := _checked(entries, square, [pivot.real for pivot in pivots])) is not None:
            return ProvenGram(field, entries, len(basis), square, needed)
    return None


def _as_objects(items: list[Any]) -> Numbers:
    """NumPy would take each polynomial for a list of its coefficients."""
    return np.fromiter(items, dtype=object, count=len(items))


def _basis(units: Frames) -> Indices:
    """The first vectors that are independent."""
    chosen: list[int] = []
    for n in range(units.shape[1]):
        if len(chosen) < len(units) and np.linalg.svdvals(units[:, [*chosen, n]])[-1] > INDEPENDENT:
            chosen.append(n)
    return np.array(chosen)


def _recognised(balls: Numbers, digits: int) -> tuple[RealField, list[Any]] | None:
    import flint

    floats = balls.astype(float)
    labels = clusters(np.append(np.abs(floats), 0), SAME_VALUE)[:-1]
    firsts = [place for place in np.sort(np.unique(labels, return_index=True)[1]) if labels[place]]
    found = field_holding([abs(balls[place]) for place in firsts], digits)
    if found is None:
        return None
    field, elements = found
    by_label = {
        0: flint.fmpq_poly(),
        **{labels[place]: element for place, element in zip(firsts, elements, strict=True)},
    }
    return field, [
        by_label[label] * (-1 if value < 0 else 1) for label, value in zip(labels, floats, strict=True)
    ]


def _orthogonalised(rows: Numbers, basis: Indices) -> Numbers:
    """From the inner products with the basis to those with its Gram-Schmidt vectors."""
    rows = rows.copy()
    for k, n in enumerate(basis):
        check_time()
        if rows[k, n].real != 0:
            inverse = rows[k, n].reciprocal()
            for later in range(k + 1, len(basis)):
                rows[later] = rows[later] - rows[k] * (rows[later, n] * inverse)
    return rows


def _float_coordinates(units: Frames, basis: Frames) -> Frames:
    orthonormal, triangle = np.linalg.qr(basis)
    return (orthonormal * np.diagonal(triangle)).conj().T @ units


def _exact_unit_vector(target: Frames, denominator: int, first: Numbers, metric: Numbers) -> Numbers:
    """Near the target's line. It is the mirror image of the first basis vector, so it needs no square root."""
    import flint

    def rounded(value: float) -> Any:
        fraction = Fraction(round(value * denominator), denominator)
        return flint.fmpq_poly([fraction.numerator], fraction.denominator)

    field = metric[0].field
    opposite = -target * unit_phases(target[0]).conj()
    normal = first - _as_objects(
        [Complex(rounded(z.real), rounded(z.imag), field) for z in opposite.tolist()]
    )
    squared_length: Any = (normal.conj() * metric) @ normal
    share = (normal.conj() * metric) @ first * squared_length.reciprocal()
    return first - normal * (share + share)


def _checked(entries: Numbers, square: Any, pivots: list[Any]) -> int | None:
    """The digits that prove a unit diagonal and this squared coherence, or None if either is false."""
    field = entries[0, 0].field
    if any(entry.real != 1 for entry in np.diagonal(entries)):
        return None
    margins = {}
    for entry in entries[np.triu_indices(len(entries), 1)]:
        margin = square - (entry * entry.conjugate()).real
        margins[str(margin)] = margin
    signs, digits = zip(*map(field.sign_and_digits, [*margins.values(), *pivots]), strict=True)
    return max(FIRST_SIGN_DIGITS, *digits) if min(signs) == 0 else None
