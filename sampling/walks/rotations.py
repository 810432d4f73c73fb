"""The rotation walks, which draw frames from the natural law in the limit of a long run."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.compiling.lanes import LANES, zeros_for_lanes
from ...base.numbers.precision import FLOAT_BYTES, TINIEST
from ...base.running.blas_threads import MAX_TINY_PRODUCT
from ...base.running.progress import stage
from ...construction.fields import Field, field_type, haar, real_view
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part
from ...eigensteps.vocabulary import Frames
from .costs import rotation_sweep_seconds
from .mixing import Schedule
from .moves import MAX_RANK_IN_LANES, Moves
from .placing_kernel import place_vectors, rotate_vectors
from .start import ScaledPart, WalkData, first_frame

POLISH_EVERY = {"equal": 2048, "unequal": 512}
"""Sweeps between corrections of the drift. With unequal lengths a move may round the same way every time."""

MOVES_PER_CALL, RECORDED_PER_CALL = 2**15, 2**17
"""The moves of all chains in one compiled call, and the floats that it records. Both then stay in the cache."""

OPERATIONS_PER_PLACED_FLOAT = 8
"""What it costs in plain Python to copy one float of a draw into its frame, with its phase."""

OPERATIONS_PER_PRODUCT = 5
"""And to add one term to an entry of a rotated frame."""


class Chains:
    """One walk on the frames of a part, or LANES walks side by side.

    There is a chain for each of the `first_frames`, which are (K, rank). `planned_sweeps` is about how many sweeps
    will be asked for in all, which tells whether compiling pays.
    """

    def __init__(
        self,
        part: WalkData,
        first_frames: Sequence[Frames] | Frames,
        rng: np.random.Generator,
        planned_sweeps: int,
    ) -> None:
        self.part = part
        self.rng = rng
        self.count = len(first_frames)
        self.dtype = first_frames[0].dtype
        self.field: Field = "complex" if self.dtype.kind == "c" else "real"
        K, rank = first_frames[0].shape
        self.moves = Moves(part.lengths, rank, self.field, self.count, rng, planned_sweeps)
        self.state = zeros_for_lanes(*self.moves.shape)
        self._set_vectors(np.asarray(first_frames))

        self.polish_every = POLISH_EVERY["unequal" if part.is_graded else "equal"]
        self.sweeps_per_call = min(self.polish_every, math.ceil(MOVES_PER_CALL / (K * self.count)))
        self.unpolished = 0
        self.listener: Callable[[int], object] | None = None  # is told of the sweeps made

    def advance(self, sweeps: int) -> None:
        for done in range(0, sweeps, self.sweeps_per_call):
            self._walk(min(self.sweeps_per_call, sweeps - done), 1)

    def records(self, stride: int, count: int) -> Iterator[Floats]:
        """Copies of the state, each after so many sweeps. They come a few at a time, along a first axis."""
        sweeps = min(stride, self.sweeps_per_call)
        at_once = max(1, min(self.sweeps_per_call // max(sweeps, 1), RECORDED_PER_CALL // self.state.size))
        for done in range(0, count, at_once):
            self.advance(stride - sweeps)
            yield self._walk(sweeps, min(at_once, count - done))

    def draw(self, thinning: int, out: Frames, first_row: int = 0) -> None:
        """Fill this part's vectors and coordinates of `out` (size, N, rank). The draws are listed chain by chain."""
        per_chain = math.ceil(len(out) / self.count)
        items = np.arange(per_chain * self.count).reshape(self.count, per_chain).T
        floats = len(out) * math.prod(self.state.shape[:2]) * self.part.rank
        place = place_vectors.for_work(OPERATIONS_PER_PLACED_FLOAT * floats, self.moves.kernel)
        for records in self.records(thinning, per_chain):
            some_items = np.array(items[: len(records)], order="C")
            items = items[len(records) :]
            records = records.reshape(*records.shape[:3], -1, self.count)
            phases = self._phases(len(records))
            places = self._places(len(records))
            place(
                records,
                phases,
                some_items,
                places,
                self.part.scale,
                (first_row, self.part.rank),
                real_view(out),
            )

    def _walk(self, sweeps: int, count: int) -> Floats:
        """Record the state `count` times, each after so many sweeps."""
        if self.unpolished >= self.polish_every:
            self._polish()
        records = np.empty((count, *self.state.shape))
        self.moves.make(self.state, sweeps, records)
        self.unpolished += sweeps * count
        if self.listener is not None:
            self.listener(sweeps * count)
        return records

    def _phases(self, records: int) -> tuple[Floats, Floats]:
        shape = (records, len(self.state), self.count)
        if self.field == "complex":
            return self.moves.circle_points(shape)
        signs = self.rng.random(shape) - 0.5
        return signs, signs

    def _places(self, records: int) -> Indices:
        """For each record, the column of each vector. Vectors of equal length change places at random."""
        keys = self.part.length_ranks + self.rng.random((records, len(self.state))) / 2
        return self.part.columns[np.argsort(keys, axis=1)]

    def _set_vectors(self, vectors: Frames) -> None:
        self.moves.coordinates(self.state)[...] = real_view(vectors)

    def _polish(self) -> None:
        """Rescale the vectors to their lengths, then take one Newton step back to the diagonal FF*."""
        vectors = np.array(self.moves.coordinates(self.state), order="C").view(self.dtype)[..., 0]
        squares = np.maximum(np.vecdot(vectors, vectors).real, TINIEST)
        vectors *= np.sqrt(self.part.lengths / squares)[..., None]
        roots = np.sqrt(np.maximum(self.part.spectrum, TINIEST))[..., None, :]
        basis = vectors / roots
        vectors -= basis @ ((basis.conj().mT @ basis - np.eye(self.part.rank)) * roots / 2)
        self._set_vectors(vectors)
        self.unpolished = 0


