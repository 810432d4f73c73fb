import re
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.stats
import sympy
from hypothesis import given, strategies as st
from support import PENTAGON, agrees, harmonic, integer_polytopes, squared_inner, table_error

from framespace.construction import (
    build_exact_frame,
    build_frame,
    build_random_frame,
    coherence,
    corner_catalogue,
    exact,
)
from framespace.construction.fields import haar
from framespace.eigensteps import LimitError, Polytope, eigensteps_of, top_kill, vertices

FIELDS = ["real", "complex"]


@st.composite
def awkward_tables(draw):
    """Tables grown a row at a time, where entries often land on a neighbour or a hair away from one."""
    M, N = draw(st.integers(1, 7)), draw(st.integers(1, 10))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    table = np.zeros((N + 1, M))
    for n in range(N):
        ceilings = np.append(table[n, 0] + rng.choice([1, 1e-9, 100]), table[n, :-1])
        places = rng.choice([0, 0, 1, 1, 1e-16, 1e-12, 1e-8, 1e-200, 1 - 1e-15, 1 - 1e-10, 0.3, 0.5, 0.8], M)
        table[n + 1] = np.clip(table[n] + places * (ceilings - table[n]), table[n], ceilings)
    return table / (table.max() or 1) * draw(st.sampled_from([1, 1e-12, 1e12, 1e-250, 1e250]))


@given(awkward_tables())
def test_any_valid_table(table):
    assert table_error(build_frame(table), table) < 1e-13
    for field in FIELDS:
        assert table_error(build_random_frame(table, field=field, rng=0), table) < 1e-13


@given(integer_polytopes())
def test_vertices_and_faces(polytope):
    corners = np.asarray(vertices(polytope), float)
    picks = np.random.default_rng(0).integers(len(corners), size=(3, 8))
    tables = np.concatenate([corners[:20], corners[picks[:2]].mean(axis=0), corners[picks].mean(axis=0)])
    assert max(map(table_error, build_frame(tables), tables)) < 1e-13


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["top kill", "harmonic", "graded"])
def test_200_by_400(kind):
    rng = np.random.default_rng(0)
    if kind == "top kill":
        table = top_kill(Polytope.untf(200, 401)).astype(float)
    elif kind == "harmonic":
        table = eigensteps_of(harmonic(range(200), 400))
    else:
        table = eigensteps_of(np.logspace(0, -6, 200)[:, None] * rng.standard_normal((200, 400)))
    assert table_error(build_frame(table), table) < 1e-12


@pytest.mark.parametrize("field", FIELDS)
def test_given_choices_follow_the_formulas(field):
    """Steps B.4 and B.5 in plain matrices, with W_n from an eigensolver and the paper's sign rule."""
    rng, table = np.random.default_rng(1), PENTAGON.table([0.25, 0.6])
    group = scipy.stats.ortho_group if field == "real" else scipy.stats.unitary_group
    first, turns = group.rvs(3, random_state=rng), []
    for row in table[1:-1]:
        left, _, right = np.linalg.svd(group.rvs(3, random_state=rng) * (row[:, None] == row))
        turns.append(left @ right)
    basis, columns = first, [first[:, 0]]
    for step, turn in zip(exact.explain(table), turns, strict=True):
        old, new = np.array(step.I) - 1, np.array(step.J) - 1
        W = np.linalg.eigh(np.diag(table[step.n, old]) + np.outer(step.v, step.v))[1][:, ::-1]
        turned, basis = basis @ turn, np.empty_like(basis)
        columns.append(turned[:, old] @ step.v)
        basis[:, new] = turned[:, old] @ (W * np.sign(np.diag(W)))
        basis[:, np.delete(np.arange(3), new)] = np.delete(turned, old, axis=1)
    assert np.abs(build_frame(table, first, turns) - np.column_stack(columns)).max() < 1e-13


def test_batches_broadcast():
    tables, flip = np.asarray(vertices(PENTAGON), float), np.diag([1, -1, 1])
    assert np.array_equal(build_frame(tables)[3], build_frame(tables[3]))
    assert np.array_equal(build_frame(tables, flip)[3], flip @ build_frame(tables[3]))
    assert np.array_equal(build_frame(tables[3], [np.eye(3), flip])[1], flip @ build_frame(tables[3]))
    assert build_frame(tables[:0]).shape == build_random_frame(tables[:0]).shape == (0, 3, 5)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("size", [3, 30_000])
