"""A local search, whichever optimiser makes its steps.

The vectors are normalised, and augmented Lagrangians hold any other constraint. The largest of many terms is softened
into their p-norm, and p doubles from round to round. The last digits come from multipliers on the terms, which remove
the norm's bias.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from ....base.aliases import Floats
from ....base.numbers.precision import DOUBLE_EPSILON, TINIEST
from ....eigensteps.vocabulary import Frames
from ..problem import Problem

STIFFNESS = 5.0
"""The stiffness of the penalties, for each unit of p over the rank. It was tuned on published records."""

SUBSPACE_DOUBLINGS = -1
"""The terms of subspaces are already the squares of their overlaps, so each norm has half the p."""

GIVE_UP_MARGIN = 1e-4
"""A descent is given up once its estimate passes the score to beat by this share.

The estimate is the mean of the terms under the norm's own weights. It rises with p toward the value at the end.
"""


class Descent(ABC):
    """One search, from directions (rank, N) and the rotation that carries them into the whole space.

    `score` ranks descents before their last digits are known. For an objective with many terms it is the estimate.
    """

    last_doublings: int  # of the last norm before refining, for lines that are far apart

    def __init__(self, problem: Problem, start: Frames, rotation: Frames | None = None) -> None:
        self.problem = problem
        self.constraint = problem.constraint
        self.vectors = self.constraint.normalised(start)
        self.rotation = rotation
        self.penalties = self.constraint.penalties(start.shape[1])
        self.extra_doublings = _extra_doublings(problem)
        self.doublings = 0  # of the last norm so far
        self.score = math.inf
        self.was_given_up = False
        self.has_converged = False  # whether its last round ended by itself, and not at its limit of steps

    @classmethod  # noqa: B027  (most descents need nothing)
    def prepare(cls, problem: Problem, starts: float) -> None:
        """Get ready for about this many starts. It changes only their speed."""

    def frame(self) -> Frames | None:
        """The point reached, made to meet the constraint."""
        return self.constraint.retract(self.vectors, self.rotation)

    def descend(self, first_doublings: int, score_to_beat: float = math.inf) -> None:
        """Minimise the norms for p = 2^first_doublings and upward."""
        if math.isfinite(score_to_beat):
            score_to_beat += GIVE_UP_MARGIN * self.problem.reach(score_to_beat)
        for doublings in range(first_doublings, max(first_doublings, self.last_doublings) + 1):
            self._one_round(doublings)
            if self.score > score_to_beat:
                self.was_given_up = True
                return

    def _one_round(self, doublings: int) -> None:
        stiffness = STIFFNESS * 2**doublings / len(self.vectors)
        self.score = self._minimise_norm(doublings + self.extra_doublings, stiffness)
        self.penalties.update(stiffness)
        self.doublings = doublings

    @abstractmethod
    def _minimise_norm(self, doublings: int, stiffness: float) -> float:
        """Move the vectors, and return the estimate."""

    @abstractmethod
    def refine(self, *, briefly: bool = False) -> None:
        """Find the last digits. A brief try tells whether this descent beats another."""


def _extra_doublings(problem: Problem) -> int:
    """Lines that are close need a harder norm to tell neighbours from others: p times their squared sine counts."""
    if problem.constraint.group_size > 1:
        return SUBSPACE_DOUBLINGS
    if not problem.objective.is_coherence or problem.bound is None or not 0 < problem.bound.value < 1:
        return 0
    square = problem.bound.value**2
    return max(round(math.log2(square / (1 - square))), 0)


def norm_weights(terms: Floats, p: int) -> tuple[float, Floats]:
    """The logarithm of the p-norm, and its derivatives by the terms, times the largest term."""
    top = max(terms.max(), DOUBLE_EPSILON**2)
    shares = terms / top
    weights = np.maximum(shares, TINIEST ** (1 / p / 2)) ** (p - 1)
    total = max(np.vdot(weights, shares), DOUBLE_EPSILON)
    return math.log(top) + math.log(total) / p, weights / total
