"""Weighted draws against exact answers, the walks against weighted draws, and volumes."""

import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from reference import FOURTH_MOMENTS, PENTAGON_MOMENTS
from support import PENTAGON, THIN, completions, integer_polytopes

import framespace as fs
from framespace import Polytope
from framespace.sampling.summaries import Summary

GENERAL = Polytope([9, 7, 5, 4, 3], [4, 1, 3, 2, 2, 4, 1, 3, 3, 2, 3])
SKEW = Polytope([7, 6, 4, 3], [1, 3, 1, 1, 1], initial_spectrum=[5, 4, 3, 1])


def weighted_mean(values, weights):
    mean = weights @ values
    return mean, np.sqrt(weights**2 @ (values - mean) ** 2)


def agree(values, weights, others):
    """Whether weighted draws have the means of plain ones, or the given means, within 4.5 standard errors."""
    mean, error = weighted_mean(values, weights)
    plain = np.ndim(others) == 2
    spread = np.std(others, axis=0) / np.sqrt(len(others)) if plain else 0
    return (
        np.abs(mean - (np.mean(others, axis=0) if plain else others)) <= 4.5 * np.hypot(error, spread)
    ).all()


pytestmark = pytest.mark.usefixtures("unswept")


@pytest.mark.slow
def test_exact_moments():
    tables, weights = fs.weighted_eigensteps(PENTAGON, 60_000, field="complex", rng=0)
    x, y = PENTAGON.point(tables).T
    moments = np.column_stack([x, y, x * x, y * y, x * y])
    assert agree(moments, weights, PENTAGON_MOMENTS) and not agree(
        moments, np.full(60_000, 1 / 60_000), PENTAGON_MOMENTS
    )
    tables, weights = fs.weighted_eigensteps(PENTAGON, 200_000, field="real", rng=0)
    fourth = (1 - tables[:, 2, 1:2]) ** 4
    assert agree(fourth, weights, FOURTH_MOMENTS["real", 3]) and not agree(
        fourth, weights, FOURTH_MOMENTS["complex", 3]
    )


@pytest.mark.slow
@pytest.mark.parametrize("polytope", [Polytope.untf(5, 13), GENERAL], ids=["tight", "unequal"])
@pytest.mark.parametrize(("field", "other"), [("real", "complex"), ("complex", "real")])
def test_the_walks_and_their_first_draws(polytope, field, other):
    def probes(tables):
        points = polytope.point(tables)
        return np.hstack([points, (points - centre) ** 2])

    tables, weights = fs.weighted_eigensteps(polytope, 40_000, field=field, rng=1)
    centre, rng = weights @ polytope.point(tables), np.random.default_rng(2)
    firsts = np.array([fs.random_frames(polytope, field=field, rng=rng) for _ in range(500)])
    for frames in (fs.random_frames(polytope, 20_000, field=field, rng=rng), firsts):
        assert agree(probes(tables), weights, probes(fs.eigensteps_of(frames)))
    wrong = fs.random_frames(polytope, 20_000, field=other, rng=rng)
    assert not agree(probes(tables), weights, probes(fs.eigensteps_of(wrong)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [SKEW, Polytope([9, 8, 7, 3, 2, 1], [8, 2, 8, 2, 8, 2])], ids=["completion", "split"]
)
def test_hit_and_run_on_a_completion_and_on_data_that_split(polytope):
    tables, weights = fs.weighted_eigensteps(polytope, 20_000, field="complex", rng=0)
    assert polytope.contains(tables).all()
    for method, uniform in (("hit-and-run", True), ("lp", False)):
        walked = polytope.point(fs.sample_eigensteps(polytope, 20_000, method=method, rng=0))
        assert agree((polytope.point(tables) - walked[0]) ** 2, weights, (walked - walked[0]) ** 2) == uniform


@pytest.mark.slow
def test_uneven_weights_show_in_the_effective_size():
    found = fs.weighted_eigensteps(Polytope([3] * 15 + [1] * 15, [1] * 60), 300, field="real", rng=0)
    assert found.ess == pytest.approx(1 / (found.weights**2).sum()) and found.ess < 50
    with pytest.raises(ValueError, match="infinite mass"):
        fs.weighted_eigensteps(Polytope.untf(2, 4), 10, field="real")


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [Polytope.untf(4, 12), Polytope([6, 5, 3, 1], [1, 3, 2, 3, 2, 2, 2]), SKEW], ids=str
)
def test_error_bars_cover_the_exact_volume(polytope):
    """The scores should be standard normal. Their mean square has the standard error √(2/runs)."""
    runs, exact = 60, math.log(fs.volume(polytope))
    found = [fs.estimate_volume(polytope, 1000, rng=seed) for seed in range(runs)]
    scores = np.array([(estimate.log - exact) / estimate.error for estimate in found])
    assert abs(scores.mean()) < 3.5 / runs**0.5 and abs((scores**2).mean() - 1) < 3.5 * (2 / runs) ** 0.5


