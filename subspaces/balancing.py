"""Moving subspaces until their weighted projections add up to a given operator, by Levenberg and Marquardt's method.

With R = Σ w_j P_j − S and Q_j = I − P_j, a step solves Σ w_j (P_j Y Q_j + Q_j Y P_j) + μY = −R, and moves each basis
B_j by Q_j Y B_j. Only Y is unknown, however many subspaces there are. A light subspace moves as freely as a heavy one,
which weights of very different sizes need.
"""

from typing import Any

import numpy as np

from ..base.aliases import Floats
from ..eigensteps.vocabulary import Frames

SETTLED, PROMISED = 2e-15, 2e-13
"""The norm of R, relative to the largest eigenvalue, at which it stops, and that with which it is content."""

MAX_STEPS = 300
"""Ordinary data take under ten. On the edge of existence each step gains only a constant factor."""

FIRST_DAMPING, DAMPING_FACTOR, MAX_DAMPING = 0.1, 4, 1e12
"""μ is the damping times the norm of R. A step that fails raises it, and one that gains lowers it."""

STEP_ACCURACY, PRODUCTS_PER_DIMENSION = 1e-3, 40
"""Conjugate gradients solve for Y to this share of R, or with this many products times M."""


class _Family:
    """The bases side by side, as one matrix."""

    def __init__(self, bases: list[Frames], weights: Floats, spectrum: Floats) -> None:
        dimensions = [basis.shape[1] for basis in bases]
        self.cuts = np.cumsum(dimensions)[:-1]
        self.vectors = np.hstack(bases)
        self.weights = np.repeat(weights, dimensions)
        self.error = (self.vectors * self.weights) @ self.vectors.conj().T - np.diag(spectrum)
        self.norm = float(np.linalg.norm(self.error))
        self.padded = np.zeros((len(bases), len(spectrum), max(dimensions)), self.vectors.dtype)
        self.is_used = np.arange(max(dimensions)) < np.array(dimensions)[:, None]
        self.padded.mT[self.is_used] = self.vectors.T

    def moves(self, Y: Frames) -> Frames:
        """Q_j Y B_j, side by side."""
        images = Y @ self.padded
        images -= self.padded @ (self.padded.conj().mT @ images)
        return images.mT[self.is_used].T

    def step(self, damping: float) -> Frames:
        from scipy.sparse.linalg import LinearOperator, cg

        M = len(self.error)
        weighted = (self.vectors * self.weights).conj().T

        def product(flat: Frames) -> Frames:
            Y = flat.reshape(M, M)
            half = self.moves((Y + Y.conj().T) / 2) @ weighted
            return (half + half.conj().T + damping * self.norm * Y).ravel()

        linear_operator: Any = LinearOperator
        operator = linear_operator((M * M, M * M), product, dtype=self.error.dtype)
        wanted = -(self.error + self.error.conj().T).ravel() / 2
        Y = cg(operator, wanted, rtol=STEP_ACCURACY, maxiter=PRODUCTS_PER_DIMENSION * M)[0].reshape(M, M)
        return self.vectors + self.moves((Y + Y.conj().T) / 2)


def balanced(bases: list[Frames], weights: Floats, spectrum: Floats) -> list[Frames] | None:
    """Bases for which Σ w_j P_j is diag(spectrum), whose first value is 1. None if the steps get stuck."""
    family = _Family(bases, weights, spectrum)
    damping = FIRST_DAMPING
    for _ in range(MAX_STEPS):
        if family.norm <= SETTLED or damping > MAX_DAMPING:
            break
        moved = [np.linalg.qr(basis).Q for basis in np.split(family.step(damping), family.cuts, axis=1)]
        trial = _Family(moved, weights, spectrum)
        if trial.norm < family.norm:
            bases, family = moved, trial
            damping = max(damping / DAMPING_FACTOR, FIRST_DAMPING / MAX_DAMPING)
        elif family.norm <= PROMISED:
            break
        else:
            damping *= DAMPING_FACTOR
    return bases if family.norm <= PROMISED else None
