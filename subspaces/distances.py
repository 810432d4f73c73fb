"""What is measured on subspaces."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Real
from ..base.limits import check_memory
from ..base.numbers.precision import FLOAT_BYTES
from ..base.running.progress import stage
from ..construction.measures.spectral import frame_bounds
from ..eigensteps.vocabulary import Frames
from .families import Family, read_basis, read_family, read_weights


def principal_angles(first: ArrayLike, second: ArrayLike) -> Floats:
    """The principal angles between two subspaces.

    Parameters
    ----------
    first, second
        Arrays (M, K) and (M, L) with orthonormal columns.

    Returns
    -------
    ndarray
        The min(K, L) angles in radians, least first. Small and nearly right ones are both accurate to rounding.

    Raises
    ------
    ValueError
        If the columns are not orthonormal, or the subspaces lie in different spaces.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> np.degrees(fs.principal_angles(np.eye(3)[:, :2], np.eye(3)[:, 1:])).tolist()
    [0.0, 90.0]
    """
    pair = read_family([read_basis(first, "the first subspace"), read_basis(second, "the second subspace")])
    smaller, larger = sorted(pair, key=lambda basis: basis.shape[1])
    cosines = np.linalg.svdvals(larger.conj().T @ smaller)
    return np.arctan2(np.linalg.svdvals(_outside(larger, smaller))[::-1], cosines)


def chordal_distances(subspaces: Family) -> Floats:
    """The chordal distance between each two subspaces: the root of the sum of the squared sines of their angles.

    For equal dimensions K its square is K − tr(PQ), where P and Q are the projections.

    Parameters
    ----------
    subspaces
        A list of N arrays (M, K_j) with orthonormal columns, or one array (N, M, K).

    Returns
    -------
    ndarray
        The distances (N, N), which are not squared.

    Raises
    ------
    ValueError
        If the columns of a subspace are not orthonormal.

    See Also
    --------
    best_subspaces : Subspaces for which the least of these is greatest.
    """
    return _distances(subspaces, lambda outside: np.linalg.norm(outside, axis=(1, 2)))


def spectral_distances(subspaces: Family) -> Floats:
    """The spectral distance between each two subspaces: the sine of their least principal angle.

    It is 0 for subspaces that share a line.

    Parameters
    ----------
    subspaces
        A list of N arrays (M, K_j) with orthonormal columns, or one array (N, M, K).

    Returns
    -------
    ndarray
        The distances (N, N).

    Raises
    ------
    ValueError
        If the columns of a subspace are not orthonormal.
    """
    return _distances(subspaces, lambda outside: np.linalg.svdvals(outside)[:, -1])


def fusion_frame_bounds(subspaces: Family, weights: Iterable[Real] | None = None) -> tuple[float, float]:
    """The least and the greatest eigenvalue of Σ w_j P_j, where P_j projects onto subspace j.

    Parameters
    ----------
    subspaces
        A list of N arrays (M, K_j) with orthonormal columns, or one array (N, M, K).
    weights
        The N numbers w_j, which are not squared here. The default is 1.

    Returns
    -------
    tuple
        The two bounds. They are equal for a tight fusion frame.

    Raises
    ------
    ValueError
        If the columns of a subspace are not orthonormal, or a weight is negative.
    """
    bases = read_family(subspaces)
    roots = np.sqrt(read_weights(weights, len(bases)))
    lower, upper = frame_bounds(np.hstack([root * basis for root, basis in zip(roots, bases, strict=True)]))
    return float(lower), float(upper)


def _outside(basis: Frames, others: Frames) -> Frames:
    """The parts of other bases outside a subspace that is no smaller. Their singular values are the sines."""
    return others - basis @ (basis.conj().T @ others)


def _distances(subspaces: Family, of_outside: Callable[[Frames], Floats]) -> Floats:
    bases = read_family(subspaces)
    N = len(bases)
    check_memory(2 * FLOAT_BYTES * N * N, f"the distances between {N:,} subspaces")
    dimensions = np.array([basis.shape[1] for basis in bases])
    distances = np.zeros((N, N))
    with stage("distances"):
        for K in np.unique(dimensions):
            members = np.flatnonzero(dimensions == K)
            stacked = np.array([bases[j] for j in members])
            for i in np.flatnonzero(dimensions >= K):
                distances[i, members] = distances[members, i] = of_outside(_outside(bases[i], stacked))
    np.fill_diagonal(distances, 0)
    return distances
