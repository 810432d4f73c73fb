"""The Hessian H = diag(P) − |P|² of a scaling, for a batch of projections P = Q*Q of rank M.

H sends (1, …, 1) to zero. Adding d·dᵀ/M, for the diagonal d of P, makes it invertible and changes nothing that is
asked of it here. The sum is diag(d) − W·Wᵀ, where row n of W holds the traceless part of q_n·q_n*. So it has a cheaper
form when N is above M².
"""

import numpy as np

from ...base.aliases import Floats
from ...eigensteps.vocabulary import Frames


def hessian_width(rank: int, N: int, dtype: np.dtype) -> int:
    """The columns of the matrix that stands for a Hessian: those of W, or N if that is less."""
    return min(rank * rank if dtype.kind == "c" else rank * (rank + 1) // 2, N)


class DenseHessian:
    def __init__(self, rows: Frames) -> None:
        _, rank, N = rows.shape
        projection = rows.conj().mT @ rows
        diagonal = np.real(np.diagonal(projection, axis1=1, axis2=2))
        self.matrix = diagonal[:, :, None] * (diagonal[:, None] / rank) - np.real(
            projection * projection.conj()
        )
        self.matrix[:, np.arange(N), np.arange(N)] += diagonal

    def solve(self, vectors: Floats) -> Floats:
        return np.linalg.solve(self.matrix, vectors[:, :, None])[:, :, 0]

    def root_and_log_determinant(self, vectors: Floats) -> tuple[Floats, Floats]:
        """The square root of H applied to the vectors, and log det H."""
        values, basis = np.linalg.eigh(self.matrix)
        values = np.abs(values)  # rounding could make one negative, for a frame that all but splits
        along = (vectors[:, None] @ basis)[:, 0]
        return _apply(basis, np.sqrt(values) * along), np.log(values).sum(axis=1)


class LowRankHessian:
    def __init__(self, rows: Frames) -> None:
        rank = rows.shape[1]
        squares = np.real(rows * rows.conj())
        self.diagonal = squares.sum(axis=1)
        upper, lower = np.triu_indices(rank, 1)
        products = np.sqrt(2) * rows[:, upper] * rows[:, lower].conj()
        features = [squares - self.diagonal[:, None] / rank, np.real(products)]
        if np.iscomplexobj(rows):
            features.append(np.imag(products))
        self.features = np.concatenate(features, axis=1)  # Wᵀ

    def solve(self, vectors: Floats) -> Floats:
        """By Woodbury's identity."""
        divided = self.features / self.diagonal[:, None]
        core = np.eye(self.features.shape[1]) - divided @ self.features.mT
        along = np.linalg.solve(core, divided @ vectors[:, :, None])[:, :, 0]
        return vectors / self.diagonal + _apply(divided.mT, along)

    def root_and_log_determinant(self, vectors: Floats) -> tuple[Floats, Floats]:
        """As for the dense form. The diagonal must be a constant c, so that H is c less the eigenvalues of WᵀW."""
        share = self.diagonal.mean()
        lost, basis = np.linalg.eigh(self.features @ self.features.mT)
        values = np.abs(share - lost)
        along = _apply(basis.mT, _apply(self.features, vectors)) / (np.sqrt(values) + np.sqrt(share))
        rooted = np.sqrt(share) * vectors - _apply(self.features.mT, _apply(basis, along))
        return rooted, np.log(values).sum(axis=1) + (vectors.shape[1] - values.shape[1]) * np.log(share)


Hessian = DenseHessian | LowRankHessian


def hessian_of(rows: Frames) -> Hessian:
    """The cheaper form, for orthonormal rows (size, M, N)."""
    _, rank, N = rows.shape
    return LowRankHessian(rows) if hessian_width(rank, N, rows.dtype) < N else DenseHessian(rows)


def _apply(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[:, :, None])[:, :, 0]
