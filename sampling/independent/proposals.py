"""Two ways to draw the tables of one part independently, each with the logarithm of its weight.

For the uniform law, the mean weight is the part's volume.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.kernels import CALL_SECONDS, NANOSECOND
from ...base.numbers.precision import DOUBLE_EPSILON, TINIEST
from ...base.running.progress import stage
from ...construction.fields import Field
from ...eigensteps.geometry.ranges import ranges_in_fractions
from ...eigensteps.polytope import Polytope, part_polytope
from ...eigensteps.vocabulary import Entry
from ..plan import CHUNK_ENTRIES, Plan, make_plan
from .removal_kernel import remove_vectors

TRY_NS = 15
"""One eigenvalue in one try at a density."""


ROOT_NS = 8
"""One pair of eigenvalues in the secular equations."""

Proposal = Callable[[int, np.random.Generator], tuple[Floats, Floats]]
"""From a number of draws to their tables and the logarithms of their weights."""

LEAST_TRIES, VECTORS_PER_TRY = 6, 3
"""The tries behind each density. With one for every few vectors, their noise adds up to a constant over a table."""


GUIDE_DRAWS, GUIDE_DRAWS_PER_FEATURE = 4000, 100
"""The uniform tables to which a guide is fitted: these, or enough that fitting adds little noise."""

UNGUIDED, MAX_CONCENTRATION = 0.01, 1e6
"""The share of entries drawn uniformly, which bounds the weights; and a cap for entries that hardly vary."""

FAIR_SHARE = 0.1
"""An order of removal whose draws are worth this share of their number is not worth improving on."""


def _tries(polytope: Polytope) -> int:
    return LEAST_TRIES + polytope.N // VECTORS_PER_TRY


def removal_seconds(polytope: Polytope) -> float:
    """The nominal time of one draw."""
    return polytope.N * polytope.M * (TRY_NS * _tries(polytope) + ROOT_NS * polytope.M) * NANOSECOND


def by_removal(polytope: Polytope, field: Field) -> Proposal:
    """For the natural law of a part that starts from zero."""
    scale = polytope.fractions.spectrum[0]
    spectrum, lengths = (
        np.array([v / scale for v in values], dtype=float) for values in polytope.fractions[:2]
    )
    log_volume = _log_volume_of_all_patterns(polytope)
    half_beta = 1.0 if field == "complex" else 1 / 2
    log_gammas = np.array([math.inf, *(math.lgamma(k / 2) for k in range(1, 2 * polytope.N + 1))])

    def draw(size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        tables = np.zeros((size, polytope.N + 1, polytope.M))
        weights = np.empty(size)
        remove = remove_vectors.for_work(
            size * removal_seconds(polytope) / NANOSECOND
        )  # an operation takes about that
        remove(spectrum, lengths, half_beta, _tries(polytope), log_gammas, tables, weights, rng)
        return tables * float(scale), np.where(np.isfinite(weights), weights + log_volume, -np.inf)

    return draw


def _log_volume_of_all_patterns(polytope: Polytope) -> float:
    """The volume of all tables with this spectrum, whatever their row sums. The weights are densities of those sums.

    By Weyl's formula it is the product of (λ_i − λ_j)/(j − i) over the unequal pairs, with zeros added up to N values.
    """
    scale = polytope.fractions.spectrum[0]
    zeros = polytope.N - polytope.M
    total = polytope.dimension * logarithm(scale)
    for i, value in enumerate(polytope.fractions.spectrum):
        gaps_to_later = [float((value - other) / scale) for other in polytope.fractions.spectrum[i + 1 :]]
        gaps = np.append(gaps_to_later, [float(value / scale)] * zeros)
        total += np.log(gaps / np.arange(1, len(gaps) + 1), out=np.zeros(len(gaps)), where=gaps > 0).sum()
    return total


def logarithm(value: Fraction) -> float:
    """Of a fraction that may be out of the range of floats."""
    return math.log(value.numerator) - math.log(value.denominator)


class Guided:
    """For the uniform law of any part. Entry after entry is drawn within its exact bounds, from a fitted Beta law.

    The fit is to tables from a walk, but it only guides: the weights make up for whatever it gets wrong.
    """

    def __init__(self, polytope: Polytope, rng: np.random.Generator) -> None:
        self.polytope = polytope
        self.scale = polytope.scale
        self.blank = np.asarray(polytope.table(np.zeros(polytope.dimension))) / self.scale
        ranges = ranges_in_fractions(polytope, list(product(range(polytope.N + 1), range(1, polytope.M + 1))))
        ends = np.array(list(ranges.values()), dtype=float) / self.scale
        self.low, self.high = ends.T.reshape(2, *self.blank.shape)
        lengths = np.array(polytope.fractions.squared_lengths, dtype=float) / self.scale
        self.traces = np.cumsum([self.blank[0].sum(), *lengths])
        self.needed = [
            np.pad(np.cumsum(np.sort(lengths[:n])[::-1]), (0, polytope.M), "edge")[: polytope.M]
            for n in range(1, polytope.N)
        ]
        self.fits: dict[Entry, tuple[Floats, float]] = {}
        draws = max(GUIDE_DRAWS, GUIDE_DRAWS_PER_FEATURE * 2 * polytope.M)
        walk = make_plan(Plan(polytope=polytope, field=None, gives_tables=True, gives_frames=False))
        tables = walk.draw(draws, rng)["eigensteps"] / self.scale
        for entry, low, room, features in self._steps(tables):
            shares = np.clip((tables[:, entry[0], entry[1]] - low) / np.maximum(room, TINIEST), 0, 1)
            slopes = np.linalg.lstsq(features, shares)[0]
            means = np.clip(features @ slopes, UNGUIDED, 1 - UNGUIDED)
            spread = max(np.mean((shares - means) ** 2 / (means * (1 - means))), 1 / MAX_CONCENTRATION)
            self.fits[entry] = slopes, max(1 / spread - 1, 1.0)

    def _steps(self, tables: Floats) -> Iterator[tuple[Entry, Any, Any, Floats]]:
        """For each coordinate its place, bounds and predictors, given those before. The last of each row is
        filled in.
        """
        nodes = self.polytope.layout.nodes
        spans = np.maximum(self.high - self.low, TINIEST)
        for n in range(self.polytope.N - 1, 0, -1):
            if not len(free := np.flatnonzero(nodes[n] >= 0)):
                continue
            high = np.minimum(tables[:, n + 1], self.high[n])
            low = np.maximum(np.pad(tables[:, n + 1, 1:], ((0, 0), (0, 1))), self.low[n])
            later = np.where(nodes[n + 1] >= 0, (tables[:, n + 1] - self.low[n + 1]) / spans[n + 1], 0)
            for m in free[:-1].tolist():
                used = tables[:, n, :m].sum(axis=1)
                # Each partial sum from here on must be able to reach that of the longest lengths, and the last its own.
                reachable = used[:, None] + np.cumsum(high[:, m:], axis=1) - high[:, m, None]
                needed = np.append(self.needed[n - 1][m:-1], self.traces[n])
                bottom = np.maximum(low[:, m], (needed - reachable).max(axis=1))
                room = np.minimum(high[:, m], self.traces[n] - used - low[:, m + 1 :].sum(axis=1)) - bottom
                earlier = ((tables[:, n] - self.low[n]) / spans[n])[:, free[free < m]]
                features = np.column_stack([np.ones(len(tables)), room / spans[n, m], later, earlier])
                yield (n, m), bottom, room, features
            tables[:, n, free[-1]] += self.traces[n] - tables[:, n].sum(axis=1)

    def __call__(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        from scipy.special import betaln

        tables = np.tile(self.blank, (size, 1, 1))
        weights = np.full(size, self.polytope.dimension * math.log(self.scale))
        for (n, m), low, room, features in self._steps(tables):
            slopes, concentration = self.fits[n, m]
            a = concentration * np.clip(np.clip(features, 0, 1) @ slopes, UNGUIDED, 1 - UNGUIDED)
            shares = np.where(rng.random(size) < UNGUIDED, rng.random(size), rng.beta(a, concentration - a))
            shares = np.clip(shares, DOUBLE_EPSILON, 1 - DOUBLE_EPSILON)
            guide = (
                (a - 1) * np.log(shares)
                + (concentration - a - 1) * np.log1p(-shares)
                - betaln(a, concentration - a)
            )
            weights += np.log(room, out=np.full(size, -np.inf), where=room > 0)
            weights -= np.logaddexp(math.log(UNGUIDED), math.log1p(-UNGUIDED) + guide)
            tables[:, n, m] = low + shares * np.maximum(room, 0)
        tables = self.polytope.table(self.polytope.point(tables * self.scale))
        return tables, np.where(self.polytope.contains(tables), weights, -np.inf)


def effective_size(log_weights: Floats) -> float:
    """Kish's: the number of equally weighted draws that would be as precise."""
    if not np.isfinite(log_weights).any():
        return 0.0
    weights = np.exp(log_weights - log_weights.max())
    return float(weights.sum() ** 2 / (weights**2).sum())


