"""From a Gram matrix to a frame."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats
from ..base.numbers.precision import epsilon_of, tolerance_or_default
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames

GRAM_TOLERANCE = 1e-12
"""In doubles an eigenvalue is zero below this share of the largest. It is the construction's accuracy."""

PRINTED_PLACES = range(2, 13)
"""The decimal places to which a matrix may have been rounded. With fewer it is meant as it stands, and more are within
the tolerance.
"""

TELLING_PLACES = 4
"""A column with fewer decimals than this, beside longer ones, more likely holds exact values such as 0.25."""

NEARLY = 1e-3
"""A matrix may be a Gram matrix if it is one to this share of its size, as four decimals leave it."""


def frame_from_gram(gram: ArrayLike, *, tolerance: float | None = None) -> Frames:
    """A frame F with F*F equal to the given Gram matrix, in the least dimension.

    The frame is determined up to a rotation. This one has a diagonal frame operator, largest eigenvalue first.

    Parameters
    ----------
    gram
        A positive semidefinite matrix (N, N), real or complex, or a batch (size, N, N).
    tolerance
        Eigenvalues within this share of the largest count as zero. The default is 1e-12, or 1e-6 for float32. If the
        entries are rounded to between 2 and 12 decimals, it is what that rounding can move an eigenvalue.

    Returns
    -------
    ndarray
        The frame (rank, N), or a batch (size, greatest rank, N).

    Raises
    ------
    ValueError
        If the matrix is not square, not Hermitian, or has a negative eigenvalue.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.frame_from_gram([[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]]).shape
    (2, 3)
    """
    matrices = read_frames(gram)
    rows, N = matrices.shape[-2:]
    if rows != N:
        raise ValueError(f"a Gram matrix is square, but this is {rows} x {N}")
    eigenvalues, eigenvectors = np.linalg.eigh((matrices + matrices.conj().mT) / 2)
    eigenvalues = eigenvalues[..., ::-1]
    eigenvectors = eigenvectors[..., ::-1]
    largest = np.abs(eigenvalues).max(axis=-1, keepdims=True)
    zero = tolerance_or_default(tolerance, epsilon_of(gram), GRAM_TOLERANCE) * largest
    _check_hermitian(matrices, np.maximum(zero, _coarsest_place(matrices)))
    if tolerance is None:
        zero = np.maximum(zero, _moved_by_rounding(matrices))
    if (eigenvalues < -zero).any():
        share = float((-eigenvalues / np.where(largest > 0, largest, 1)).max())
        raise ValueError(
            f"a Gram matrix has no negative eigenvalue, but this has {eigenvalues.min():.3g}. If that comes from "
            f"rounding, give tolerance=… above {share:.2g}"
        )
    kept = eigenvalues > zero
    rank = int(kept.sum(axis=-1).max(initial=1))
    roots = np.sqrt(np.where(kept, eigenvalues, 0))
    return roots[..., :rank, None] * eigenvectors[..., :rank].conj().mT


def _coarsest_place(matrices: Frames) -> float:
    """A unit in the last place of the most coarsely rounded entries, or 0 if the entries do not look rounded.

    A program prints one number of decimals throughout, or one for each column and for real and imaginary parts, or
    else one number of significant digits.
    """
    parts = np.stack([np.real(matrices), np.imag(matrices)])
    places = np.full(parts.shape, PRINTED_PLACES.stop)
    for count in reversed(range(PRINTED_PLACES.stop)):
        places[parts.round(count) == parts] = count
    digits = (
        places + np.floor(np.log10(np.abs(parts), where=parts != 0, out=np.full(parts.shape, -np.inf))) + 1
    )
    by_digits = places[digits == digits.max()].min()
    of_columns = places.max(axis=-2)
    by_columns = of_columns[of_columns >= TELLING_PLACES].min(initial=places.max())
    coarsest = min(by_columns, max(by_digits, PRINTED_PLACES.start))
    return 10.0**-coarsest if coarsest in PRINTED_PLACES else 0.0


def _moved_by_rounding(matrices: Frames) -> float:
    """The most that rounding moves an eigenvalue. Past a few rows the errors cancel, and it grows as their root."""
    N = matrices.shape[-1]
    has_unit_diagonal = (np.diagonal(matrices, axis1=-2, axis2=-1) == 1).all()
    rounded_in_a_row = N - 1 if has_unit_diagonal else N
    entry = _coarsest_place(matrices) * (math.sqrt(2) if np.iscomplexobj(matrices) else 1)
    return entry * min(rounded_in_a_row / 2, math.sqrt(N))


def _check_hermitian(matrices: Frames, allowed: Floats) -> None:
    # Two roundings of one number may fall on either side of it.
    faults = np.argwhere(np.abs(matrices - matrices.conj().mT) > 2 * allowed[..., None])
    if len(faults):
        *batch, i, j = faults[0]
        raise ValueError(
            f"a Gram matrix is Hermitian, but row {i + 1}, column {j + 1} is {matrices[*batch, i, j]:.6g} and "
            f"row {j + 1}, column {i + 1} is {matrices[*batch, j, i]:.6g}"
        )


def looks_like_gram(matrices: Frames) -> bool:
    """Whether a matrix, or each of a batch, is Hermitian and has no negative eigenvalue.

    Two kinds are taken for frames all the same. One is diagonal. The other is a multiple of a projection in whole
    numbers, as the vectors of a simplex are typed. Both have the same angles under either reading.
    """
    M, N = matrices.shape[-2:]
    matrices = matrices.astype(np.result_type(matrices, float))
    if M != N or not (matrices * ~np.eye(N, dtype=bool)).any():
        return False
    size = np.abs(matrices).max()
    if np.abs(matrices - matrices.conj().mT).max() > NEARLY * size:
        return False
    eigenvalues = np.linalg.eigvalsh(matrices)
    zero = max(NEARLY * eigenvalues.max(), _moved_by_rounding(matrices))
    is_whole = (matrices == matrices.round()).all() and size > 1
    is_projection = (np.minimum(np.abs(eigenvalues), eigenvalues.max() - eigenvalues) <= zero).all()
    return bool(eigenvalues.min() >= -zero and not (is_whole and is_projection))
