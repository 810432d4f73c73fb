"""Searches with a limit on the entries."""

import numpy as np
import pytest
from scipy.optimize import minimize

import framespace as fs
from framespace import Polytope
from framespace.design.search.constraints.peak_power import clipped


def peak_power(frame):
    powers = np.abs(frame[:, frame.any(axis=0)]) ** 2
    return (powers / powers.mean(axis=0)).max()


@pytest.mark.parametrize(
    ("M", "N", "field"),
    [
        (3, 7, "complex"),
        (4, 13, "complex"),
        (5, 11, "complex"),
        (3, 4, "real"),
        (6, 16, "real"),
        (7, 8, "real"),
        (12, 12, "real"),
    ],
)
def test_equiangular_lines_with_entries_of_one_size(M, N, field):
    best = fs.best_packing(M, N, field=field, peak_power=1, rng=0)
    assert best.value == pytest.approx(np.sqrt((N - M) / (M * (N - 1))), abs=1e-13)
    np.testing.assert_allclose(np.abs(best.frame), M**-0.5, atol=1e-14)
    assert np.iscomplexobj(best.frame) == (field == "complex")


@pytest.mark.parametrize("field", ["real", "complex"])
def test_a_limit_holds_and_does_better_than_clipping_afterwards(field):
    best = fs.best_packing(4, 9, field=field, peak_power=1.3, starts=30, rng=0)
    assert peak_power(best.frame) <= 1.3 + 1e-12
    assert fs.measure(best.frame, "peak_power")["peak_power"] == pytest.approx(peak_power(best.frame))
    np.testing.assert_allclose(np.linalg.norm(best.frame, axis=0), 1, atol=1e-14)
    assert best.value < fs.coherence(clipped(fs.best_packing(4, 9, field=field, starts=30, rng=0).frame, 1.3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("polytope", "field", "limit", "measure"),
    [
        (Polytope.untf(3, 8), "complex", 1, "coherence"),
        (Polytope.untf(4, 9), "real", 2, "coherence"),
        (Polytope.untf(3, 6), "complex", 1.2, "frame_potential_4"),
        (Polytope([5, 3, 2], [3, 2, 0, 2, 2, 1]), "complex", 1.1, "coherence"),
        (Polytope([3, 2, 0], [1] * 5), "real", 1.9, "coherence"),
    ],
)
def test_a_limit_together_with_a_spectrum(polytope, field, limit, measure):
    best = fs.best_frame(polytope, measure, field=field, peak_power=limit, starts=6, rng=0)
    assert peak_power(best.frame) <= limit + 1e-12
    assert fs.residual(polytope, best.frame) < 1e-12


def test_clipping_gives_the_nearest_vector_within_the_limit():
    vector = np.array([3.0, -2.5, 1.0, 0.5, -0.2])
    limits = [{"type": "eq", "fun": lambda x: x @ x - 1}, {"type": "ineq", "fun": lambda x: 1.6 / 5 - x**2}]
    nearest = minimize(lambda x: -x @ vector, np.sign(vector) / 3, constraints=limits, tol=1e-12).x
    np.testing.assert_allclose(clipped(vector[:, None], 1.6)[:, 0], nearest, atol=1e-5)
    assert peak_power(clipped(np.eye(4), 1.5)) == pytest.approx(1.5)


def test_the_peak_power_can_be_minimised():
    assert fs.best_frame(Polytope.untf(2, 5), "peak_power", field="complex", starts=3, rng=0).value < 1 + 1e-6


def test_what_cannot_be_done(command):
    assert "from 1 up" in command.error("pack 3 7 --peak-power 0.9")
    assert "from 1 up" in command.error("pack 3 7 --peak-power nan")
    # Two rows of five signs cannot be orthogonal.
    assert "found no frame" in command.error("best --untf 3 5 --peak-power 1 --starts 4")


def test_the_command(command):
    facts = command.json("pack 3 7 --field complex --peak-power 1 --out a.npz")
    assert facts["peak_power"] == pytest.approx(1, abs=1e-12)
    assert fs.load_result("a.npz").settings["peak_power"] == 1
