"""The descents over one table, which move the angles of its turns."""

import numpy as np

from ....base.aliases import Floats
from ....base.running.deadline import check_time
from ....construction.over_tables.scores import FIRST_ROUNDS, LAST_ROUNDS, CoherenceScore, descent_operations
from ....eigensteps.vocabulary import Frames
from ..constraints.table_frames import TableFrames
from ..problem import Problem
from .general import GeneralDescent, Loss

STARTS_EXPECTED = 48
"""The kernel is compiled if that pays over about this many starts."""


class TurningDescent(GeneralDescent):
    """For any objective. `vectors` is the frame itself."""

    def __init__(self, problem: Problem, start: Floats, rotation: Frames | None = None) -> None:
        assert isinstance(problem.constraint, TableFrames)
        self.table = problem.constraint
        super().__init__(problem, self.table.frame_at(start))
        self._move_to(start)

    def _move_to(self, angles: Floats) -> None:
        self.angles = angles
        self.vectors = self.table.frame_at(angles)

    def frame(self) -> Frames:
        return self.vectors

    def placed(self) -> Frames:
        return self.vectors

    def _minimise(self, loss: Loss, stiffness: float, steps: int) -> None:
        from scipy.optimize import minimize

        turns = self.table.turns
        self.has_converged = True
        if not len(turns.smooth):
            return

        def with_signs(smooth: Floats) -> Floats:
            angles = self.angles.copy()
            angles[turns.smooth] = smooth
            return angles

        def value_and_slopes(smooth: Floats) -> tuple[float, Floats]:
            check_time()
            angles = with_signs(smooth)
            frame = self.table.frame_at(angles)
            value, gradient = loss(frame)
            return value, turns.slopes(angles, frame, gradient)[turns.smooth]

        def keep(smooth: Floats) -> None:
            self._move_to(with_signs(smooth))

        method, options = self._method(len(turns.smooth), steps)
        start = self.angles[turns.smooth]
        found = minimize(value_and_slopes, start, jac=True, method=method, options=options, callback=keep)
        keep(found.x)
        self.has_converged = found.nit < steps


class CoherenceTurningDescent(TurningDescent):
    """For the coherence, by the kernel that `measure_over` uses."""

    last_doublings = int(FIRST_ROUNDS.max())

    @property
    def _score(self) -> CoherenceScore:
        turns = self.table.turns
        components = 2 if turns.dtype.kind == "c" else 1
        each = descent_operations(*self.table.shape, len(turns.steps), len(turns.smooth), components)
        return CoherenceScore(self.table.score.measure, 1.0, STARTS_EXPECTED * each)

    def _minimise_norm(self, doublings: int, stiffness: float) -> float:
        check_time()
        angles, estimates = self._score.through(np.array([[doublings]]), self.table.turns, self.angles[None])
        self._move_to(angles[0])
        self.has_converged = True
        return float(estimates[0])

    def refine(self, *, briefly: bool = False) -> None:
        for doublings in LAST_ROUNDS[0, : 2 if briefly else None]:
            self._minimise_norm(doublings, 0)
