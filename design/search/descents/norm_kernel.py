"""The function that the kernel's descent minimises, and its gradient.

With s = |⟨u_i, u_j⟩|² for the normalised vectors u, it is

    (1/p) log Σ s_ij^p,     p = 2^doublings,

which tends to the logarithm of the squared coherence as p grows. For the last digits it is instead the augmented
Lagrangian of "minimise t with every x = s/top at most t", at its best t:

    Σ w·x − Σ (w − multiplier)² / (2·stiffness),     w = max(multiplier + stiffness·(x − t), 0),     Σ w = 1.

The penalties of the constraint are added to either.

A frame is held as (components · M, blocks) lanes: a row for each real part and then for each imaginary part, with the
vectors along it. Vectors past the last are zero. An array of pairs is (N, blocks) lanes.
"""

import math
from typing import NamedTuple

from ....base.aliases import Floats, Numbers
from ....base.compiling.kernels import inlined, leaf
from ....base.compiling.lanes import (
    LANES,
    Number,
    heed_the_deadline,
    lanes_of,
    largest_lane,
    maximum,
    sqrt,
    summed_like,
    where,
)
from ..constraints.penalty_kernel import Peaks, Spectrum, hold_peaks, hold_spectrum
from .lift_kernel import TINY, Lift, fill_lines, pull_back

NEGLIGIBLE_LOG = -70.0
"""A term whose logarithm is this far below the largest counts as 0, since subnormal floats are very slow."""


MAX_LEVEL_STEPS = 50
"""Newton's method finds t in two to five steps. This only guards against a cycle in rounding."""


class Softening(NamedTuple):
    """How the largest term is made smooth: by the norm if the stiffness is 0, and otherwise by the multipliers."""

    doublings: int
    stiffness: float = 0.0
    top: float = 1.0


class Pairs(NamedTuple):
    """Arrays (N, blocks, LANES) with an entry for each pair of vectors."""

    is_pair: Floats  # 1, but 0 on the diagonal and in the padding
    multipliers: Floats
    weights: Floats  # w, as the last evaluation with multipliers left them
    real: Floats  # of the inner products, and later of their pulls
    imaginary: Floats


class Held(NamedTuple):
    """The constraints that penalties hold, and how stiffly."""

    spectrum: Spectrum
    peaks: Peaks
    stiffness: float


@leaf
def evaluate(
    point: Floats,
    M: int,
    softening: Softening,
    pairs: Pairs,
    held: Held,
    units: Floats,
    gradient: Floats,
    lift: Lift | None,
) -> tuple[float, float, float]:
    """Fill `units` and `gradient`. Returns the value, the largest s, and the weighted mean of s.

    With a `lift` the point holds bases, and the unit vectors are the lines of their projections.
    """
    heed_the_deadline()
    if lift is not None:
        fill_lines(point, lift)
        found = _of_units(lift.lines, len(lift.lines), softening, pairs, lift.slopes)
        pull_back(lift, gradient)
        return found
    _normalise(lanes_of(point), lanes_of(units))
    value, largest, mean = _of_units(units, M, softening, pairs, gradient)
    value += hold_spectrum(units, held.spectrum, held.stiffness, gradient)
    value += hold_peaks(units, held.peaks, held.stiffness, gradient)
    _through_normalising(lanes_of(point), lanes_of(units), lanes_of(gradient))
    return value, largest, mean


@leaf
def _of_units(
    units: Floats, M: int, softening: Softening, pairs: Pairs, gradient: Floats
) -> tuple[float, float, float]:
    largest = _inner_products(units, M, pairs)
    if softening.stiffness > 0:
        value, mean, scale = _weigh_by_multipliers(softening, largest, pairs)
    else:
        value, mean, scale = _weigh_by_powers(softening.doublings, largest, pairs)
    _pull(units, M, pairs, 4 / scale, lanes_of(gradient))
    return value, largest, mean


@inlined
def _column_products(left: Numbers, right: Numbers, block: int) -> Number:
    total = 0.0
    for row in range(len(left)):
        total += left[row, block] * right[row, block]
    return total


@inlined
def _normalise(point: Numbers, units: Numbers) -> None:
    for block in range(point.shape[1]):
        shrink = 1 / sqrt(maximum(_column_products(point, point, block), TINY))
        for row in range(len(point)):
            units[row, block] = point[row, block] * shrink


@inlined
def _through_normalising(point: Numbers, units: Numbers, gradient: Numbers) -> None:
    """Turn a gradient in the unit vectors into one in the vectors themselves."""
    for block in range(point.shape[1]):
        shrink = 1 / sqrt(maximum(_column_products(point, point, block), TINY))
        radial = _column_products(units, gradient, block)
        for row in range(len(point)):
            gradient[row, block] = (gradient[row, block] - radial * units[row, block]) * shrink


