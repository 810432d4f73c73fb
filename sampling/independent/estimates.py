"""The volume, as the mean weight of independent draws."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from ...base.aliases import Floats, Seed
from ...base.arguments import generator
from ...base.limits import check_memory
from ...base.numbers.precision import FLOAT_BYTES
from ...base.running.blas_threads import one_blas_thread
from ...eigensteps.geometry.volume import factors
from ...eigensteps.polytope import Polytope, check_polytope
from ...eigensteps.tables import ROUNDING
from ..plan import sample_count
from ..weights import WeightSummary
from .proposals import (
    Guided,
    best_removal,
    effective_size,
    log_weights,
    removal_seconds,
)

AIMED_ERROR = 0.025
"""The standard error of the logarithm at which the draws aim by default."""

FIRST_DRAWS, LEAST_DRAWS, MAX_DRAWS = 1500, 50, 2_000_000
"""The draws that judge a proposal, unless fewer fit the time; and the most that are made by default."""

DRAW_SECONDS = 40.0
"""The nominal time that the default may spend on the draws of one part."""

POOR_SHARE, MAX_GUIDED_DIMENSION = 0.02, 500
"""If removal's draws are worth less than this share, a guided proposal is tried too. Its own weights grow uneven with
the dimension, and past this one it is not worth its walk.
"""

RELIABLE_SIZE = 50
"""With a smaller effective size the standard error is itself too noisy to trust."""

INFINITE_VARIANCE, RELIABLE_SIZE_WITH_A_TAIL = 0.5, 400
"""Weights whose Pareto index is above the first have no variance. They need the effective size of an error of 0.05."""

WORKING_COPIES = 5
"""The arrays of weights that are alive at once."""


@dataclass(frozen=True)
class VolumeEstimate:
    """An estimate of `volume(polytope)`, which may be far out of the range of floats.

    Attributes
    ----------
    log, error
        The natural logarithm of the volume, and its standard error. The error is infinite if a few draws carry most
        of the weight. The logarithm is then likely too low, and a larger size may help.
    draws
        The number of independent draws behind it.
    """

    log: float
    error: float
    draws: int

    def __str__(self) -> str:
        if math.isinf(self.error):
            return f"likely above {Decimal(self.log).exp():.0g}, with no error bar, as a few draws carry the weight"
        return f"{Decimal(self.log).exp():.3g}, with logarithm {self.log:.3f} ± {self.error:.3f}"


def estimate_volume(polytope: Polytope, size: int | None = None, *, rng: Seed = None) -> VolumeEstimate:
    """The logarithm of the volume, with its standard error, at any size.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws for each part. By default they go on until the error is about 0.025, or for about a minute.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.

    Returns
    -------
    VolumeEstimate
        The logarithm and its error. A point has the logarithm 0, with no error.

    Raises
    ------
    ValueError
        If no draw has a weight.
    LimitError
        If `size` is past the limit on samples, or the weights would not fit in memory.

    Notes
    -----
    This is importance sampling. The mean weight of independent tables for complex frames is the volume, up to a known
    factor.

    Examples
    --------
    >>> import framespace as fs
    >>> found = fs.estimate_volume(fs.Polytope.untf(6, 16), rng=0)
    >>> round(found.log), found.error < 0.05
    (-55, True)
    """
    check_polytope(polytope)
    if size is not None:
        size = sample_count(size, least=2)
        check_memory(WORKING_COPIES * FLOAT_BYTES * size, f"the weights of {size:,} draws")
    return estimate_within(polytope, size, generator(rng), DRAW_SECONDS)


def estimate_within(
    polytope: Polytope, size: int | None, rng: np.random.Generator, seconds: float
) -> VolumeEstimate:
    """Without a size, the draws for each part take at most so many nominal seconds."""
    all_factors = list(factors(polytope))
    log = 0.0
    variance = 0.0
    draws = 0
    for factor in all_factors:
        with one_blas_thread():
            logs = _log_weights(factor, size, AIMED_ERROR**2 / len(all_factors), rng, seconds)
        if not (ess := effective_size(logs)):
            raise ValueError(
                f"all {len(logs):,} draws have weight 0, as the data nearly split: try the exact volume"
            )
        weights = np.exp(logs - logs.max())
        log += float(logs.max() + np.log(weights.mean()))
        variance += max(len(logs) / ess - 1, 0) / (len(logs) - 1) + (ROUNDING * max(abs(log), 1)) ** 2
        draws += len(logs)
        if not _support_an_error(WeightSummary(weights)):
            variance = math.inf
    return VolumeEstimate(log, math.sqrt(variance), draws)


def _support_an_error(weights: WeightSummary) -> bool:
    has_heavy_tail = weights.tail.index > INFINITE_VARIANCE
    return weights.ess >= (RELIABLE_SIZE_WITH_A_TAIL if has_heavy_tail else RELIABLE_SIZE)


def _log_weights(
    polytope: Polytope, size: int | None, variance: float, rng: np.random.Generator, seconds: float
) -> Floats:
    """First draws choose the proposal and show how many are needed. They are then set aside."""

    draw = partial(log_weights, polytope, rng=rng)
    most = int(np.clip(seconds / removal_seconds(polytope), LEAST_DRAWS, MAX_DRAWS))
    first = min(FIRST_DRAWS, most // 4, size or most)
    proposal = None
    share = 0.0
    if not polytope.is_completion:
        _, proposal, share = best_removal(polytope, "complex", first, rng)
    can_afford_a_guide = polytope.dimension <= MAX_GUIDED_DIMENSION * seconds / DRAW_SECONDS
    if proposal is None or (share < POOR_SHARE and can_afford_a_guide):
        guided = Guided(polytope, rng)
        if (guided_share := effective_size(draw(guided, first)) / first) > share or proposal is None:
            proposal = guided
            share = guided_share
    if size is not None:
        return draw(proposal, size)
    logs = np.empty(0)
    while len(logs) < most:
        # The mean of n weights has the relative variance (1/share − 1)/n.
        needed = math.ceil((1 / max(share, 1 / most) - 1) / variance)
        wanted = min(max(needed, FIRST_DRAWS, 2 * len(logs)), most)
        logs = np.append(logs, draw(proposal, wanted - len(logs)))
        share = effective_size(logs) / len(logs)
        if share and (1 / share - 1) / len(logs) <= 2 * variance:
            break
    return logs
