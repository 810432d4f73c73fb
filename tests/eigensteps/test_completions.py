"""Polytopes with an initial spectrum, against the plain definition in all the entries."""

import math

import cdd
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from reference import COMPLETIONS
from support import completions, spectra

import framespace as fs
from framespace import Polytope
from framespace.eigensteps.points import interior_table


def plain_system(polytope):
    """Rows [b, −A] on rows 1 to N − 1 of the table, with the row sums first."""
    M, N = polytope.M, polytope.N
    forms = np.zeros((N + 1, M, 1 + (N - 1) * M))
    forms[0, :, 0], forms[N, :, 0] = polytope.initial_spectrum, polytope.spectrum
    forms[1:N, :, 1:] = np.eye((N - 1) * M).reshape(N - 1, M, -1)
    sums = np.diff(forms.sum(axis=1), axis=0)
    sums[:, 0] -= np.array(polytope.squared_lengths, float)
    return [*sums, *np.concatenate(forms[1:] - forms[:-1]), *np.concatenate(forms[:-1, :-1] - forms[1:, 1:])]


def plain_vertices(polytope):
    matrix = cdd.matrix_from_array(
        plain_system(polytope), lin_set=range(polytope.N), rep_type=cdd.RepType.INEQUALITY
    )
    return np.array(cdd.copy_generators(cdd.polyhedron_from_matrix(matrix)).array)[:, 1:].round(9) + 0.0


def rank(points):
    return np.linalg.matrix_rank(points - points[0], tol=1e-6) if len(points) else -1


@pytest.mark.slow
@pytest.mark.parametrize("case", COMPLETIONS, ids=lambda case: case[1])
def test_reference_answers(case):
    initial, spectrum, lengths = (words.split() for words in case[:3])
    if not case[3:]:
        with pytest.raises(fs.InfeasibleError, match="no such completion"):
            Polytope(spectrum, lengths, initial_spectrum=initial)
        return
    polytope = Polytope(spectrum, lengths, initial_spectrum=initial)
    for engine in ("cddlib", "normaliz", "rows"):
        found = polytope.dimension, len(fs.facets(polytope)), len(fs.vertices(polytope, engine=engine))
        assert (*found, fs.count_integer_points(polytope)) == case[3:]


@pytest.mark.slow
@settings(max_examples=300)
@given(completions)
def test_geometry_agrees_with_the_definition(polytope):
    expected, corners = plain_vertices(polytope), fs.vertices(polytope, engine="rows")
    tables = np.asarray(corners, float)
    assert sorted(tables[:, 1:-1].reshape(len(tables), -1).round(9).tolist()) == sorted(expected.tolist())
    assert polytope.dimension == rank(expected)
    tight = np.abs(np.array(plain_system(polytope)) @ np.insert(expected, 0, 1, axis=1).T) < 1e-6
    faces = {tuple(on) for on in tight if on.any() and rank(expected[on]) == polytope.dimension - 1}
    assert len(fs.facets(polytope)) == len(faces)
    assert np.allclose(
        np.array(list(fs.entry_ranges(polytope).values()), float).T,
        [tables.min(0)[1:].ravel(), tables.max(0)[1:].ravel()],
    )
    assert fs.top_kill(polytope) in corners
    assert fs.face_dimension(polytope, interior_table(polytope)) == polytope.dimension


@pytest.mark.slow
@settings(max_examples=30)
@given(completions, st.sampled_from(["real", "complex"]))
def test_frames_have_their_tables(polytope, field):
    corners = fs.vertices(polytope, engine="rows")
    tables = np.array(
        [*np.asarray(corners[:3], float), fs.center(polytope), fs.optimize(polytope, {(1, 1): 1})]
    )
    tables = np.append(
        tables, fs.repair(polytope, tables + np.random.default_rng(0).normal(0, 1e-6, tables.shape)), axis=0
    )
    assert (
        polytope.contains(tables).all()
        and np.abs(tables[: len(tables) // 2] - tables[len(tables) // 2 :]).max() < 1e-2
    )
    roots = np.diag(np.sqrt(tables[0, 0]))
    for frames in (
        fs.build_frame(tables),
        fs.build_random_frame(tables, field=field, rng=0),
        [np.array(fs.build_exact_frame(corners[0]), float)],
    ):
        for frame, table in zip(frames, tables, strict=False):
            assert np.abs(spectra(np.hstack([roots, frame]))[polytope.M :] - table).max() < 1e-12


@given(completions, st.sampled_from([1 / 3, math.pi, 1e-40 * math.e]), st.sampled_from([0, 1e-5]))
def test_floats_keep_the_ties_of_their_data(polytope, scale, rounding):
    rng = np.random.default_rng(0)
    spectrum, lengths, initial = (
        np.array(v, float) * scale * (1 + (rounding + 1e-15) * rng.uniform(-1, 1, len(v)))
        for v in polytope.data
    )
    read = Polytope(spectrum, lengths, initial_spectrum=initial, tolerance=3 * rounding or None)
    assert read.dimension == polytope.dimension
    assert np.allclose(
        np.array(read.spectrum, float), np.sort(spectrum)[::-1], rtol=9 * rounding + 3e-13, atol=0
    )


def test_volume_and_faces_of_a_box_cut_by_a_plane():
    hexagon = Polytope([9, 6, 3], [3, 3], initial_spectrum=[7, 4, 1])  # x + y + z = 3 in the cube of side 2
    assert (fs.volume(hexagon), fs.f_vector(hexagon), fs.count_integer_points(hexagon)) == (3, (6, 6, 1), 7)
    assert hexagon != Polytope([9, 6, 3], [9, 6, 3]) and "initial spectrum 7, 4, 1" in repr(hexagon)


@pytest.mark.parametrize(
    ("spectrum", "lengths", "message"),
    [
        ([4, 4], [2], "eigenvalue 1 would fall from 5 to 4"),
        ([6, 2], [1], "gain 2 in all"),
        ([6, 6], [6], "for j = 2.* is 1, more"),
    ],
)
def test_the_inequality_that_fails_is_named(spectrum, lengths, message):
    with pytest.raises(fs.InfeasibleError, match=message):
        Polytope(spectrum, lengths, initial_spectrum=[5, 1])
