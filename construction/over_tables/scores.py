"""A measure as a score on the angles of some turns, and the descents that lower it from many starts at once."""

from dataclasses import dataclass

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.compiling.kernels import CALL_SECONDS
from ...base.numbers.precision import DOUBLE_EPSILON
from ..measures.batches import unit_columns
from ..measures.record import Measure
from .coherence_kernel import descend
from .turns import Turns

OPERATION_SECONDS = 6e-10
"""One operation of the kernel, as measured."""

FIRST_ROUNDS = np.array([[1, 4, 7, 10], [3, 5, 7, 10], [5, 6, 8, 10]])
"""The values of log₂ p, which the starts take in turn. Soft norms find good basins, but always the same few."""

LAST_ROUNDS = np.array([[10, 13, 16, 19, 22, 25, 28]])
"""The last of these leaves a bias under 1e-8."""

DIFFERENCE_STEP = 1e-7
"""For forward differences, in radians: a little above the square root of rounding."""

ARMIJO, WOLFE = 1e-4, 0.9
"""Nocedal and Wright's constants for a line search."""

TRIALS, TRIALS_PER_TURN = 40, 10
"""The limit on the points that a descent by differences tries."""

FIRST_STEP = 0.3
"""In radians. It stays within the basin of the start."""


@dataclass(frozen=True)
class Score:
    """The measure times a sign, so that lower is wanted. Any measure will do, as only its values are used."""

    measure: Measure
    sign: float

    def at(self, turns: Turns, angles: Floats) -> Floats:
        """The scores (tables, points) at the angles (tables or 1, points, turns)."""
        frames = turns.turned(angles)
        values = self.measure(np.ascontiguousarray(frames).reshape(-1, *frames.shape[2:]))
        return self.sign * np.asarray(values, float).reshape(frames.shape[:2])

    def descended(self, turns: Turns, angles: Floats) -> tuple[Floats, Floats]:
        """From one start (tables, turns) for each table, the angles reached and scores that rank them.

        This is BFGS with the weak Wolfe conditions, which copes with kinks.
        Each start tries one point at a time, so that all can share a batch.
        """
        angles = angles.copy()
        size = len(angles)
        count = len(turns.smooth)
        scores, slopes = self._with_slopes(turns, angles)
        steepness = np.linalg.norm(slopes, axis=1)
        inverses = np.eye(count) * (FIRST_STEP / np.where(steepness > 0, steepness, 1))[:, None, None]
        lengths = np.ones(size)
        too_short = np.zeros(size)
        too_long = np.full(size, np.inf)
        for _ in range(TRIALS + TRIALS_PER_TURN * count):
            moves = -lengths[:, None] * (inverses @ slopes[..., None])[..., 0]
            going = np.flatnonzero(np.abs(moves).max(axis=1) > DIFFERENCE_STEP)
            if not len(going):
                break
            moves = moves[going]
            tried = angles[going]
            tried[:, turns.smooth] += moves
            new_scores, new_slopes = self._with_slopes(turns[going], tried)
            expected = np.vecdot(slopes[going], moves)
            gains = new_scores <= scores[going] + ARMIJO * expected
            is_done = gains & (np.vecdot(new_slopes, moves) > WOLFE * expected) & (expected < 0)
            too_long[going[~gains]] = lengths[going[~gains]]
            too_short[going[gains]] = lengths[going[gains]]
            lengths[going] = np.minimum((too_short + too_long) / 2, 2 * lengths)[going]
            done = going[is_done]
            inverses[done] = _updated(inverses[done], moves[is_done], new_slopes[is_done] - slopes[done])
            angles[done], scores[done], slopes[done] = (
                tried[is_done],
                new_scores[is_done],
                new_slopes[is_done],
            )
            lengths[done], too_short[done], too_long[done] = 1, 0, np.inf
        # A search along a line that was cut short may still have gained.
        angles[:, turns.smooth] -= too_short[:, None] * (inverses @ slopes[..., None])[..., 0]
        return angles, self.at(turns, angles[:, None])[:, 0]

    def refined(self, turns: Turns, angles: Floats) -> Floats:
        """The last digits, for the few descents that may be the best."""
        return angles

    def _with_slopes(self, turns: Turns, angles: Floats) -> tuple[Floats, Floats]:
        nudges = np.zeros((len(turns.smooth) + 1, len(turns.steps)))
        nudges[np.arange(1, len(nudges)), turns.smooth] = DIFFERENCE_STEP
        scores = self.at(turns, angles[:, None] + nudges)
        with np.errstate(invalid="ignore"):  # an infinite score has no slope
            slopes = (scores[:, 1:] - scores[:, :1]) / DIFFERENCE_STEP
        return scores[:, 0], np.nan_to_num(slopes, posinf=0, neginf=0)


def _updated(inverses: Floats, moves: Floats, changes: Floats) -> Floats:
    scaled = moves / np.vecdot(moves, changes)[:, None]
    left = np.eye(moves.shape[1]) - scaled[:, :, None] * changes[:, None]
    return left @ inverses @ left.mT + scaled[:, :, None] * moves[:, None]


@dataclass(frozen=True)
class CoherenceScore(Score):
    """The coherence, which has a kernel."""

    operations: float = 0  # of the whole job, which decides whether the kernel is compiled

    def descended(self, turns: Turns, angles: Floats) -> tuple[Floats, Floats]:
        return self.through(FIRST_ROUNDS, turns, angles)

    def refined(self, turns: Turns, angles: Floats) -> Floats:
        return self.through(LAST_ROUNDS, turns, angles)[0]

    def through(self, schedules: Indices, turns: Turns, angles: Floats) -> tuple[Floats, Floats]:
        """The angles and the scores after some rounds. The starts take the rows of the schedules in turn."""
        size, M, N = turns.frames.shape
        components = 2 if turns.dtype.kind == "c" else 1
        units = np.ascontiguousarray(unit_columns(turns.frames, DOUBLE_EPSILON))
        pairs = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        rounds = schedules[np.arange(size) % len(schedules)]
        estimates = np.empty(size)
        run = descend.for_work(self.operations)
        each = descent_operations(M, N, len(turns.steps), len(turns.smooth), components)
        stride = max(1, int(CALL_SECONDS / (each * OPERATION_SECONDS)))
        for start in range(0, size, stride):
            some = slice(start, start + stride)
            routes = (units[some], turns.axes[some], turns.steps, turns.kinds)
            run(routes, components, pairs[some], rounds[some], self.sign, estimates[some])
        return np.arctan2(pairs[..., 1], pairs[..., 0]), self.sign * estimates


def descent_operations(M: int, N: int, turns: int, smooth: int, components: int) -> int:
    """About how many operations one descent of the kernel takes. The counts of evaluations were measured."""
    evaluation = components * M * N * (8 * turns + 2 * N) + 10 * N * N + 8 * turns**2
    return evaluation * (25 + 5 * smooth)
