"""The frames of one orthogonal part: their tangent spaces, and a retraction onto them.

Up to a rotation such a frame is F = ΣV, where Σ² is the spectrum and the *basis* V has orthonormal rows. Newton's
method moves V alone, so the spectrum stays exact and only the lengths are left to correct.

A change D to the frame changes its operator by H = DF* + FD*. Between two equal eigenvalues H must be 0. Between two
that differ by a gap it may be anything, as it only rotates the two rows of V by the angle H/gap. For a near tie that
angle is far too large for a linear model. So we remove the share

    tie = step² / (step² + gap²)

of each entry of H, where `step` is the size of the move in hand. That share runs smoothly from 1 to 0 as the gap
opens, and the angle that is left never passes H/step.
"""

import math
from typing import Any

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.numbers.precision import TINIEST
from ..construction.fields import polar
from ..eigensteps.schur_horn import Part
from ..eigensteps.vocabulary import Frames
from .columns import inner_products, with_lengths

LENGTH_TOLERANCE = 2e-14
"""The error in the squared lengths at which Newton's method stops, relative to the largest eigenvalue."""

SPECTRUM_TOLERANCE = 1e-13
"""How far the last scaling of the vectors may move the spectrum: a tenth of what is promised. The errors of many short
vectors add up, so it takes a test of its own.
"""

MAX_NEWTON_STEPS = 100
"""Near a frame that splits each step only quarters the error, which then takes about 25. Refused steps count too."""

STEPS_BETWEEN_ROTATIONS = 12
"""Away from a split, Newton's method has ended by now. If not, the worst vector is rotated within its cluster."""

DAMPING_GROWTH, TRUSTED_GAIN = 4, 0.5
"""Marquardt's rule: the damping shrinks by this factor after a step that gains this share of what the linear model
predicts, and grows by it after any other.
"""

LEAST_TIE = 0.05
"""A smaller share counts as 0. The angle then stays about the same, and distant eigenvalues cost no work."""

MAX_DENSE_VECTORS, MAX_DENSE_PRODUCTS = 600, 2**20
"""The equations for the lengths are solved directly up to this many vectors, and this many entries in the products
of nearly tied rows. Larger ones are left to conjugate gradients.
"""

RIDGE = 1e-13
"""Added to those equations, which are always singular: scaling all vectors alike changes the spectrum."""


