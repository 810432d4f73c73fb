"""A finite interval of 95% covers the truth."""

import numpy as np
import pytest
import scipy.stats

import framespace as fs
from framespace import Polytope
from framespace.sampling.summaries import Summary
from framespace.sampling.weights import WeightSummary, weighted_mean

pytestmark = pytest.mark.filterwarnings("error")

RUNS = 300
FEWEST_COVERED = 0.95 - 3 * np.sqrt(0.95 * 0.05 / RUNS)


def coverage(values, weights, truth):
    pieces = zip(np.split(values, RUNS), np.split(weights, RUNS), strict=True)
    means, errors = np.array([weighted_mean(some, shares / shares.sum()) for some, shares in pieces]).T
    assert np.isfinite(errors).mean() > 0.9
    return np.mean((np.abs(means - truth) <= 1.96 * errors)[np.isfinite(errors)])


@pytest.mark.slow
@pytest.mark.parametrize("is_swept", [True, False])
def test_the_mean_coherence_is_covered_once_the_draws_are_swept(is_swept, request):
    if not is_swept:
        request.getfixturevalue("unswept")
    frames, weights = fs.weighted_untf(3, 6, RUNS * 500, rng=0)
    assert (coverage(fs.coherence(frames), weights, 0.8764) >= FEWEST_COVERED) == is_swept


@pytest.mark.slow
@pytest.mark.parametrize("polytope", [Polytope.untf(3, 6), Polytope([4, 3, 1], [1] * 8)], ids=repr)
def test_real_weighted_tables_cover(polytope):
    """The mean of g² over all pairs follows from the spectrum, and the first pair has g = λ(2;1) − 1."""
    N = polytope.N
    truth = float(sum(value**2 for value in polytope.spectrum) - N) / (N * (N - 1))
    tables, weights = fs.weighted_eigensteps(polytope, RUNS * 300, field="real", rng=0)
    assert coverage((tables[:, 2, 0] - 1) ** 2, weights, truth) >= FEWEST_COVERED


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("N", [29, 30])
def test_ordinary_means_at_an_ordinary_size_have_small_errors(N, field):
    draws = fs.weighted_untf(10, N, 500, field=field, rng=0)
    assert draws.mean("coherence").error < 0.01
    assert draws.mean("upper_frame_bound").error < 1e-12
    assert draws.mean(np.abs(np.vecdot(draws.frames[:, :, 0], draws.frames[:, :, 1])) ** 2).error < 0.01


@pytest.mark.parametrize("hits", [0, 3, 6, 40, 997, 1000])
def test_the_error_of_a_rare_event_is_wide_or_infinite(hits):
    seen = np.random.default_rng(0).permutation(1000) < hits
    mean, error = weighted_mean(seen, np.full(1000, 1e-3))
    unweighted = Summary()
    unweighted.add(seen)
    assert np.isinf(error) == (unweighted.facts()["standard_error"] is None) == (hits not in (6, 40))
    assert mean + 1.96 * error >= scipy.stats.binomtest(hits, 1000).proportion_ci(0.9).high


def test_a_few_dominant_weights_give_an_infinite_error():
    assert weighted_mean(np.arange(100.0), np.append([0.5, 0.49], np.full(98, 0.01 / 98))).error == np.inf


@pytest.mark.slow
@pytest.mark.parametrize("samples", [100, 1000, 30_000])
@pytest.mark.parametrize("how", ["", "--independent"])
def test_a_measure_without_a_mean_gets_quantiles_and_the_reason(samples, how, command):
    """Three of five real vectors in space have a determinant near 0 with a chance in proportion to its size."""
    words = f"sample --untf 3 5 --keep erasure_condition_2 coherence --samples {samples} --seed 0 {how}"
    measures = command.json(words)["measures"]
    assert (
        measures["erasure_condition_2"]["mean"] is measures["erasure_condition_2"]["standard_error"] is None
    )
    assert measures["erasure_condition_2"]["quantiles"]["0.5"] > 1
    assert measures["coherence"]["standard_error"] < 0.02
    assert "no mean: the tail is too heavy" in command.text(words)


def test_a_bounded_condition_number_has_its_mean(command):
    facts = command.json("sample --untf 3 12 --keep erasure_condition_2 --samples 50 --seed 0")["measures"]
    assert 1 < facts["erasure_condition_2"]["mean"] < np.sqrt(2)
    assert fs.weighted_untf(3, 12, 200, rng=0).mean("erasure_condition_2").error < 0.01
    assert fs.weighted_untf(3, 5, 200, rng=0).mean("erasure_condition_2").error == np.inf


@pytest.mark.parametrize("index", [0.2, 0.7])
def test_the_tail_index_of_pareto_weights(index):
    summary = WeightSummary()
    for weights in np.random.default_rng(0).random((10, 10_000)) ** -index:
        summary.add(weights)
    assert summary.tail.index == pytest.approx(index, abs=4 * index / np.sqrt(3 * np.sqrt(100_000)))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_the_error_follows_the_scale_of_the_values(scale):
    rng = np.random.default_rng(0)
    values = np.sort(rng.random(400))
    weights = rng.dirichlet(np.full(400, 50))
    mean = weights @ values
    error = np.sqrt((weights**2) @ (values - mean) ** 2 / (1 - weights @ weights))
    found = weighted_mean(scale * values, weights)
    assert found.mean / scale == pytest.approx(mean, rel=1e-12)
    assert error <= found.error / scale <= 1.03 * error
    weighted = Summary()
    plain = Summary()
    for piece in np.split(np.arange(400), 8):
        weighted.add(scale * values[piece], weights[piece])
        plain.add(scale * rng.random(50))
    assert weighted.facts()["standard_error"] / scale == pytest.approx(found.error / scale)
    assert plain.facts()["standard_error"] / scale == pytest.approx(1 / np.sqrt(12 * 400), rel=0.3)


def test_an_estimate_of_a_volume_has_the_limit_on_samples():
    with pytest.raises(fs.LimitError, match="samples is past the limit"):
        fs.estimate_volume(Polytope.untf(3, 5), 10**13)
    with pytest.raises(fs.LimitError, match="GiB"):
        fs.estimate_volume(Polytope.untf(3, 5), 10**11)
