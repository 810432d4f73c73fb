"""The mean of draws with or without weights, and a standard error that can be trusted.

An interval of 1.96 errors should cover the truth 95% of the time. Where few draws carry the error, it is widened as
Student's interval is. Where too few do, it is infinite. `benchmarks/error_bars.py` measures the coverage.
"""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers
from ..base.numbers.precision import TINIEST

FEWEST_TERMS = 5
"""A variance that rests on fewer draws, such as that of an event seen four times, can be wrong by a factor of four."""

FEWEST_EFFECTIVE_DRAWS = 3
"""With fewer, Student's law has under two degrees of freedom, and so has no variance itself."""

QUANTILE = NormalDist().inv_cdf(0.975)
"""The usual 1.96, at which the errors are made to cover."""

NO_MEAN_INDEX = 0.7
"""Past this Pareto index no feasible number of draws settles a mean (Vehtari and others, arXiv:1507.02646)."""

MAX_TAIL = 10_000
"""The largest values that are kept of a long run. They give the tail index to 1%."""

ROUNDING_SPREAD = 1e-12
"""Values that vary by less than this share of their size are constant, apart from rounding."""

POWERS = 5
"""The sums hold the powers from 0 to 4."""


class WeightedMean(NamedTuple):
    """A mean under the law that the weights give.

    Attributes
    ----------
    mean
        The weighted mean: a number, or an array if each draw has several values.
    error
        Its standard error, in the same shape. It is infinite where the draws cannot support one: if a few weights
        dominate, or if a few draws carry the variance, as for an event that was seen under five times.
    """

    mean: float | Numbers
    error: float | Floats


class Tail:
    """The largest of any number of positive values, which show how heavy their tail is."""

    def __init__(self) -> None:
        self.count = 0
        self._largest = np.empty(0)

    def add(self, values: Floats) -> None:
        self.count += len(values)
        least_kept = self._largest[0] if len(self._largest) == MAX_TAIL else 0
        self._largest = np.sort(np.append(self._largest, values[values > least_kept]))[-MAX_TAIL:]

    @property
    def length(self) -> int:
        """The values that count as the tail: as many as ArviZ takes, and at least one of two."""
        return math.ceil(min((len(self._largest) - 1) / 5, 3 * math.sqrt(self.count)))

    @property
    def index(self) -> float:
        """Hill's estimate of the Pareto index k. The chance of passing t falls like t^(−1/k)."""
        if self.length < 1:
            return 0.0
        return float(np.log(self._largest[-self.length :] / self._largest[-self.length - 1]).mean())

    @property
    def may_have_no_mean(self) -> bool:
        """Whether the index may be 1 or more.

        The cube root of Hill's estimate is nearly normal, with the relative error 1/(3√length). This allows three.
        """
        least_if_one = (1 - 1 / math.sqrt(max(self.length, 1))) ** 3
        return self.index > max(min(NO_MEAN_INDEX, least_if_one), ROUNDING_SPREAD)


class WeightSummary:
    """What the weights of any number of draws show by themselves. They must all be on one scale."""

    def __init__(self, weights: Floats | None = None) -> None:
        self.total = 0.0
        self.squares = 0.0
        self.tail = Tail()
        if weights is not None:
            self.add(weights)

    def add(self, weights: Floats) -> None:
        self.total += float(weights.sum())
        self.squares += float(weights @ weights)
        self.tail.add(weights)

    @property
    def ess(self) -> float:
        return self.total**2 / self.squares


