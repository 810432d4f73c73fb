"""Measures that try every subset of a given number of vectors."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Booleans, Floats, Indices, Numbers
from ...base.arguments import whole_number
from ...base.limits import LimitError
from ...base.numbers.precision import tolerance_or_default
from ...eigensteps.vocabulary import Frames
from .batches import BLOCK_ENTRIES, FrameBatch, OneFrame, UnknownShape, over_frames, ratio, unit_columns
from .exact_rank import exact_frames, is_singular, whole_entries
from .spectral import RANK_TOLERANCE, squared_singular_values

MAX_SUBSETS = 1_000_000
"""Each subset costs a singular value decomposition, so this many take seconds. The keyword max_subsets overrides it."""

LONG_FRAME, CANCELLED = 8, 1e-4
"""With this many vectors left for each dimension, subtracting the erased ones is faster. It keeps twelve digits of an
eigenvalue down to this share of the operator.
"""

TIGHT = 1e-14
"""An operator whose entries are within this share of a multiple of the identity's is one, up to rounding."""


def _subsets(frames: Frames, kept: int, max_subsets: int | None, entries: int = 0) -> Iterator[Indices]:
    """Every choice of `kept` columns, in blocks of shape (choices, kept). Each takes so many `entries`, or the
    frames'.
    """
    N = frames.shape[2]
    if max_subsets is not None and math.comb(N, kept) > whole_number(max_subsets, "max_subsets"):
        raise LimitError(
            f"there are more than {max_subsets:,} ways to choose {kept} of {N} vectors, which is the limit: "
            "override it with max_subsets=None"
        )
    choices = combinations(range(N), kept)
    entries_per_choice = max(1, entries * kept or frames.size)
    while block := list(islice(choices, max(1, BLOCK_ENTRIES // entries_per_choice))):
        yield np.array(block)


def _spectra(frames: Frames, subsets: Indices, epsilon: float) -> Floats:
    """The spectrum of each subset of each frame, (size, choices, M)."""
    return squared_singular_values(frames[:, :, subsets].swapaxes(1, 2), epsilon)


def _spectra_without(frames: Frames, erased: Indices, epsilon: float) -> Floats:
    """The same for what is left, from the frame operator less a few vectors. Where that cancels, singular values
    decide.
    """
    lost = frames[:, :, erased].swapaxes(1, 2)
    operators = (frames @ frames.conj().mT)[:, None]
    spectra = np.linalg.eigvalsh(operators - lost @ lost.conj().mT)[..., ::-1]
    for item, choice in np.argwhere(spectra[..., -1] <= CANCELLED * np.abs(operators).max(axis=(2, 3))):
        spectra[item, choice] = squared_singular_values(
            np.delete(frames[item], erased[choice], axis=1), epsilon
        )
    return spectra


def _are_tight(frames: Frames) -> bool:
    operators = frames @ frames.conj().mT
    bounds = np.real(operators[:, :1, :1])
    return bool((np.abs(operators - bounds * np.eye(frames.shape[1])) < TIGHT * bounds).all())


def _ends_without(frames: Frames, erased: Indices, epsilon: float) -> Floats:
    """The largest and the least eigenvalue that tight frames keep when fewer than M vectors go.

    The erased vectors' operator has the eigenvalues of their Gram matrix, and zero. Each is taken from the frame bound.
    """
    lost = frames.mT[:, erased]
    bounds = (np.abs(frames) ** 2).sum(axis=(1, 2))[:, None] / frames.shape[1]
    least = bounds - np.linalg.eigvalsh(lost.conj() @ lost.mT)[..., -1]
    for item, choice in np.argwhere(least <= CANCELLED * bounds):
        kept = np.delete(frames[item], erased[choice], axis=1)
        least[item, choice] = squared_singular_values(kept, epsilon)[-1]
    return np.stack(np.broadcast_arrays(bounds, least), axis=-1)


@overload
def erasure_condition(frame: UnknownShape, erasures: int = ..., *, max_subsets: int | None = ...) -> Any: ...
@overload
def erasure_condition(frame: OneFrame, erasures: int = ..., *, max_subsets: int | None = ...) -> float: ...
@overload
def erasure_condition(frame: FrameBatch, erasures: int = ..., *, max_subsets: int | None = ...) -> Floats: ...
@overload
def erasure_condition(
    frame: ArrayLike, erasures: int = ..., *, max_subsets: int | None = ...
) -> float | Floats: ...
def erasure_condition(
    frame: ArrayLike, erasures: int = 1, *, max_subsets: int | None = MAX_SUBSETS
) -> float | Floats:
    """The worst condition number σ_max/σ_min of F after k vectors are erased, over all C(N, k) cases.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    erasures
        The number k of vectors erased.
    max_subsets
        More subsets than this are refused. None lifts the limit.

    Returns
    -------
    float or ndarray
        One value, or an array (size,) for a batch. It is infinite if the rest may not span.

    Raises
    ------
    LimitError
        If there are more than `max_subsets` cases.
    ValueError
        If k is more than N.

    Examples
    --------
    >>> import framespace as fs
    >>> round(fs.erasure_condition([[1, 0, 1, 0], [0, 1, 0, 1]]), 4)
    1.4142
    """
    k = whole_number(erasures, "erasures")

    def measure(frames: Frames, epsilon: float) -> Numbers:
        size, M, N = frames.shape
        if k > N:
            raise ValueError(f"cannot erase {k} of {N} vectors")
        if N - k < M:
            return np.full(size, np.inf)
        if 0 < k < M and _are_tight(frames):
            blocks = _subsets(frames, k, max_subsets, M * size)
            spectra = (_ends_without(frames, erased, epsilon) for erased in blocks)
        elif N - k > LONG_FRAME * M and 0 < k < N - k:
            blocks = _subsets(frames, k, max_subsets, M * M * size)
            spectra = (_spectra_without(frames, erased, epsilon) for erased in blocks)
        else:
            blocks = _subsets(frames, N - k, max_subsets)
            spectra = (_spectra(frames, kept, epsilon) for kept in blocks)
        worst_ratios = [ratio(block[..., 0], block[..., -1]).max(axis=1) for block in spectra]
        return np.sqrt(np.max(worst_ratios, axis=0))

    return over_frames(measure, frame)


@overload
def is_full_spark(
    frame: UnknownShape, *, max_subsets: int | None = ..., tolerance: float | None = ...
) -> Any: ...
@overload
def is_full_spark(
    frame: OneFrame, *, max_subsets: int | None = ..., tolerance: float | None = ...
) -> bool: ...
@overload
def is_full_spark(
    frame: FrameBatch, *, max_subsets: int | None = ..., tolerance: float | None = ...
) -> Booleans: ...
@overload
def is_full_spark(
    frame: ArrayLike, *, max_subsets: int | None = ..., tolerance: float | None = ...
) -> bool | Booleans: ...
def is_full_spark(
    frame: ArrayLike, *, max_subsets: int | None = MAX_SUBSETS, tolerance: float | None = None
) -> bool | Booleans:
    """Whether every M of the vectors form a basis, over all C(N, M) cases.

    By default, integers, fractions and exact SymPy numbers are decided exactly, and so are floats that are all whole.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    max_subsets
        More subsets than this are refused. None lifts the limit.
    tolerance
        Normalised vectors are dependent if their least singular value is at most this share of their largest. The
        default is 1e-12, or 1e-6 for float32.

    Returns
    -------
    bool or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    LimitError
        If there are more than `max_subsets` cases.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> fs.is_full_spark(np.vander(np.arange(1, 15), 10).T)
    True
    """

    def measure(frames: Frames, epsilon: float) -> Numbers:
        size, M, N = frames.shape
        full = np.full(size, N >= M)
        units = unit_columns(frames, epsilon)
        given = list(islice(exact, size))
        least_ratio = tolerance_or_default(tolerance, epsilon, RANK_TOLERANCE)
        if given:
            least_ratio = max(least_ratio, RANK_TOLERANCE)
        for subsets in _subsets(frames, M, max_subsets):
            # Floats can show that vectors are a basis. Only the other subsets need exact arithmetic.
            values = np.linalg.svdvals(units[:, :, subsets].swapaxes(1, 2))
            doubtful = values[..., -1] <= least_ratio * values[..., 0]
            if tolerance:
                full &= ~doubtful.any(axis=1)
            for item in np.flatnonzero(full & doubtful.any(axis=1)):
                entries = given[item] if given else whole_entries(frames[item], epsilon)
                full[item] = entries is not None and _are_bases(entries, N, subsets[doubtful[item]])
            if not full.any():
                break
        return full

    exact = exact_frames(frame, tolerance)
    return over_frames(measure, frame)


def _are_bases(entries: Numbers, N: int, subsets: Indices) -> bool:
    """Each of the N vectors is one column of the entries, or two if they are the blocks of complex numbers."""
    vectors = entries.reshape(len(entries), N, -1)
    return not any(is_singular(vectors[:, subset].reshape(len(entries), -1)) for subset in subsets)
