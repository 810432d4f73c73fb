"""The nearest frame, against a general constrained optimiser, and the classical frames."""

import math
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import example, given, settings, strategies as st
from scipy.optimize import minimize
from support import PENTAGON, ROOT, THIN, UNEQUAL, graded, integer_polytopes

import framespace as fs
from framespace import Polytope


def by_slsqp(given, polytope):
    """The spectrum is held through the operator itself if it is tight, and otherwise through its eigenvalues."""
    spectrum, lengths = (np.array(v, float) for v in (polytope.spectrum, polytope.squared_lengths))

    def misses(x):
        frame = x.view(given.dtype).reshape(given.shape)
        operator = frame @ frame.conj().T
        off = (operator - np.diag(spectrum))[np.triu_indices(len(spectrum))]
        tight = np.append(
            off.real, operator[np.triu_indices(len(spectrum), 1)].imag if given.dtype == complex else []
        )
        held = tight if np.ptp(spectrum) == 0 else np.linalg.eigvalsh(operator)[::-1] - spectrum
        return np.append(held, ((np.abs(frame) ** 2).sum(axis=0) - lengths)[1:])

    start = given.ravel().view(float)
    found = minimize(
        lambda x: ((x - start) ** 2).sum(),
        start,
        constraints={"type": "eq", "fun": misses},
        tol=1e-14,
        options={"maxiter": 500},
    )
    assert np.abs(misses(found.x)).max() < 1e-8
    return found.fun**0.5


@pytest.mark.slow
@pytest.mark.parametrize("polytope", [PENTAGON, Polytope.untf(3, 6), UNEQUAL], ids=str)
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("noise", [1e-3, 0.1, 0.5])
def test_as_near_as_slsqp(polytope, field, noise):
    given = fs.random_frames(polytope, field=field, rng=1) + noise * np.random.default_rng(2).standard_normal(
        (3, polytope.N)
    )
    found = fs.nearest_frame(given, polytope)
    assert fs.residual(polytope, found) < 1e-12
    assert np.linalg.norm(found - given) <= 1.0001 * by_slsqp(given, polytope)


@pytest.mark.parametrize(
    "given",
    [
        np.zeros((3, 5)),
        np.ones((3, 5)),
        np.eye(3, 5),
        np.eye(3)[:, [0, 0, 1, 1, 2]] * 1j,
        np.tile(np.eye(2), 2),
        np.eye(3) * 1e-120,
        np.ones((1, 4)),
        np.eye(4, 700),
    ],
    ids=lambda given: str(given.shape),
)
@pytest.mark.filterwarnings("ignore:.*a zero vector")
@pytest.mark.filterwarnings("error::framespace.AccuracyWarning")
def test_split_deficient_and_zero_frames(given):
    assert fs.residual(Polytope.untf(*given.shape), fs.nearest_frame(given)) < 1e-12


@settings(max_examples=25)
@given(integer_polytopes() | st.sampled_from([THIN, graded(2, 16, 4)]), st.sampled_from([0, 1e-4]))
def test_a_frame_moves_no_further_than_it_was_moved(polytope, noise):
    frame = fs.build_random_frame(fs.top_kill(polytope), rng=0)
    given = frame + noise * np.random.default_rng(0).standard_normal(frame.shape)
    found = fs.nearest_frame(given, polytope)
    assert fs.residual(polytope, found) < 1e-12
    assert np.linalg.norm(found - given) <= 1.01 * np.linalg.norm(frame - given) + 1e-12


def nearly_tied(seed):
    """A frame whose eigenvalues tie to between 1 and 14 digits. Some nearly split, and some have very short vectors."""
    rng = np.random.default_rng(seed)
    M = rng.integers(2, 6)
    N = M + rng.choice([0, 1, 2, 4])
    field = rng.choice([1, 1j])

    def noise():
        return rng.standard_normal((M, N)) + field * rng.standard_normal((M, N))

    mask = [1, np.logspace(0, -3, N), np.equal.outer(np.arange(M) == 0, np.arange(N) == 0)][rng.integers(3)]
    left, _, right = np.linalg.svd(noise() * mask, full_matrices=False)
    frame = left * rng.choice([1, 1, 0.5], M) @ right + 10 ** rng.uniform(-14, -1) * noise()
    return frame, frame + 10 ** rng.uniform(-8, -2.5) * noise()


