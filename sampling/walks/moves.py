"""Sweeps of the rotation walks: their kernels, their random numbers, and the layout of the state."""

import math

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.lanes import LANES, zeros_for_lanes
from ...construction.fields import Field, real_view
from ...eigensteps.vocabulary import Frames
from .angle_kernel import ANGLE_OPERATIONS, fill_circle_points
from .rotation_kernel import complex_chains, one_complex_chain, one_real_chain, real_chains

MAX_RANK_IN_LANES = 24
"""Past this, the coordinates of one chain fill the lanes as well as many chains do, and take less cache."""

MOVE_OPERATIONS, OPERATIONS_PER_PIECE = 130, 70
"""What a move costs in plain Python: to find its rotations, and to apply them to each piece of the vectors."""

VECTORS_PER_MOVE = {"real": 3, "complex": 2}
"""Two real vectors cannot turn in their plane and keep their lengths."""

KERNELS = {
    ("real", 1): one_real_chain,
    ("real", LANES): real_chains,
    ("complex", 1): one_complex_chain,
    ("complex", LANES): complex_chains,
}


class Moves:
    """The moves of one chain, or of LANES chains side by side, on vectors with these falling squared lengths.

    `planned_sweeps` is about how many sweeps will be asked for in all, which tells whether compiling pays.
    """

    def __init__(
        self,
        lengths: Floats,
        rank: int,
        field: Field,
        chains: int,
        rng: np.random.Generator,
        planned_sweeps: int,
    ) -> None:
        self.lengths = lengths
        self.rank = rank
        self.field = field
        self.chains = chains
        self.rng = rng
        pieces = math.ceil(rank / LANES) if chains == 1 else rank
        self.shape = (len(lengths), 2 if field == "complex" else 1, pieces)  # of a state, without its lanes

        moves = planned_sweeps * len(lengths)
        self.kernel = KERNELS[field, chains]
        self._sweep = self.kernel.for_work(moves * (MOVE_OPERATIONS + OPERATIONS_PER_PIECE * pieces))
        self._fill_angles = fill_circle_points.for_work(
            moves * chains / LANES * ANGLE_OPERATIONS, self.kernel
        )

    def coordinates(self, state: Floats) -> Floats:
        """A view of a state as (chains, K, rank, components)."""
        by_chain = state.reshape(*self.shape[:2], -1, self.chains)[:, :, : self.rank]
        return by_chain.transpose(3, 0, 2, 1)

    def make(self, state: Floats, sweeps: int, records: Floats) -> None:
        """Make so many sweeps before each of the records, which are copies of the state."""
        moves = sweeps * len(records) * len(state)
        shape = (moves,) if self.chains == 1 else (moves, LANES)
        if self.field == "real":
            randoms = (self.rng.random((moves, 2)), *self.circle_points(shape), self.rng.random(shape))
        else:
            randoms = (self.rng.random((moves, 1)), *self.circle_points(shape))
        self._sweep(state, self.lengths, sweeps, randoms, records)

    def circle_points(self, shape: tuple[int, ...]) -> tuple[Floats, Floats]:
        """The cosines and the sines of uniform angles."""
        size = math.prod(shape)
        uniforms = self.rng.random((math.ceil(size / LANES), LANES))
        cosines = np.empty_like(uniforms)
        sines = np.empty_like(uniforms)
        self._fill_angles(uniforms, cosines, sines)
        return cosines.ravel()[:size].reshape(shape), sines.ravel()[:size].reshape(shape)


def swept(frames: Frames, lengths: Floats, sweeps: int, rng: np.random.Generator) -> Frames:
    """Each frame of a batch after some sweeps of its own. It keeps its operator and these squared lengths."""
    size, rank, K = frames.shape
    field: Field = "complex" if np.iscomplexobj(frames) else "real"
    if VECTORS_PER_MOVE[field] > K or not sweeps:
        return frames
    chains = LANES if size >= LANES // 2 and rank <= MAX_RANK_IN_LANES else 1
    batches = math.ceil(size / chains)
    order = np.argsort(-lengths, kind="stable")
    longest = lengths[order[0]]
    moves = Moves(lengths[order] / longest, rank, field, chains, rng, batches * sweeps)

    out = np.array(frames, order="C")
    vectors = real_view(out).swapaxes(1, 2)
    state = zeros_for_lanes(*moves.shape)  # a spare lane moves whatever it holds, and is not read
    record = np.empty((1, *state.shape))
    coordinates = moves.coordinates(state)
    places = slice(None) if (order == np.arange(K)).all() else order  # a slice saves a copy
    for start in range(0, size, chains):
        batch = vectors[start : start + chains]
        coordinates[: len(batch)] = batch[:, places]
        state /= math.sqrt(longest)
        moves.make(state, sweeps, record)
        state *= math.sqrt(longest)
        batch[:, places] = coordinates[: len(batch)]
    return out
