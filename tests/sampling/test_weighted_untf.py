"""Independent UNTFs against exact moments, the walks against them, and their weights in every file and figure."""

import json
import tracemalloc

import numpy as np
import pytest
from reference import FOURTH_MOMENTS
from support import agrees, standard_error

import framespace as fs
from framespace import Polytope
from framespace.sampling.independent.tables import by_rows, by_scaling
from framespace.sampling.scaling.scaled_untfs import scaled_untfs
from framespace.sampling.weights import normalise_logs, weighted_mean

pytestmark = pytest.mark.usefixtures("unswept")

FIELDS = pytest.mark.parametrize("field", ["real", "complex"])


def powers_of_inner_products(frames, power=4):
    """The mean over all pairs."""
    N = frames.shape[-1]
    return ((np.abs(frames.conj().mT @ frames) ** power).sum(axis=(1, 2)) - N) / (N * (N - 1))


def within_errors(found, expected, other_error=0):
    return bool(np.all(np.abs(found.mean - expected) <= 4.5 * np.hypot(found.error, other_error)))


@FIELDS
@pytest.mark.parametrize(("M", "N"), [(1, 1), (1, 5), (4, 4), (4, 5), (3, 9), (5, 7), (10, 30), (3, 3000)])
def test_the_frames_are_tight_and_of_unit_norm(M, N, field):
    frames, weights = fs.weighted_untf(M, N, 8, field=field, rng=0)
    assert frames.shape == (8, M, N) and np.iscomplexobj(frames) == (field == "complex")
    assert np.abs(np.linalg.norm(frames, axis=1) - 1).max() < 1e-12
    assert np.abs(frames @ frames.conj().mT * (M / N) - np.eye(M)).max() < 1e-12
    assert weights.sum() == pytest.approx(1) and weights.min() > 0


@pytest.mark.slow
@FIELDS
@pytest.mark.parametrize("M", [2, 3])
def test_exact_fourth_moments(M, field):
    draws = fs.weighted_untf(M, 5, 40_000, field=field, rng=0)
    values = powers_of_inner_products(draws.frames)
    assert within_errors(draws.mean(values), FOURTH_MOMENTS[field, M])
    if (
        field == "real"
    ):  # the weights hardly change this mean, so the biased draws are those on uniform eigensteps
        values = powers_of_inner_products(fs.random_untf(M, 5, 40_000, method="hit-and-run", rng=0))
    assert not agrees(values, FOURTH_MOMENTS[field, M])


@FIELDS
@pytest.mark.parametrize(("M", "N"), [(1, 4), (3, 4), (3, 3), (2, 7), (5, 7)])
def test_no_direction_or_sign_is_favoured(M, N, field):
    draws = fs.weighted_untf(M, N, 4000, field=field, rng=0)
    assert within_errors(draws.mean(lambda frames: frames[:, :, 0]), 0)
    assert within_errors(draws.mean(np.vecdot(draws.frames[:, :, 0], draws.frames[:, :, 1]).round(9)), 0)
    assert M == 1 or within_errors(draws.mean(np.abs(draws.frames[:, 0]) ** 2), 1 / M)


@pytest.mark.slow
@FIELDS
def test_the_standard_error_covers_the_exact_mean(field):
    """The scores should be standard normal. Their mean square has the standard error √(2/runs)."""
    runs = 150
    found = [
        fs.weighted_untf(2, 5, 400, field=field, rng=seed).mean(powers_of_inner_products)
        for seed in range(runs)
    ]
    scores = np.array([(mean - FOURTH_MOMENTS[field, 2]) / error for mean, error in found])
    assert abs(scores.mean()) < 3.5 / runs**0.5 and abs((scores**2).mean() - 1) < 3.5 * (2 / runs) ** 0.5


@pytest.mark.slow
@FIELDS
@pytest.mark.parametrize(("M", "N"), [(2, 12), (4, 9)], ids=["low rank", "dense"])
def test_scaling_agrees_with_removing_vectors(M, N, field):
    polytope = Polytope([2 * N] * M, [2 * M] * N)
    means = []
    for proposal in (by_scaling(polytope, field), by_rows(polytope, field, 100)):
        tables, logs = proposal(20_000, np.random.default_rng(0))
        assert polytope.contains(tables).all()
        means.append(weighted_mean(polytope.point(tables) ** 2, normalise_logs(logs)))
    assert within_errors(means[0], *means[1])


