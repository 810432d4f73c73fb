"""Subspaces as a constraint.

A direction is a basis (M, K), written as one column, vector after vector. Its projection P, over √K, is a unit vector
among the Hermitian matrices. Two of those have the inner product tr(PQ)/K, so subspaces are far apart just when these
lines have a low coherence.
"""

import math

import numpy as np

from ....base.aliases import Floats, Numbers
from ....construction.measures.record import Objective, Pullback, Terms
from ....eigensteps.vocabulary import Frames
from .unit_vectors import UnitVectors


class OrthonormalGroups(UnitVectors):
    """N subspaces of dimension K in dimension M."""

    keeps_orbits = False
    allows_deleting = False

    def __init__(self, M: int, K: int, N: int, dtype: np.dtype) -> None:
        super().__init__(M * K, N, dtype)
        self.group_size = K
        self.space_dimension = M

    def bases(self, directions: Frames) -> Frames:
        """A view (N, M, K) of the directions."""
        return directions.T.reshape(-1, self.group_size, self.space_dimension).mT

    def directions(self, bases: Frames) -> Frames:
        return bases.mT.reshape(len(bases), -1).T.copy()

    def orthonormal_bases(self, directions: Frames) -> Frames:
        return np.linalg.qr(self.bases(directions)).Q

    def normalised(self, directions: Frames) -> Frames:
        return self.directions(self.orthonormal_bases(directions)) / math.sqrt(self.group_size)

    def lines(self, directions: Frames) -> Floats:
        return self._flat_projections(self.orthonormal_bases(directions)).T

    def through_lines(self, terms: Terms) -> Terms:
        def of_directions(directions: Frames) -> tuple[Numbers, Pullback]:
            bases, triangles = np.linalg.qr(self.bases(directions))
            values, to_lines = terms(self._flat_projections(bases).T)

            def pullback(weights: Numbers) -> Frames:
                # The weighted sum changes by ⟨Γ, dP⟩ with each projection, and dP = (I − P)·dB·R⁻¹·Q* + its adjoint.
                pulls = np.ascontiguousarray(to_lines(weights).T) / math.sqrt(self.group_size)
                matrices = pulls.view(self.dtype).reshape(len(bases), self.space_dimension, -1)
                pulled = (matrices + matrices.conj().mT) @ bases
                across = pulled - bases @ (bases.conj().mT @ pulled)
                return self.directions(across @ np.linalg.inv(triangles).conj().mT)

            return values, pullback

        return of_directions

    def retract(self, directions: Frames, rotation: Frames | None) -> Frames:
        return self.normalised(directions)

    def restore(self, frame: Frames) -> Frames:
        return self.normalised(frame)

    def objective(self) -> Objective:
        """The coherence of the lines, which is the greatest tr(PQ)/K. The terms are its squares."""
        return Objective(
            varying=lambda frame: float(_overlaps(self.lines(frame)).max()),
            terms=self.through_lines(_squared_overlaps),
            has_many_terms=True,
            is_coherence=True,
        )

    def _flat_projections(self, bases: Frames) -> Floats:
        projections = np.ascontiguousarray(bases @ bases.conj().mT)
        return projections.reshape(len(bases), -1).view(float) / math.sqrt(self.group_size)


def _overlaps(lines: Frames) -> Floats:
    overlaps = np.real(lines.T @ lines)
    np.fill_diagonal(overlaps, 0)
    return overlaps


def _squared_overlaps(lines: Frames) -> tuple[Floats, Pullback]:
    overlaps = _overlaps(lines)
    return overlaps**2, lambda weights: 4 * lines @ (weights * overlaps)
