"""The row-by-row engine, against general enumerators and published counts."""

from fractions import Fraction as F
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, strategies as st
from reference import POLYTOPES, UNTF_VERTICES
from scipy.stats import chisquare
from support import agrees, integer_polytopes

import framespace as fs
from framespace import Polytope

# The first two by Normaliz. The others by a separate prototype of the same method, which calls cddlib.
COUNTS = UNTF_VERTICES | {
    (3, 13): 238_104,
    (4, 11): 164_608,
    (10, 13): 238_104,
    (3, 14): 904_637,
    (3, 20): 2_605_333_200,
    (2, 101): 9949641021789377823419013451194,
}


def nudged(polytope, e):
    """The same data with a near tie in place of each tie that the largest eigenvalue or the last length had."""
    (first, *others), (*most, last) = polytope.spectrum, polytope.squared_lengths
    return Polytope([first + e, *others], [*most, last + e])


@pytest.mark.slow
@pytest.mark.parametrize("shape", COUNTS, ids=str)
def test_counts(shape):
    assert fs.count_vertices(Polytope.untf(*shape)) == COUNTS[shape]


@pytest.mark.parametrize("case", POLYTOPES, ids=lambda case: str(case.vertices))
def test_reference_polytopes(case):
    assert len(fs.vertices(Polytope(case.spectrum, case.squared_lengths), engine="rows")) == case.vertices


@pytest.mark.slow
@given(integer_polytopes(7), st.sampled_from([0, 0, F(1, 10**10), F(1, 10**30)]))
def test_the_same_tables_in_the_same_order(polytope, e):
    polytope = nudged(polytope, e) if polytope.dimension < 8 else polytope
    ours = np.asarray(fs.vertices(polytope, engine="rows"))
    for engine in ("normaliz", "cddlib")[: 1 + (polytope.dimension < 10)]:
        assert np.array_equal(ours, np.asarray(fs.vertices(polytope, engine=engine)))


@pytest.mark.slow
@given(integer_polytopes(6), st.sampled_from([0, 0, F(1, 10**30)]))
def test_faces_agree_with_normaliz(polytope, e):
    from framespace.eigensteps.corners.rows.graph import count_faces

    polytope = nudged(polytope, e) if polytope.dimension < 6 else polytope
    if polytope.dimension:
        assert tuple(count_faces(polytope, None)) == fs.f_vector(polytope)


def test_a_published_f_vector():
    expected = (3612, 32214, 115958, 231916, 291776, 244985, 141278, 56615, 15770, 3017, 382, 29, 1)
    assert fs.f_vector(Polytope.untf(4, 9)) == expected


def test_the_stream_has_each_vertex_once():
    polytope = Polytope.untf(3, 10)
    streamed = sorted(
        point for chunk in fs.iter_vertices(polytope, chunk_size=999) for point in chunk.points.tolist()
    )
    assert streamed == fs.vertices(polytope, engine="normaliz").points.tolist()


def test_vertices_among_more_than_64_bits_can_count():
    polytope = Polytope.untf(2, 101)
    drawn = fs.random_vertices(polytope, 200, rng=0)
    assert len(np.unique(np.asarray(drawn, float), axis=0)) == 200
    for table in [*drawn[:5], *islice(fs.iter_vertices(polytope), 3)]:
        assert fs.face_dimension(polytope, table) == 0
    # Reversing the vectors maps the corners onto themselves, so early and late rows share one law.
    tables = np.asarray(drawn, float)
    assert agrees(tables[:, 20, 0] - tables[:, 20, 1], tables[:, 81, 0] - tables[:, 81, 1])


def test_draws_are_uniform_and_linear_programs_are_not():
    polytope = Polytope.untf(2, 14)

    def fit(tables):
        counts = np.unique(tables.round(9) + 0.0, axis=0, return_counts=True)[1]
        return chisquare(np.pad(counts, (0, 1917 - len(counts)))).pvalue

    assert fit(np.asarray(fs.random_vertices(polytope, 40_000, rng=0), float)) > 1e-4
    assert fit(fs.lp_vertices(polytope, 1000, rng=0)) < 1e-4


@pytest.mark.parametrize(("M", "N"), [(10, 30), (4, 40), (3, 200)])
def test_a_refusal_names_what_still_works(M, N):
    with pytest.raises(fs.LimitError, match="lp_vertices"):
        fs.count_vertices(Polytope.untf(M, N))
    with pytest.raises(fs.LimitError, match="count_vertices, random_vertices or iter_vertices"):
        fs.vertices(Polytope.untf(2, 60))
