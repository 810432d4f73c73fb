"""The compiled parts of `decompose`: the next row of a table, and the step that leads to it."""

import numpy as np

from ..base.aliases import Floats, Indices
from ..base.compiling.kernels import compiled
from .kernel import cancel_common, fill_coefficients
from .settling_kernel import NEGLIGIBLE, between

ABOVE_LARGEST = 1.01
"""Just above any eigenvalue of a scaled frame, so that whatever the construction would tie is tied here."""


@compiled
def step_matrices(row: Floats, following: Floats) -> tuple[Indices, Indices, Floats]:
    """I_n, J_n, and the transpose of W_n with v_n under it, as the construction finds them for two settled rows."""
    M = len(row)
    old, new = np.empty(M, np.intp), np.empty(M, np.intp)
    beta, gamma = np.empty(M), np.empty(M)
    R = cancel_common(row, following, old, new)
    for r in range(R):
        beta[r] = row[old[r]]
        gamma[r] = following[new[r]]
    coefficients = np.empty((R + 1) * R)
    fill_coefficients(beta, gamma, R, np.empty(M), np.empty(M), coefficients)
    return old[:R], new[:R], coefficients.reshape(R + 1, R)


@compiled
def updated_spectrum(values: Floats, weights: Floats, tolerance: float) -> Floats:
    """The eigenvalues of diag(values) + zz* with |z|² = weights, for distinct decreasing values below 1.

    Bisecting the secular equation gives each to its last digit, however small it is, which an eigensolver
    does not. One within `tolerance` of an old value takes that value, as does one that the construction would.
    """
    roots = np.empty(len(values))
    total_weight = 0.0
    for weight in weights:
        total_weight += weight
    for r in range(len(values)):
        floor = values[r]
        ceiling = values[r - 1] if r else np.inf
        low = floor
        high = min(ceiling, floor + 2 * total_weight)
        while high > NEGLIGIBLE:
            middle = (low + high) / 2
            total = 0.0
            if middle <= low or middle >= high:
                break
            for s in range(len(values)):
                total += weights[s] / (middle - values[s])
            if total > 1:
                low = middle
            else:
                high = middle
        if min(high - floor, ceiling - high) <= tolerance:
            high = floor if high - floor <= ceiling - high else ceiling
        roots[r] = between(high, floor, ceiling, ABOVE_LARGEST)
    return roots