def test_haar_matrices(dtype, size):
    rng = np.random.default_rng(0)
    Q = np.concatenate([haar(size, 4, 4, np.dtype(dtype), rng) for _ in range(max(1, 6000 // size))])
    assert np.abs(Q.conj().mT @ Q - np.eye(4)).max() < 1e-14
    trace = np.trace(Q, axis1=1, axis2=2)
    assert agrees(trace.real, 0) and agrees(np.abs(trace) ** 2, 1) and agrees(np.linalg.det(Q).real, 0)
    for entry in (Q[:, 0, 0], Q[:, 3, 1], Q[:, 1, 3]):
        assert agrees(np.abs(entry) ** 4, 1 / 8 if dtype is float else 1 / 10)
    # QR without the correction of signs is not Haar.
    assert not agrees(np.trace(np.linalg.qr(rng.standard_normal((6000, 4, 4)))[0], axis1=1, axis2=2), 0)


@pytest.mark.slow
@pytest.mark.parametrize("field", FIELDS)
def test_random_choices_fill_a_repeated_eigenspace(field):
    """The fourth vector is uniform in the span of three orthonormal ones."""
    table = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1], [2, 1, 1]]
    tables = np.repeat(np.array([table], dtype=float), 20_000, axis=0)
    frames = build_random_frame(tables, field=field, rng=0)
    for column in range(3):
        assert agrees(squared_inner(frames, column, 3) ** 2, 1 / 5 if field == "real" else 1 / 6)
    assert not agrees(squared_inner(build_frame(tables), 0, 3) ** 2, 1 / 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([[[0, 0], [1, 0], [0.9, 0.5]]], "λ(1;1) = 1.0 is more than λ(2;1) = 0.9"),
        ([[[0, 0], [1, 0], [3, 2]]], "λ(2;2) = 2 is more than λ(1;1) = 1"),
        ([[[0, 0, 0], [1.0, 0.5, 0]]], "λ(1;2) = 0.5 is more than λ(0;1)"),
        ([[[[0.0], [1]], [[0], [-1]]]], "λ(1;1) of table 2 is negative"),
        ([[[0, 0], [np.nan, 0]]], "λ(1;1) is nan"),
        ([[[0, 0], [1]]], "differ in length"),
        ([[]], "shape (N+1, M)"),
        ([[[0, 0], [1, 0]], [[1, 1], [0, 1]]], "U_1 is not unitary"),
        ([[[0, 0], [1, 0], [1, 1]], None, [[[0, 1], [1, 0]]]], "V_1 mixes the eigenvectors of λ(1;1)"),
        ([[[0, 0], [1, 0], [1, 1]], None, np.eye(2)], "rotations must have shape (1, 2, 2)"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        build_frame(*arguments)


@given(integer_polytopes(5))
def test_exact_frames_are_exact_and_match_the_floats(polytope):
    table = vertices(polytope)[-1]
    frame = build_exact_frame(table)
    assert list((frame.T * frame).expand().diagonal()) == list(polytope.squared_lengths)
    assert np.allclose(np.array(frame, dtype=float), build_frame(table), atol=1e-13)


def test_exact_frames_with_long_numbers():
    polytope = Polytope([10**6, 1, "0.000001"], [500_000, 500_000, "0.5", "0.500001"])
    for table in vertices(polytope):
        assert np.allclose(np.array(build_exact_frame(table), dtype=float), build_frame(table), atol=1e-6)


def test_exact_frames_refuse_what_they_cannot_do(monkeypatch):
    x, y = sympy.symbols("x y")
    with pytest.raises(ValueError, match="interior point"):
        build_exact_frame(PENTAGON.table([x, y]))
    with pytest.raises(ValueError, match="not interior"):
        build_exact_frame(PENTAGON.table([x, y]), at={x: 0, y: F(1, 2)})
    with pytest.raises(ValueError, match="no simple fraction"):
        build_exact_frame([[0], [np.pi]])
    monkeypatch.setattr(exact, "MAX_RADICALS", 12)
    with pytest.raises(LimitError, match="radicals"):
        build_exact_frame(PENTAGON.table(["1/4", "3/5"]))


def test_catalogue():
    polytope = Polytope.untf(2, 6)
    catalogue = corner_catalogue(polytope).sorted("nonzero_entries")
    assert list(catalogue.nonzero_entries) == sorted(catalogue.nonzero_entries)
    assert sum(corner.splits for corner in catalogue) == 5  # the integer points: three copies of a basis
    for corner in catalogue:
        assert (corner.table == vertices(polytope)[corner.index]).all()
        assert np.array_equal(corner.frame, build_frame(corner.table))
        assert corner.coherence == coherence(corner.frame)
        assert corner.splits == (corner.nonzero_entries == 6)
