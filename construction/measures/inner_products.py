"""Measures of the entries and the inner products."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator
from itertools import islice
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Indices, Numbers
from ...base.graphs import count_components_with_loops
from ...base.numbers.precision import tolerance_or_default
from ...base.running.blas_threads import MAX_TINY_PRODUCT
from ...eigensteps.vocabulary import Frames
from .batches import FrameBatch, OneFrame, UnknownShape, over_frames, unit_columns
from .exact_rank import are_zero, exact_frames, exact_gram
from .spectral import squared_singular_values

ZERO_ENTRY = 1e-12
"""An entry or inner product of unit vectors below this is zero. It is the construction's accuracy."""
GRAM_ROWS = 512
"""The rows of a Gram matrix that are held at once."""


@overload
def coherence(frame: UnknownShape) -> Any: ...
@overload
def coherence(frame: OneFrame) -> float: ...
@overload
def coherence(frame: FrameBatch) -> Floats: ...
@overload
def coherence(frame: ArrayLike) -> float | Floats: ...
def coherence(frame: ArrayLike) -> float | Floats:
    """The largest |⟨f_i, f_j⟩| / (‖f_i‖ ‖f_j‖) over i ≠ j. Zero vectors are left out; no pair gives 0.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).

    Returns
    -------
    float or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    See Also
    --------
    coherence_bound : How low it could be.
    best_frame : A search for a low one.

    Examples
    --------
    >>> import framespace as fs
    >>> round(fs.coherence([[1, 0, 1], [0, 2, 1]]), 4)
    0.7071
    """

    def measure(frames: Frames, epsilon: float) -> Numbers:
        units = unit_columns(frames, epsilon)
        if frames.shape[1] * frames.shape[2] ** 2 <= MAX_TINY_PRODUCT:
            return np.minimum(_largest_cosines(units), 1)
        adjoint = np.ascontiguousarray(units.conj().mT)
        largest = np.zeros(len(frames))
        N = frames.shape[2]
        for start in range(0, N, GRAM_ROWS):
            gram = adjoint[:, start : start + GRAM_ROWS] @ units[:, :, start:]
            gram = np.abs(gram, out=gram if gram.dtype == float else None)
            diagonal = np.arange(gram.shape[1])
            gram[:, diagonal, diagonal] = 0
            largest = np.maximum(largest, gram.max(axis=(1, 2)))
        return np.minimum(largest, 1)

    return over_frames(measure, frame)


def _largest_cosines(units: Frames) -> Floats:
    """Without BLAS, and with the batch along the last axis."""
    rows = np.ascontiguousarray(units.transpose(1, 2, 0))
    first, second = np.nonzero(np.tri(rows.shape[1], k=-1))
    products = sum(row[first].conj() * row[second] for row in rows)
    return np.abs(products).max(axis=0, initial=0)


@overload
def count_nonzero(frame: UnknownShape, *, tolerance: float | None = ...) -> Any: ...
@overload
def count_nonzero(frame: OneFrame, *, tolerance: float | None = ...) -> int: ...
@overload
def count_nonzero(frame: FrameBatch, *, tolerance: float | None = ...) -> Indices: ...
@overload
def count_nonzero(frame: ArrayLike, *, tolerance: float | None = ...) -> int | Indices: ...
def count_nonzero(frame: ArrayLike, *, tolerance: float | None = None) -> int | Indices:
    """The number of nonzero entries. It depends on the basis, which `count_orthogonal_pairs` does not.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    tolerance
        An entry counts if it is above this share of its vector's length.
        The default is 1e-12, or 1e-6 for float32. By default, exact entries are judged exactly.

    Returns
    -------
    int or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.
    """

    def measure(frames: Frames, epsilon: float) -> Numbers:
        if given := list(islice(exact, len(frames))):
            return (~are_zero(given)).sum(axis=(1, 2))
        return (
            np.abs(unit_columns(frames, epsilon)) > tolerance_or_default(tolerance, epsilon, ZERO_ENTRY)
        ).sum(axis=(1, 2))

    exact = exact_frames(frame, tolerance)
    return over_frames(measure, frame)


@overload
def count_orthogonal_parts(frame: UnknownShape, *, tolerance: float | None = ...) -> Any: ...
@overload
def count_orthogonal_parts(frame: OneFrame, *, tolerance: float | None = ...) -> int: ...
@overload
def count_orthogonal_parts(frame: FrameBatch, *, tolerance: float | None = ...) -> Indices: ...
@overload
def count_orthogonal_parts(frame: ArrayLike, *, tolerance: float | None = ...) -> int | Indices: ...
def count_orthogonal_parts(frame: ArrayLike, *, tolerance: float | None = None) -> int | Indices:
    """Into how many mutually orthogonal sets the nonzero vectors split.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    tolerance
        Two vectors are orthogonal if their cosine is at most this.
        The default is 1e-12, or 1e-6 for float32. By default, exact entries are judged exactly.

    Returns
    -------
    int or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.
    """

    def measure(frames: Frames, epsilon: float) -> Numbers:
        units = unit_columns(frames, epsilon)
        zero = tolerance_or_default(tolerance, epsilon, ZERO_ENTRY)
        if given := list(islice(exact, len(frames))):
            linked = ~are_zero([exact_gram(entries) for entries in given])
            return count_components_with_loops(linked)
        if frames.shape[2] > GRAM_ROWS:
            return np.array([_count_by_search(vectors, zero) for vectors in units], dtype=np.intp)
        return count_components_with_loops(np.abs(units.conj().mT @ units) > zero)

    exact = exact_frames(frame, tolerance)
    return over_frames(measure, frame)


