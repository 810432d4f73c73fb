"""What every draw must satisfy, whatever its distribution."""

import re
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, strategies as st
from support import PENTAGON, THIN, UNEQUAL, completions, graded, integer_polytopes

from framespace.base.compiling.lanes import LANES
from framespace.construction import build_frame, residual
from framespace.construction.fields import field_type
from framespace.eigensteps import InfeasibleError, LimitError, Polytope, face_dimension, vertices
from framespace.eigensteps.linear.centre import center
from framespace.eigensteps.linear.optimum import optimize
from framespace.eigensteps.linear.programs import Program
from framespace.eigensteps.linear.random_objectives import lp_vertices
from framespace.explorer.surveying import survey
from framespace.sampling import (
    diagnose,
    random_correlation,
    random_frames,
    random_hermitian,
    random_untf,
    sample_eigensteps,
)
from framespace.sampling.walks.infinite_mass import has_infinite_mass
from framespace.sampling.walks.rotations import Chains
from framespace.sampling.walks.start import ScaledPart, first_frame

METHODS = ["auto", "rotations", "hit-and-run", "lp"]
FIELDS = ["real", "complex"]


@pytest.mark.slow
@given(
    integer_polytopes() | completions,
    st.sampled_from(METHODS),
    st.sampled_from(FIELDS),
    st.sampled_from([1, F(1, 10**150), 10**150]),
)
def test_any_data_by_any_method(polytope, method, field, scale):
    spectrum, lengths, initial = ([scale * value for value in values] for values in polytope.data)
    polytope = Polytope(spectrum, lengths, initial_spectrum=initial)
    assert polytope.contains(sample_eigensteps(polytope, 3, method=method, rng=0)).all()
    if field == "real" and has_infinite_mass(polytope):
        method = "hit-and-run"
    frames = random_frames(polytope, 3, field=field, method=method, rng=0)
    assert frames.dtype == (float if field == "real" else complex)
    assert residual(polytope, frames).max() < 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize(
    "polytope",
    [PENTAGON, THIN, graded(3, 20, 3), Polytope([2, 1], [1, 1, 1 - F(1, 10**20), F(1, 10**20)])],
    ids=str,
)
@pytest.mark.parametrize("count", [1, LANES])
def test_nothing_drifts(polytope, field, count):
    part = ScaledPart(polytope.parts[0])
    first = first_frame(part, field_type(field), 0)
    vectors = np.zeros((50 * count, polytope.N, polytope.M), first.dtype)
    Chains(part, [first] * count, np.random.default_rng(0), 10**6).draw(6007, vectors)
    assert residual(polytope, vectors.mT).max() < 2e-13


def test_large_frames():
    assert residual(Polytope.untf(64, 256), random_untf(64, 256, 100, rng=0)).max() < 1e-13
    assert residual(Polytope.untf(160, 640), random_untf(160, 640, field="complex", rng=0)) < 1e-13


@pytest.mark.parametrize("polytope", [PENTAGON, Polytope.untf(3, 4), Polytope([0, 0], [0])], ids=str)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [0, 1, 3, None])
def test_small_sizes(polytope, method, size):
    batch = () if size is None else (size,)
    tables = sample_eigensteps(polytope, size, method=method, rng=0)
    assert tables.shape == (*batch, polytope.N + 1, polytope.M)
    assert random_frames(polytope, size, method=method, rng=0).shape == (*batch, polytope.M, polytope.N)
    assert size is None or str(diagnose(tables)) == "too few draws to judge mixing"


def test_seeds():
    assert np.array_equal(random_untf(3, 5, 4, rng=1), random_untf(3, 5, 4, rng=np.random.default_rng(1)))
    rng = np.random.default_rng(1)
    assert not np.allclose(random_untf(3, 5, rng=rng), random_untf(3, 5, rng=rng))
    assert not np.allclose(random_untf(3, 5), random_untf(3, 5))


def test_diagnose():
    rng = np.random.default_rng(0)
    noise = rng.standard_normal(40_000)
    smooth = np.convolve(noise, np.ones(10), "same")  # autocorrelation time 10
    found = diagnose(np.column_stack([noise, smooth, 1 + 1e-16 * noise, 1e-17 * smooth]))
    assert found.entries == 2 and found.ess == pytest.approx(4000, rel=0.15) and found.rhat < 1.01
    assert diagnose(noise + np.linspace(0, 3, len(noise))).rhat > 1.1
    assert diagnose(np.tile([0, 1], 20)).rhat < 1.1
    assert "the same in every draw" in str(diagnose(sample_eigensteps(Polytope.untf(3, 4), 50)))


