"""What a pilot run measures on each vector, and how long a measured quantity remembers its past.

`rotation_kernel.py` describes the state, and the two ways in which its lanes serve.
"""

from ...base.aliases import Floats, Numbers
from ...base.compiling.kernels import inlined, leaf
from ...base.compiling.lanes import Number, lanes_of, maximum, sqrt, summed_like
from ..diagnostics import CONSTANT
from .real_move_kernel import TINY

PROBES_PER_VECTOR = 4
"""Two places in the spectrum, and two measures of overlap."""

NEIGHBOURS = 4
"""The next vectors whose overlaps are multiplied. If a frame nearly splits, some of them are across the split."""


@inlined
def _squared_cosine(state: Numbers, inverses: Numbers, i: int, j: int) -> Number:
    real = state[i, 0, 0] * state[j, 0, 0]
    for m in range(1, state.shape[2]):
        real = real + state[i, 0, m] * state[j, 0, m]
    imaginary = 0.0 * real
    if state.shape[1] == 2:
        for m in range(state.shape[2]):
            real = real + state[i, 1, m] * state[j, 1, m]
            imaginary = imaginary + (state[i, 0, m] * state[j, 1, m] - state[i, 1, m] * state[j, 0, m])
    x = summed_like(real, inverses[i])
    y = summed_like(imaginary, inverses[i])
    return (x * x + y * y) * inverses[i] * inverses[j]


@inlined
def _weighted_squares(
    state: Numbers, i: int, weights: Numbers, example: Number
) -> tuple[Number, Number, Number]:
    """The squares of a vector's coordinates, summed plainly and with each row of weights."""
    plain = 0.0 * weights[0, 0]
    first = plain
    second = plain
    for component in range(state.shape[1]):
        for m in range(state.shape[2]):
            square = state[i, component, m] * state[i, component, m]
            plain = plain + square
            first = first + weights[0, m] * square
            second = second + weights[1, m] * square
    return summed_like(plain, example), summed_like(first, example), summed_like(second, example)


@leaf
def _probe_vectors(records: Numbers, weights: Numbers, inverses: Numbers, out: Numbers) -> None:
    K = len(inverses)
    for record in range(len(records)):
        state = records[record]
        for i in range(K):
            plain, first, second = _weighted_squares(state, i, weights, inverses[i])
            # A short vector's length drifts by rounding. That would pass for slow mixing if it were not divided out.
            inverses[i] = 1 / maximum(plain, TINY)
            out[0, i, record] = first * inverses[i]
            out[1, i, record] = second * inverses[i]
        for i in range(K):
            overlap = _squared_cosine(state, inverses, i, (i + 1) % K)
            fourth_powers = overlap * overlap
            # Near a frame that splits, which overlaps are small changes quickly, but how small they are does not.
            product = overlap
            for offset in range(2, min(NEIGHBOURS + 1, K)):
                other = _squared_cosine(state, inverses, i, (i + offset) % K)
                product = product * other
                fourth_powers = fourth_powers + other * other
            # The root brings the tails in, as a logarithm would. That would round differently in machine code.
            out[2, i, record] = sqrt(sqrt(sqrt(product)))
            out[3, i, record] = fourth_powers


# These two fill `out`, which is (PROBES_PER_VECTOR, K, records), and `inverses` is room for K numbers. For many chains
# both have lanes too. `weights` has two rows, each laid out as a vector is, and they give its places in the spectrum.


@leaf(compile_seconds=0.8)
def probe_one_chain(records: Floats, weights: Floats, inverses: Floats, out: Floats) -> None:
    _probe_vectors(lanes_of(records), lanes_of(weights), inverses, out)


@leaf(compile_seconds=0.8)
def probe_chains(records: Floats, weights: Floats, inverses: Floats, out: Floats) -> None:
    _probe_vectors(lanes_of(records), lanes_of(weights), lanes_of(inverses), lanes_of(out))


@inlined
def _covariance(series: Floats, lag: int) -> float:
    total = 0.0
    for chain in range(series.shape[0]):
        own = 0.0
        for record in range(lag, series.shape[1]):
            own += series[chain, record] * series[chain, record - lag]
        total += own
    return total / (series.shape[1] - lag)


@inlined
def _centre(series: Floats) -> bool:
    """Take off the mean of all the chains, and scale. The result says whether there is more than rounding left."""
    total = 0.0
    least = series[0, 0]
    most = series[0, 0]
    for chain in range(series.shape[0]):
        for record in range(series.shape[1]):
            total += series[chain, record]
            least = min(least, series[chain, record])
            most = max(most, series[chain, record])
    if most - least <= max(CONSTANT * max(most, -least), TINY):
        return False
    mean = total / series.size
    shrink = 1 / (most - least)
    for chain in range(series.shape[0]):
        for record in range(series.shape[1]):
            series[chain, record] = (series[chain, record] - mean) * shrink
    return True


@leaf(compile_seconds=0.6)
def longest_memory(probes: Floats) -> float:
    """The longest autocorrelation time among `probes` (quantities, chains, records), or 0 if none of them varies.

    The lags are summed in pairs by Geyer's initial monotone sequence. They are measured from the mean of all the
    chains, so chains that disagree are correlated at every lag. The array is used up.
    """
    longest = 0.0
    for quantity in range(len(probes)):
        series = probes[quantity]
        if not _centre(series):
            continue
        variance = _covariance(series, 0)
        pair = 1 + _covariance(series, 1) / variance
        time = 2 * pair - 1
        for lag in range(2, series.shape[1] - 1, 2):
            pair = min(pair, (_covariance(series, lag) + _covariance(series, lag + 1)) / variance)
            if pair <= 0:
                break
            time += 2 * pair
        longest = max(longest, time, 1.0)
    return longest
