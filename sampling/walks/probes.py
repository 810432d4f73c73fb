"""What a pilot run of the rotation walks watches: slow quantities that no phase or rotation changes.

The frames have a diagonal operator, and their longest vector comes first.
"""

from collections.abc import Iterator

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.numbers.precision import TINIEST
from .probe_kernel import NEIGHBOURS, PROBES_PER_VECTOR, probe_chains, probe_one_chain
from .rotations import Chains
from .start import WalkData

PROBED_VECTORS, LONGEST_VECTORS = 6, 3
"""This many evenly spaced vectors are watched, and the longest few, which move least."""

PROBED_ROWS, PROBED_EIGENSPACES = 48, 8
"""The evenly spaced rows of a frame that stand for all, and likewise eigenspaces. More would outweigh the walk."""

NARROWEST_CUTS = 3
"""The places where the data come nearest to a split that are watched."""

LEAST_EIGENVALUE = 1e-100
"""Keeps a product of two eigenvalues in range."""

OPERATIONS_PER_PIECE = 12 * NEIGHBOURS
"""What the probes of one vector cost in plain Python, for each piece of it."""


def watch_vectors(chains: Chains, stride: int, records: int) -> Floats:
    """Run the chains, and give each vector's probes after each stride, as (probes, chains, vectors, records)."""
    pieces = [values for _, values in _probed_states(chains, stride, records)]
    return np.concatenate(pieces, axis=2).transpose(0, 3, 1, 2)


def watch_frames(chains: Chains, stride: int, records: int) -> Floats:
    """The same for whole frames, as (probes, chains, records)."""
    part = chains.part
    pieces = []
    for states, values in _probed_states(chains, stride, records):
        probes = [_of_some_vectors(values), values.sum(axis=1)]
        if part.is_graded:
            coordinates = states.reshape(*states.shape[:3], -1, chains.count)[:, :, :, : part.rank]
            probes += _short_against_long(coordinates, part)
        pieces.append(np.concatenate(probes))
    return np.concatenate(pieces, axis=1).mT


def _probed_states(chains: Chains, stride: int, records: int) -> Iterator[tuple[Floats, Floats]]:
    """A few records at a time, with the probes of their vectors, which are (probes, vectors, records, chains)."""
    K, components, pieces = chains.moves.shape
    kernel = probe_one_chain if chains.count == 1 else probe_chains
    probe = kernel.for_work(OPERATIONS_PER_PIECE * records * K * components * pieces, chains.moves.kernel)
    weights = _weights_of_places(chains)
    inverses = np.empty(K if chains.count == 1 else (K, chains.count))
    for states in chains.records(stride, records):
        values = np.empty((PROBES_PER_VECTOR, K, len(states), chains.count))
        probe(states, weights, inverses, values[..., 0] if chains.count == 1 else values)
        yield states, values


def _weights_of_places(chains: Chains) -> Floats:
    """A vector's place in the spectrum is taken by value and by eigenspace, which gives small eigenvalues their say."""
    spectra = np.atleast_2d(chains.part.spectrum).T
    weights = np.zeros((2, *chains.state.shape[2:]))
    by_value, by_eigenspace = weights.reshape(2, -1, chains.count)[:, : len(spectra)]
    by_value[...] = spectra
    by_eigenspace[0] = 1
    by_eigenspace[1:] = 1 + np.cumsum(spectra[1:] < spectra[:-1], axis=0)
    return weights


def _evenly_spaced(count: int, most: int) -> Indices:
    return np.arange(count) if count <= most else np.arange(most) * (count - 1) // (most - 1)


def _of_some_vectors(values: Floats) -> Floats:
    chosen = np.union1d(_evenly_spaced(values.shape[1], PROBED_VECTORS), np.arange(LONGEST_VECTORS))
    return values[:, chosen[chosen < values.shape[1]]].reshape(-1, *values.shape[2:])


def _spread_cuts(part: WalkData) -> list[int]:
    K = len(part.lengths)
    return [max(cut, 1) for cut in (K // 8, K // 4, K // 2, 3 * K // 4)]


def _cuts(part: WalkData) -> list[int]:
    """Counts of long vectors: some that are spread out, and those at which the data most nearly split."""
    lengths_left = np.cumsum(part.lengths[::-1])[::-1][1 : part.rank]
    spectrum_left = np.cumsum(part.spectrum[::-1])[::-1][1:]
    narrowest = 1 + np.argsort(-spectrum_left / np.maximum(lengths_left, TINIEST))[:NARROWEST_CUTS]
    return sorted({*_spread_cuts(part), *narrowest.tolist()})


def _short_against_long(coordinates: Floats, part: WalkData) -> list[Floats]:
    """How the short vectors together sit against the long ones, for several cuts between the two.

    `coordinates` is (records, K, components, rank, chains), and each result is (quantities, records, chains).
    """
    cuts = _cuts(part)
    blocks = np.split(coordinates, cuts, axis=1)[1:]
    early_cuts = sum(cut < _first_cut_with_a_potential(part) for cut in cuts)
    potentials = _potentials(blocks[early_cuts:], part.spectrum)
    return [
        _shares_of_eigenspaces(blocks, part.spectrum),
        potentials.reshape(-1, len(coordinates), coordinates.shape[-1]),
    ]


def _first_cut_with_a_potential(part: WalkData) -> int:
    """At an earlier cut, the potential can seem slow though the walk is not."""
    if part.rank <= PROBED_ROWS:
        return 2  # the data may fix the potential of all but one vector, which leaves only its rounding
    # Only some rows are read, so they also show how the long vectors are turned within an eigenspace.
    # A few long vectors turn very slowly. That does not matter, since each draw is rotated at random.
    return min(_spread_cuts(part))


def _shares_of_eigenspaces(blocks: list[Floats], spectrum: Floats) -> Floats:
    """Near a split, what the short vectors have of each eigenspace changes slowly, and any sum would drown it."""
    levels = np.unique(spectrum)
    members = (spectrum == levels[_evenly_spaced(len(levels), PROBED_EIGENSPACES), None]).astype(float)
    squares = members @ np.array([np.einsum("rkcml,rkcml->rml", block, block) for block in reversed(blocks)])
    # These round at the size of the largest eigenvalue. With that added, one that the data fix is seen to be constant.
    shares = 1 + np.cumsum(squares, axis=0)
    return shares.transpose(0, 2, 1, 3).reshape(-1, shares.shape[1], shares.shape[3])


def _potentials(blocks: list[Floats], spectrum: Floats) -> Floats:
    """The frame potential of the vectors after each cut, for a whole operator of I and for their own trace of 1."""
    rows = _evenly_spaced(len(spectrum), PROBED_ROWS)
    floored = np.maximum(spectrum[rows], LEAST_EIGENVALUE)
    weights = 1 / np.outer(floored, floored)
    real = 0.0
    imaginary = 0.0
    potentials = []
    for block in reversed(blocks):
        some = block if len(rows) == len(spectrum) else block[:, :, :, rows]
        real = real + np.einsum("rkcal,rkcbl->rabl", some, some)
        squares = real**2
        if block.shape[2] == 2:
            imaginary = imaginary + np.einsum("rkal,rkbl->rabl", some[:, :, 0], some[:, :, 1])
            squares += (imaginary - imaginary.swapaxes(1, 2)) ** 2
        squared_trace = np.einsum("raal,a->rl", real, 1 / floored) ** 2
        potentials.append(np.einsum("rabl,ab->rl", squares, weights) / np.maximum(squared_trace, TINIEST))
    return np.array(potentials)
