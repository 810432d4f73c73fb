"""Independent UNTFs, by scaling the columns of Gaussian matrices. docs/independent.md derives their weights.

The columns of X are scaled by e^(u/2), with Σu = 0, until the projection P onto its row space has the constant diagonal
c = M/N. That u minimises the convex function log det(X e^u X*), whose Hessian is H = diag(P) − |P|², entry by entry.
"""

import math
from typing import NamedTuple

import numpy as np

from ...base.aliases import Floats
from ...base.limits import check_memory
from ...base.numbers.precision import FLOAT_BYTES
from ...base.running.progress import stage
from ...construction.fields import gaussian, haar
from ...eigensteps.polytope import Polytope
from ...eigensteps.vocabulary import Frames
from ..walks.infinite_mass import check_finite_mass
from ..walks.moves import swept
from .hessians import hessian_of, hessian_width
from .in_lanes import Balanced, balanced_in_lanes, suit_lanes
from .scaling_kernel import FULL_STEP

SETTLED = 2e-13
"""The relative error that is left in the squared lengths: a fifth of what is promised, and well above rounding."""

DIAGONAL_STEPS, MAX_STEPS = 4, 500
"""The first steps take the Hessian to be diagonal, and are cheap. Newton's method then needs about four more."""

CENTRING_STEPS = 4
"""Newton steps for the shift in `_log_density`, which leave an error too small to cost any precision."""

PIECE_ENTRIES = 2**17
"""The entries of the Hessians that are worked on together. They stay in the cache."""

MOST_IN_LANES = 4096
"""The draws that go into lanes together. They take a fraction of a second."""

WORKING_COPIES = 6
"""The arrays of a Hessian's size that are alive at once."""


class Scaled(NamedTuple):
    """A batch of matrices X after scaling."""

    rows: Frames  # an orthonormal basis of the row space of X e^(u/2)
    exponents: Floats  # u
    gain: Floats  # log det(X X*) − log det(X e^u X*)


def has_untf_data(polytope: Polytope) -> bool:
    """Whether its frames are unit norm tight frames, up to their scale."""
    spectrum, lengths, _ = polytope.fractions
    return len(set(spectrum)) == len(set(lengths)) == 1 and spectrum[0] > 0 and not polytope.is_completion


def fits_scaling(polytope: Polytope, dtype: np.dtype) -> bool:
    try:
        check_scalable(polytope, dtype)
    except ValueError:
        return False
    return True


def check_scalable(polytope: Polytope, dtype: np.dtype) -> None:
    """Refuse equal norm tight frames that have no natural law, or that are too large."""
    M = polytope.M
    N = polytope.N
    if dtype.kind == "f":
        check_finite_mass(polytope, "use the complex field, or a walk with method='hit-and-run'")
    check_memory(
        WORKING_COPIES * FLOAT_BYTES * _working_entries(M, N, dtype),
        f"the Hessian of one independent {M:,} x {N:,} frame",
        "draw them with a walk, by method='auto'",
    )


def _working_entries(M: int, N: int, dtype: np.dtype) -> int:
    """The entries of the largest array that one draw needs: its Hessian, the frame, or a basis for its complement."""
    rank = min(M, N - M)
    return N * max(hessian_width(rank, N, dtype), N if rank < M else M)


