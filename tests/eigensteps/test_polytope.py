import re
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from hypothesis import given, strategies as st
from support import PENTAGON, THIN, UNEQUAL, harmonic, integer_polytopes, spectra

from framespace.eigensteps import (
    InfeasibleError,
    LimitError,
    Polytope,
    eigensteps_of,
    repair,
    top_kill,
    vertices,
)


def definition(polytope):
    """Definition 2 as it stands, on all entries of a table: A x ≤ 0 and E x = e."""
    M, N = polytope.M, polytope.N
    entries = np.eye((N + 1) * M).reshape(N + 1, M, -1)
    A = np.vstack([*(entries[:-1] - entries[1:]), *(entries[1:, 1:] - entries[:-1, :-1])])
    E = np.vstack([entries[0], entries[N], entries[1:].sum(axis=1)])
    e = np.array([0] * M + list(polytope.spectrum) + list(np.cumsum(polytope.squared_lengths)), dtype=float)
    return A, E, e


@pytest.mark.slow
@given(integer_polytopes())
def test_dimension_and_vertices_agree_with_lps_on_the_definition(polytope):
    A, E, e = definition(polytope)
    corners = np.asarray(vertices(polytope), float).reshape(-1, A.shape[1])
    optima = []
    for objective in np.random.default_rng(0).standard_normal((2 * polytope.dimension + 4, A.shape[1])):
        best = scipy.optimize.linprog(objective, A, np.zeros(len(A)), E, e)
        assert best.fun == pytest.approx((corners @ objective).min(), abs=1e-7)
        optima.append(best.x)
    assert (A @ corners.T).max() < 1e-12 and np.allclose(corners @ E.T, e)
    points = np.vstack([optima, corners])
    assert (
        np.linalg.matrix_rank(points - points[0], tol=1e-6) == polytope.dimension == len(polytope.coordinates)
    )


@given(integer_polytopes(8))
def test_top_kill_is_a_point_for_any_order(polytope):
    table = top_kill(polytope)
    assert polytope.contains(table)
    assert (polytope.table(polytope.point(table)) == table).all()


def test_top_kill_example():
    rows = top_kill(Polytope(["1/2", "7/4", "3/4"], [1, 1, 1])).tolist()
    assert rows[1:] == [[1, 0, 0], [F(3, 2), F(1, 2), 0], [F(7, 4), F(3, 4), F(1, 2)]]


def test_a_large_polytope_stays_sparse():
    polytope = Polytope.untf(64, 256)
    assert polytope.dimension == len(polytope.coordinates) == 63 * 191
    assert polytope.inequalities().A.nnz < 4 * len(polytope.inequalities())


def test_membership():
    assert PENTAGON.contains(PENTAGON.table([0, "1/3"]))
    assert not PENTAGON.contains(PENTAGON.table([0, F(1, 3) - F(1, 10**30)]))
    assert PENTAGON.contains(PENTAGON.table([[-1e-14, 0.5], [-1e-9, 0.5]])).tolist() == [True, False]
    assert not Polytope([5, 3, 2], [3, 4, 2, 1]).contains(top_kill(UNEQUAL))
    with pytest.raises(ValueError, match=r"shape \(6, 3\)"):
        PENTAGON.contains(np.zeros((5, 3)))


@pytest.mark.parametrize("shape", [(3, 7), (5, 2), (1, 1)])
def test_eigensteps_of_a_frame(shape):
    frames = np.random.default_rng(0).standard_normal((2, *shape, 2)) @ [1, 1j]
    tables = eigensteps_of(frames)
    assert np.allclose(tables[1], spectra(frames[1]), atol=1e-13)
    assert Polytope.of_frame(frames[1]).contains(tables[1])


def test_a_tight_frame_with_15_digits_gets_the_tight_polytope():
    frame = harmonic([0, 1, 3, 4, 9], 23)
    assert Polytope.of_frame(frame.round(15)) == Polytope.untf(5, 23)
    assert Polytope.of_frame(frame.astype(np.complex64)) == Polytope.untf(5, 23)
    assert Polytope.of_frame(frame.round(8), tolerance=1e-6) == Polytope.untf(5, 23)
    assert Polytope.of_frame(frame.round(8)) != Polytope.untf(5, 23)


def test_floats_become_the_fractions_they_stand_for():
    assert Polytope([5 / 3, 5 / 3 + 2e-16, 5 / 3], np.ones(5)) == PENTAGON
    assert Polytope([0.1 + 0.2, -1e-18], [0.1, 0.2]) == Polytope(["0.3", 0], ["0.1", "0.2"])
    assert THIN.squared_lengths[:2] == (F("3.9999999999"), F("2.0000000001"))
    assert Polytope(["1.00000000000000000001", 1], [1.0, 1.0]).spectrum[0] > 1


