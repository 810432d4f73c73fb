"""The mean, quantiles and extremes of a measure over any number of draws, in memory that does not grow."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers
from .weights import Tail, WeightedSums

CENTROIDS = 2**13
"""The weighted values that stand for all. They place a quantile to 0.02% in the middle, and more finely in the
tails.
"""

BATCHES = 64
"""The standard error comes from the means of this many consecutive batches, or up to twice as many."""

MERGED_AT_ONCE = 2**18
"""Values wait until there are this many, which take 2 MiB. Each merge sorts all the centroids again."""

QUANTILES = (0.01, 0.25, 0.5, 0.75, 0.99)
"""The quartiles, and the tails that a long run is usually made for."""


class Summary:
    """The values seen so far: weighted values that stand for their distribution, and sums over batches."""

    def __init__(self, is_unbounded: bool = False) -> None:
        """The values of a measure that `is_unbounded` are watched for a tail that leaves them no mean."""
        self.is_weighted = False
        self.count = 0  # of the finite values
        self.infinite = 0
        self.least = math.inf
        self.greatest = -math.inf
        self._centroids = np.empty(0)
        self._masses = np.empty(0)
        self._waiting_values: list[Floats] = []
        self._waiting_weights: list[Floats] = []
        self._merged = 0  # of the finite values
        self._sums = np.zeros(2 * BATCHES)
        self._batch = 1
        self._moments = WeightedSums(1, may_be_events=False)
        self._tail = Tail() if is_unbounded else None

    @property
    def values(self) -> Floats:
        """The sorted values that stand for all."""
        self._merge()
        return self._centroids

    @property
    def weights(self) -> Floats:
        """How much each of `values` stands for."""
        self._merge()
        return self._masses

    def add(self, values: ArrayLike, weights: Floats | None = None) -> None:
        """Either all the values of a summary have weights, on one scale, or none has."""
        given = np.asarray(values, dtype=float)
        finite = given[np.isfinite(given)]
        self.infinite += given.size - finite.size
        if not finite.size:
            return
        if not self.count:
            self._moments = WeightedSums(1, may_be_events=np.asarray(values).dtype.kind in "biu")
        if weights is not None:
            self.is_weighted = True
            weights = weights[np.isfinite(given)]
            self._waiting_weights.append(weights)
        self._moments.add(finite[:, None], np.ones(len(finite)) if weights is None else weights)
        if self._tail is not None:
            self._tail.add(finite)
        self._waiting_values.append(finite)
        self._add_to_batches(finite)
        self.count += len(finite)
        self.least = min(self.least, finite.min())
        self.greatest = max(self.greatest, finite.max())
        if self.count - self._merged >= MERGED_AT_ONCE:
            self._merge()

    def _add_to_batches(self, finite: Floats) -> None:
        while self.count + len(finite) > len(self._sums) * self._batch:
            self._sums = np.pad(self._sums.reshape(-1, 2).sum(axis=1), (0, BATCHES))
            self._batch = 2 * self._batch
        first_batch, already_in_it = divmod(self.count, self._batch)
        starts = np.arange(-already_in_it, len(finite), self._batch).clip(min=0)
        self._sums[first_batch : first_batch + len(starts)] += np.add.reduceat(finite, starts)

    def _merge(self) -> None:
        if not self._waiting_values:
            return
        weights = np.concatenate(self._waiting_weights) if self._waiting_weights else None
        new, masses = _compressed(*_distinct(np.concatenate(self._waiting_values), weights))
        both = _distinct(np.append(self._centroids, new), np.append(self._masses, masses))
        self._centroids, self._masses = _compressed(*both)
        self._waiting_values.clear()
        self._waiting_weights.clear()
        self._merged = self.count

    def _batched_error(self) -> float:
        """The error that allows for correlation between draws. Weighted draws have none."""
        means = self._sums[: self.count // self._batch] / self._batch
        if self.is_weighted or len(means) < 2:
            return 0.0
        unit = np.abs(means).max() or 1.0  # so that no square overflows
        return unit * (means / unit).std(ddof=1) * math.sqrt(self._batch / self.count)

    def _why_no_mean(self) -> str | None:
        if self.infinite:
            return "some of the values are infinite"
        if self._tail is not None and self._tail.may_have_no_mean:
            return (
                f"the tail is too heavy for these draws to give one. Its Pareto index is about {self._tail.index:.1f}, "
                "and from 1 on no mean exists"
            )
        return None

    def facts(self) -> dict[str, Any]:
        """The quantiles are those of the finite values. A mean or an error that the draws cannot support is None."""
        if not self.count:
            return {"count": 0, "infinite": self.infinite}
        why_no_mean = self._why_no_mean()
        error = self._moments.errors(self._batched_error()).item()
        quantiles = np.quantile(self.values, QUANTILES, weights=self.weights, method="inverted_cdf")
        return {
            "count": self.count,
            "infinite": self.infinite,
            "mean": None if why_no_mean else self._moments.means().item(),
            "standard_error": None if why_no_mean or math.isinf(error) else error,
            "why_no_mean": why_no_mean,
            "min": self.least,
            "quantiles": dict(zip(map(str, QUANTILES), quantiles, strict=True)),
            "max": self.greatest,
        }


def _distinct(values: Floats, weights: Floats | None) -> tuple[Floats, Numbers]:
    """The sorted values, each with its total weight. Counting needs no indices, and is much faster."""
    if weights is None:
        return np.unique(values, return_counts=True)
    distinct, places = np.unique(values, return_inverse=True)
    return distinct, np.bincount(places, weights)


def _compressed(values: Floats, weights: Numbers) -> tuple[Floats, Floats]:
    """Merge sorted neighbours, as a t-digest does, once there are too many."""
    if len(values) <= 4 * CENTROIDS:
        return values, weights
    total = np.cumsum(weights)
    cuts = total[-1] * np.sin(np.linspace(0, np.pi / 2, CENTROIDS, endpoint=False)) ** 2
    starts = np.unique(np.searchsorted(total, cuts, side="right"))
    merged = np.add.reduceat(weights, starts)
    return np.add.reduceat(values * weights, starts) / merged, merged
