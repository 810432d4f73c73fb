"""Rank-normalised effective sample size and R-hat, for many quantities at once.

The definitions are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner (arXiv:1903.08008). ArviZ has them too,
and the tests compare the two, but importing it takes longer than a small command's whole work.

Every array here is (quantities, chains, draws).
"""

import functools
import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from ..base.aliases import Floats

BLOM_OFFSET = 3 / 8
"""Blom's offset, with which rank r of n stands for the quantile (r − 3/8)/(n + 1/4)."""

LARGEST_TABLE = 2**15
"""Up to this many draws, the standard library finds the normal quantiles in less time than SciPy takes to import."""


def effective_sizes(chains: Floats) -> Floats:
    """The effective sample size of each quantity, by Geyer's initial monotone sequence."""
    scores = _normal_scores(_halves(chains))
    total = scores[0].size
    times = [_autocorrelation_time(correlations) for correlations in _autocorrelations(scores)]
    return total / np.maximum(times, 1 / math.log10(total))


def rhats(chains: Floats) -> Floats:
    """The greater of the R-hat of each quantity and that of its distance from the median."""
    halves = _halves(chains)
    distances = np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True))
    # The second is 0/0 for a quantity with two values, and the first is then the answer.
    return np.fmax(_plain_rhats(_normal_scores(halves)), _plain_rhats(_normal_scores(distances)))


def _halves(chains: Floats) -> Floats:
    """Each chain as two, so that a drift within it shows as a difference between chains."""
    half = chains.shape[2] // 2
    return np.concatenate([chains[..., :half], chains[..., -half:]], axis=1)


def _normal_scores(chains: Floats) -> Floats:
    """Each value becomes the normal quantile of its rank. Equal values share their mean rank."""
    quantiles = _quantiles_of_half_ranks(chains[0].size)
    scores = np.empty(chains.shape)
    for values, out in zip(chains, scores, strict=True):
        _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
        doubled_ranks = 2 * np.cumsum(counts) - counts + 1
        out[...] = quantiles[doubled_ranks - 2][places].reshape(out.shape)
    return scores


def quick_normal_scores(chains: Floats) -> Floats:
    """The same for a pilot run, in which equal values may take their ranks in any order."""
    rows = chains.reshape(len(chains), math.prod(chains.shape[1:]))
    scores = np.empty(rows.shape)
    np.put_along_axis(scores, np.argsort(rows, axis=1), _quantiles_of_half_ranks(rows.shape[1])[::2], axis=1)
    return scores.reshape(chains.shape)


@functools.lru_cache(maxsize=8)
def _quantiles_of_half_ranks(total: int) -> Floats:
    """For the ranks 1, 1½, 2, …, total."""
    shares = (np.arange(2, 2 * total + 1) / 2 - BLOM_OFFSET) / (total + 1 - 2 * BLOM_OFFSET)
    if total <= LARGEST_TABLE:
        return np.array(list(map(NormalDist().inv_cdf, shares.tolist())))
    from scipy.special import ndtri

    return ndtri(shares)


def _autocorrelations(chains: Floats) -> Iterator[Floats]:
    """For each quantity, its correlation at each lag. Chains whose means differ raise it at all lags."""
    draws = chains.shape[2]
    padded = 2 ** (2 * draws - 1).bit_length()
    for values in chains:
        means = values.mean(axis=1, keepdims=True)
        power = np.abs(np.fft.rfft(values - means, padded)) ** 2
        covariances = np.fft.irfft(power.mean(axis=0), padded)[:draws] / draws
        within = covariances[0] * draws / (draws - 1)
        variance = covariances[0] + means.var(ddof=1)
        correlations = 1 - (within - covariances) / variance if variance > 0 else np.zeros(draws)
        correlations[0] = 1
        yield correlations


def _autocorrelation_time(correlations: Floats) -> float:
    """Sum the lags in pairs while the pairs are positive, and let no pair exceed the one before."""
    count = (len(correlations) - 1) // 2
    pairs = correlations[: 2 * count].reshape(count, 2).sum(axis=1)
    stop = next(iter(np.flatnonzero(pairs <= 0)), count - 1)
    # One more even lag lessens the bias for chains that alternate.
    last = correlations[2 * stop] if pairs[stop] >= 0 else max(correlations[2 * stop], 0)
    return 2 * np.minimum.accumulate(pairs[:stop]).sum() - 1 + last


def _plain_rhats(chains: Floats) -> Floats:
    draws = chains.shape[2]
    between = draws * chains.mean(axis=2).var(axis=1, ddof=1)
    within = chains.var(axis=2, ddof=1).mean(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt((between / within + draws - 1) / draws)
