"""What the measures share: working through a batch in pieces, and normalising vectors."""

from collections.abc import Callable, Sequence
from typing import Any, Never

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Booleans, Floats, Numbers
from ...base.numbers.precision import epsilon_of, threshold_for
from ...eigensteps.tables import plain_frames, read_frames
from ...eigensteps.vocabulary import Frames

UnknownShape = np.ndarray[tuple[Never], np.dtype[Any]]


OneFrame = Sequence[Sequence[complex]] | np.ndarray[tuple[int, int], np.dtype[Any]]


FrameBatch = Sequence[Sequence[Sequence[complex]]] | np.ndarray[tuple[int, int, int], np.dtype[Any]]
"""These let a type checker tell whether a measure gives one value or an array.

Only an array whose number of axes the checker does not know can match the first.
"""

BLOCK_ENTRIES = 2**19
"""The entries worked on at once. In floats they take 4 MiB, which a processor's cache holds."""
ZERO_LENGTH = 1e-15
"""A vector shorter than this fraction of the longest is rounding error: a few units in the last place."""


def over_frames(measure: Callable[[Numbers, float], Numbers], frame: ArrayLike) -> Any:
    """Apply a function of a batch and its floats' epsilon, in pieces that fit the cache.

    One frame gives a Python number, and several batch axes are kept.
    """
    frame, epsilon = plain_frames(frame), epsilon_of(frame)
    if isinstance(frame, np.ndarray) and frame.ndim > 3:
        values = over_frames(measure, frame.reshape(-1, *frame.shape[-2:]))
        return values.reshape(*frame.shape[:-2], *values.shape[1:])
    frames = read_frames(frame)
    if frames.ndim == 2:
        return measure(frames[None], epsilon)[0].tolist()
    stride = max(1, BLOCK_ENTRIES // max(frames.shape[1:]) ** 2)
    return np.concatenate(
        [measure(frames[i : i + stride], epsilon) for i in range(0, len(frames) or 1, stride)]
    )


def unit_columns(frames: Frames, epsilon: float) -> Frames:
    """Scale each vector to length 1. Those that are zero, to rounding beside the longest, become zero."""
    lengths = np.sqrt(np.einsum("bmn,bmn->bn", frames.conj(), frames).real)[:, None, :]
    present = lengths > threshold_for(epsilon, ZERO_LENGTH) * lengths.max(axis=2, keepdims=True)
    return frames * np.divide(1, lengths, out=np.zeros_like(lengths), where=present)


def zero_vectors(frame: Frames, epsilon: float) -> Booleans:
    """Which vectors of one frame are zero, to rounding beside the longest."""
    return ~unit_columns(frame[None], epsilon)[0].any(axis=0)


def ratio(numerator: Any, denominator: Floats) -> Floats:
    return np.divide(numerator, denominator, out=np.full(denominator.shape, np.inf), where=denominator > 0)
