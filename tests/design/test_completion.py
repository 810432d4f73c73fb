"""Optimal spectra, completed frames, and draws of added vectors."""

import itertools
from contextlib import suppress
from fractions import Fraction as F

import cvxpy
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from support import ROOT, agrees

import framespace as fs
from framespace import Polytope


@pytest.mark.parametrize(
    "case",
    [
        "7/4 3/4 1/2 1/2, 2 1 1/4 1/4 1/4, 5/2 7/4 3/2 3/2",
        "9 5 4 2 1, 7/2 2, 9 5 9/2 4 4",
        "5 1 0, 1 1, 5 3/2 3/2",
    ],
)
def test_published_optimal_spectra(case):
    initial, lengths, expected = (list(map(F, words.split())) for words in case.split(","))
    assert list(fs.optimal_spectrum(initial, lengths)) == expected


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_optimality_against_a_convex_solver(seed):
    rng = np.random.default_rng(seed)
    initial, lengths = (
        np.sort(rng.exponential(size=rng.integers(1, 6)))[::-1],
        rng.exponential(size=rng.integers(1, 6)),
    )
    table = cvxpy.Variable((len(lengths) + 1, len(initial)))
    constraints = [
        table[0] == initial,
        table[1:] >= table[:-1],
        cvxpy.sum(table[1:] - table[:-1], axis=1) == lengths,
    ]
    constraints += [table[1:, 1:] <= table[:-1, :-1]] if len(initial) > 1 else []
    cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(table[-1])), constraints).solve(solver="CLARABEL")
    spectrum = fs.optimal_spectrum(initial, lengths)
    assert np.allclose(spectrum, table.value[-1], atol=1e-3)
    exact = [list(map(F, values)) for values in (initial, lengths)]
    expected = Polytope(fs.optimal_spectrum(*exact), exact[1], initial_spectrum=exact[0])
    assert Polytope(spectrum, lengths, initial_spectrum=initial).dimension == expected.dimension


@pytest.mark.slow
@pytest.mark.parametrize(
    ("M", "K", "rank", "N"), [(3, 2, 2, 3), (5, 9, 2, 2), (4, 0, 0, 6), (200, 200, 150, 200)]
)
@pytest.mark.parametrize(("unit", "rng"), [(0, None), (1j, None), (0, 1), (1j, 1)])
def test_a_completion_holds_its_data(M, K, rank, N, unit, rng):
    draw = np.random.default_rng(0).standard_normal
    frame, lengths = (draw((M, rank)) + unit * draw((M, rank))) @ draw((rank, K)) / M, np.abs(draw(N))
    whole = fs.complete_frame(frame, lengths, rng=rng)
    expected = fs.optimal_spectrum(np.maximum(np.linalg.eigvalsh(frame @ frame.conj().T), 0), lengths)
    assert whole[:, :K].tobytes() == frame.tobytes() and whole.dtype == frame.dtype
    assert np.abs(np.linalg.eigvalsh(whole @ whole.conj().T)[::-1] - expected).max() < 1e-12 * expected[0]
    assert np.abs(np.linalg.norm(whole[:, K:], axis=0) ** 2 - lengths).max() < 1e-12 * expected[0]


def test_another_spectrum():
    frame = np.random.default_rng(0).standard_normal((3, 4))
    target = np.linalg.svdvals(np.hstack([frame, np.eye(3, 2)])) ** 2
    one, other = (fs.complete_frame(frame, [1, 1], spectrum=target, rng=seed) for seed in (1, 2))
    assert np.allclose(np.linalg.svdvals(one) ** 2, target, rtol=1e-12) and not np.allclose(one, other)
    with pytest.raises(fs.InfeasibleError, match="would fall"):
        fs.complete_frame(frame, [1, 1], spectrum=[target.mean()] * 3)


