"""The search for a best frame, against known optima."""

import itertools
import time
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from support import PENTAGON, UNEQUAL, integer_polytopes

import framespace as fs
from framespace import Polytope

UNTF = Polytope.untf


# The complex values are records of the Game of Sloanes (Jasper, King and Mixon, CC BY 4.0).
@pytest.mark.slow
@pytest.mark.parametrize(
    ("M", "N", "field", "record", "bound"),
    [
        (3, 7, "complex", 0.471404521, "Welch"),
        (4, 13, "complex", 0.433012702, "Welch"),
        (3, 12, "complex", 0.577350269, "orthoplex"),
        (2, 8, "complex", 0.794104488, None),
        (3, 7, "real", 3**-0.5, "orthoplex"),
        (3, 5, "real", 0.539345, None),
        (3, 4, "real", 1 / 3, "Welch"),
    ],
)
def test_records_and_honest_verdicts(M, N, field, record, bound):
    best = fs.best_frame(UNTF(M, N), field=field, rng=0)
    assert best.value == fs.coherence(best.frame) == pytest.approx(record, abs=1e-6)
    assert fs.residual(UNTF(M, N), best.frame) < 1e-12 and np.iscomplexobj(best.frame) == (field == "complex")
    assert best.optimal == bool(bound) == ("optimal" in repr(best)) and best.bound <= best.value + 1e-12
    assert bound in (None, best.bound_name)


def test_levensteins_bound_is_met_by_known_packings():
    assert fs.coherence_bound(8, 120) == (0.5, "Levenstein")  # the roots of E8
    assert fs.coherence_bound(4, 40, field="complex")[0] == pytest.approx(3**-0.5)  # the Witting polytope


def test_the_icosahedron_minimises_other_measures_too():
    potential = fs.best_frame(UNTF(3, 6), "frame_potential", p=4, rng=0)
    assert potential.optimal and potential.value == pytest.approx(6 + 30 / 25)
    erasures = fs.best_frame(UNTF(3, 6), "erasure_condition_2", rng=0)
    assert erasures.optimal and erasures.value == pytest.approx((2 / (1 - 5**-0.5)) ** 0.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    "measure", ["coherence", "frame_potential_1", "frame_potential_6", "erasure_condition"]
)
@pytest.mark.parametrize("field", ["real", "complex"])
def test_unequal_data_beat_sampling(measure, field):
    polytope = Polytope([5, 3, 2], [3, 2, 0, 2, 2, 1])
    best = fs.best_frame(polytope, measure, field=field, starts=16, rng=0)
    sampled = fs.measure(fs.random_frames(polytope, 20_000, field=field, rng=0), measure)[measure]
    assert best.bound - 1e-9 <= best.value < sampled.min() and fs.residual(polytope, best.frame) < 1e-12


@pytest.mark.slow
@settings(max_examples=15)
@given(integer_polytopes())
def test_degenerate_data_hold(polytope):
    try:
        best = fs.best_frame(polytope, starts=2, rng=0)
    except ValueError as error:
        assert (
            "constant" in str(error)
            and np.ptp(fs.coherence(fs.random_frames(polytope, 9, method="hit-and-run"))) < 1e-9
        )
    else:
        assert fs.residual(polytope, best.frame) < 1e-12 and best.bound <= best.value + 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("given_gradient", [False, True])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_users_measure_may_depend_on_the_rotation(given_gradient, field):
    target = fs.random_frames(UNEQUAL, field=field, rng=5)
    gradient = (lambda frame: 2 * (frame - target)) if given_gradient else None
    best = fs.best_frame(
        UNEQUAL,
        lambda f: np.linalg.norm(f - target) ** 2 - 1,
        field=field,
        gradient=gradient,
        starts=6,
        rng=0,
    )
    assert np.abs(best.frame - target).max() < 1e-4 and best.bound is None and not best.optimal


@pytest.mark.parametrize(
    ("measure", "reason"),
    [
        ("frame_potential", "spectrum alone"),
        ("mean_squared_error", "spectrum alone"),
        ("frame_potential_2", "spectrum alone"),
        (replace(fs.MEASURES["coherence"], gradient=None), "has no gradient"),
        ("erasure_condition", "erase more"),
        ("erasure_condition_3", "infinite"),
        ("nonzero_entries", "no slope"),
        (np.linalg.norm, "constant on this polytope"),
        (lambda frame: frame[0], "one real number"),
    ],
)
def test_a_constant_measure_is_refused(measure, reason):
    with pytest.raises(ValueError, match=reason):
        fs.best_frame(PENTAGON, measure)


def test_workers_do_not_change_the_result():
    one, two = (fs.best_frame(UNTF(3, 8), starts=12, rng=3, workers=count) for count in (1, 2))
    assert np.array_equal(one.frame, two.frame) and (one.starts, one.agreed) == (12, two.agreed)


def test_a_time_limit_ends_a_start_midway(monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(time, "time", lambda: next(clock))
    best = fs.best_frame(UNTF(10, 30), "frame_potential_4", seconds=50, rng=0)
    assert best.starts == 0 and "no start finished" in best.verdict
    assert next(clock) < 60 and fs.residual(UNTF(10, 30), best.frame) < 1e-12


def test_the_command_saves_a_packing_and_keeps_the_best_after_ctrl_c(command, monkeypatch):
    facts = command.json("best --untf 3 7 --field complex --out 3x7_mine.txt")
    assert np.loadtxt("3x7_mine.txt").shape == (42,) and facts["optimal"]
    assert fs.coherence(fs.read_frame("3x7_mine.txt")) == pytest.approx(facts["value"])

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("framespace.design.search.driver.Search.finish", interrupt)
    status, out, said = command._run("best --untf 4 9 --starts 3 --out so_far.npz")
    assert status == 130 and "best frame so far" in said and "may exist" in out
    assert fs.coherence(fs.load_result("so_far.npz")["frame"]) < 0.56


def test_a_high_power_is_judged_without_its_constant_diagonal():
    near_a_basis = fs.best_frame(UNTF(10, 12), "frame_potential", p=14, starts=2, rng=0)
    assert near_a_basis.value < fs.frame_potential(fs.random_untf(10, 12, rng=0), 14)
    assert not fs.best_frame(UNTF(8, 20), "frame_potential", p=24, starts=1, rng=0).optimal


def test_a_large_search_that_is_stopped_keeps_its_progress(monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(time, "time", lambda: next(clock))
    best = fs.best_frame(UNTF(100, 1000), seconds=30, rng=0)
    assert best.starts == 0 and best.value < 0.19 and fs.residual(UNTF(100, 1000), best.frame) < 1e-12


@pytest.mark.parametrize(("M", "N", "field", "moment"), [(2, 6, "complex", 1 / 3), (3, 7, "real", 1 / 5)])
def test_welchs_bound_on_a_potential_is_that_of_its_field(M, N, field, moment):
    """The mean of |g|⁴ over random pairs is 2/M(M + 1) for complex vectors, and 3/M(M + 2) for real ones."""
    best = fs.best_frame(UNTF(M, N), "frame_potential_4", field=field, starts=3, rng=0)
    assert best.bound == pytest.approx(N**2 * moment)
    assert best.optimal == (field == "complex")


def test_a_value_under_the_bound_is_no_proof(monkeypatch):
    monkeypatch.setattr("framespace.design.packing.coherence_bound", lambda *_, **__: (0.9, "wrong"))
    with pytest.warns(fs.AccuracyWarning, match="report this as a bug"):
        best = fs.best_packing(3, 6, starts=2, rng=0)
    assert not best.optimal
