"""Irrational data give the corners, frames and volumes of the true numbers."""

from itertools import combinations, pairwise

import numpy as np
import pytest
import sympy
from support import table_error
from sympy import Rational, cos, pi, sqrt

import framespace as fs

TRIANGLE = ([2 + sqrt(2), 2 - sqrt(2)], [1] * 4)
PLASTIC = sympy.CRootOf(sympy.Symbol("t") ** 3 - sympy.Symbol("t") - 1, 0)
TINY = Rational(1, 10**40)

# The dimensions and counts are from trying every set of tight inequalities in exact arithmetic.
KNOWN = [
    (*TRIANGLE, 2, 3),
    ([1 + sqrt(2)] * 2, [sqrt(2), sqrt(2), 1, 1], 1, 2),
    ([(3 + sqrt(5)) / 2, (3 - sqrt(5)) / 2, 1], [1] * 4, 3, 7),
    ([Rational(3, 2) + sqrt(2)] * 2, [sqrt(2), 1, sqrt(2), 1, 1], 2, 6),
    ([2 + sqrt(2), 2, 2 - sqrt(2)], [1] * 6, 7, 99),
]
OTHER_FIELDS = [
    ([1 + PLASTIC, 3 - PLASTIC], [1] * 4),
    ([4 * cos(k * pi / 7) ** 2 for k in (1, 2, 3)], [1] * 5),  # their sum is 5, which their form hides
    ([sqrt(2) + sqrt(3), sqrt(5)], [sqrt(2), sqrt(3), sqrt(5) / 2, sqrt(5) / 2]),
    ([2 + sympy.tan(pi / 7), 2 - sympy.tan(pi / 7)], [1] * 4),
]


def is_zero(number):
    return abs(sympy.sympify(number).evalf(80, chop=True)) < 1e-70


@pytest.mark.slow
@pytest.mark.parametrize(("spectrum", "lengths", "dimension", "count"), KNOWN)
@pytest.mark.parametrize("engine", ["rows", "normaliz", "cddlib"])
def test_known_counts(spectrum, lengths, dimension, count, engine):
    polytope = fs.Polytope(spectrum, lengths)
    assert not polytope.is_rounded
    assert (polytope.dimension, fs.count_vertices(polytope)) == (dimension, count)
    assert len(fs.vertices(polytope, engine=engine)) == count


@pytest.mark.parametrize(
    "spectrum", [TRIANGLE[0], ["2+sqrt(2)", "2 - √2"], fs.parse_list("2+2^(1/2),2-2/sqrt(2)")]
)
def test_the_corners_hold_sympy_numbers(spectrum):
    corners = fs.vertices(fs.Polytope(spectrum, [1] * 4))
    assert {(table[2, 0], table[3, 0]) for table in corners} == {
        (2, 1 + sqrt(2)),
        (sqrt(2), 1 + sqrt(2)),
        (2, 3),
    }
    assert all(isinstance(entry, sympy.Expr) for entry in corners[0].flat)


def test_corners_against_solving_every_pair_of_inequalities():
    spectrum, lengths = OTHER_FIELDS[2]
    x, y = sympy.symbols("x y")
    rows = [[lengths[0], 0], [sum(lengths[:2]) - y, y], [sum(lengths[:3]) - x, x], spectrum]
    slacks = [
        slack for old, new in pairwise(rows) for slack in (new[0] - old[0], old[0] - new[1], new[1] - old[1])
    ]
    points = [sympy.solve(pair, [x, y], dict=True) for pair in combinations(slacks, 2)]
    points = [point[0] for point in points if point and len(point[0]) == 2]
    expected = {(point[x], point[y]) for point in points if all(slack.subs(point) >= 0 for slack in slacks)}
    assert set(map(tuple, fs.vertices(fs.Polytope(spectrum, lengths)).points)) == expected


@pytest.mark.slow
@pytest.mark.parametrize(("spectrum", "lengths"), [TRIANGLE, KNOWN[2][:2], *OTHER_FIELDS[:3]])
def test_exact_corner_frames(spectrum, lengths):
    polytope = fs.Polytope(spectrum, lengths)
    for table in fs.vertices(polytope)[-2:]:
        frame = fs.build_exact_frame(table).evalf(90)
        operator = frame * frame.T
        assert all(is_zero(frame[:, n].dot(frame[:, n]) - length) for n, length in enumerate(lengths))
        for power in range(1, len(spectrum) + 1):
            assert is_zero((operator**power).trace() - sum(value**power for value in spectrum))
        assert polytope.contains(table)
        assert fs.face_dimension(polytope, table) == 0