@pytest.mark.slow
@settings(max_examples=40)
@given(integer_polytopes() | completions | st.just(THIN))
def test_an_estimate_for_any_data(polytope):
    estimate = fs.estimate_volume(polytope, rng=0)
    assert abs(estimate.log - math.log(fs.volume(polytope))) <= 4.5 * estimate.error < 4.5 * 0.05


@pytest.mark.slow
@pytest.mark.parametrize(("M", "N", "published", "error"), [(6, 16, -54.88, 0.015), (10, 30, -283.08, 0.03)])
def test_published_estimates(M, N, published, error, command):
    found = command.json(f"inspect --untf {M} {N}")["estimated_volume"]
    assert abs(found["log"] - published) < 4 * math.hypot(error, found["error"])


def test_a_summary_has_the_error_of_batch_means_however_its_values_are_cut():
    values = np.random.default_rng(0).normal(size=100 * 8).repeat(8)
    summary = Summary()
    for piece in np.split(values, [1, 63, 64, 200, 1000, 1001, 5000]):
        summary.add(piece)
    batch_means = values.reshape(100, 64).mean(axis=1)
    assert summary.facts()["standard_error"] == pytest.approx(batch_means.std(ddof=1) / 10, rel=1e-3)
    np.testing.assert_array_equal(summary.values, np.unique(values))


def test_a_summary_of_a_long_stream(command):
    values, summary = np.random.default_rng(0).exponential(size=1_000_000), Summary()
    for piece in np.array_split(values, 17):
        summary.add(piece)
    facts = summary.facts()
    assert (facts["min"], facts["max"]) == (values.min(), values.max()) and len(summary.values) < 40_000
    summary.add([np.inf])
    assert (summary.facts()["infinite"], summary.facts()["mean"]) == (1, None)
    assert facts["mean"] == pytest.approx(values.mean()) and facts["standard_error"] == pytest.approx(
        1e-3, rel=0.3
    )
    assert list(facts["quantiles"].values()) == pytest.approx(
        np.quantile(values, [0.01, 0.25, 0.5, 0.75, 0.99]), rel=3e-3
    )
    facts = command.json("sample --untf 10 30 --samples 8000 --keep coherence --out run")["measures"][
        "coherence"
    ]
    assert facts["max"] == fs.load_result("run")["coherence"].max() and facts["count"] == 8000


@pytest.mark.parametrize(("n", "spread"), [(10, 1.0), (57, 1e-7), (130, 1.0)])
def test_correlation_matrices_from_floats_have_their_spectrum(n, spread):
    shares = np.random.default_rng(n).dirichlet(np.ones(n) / 2) * n
    spectrum = 1 + spread * (shares - 1)
    matrices = fs.random_correlation(spectrum, (1, 2), rng=0)
    np.testing.assert_array_equal(matrices, matrices.mT)
    np.testing.assert_array_equal(np.diagonal(matrices, axis1=2, axis2=3), np.ones((1, 2, n)))
    assert np.abs(np.linalg.eigvalsh(matrices) - np.sort(spectrum)).max() < 1e-12 * spectrum.max()
