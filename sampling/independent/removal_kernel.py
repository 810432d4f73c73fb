"""Tables drawn from the spectrum down, by removing one vector at a time.

Given row n, the squared components of a Haar vector on its eigenspaces are Dirichlet, with the multiplicities as
parameters, halved for real frames. They are conditioned on the mean of the eigenvalues being the squared length. Row
n − 1 is then the roots of the secular equation, and the table's weight gains the density of that condition.

The density is estimated without bias. Draw the components within the eigenvalues above the length, and within those
below. The share of each side is then fixed by the condition, and has a Beta density. Tilting every component by
1/(1 + θc), where c is its eigenvalue less the length, changes nothing on the condition but makes it typical. The mean
of several such tries is the estimate, and one of them is kept in proportion to its weight.
"""

import math

import numpy as np
from numpy.random import Generator

from ...base.aliases import Floats
from ...base.compiling.kernels import compiled, leaf

MAX_ITERATIONS, CONVERGED = 80, 1e-15
"""For Newton's method, which needs about six, with room for the bisections that guard it; and its relative last
step.
"""


@leaf
def _root(poles: Floats, weights: Floats, count: int, i: int) -> float:
    """The zero of Σ weights/(x − poles) between poles i + 1 and i, by Newton's method with those two cleared."""
    top, bottom = poles[i], poles[i + 1]
    low, high = bottom, top
    x = bottom + (top - bottom) * weights[i + 1] / (weights[i] + weights[i + 1])
    for _ in range(MAX_ITERATIONS):
        if not bottom < x < top:
            break
        value = 0.0
        slope = 0.0
        for j in range(count):
            inverse = 1 / (x - poles[j])
            value += weights[j] * inverse
            slope += weights[j] * inverse * inverse
        low, high = (x, high) if value > 0 else (low, x)
        step = value / (slope - value * (1 / (x - bottom) + 1 / (x - top)))
        if abs(step) <= CONVERGED * x or high - low <= CONVERGED * x:
            break
        x = x + step if low < x + step < high else (low + high) / 2
    return min(max(x, bottom), top)


