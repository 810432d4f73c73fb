"""A measure is one record, and a user's function may take one frame or a batch wherever a measure goes."""

import numpy as np
import pytest
from support import PENTAGON

import framespace as fs
from framespace.construction.measures.user_functions import own_measure


def of_one(frame):
    return -(frame[0].sum() ** 2)


def of_a_batch(frames):
    return -(frames[:, 0].sum(axis=-1) ** 2)


def slope_of_one(frame):
    return np.vstack([np.full(5, -2 * frame[0].sum()), 0 * frame[1:]])


def slope_of_a_batch(frames):
    return np.array([slope_of_one(frame) for frame in frames])


EITHER_KIND = pytest.mark.parametrize("function", [of_one, of_a_batch])


@EITHER_KIND
@pytest.mark.parametrize("size", [1, 2, 3, 5, 7])
def test_either_kind_is_measured(function, size):
    frames = fs.random_untf(3, 5, size, rng=0)
    expected = [-(sum(frame[0].tolist()) ** 2) for frame in frames]
    np.testing.assert_allclose(fs.measure(frames, function)[function.__name__], expected)
    assert fs.measure(frames[0], function)[function.__name__] == pytest.approx(expected[0])


def test_a_row_is_not_taken_for_the_values_of_a_batch():
    frames = fs.random_untf(3, 5, 5, rng=0)
    np.testing.assert_array_equal(
        fs.measure(frames, lambda frame: frame[0, 0])["own_measure"], frames[:, 0, 0]
    )


@pytest.mark.slow
@EITHER_KIND
@pytest.mark.parametrize("gradient", [None, slope_of_one, slope_of_a_batch])
def test_either_kind_is_minimised(function, gradient):
    """The first row has squared length 5/3, so its sum is greatest when its entries are equal."""
    best = fs.best_frame(PENTAGON, function, gradient=gradient, starts=1, rng=0)
    assert best.value == pytest.approx(-25 / 3, abs=1e-4)


@pytest.mark.parametrize(
    "gradient", [lambda f: -slope_of_one(f), lambda f: slope_of_one(f) / 2, np.zeros_like]
)
def test_a_wrong_gradient_is_refused(gradient):
    with pytest.raises(ValueError, match="gradient does not match"):
        fs.best_frame(PENTAGON, of_one, gradient=gradient, starts=1, rng=0)


def with_a_conjugated_gradient(frame):
    return np.abs(frame[0, 0]) ** 2, 2 * frame.conj() * np.eye(3, 1) * np.eye(1, 5)


def test_a_conjugated_gradient_is_refused():
    with pytest.raises(ValueError, match="∂/∂Re"):
        fs.best_frame(PENTAGON, with_a_conjugated_gradient, gradient=True, field="complex", starts=1, rng=0)


def test_a_conjugated_gradient_is_refused_at_a_frame_where_it_is_right():
    real_entries = fs.corner_frames(PENTAGON)[0].astype(complex)
    objective = own_measure(with_a_conjugated_gradient, True).gradient(PENTAGON)
    with pytest.raises(ValueError, match="∂/∂Re"):
        objective.terms(real_entries)


@EITHER_KIND
def test_either_kind_is_kept(function, tmp_path):
    (chunk,) = fs.iter_samples(PENTAGON, 9, keep=["frames", function], rng=0)
    np.testing.assert_allclose(chunk[function.__name__], of_a_batch(chunk["frames"]))
    fs.save_run(tmp_path, PENTAGON, 9, keep=function, rng=0)
    np.testing.assert_array_equal(fs.load_result(tmp_path)[function.__name__], chunk[function.__name__])


@pytest.mark.parametrize("out", ["a.npz", "a.mat", "a.csv", "a.json", "run"])
def test_a_fractional_power_works_everywhere(out, command):
    command.text(f"sample --untf 3 5 --samples 4 --keep frames frame_potential_1.5 --out {out}")
    saved = fs.load_result(out)
    expected = (np.abs(saved["frames"].mT @ saved["frames"]) ** 1.5).sum(axis=(1, 2))
    np.testing.assert_allclose(saved["frame_potential_1.5"], expected)


def test_a_search_and_measure_agree_on_a_name():
    best = fs.best_frame(PENTAGON, "frame_potential", p=1.5, starts=1, rng=0)
    assert fs.measure(best.frame, best.measure)["frame_potential_1.5"] == pytest.approx(best.value)
