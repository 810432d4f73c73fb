"""The descent on coherence by a kernel, for frames small enough that BLAS would gain nothing.

The kernel gives the same bits as plain Python and as machine code, so compiling changes only its speed.
"""

import math

import numpy as np

from ....base.compiling.kernels import CALL_SECONDS, NANOSECOND
from ....base.compiling.lanes import LANES, zeros_for_lanes
from ....base.numbers.precision import DOUBLE_EPSILON
from ....base.running.deadline import check_time
from ....eigensteps.vocabulary import Frames
from ...columns import with_lengths
from ..constraints.penalties import from_lanes, to_lanes
from ..problem import Problem
from .descent import STIFFNESS, Descent, norm_weights
from .lbfgs_kernel import Room, minimise
from .lift_kernel import lift_for, line_length
from .norm_kernel import Held, Pairs, Softening

PAIR_COORDINATE_NS = 0.3
"""One real coordinate of one pair of vectors, in one step of the compiled descent."""

MEMORY = 6
"""The steps that L-BFGS remembers."""

ROUGH_STEPS, ROUGH_GAIN = 300, 3e-5
"""A round ends after this many steps, or when a step is expected to gain this much over p."""

SUBSPACE_GAIN = 7e-5
"""The same for subspaces, whose soft norms are flatter. It was tuned on published records."""

REFINING_ROUNDS, REFINING_STEPS = {"brief": 1, "full": 40}, {"brief": 100, "full": 500}
"""The most updates of the terms' multipliers, and the most steps between two."""

REFINING_DOUBLINGS = 12
"""Refining first goes on to this norm, which tells apart minima that differ in the sixth digit. The multipliers then
hold the terms as stiffly as it does.
"""

GROWTH, MAX_GROWTH = 2, 2**12
"""The stiffness grows by this factor after a round that does not cut the error by as much, up to this in all."""

SETTLED = 1e-10
"""Refining ends when the largest term is within this share of their weighted mean, and the spectrum is as exact."""


STEPS_PER_ROUND = 30
"""The usual number, by which the work of a round is estimated."""

ROUNDS_PER_START = 5
"""Most starts are given up about half way."""

OPERATIONS_PER_BLOCK = 40
"""What a step does with a block of pairs, beside ten operations for each row."""


class KernelDescent(Descent):
    """It owns the arrays that the kernel works in, so descents can run on several threads."""

    last_doublings = 10

    def __init__(self, problem: Problem, start: Frames, rotation: Frames | None = None) -> None:
        super().__init__(problem, start, rotation)
        N = start.shape[1]
        rows = _rows(problem)
        blocks = math.ceil(N / LANES)
        frames = zeros_for_lanes(4 + 2 * MEMORY, rows, blocks)
        self.point = frames[0]
        self.room = Room(
            units=frames[1],
            gradient=frames[2],
            direction=frames[3],
            moves=frames[4 : 4 + MEMORY],
            changes=frames[4 + MEMORY :],
            numbers=np.zeros((2, MEMORY)),
        )
        self.pairs = Pairs(*zeros_for_lanes(len(Pairs._fields), N, blocks))
        to_lanes(1 - np.eye(N), self.pairs.is_pair)
        K = self.constraint.group_size
        self.lift = None if K == 1 else lift_for(len(start) // K, K, np.iscomplexobj(start), blocks)
        self.steps_per_call = math.ceil(
            CALL_SECONDS / (line_rows(problem) * N * N * PAIR_COORDINATE_NS * NANOSECOND)
        )
        self.operations = _operations_per_round(problem)

    @classmethod
    def prepare(cls, problem: Problem, starts: float) -> None:
        minimise.for_work(starts * ROUNDS_PER_START * _operations_per_round(problem))

    def _minimise_norm(self, doublings: int, stiffness: float) -> float:
        gain = ROUGH_GAIN if self.lift is None else SUBSPACE_GAIN
        return self._minimise(Softening(doublings), stiffness, ROUGH_STEPS, gain / 2**doublings)[1]

    def _minimise(
        self, softening: Softening, stiffness: float, steps: int, gain: float
    ) -> tuple[float, float]:
        """Returns the largest term and the weighted mean of the terms."""
        check_time()
        to_lanes(self.vectors, self.point)
        held = Held(self.penalties.spectrum, self.penalties.peaks, stiffness)
        steps = min(steps, self.steps_per_call)
        run = minimise.for_work(self.operations)
        try:
            largest, mean, taken = run(
                self.point,
                len(self.vectors),
                softening,
                (steps, gain),
                self.pairs,
                held,
                self.room,
                self.lift,
            )
        finally:
            self.vectors = with_lengths(from_lanes(self.point, self.vectors.shape), 1)
        if gain and softening.doublings <= self.last_doublings + self.extra_doublings:
            self.has_converged = taken < steps
        return largest, mean

    def refine(self, *, briefly: bool = False) -> None:
        """The method of multipliers: each term's weight in one round is its multiplier in the next."""
        effort = "brief" if briefly else "full"
        for doublings in range(self.doublings + 1, REFINING_DOUBLINGS + 1):
            self._one_round(doublings)
        multipliers = self.pairs.multipliers
        lines = self.constraint.lines(self.vectors)
        terms = np.abs(lines.conj().T @ lines) ** 2
        np.fill_diagonal(terms, 0)
        top = float(terms.max())
        if top < DOUBLE_EPSILON**2:  # the vectors are orthogonal
            return
        if not multipliers.any():
            weights = norm_weights(terms, 2 ** (self.doublings + self.extra_doublings))[1]
            to_lanes(weights / weights.sum(), multipliers)
        doublings = REFINING_DOUBLINGS + self.extra_doublings
        on_terms = 2**doublings * float((multipliers**2).sum())
        on_constraint = STIFFNESS * 2**REFINING_DOUBLINGS / len(self.vectors)
        growth = 1
        before = math.inf
        for _ in range(REFINING_ROUNDS[effort]):
            softening = Softening(doublings, on_terms * growth, top)
            largest, mean = self._minimise(softening, on_constraint * growth, REFINING_STEPS[effort], 0.0)
            multipliers[...] = self.pairs.weights
            self.score = mean
            error = max((largest - mean) / top, self.penalties.update(on_constraint * growth))
            if error < SETTLED:
                return
            if error > before / GROWTH:
                growth = min(growth * GROWTH, MAX_GROWTH)
            before = error


def _rows(problem: Problem) -> int:
    return problem.shape[0] * (2 if problem.constraint.dtype.kind == "c" else 1)


def line_rows(problem: Problem) -> int:
    """The real coordinates of each of the lines whose inner products are taken."""
    K = problem.constraint.group_size
    return (
        _rows(problem) if K == 1 else line_length(problem.shape[0] // K, problem.constraint.dtype.kind == "c")
    )


def _operations_per_round(problem: Problem) -> float:
    N = problem.shape[1]
    return STEPS_PER_ROUND * N * math.ceil(N / LANES) * (OPERATIONS_PER_BLOCK + 10 * line_rows(problem))
