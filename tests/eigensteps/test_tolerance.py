"""A tolerance is relative to each value, which moves by at most three times it, apart from rounding."""

import re
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from support import harmonic

from framespace.eigensteps import InfeasibleError, Polytope

ROUNDING = 1e-14  # of the largest value: what an eigensolver may leave in a short list of doubles


def moves_little(given, read, tolerance, rounding=ROUNDING):
    given, read = np.array(given, dtype=float), np.array(read, dtype=float)
    noise = rounding * given.max()
    return (np.abs(read - given) <= 3 * tolerance * given + noise).all() and (given[read == 0] <= noise).all()


def keeps_its_data(polytope, spectrum, lengths, *limits):
    return moves_little(sorted(spectrum)[::-1], polytope.spectrum, *limits) and moves_little(
        lengths, polytope.squared_lengths, *limits
    )


@st.composite
def graded_frames(draw):
    """Rows and columns that fall over many decades, sometimes in orthogonal blocks, tied or short of rank."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    M, N = rng.integers(1, 7), rng.integers(1, 12)
    frame = rng.standard_normal((M, N)) if rng.random() < 0.7 else harmonic(range(M), N)
    frame = frame * np.logspace(0, -rng.choice([0, 0, 1, 3, 8, 20]), M)[:, None]
    frame = frame * np.logspace(0, -rng.choice([0, 1e-3, 1, 3, 8, 20]), N)
    if rng.random() < 0.3:
        frame[: M // 2, N // 2 :] = frame[M // 2 :, : N // 2] = 0
    return np.linalg.qr(rng.standard_normal((M, M)))[0] @ frame * 10.0 ** rng.integers(-30, 30)


def data_of(frame):
    squares = np.linalg.svdvals(frame) ** 2
    return np.pad(squares, (0, len(frame) - len(squares))), (np.abs(frame) ** 2).sum(axis=0)


@settings(max_examples=300)
@given(graded_frames(), st.integers(3, 12))
def test_rounded_data_are_feasible_and_move_little(frame, digits):
    spectrum, lengths = ([float(f"{value:.{digits - 1}e}") for value in values] for values in data_of(frame))
    tolerance = 5 * 10.0**-digits
    assert keeps_its_data(Polytope(spectrum, lengths, tolerance=tolerance), spectrum, lengths, tolerance)


@settings(max_examples=300)
@given(graded_frames(), st.sampled_from([None, None, 0, 1e-8, 1e-3, 0.2]))
def test_a_frame_always_has_a_polytope(frame, tolerance):
    polytope = Polytope.of_frame(frame, tolerance=tolerance)
    assert keeps_its_data(polytope, *data_of(frame), 1e-13 if tolerance is None else tolerance)
    if tolerance is None:
        singular = np.linalg.svdvals(frame)
        rank = sum(value > 0 for value in polytope.spectrum)
        assert (singular > 1e-12 * singular[0]).sum() <= rank <= (singular > 1e-14 * singular[0]).sum()


@given(graded_frames())
def test_an_eigensolvers_spectrum_is_feasible(frame):
    spectrum, lengths = np.linalg.eigvalsh(frame @ frame.conj().T), data_of(frame)[1]
    assert keeps_its_data(Polytope(spectrum, lengths), spectrum, lengths, 1e-13)


def test_merging_does_not_chain():
    lengths = np.linspace(0.95, 1.05, 200)
    polytope = Polytope([100.0, 100.0], lengths, tolerance=1e-3)
    assert np.allclose(np.array(polytope.squared_lengths, dtype=float), lengths, rtol=1e-14, atol=0)
    noisy = 1 + 9e-4 * np.sin(np.arange(200))
    assert Polytope([100.0, 100.0], noisy, tolerance=1e-3).is_untf


def test_small_eigenvalues_keep_their_digits():
    polytope = Polytope([95.12, 4.81, 0.0512, 0.0188], [20] * 5, tolerance=1e-3)
    assert polytope.spectrum == tuple(map(F, ["95.12", "4.81", "0.0512", "0.0188"]))


def test_a_large_values_error_is_not_charged_to_small_ones():
    polytope = Polytope([100.0, 0.01], [99.95, 0.03, 0.03], tolerance=1e-3)
    assert keeps_its_data(polytope, [100, 0.01], [99.95, 0.03, 0.03], 1e-3) and len(polytope.parts) == 1
    with pytest.raises(InfeasibleError):
        Polytope([100.0, 0.05], [100.04, 0.01], tolerance=1e-3)


def test_rank_is_judged_on_singular_values():
    assert Polytope.of_frame(np.float32([[1, 1, 0], [0, 0, 1e-3]])).spectrum == (2, F(1, 10**6))
    assert Polytope.of_frame([[1, 3e-7, 3e-7]]).squared_lengths[1] == pytest.approx(9e-14, rel=1e-12, abs=0)
    flat = np.float32(np.outer([1, np.pi, 0.3], [0.7, 1.1, np.e]))
    assert Polytope.of_frame(flat).spectrum[1:] == (0, 0)


@pytest.mark.parametrize(
    ("spectrum", "lengths"),
    [
        ([1.667] * 3, [1] * 5),
        ([3.1416, 0.8585], [1] * 4),
        ([2.0, 1.0], [2.00001, 0.99999]),
        ([1.7] * 3, [1] * 5),
    ],
)
def test_the_suggested_tolerance_does(spectrum, lengths):
    with pytest.raises(InfeasibleError, match="tolerance=") as caught:
        Polytope(spectrum, lengths)
    tolerance = float(re.search(r"tolerance=(\S+)", str(caught.value))[1])
    assert keeps_its_data(Polytope(spectrum, lengths, tolerance=tolerance), spectrum, lengths, tolerance)


@pytest.mark.parametrize(("spectrum", "lengths"), [([1000, 1001], [1000, 1000]), ([1.6125] * 3, [1] * 5)])
def test_no_tolerance_is_suggested_for_what_rounding_cannot_explain(spectrum, lengths):
    with pytest.raises(InfeasibleError) as caught:
        Polytope(spectrum, lengths)
    assert "tolerance" not in str(caught.value)