@pytest.mark.slow
@pytest.mark.filterwarnings("error", "ignore:.*reached its limit of steps")
@settings(max_examples=150)
@given(st.integers(0, 10**6).map(nearly_tied))
@example(nearly_tied(4445))  # in these two, one vector lies inside a cluster of eigenvalues
@example(nearly_tied(73238))
def test_never_farther_than_a_known_frame_however_close_the_eigenvalues(frames):
    known, given = frames
    polytope = Polytope.of_frame(known)
    found = fs.nearest_frame(given, polytope)
    assert fs.residual(polytope, found) < 1e-12
    # The polytope's data are the known frame's only to rounding, which near a split shows in the fifth digit.
    assert np.linalg.norm(found - given) <= 1.001 * np.linalg.norm(known - given)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(3, 7), (4, 8), (20, 700)])
def test_a_parseval_frame_rounded_to_twelve_digits(shape):
    known = np.linalg.svd(np.random.default_rng(0).standard_normal(shape), full_matrices=False)[2].round(12)
    found = fs.nearest_frame(known.round(4), Polytope.of_frame(known))
    assert np.linalg.norm(found - known.round(4)) <= np.linalg.norm(known - known.round(4))


def test_a_fallback_gives_a_warning(monkeypatch):
    given = fs.harmonic_frame(3, 7).round(2)
    monkeypatch.setattr("framespace.design.block.MAX_NEWTON_STEPS", 0)
    with pytest.warns(fs.AccuracyWarning, match="unrelated frame"):
        assert fs.residual(Polytope.untf(3, 7), fs.nearest_frame(given)) < 1e-12


def test_zero_vectors(command):
    path = ROOT / "tests/files/inputs/zero_b0.bvec"
    with pytest.warns(UserWarning, match="vector 1 is zero.*keep_zeros=True"):
        assert fs.nearest_frame(fs.read_frame(path))[:, 0].any()
    for data in ("", "--untf 3 4"):
        facts = command.json(f"nearest {path} --keep-zeros {data}")
        assert facts["distance"] == pytest.approx(0.829893, abs=1e-6)
        assert not np.array(facts["frame"])[:, 0].any()
    assert "other 4 vectors" in command.error(f"nearest {path} --keep-zeros --untf 3 5")


def test_more_rows_than_columns(command):
    assert "--spectrum" in command.error(
        f"nearest {ROOT}/tests/files/inputs/tall_classifier.csv --no-transpose"
    )


def test_the_command_reports_the_distance(command):
    trine = ROOT / "tests/files/inputs/trine_8_digits.txt"
    facts = command.json(f"nearest {trine} --out tight.mat")
    assert facts["distance"] == pytest.approx(2**0.5 * (0.75**0.5 - 0.8660254), rel=0.5)
    assert command.json("inspect tight.mat")["tight"]


@pytest.mark.parametrize("M", range(1, 8))
def test_classical_frames(M):
    for N in range(M, 3 * M + 2):
        for field in ("real", "complex"):
            assert fs.residual(Polytope.untf(M, N), fs.harmonic_frame(M, N, field=field)) < 1e-14
        if N >= 2 * M or F(N, M).numerator == 2 * F(N, M).denominator - 1:
            frame = fs.spectral_tetris(M, N)
            assert fs.residual(Polytope.untf(M, N), frame) < 1e-14
            assert np.count_nonzero(frame) == N + 2 * (
                M - math.gcd(M, N)
            )  # the fewest possible: arXiv 1009.3663
        else:
            with pytest.raises(ValueError, match="N ≥ 2M"):
                fs.spectral_tetris(M, N)
    assert fs.coherence(fs.harmonic_frame(3, 7, field="complex", frequencies=[1, 2, -3])) == pytest.approx(
        2**0.5 / 3
    )


@pytest.mark.slow
@pytest.mark.parametrize(("M", "N", "dtype"), [(2, 100_000, float), (3, 20_000, complex)])
def test_the_precision_holds_for_very_many_vectors(M, N, dtype):
    given = np.random.default_rng(0).standard_normal((M, 2 * N)).view(dtype)[:, :N]
    frame = fs.nearest_frame(given)
    assert np.abs(np.linalg.svdvals(frame) ** 2 * (M / N) - 1).max() < 1e-12
    assert np.abs(np.linalg.norm(frame, axis=0) - 1).max() < 1e-12