class WeightedSums:
    """The sums of w^i·x^j from which the means of some real quantities follow, with their errors.

    The values x are in units of the largest so far, so that no power overflows. They are measured from their first
    mean, so that little cancels.
    """

    def __init__(self, quantities: int, may_be_events: bool) -> None:
        """If they `may_be_events`, quantities that are only ever 0 or 1 count as such."""
        self._unit = np.full(quantities, TINIEST)
        self._origin = np.zeros(quantities)
        self._sums = np.zeros((3, POWERS, quantities))  # for i from 0 to 2
        self._are_events = np.full(quantities, may_be_events)

    def add(self, values: Floats, weights: Floats) -> None:
        """`values` is (draws, quantities)."""
        self._are_events &= ((values == 0) | (values == 1)).all(axis=0)
        unit = np.maximum(self._unit, np.ldexp(0.5, np.frexp(np.abs(values).max(axis=0) + TINIEST)[1]))
        with np.errstate(under="ignore"):
            self._sums *= (self._unit / unit) ** np.arange(POWERS)[:, None]
            self._origin *= self._unit / unit
            self._unit = unit
            if not self._sums[1, 0].any() and weights.any():
                self._origin = weights @ (values / unit) / weights.sum()
            deviations = values / unit - self._origin
            weight_powers = np.array([weights > 0, weights, weights**2])
            power = np.ones_like(deviations)
            for j in range(POWERS):
                self._sums[:, j] += weight_powers @ power
                power *= deviations

    def _central(self, i: int, j: int) -> Floats:
        """Σ w^i·(x − mean)^j, by the binomial theorem. For i = 0 the mean is the plain one."""
        first = min(i, 1)
        shift = self._sums[first, 1] / self._sums[first, 0]
        terms = [math.comb(j, k) * self._sums[i, k] * (-shift) ** (j - k) for k in range(j + 1)]
        return np.maximum(np.sum(terms, axis=0), 0)

    def means(self) -> Floats:
        return (self._origin + self._sums[1, 1] / self._sums[1, 0]) * self._unit

    def errors(self, at_least: float = 0.0) -> Floats:
        """`at_least` is another estimate of the error, which is widened in the same way if it is the larger."""
        count, total, squares = self._sums[:, 0, 0]
        ess = total**2 / squares
        if ess < FEWEST_EFFECTIVE_DRAWS:
            return np.full_like(self._unit, math.inf)
        # The first is the delta method's variance. It is too small when a heavy draw lies near the mean by chance.
        # The second is right if the values do not depend on the weights.
        variances = np.maximum(self._central(2, 2) / squares, self._central(1, 2) / total) / (ess - 1)
        errors = np.maximum(np.sqrt(variances) * self._unit, at_least)

        spreads = self._central(0, 2)
        terms = spreads**2 / np.maximum(
            self._central(0, 4), TINIEST
        )  # for an event, the times that it was seen
        widened = errors * _student_factor(np.clip(terms, FEWEST_EFFECTIVE_DRAWS - 1, ess - 1))
        # An event that came out the same in every draw is no constant. Its chance is only not known.
        is_constant = (spreads <= ROUNDING_SPREAD**2 * count) & ~self._are_events
        return np.select([is_constant, terms >= FEWEST_TERMS], [errors, widened], math.inf)


def _student_factor(freedom: Floats) -> Floats:
    """Student's quantile over the normal one, by Fisher's series (Abramowitz and Stegun, 26.7.5).

    From two degrees of freedom on it is right to 4%, and SciPy would take longer to import than a small command runs.
    """
    z = QUANTILE**2
    series = [(z + 1) / 4, (5 * z**2 + 16 * z + 3) / 96, (3 * z**3 + 19 * z**2 + 17 * z - 15) / 384]
    return 1 + (series[0] + (series[1] + series[2] / freedom) / freedom) / freedom


def normalise_logs(log_weights: Floats) -> Floats:
    """Turn logarithms, in place, into weights that add up to 1."""
    log_weights -= log_weights.max()
    weights = np.exp(log_weights, out=log_weights)
    weights /= weights.sum()
    return weights


def weighted_mean(values: ArrayLike, weights: Floats, is_unbounded: bool = False) -> WeightedMean:
    """The mean of each column of the values. Those of a measure that `is_unbounded` may have none."""
    array = np.asarray(values)
    if array.dtype.kind not in "biufc" or array.shape[:1] != weights.shape:
        raise ValueError(
            f"the values must be numbers with one row for each of the {len(weights):,} draws, "
            f"not {array.dtype} of shape {array.shape}"
        )
    if not weights.all():
        array = array[weights > 0]
        weights = weights[weights > 0]
    if not np.isfinite(array).all():
        raise ValueError("some of the values are not finite, so they have no mean")
    is_complex = array.dtype.kind == "c"
    columns = (
        np.ascontiguousarray(array, complex if is_complex else float).reshape(len(array), -1).view(float)
    )
    sums = WeightedSums(columns.shape[1], may_be_events=array.dtype.kind == "b" or array.ndim == 1)
    sums.add(columns, weights)
    mean = sums.means()
    error = sums.errors()
    if is_complex:
        mean = mean.view(complex)
        error = np.hypot(error[0::2], error[1::2])
    if is_unbounded:
        tail = Tail()
        tail.add(array)
        error = np.full_like(error, math.inf) if tail.may_have_no_mean else error
    if array.ndim == 1:
        return WeightedMean(mean.item(), error.item())
    return WeightedMean(mean.reshape(array.shape[1:]), error.reshape(array.shape[1:]))