def test_weighted_tables_take_the_better_route():
    assert fs.weighted_eigensteps(Polytope.untf(10, 30), 200, field="real", rng=0).ess > 150


@pytest.mark.slow
@pytest.mark.parametrize(("field", "other"), [("real", "complex"), ("complex", "real")])
def test_the_rotation_walks_and_their_first_draws(field, other):
    def probes(frames):
        squares = np.abs(frames.conj().mT @ frames) ** 2
        halves = np.linalg.svdvals(frames[:, :, :30])
        return np.column_stack(
            [
                fs.coherence(frames),
                powers_of_inner_products(frames),
                squares[:, 0, 1],
                halves[:, 0],
                halves[:, -1],
            ]
        )

    def match(frames):
        values = probes(frames)
        return within_errors(exact, values.mean(axis=0), [standard_error(column) for column in values.T])

    exact = fs.weighted_untf(20, 60, 2000, field=field, rng=0).mean(probes)
    rng = np.random.default_rng(1)
    assert match(fs.random_untf(20, 60, 2000, field=field, rng=rng))
    assert match(np.array([fs.random_untf(20, 60, field=field, rng=rng) for _ in range(400)]))
    assert not match(fs.random_untf(20, 60, 400, field=other, rng=rng))


@pytest.mark.slow
def test_exact_means_for_frames_that_are_not_tight():
    """These are polygons with a fixed gap. The means are from the tests of Cantarella's plCurve."""
    polytope = Polytope([6, 3], [1] * 9)
    exact = {2: 635 / 476, 3: 74423 / 45696, 5: 144701 / 68544}

    def gaps(tables):
        return tables[:, list(exact), 0] - tables[:, list(exact), 1]

    def match(tables):
        return all(map(agrees, gaps(tables).T, exact.values()))

    assert match(fs.eigensteps_of(fs.random_frames(polytope, 40_000, field="complex", rng=0)))
    assert match(fs.sample_eigensteps(polytope, 40_000, method="hit-and-run", rng=0))
    assert not match(fs.eigensteps_of(fs.random_frames(polytope, 40_000, rng=0)))
    weighted = fs.weighted_eigensteps(polytope, 40_000, field="complex", rng=0)
    assert within_errors(weighted.mean(gaps), list(exact.values()))


@pytest.mark.slow
def test_refusals_and_warnings(command):
    with pytest.raises(ValueError, match="infinite mass"):
        fs.weighted_untf(2, 4, 10)
    with pytest.raises(fs.LimitError, match="Hessian"):
        fs.weighted_untf(300, 50_000, 1)
    with pytest.raises(ValueError, match="weights, which this would lose"):
        fs.random_untf(3, 5, 10, method="independent")
    draws = fs.weighted_untf(3, 5, 10, rng=0)
    with pytest.raises(ValueError, match="one row for each of the 10 draws"):
        draws.mean([1, 2])
    with pytest.raises(ValueError, match="not finite"):
        draws.mean(np.full(10, np.inf))
    assert fs.weighted_untf(3, 5, 1).mean("coherence").error == np.inf
    assert "infinite mass" in command.error("sample --spectrum 3,2 --squared-lengths 2,2,1 --independent")
    assert "leave out --method" in command.error("sample --untf 3 5 --independent --method lp")


def test_uneven_weights_leave_no_error_bar(monkeypatch):
    monkeypatch.setattr(
        "framespace.sampling.scaling.scaled_untfs._log_density", lambda points, _: 9 * points[:, 0]
    )
    draws = fs.weighted_untf(3, 7, 500, rng=0)
    assert draws.mean("coherence").error == np.inf
    assert draws.ess == pytest.approx(1 / (draws.weights**2).sum())