def scaled_untfs(
    M: int, N: int, size: int, dtype: np.dtype, sweeps: int, rng: np.random.Generator
) -> tuple[Frames, Floats]:
    """UNTFs (size, M, N), and the logarithms of their weights for the natural law, up to a constant.

    Each frame makes so many sweeps of rotations once it has its weight.
    """
    frames = np.empty((size, M, N), dtype)
    log_weights = np.empty(size)
    rank = min(M, N - M)  # a frame and its Naimark complement have one weight
    at_once = max(1, PIECE_ENTRIES // _working_entries(M, N, dtype))
    if suit_lanes(size, rank, N, dtype):
        at_once = math.ceil(size / math.ceil(size / MOST_IN_LANES))
    with stage("independent frames", size) as advance:
        for start in range(0, size, at_once):
            count = min(at_once, size - start)
            piece = slice(start, start + count)
            rows, log_weights[piece] = _weighted_rows(gaussian((count, rank, N), dtype, rng))
            if rank > 1:
                rows = swept(rows, np.full(N, rank / N), sweeps, rng)
            if rank < M:
                rows = _complement(rows)
            frames[piece] = np.sqrt(N / M) * haar(count, M, M, dtype, rng) @ rows
            advance(count)
    return frames, log_weights


def _weighted_rows(matrices: Frames) -> tuple[Frames, Floats]:
    count, rank, N = matrices.shape
    if rank < 2:  # uniform signs or phases are already the natural law
        return matrices / np.abs(matrices) / np.sqrt(N), np.zeros(count)
    if not suit_lanes(count, rank, N, matrices.dtype):
        balanced = _balanced(matrices)
        return balanced.rows, _log_weights(balanced)
    balanced, are_settled = balanced_in_lanes(matrices, SETTLED)
    if not are_settled.all():
        for whole, rest in zip(balanced, _balanced(matrices[~are_settled]), strict=True):
            whole[~are_settled] = rest
    return balanced.rows, _log_weights(balanced)


def _complement(rows: Frames) -> Frames:
    """Orthonormal rows that complete these to a basis."""
    count, rank, N = rows.shape
    if rank == 0:
        return np.broadcast_to(np.eye(N, dtype=rows.dtype), (count, N, N))
    return np.linalg.qr(rows.mT, mode="complete").Q[:, :, rank:].mT


def _orthonormal(matrices: Frames) -> tuple[Frames, Floats]:
    """An orthonormal basis of each row space, and log det(X X*)."""
    factor = np.linalg.cholesky(matrices @ matrices.conj().mT)
    log_determinants = 2 * np.log(np.real(np.diagonal(factor, axis1=1, axis2=2))).sum(axis=1)
    return np.linalg.inv(factor) @ matrices, log_determinants


def _balanced(matrices: Frames) -> Balanced:
    scaled = _scaled(matrices)
    rooted, log_determinants = hessian_of(scaled.rows).root_and_log_determinant(scaled.exponents)
    return Balanced(scaled.rows, scaled.gain, rooted, log_determinants)


def _scaled(matrices: Frames) -> Scaled:
    """Scale each matrix until its projection has a constant diagonal."""
    count, rank, N = matrices.shape
    share = rank / N
    scaled = Scaled(_orthonormal(matrices)[0], np.zeros((count, N)), np.zeros(count))
    unsettled = np.arange(count)
    for taken in range(MAX_STEPS):
        rows = scaled.rows[unsettled]
        diagonal = np.real(np.vecdot(rows.mT, rows.mT))
        is_off = ~(np.abs(diagonal / share - 1).max(axis=1) <= SETTLED)
        if not is_off.any():
            return scaled
        unsettled, rows, diagonal = unsettled[is_off], rows[is_off], diagonal[is_off]
        if taken < DIAGONAL_STEPS:
            step = np.log(share / diagonal) / (1 - share)
        else:
            step = _damped(hessian_of(rows).solve(share - diagonal))
        step -= step.mean(axis=1, keepdims=True)
        scaled.rows[unsettled], log_determinants = _orthonormal(rows * np.exp(step / 2)[:, None])
        scaled.exponents[unsettled] += step
        scaled.gain[unsettled] -= log_determinants
    raise ArithmeticError(f"a {rank} x {N} Gaussian matrix could not be scaled to a UNTF; try another seed")


def _damped(steps: Floats) -> Floats:
    """Over a step of range r the Hessian grows by at most e^r. So a step cut to the range log(1 + r) always gains."""
    ranges = np.maximum(np.ptp(steps, axis=1, keepdims=True), FULL_STEP)
    return steps * np.maximum(np.log1p(ranges), FULL_STEP) / ranges


def _log_weights(balanced: Balanced) -> Floats:
    rows, gain, rooted, log_determinants = balanced
    _, rank, N = rows.shape
    share = rank / N
    power = N if np.iscomplexobj(rows) else N / 2  # of det(X X*) in the Gaussian's density
    typical_eigenvalue = share * (1 - share) * N / (N - 1)
    whitened = -rooted / np.sqrt(typical_eigenvalue)
    # Eigenvalues that are always c are left out of the determinant. Stored runs go on with weights of that scale.
    log_determinants = log_determinants - (N - hessian_width(rank, N, rows.dtype)) * np.log(share)
    return power * gain - log_determinants / 2 + power * N / (N - 1) * _log_density(whitened, share)


def _log_density(points: Floats, share: float) -> Floats:
    """Σ c·z − log(1 − c + c·e^z), with z shifted along (1, …, 1) to where that is about greatest.

    Any fixed function would give right weights. This one follows −gain, so that they are even. Without the shift they
    would not be when N is far above M.
    """
    shifted = points - np.log(np.exp(points).mean(axis=1, keepdims=True))
    for _ in range(CENTRING_STEPS):
        parts = share / (share + (1 - share) * np.exp(-shifted))
        step = (share - parts).sum(axis=1) / (parts * (1 - parts)).sum(axis=1)
        shifted = shifted + np.clip(step, -1, 1)[:, None]
    return (share * shifted - np.log1p(share * np.expm1(shifted))).sum(axis=1)
