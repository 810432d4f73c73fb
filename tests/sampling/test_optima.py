"""Optima and interior points in rationals."""

from contextlib import nullcontext
from fractions import Fraction as F
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, strategies as st
from support import integer_polytopes

import framespace as fs
from framespace import Polytope

E = F(1, 10**10)


@pytest.mark.parametrize("e", [E, F(1, 10**40)])
def test_a_gap_below_the_solvers_tolerance(e):
    thin = Polytope([4, 3, 2, 1], [4 - e, 2 + e, 2, 2])
    assert fs.optimize(thin, {(2, 2): 1}, maximize=True, exact=True)[2, 1] == 2 + e
    assert fs.optimize(thin, {(2, 2): 1}, maximize=True)[2, 1] == float(2 + e)
    assert fs.face_dimension(thin, fs.center(thin, exact=True)) == 3


@pytest.mark.slow
@given(integer_polytopes(5), st.integers(0, 10**6), st.sampled_from([0, E**3]), st.booleans())
def test_the_optimum_is_the_best_of_all_vertices(polytope, seed, e, helped):
    spectrum, lengths = list(polytope.spectrum), list(polytope.squared_lengths)
    spectrum[0], lengths[-1] = spectrum[0] + e, lengths[-1] + e
    polytope, rng = Polytope(spectrum, lengths), np.random.default_rng(seed)
    weights = [int(w) * E ** int(k) for w, k in rng.integers([-2, 0], 3, (polytope.dimension, 2))]
    with nullcontext() if helped else mock.patch("highspy.Highs.run"):
        point = polytope.point(fs.optimize(polytope, weights, exact=True)).tolist()
    corners = fs.vertices(polytope, engine="normaliz").points.tolist()
    assert point in corners and np.dot(weights, point) == min(np.dot(weights, corner) for corner in corners)


def test_an_exact_frame_at_the_centre(command):
    import sympy

    facts = command.json("build --untf 3 6 --center --exact")
    frame = sympy.Matrix(facts["exact_frame"])
    assert (frame * frame.T).expand() == 2 * sympy.eye(3)
    assert fs.face_dimension(Polytope.untf(3, 6), facts["eigensteps"]) == 4