def test_a_frame_in_symbols():
    x, y = sympy.symbols("x y")
    polytope = fs.Polytope(*TRIANGLE)
    frame = fs.build_exact_frame(polytope.table([x, y]), at={x: "1/2", y: "1/4"})
    assert table_error(np.array(frame.subs({x: 0.4, y: 0.3}), float), polytope.table([0.4, 0.3])) < 1e-13


def test_differences_that_floats_cannot_see():
    with pytest.raises(fs.InfeasibleError, match=r"largest squared length is 2 \+ sqrt\(2\)"):
        fs.Polytope([2 + sqrt(2) - TINY, 2 - sqrt(2) + TINY], [2 + sqrt(2), 2 - sqrt(2)])
    assert fs.Polytope([sqrt(2) + TINY, 1 - TINY], [sqrt(2), "1/2", "1/2"]).dimension == 1
    assert fs.Polytope([sqrt(3 + 2 * sqrt(2)), 1], [1 + sqrt(2), "1/2", "1/2"]).dimension == 0
    triangle = fs.Polytope(*TRIANGLE)
    assert not triangle.contains(triangle.table([2 - sqrt(2) + sqrt(3) * TINY, 0]))
    assert triangle.contains(triangle.table([2 - sqrt(2) - sqrt(3) * TINY, 0]))


@pytest.mark.slow
def test_facets_ranges_and_volumes():
    triangle = fs.Polytope(*TRIANGLE)
    assert "λ(3;2) ≤ 2 - sqrt(2)" in str(fs.facets(triangle))
    assert fs.entry_ranges(triangle)[2, 1] == (sqrt(2), 2)
    assert fs.volume(triangle) == ((2 - sqrt(2)) ** 2 / 2).expand()
    x, y = fs.vertices(polygon := fs.Polytope(*OTHER_FIELDS[2])).points.T
    assert is_zero(fs.volume(polygon) - abs(sympy.convex_hull(*zip(x, y, strict=True)).area))


def test_large_data_are_sampled_but_their_corners_refused():
    polytope = fs.Polytope([4 + sqrt(2), 4 - sqrt(2)] * 10, [1] * 80)
    assert fs.residual(polytope, fs.random_frames(polytope, rng=0)) < 1e-12
    with pytest.raises(fs.LimitError, match="irrational"):
        fs.count_vertices(polytope)


@pytest.mark.parametrize(("other", "options"), [(2 - 2**0.5, {}), ("0.5858", {"tolerance": 1e-4})])
def test_beside_rounded_numbers_they_are_rounded_with_a_warning(other, options):
    with pytest.warns(UserWarning, match="rounded"):
        assert fs.Polytope([2 + sqrt(2), other], [1] * 4, **options).is_rounded


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(-2)",
        "sqrt(2)/0",
        "sqrt(2",
        "__import__('os')",
        "(1+sqrt(2))^9999",
        "CRootOf(x^2-2,5)",
        "-sqrt(2)",
    ],
)
def test_bad_formulas(text):
    with pytest.raises(ValueError, match="eigenvalue 1"):
        fs.Polytope([text], [1])


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["npz", "mat", "json", "csv", "txt"])
@pytest.mark.parametrize("data", [TRIANGLE, OTHER_FIELDS[0], OTHER_FIELDS[3]])
def test_saved_results_keep_the_exact_data(data, suffix, tmp_path):
    polytope = fs.Polytope(*data)
    fs.save_catalogue(tmp_path / f"corners.{suffix}", fs.corner_catalogue(polytope))
    loaded = fs.load_result(tmp_path / f"corners.{suffix}")
    assert loaded.polytope == polytope
    assert all(is_zero(sympy.sympify(a) - b) for a, b in zip(loaded.polytope.spectrum, data[0], strict=True))
    np.testing.assert_array_equal(loaded["exact_eigensteps"], np.asarray(fs.vertices(polytope)))


def test_the_command(command):
    facts = command.json(
        "vertices --spectrum 2+sqrt(2),2-sqrt(2) --lengths sqrt(1),1,1,1 --exact --out corners"
    )
    assert facts["vertices"] == [["0", "0"], ["2-sqrt(2)", "0"], ["2-sqrt(2)", "2-sqrt(2)"]]
    assert facts["exact_frames"][2][0][1] == "-1 + sqrt(2)"
    assert "rounded" not in facts
    assert command.json("inspect --spectrum 3,3 --lengths sqrt(2),sqrt(2),1,1")["squared_lengths"][0] == "2"
