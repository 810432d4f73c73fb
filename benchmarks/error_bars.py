"""How often a finite interval of 1.96 standard errors round a weighted mean covers the truth.

The truth is exact for the mean of g², where g is the inner product of the first two vectors. For the coherence it
comes from a long run of the walk, whose own error is far smaller than that of one weighted run.
"""

import numpy as np
from measuring import Row

import framespace as fs
from framespace.sampling.weights import weighted_mean

RUNS, SIZE, WALK_SIZE = 600, 1000, 2_000_000
"""A share of this many runs is uncertain by 1%, which is a third of the allowance."""

HONEST, MOSTLY_FINITE = 0.92, 0.9
UNTF = fs.Polytope.untf


def row(name, estimates, truth):
    """A row is missed too if many of the intervals are infinite."""
    means, errors = np.array(estimates).T
    finite = np.isfinite(errors)
    covered = np.mean(np.abs(means - truth)[finite] <= 1.96 * errors[finite])
    share = covered if finite.mean() >= MOSTLY_FINITE else 0
    return Row(
        name, f"{covered:.1%} cover", f"{finite.sum()} finite of {len(finite)}", share, at_least=HONEST
    )


def in_runs(values, weights):
    runs = zip(np.split(values, RUNS), np.split(weights, RUNS), strict=True)
    return [weighted_mean(some, shares / shares.sum()) for some, shares in runs]


def mean_square(polytope):
    N = polytope.N
    return float(sum(value**2 for value in polytope.spectrum) - N) / (N * (N - 1))


def rows():
    for M, N in ((2, 6), (3, 6), (4, 8), (2, 10), (5, 10)):
        truth = fs.coherence(fs.random_untf(M, N, WALK_SIZE, rng=1)).mean()
        frames, weights = fs.weighted_untf(M, N, RUNS * SIZE, rng=0)
        yield row(f"coherence, real {M} x {N}", in_runs(fs.coherence(frames), weights), truth)
    for polytope in (UNTF(2, 6), UNTF(3, 6), UNTF(4, 8), fs.Polytope([4, 3, 1], [1] * 8)):
        tables, weights = fs.weighted_eigensteps(polytope, RUNS * SIZE, field="real", rng=0)
        name = f"g², real tables, {polytope.describe()}"
        yield row(name, in_runs((tables[:, 2, 0] - 1) ** 2, weights), mean_square(polytope))
    for M, N, field in ((3, 9, "real"), (3, 6, "complex")):
        level = np.quantile(fs.coherence(fs.random_untf(M, N, WALK_SIZE, field=field, rng=1)), 0.99)
        frames, weights = fs.weighted_untf(M, N, RUNS * SIZE, field=field, rng=0)
        name = f"the top 1% of coherence, {field} {M} x {N}"
        yield row(name, in_runs(fs.coherence(frames) > level, weights), 0.01)
    for polytope in (UNTF(3, 9), fs.Polytope([9, 5, 2], [5, 4, 3, 2, 1, 1])):
        estimates = [fs.estimate_volume(polytope, rng=seed) for seed in range(RUNS)]
        pairs = [(estimate.log, estimate.error) for estimate in estimates]
        yield row(f"the volume, {polytope.describe()}", pairs, np.log(float(fs.volume(polytope))))