def in_pieces(
    polytope: Polytope, proposal: Proposal, size: int, rng: np.random.Generator
) -> Iterator[tuple[Floats, Floats]]:
    """Draws in calls short enough to feel Ctrl-C."""
    in_time = int(CALL_SECONDS / removal_seconds(polytope))
    in_memory = CHUNK_ENTRIES // (polytope.M * polytope.N)
    stride = max(1, min(in_time, in_memory))
    return (proposal(min(stride, size - done), rng) for done in range(0, size, stride))


def best_removal(
    polytope: Polytope, field: Field, size: int, rng: np.random.Generator
) -> tuple[list[int], Proposal, float]:
    """An order of the vectors, its proposal, and what share of `size` trial draws they were worth.

    The order changes neither the volume nor the frames' law. Removing the shortest first is usually best, but where
    some vectors are nearly as long as they can be, those must go early too.
    """
    lengths = polytope.fractions.squared_lengths
    N = polytope.N
    falling = sorted(range(N), key=lengths.__getitem__, reverse=True)
    tried = []
    ends_first = [falling[i] for i in np.argsort(np.abs(np.arange(N) - N / 2), kind="stable")]
    longest_last = falling[N // 4 :] + falling[: N // 4][::-1]
    for order in (falling, ends_first, longest_last):
        reordered = replace(polytope.parts[0], squared_lengths=tuple(lengths[n] for n in order))
        proposal = by_removal(part_polytope(reordered), field)
        share = effective_size(log_weights(polytope, proposal, size, rng)) / size
        tried.append((order, proposal, share))
        if share >= FAIR_SHARE or len(set(lengths)) == 1:
            break
    return max(tried, key=lambda found: found[2])


def log_weights(polytope: Polytope, proposal: Proposal, size: int, rng: np.random.Generator) -> Floats:
    pieces = []
    with stage("weighted tables", size) as advance:
        for _, weights in in_pieces(polytope, proposal, size, rng):
            pieces.append(weights)
            advance(len(weights))
    return np.concatenate(pieces)