@leaf
def _tilt(offsets: Floats, shapes: Floats, count: int) -> float:
    """The θ at which the tilted components meet the condition on average. Any θ is unbiased, so it need not be
    exact.
    """
    low = -1 / offsets[0]
    high = -1 / offsets[count - 1]
    for _ in range(MAX_ITERATIONS // 2):
        theta = (low + high) / 2
        mean = 0.0
        for j in range(count):
            mean += shapes[j] * offsets[j] / (1 + theta * offsets[j])
        low, high = (theta, high) if mean > 0 else (low, theta)
    return (low + high) / 2


@leaf
def _one_try(
    tilted: Floats, shapes: Floats, split: int, gammas: Floats, rng: Generator
) -> tuple[float, float, float, float]:
    """Draw the components. Returns their sums above and below the length, and the mean size of each side's offsets."""
    upper = 0.0
    lower = 0.0
    rise = 0.0
    fall = 0.0
    for j in range(len(gammas)):
        if shapes[j] == 1 / 2:
            normal = rng.standard_normal()
            gammas[j] = normal * normal / 2
        else:
            gammas[j] = rng.standard_gamma(shapes[j])
        if j < split:
            upper += gammas[j]
            rise += gammas[j] * tilted[j]
        else:
            lower += gammas[j]
            fall -= gammas[j] * tilted[j]
    return upper, lower, rise / upper, fall / lower


@compiled
def _condition(
    offsets: Floats, shapes: Floats, tries: int, log_gammas: Floats, out: Floats, rng: Generator
) -> float:
    """Fill `out` with components whose mean offset is 0, up to a factor. Returns the log of the estimated density."""
    count = len(offsets)
    theta = _tilt(offsets, shapes, count)
    tilted = np.empty(count)
    gammas = np.empty(count)
    log_tilt = 0.0
    split = 0  # the number of eigenvalues above the length
    p = 0.0  # the parameters of the Beta density
    q = 0.0
    for j in range(count):
        log_tilt -= shapes[j] * math.log1p(theta * offsets[j])
        tilted[j] = offsets[j] / (1 + theta * offsets[j])
        if offsets[j] >= 0:
            split = j + 1
            p += shapes[j]
        else:
            q += shapes[j]
    if count == 2:
        tries = 1  # each side has one eigenvalue, so every try gives the same
    log_total = -np.inf
    for _ in range(tries):
        upper, lower, rise, fall = _one_try(tilted, shapes, split, gammas, rng)
        if not (rise > 0 and fall > 0):
            continue
        weight = (p - 1) * math.log(fall) + (q - 1) * math.log(rise) - (p + q - 1) * math.log(rise + fall)
        log_total = max(log_total, weight) + math.log1p(math.exp(-abs(log_total - weight)))
        if rng.random() < math.exp(weight - log_total):
            for j in range(count):
                out[j] = gammas[j] * (fall / upper if j < split else rise / lower) / (1 + theta * offsets[j])
    log_beta = log_gammas[int(2 * p)] + log_gammas[int(2 * q)] - log_gammas[int(2 * (p + q))]
    return log_tilt + log_total - math.log(tries) - log_beta


@leaf
def _eigenspaces(row: Floats, n: int, shape: float, poles: Floats, shapes: Floats) -> int:
    """Write the distinct eigenvalues of the Gram matrix of n vectors, and their Dirichlet parameters. Count them."""
    rank = len(row)
    count = 0
    for m in range(min(n, rank + 1)):
        value = row[m] if m < rank else 0.0
        copies = 1 if m < rank else n - rank
        if count == 0 or value < poles[count - 1]:
            poles[count] = value
            shapes[count] = 0.0
            count += 1
        shapes[count - 1] += shape * copies
    return count


@leaf
def _fill_earlier_row(table: Floats, n: int, poles: Floats, squares: Floats, count: int) -> None:
    """A repeated eigenvalue stays, and a root of the secular equation lies between each two distinct ones."""
    rank = table.shape[1]
    gap = 0
    for m in range(min(n - 1, rank)):
        below = table[n, m + 1] if m + 1 < rank else 0.0
        if below == table[n, m]:
            table[n - 1, m] = table[n, m]
        else:
            table[n - 1, m] = _root(poles, squares, count, gap)
            gap += 1


@compiled(compile_seconds=3.0)
def remove_vectors(
    spectrum: Floats,
    lengths: Floats,
    shape: float,
    tries: int,
    log_gammas: Floats,
    tables: Floats,
    weights: Floats,
    rng: Generator,
) -> None:
    """Fill `tables` (size, K + 1, rank), which are zero, and the logarithms of their weights.

    The spectrum is padded with zeros to K values. `shape` is 1 for complex frames and 1/2 for real. A draw that reaches
    a row from which the next vector cannot be removed has the weight 0. log_gammas[k] is log Γ(k/2), which is given
    because Python's and Numba's own may round differently.
    """
    K = len(lengths)
    rank = len(spectrum)
    poles = np.empty(rank + 1)
    shapes = np.empty(rank + 1)
    offsets = np.empty(rank + 1)
    squares = np.empty(rank + 1)
    for item in range(len(tables)):
        table = tables[item]
        weights[item] = 0.0
        for m in range(rank):
            table[K, m] = spectrum[m]
        for n in range(K, 1, -1):
            count = _eigenspaces(table[n], n, shape, poles, shapes)
            for j in range(count):
                offsets[j] = poles[j] - lengths[n - 1]
            if offsets[0] > 0 > offsets[count - 1]:
                weights[item] += _condition(offsets[:count], shapes, tries, log_gammas, squares, rng)
            else:
                weights[item] = -np.inf
            if weights[item] == -np.inf:
                break
            _fill_earlier_row(table, n, poles, squares, count)