def _chain_count(part: Part, field: Field, steps: Schedule, size: int) -> int:
    """Many chains move faster, but each needs a burn-in. The costs are nominal, so the choice is repeatable."""
    if size == 1 or part.rank > MAX_RANK_IN_LANES:
        return 1
    return min(
        (1, LANES), key=lambda count: _sweeps(steps, size, count) * rotation_sweep_seconds(part, field, count)
    )


def _sweeps(steps: Schedule, size: int, chains: int) -> int:
    return steps.burn_in + math.ceil(size / chains) * steps.thinning


def diagonal_frames(
    polytope: Polytope, field: Field, schedules: Sequence[Schedule], size: int, rng: np.random.Generator
) -> Frames:
    """Draws (size, rank, N) with FF* diagonal. A Haar rotation of each gives the natural law."""
    rank = max(1, sum(part.rank for part in polytope.parts))
    dtype = field_type(field)
    vectors = np.zeros((size, polytope.N, rank), dtype)
    first_row = 0
    for part, steps in zip(polytope.parts, schedules, strict=True):
        if part.rank:
            count = _chain_count(part, field, steps, size)
            sweeps = _sweeps(steps, size, count)
            scaled = ScaledPart(part)
            # Every chain starts from frame 0, which the pilot runs have tried.
            chains = Chains(scaled, [first_frame(scaled, dtype, 0)] * count, rng, sweeps)
            with stage("sweeps", sweeps) as chains.listener:
                chains.advance(steps.burn_in)
                chains.draw(steps.thinning, vectors, first_row)
            first_row += part.rank
    return vectors.mT


def rotated_at_random(frames: Frames, M: int, rng: np.random.Generator) -> Frames:
    """Draws of `diagonal_frames`, each carried into dimension M by a Haar isometry."""
    size, rank, N = frames.shape
    isometries = haar(size, M, rank, frames.dtype, rng)
    if M * rank * N > MAX_TINY_PRODUCT:
        return isometries @ frames
    out = np.empty((size, M, N), frames.dtype)
    rotate = rotate_vectors.for_work(OPERATIONS_PER_PRODUCT * out.nbytes / FLOAT_BYTES * rank)
    rotate(real_view(np.ascontiguousarray(isometries)), real_view(frames.mT), real_view(out))
    return out
