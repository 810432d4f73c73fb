"""What a search is over: an objective with its bound, and a constraint. The strategy follows from these alone."""

import math
from dataclasses import dataclass

import numpy as np

from ...construction.fields import gaussian
from ...construction.measures.record import Bound, Objective
from ...eigensteps.vocabulary import Frames
from .constraints.unit_vectors import Constraint


@dataclass(frozen=True, kw_only=True)
class Problem:
    name: str  # of the measure
    objective: Objective
    constraint: Constraint
    bound: Bound | None = None
    # A bound on the coherence, which frames that meet `bound` often meet too.
    least_coherence: float | None = None
    scale: float = 1.0  # of a smooth objective's values, by which a descent divides them

    @property
    def shape(self) -> tuple[int, int]:
        """The rank and the number of vectors."""
        return self.constraint.shape

    @property
    def moves_rotation(self) -> bool:
        return self.objective.depends_on_basis or self.constraint.depends_on_rotation

    def plain_rotation(self) -> Frames | None:
        """The isometry that adds rows of zeros up to dimension M, or None if the identity will do."""
        M = self.constraint.dimension
        if self.shape[0] == M and not self.moves_rotation:
            return None
        return np.eye(M, self.shape[0], dtype=self.constraint.dtype)

    def random_rotation(self, rng: np.random.Generator) -> Frames | None:
        if (plain := self.plain_rotation()) is None:
            return None
        return self.constraint.rotation_near(gaussian(plain.shape, plain.dtype, rng))

    def reach(self, score: float) -> float:
        """The size against which a change in a score is judged.

        A squared cosine near 1 is judged by its squared sine, and so by the angle. The scores of the user's own
        measure are already shares of its range.
        """
        if self.objective.is_own:
            return 1.0
        return min(score, 1 - score) if self.objective.has_many_terms and score < 1 else score


def scale_of(problem: Problem, frame: Frames, values: list[float]) -> float:
    """The size by which a smooth objective is divided, so that one stiffness suits all."""
    if problem.objective.has_many_terms:
        return 1.0
    term = float(problem.objective.terms(frame)[0][0])  # the first call also checks a user's gradient
    if problem.objective.is_own:
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        return max(finite) - min(finite) or 1.0
    return term or 1.0
