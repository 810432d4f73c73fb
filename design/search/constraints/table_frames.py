"""The frames over one table, as a constraint."""

import numpy as np

from ....base.aliases import Floats
from ....base.running.deadline import seconds_left
from ....construction.measures.record import Measure
from ....construction.over_tables.scores import Score
from ....construction.over_tables.searching import POINTS_PER_START, Effort, best_starts, random_angles
from ....construction.over_tables.turns import Turns
from ....eigensteps.vocabulary import Frames
from .unit_vectors import UnitVectors

MAX_TRIED_SIGNS, TRIED_AT_ONCE = 16, 1024
"""Up to so many signs all their patterns are tried, in about a second, and so many frames are held at once."""

SIGN_EFFORT = Effort(points=64, starts=2)
"""One start among more signs than that. It takes about as long as a descent."""


class TableFrames(UnitVectors):
    """A point of this set is the angles of its turns, so nothing has to draw a descent back to it."""

    keeps_orbits = False
    allows_deleting = False
    fixes_the_table = True

    def __init__(self, turns: Turns, measure: Measure) -> None:
        _, M, N = turns.frames.shape
        super().__init__(M, N, turns.dtype)
        self.turns = turns
        self.score = Score(measure, 1.0)

    def frame_at(self, angles: Floats) -> Frames:
        return np.ascontiguousarray(self.turns.turned(angles[None, None])[0, 0])

    def random_point(self, rng: np.random.Generator) -> Floats:
        """Angles to start from: the best of a few, with their signs improved."""
        effort = Effort(POINTS_PER_START, 1) if len(self.turns.smooth) else SIGN_EFFORT
        return best_starts(self.turns, self.score, effort, rng)[0, 0]

    def best_of_all(self) -> Frames | None:
        """The best frame, if they are few enough to try them all."""
        turns = self.turns
        if len(turns.smooth) or len(turns.signs) > MAX_TRIED_SIGNS:
            return None
        angles = random_angles(turns, 2 ** len(turns.signs), np.random.default_rng(0))
        scores = []
        for start in range(0, len(angles), TRIED_AT_ONCE):
            if seconds_left() < 0:
                return None
            scores.append(self.score.at(turns, angles[None, start : start + TRIED_AT_ONCE])[0])
        return self.frame_at(angles[np.concatenate(scores).argmin()])