class Block:
    """One part, with its largest eigenvalue scaled to 1."""

    def __init__(self, part: Part, first_row: int) -> None:
        largest = part.spectrum[0]
        self.rows = slice(first_row, first_row + part.rank)
        self.columns = np.array(part.vectors)
        self.scale = math.sqrt(largest)
        self.spectrum = np.array([value / largest for value in part.spectrum[: part.rank]], dtype=float)
        self.lengths = np.array([value / largest for value in part.squared_lengths], dtype=float)
        self.roots = np.sqrt(np.maximum(self.spectrum, TINIEST))[:, None]
        self.gaps = self.spectrum[:, None] - self.spectrum
        self.sums = self.roots**2 + self.roots.T**2
        # No squared length can change by more than the range of the Gram matrix's eigenvalues.
        self.spread = max(float(1 - part.spectrum[-1] / largest), LENGTH_TOLERANCE)
        self.newton_steps = 0

    def tangent(self, frame: Frames, direction: Frames) -> Frames:
        left, _, basis = np.linalg.svd(frame, full_matrices=False)
        direction = left.conj().T @ direction
        ties = self._ties(float(np.linalg.norm(direction)) / math.sqrt(len(basis)))
        return left @ self._tangent(basis, ties, direction)

    def tangent_with_operator(self, frame: Frames, direction: Frames) -> Frames:
        """With every pair of eigenvalues counted as tied, no entry of the operator changes."""
        return self._tangent(frame / self.roots, np.ones_like(self.gaps), direction)

    def _tangent(self, basis: Frames, ties: Floats, direction: Frames) -> Frames:
        direction = self._keeping_spectrum(basis, ties, direction)
        stretching = inner_products(self.roots * basis, direction)
        return direction - self._stretch(basis, ties, stretching, RIDGE)

    def retract(self, frame: Frames) -> Frames | None:
        frame = with_lengths(frame, self.lengths)
        diagonal = self._with_right_lengths(np.linalg.svd(frame, full_matrices=False)[2])
        if diagonal is None:
            return None
        return polar(frame @ diagonal.conj().T) @ diagonal

    def retract_diagonal(self, frame: Frames) -> Frames | None:
        return self._with_right_lengths(polar(frame / self.roots))

    def _with_right_lengths(self, basis: Frames) -> Frames | None:
        """The frame ΣV for a basis near the given one, by Levenberg and Marquardt's damped Newton method."""
        sizes, misses = self._sizes_and_misses(basis)
        damping = 1.0
        for taken in range(MAX_NEWTON_STEPS):
            if self._is_settled(basis, sizes):
                return with_lengths(self.roots * basis, self.lengths)
            self.newton_steps += 1
            miss = np.abs(misses).max()
            # Near a split the lengths change only to second order, so the move may be as large as this root.
            ties = self._ties(math.sqrt(miss * self.spread))
            if taken and taken % STEPS_BETWEEN_ROTATIONS == 0:
                basis = self._rotated_within_cluster(basis, ties, int(np.abs(misses).argmax()))
                sizes, misses = self._sizes_and_misses(basis)
                damping = 1.0
                continue
            direction = self._stretch(basis, ties, misses * sizes, RIDGE + damping * miss / self.spread)
            growths = inner_products(self.roots * basis, direction) / np.maximum(sizes, TINIEST)
            trial = self._moved(basis, direction, sizes + growths)
            trial_sizes, trial_misses = self._sizes_and_misses(trial)
            error = np.linalg.norm(misses)
            gain = error - np.linalg.norm(trial_misses)
            if gain > 0:
                basis = trial
                sizes = trial_sizes
                misses = trial_misses
            if gain > TRUSTED_GAIN * (error - np.linalg.norm(misses - growths)):
                damping /= DAMPING_GROWTH
            else:
                damping *= DAMPING_GROWTH
        return None

    def _is_settled(self, basis: Frames, sizes: Floats) -> bool:
        """Whether the lengths are so nearly right that scaling the vectors to them leaves the spectrum right too."""
        errors = sizes**2 - self.lengths
        if np.abs(errors).max() > LENGTH_TOLERANCE:
            return False
        if np.abs(errors).sum() <= SPECTRUM_TOLERANCE:
            return True
        directions = self.roots * basis / np.maximum(sizes, TINIEST)
        return bool(np.linalg.norm((directions * errors) @ directions.conj().T, 2) <= SPECTRUM_TOLERANCE)

    def _rotated_within_cluster(self, basis: Frames, ties: Floats, n: int) -> Frames:
        """Mend vector n's length, as far as can be, by rotating the rows of the nearly tied eigenvalues that hold it.

        Newton's method takes those for equal. But a vector that lies among them can change its length in no other way.
        """
        rows = np.flatnonzero(ties[np.abs(basis[:, n]).argmax()])
        before = basis[rows, n]
        masses = np.abs(before) ** 2
        wanted = self.lengths[n] - self.spectrum @ np.abs(basis[:, n]) ** 2
        end = 0 if wanted > 0 else -1  # the largest or the least eigenvalue, toward which to rotate
        possible = (self.spectrum[rows[end]] - self.spectrum[rows]) @ masses
        if not possible:
            return basis
        kept = max(1 - wanted / possible, 0)
        after = math.sqrt(kept) * before
        after[end] = (np.sign(before[end]) or 1) * math.sqrt(
            masses.sum() - kept * (masses.sum() - masses[end])
        )
        # Two reflections make the plane rotation that takes one to the other.
        rotated = basis.copy()
        for normal in (before, before + after):
            rotated[rows] -= (
                2 * np.outer(normal, normal.conj() @ rotated[rows]) / np.vdot(normal, normal).real
            )
        return rotated

    def _sizes_and_misses(self, basis: Frames) -> tuple[Floats, Floats]:
        """The lengths of the vectors of ΣV, and how much each is too short."""
        sizes = np.linalg.norm(self.roots * basis, axis=0)
        return sizes, np.sqrt(self.lengths) - sizes

    def _ties(self, step: float) -> Floats:
        """The share of each entry of H to remove. Gaps are taken between singular values, as the step is a length."""
        step = max(step, LENGTH_TOLERANCE)
        ties = step**2 / (step**2 + (self.roots - self.roots.T) ** 2)
        return np.where(ties < LEAST_TIE, 0, ties)

    def _operator_change(self, basis: Frames, direction: Frames) -> Numbers:
        """H = DF* + FD*."""
        half = (direction @ basis.conj().T) * self.roots.T
        return half + half.conj().T

    def _keeping_spectrum(self, basis: Frames, ties: Floats, direction: Frames) -> Frames:
        """The direction less AF, where the Hermitian A takes the tied share out of H."""
        excess = ties * self._operator_change(basis, direction) / self.sums
        return direction - (excess * self.roots.T) @ basis

    def _stretch(self, basis: Frames, ties: Floats, wanted: Floats, ridge: float) -> Frames:
        """The shortest direction that keeps the spectrum and has the wanted inner products with the vectors."""
        import scipy.linalg
        import scipy.sparse.linalg

        frame = self.roots * basis
        count = len(wanted)
        sizes = np.maximum(np.linalg.norm(frame, axis=0), math.sqrt(TINIEST))

        def direction(growths: Floats) -> Numbers:
            return self._keeping_spectrum(basis, ties, frame * (growths / sizes))

        def achieved(growths: Floats) -> Floats:
            return inner_products(frame, direction(growths)) / sizes + ridge * growths

        near_ties = np.count_nonzero(ties[self.gaps > 0])
        if count <= MAX_DENSE_VECTORS and near_ties * count <= MAX_DENSE_PRODUCTS:
            system = (1 + ridge) * np.eye(count) - self._lost_to_ties(basis / np.sqrt(sizes), ties)
            return direction(scipy.linalg.lu_solve(scipy.linalg.lu_factor(system), wanted / sizes))
        linear_operator: Any = scipy.sparse.linalg.LinearOperator
        system = linear_operator((count, count), achieved, dtype=float)
        accuracy = math.sqrt(LENGTH_TOLERANCE)
        return direction(scipy.sparse.linalg.cg(system, wanted / sizes, rtol=accuracy, maxiter=count)[0])

    def _lost_to_ties(self, basis: Frames, ties: Floats) -> Floats:
        """The matrix Σ_ij tie_ij · 2λ_iλ_j/(λ_i + λ_j) · z z*, where z is conj(V_i)·V_j entry by entry."""
        first, second = np.nonzero((ties > 0) & (self.gaps > 0))
        # Each pair of unequal eigenvalues stands for its mirror image too.
        weights = (
            4 * ties[first, second] * self.spectrum[first] * self.spectrum[second] / self.sums[first, second]
        )
        products = basis[first].conj() * basis[second]
        lost = np.real(products.conj().T @ (weights[:, None] * products))
        for value in np.unique(self.spectrum):
            rows = basis[self.spectrum == value]
            lost = lost + value * np.abs(rows.conj().T @ rows) ** 2
        return lost

    def _moved(self, basis: Frames, direction: Frames, sizes: Floats) -> Frames:
        """The basis of F + D, to first order. Its singular vectors would not do, as a near tie scrambles them."""
        outward = (direction - (direction @ basis.conj().T) @ basis) / self.roots
        half = self.roots * (direction @ basis.conj().T)
        distinct = np.abs(self.gaps) > np.finfo(float).eps * self.sums
        angles = np.divide(half + half.conj().T, self.gaps, out=np.zeros_like(half), where=distinct)
        # The rotation may be large, so it is made after the outward move and not beside it.
        moved = basis + outward
        if angles.any():
            moved = polar(np.eye(len(basis)) + angles) @ moved
        # A short vector that moves sideways grows to second order. Scaling it to its predicted size undoes that.
        return polar(with_lengths(self.roots * moved, sizes**2) / self.roots)
