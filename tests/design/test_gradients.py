"""Every gradient that a search follows, against central differences of its value."""

from functools import partial

import numpy as np
import pytest
from scipy.optimize import minimize

import framespace as fs
from framespace import Polytope
from framespace.base.compiling.kernels import interpreted
from framespace.construction.fields import field_type, gaussian, real_view
from framespace.construction.measures.names import find_measure
from framespace.construction.measures.user_functions import own_measure
from framespace.design.search.constraints.peak_power import limited
from framespace.design.search.constraints.polytope_frames import PolytopeFrames
from framespace.design.search.constraints.unit_vectors import UnitVectors
from framespace.design.search.descents.general import GeneralDescent
from framespace.design.search.descents.kernel_descent import KernelDescent
from framespace.design.search.descents.lbfgs_kernel import minimise
from framespace.design.search.descents.norm_kernel import Held, Softening, evaluate
from framespace.design.search.problem import Problem
from framespace.design.spreading import _spread

POLYTOPE = Polytope([5, 3, 2], [3, 2, 2, 1, 1, 1])
STEP = 1e-6
pytestmark = pytest.mark.parametrize("field", ["real", "complex"])


def check_gradient(function, point):
    """Along random directions, so that a wrong entry anywhere shows."""
    rng = np.random.default_rng(1)
    gradient = np.copy(function(point)[1])
    for _ in range(3):
        direction = gaussian(point.shape, point.dtype, rng) * (point != 0)
        difference = (function(point + STEP * direction)[0] - function(point - STEP * direction)[0]) / (
            2 * STEP
        )
        assert abs(difference) > 1e-4 and np.vdot(gradient, direction).real == pytest.approx(
            difference, rel=1e-5
        )


def objective_named(name, field):
    if name == "spread":
        return _spread(POLYTOPE, fs.random_untf(3, 4, field=field, rng=0))
    if name == "own":
        target = fs.random_frames(POLYTOPE, field=field, rng=5)
        return own_measure(lambda f: np.linalg.norm(f - target) ** 2, lambda f: 2 * (f - target)).gradient(
            POLYTOPE
        )
    return find_measure(name).gradient(POLYTOPE)


def descent_of(kind, name, field, peak_power=None):
    rng = np.random.default_rng(0)
    dtype = field_type(field)
    constraint = limited(PolytopeFrames(POLYTOPE, dtype), peak_power)
    problem = Problem(name=name, objective=objective_named(name, field), constraint=constraint)
    descent = kind(problem, gaussian((3, 6), dtype, rng), problem.random_rotation(rng))
    half = gaussian((3, 3), dtype, rng)
    descent.penalties.spectrum.multipliers[...] = real_view((half + half.conj().T).astype(complex))
    descent.penalties.peaks.multipliers[...] = 0.1
    return descent


@pytest.mark.parametrize("name", ["coherence", "erasure_condition_2", "peak_power", "spread"])
@pytest.mark.parametrize("peak_power", [None, 1.3])
def test_objectives_with_many_terms(name, peak_power, field):
    descent = descent_of(GeneralDescent, name, field, peak_power)
    terms = descent.objective.terms(descent.placed())[0]
    for loss in (
        partial(descent.norm_loss, 8),
        partial(descent.multiplier_loss, terms / terms.sum(), 0.3, terms.max()),
    ):
        check_gradient(loss, descent.placed())
        check_gradient(partial(descent.lagrangian, loss, 2.0), 1.3 * descent.packed())


@pytest.mark.parametrize("name", ["frame_potential_1", "frame_potential_1.5", "frame_potential_5", "own"])
def test_smooth_objectives(name, field):
    descent = descent_of(GeneralDescent, name, field)
    check_gradient(descent.smooth_loss, descent.placed())
    check_gradient(partial(descent.lagrangian, descent.smooth_loss, 2.0), 1.3 * descent.packed())


def kernel_function(descent, softening):
    held = Held(descent.penalties.spectrum, descent.penalties.peaks, 2.0)
    room = descent.room

    def function(point):
        M = len(descent.vectors)
        value = interpreted(evaluate)(
            point, M, softening, descent.pairs, held, room.units, room.gradient, None
        )[0]
        return value, room.gradient

    N = descent.vectors.shape[1]
    descent.point[:, 0, :N] = np.random.default_rng(2).standard_normal((len(descent.point), N))
    return function, held


@pytest.mark.parametrize("softening", [Softening(3), Softening(3, 0.3, 0.8)], ids=["norm", "multipliers"])
@pytest.mark.parametrize("peak_power", [None, 1.3])
def test_the_kernel(softening, peak_power, field):
    descent = descent_of(KernelDescent, "coherence", field, peak_power)
    descent.pairs.multipliers[...] = descent.pairs.is_pair / 30
    check_gradient(kernel_function(descent, softening)[0], descent.point)


@pytest.mark.slow
def test_the_kernel_converges_about_as_fast_as_scipys_lbfgs(field):
    """Plain gradient descent would need many times the steps on so hard a norm."""
    dtype = field_type(field)
    objective = find_measure("coherence").gradient(Polytope.untf(3, 10))
    problem = Problem(name="coherence", objective=objective, constraint=UnitVectors(3, 10, dtype))
    descent = KernelDescent(problem, gaussian((3, 10), dtype, np.random.default_rng(0)))
    function, held = kernel_function(descent, Softening(7))

    def flat(point):
        value, gradient = function(point.reshape(descent.point.shape))
        return value, gradient.flatten()

    options = {"maxcor": 6, "ftol": 1e-13, "gtol": 1e-8}
    peer = minimize(flat, descent.point.flatten(), jac=True, method="L-BFGS-B", options=options)
    minimise(descent.point, 3, Softening(7), (2 * peer.nit, 0.0), descent.pairs, held, descent.room, None)
    assert np.linalg.norm(function(descent.point)[1]) < 1e-4