@pytest.mark.slow
@given(st.lists(st.integers(0, 8), min_size=1, max_size=4))
def test_the_fewest_unit_vectors(halves):
    def reaches(count):
        level = (F(sum(halves), 2) + count) / len(halves)
        with suppress(fs.InfeasibleError):
            return level and Polytope(
                [level] * len(halves), [1] * count + [0], initial_spectrum=[F(h, 2) for h in halves]
            )

    frame = np.linalg.qr(np.random.default_rng(0).standard_normal((len(halves),) * 2))[0] * np.sqrt(
        np.array(halves) / 2
    )
    fewest = next(filter(reaches, itertools.count()))
    whole = fs.complete_frame(frame)
    assert (
        fs.vectors_to_tight(frame) == fewest == whole.shape[1] - len(halves)
        and np.ptp(fs.frame_bounds(whole)) < 1e-12
    )


def test_complex_draws_follow_the_natural_law_and_linear_programs_do_not():
    """Under that law equal vectors are exchangeable, and so are the axes of an initial eigenspace."""
    polytope = Polytope([4, 3, 2], [1, 1, 1, 1], initial_spectrum=[3, 1, 1])
    for method, natural in (("auto", True), ("lp", False)):
        frames = fs.random_frames(polytope, 20_000, field="complex", method=method, rng=0)
        assert fs.residual(polytope, frames).max() < 1e-12
        assert agrees(np.abs(frames[:, 1, 0]) ** 2, np.abs(frames[:, 2, 0]) ** 2)
        unshuffled = fs.build_random_frame(
            fs.sample_eigensteps(polytope, 20_000, method=method, rng=0), field="complex", rng=0
        )
        assert agrees(np.abs(unshuffled[:, 0, 0]) ** 4, np.abs(unshuffled[:, 0, 3]) ** 4) == natural


@pytest.mark.slow
def test_the_command(command):
    np.savetxt("have.txt", [[2, 0], [0, 1]])
    facts = command.json("complete have.txt --lengths 1,1 --out whole.csv")
    assert (facts["before"]["mean_squared_error"], facts["vectors_to_tight"]) == (1.25, 3)
    assert np.allclose(facts["after"]["frame_bounds"], [3, 4]) and fs.read_frame("whole.csv").shape == (2, 4)
    data = "--initial-spectrum 5,2,0 --spectrum 9,5,1 --squared-lengths 4,4"
    for words in (
        "explore --samples 50",
        "vertices --classes --exact",
        "inspect",
        "plot",
        "build --center --exact",
    ):
        assert command.json(f"{words} {data}")["initial_spectrum"] == ["5", "2", "0"]
    assert command.json("build out/samples.npz")["worst_residual"] < 1e-14
    np.savetxt("table.txt", [[1, 0], [1.5, 0.5]])
    assert "--initial-spectrum" in command.error("build table.txt")


def test_a_vector_far_shorter_than_the_frame_keeps_its_length():
    whole = fs.complete_frame(1e7 * np.random.default_rng(0).standard_normal((3, 4)), [1e-3, 0, 1])
    assert np.allclose(np.linalg.norm(whole[:, 4:], axis=0) ** 2, [1e-3, 0, 1], rtol=1e-12, atol=0)


@pytest.mark.slow
def test_the_fixed_completion_is_well_spread(command):
    path = ROOT / "tests/files/inputs/repeated_additions.txt"
    given = np.loadtxt(path)
    whole = fs.complete_frame(given, [1] * 6)
    assert np.array_equal(whole, fs.complete_frame(given, [1] * 6))
    np.testing.assert_allclose(whole @ whole.T, (np.sum(given**2) + 6) / 3 * np.eye(3), atol=1e-12)
    assert fs.coherence(whole[:, 7:]) < fs.coherence(whole) == pytest.approx(fs.coherence(given))
    facts = command.json(f"complete {path} --add 6")
    assert facts["before"]["coherence"] == pytest.approx(facts["after"]["coherence"])


def test_six_vectors_added_to_none_are_the_icosahedrons_diagonals():
    assert fs.coherence(fs.complete_frame(np.empty((3, 0)), [1] * 6)) == pytest.approx(5**-0.5, abs=1e-4)