@pytest.mark.slow
def test_memory_beyond_the_result_does_not_grow():
    extra = []
    for size in (200, 800):
        tracemalloc.start()
        frames, _ = fs.weighted_untf(3, 1000, size, rng=0)
        extra.append(tracemalloc.get_traced_memory()[1] - frames.nbytes)
        tracemalloc.stop()
    assert extra[1] < extra[0] + frames.nbytes / 4


@pytest.mark.parametrize("out", ["a.npz", "a.mat", "a.json", "a.csv", "run"])
def test_the_command_saves_and_uses_the_weights(out, command, monkeypatch):
    monkeypatch.setattr("framespace.sampling.independent.weighted_plan.WEIGHTED_CHUNK_ENTRIES", 1500)
    facts = command.json(f"sample --untf 3 5 --independent --samples 300 --seed 1 --out {out}")
    saved = fs.load_result(out)
    draws = fs.weighted_untf(3, 5, 300, rng=1)
    assert saved.is_weighted and np.array_equal(saved["frames"], draws.frames)
    assert saved["weights"] == pytest.approx(draws.weights) and facts["effective_samples"] == pytest.approx(
        draws.ess
    )
    values = fs.coherence(draws.frames)
    assert facts["measures"]["coherence"]["mean"] == pytest.approx(np.average(values, weights=draws.weights))
    assert facts["measures"]["coherence"]["standard_error"] == pytest.approx(draws.mean(values).error)

    drawn = []
    monkeypatch.setattr(
        "matplotlib.axes.Axes.hist", lambda _, x, bins, weights, **style: drawn.append((x, weights))
    )
    command.text(f"plot {out} --kind histogram")
    fs.plot_histogram(draws)
    for places, heights in drawn:
        assert heights @ places / 300 == pytest.approx(draws.weights @ values)
    assert len(drawn) == 2


def test_no_reader_takes_the_draws_for_plain_ones(command):
    """Earlier releases refuse a later format, but take any array called frames without looking at the format."""
    command.text("sample --untf 3 5 --independent --samples 9 --out a.npz")
    with np.load("a.npz") as stored:
        assert set(stored) == {"metadata", "weighted_frames", "weights"}
        assert json.loads(str(stored["metadata"]))["format_version"] == 5
        np.savez("bare.npz", weighted_frames=stored["weighted_frames"], weights=stored["weights"])
    with pytest.raises(fs.FileFormatError, match="weighted draws"):
        fs.read_frame("a.npz")
    assert "weighted draws" in command.error("plot bare.npz --kind histogram")
    command.text("sample --untf 3 5 --samples 9 --out plain.npz")
    assert json.loads(str(np.load("plain.npz")["metadata"]))["format_version"] == 5


def test_a_weighted_run_is_resumed(command, monkeypatch, tmp_path):
    monkeypatch.setattr("framespace.sampling.independent.weighted_plan.WEIGHTED_CHUNK_ENTRIES", 150)
    command.text("sample --untf 3 5 --independent --field complex --samples 35 --keep eigensteps --out run")
    whole = fs.load_result("run")
    (tmp_path / "run" / "chunk-00000001.npz").unlink()
    assert "method independent" in command.error(
        "sample --untf 3 5 --field complex --samples 35 --keep eigensteps --out run --resume"
    )
    command.text("sample --out run --resume")
    assert all(np.array_equal(fs.load_result("run")[name], whole[name]) for name in ("eigensteps", "weights"))


@pytest.mark.parametrize(("M", "N", "field"), [(5, 12, "real"), (2, 6, "real"), (4, 7, "complex")])
def test_lanes_give_the_draws_that_lapack_gives(M, N, field, monkeypatch):
    dtype = np.dtype(complex if field == "complex" else float)
    frames, logs = scaled_untfs(M, N, 300, dtype, 0, np.random.default_rng(0))
    monkeypatch.setattr("framespace.sampling.scaling.scaled_untfs.suit_lanes", lambda *_: False)
    by_lapack = scaled_untfs(M, N, 300, dtype, 0, np.random.default_rng(0))
    np.testing.assert_allclose(frames, by_lapack[0], atol=1e-10)
    np.testing.assert_allclose(logs, by_lapack[1], atol=1e-6)
