"""The angles with the lowest score over each of many tables. Tables with the same ties share their starts."""

import math
from dataclasses import dataclass

import numpy as np

from ...base.aliases import Floats
from .scores import FIRST_ROUNDS, Score
from .turns import Turns

MAX_LISTED_SIGNS = 10
"""Up to so many signs, all their patterns are tried. That takes some milliseconds for a table."""

STARTS_PER_SMOOTH_TURN, MOST_STARTS = 4, 96
"""With these, three other seeds improved none of the 333 corners of the 3 x 8 UNTFs by 1e-5, in either field."""

POINTS_PER_START = 4
"""The starts are the best of this many times as many random points."""

CLIMBS, FINALISTS = 12, 2
"""The patterns that are improved sign by sign if there are too many to list, and the descents that are refined."""

TIED = 1e-9
"""A frame must gain this share to replace the identity's, which is then kept wherever it is as good."""


@dataclass(frozen=True)
class Effort:
    """The random points that are scored over each table, and how many of them are then improved."""

    points: int
    starts: int

    @classmethod
    def needed(cls, signs: int, smooth: int, has_kernel: bool) -> "Effort":
        patterns = 2 ** min(signs, MAX_LISTED_SIGNS)
        if not smooth:
            return cls(patterns, 0 if signs <= MAX_LISTED_SIGNS else CLIMBS)
        starts = min((STARTS_PER_SMOOTH_TURN * smooth + 1) * (1 + signs), MOST_STARTS)
        # Each start keeps its kind of first round, whichever tables share the batch.
        starts = math.ceil(starts / len(FIRST_ROUNDS)) * len(FIRST_ROUNDS)
        points = max(POINTS_PER_START * starts, POINTS_PER_START * patterns)
        return cls(points, starts if has_kernel else math.ceil(starts / len(FIRST_ROUNDS)) + 1)


def random_angles(turns: Turns, count: int, rng: np.random.Generator) -> Floats:
    """Angles (count, turns). If there is room for every pattern of signs, they take turns, the identity's first."""
    angles = rng.uniform(-np.pi, np.pi, (count, len(turns.steps)))
    signs = len(turns.signs)
    if 2**signs <= count:
        are_flipped = (np.arange(count)[:, None] >> np.arange(signs)) & 1
    else:
        are_flipped = angles[:, turns.signs] > 0
    angles[:, turns.signs] = np.pi * are_flipped
    return angles


def lowest_angles(turns: Turns, score: Score, effort: Effort, rng: np.random.Generator) -> Floats:
    """The best angles (tables, turns) that were found."""
    size = len(turns)
    tables = np.arange(size)
    starts = best_starts(turns, score, effort, rng)
    if len(turns.smooth) and effort.starts:
        owners = np.repeat(tables, effort.starts)
        reached, scores = score.descended(turns[owners], starts.reshape(len(owners), -1))
        ranking = np.argsort(scores.reshape(size, -1), axis=1, kind="stable")[:, :FINALISTS]
        finalists = (ranking + effort.starts * tables[:, None]).ravel()
        refined = score.refined(turns[owners[finalists]], reached[finalists])
        starts = np.concatenate([refined.reshape(size, FINALISTS, -1), starts[:, :1]], axis=1)
    scores = score.at(turns, starts)
    angles = starts[tables, scores.argmin(axis=1)]
    plain = score.at(turns, np.zeros((1, 1, len(turns.steps))))[:, 0]
    angles[np.isclose(scores.min(axis=1), plain, rtol=TIED, atol=0) | (plain < scores.min(axis=1))] = 0
    return angles


def best_starts(turns: Turns, score: Score, effort: Effort, rng: np.random.Generator) -> Floats:
    """Angles (tables, starts, turns), the best first. There is at least one start."""
    points = random_angles(turns, effort.points, rng)
    ranking = np.argsort(score.at(turns, points[None]), axis=1, kind="stable")
    starts = points[ranking[:, : max(effort.starts, 1)]]
    if 2 ** len(turns.signs) <= effort.points:
        return starts
    owners = np.repeat(np.arange(len(turns)), starts.shape[1])
    return _with_better_signs(turns[owners], score, starts.reshape(len(owners), -1)).reshape(starts.shape)


def _with_better_signs(turns: Turns, score: Score, angles: Floats) -> Floats:
    """Flip the sign that gains most, until none gains."""
    flips = np.zeros((len(turns.signs) + 1, len(turns.steps)), bool)
    flips[np.arange(1, len(flips)), turns.signs] = True
    going = np.arange(len(angles))
    for _ in range(len(flips)):
        neighbours = np.where(flips, np.pi - angles[going, None], angles[going, None])
        best = score.at(turns[going], neighbours).argmin(axis=1)
        angles[going] = neighbours[np.arange(len(going)), best]
        going = going[best > 0]
        if not len(going):
            break
    return angles
