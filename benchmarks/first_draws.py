"""Draws from data that are new in every call. Correlation matrices are set beside SciPy's."""

from functools import partial

import numpy as np
import scipy.stats
from measuring import Row, best_times, duration, timed

import framespace as fs

SIZES = (*range(3, 20), *range(20, 50, 3), 50, 64, 80, 100, 150, 200, 300)
TARGETS = {20: 2.3, 100: 0.85, 300: 0.55}
REPEATS = 21


def _spectra(n, count, rng):
    return rng.dirichlet(np.ones(n), count) * n


def _scipy(spectrum, rng):
    return scipy.stats.random_correlation.rvs(spectrum, random_state=rng, tol=1e-10)


def _one_matrix(n, rng):
    """The median times of ours and of SciPy's, each on a new spectrum."""
    draws = (partial(fs.random_correlation, rng=rng), partial(_scipy, rng=rng))
    times = [[timed(partial(draw, spectrum))[0] for draw in draws] for spectrum in _spectra(n, REPEATS, rng)]
    return np.median(times, axis=0)


def _first_and_next(M, N, field, rng):
    """The median times of the first frame on new data with unequal lengths, and of the next thousand."""
    times = []
    for _ in range(REPEATS):
        polytope = fs.Polytope.of_frame(rng.standard_normal((M, N)) * rng.uniform(0.5, 1.5, N))
        draw = partial(fs.random_frames, polytope, field=field, rng=rng)
        times.append([timed(draw)[0], timed(partial(draw, size=1000))[0]])
    return np.median(times, axis=0)


def rows():
    rng = np.random.default_rng(0)
    times = {n: _one_matrix(n, rng) for n in SIZES}
    worst = max(times, key=lambda n: times[n][0] / times[n][1])
    named = [(f"n = {n}", n, target) for n, target in TARGETS.items()]
    for name, n, target in [(f"the worst n from 3 to 300, which is {worst}", worst, 5), *named]:
        ours, peer = times[n]
        yield Row(
            f"one matrix, {name}", duration(ours), f"{duration(peer)} (SciPy)", ours / peer, at_most=target
        )

    for n in (5, 20, 100):
        spectra = _spectra(n, 1000, rng)
        ours, peer = best_times(
            partial(fs.random_correlation, spectra, rng=rng),
            lambda spectra=spectra: [_scipy(spectrum, rng) for spectrum in spectra],
            repeats=3,
        )
        yield Row(
            f"1,000 spectra, n = {n}", duration(ours), f"{duration(peer)} (SciPy)", ours / peer, at_most=0.3
        )

    for M, N in [(3, 8), (5, 30), (10, 100)]:
        for field in ("real", "complex"):
            first, rest = _first_and_next(M, N, field, rng)
            peer = f"{duration(rest)} (the next 1,000)"
            yield Row(f"the first {field} frame, {M} x {N}", duration(first), peer, first / rest, at_most=5)
