"""A frame operator that is given as a matrix, and the rotations that carry a frame onto it.

A rotation keeps the Gram matrix, and so the lengths and the eigensteps. It gives the frame this operator just when it
carries each eigenvector of the frame's own operator into the eigenspace that has the same eigenvalue here.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Indices, Numbers
from ..eigensteps.polytope import Polytope, check_from_zero
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .fields import polar

MATCH_TOLERANCE = 5e-13
"""The operator must be Hermitian, and have the polytope's spectrum, to this share of the largest eigenvalue.

It is half of the 1e-12 to which a result has the operator.
"""

TIE_TOLERANCE = 2e-14
"""Eigenvalues within this share of the largest have one eigenspace. It is a hundred times the rounding of a double."""


class GivenOperator:
    """A Hermitian matrix (M, M) that has been checked against a polytope, with its eigenspaces."""

    def __init__(self, operator: ArrayLike, polytope: Polytope, dtype: np.dtype) -> None:
        check_from_zero(polytope, "a given operator", "leave out the operator")
        self.spectrum = np.array(polytope.fractions.spectrum, dtype=float)
        self.matrix = read_hermitian(operator, MATCH_TOLERANCE)
        if len(self.matrix) != polytope.M:
            raise ValueError(
                f"the operator must have the shape {(polytope.M, polytope.M)}, not {self.matrix.shape}"
            )
        if dtype.kind == "f" and np.iscomplexobj(self.matrix):
            raise ValueError("the operator is complex, so no real frame has it: work in the complex field")
        values, vectors = np.linalg.eigh(self.matrix.astype(dtype))
        _check_spectrum(values[::-1], self.spectrum, MATCH_TOLERANCE * self.spectrum[0])
        self.basis = vectors[:, ::-1]
        is_new = -np.diff(self.spectrum) > TIE_TOLERANCE * self.spectrum[0]
        self.eigenspaces = np.append(0, np.cumsum(is_new))  # the number of each eigenvector's eigenspace

    def as_setting(self) -> dict[str, list[list[float]]]:
        """The matrix as a result records it. `stored_operator` reads it back."""
        return {"real": np.real(self.matrix).tolist(), "imaginary": np.imag(self.matrix).tolist()}

    def confined(self, matrix: Numbers, eigenvalues: Floats) -> Numbers:
        """The matrix with each column projected onto the eigenspace of its eigenvalue."""
        is_allowed = self.eigenspaces[:, None] == self._eigenspaces_of(eigenvalues)
        return self.basis @ (is_allowed * (self.basis.conj().T @ matrix))

    def rotation_near(self, matrices: Numbers, eigenvalues: Floats) -> Numbers:
        """For each matrix, the nearest isometry that has each column in the eigenspace of its eigenvalue."""
        wanted = self._eigenspaces_of(eigenvalues)
        rotations = np.empty(matrices.shape, self.basis.dtype)
        for eigenspace in np.unique(wanted):
            basis = self.basis[:, self.eigenspaces == eigenspace]
            columns = wanted == eigenspace
            rotations[..., columns] = basis @ polar(basis.conj().T @ matrices[..., columns])
        return rotations

    def carry(self, frames: Frames) -> Frames:
        """Frames with this spectrum, each rotated as little as gives it the operator.

        This commutes with the rotations that keep the operator. So frames whose law no rotation changes get the law
        that is conditioned on the operator.
        """
        left, values, right = np.linalg.svd(frames, full_matrices=False)
        return self.rotation_near(left, self.spectrum[: values.shape[-1]]) @ (values[..., None] * right)

    def nearest_with_any_lengths(self, frame: Frames) -> Frames:
        """The nearest frame that has the operator, by a Procrustes problem."""
        rank = np.count_nonzero(self.spectrum)
        root = self.basis[:, :rank] * np.sqrt(self.spectrum[:rank])
        return root @ polar(root.conj().T @ frame)

    def _eigenspaces_of(self, eigenvalues: Floats) -> Indices:
        return self.eigenspaces[np.abs(self.spectrum[:, None] - eigenvalues).argmin(axis=0)]


def stored_operator(settings: dict[str, Any]) -> Numbers | None:
    """The operator that a result's draws were given, if any."""
    parts = settings.get("operator")
    try:
        return parts and np.array(parts["real"], float) + 1j * np.array(parts["imaginary"], float)
    except (KeyError, TypeError, ValueError):
        raise ValueError("the record of the operator is damaged") from None


def read_hermitian(operator: ArrayLike, tolerance: float) -> Numbers:
    """A matrix that is Hermitian to this share of its norm. It is real if its imaginary part is as small as that."""
    matrix = read_frames(operator, "operator")
    if matrix.ndim != 2 or len(matrix) != matrix.shape[1]:
        raise ValueError(f"the operator must be a square matrix, but it has the shape {matrix.shape}")
    allowed = tolerance * np.linalg.norm(matrix, 2)
    asymmetry = np.abs(matrix - matrix.conj().T).max()
    if asymmetry > allowed:
        raise ValueError(
            f"the operator is not Hermitian: it differs from its conjugate transpose by {asymmetry:.3g}"
        )
    matrix = (matrix + matrix.conj().T) / 2
    return matrix if np.abs(np.imag(matrix)).max() > allowed else np.real(matrix)


def _check_spectrum(values: Floats, spectrum: Floats, tolerance: float) -> None:
    worst = int(np.abs(values - spectrum).argmax())
    if abs(values[worst] - spectrum[worst]) > tolerance:
        raise ValueError(
            f"the operator has another spectrum than the polytope: its eigenvalue number {worst + 1} is "
            f"{values[worst]:.15g}, not {spectrum[worst]:.15g}. Make the polytope from numpy.linalg.eigvalsh(operator)"
        )
