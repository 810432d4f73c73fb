"""Exact vertices from the tight sets that floating-point cddlib reports, and the check that they are right."""

import numpy as np
from numpy.typing import NDArray

from ...base.aliases import Booleans, Indices, Integers
from ...base.numbers.rationals import integer_array
from .child import Rows

# cddlib counts anything below 1e-7 as zero. Slacks within a factor of 100 of that put its run in doubt.
SAFE_SLACK = 10**5
BATCH = 1024
"""The vertices solved at once, which keeps their matrices within a few megabytes."""
SMALL_ADJUGATE = 2**22
"""If an adjugate's entries times the squared dimension are below this, no slack exceeds 4 times it in bounds."""
ZERO_PIVOT = 1e-9
"""Elimination on entries of 0 and ±1 leaves pivots that are rounding errors or far above this."""


def recover_vertices(rows: Rows, tight_sets: list[list[int]]) -> Integers | None:
    """Rows [denominator, numerators…], or None unless every reported tight set is exactly a vertex's."""
    if len(tight_sets) < len(rows[0]):
        return None
    A = -np.array([row[1:] for row in rows], dtype=np.int64)
    b = integer_array([row[0] for row in rows], headroom=4 * SMALL_ADJUGATE * SAFE_SLACK)
    tight = np.zeros((len(tight_sets), len(rows) + 1), dtype=bool)  # cddlib may add a row at infinity
    for vertex, indices in enumerate(tight_sets):
        tight[vertex, indices] = True
    if tight[:, -1].any() or len(np.unique(np.packbits(tight, axis=1), axis=0)) < len(tight):
        return None
    found = []
    for start in range(0, len(tight), BATCH):
        batch = _solve(A, b, tight[start : start + BATCH, :-1])
        if batch is None:
            return None
        found.append(batch)
    return np.concatenate(found)


def _solve(A: NDArray[np.int64], b: Integers, tight: Booleans) -> Integers | None:
    bases = _independent_rows(A * tight[:, :, None])
    if bases is None:
        return None
    # The adjugate of a matrix of 0 and ±1 has small integer entries, so rounding finds it. Were it wrong,
    # the exact slacks below would show that.
    determinants = np.rint(np.abs(np.linalg.det(A[bases]))).astype(np.int64)
    adjugates = np.rint(np.linalg.inv(A[bases]) * determinants[:, None, None]).astype(np.int64)
    if max(np.abs(adjugates).max(), determinants.max()) * A.shape[1] ** 2 > SMALL_ADJUGATE:
        b = b.astype(object)
    numerators = (adjugates @ b[bases][:, :, None])[:, :, 0]
    slacks = determinants[:, None] * b - numerators @ A.T
    clear = slacks * SAFE_SLACK > determinants[:, None] * np.abs(b).max(keepdims=True)
    if not np.where(tight, slacks == 0, clear).all():
        return None
    return np.column_stack([determinants, numerators])


def _independent_rows(matrices: Integers) -> Indices | None:
    """By elimination, a basis among the rows of each matrix; None if one of them lacks full rank."""
    remaining = matrices.astype(float)
    batch = np.arange(len(matrices))
    pivots = []
    for _ in range(matrices.shape[2]):
        pivots.append(np.abs(remaining[:, :, 0]).argmax(axis=1))
        pivot = remaining[batch, pivots[-1]]
        if np.abs(pivot[:, 0]).min() < ZERO_PIVOT:
            return None
        remaining = remaining[:, :, 1:] - remaining[:, :, :1] * (pivot[:, 1:] / pivot[:, :1])[:, None, :]
    return np.column_stack(pivots)
