"""`lp_vertices` beside the same programs in cvxpy, which compiles the problem once and also solves it with HiGHS."""

from functools import partial

import cvxpy
import numpy as np
from measuring import Row, best_times, duration

from framespace import Polytope, lp_vertices

PROGRAMS = 300


def through_cvxpy(polytope):
    inequalities = polytope.inequalities()
    point = cvxpy.Variable(polytope.dimension)
    weights = cvxpy.Parameter(polytope.dimension)
    problem = cvxpy.Problem(cvxpy.Minimize(weights @ point), [inequalities.A @ point <= inequalities.b])
    corners = []
    for objective in np.random.default_rng(0).standard_normal((PROGRAMS, polytope.dimension)):
        weights.value = objective
        problem.solve(solver=cvxpy.HIGHS)
        corners.append(point.value)
    return corners


def rows():
    for M, N, target in [(3, 5, 15), (4, 10, 7)]:
        polytope = Polytope.untf(M, N)
        straight = partial(lp_vertices, polytope, PROGRAMS, rng=0)
        assert np.allclose(polytope.point(straight()), through_cvxpy(polytope))
        ours, peer = best_times(straight, partial(through_cvxpy, polytope))
        measure = f"{PROGRAMS} corners by LP, {M} x {N}"
        yield Row(measure, duration(ours), f"{duration(peer)} (cvxpy)", peer / ours, at_least=target)
