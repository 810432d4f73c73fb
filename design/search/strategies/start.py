"""What a strategy knows of the search, and what it proposes."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....construction.fields import Field
from ....construction.measures.bounds import coherence_bound
from ....eigensteps.vocabulary import Frames
from ..descents.descent import Descent
from ..problem import Problem

FRESH_DOUBLINGS = (1, 3)
"""The range of a fresh start's first norm, p = 2^doublings. Soft norms find good basins, but always the same few."""

MOST_EXTRA = 0.7
"""The most vectors that a larger packing has beyond N, as a share of N."""


class Cycle(NamedTuple):
    """A rotation whose orbits, one after another, make up a packing."""

    number: int  # of the start that chose it
    powers: Frames  # (order, M, M)
    lengths: list[int]  # of the orbits


class Symmetric(NamedTuple):
    """The best descent so far from the orbits of one rotation."""

    cycle: Cycle
    descent: Descent


@dataclass(frozen=True, kw_only=True)
class View:
    """All that some starts know of the search so far. Each is then fixed by its number, whoever runs it."""

    problem: Problem
    current: Descent | None  # the one that starts hop from
    best: Descent | None
    larger: Descent | None  # the best packing with too many vectors, if it is about as good as any with N
    symmetric: tuple[Symmetric, ...] = ()  # those of the rotations that have done best

    @property
    def best_score(self) -> float:
        return math.inf if self.best is None else self.best.score

    @functools.cached_property
    def most_vectors(self) -> int:
        """The size of the largest packing worth a try. By the bounds, a larger one cannot beat the best so far."""
        M, N = self.problem.shape
        if not self.problem.constraint.allows_deleting or self.best is None:
            return N
        field = "complex" if self.problem.constraint.dtype.kind == "c" else "real"
        most = N
        while most < N * (1 + MOST_EXTRA) and _least_score(M, most + 1, field) < self.best_score:
            most += 1
        return most


@functools.lru_cache(maxsize=4096)
def _least_score(M: int, N: int, field: Field) -> float:
    return coherence_bound(M, N, field=field)[0] ** 2


@dataclass(frozen=True, kw_only=True)
class Start:
    vectors: Frames
    doublings: tuple[int, int] = FRESH_DOUBLINGS
    parent: Descent | None = None  # the descent that it is a change to. Without one it is independent.
    must_beat_best: bool = False  # or else it need only be about as good as the current descent
    cycle: Cycle | None = None  # if the vectors are its orbits


Strategy = Callable[[View, int, np.random.Generator], Start | None]
"""From the view and the number of the start. None means that the strategy has nothing to offer here."""