@pytest.mark.slow
@given(integer_polytopes(), st.sampled_from([1e-200, 1e-12, 2.0**-40, np.pi, 1e12 / 7, 1e200]))
def test_scale_changes_nothing(polytope, scale):
    scaled = Polytope(
        *(np.array(v, dtype=float) * scale for v in (polytope.spectrum, polytope.squared_lengths))
    )
    assert np.allclose(
        np.asarray(vertices(scaled), float) / scale, np.asarray(vertices(polytope), float), atol=1e-12
    )


def test_rounding_does_not_join_orthogonal_parts():
    rng = np.random.default_rng(1)
    for _ in range(20):
        blocks = scipy.linalg.block_diag(30 * np.eye(3) + rng.random((3, 3)), rng.random((2, 4)) / 100)
        frame = np.linalg.qr(rng.standard_normal((5, 5)))[0] @ blocks
        assert [part.vectors for part in Polytope.of_frame(frame).parts] == [(0, 1, 2), (3, 4, 5, 6)]


@given(integer_polytopes(8))
def test_repair_moves_a_perturbed_vertex_in_and_not_far(polytope):
    table = top_kill(polytope).astype(float)
    mended = repair(polytope, table + 1e-7 * np.random.default_rng(0).standard_normal(table.shape))
    assert polytope.contains(mended, tolerance=1e-14)
    assert np.abs(mended - table).max() < 1e-5


def test_own_coordinates():
    other = PENTAGON.with_coordinates([(2, 1), (3, 2)])
    assert "λ(2;1) ≤ 5/3" in map(str, other.inequalities())
    assert set(map(tuple, vertices(other).points)) == {
        (2 - y, F(4, 3) - x) for x, y in vertices(PENTAGON).points
    }
    assert PENTAGON.coordinates == ((3, 3), (2, 2))


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([(3, 3)], "do not determine the rest: λ(2;1), λ(2;2)"),
        ([(2, 1), (2, 2)], "not independent"),
        ([(3, 1), (2, 2)], "λ(3;1) is always 5/3"),
        ([(2, 2), (2, 2)], "repeats"),
        ([(9, 1), (2, 2)], "there is no λ(9;1)"),
        ([3, 3], "a pair"),
    ],
)
def test_bad_coordinates(entries, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        PENTAGON.with_coordinates(entries)


@pytest.mark.parametrize(
    ("spectrum", "lengths", "error", "message"),
    [
        (
            [3, 3, 2],
            [3, 4, 1],
            InfeasibleError,
            "the largest squared length is 4, more than the largest eigenvalue (3)",
        ),
        (
            [4, 2, 2],
            [4, 3, 1],
            InfeasibleError,
            "the 2 largest squared lengths sum to 7, more than the 2 largest eigenvalues (6)",
        ),
        (["1.667"] * 3, [1] * 5, InfeasibleError, "sum to 5.001 but the squared lengths sum to 5"),
        ([1.667] * 3, [1] * 5, InfeasibleError, "5/3 for 1.667"),
        (["1.6666666666666665"] * 3, [1] * 5, InfeasibleError, "did you mean 5/3"),
        ([1, 1, 1], [1, 2], InfeasibleError, "3 eigenvalues are nonzero"),
        ([1, np.nan], [1, 1], ValueError, "eigenvalue 2 is nan"),
        ([2], [3, -1], ValueError, "squared length 2 is negative (-1)"),
        ([], [1], ValueError, "list of eigenvalues is empty"),
        ([1], ["1/0"], ValueError, "divides by zero"),
        ([1], [1j], ValueError, "not a real number"),
        ("12", [3], ValueError, "must be a list"),
        (["1e999999999"], [1], LimitError, "past the limit"),
        (["1" * 2000], [1], LimitError, "digits"),
        (range(10**9), [1], LimitError, "past the limit"),
    ],
)
def test_bad_data(spectrum, lengths, error, message):
    with pytest.raises(error, match=re.escape(message)):
        Polytope(spectrum, lengths)


def test_notebook_display():
    assert "<td>4/3 − λ(3;3)</td>" in PENTAGON._repr_html_()
    table = top_kill(PENTAGON)
    assert r"\lambda_{n;1} & 0 & 1 & \frac{5}{3}" in table._repr_latex_()
    assert type(table * 2) is np.ndarray and type(table.astype(float).max()) is np.float64
    assert r"\lambda_{3;3} + \lambda_{2;2} \leq \frac{4}{3}" in PENTAGON.inequalities()._repr_latex_()
