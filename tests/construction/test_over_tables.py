"""The best, the worst and the mean among the frames over a table."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import PENTAGON

import framespace as fs

UNTF = fs.Polytope.untf
FIELDS = pytest.mark.parametrize("field", ["real", "complex"])
CORNER = PENTAGON.table(["1/3", 1])


def on_a_grid(table, entries, values):
    """The frames of Theorem 7 with every combination of these angles."""
    combinations = np.array(list(itertools.product(values, repeat=len(entries))))
    angles = np.zeros((len(combinations), *table.shape))
    for (n, m), column in zip(entries, combinations.T, strict=True):
        angles[:, n, m - 1] = column
    return fs.build_frame(table, angles=angles)


def first_entry(frames):
    return -np.abs(frames[..., 0, -1])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "real", "in_complex", "beaten"),
    [
        ((3, 5), 0.643951, 0.471406, 2),
        ((2, 7), 0.96593, 0.85234, 3),
        ((3, 7), 0.57735, 0.54433, 33),
        ((3, 8), 0.74285, 0.57736, 132),
    ],
)
def test_the_best_corners_that_a_separate_prototype_found(shape, real, in_complex, beaten):
    corners = fs.vertices(UNTF(*shape))
    for field, known in (("real", real), ("complex", in_complex)):
        frames = fs.corner_frames(UNTF(*shape), over="best", field=field, rng=0)
        assert_allclose(fs.eigensteps_of(frames), np.asarray(corners, float), atol=1e-12, rtol=0)
        assert fs.coherence(frames).min() <= known + 1e-5
        assert (fs.coherence(frames) < fs.coherence(fs.build_frame(corners)) - 1e-6).sum() == beaten


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["coherence", "frame_potential_4", "erasure_condition_2"])
def test_complex_frames_against_a_grid_of_angles(measure):
    tables = fs.sample_eigensteps(PENTAGON, 6, rng=0)
    steps = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    grids = np.array(
        [fs.measure(on_a_grid(t, PENTAGON.coordinates, steps), measure)[measure] for t in tables]
    )
    best = fs.measure_over(tables, measure, field="complex", rng=0)
    assert (best <= grids.min(axis=1) * (1 + 1e-6)).all() and (best > 0.9 * grids.min(axis=1)).all()
    if measure != "erasure_condition_2":  # which has poles
        worst, mean = (
            fs.measure_over(tables, measure, field="complex", over=o, rng=0) for o in ("worst", "mean")
        )
        assert_allclose(worst, grids.max(axis=1), rtol=1e-4)
        assert_allclose(mean, grids.mean(axis=1), rtol=5e-3)


def test_real_frames_against_every_sign():
    polytope = fs.Polytope([7, 5, 3], [4, 3, 3, 2, 2, 1])
    table = fs.sample_eigensteps(polytope, rng=0)
    values = fs.coherence(on_a_grid(table, polytope.coordinates, [0, np.pi]))
    for over, expected in [
        ("best", values.min()),
        ("worst", values.max()),
        ("mean", values.mean()),
        ("identity", values[0]),
    ]:
        assert fs.measure_over(table, over=over, rng=0) == pytest.approx(expected, abs=1e-12)
    best = fs.best_frame(table)
    assert best.optimal and "exhaustive" in best.verdict and best.value == pytest.approx(values.min())


@FIELDS
def test_no_random_frame_over_a_corner_is_better_and_their_mean_is_right(field):
    values = fs.coherence(
        fs.build_random_frame(np.tile(CORNER.astype(float), (20_000, 1, 1)), field=field, rng=1)
    )
    assert values.min() - 0.02 < fs.measure_over(CORNER, field=field, rng=0) <= values.min() + 1e-9
    mean = fs.measure_over(CORNER, field=field, over="mean", rng=0)
    assert abs(mean - values.mean()) < 4 * values.std() / 512**0.5 < abs(2 / 3 - values.mean())


@pytest.mark.slow
@FIELDS
def test_a_measure_that_sees_the_basis_gets_every_rotation(field):
    """Some rotation puts the last vector on the first axis."""
    assert fs.measure_over(CORNER, first_entry, field=field, rng=0) == pytest.approx(-1, abs=1e-6)
    best = fs.best_frame(CORNER, first_entry, field=field, starts=2, rng=0)
    assert best.value == pytest.approx(-1, abs=1e-6) and not best.optimal
    assert_allclose(fs.eigensteps_of(best.frame), CORNER.astype(float), atol=1e-12, rtol=0)


def test_a_verdict_is_true_of_some_frames_and_its_mean_is_how_often():
    tables = np.array([fs.center(PENTAGON), PENTAGON.table([0, "1/3"])], float)
    assert fs.measure_over(tables, "full_spark", field="complex", rng=0).tolist() == [True, False]
    assert fs.measure_over(tables, "full_spark", field="complex", over="mean", rng=0).tolist() == [1, 0]


@pytest.mark.slow
def test_workers_and_the_rest_of_the_batch_change_nothing():
    tables = fs.sample_eigensteps(UNTF(3, 6), 400, rng=0)
    values = fs.measure_over(tables, field="complex", rng=1)
    assert_array_equal(fs.measure_over(tables, field="complex", rng=1, workers=2), values)
    assert_allclose(fs.measure_over(tables[7:9], field="complex", rng=1), values[7:9], atol=1e-7)
    assert fs.measure_over(tables[:0]).shape == (0,)


@pytest.mark.slow
def test_the_search_finds_the_etf_over_its_table_and_proves_it():
    table = fs.eigensteps_of(np.exp(2j * np.pi * np.outer([1, 2, 4], range(7)) / 7) / 3**0.5)
    for measure, options in [("coherence", {}), ("frame_potential", {"p": 4})]:
        best = fs.best_frame(table, measure, field="complex", rng=0, **options)
        assert best.optimal and fs.coherence(best.frame) == pytest.approx(2**0.5 / 3, abs=1e-4)
        assert_allclose(fs.eigensteps_of(best.frame), table, atol=1e-12, rtol=0)


def test_a_rigid_corner_has_one_frame_and_another_claims_no_proof():
    assert "only frame" in fs.best_frame(PENTAGON.table([0, "1/3"]), field="complex").verdict
    best = fs.best_frame(CORNER, rng=0, starts=4)
    assert best.value == pytest.approx(0.643951, abs=1e-6) and "may exist" in best.verdict


def test_refusals():
    with pytest.raises(ValueError, match="over must be"):
        fs.measure_over(CORNER, over="median")
    with pytest.raises(fs.LimitError, match=r"about [\d,]+ are in reach"):
        fs.measure_over(fs.vertices(UNTF(3, 8)), max_seconds=0.01)
    with pytest.raises(ValueError, match="measure_over takes many"):
        fs.best_frame(fs.vertices(PENTAGON))
    with pytest.raises(ValueError, match="over='best'"):
        fs.corner_frames(PENTAGON, field="complex")


@pytest.mark.slow
def test_the_commands_rank_and_search_by_the_best_frames(command):
    ranked = command.json("vertices --untf 3 7 --sort coherence --out ranked.npz")
    saved = fs.load_result("ranked.npz")
    assert ranked["coherence"][0] == pytest.approx(3**-0.5) == fs.coherence(saved["frames"][0])
    assert saved.settings["choices"] == "best"
    assert command.json("vertices --untf 3 7 --sort coherence --identity")["coherence"][0] == pytest.approx(
        5**0.5 / 3
    )
    assert "best complex frame" in command.text("vertices --untf 3 5 --sort coherence --field complex")
    assert "--sort" in command.error("vertices --untf 3 5 --field complex")
    np.savetxt("table.csv", CORNER.astype(float), delimiter=",")
    for where in ("--untf 3 5 --point 1/3,1", "table.csv"):
        assert command.json(f"best {where} --field complex --starts 6 --seed 0")["value"] == pytest.approx(
            2**0.5 / 3
        )
