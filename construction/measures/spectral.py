"""Measures that depend on a frame's spectrum and lengths alone."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Numbers
from ...base.numbers.precision import threshold_for
from ...eigensteps.polytope import check_polytope
from ...eigensteps.regions.region import Region, check_region
from ...eigensteps.vocabulary import Frames
from .batches import FrameBatch, OneFrame, UnknownShape, over_frames, ratio

RANK_TOLERANCE = 1e-12
"""In doubles, a singular value below this fraction of the largest counts as zero."""


def squared_singular_values(frames: Frames, epsilon: float) -> Floats:
    """The spectrum of FF*, largest first, with exact zeros where the vectors do not span."""
    values = np.linalg.svdvals(frames)
    values[values <= threshold_for(epsilon, RANK_TOLERANCE) * values[..., :1]] = 0
    missing = frames.shape[-2] - values.shape[-1]
    return np.concatenate([values**2, np.zeros((*values.shape[:-1], missing))], axis=-1)


@overload
def frame_bounds(frame: UnknownShape) -> Any: ...
@overload
def frame_bounds(frame: OneFrame) -> tuple[float, float]: ...
@overload
def frame_bounds(frame: FrameBatch) -> tuple[Floats, Floats]: ...
@overload
def frame_bounds(frame: ArrayLike) -> tuple[float, float] | tuple[Floats, Floats]: ...
def frame_bounds(frame: ArrayLike) -> tuple[float, float] | tuple[Floats, Floats]:
    """The optimal bounds (A, B): the least and the greatest eigenvalue of FF*.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).

    Returns
    -------
    tuple
        A and B, as floats or as arrays (size,) for a batch.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.frame_bounds([[1, 0], [0, 2]])
    (1.0, 4.0)
    """
    bounds = over_frames(lambda frames, epsilon: squared_singular_values(frames, epsilon)[:, [-1, 0]], frame)
    lower, upper = bounds if isinstance(bounds, list) else bounds.T
    return lower, upper


@overload
def mean_squared_error(frame: UnknownShape) -> Any: ...
@overload
def mean_squared_error(frame: OneFrame) -> float: ...
@overload
def mean_squared_error(frame: FrameBatch) -> Floats: ...
@overload
def mean_squared_error(frame: ArrayLike) -> float | Floats: ...
def mean_squared_error(frame: ArrayLike) -> float | Floats:
    """Tr (FF*)⁻¹: the error of the canonical dual under noise of variance 1. Infinite if F does not span.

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
    """
    return over_frames(
        lambda frames, epsilon: ratio(1, squared_singular_values(frames, epsilon)).sum(axis=1), frame
    )


@overload
def residual(polytope: Region, frame: UnknownShape) -> Any: ...
@overload
def residual(polytope: Region, frame: OneFrame) -> float: ...
@overload
def residual(polytope: Region, frame: FrameBatch) -> Floats: ...
@overload
def residual(polytope: Region, frame: ArrayLike) -> float | Floats: ...
def residual(polytope: Region, frame: ArrayLike) -> float | Floats:
    """How far the spectrum and squared lengths are from the polytope's, relative to its largest eigenvalue.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).

    Returns
    -------
    float or ndarray
        One value, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If the frame has another shape than the polytope's.
    """
    check_region(polytope)
    check_polytope(polytope.whole)
    spectrum, lengths = (
        np.array(v, dtype=float) for v in (polytope.fractions.spectrum, polytope.fractions.squared_lengths)
    )

    def measure(frames: Frames, epsilon: float) -> Numbers:
        if frames.shape[1:] != (polytope.M, polytope.N):
            raise ValueError(
                f"the polytope's frames have shape {polytope.M, polytope.N}, not {frames.shape[1:]}"
            )
        whole = frames
        if polytope.whole.is_completion:
            roots = np.diag(np.sqrt(np.array(polytope.fractions.initial_spectrum, dtype=float)))
            whole = np.concatenate([np.broadcast_to(roots, (len(frames), *roots.shape)), frames], axis=2)
        errors = (
            squared_singular_values(whole, epsilon) - spectrum,
            (np.abs(frames) ** 2).sum(axis=1) - lengths,
        )
        return np.abs(np.hstack(errors)).max(axis=1) / (spectrum[0] or 1)

    return over_frames(measure, frame)
