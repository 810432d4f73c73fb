"""Volumes from integer points, and Kostka numbers."""

import math
from fractions import Fraction as F

import pytest
from hypothesis import given
from support import completions, integer_polytopes

import framespace as fs
from framespace import Polytope
from framespace.eigensteps.engines.child import run_engine
from framespace.eigensteps.engines.normaliz import normaliz_volume
from framespace.eigensteps.geometry.lattice import Lattice
from framespace.eigensteps.geometry.volume import factors


@pytest.mark.parametrize(("M", "N", "expected"), [(3, 12, "328477/3170119680"), (5, 10, "5959/249080832000")])
def test_published_volumes(M, N, expected):
    assert fs.volume(Polytope.untf(M, N)) == F(expected)


@pytest.mark.slow
def test_a_naimark_complement_is_a_scaled_copy():
    assert fs.volume(Polytope.untf(12, 15)) * 4**22 == fs.volume(Polytope.untf(3, 15))


@pytest.mark.slow
@given(integer_polytopes() | completions)
def test_counting_agrees_with_normaliz(polytope):
    for part in (part for part in factors(polytope) if part.dimension < 7):
        expected = run_engine(normaliz_volume, fs.facets(part).integer_rows()) / math.factorial(
            part.dimension
        )
        assert Lattice(part, part.layout.unit).volume() == expected


def test_kostka_numbers():
    assert fs.kostka_number([4, 4, 4], [1] * 12) == 462  # by the hook length formula
    assert fs.kostka_number([60, 60], [1] * 120) == math.comb(120, 60) // 61
    assert fs.kostka_number([3, 2, 1], [1, 1, 1], inner=[2, 1]) == 6 and fs.kostka_number([], []) == 1
    assert [fs.kostka_number(*data) for data in (([2, 2], [3, 1]), ([2], [1]), ([1, 1, 1], [2, 1]))] == [
        0,
        0,
        0,
    ]