def test_optimize():
    corners = np.asarray(vertices(Polytope.untf(3, 7)), float)
    for weights in np.random.default_rng(0).standard_normal((5, 8, 3)):
        values = (corners * weights).sum(axis=(1, 2))
        assert np.allclose(optimize(Polytope.untf(3, 7), weights), corners[values.argmin()], atol=1e-12)
    assert np.allclose(PENTAGON.point(optimize(PENTAGON, {(2, 1): -1}, maximize=True)), [1 / 3, 1])
    assert np.allclose(PENTAGON.point(optimize(PENTAGON, [1e-20, 1e-20])), [0, 1 / 3])
    assert np.allclose(PENTAGON.point(optimize(PENTAGON, lambda table: table[3, 1])), [2 / 3, 2 / 3])
    with pytest.raises(ValueError, match="not a linear function"):
        optimize(PENTAGON, lambda table: table[3, 1] ** 2)
    with pytest.raises(ValueError, match="an objective is"):
        optimize(PENTAGON, [1, np.nan])


@pytest.mark.parametrize(
    "polytope", [PENTAGON, UNEQUAL, THIN, Polytope.untf(3, 4), Polytope.untf(6, 16)], ids=str
)
def test_centre_is_interior_and_corners_are_corners(polytope):
    assert face_dimension(polytope, center(polytope), tolerance=1e-13) == polytope.dimension
    assert {face_dimension(polytope, table, tolerance=1e-9) for table in lp_vertices(polytope, 5, rng=0)} == {
        0
    }


def test_frames_at_lp_corners_have_true_zeros():
    entries = np.abs(build_frame(lp_vertices(Polytope.untf(6, 17), 20, rng=0)))
    assert not ((entries > 1e-13) & (entries < 1e-7)).any()


def test_a_sloppy_solver_still_gives_accurate_frames(monkeypatch):
    accurate, rng = Program.minimize_weights, np.random.default_rng(0)
    monkeypatch.setattr(
        Program,
        "minimize_weights",
        lambda *a: accurate(*a) + 1e-6 * rng.standard_normal(a[0].polytope.dimension),
    )
    for polytope in (Polytope.untf(6, 16), THIN):
        assert residual(polytope, build_frame(lp_vertices(polytope, 10, rng=0))).max() < 1e-14


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize(
    ("eigenvalues", "diagonal"),
    [
        ([-3, 0.5, 2, 7], [1, -1, 4, 2.5]),
        ([-1, 1], [0, 0]),
        ([-2, -2], [-2, -2]),
        ([5], [5]),
        ([1e9 + 1, 1e9 - 1], [1e9] * 2),
        ([-np.pi, 1, np.pi - 1], [0.0] * 3),
    ],
)
def test_hermitian(eigenvalues, diagonal, field):
    matrices = random_hermitian(eigenvalues, diagonal, 4, field=field, rng=0)
    assert np.array_equal(matrices, matrices.conj().mT)
    assert np.allclose(np.linalg.eigvalsh(matrices), sorted(eigenvalues), rtol=1e-14, atol=1e-12)
    assert (np.diagonal(matrices, axis1=1, axis2=2) == diagonal).all()


def test_correlation_from_an_eigensolvers_spectrum():
    spectrum = np.linalg.eigvalsh(np.corrcoef(np.random.default_rng(0).standard_normal((8, 5))))
    matrix = random_correlation(spectrum, rng=0)
    assert (np.diag(matrix) == 1).all() and np.allclose(np.linalg.eigvalsh(matrix), spectrum, atol=1e-12)


@pytest.mark.parametrize(("M", "N", "count"), [(3, 8, 333), (7, 20, None)])
def test_survey_finds_some_corners_when_there_are_too_many(M, N, count):
    found = survey(Polytope.untf(M, N), 10, max_dimension=4, field="complex", rng=0)
    assert found.corner_count == count
    assert found.vertices is None and 5 < len(found.corners.tables) == len(
        np.unique(found.corners.tables, axis=0)
    )
    assert residual(found.polytope, found.samples.frames).max() < 1e-13


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: random_untf(5, 3), InfeasibleError, "3 vectors cannot span dimension 5"),
        (lambda: random_untf(0, 3), ValueError, "M must be at least 1"),
        (lambda: random_untf(3, 5, -1), ValueError, "size must be at least 0"),
        (lambda: random_untf(3, 5, 2.5), ValueError, "whole number"),
        (lambda: random_untf(3, 5, field="quaternion"), ValueError, "field must be"),
        (lambda: random_untf(3, 5, method="magic"), ValueError, "method must be"),
        (lambda: random_untf(3, 5, rng=-1), ValueError, "rng must be"),
        (lambda: random_untf(3, 5, workers=0), ValueError, "workers must be"),
        (lambda: random_untf(10**6, 2 * 10**6), LimitError, "past the limits"),
        (lambda: random_untf(64, 256, 10**7), LimitError, "iter_samples"),
        (lambda: random_hermitian([-1, 1], [-2, 2]), InfeasibleError, "the largest diagonal entry is 2"),
        (lambda: random_hermitian([1, 1], [2]), ValueError, "as many of each"),
        (lambda: random_correlation([2, 1]), InfeasibleError, "sum to 3"),
        (lambda: random_correlation([3, -1]), ValueError, "eigenvalue 2 is negative"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=re.escape(message)):
        call()