def _count_by_search(units: Frames, zero: float) -> int:
    """The orthogonal parts of one frame, with no more than a block of its Gram matrix at a time."""
    unseen = np.flatnonzero(units.any(axis=0))
    parts = 0
    while len(unseen):
        frontier = unseen[:1]
        unseen = unseen[1:]
        parts += 1
        while len(frontier) and len(unseen):
            linked = (np.abs(units[:, frontier[:GRAM_ROWS]].conj().T @ units[:, unseen]) > zero).any(axis=0)
            frontier = np.concatenate([frontier[GRAM_ROWS:], unseen[linked]])
            unseen = unseen[~linked]
    return parts


@overload
def count_orthogonal_pairs(frame: UnknownShape, *, tolerance: float | None = ...) -> Any: ...
@overload
def count_orthogonal_pairs(frame: OneFrame, *, tolerance: float | None = ...) -> int: ...
@overload
def count_orthogonal_pairs(frame: FrameBatch, *, tolerance: float | None = ...) -> Indices: ...
@overload
def count_orthogonal_pairs(frame: ArrayLike, *, tolerance: float | None = ...) -> int | Indices: ...
def count_orthogonal_pairs(frame: ArrayLike, *, tolerance: float | None = None) -> int | Indices:
    """The number of pairs of nonzero vectors that are orthogonal. Unlike the nonzero entries, no rotation changes it.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    tolerance
        Two vectors are orthogonal if their cosine is at most this.
        The default is 1e-12, or 1e-6 for float32. By default, exact entries are judged exactly.

    Returns
    -------
    int or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.count_orthogonal_pairs([[1, 0, 1], [0, 2, 0]])
    2
    """

    def measure(frames: Frames, epsilon: float) -> Numbers:
        if given := list(islice(exact, len(frames))):
            linked = ~are_zero([exact_gram(entries) for entries in given])
            return (linked.any(axis=1).sum(axis=1) ** 2 - linked.sum(axis=(1, 2))) // 2
        units = unit_columns(frames, epsilon)
        zero = tolerance_or_default(tolerance, epsilon, ZERO_ENTRY)
        nonzero_vectors = units.any(axis=1).sum(axis=1)
        linked_pairs = sum((np.abs(block) > zero).sum(axis=(1, 2)) for block in _gram_blocks(units))
        return (nonzero_vectors**2 - linked_pairs) // 2

    exact = exact_frames(frame, tolerance)
    return over_frames(measure, frame)


@overload
def frame_potential(frame: UnknownShape, p: float = ...) -> Any: ...
@overload
def frame_potential(frame: OneFrame, p: float = ...) -> float: ...
@overload
def frame_potential(frame: FrameBatch, p: float = ...) -> Floats: ...
@overload
def frame_potential(frame: ArrayLike, p: float = ...) -> float | Floats: ...
def frame_potential(frame: ArrayLike, p: float = 2) -> float | Floats:
    """Σ |⟨f_i, f_j⟩|^p over all i and j. For p = 2 it is N²/M for a unit norm tight frame.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    p
        The exponent, a positive number.

    Returns
    -------
    float or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    References
    ----------
    Benedetto and Fickus, "Finite normalized tight frames", Advances in Computational Mathematics 18 (2003), for p =
    2.
    """
    if not isinstance(p, numbers.Real) or not 0 < float(p) < math.inf:
        raise ValueError(f"p must be a positive number, not {p!r}")

    def measure(frames: Frames, epsilon: float) -> Numbers:
        if p == 2:
            return (squared_singular_values(frames, epsilon) ** 2).sum(axis=1)
        sums = [(np.abs(block) ** float(p)).sum(axis=(1, 2)) for block in _gram_blocks(frames)]
        return np.sum(sums, axis=0)

    with np.errstate(over="ignore"):
        return over_frames(measure, frame)


def peak_power(frame: ArrayLike) -> Any:
    """The greatest ratio of an entry's squared size to the mean of its vector. It is 1 if all are of one size."""

    def measure(frames: Frames, epsilon: float) -> Numbers:
        return np.maximum(frames.shape[1] * np.abs(unit_columns(frames, epsilon)).max(axis=(1, 2)) ** 2, 1)

    return over_frames(measure, frame)


def _gram_blocks(frames: Frames) -> Iterator[Numbers]:
    """The Gram matrices of a batch, a few rows at a time."""
    for start in range(0, frames.shape[2], GRAM_ROWS):
        yield frames[..., start : start + GRAM_ROWS].conj().mT @ frames