@inlined
def _inner_products(floats: Floats, M: int, pairs: Pairs) -> float:
    """Write ⟨u_i, u_j⟩ for all pairs, and return the largest s."""
    units = lanes_of(floats)
    largest = TINY
    for i in range(len(pairs.is_pair)):
        own_block, own_lane = divmod(i, LANES)
        for block in range(units.shape[1]):
            real = 0.0
            imaginary = 0.0
            if len(units) == M:
                for m in range(M):
                    real += floats[m, own_block, own_lane] * units[m, block]
            else:
                for m in range(M):
                    a = floats[m, own_block, own_lane]
                    b = floats[M + m, own_block, own_lane]
                    real += a * units[m, block] + b * units[M + m, block]
                    imaginary += a * units[M + m, block] - b * units[m, block]
            is_pair = lanes_of(pairs.is_pair)[i, block] > 0
            real = where(is_pair, real, 0.0)
            imaginary = where(is_pair, imaginary, 0.0)
            lanes_of(pairs.real)[i, block] = real
            lanes_of(pairs.imaginary)[i, block] = imaginary
            largest = maximum(largest, real * real + imaginary * imaginary)
    return largest_lane(largest)


@inlined
def _weigh_by_powers(doublings: int, largest: float, pairs: Pairs) -> tuple[float, float, float]:
    """Multiply each inner product by its weight. Returns the value, the weighted mean of s, and the weights' scale."""
    real = lanes_of(pairs.real)
    imaginary = lanes_of(pairs.imaginary)
    least_share = math.exp(NEGLIGIBLE_LOG / 2**doublings)
    shrink = 1 / largest
    total = 0.0
    weighted_shares = 0.0
    for i in range(real.shape[0]):
        for block in range(real.shape[1]):
            share = (real[i, block] * real[i, block] + imaginary[i, block] * imaginary[i, block]) * shrink
            # The exponents 1, 2, 4, … add up to p − 1.
            power = where(share > least_share, share, 0.0)
            weight = lanes_of(pairs.is_pair)[i, block]
            for _ in range(doublings):
                weight = weight * power
                power = power * power
            real[i, block] = real[i, block] * weight
            imaginary[i, block] = imaginary[i, block] * weight
            total += weight * share
            weighted_shares += weight * share * share
    whole = maximum(summed_like(total, 0.0), TINY)
    value = math.log(largest) + math.log(whole) / 2**doublings
    return value, largest * summed_like(weighted_shares, 0.0) / whole, whole * largest


@inlined
def _weigh_by_multipliers(softening: Softening, largest: float, pairs: Pairs) -> tuple[float, float, float]:
    """The same for the augmented Lagrangian. Its value is given less 1, which keeps more digits."""
    real = lanes_of(pairs.real)
    imaginary = lanes_of(pairs.imaginary)
    multipliers = lanes_of(pairs.multipliers)
    weights = lanes_of(pairs.weights)
    shrink = 1 / softening.top
    for i in range(real.shape[0]):
        for block in range(real.shape[1]):
            square = real[i, block] * real[i, block] + imaginary[i, block] * imaginary[i, block]
            raised = multipliers[i, block] + softening.stiffness * shrink * (square - largest)
            weights[i, block] = where(lanes_of(pairs.is_pair)[i, block] > 0, raised, -math.inf)
    level = _level(weights)
    excess = 0.0
    shifts = 0.0
    for i in range(real.shape[0]):
        for block in range(real.shape[1]):
            square = real[i, block] * real[i, block] + imaginary[i, block] * imaginary[i, block]
            weight = maximum(weights[i, block] - level, 0.0)
            shift = weight - multipliers[i, block]
            excess += weight * (square * shrink - 1)
            shifts += shift * shift
            weights[i, block] = weight
            real[i, block] = real[i, block] * weight
            imaginary[i, block] = imaginary[i, block] * weight
    mean_excess = summed_like(excess, 0.0)
    value = mean_excess - summed_like(shifts, 0.0) / (2 * softening.stiffness)
    return value, softening.top * (1 + mean_excess), softening.top


@inlined
def _level(heights: Numbers) -> float:
    """The level above which the heights add up to 1. The highest is at least 0, so Newton's method rises from −1."""
    level = -1.0
    for _ in range(MAX_LEVEL_STEPS):
        total = 0.0
        count = 0.0
        for i in range(heights.shape[0]):
            for block in range(heights.shape[1]):
                is_above = heights[i, block] > level
                total += where(is_above, heights[i, block], 0.0)
                count += where(is_above, 1.0, 0.0)
        higher = (summed_like(total, 0.0) - 1) / summed_like(count, 0.0)
        if not higher > level:
            break
        level = higher
    return level


@inlined
def _pull(floats: Floats, M: int, pairs: Pairs, factor: float, gradient: Numbers) -> None:
    """The gradient for u_j is the factor times Σ_i u_i · weight_ij · ⟨u_i, u_j⟩."""
    real = lanes_of(pairs.real)
    imaginary = lanes_of(pairs.imaginary)
    for block in range(real.shape[1]):
        for m in range(M):
            pull = 0.0
            if len(gradient) == M:
                for i in range(len(real)):
                    pull += floats[m, i // LANES, i % LANES] * real[i, block]
            else:
                imaginary_pull = 0.0
                for i in range(len(real)):
                    a = floats[m, i // LANES, i % LANES]
                    b = floats[M + m, i // LANES, i % LANES]
                    pull += a * real[i, block] - b * imaginary[i, block]
                    imaginary_pull += a * imaginary[i, block] + b * real[i, block]
                gradient[M + m, block] = factor * imaginary_pull
            gradient[m, block] = factor * pull
