"""The centroid, the density of an entry, the Ehrhart polynomial, and families of data."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.spatial import Delaunay
from support import PENTAGON

import framespace as fs

UNTF = fs.Polytope.untf
t, x = sympy.symbols("t x")
R = sympy.Rational


def test_the_centroid_of_the_pentagon():
    assert PENTAGON.point(fs.centroid(PENTAGON)).tolist() == [Fraction(13, 45), Fraction(28, 45)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope",
    [
        UNTF(3, 6),
        UNTF(2, 7),
        fs.Polytope([61, 37, 23, 11], [41, 35, 29, 27]),
        fs.Polytope([9, 6, 3, 1], [1, 8, 1, 7, 1, 0, 1]),
        fs.Polytope([9, 5, 3], [4, 3, 3], initial_spectrum=[4, 2, 1]),
    ],
    ids=repr,
)
def test_the_centroid_is_that_of_a_triangulation(polytope):
    points = fs.vertices(polytope).points.astype(float)
    simplices = points[Delaunay(points).simplices]
    sizes = np.abs(np.linalg.det(simplices[:, 1:] - simplices[:, :1]))
    expected = sizes @ simplices.mean(axis=1) / sizes.sum()
    centroid = fs.centroid(polytope)
    assert polytope.contains(centroid)
    np.testing.assert_allclose(polytope.point(centroid).astype(float), expected, rtol=1e-9)


def test_the_density_of_an_entry_of_the_pentagon():
    density = fs.marginal(PENTAGON, (3, 3))
    assert [sympy.expand(piece) for piece, _ in density.args] == [(18 * x + 6) / 5, (24 - 36 * x) / 5, 0]
    assert fs.marginal(PENTAGON, (3, 2)).subs(x, R(7, 6)) == density.subs(x, R(1, 6))


@pytest.mark.slow
def test_a_density_has_the_centroid_as_its_mean_and_the_slices_as_its_values():
    polytope = UNTF(3, 7)
    density = fs.marginal(polytope, (3, 1))
    assert sympy.integrate(x * density, (x, 0, 3)) == fs.centroid(polytope)[3, 0]
    assert density.subs(x, R(8, 5)) * fs.volume(polytope) == fs.volume(polytope.slice({(3, 1): "8/5"}))


def test_ehrhart_polynomials():
    assert fs.ehrhart_polynomial(fs.Polytope([3, 2], [1] * 5)).as_expr() == sympy.expand(
        (t**3 + 3 * t**2 + 4 * t + 2) / 2
    )
    found = fs.ehrhart_polynomial(fs.Polytope([5, 3, 1], [3, 2, 2, 1, 1]))
    assert found.all_coeffs() == [R(1, 4), R(13, 8), R(25, 6), R(43, 8), R(43, 12), 1]
    skew = fs.ehrhart_polynomial(fs.Polytope([10, 6, 4], [4, 4, 4, 2], initial_spectrum=[4, 2, 0]))
    assert skew.eval(9) == fs.kostka_number([90, 54, 36], [36, 36, 36, 18], inner=[36, 18])


def test_a_family_of_lengths():
    family = fs.Family(["5/3"] * 3, [1 + t, 1, 1, 1, 1 - t])
    assert family.walls == [Fraction(k, 3) for k in range(-2, 3)] and family.interval == (R(-2, 3), R(2, 3))
    for value in (R(-1, 2), R(1, 5), R(3, 5), 1):
        expected = R(5, 18) - value**2 if abs(value) < R(1, 3) else value**2 / 2 - abs(value) + R(4, 9)
        assert family.volume.subs(t, value) == (expected if value < 1 else 0)


@pytest.mark.slow
def test_a_family_whose_eigenvalues_cross():
    family = fs.Family(["5/3+t", "5/3", "5/3-t"], [1] * 5)
    walls = [wall for wall in family.walls if wall >= 0]
    assert list(map(str, walls)) == "0 1/6 1/3 1/2 2/3 5/6 1 4/3 5/3".split()
    assert family.volume.subs(t, R(-1, 4)) == (5 * t**3 / 18 - t**5 / 3).subs(t, R(1, 4))
    middles = [middle for low, _, middle in family.stretches if low >= 0]
    assert [fs.count_vertices(family.at(middle)) for middle in middles] == [44, 48, 62, 66, 66, 64, 56, 41]


def test_a_family_may_have_a_gap_or_no_end():
    assert fs.Family(["3+t", "3-t"], [4, 1, 1]).intervals == [(-3, -1), (1, 3)]
    growing = fs.Family(["3+2t", 2], ["1+2*t", 1, 1, 1, 1])
    assert growing.interval == (R(-1, 2), math.inf) and growing.volume.subs(t, 7) == fs.volume(growing.at(7))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fs.Family(["3+t*t", "3-t*t"], [2, 2, 2]), "not linear"),
        (lambda: fs.Family(["3+t", "3-s"], [2, 2, 2]), "one symbol"),
        (lambda: fs.Family(["3+t", 3], [2, 2, 2]), "sums differ by t"),
        (lambda: fs.Family(["3+t", "3-t"], [2, 2, 2]).at(4), "from -3 to 3"),
        (lambda: fs.Family(["10+t", 10, "10-t"], [1] * 30).volume, "estimate_volume"),
        (lambda: fs.centroid(UNTF(6, 16)), "sample_eigensteps"),
        (lambda: fs.marginal(UNTF(6, 16), (2, 2)), "sample_eigensteps"),
        (lambda: fs.marginal(PENTAGON, (1, 1)), "always 1"),
        (lambda: fs.ehrhart_polynomial(PENTAGON), "multiply them by 3"),
        (lambda: fs.volume(UNTF(5, 11)), "estimate_volume"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.slow
def test_the_commands_print_and_draw_formulas(command):
    family = "--spectrum 3+t,3-t --squared-lengths 1,1,1,1,1,1"
    facts = command.json(f"inspect {family}")
    assert facts["walls"][5:] == ["0", "1/2", "1", "3/2", "2", "3"]
    assert sympy.sympify(facts["volume"][-1]["polynomial"]) == sympy.expand((3 - t) ** 4 / 24)
    assert r"\begin{array}" in command.text(f"inspect {family} --latex")
    assert command.json(f"plot {family} --out family.png")["kind"] == "family"
    assert command.json("inspect --spectrum 3,2 --squared-lengths 1,1,1,1,1")["h_star"] == [1, 1, 1]
    for field, has_curve in (("complex", True), ("real", False)):
        command.text(f"plot --untf 3 5 --kind histogram --coordinates 3,3 --field {field} --out {field}.svg")
        with open(f"{field}.svg", encoding="utf-8") as picture:
            assert ('id="density"' in picture.read()) == has_curve
