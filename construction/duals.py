"""Frames made from a frame: its canonical dual and its Naimark complement."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..base.limits import check_memory
from ..base.numbers.precision import epsilon_of, threshold_for, tolerance_or_default
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .measures.spectral import RANK_TOLERANCE

TIGHTNESS = 1e-10
"""Eigenvalues of doubles this close count as equal, so that a tight frame saved with 11 digits is tight."""


def canonical_dual(frame: ArrayLike) -> Frames:
    """(FF*)⁻¹ F, for vectors that span.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).

    Returns
    -------
    ndarray
        The dual frame, in the shape given.

    Raises
    ------
    ValueError
        If the vectors do not span.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.canonical_dual([[2, 0], [0, 4]]).tolist()
    [[0.5, 0.0], [0.0, 0.25]]
    """
    frames = read_frames(frame)
    left, values, right = np.linalg.svd(frames, full_matrices=False)
    M = frames.shape[-2]
    rank = (
        (values > threshold_for(epsilon_of(frame), RANK_TOLERANCE) * values[..., :1])
        .sum(axis=-1)
        .min(initial=M)
    )
    if rank < M:
        raise ValueError(f"the vectors span {rank} of the {M} dimensions, so they have no dual")
    return (left / values[..., None, :]) @ right


def naimark_complement(frame: ArrayLike, *, tolerance: float | None = None) -> Frames:
    """A frame G with F*F + G*G = B·I, where B is the upper frame bound of F.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    tolerance
        G has a row for each eigenvalue of F*F that is below B by more than this fraction of it. The default
        is 1e-10, or 1e-6 for float32.

    Returns
    -------
    ndarray
        G, or a batch. For a tight frame it is (N − M, N) and tight.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.
    LimitError
        If the result would pass the limit on memory.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.naimark_complement([[1, 0, 1], [0, 2**0.5, 0]]).shape
    (1, 3)
    """
    tolerance = tolerance_or_default(tolerance, epsilon_of(frame), TIGHTNESS)
    frames = read_frames(frame)
    N = frames.shape[-1]
    check_memory(frames.nbytes // frames.shape[-2] * N, "the Naimark complement")
    _, values, right = np.linalg.svd(frames)
    spectrum = np.zeros((*values.shape[:-1], N))
    spectrum[..., : values.shape[-1]] = values**2
    room = spectrum[..., :1] - spectrum
    at_bound = (room <= tolerance * spectrum[..., :1]).sum(axis=-1).min(initial=N)
    return np.sqrt(room[..., at_bound:, None]) * right[..., at_bound:, :]
