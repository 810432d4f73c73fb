"""A round of starts. They share one view of the search, so they can run in any order and on any worker."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.running.deadline import OutOfTimeError, until
from .descents.descent import Descent
from .descents.descent_choice import descent_for
from .strategies.schedule import propose
from .strategies.start import Cycle, Start, View

TEMPERATURE = 2.5e-4
"""A start may end above the current score by a random share with this mean, as in Metropolis's rule."""

CLOSE_TO_BEST = 3e-5
"""A descent whose estimate is within this share of the best is refined a little, so that the two can be ranked."""


class Outcome(NamedTuple):
    descent: Descent
    is_independent: bool  # whether it began without regard to any frame that had been found
    stopped_by: BaseException | None = None  # what cut the descent short, if anything did
    cycle: Cycle | None = None  # if it began at the orbits of one rotation


@dataclass(frozen=True, kw_only=True)
class Round:
    view: View
    entropy: tuple[int, ...]
    deadline: float

    def __call__(self, number: int) -> Outcome:
        rng = np.random.default_rng(np.random.SeedSequence(self.entropy, spawn_key=(number,)))
        return self.run(propose(self.view, number, rng), rng)

    def run(self, start: Start, rng: np.random.Generator) -> Outcome:
        """A descent that is stopped keeps what it has reached."""
        problem = self.view.problem
        rotation = problem.random_rotation(rng) if start.parent is None else start.parent.rotation
        descent = descent_for(problem)(problem, start.vectors, rotation)
        first_doublings = int(rng.integers(*start.doublings, endpoint=True))
        is_independent = start.parent is None
        try:
            with until(self.deadline):
                descent.descend(first_doublings, self._score_to_beat(start, rng))
                if not descent.was_given_up and self._rivals_the_best(descent.score):
                    descent.refine(briefly=True)
        except (OutOfTimeError, KeyboardInterrupt) as stop:
            return Outcome(descent, is_independent, stop)
        return Outcome(descent, is_independent, cycle=start.cycle)

    def _score_to_beat(self, start: Start, rng: np.random.Generator) -> float:
        if start.must_beat_best:
            return self.view.best_score
        if self.view.current is None:
            return math.inf
        score = self.view.current.score
        return score + rng.exponential(TEMPERATURE) * self.view.problem.reach(score)

    def _rivals_the_best(self, score: float) -> bool:
        best = self.view.best_score
        return math.isfinite(score) and score < best + CLOSE_TO_BEST * self.view.problem.reach(best)
