"""The least effective sample size a second over the entries: uniform tables beside hopsy, and real beside uniform."""

import warnings
from functools import partial

import hopsy
import numpy as np
from measuring import Row, best_times, timed

from framespace.eigensteps import Polytope
from framespace.sampling import diagnose, sample_eigensteps

DRAWS = 4000


def hopsy_rate(polytope, rounded):
    """Coordinate hit-and-run from a uniform start. Rounding, tuning the thinning and burn-in are not timed."""
    inequalities = polytope.inequalities()
    start = polytope.point(sample_eigensteps(polytope, rng=1))
    problem = hopsy.Problem(inequalities.A.toarray(), inequalities.b, starting_point=start)
    if rounded:
        with warnings.catch_warnings(action="ignore"):
            problem = hopsy.round(problem)
    chain = hopsy.MarkovChain(problem, proposal=hopsy.UniformCoordinateHitAndRunProposal)
    rng, thinning = hopsy.RandomNumberGenerator(0), 4 * polytope.dimension
    while True:
        seconds, (_, points) = timed(partial(hopsy.sample, chain, rng, n_samples=DRAWS, thinning=thinning))
        ess = diagnose(polytope.table(np.asarray(points[0]))).ess
        if ess >= DRAWS / 10:
            return ess / seconds
        thinning *= 4


def rate(polytope, size, field):
    draw = partial(sample_eigensteps, polytope, size, field=field, rng=0)
    return diagnose(draw()).ess / best_times(draw, repeats=3)[0]


def rows():
    for M, N, size, target in [(4, 10, 50_000, 17), (6, 16, 20_000, 55), (10, 30, 10_000, 330)]:
        polytope = Polytope.untf(M, N)
        peer, rounded = max((hopsy_rate(polytope, rounded), rounded) for rounded in (False, True))
        ours = rate(polytope, size, "complex")
        peer_text = f"{peer:,.0f} ({'rounded' if rounded else 'not rounded'})"
        yield Row(f"least ESS per second, {M} x {N}", f"{ours:,.0f}", peer_text, ours / peer, at_least=target)
    for M, N, size, target in [(4, 10, 50_000, 0.115), (6, 16, 20_000, 0.075)]:
        real, uniform = (rate(Polytope.untf(M, N), size, field) for field in ("real", "complex"))
        name = f"least ESS per second of real tables, {M} x {N}"
        yield Row(name, f"{real:,.0f}", f"{uniform:,.0f} (uniform tables)", real / uniform, at_least=target)
