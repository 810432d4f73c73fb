"""What a pilot run of the rotation walks watches: slow quantities that no phase or rotation changes.

The frames come with a diagonal operator, and with their longest vector first.
"""

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.numbers.precision import TINIEST
from ...eigensteps.tables import ROUNDING
from ...eigensteps.vocabulary import Frames
from .start import WalkData

PROBED_VECTORS, PROBED_BLOCK = 6, 16
"""The evenly spaced vectors that are watched one by one, and as a block."""

PROBED_STEPS, PROBED_ROWS = 24, 48
"""The first rows of the table that are watched, and the rows of a frame that stand for all.

More would cost more than the walk itself.
"""

LEAST_EIGENVALUE = 1e-100
"""Keeps a product of two eigenvalues in range."""


def probes_of(frames: Frames, part: WalkData) -> Floats:
    """A row of probes for each of a batch of frames."""
    some = _evenly_spaced(0, frames.shape[2] - 1, PROBED_VECTORS)
    places = _places_in_spectrum(frames, part.spectrum)
    probes = [*_inner_products(frames, some), places[..., some].reshape(len(frames), -1)]
    if part.is_graded:
        probes += _early_eigensteps(frames)
        probes += _short_against_long(frames, part.spectrum, places)
    return np.hstack(probes)


def _evenly_spaced(first: int, last: int, most: int) -> Indices:
    return np.unique(np.linspace(first, last, most).astype(int))


def _inner_products(frames: Frames, some: Indices) -> list[Floats]:
    K = frames.shape[2]
    probes = []
    for offset in {1, K // 2}:
        products = (frames[..., some].conj() * frames[..., (some + offset) % K]).sum(axis=1)
        probes.append(np.abs(products) ** 2)
    # Near a frame that splits, which inner products are small changes quickly, but how small they are does not.
    block = frames[..., _evenly_spaced(0, K - 1, PROBED_BLOCK)]
    overlaps = np.abs(block.conj().mT @ block)[:, *np.triu_indices(block.shape[2], 1)] ** 2
    probes.append(np.column_stack([(overlaps**2).sum(axis=1), np.log(overlaps + TINIEST).sum(axis=1)]))
    return probes


def _places_in_spectrum(frames: Frames, spectrum: Floats) -> Floats:
    """Where in the spectrum each vector lies, by value and by rank. Ranks give small eigenvalues their say."""
    squares = np.abs(frames) ** 2
    scales = np.array([spectrum, 1 + np.searchsorted(-spectrum, -spectrum)])
    return scales @ squares / np.maximum(squares.sum(axis=1, keepdims=True), TINIEST)


def _early_eigensteps(frames: Frames) -> list[Floats]:
    """Near a split the slowest quantities are single eigensteps, which any sum would drown."""
    _, rank, K = frames.shape
    # The distance of a vector from the span of the longer ones governs the smallest eigensteps.
    triangles = np.linalg.qr(frames[..., : min(rank, PROBED_BLOCK)], "r")
    probes = [np.abs(np.diagonal(triangles, axis1=1, axis2=2))[:, 1:]]
    for n in _evenly_spaced(2, min(K - 1, PROBED_STEPS), PROBED_BLOCK):
        values = np.linalg.eigvalsh(frames[..., :n].conj().mT @ frames[..., :n])[:, -rank:]
        probes.append(np.where(values.max(axis=0) > ROUNDING * values.max(), values, 0))
    return probes


def _short_against_long(frames: Frames, spectrum: Floats, places: Floats) -> list[Floats]:
    """How the short vectors together sit against the long ones, for several cuts between the two."""
    K = frames.shape[2]
    rows = _evenly_spaced(0, len(spectrum) - 1, PROBED_ROWS)
    floored = np.maximum(spectrum[rows], LEAST_EIGENVALUE)
    probes = []
    for cut in np.unique(np.clip([K // 8, K // 4, K // 2, 3 * K // 4], 1, K - 1)):
        short = frames[:, rows, cut:]
        operator = np.abs(short @ short.conj().mT) ** 2
        potential = operator.sum(axis=(1, 2))
        whitened_potential = (operator / np.outer(floored, floored)).sum(axis=(1, 2))
        probes += [np.column_stack([potential, whitened_potential]), places[..., cut:].sum(axis=2)]
    return probes
