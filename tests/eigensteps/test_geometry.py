"""Vertices, facets, volume, faces and ranges."""

import itertools
import math
import re
import shutil
import signal
import subprocess
import sys
import types
from fractions import Fraction as F

import cdd
import numpy as np
import psutil
import PyNormaliz
import pytest
from hypothesis import assume, given
from reference import POLYTOPES, UNTF_VERTICES
from scipy.spatial import ConvexHull
from support import (
    COMMAND,
    PENTAGON,
    THIN,
    UNEQUAL,
    corners_by_trial,
    integer_polytopes,
    vertices_by_trial,
    wait_for,
)

from framespace.eigensteps import (
    LimitError,
    Polytope,
    count_integer_points,
    edges,
    entry_ranges,
    f_vector,
    face_dimension,
    facets,
    vertices,
    volume,
)
from framespace.eigensteps.engines.cddlib import cddlib_tight_sets
from framespace.eigensteps.engines.recovery import recover_vertices
from framespace.files import write_ext, write_ine


@pytest.mark.slow
@pytest.mark.parametrize("case", POLYTOPES, ids=range(len(POLYTOPES)))
def test_reference_figures(case):
    polytope = Polytope(case.spectrum, case.squared_lengths)
    assert polytope.dimension == case.dimension
    assert len(facets(polytope)) == case.facets
    assert volume(polytope) == F(case.volume)
    assert count_integer_points(polytope) == case.integer_points
    for engine in ("auto", "cddlib", "normaliz"):
        found = np.asarray(vertices(polytope, engine=engine))
        assert len(found) == case.vertices
        assert found.dtype == object and polytope.contains(found).all()


@pytest.mark.slow
@pytest.mark.parametrize("shape", UNTF_VERTICES)
def test_untf_vertex_counts(shape):
    assert len(vertices(Polytope.untf(*shape))) == UNTF_VERTICES[shape]


@pytest.mark.parametrize(("M", "N"), [(2, 5), (2, 30), (3, 6), (5, 7), (7, 20), (20, 60)])
def test_haga_and_pegel(M, N):
    polytope = Polytope.untf(M, N)
    assert polytope.dimension == (M - 1) * (N - M - 1)
    assert len(facets(polytope)) == M * (N - M - 1) + (N - M) * (M - 1) - 2


@pytest.mark.parametrize("N", range(4, 13))
def test_planar_volumes(N):
    """Scaled, they are OEIS A012249, which has a closed form."""
    term = sum((-1) ** (j + 1) * math.comb(N, j) * (N - 2 * j) ** (N - 3) for j in range(N // 2 + 1)) // 2
    assert volume(Polytope.untf(2, N)) * 2 ** (N - 3) * math.factorial(N - 3) == term


@pytest.mark.slow
@pytest.mark.parametrize(("M", "N"), [(2, 6), (2, 7), (3, 8)])
def test_naimark_complements_have_the_same_counts(M, N):
    one, other = Polytope.untf(M, N), Polytope.untf(N - M, N)
    assert f_vector(one) == f_vector(other)
    assert (len(vertices(other)), len(edges(other))) == f_vector(one)[:2]
    assert volume(one) * M**one.dimension == volume(other) * (N - M) ** one.dimension


@pytest.mark.slow
@given(integer_polytopes(7))
def test_facets_and_ranges_agree_with_enumeration(polytope):
    assume(0 < polytope.dimension < 10)
    cone = PyNormaliz.Cone(inequalities=polytope.inequalities().integer_rows())
    assert sorted(facets(polytope).integer_rows()) == sorted(cone.SupportHyperplanes())
    corners = np.asarray(vertices(polytope))
    for (n, m), limits in entry_ranges(polytope).items():
        assert limits == (corners[:, n, m - 1].min(), corners[:, n, m - 1].max())


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_engines_agree_on_random_floats(seed):
    rng = np.random.default_rng(seed)
    polytope = Polytope.of_frame(rng.standard_normal((rng.integers(2, 5), rng.integers(4, 7))))
    floating, exact = vertices(polytope, engine="cddlib"), vertices(polytope, engine="normaliz")
    assert floating.engine == "cddlib"
    assert np.array_equal(floating.points, exact.points)
    assert list(map(tuple, exact.points)) == sorted(map(tuple, exact.points))


@pytest.mark.slow
@pytest.mark.parametrize("digits", [*range(3, 21), 40, 200])
def test_near_ties_lose_no_vertices(digits):
    top = 2 + F(1, 10**digits)
    polytope = Polytope([3, top, 2, 1], [(6 + top) / 4] * 4)
    expected = corners_by_trial(polytope)
    assert len(expected) == 13
    for engine in ("cddlib", "normaliz"):
        assert vertices(polytope, engine=engine).points.tolist() == expected
    assert f_vector(polytope) == (13, 20, 9, 1)
    assert volume(polytope) * 10**digits == pytest.approx(0.5, abs=1e-3)


@pytest.mark.slow
@given(integer_polytopes())
def test_normaliz_finds_the_vertices_that_trying_every_basis_does(polytope):
    assume(1 <= polytope.dimension <= 3)
    found = vertices(polytope, engine="normaliz")
    assert found.engine == "normaliz" and found.points.tolist() == corners_by_trial(polytope)


def test_wrong_tight_sets_are_rejected():
    rows = facets(PENTAGON).integer_rows()
    right = cddlib_tight_sets(rows)
    assert len(recover_vertices(rows, right)) == 5
    for wrong in ([0, 2], [0, 1, 2, 3], right[0][:1], right[1]):
        assert recover_vertices(rows, [wrong, *right[1:]]) is None


def test_a_near_tie_that_hides_corners_from_cddlib_is_noticed():
    """In floats cddlib reports 7 true corners, each with the right tight set, and misses 3. Only a slack shows it."""
    polytope = Polytope([3000001, 3000000, 1000001], [2000000, 2000002, 1999999, 1000001])
    assert len(cddlib_tight_sets(facets(polytope).integer_rows())) < 10
    assert len(vertices(polytope, engine="cddlib")) == len(vertices(polytope, engine="rows")) == 10


def test_cddlib_is_chosen_while_it_is_no_slower():
    assert vertices(Polytope.untf(4, 8)).engine == "cddlib" != vertices(Polytope.untf(3, 10)).engine


def test_exact_cddlib_is_preferred_where_it_exists(monkeypatch):
    """cdd.gmp needs cddlib's headers to build, so its interface is played here by trying every basis."""

    def generators(rows):
        return types.SimpleNamespace(array=[[F(1), *point] for point in vertices_by_trial(rows)])

    gmp = types.SimpleNamespace(
        matrix_from_array=lambda rows, rep_type: rows,
        polyhedron_from_matrix=lambda rows, row_order: rows,
        copy_generators=generators,
        __spec__=cdd.__spec__,
    )
    expected = vertices(THIN, engine="normaliz").points
    monkeypatch.setitem(sys.modules, "cdd.gmp", gmp)
    found = vertices(THIN, engine="cddlib")
    assert found.engine == "cddlib" and np.array_equal(found.points, expected)


@pytest.mark.slow
@given(integer_polytopes())
def test_volume_faces_and_counts_agree_with_direct_methods(polytope):
    assume(2 <= polytope.dimension <= 4)
    corners = vertices(polytope)
    points = corners.points.astype(float)
    assert float(volume(polytope)) == pytest.approx(ConvexHull(points).volume)
    box = (range(int(low), int(high) + 1) for low, high in zip(points.min(0), points.max(0), strict=True))
    lattice = np.array(list(itertools.product(*box)), dtype=float)
    assert count_integer_points(polytope) == polytope.contains(polytope.table(lattice)).sum()
    counts = f_vector(polytope)
    assert sum((-1) ** k * count for k, count in enumerate(counts)) == 1  # Euler
    assert (counts[0], counts[1], counts[-2]) == (len(corners), len(edges(polytope)), len(facets(polytope)))
    assert face_dimension(polytope, corners[0]) == 0
    assert face_dimension(polytope, np.asarray(corners, float).mean(axis=0)) == polytope.dimension
    neighbours = [
        j for j in range(1, len(corners)) if face_dimension(polytope, (corners[0] + corners[j]) / 2) == 1
    ]
    assert neighbours == [j for i, j in edges(polytope) if i == 0]


def test_a_large_kostka_number():
    assert count_integer_points(Polytope.untf(2, 40)) == 6564120420  # the 20th Catalan number
    assert count_integer_points(Polytope([2 * 10**5] * 2, [10**5] * 4)) == 10**5 + 1


def test_a_point_outside_has_no_face():
    with pytest.raises(ValueError, match="not in the polytope"):
        face_dimension(PENTAGON, PENTAGON.table([1, 1]))


@pytest.mark.parametrize("function", [vertices, volume, f_vector, edges])
def test_limits_name_the_override_and_the_alternative(function):
    with pytest.raises(LimitError, match=r"max_dimension=171.*LP"):
        function(Polytope.untf(10, 30))
    with pytest.raises(LimitError):
        function(PENTAGON, max_dimension=1)


def test_a_near_simplex_passes_the_limit():
    polytope = Polytope([100, 1], [78] + [1] * 23)
    assert polytope.dimension > 20
    matrix = cdd.matrix_from_array(polytope.inequalities().integer_rows(), rep_type=cdd.RepType.INEQUALITY)
    expected = np.array(cdd.copy_generators(cdd.polyhedron_from_matrix(matrix)).array)[:, 1:]
    assert vertices(polytope).points.tolist() == sorted(expected.round().tolist())


def test_counting_has_a_limit():
    with pytest.raises(LimitError, match="max_states"):
        count_integer_points(Polytope([3000] * 10, [1000] * 30))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "how"),
    [
        ("vertices --untf 3 14 --engine cddlib", signal.SIGINT),
        ("vertices --untf 3 14 --engine normaliz", signal.SIGINT),
        pytest.param(
            "vertices --untf 3 14 --engine normaliz",
            signal.SIGKILL,
            marks=pytest.mark.skipif(sys.platform != "linux", reason="Linux"),
        ),
    ],
)
def test_one_signal_stops_the_engine_too(words, how):
    process = psutil.Popen([*COMMAND, *words.split()], stderr=subprocess.PIPE, text=True)
    try:
        (child,) = wait_for(process.children)
        wait_for(lambda: child.cpu_times().user > 0.5)
        process.send_signal(how)
        complaint = process.communicate(timeout=30)[1]
        assert how == signal.SIGKILL or (process.returncode, complaint.splitlines()[-1]) == (
            130,
            "framespace: interrupted",
        )
        wait_for(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE, 10)
    finally:
        if process.poll() is None:
            process.kill()


def rows_of(text):
    """The rows of the last block in a cdd file, each scaled so that its largest entry is ±1."""
    lines = re.findall(r"begin\n(.*?)\nend", text, re.DOTALL)[-1].split("\n")[1:]
    rows = [list(map(F, line.split())) for line in lines if line.strip() and not line.startswith("*")]
    return {tuple(value / max(map(abs, row)) for value in row) for row in rows}


@pytest.mark.parametrize("program", ["lrs", "cddexec_gmp"])
@pytest.mark.parametrize(
    "polytope", [PENTAGON, UNEQUAL, THIN, Polytope.untf(3, 7), Polytope.untf(2, 4)], ids=str
)
def test_cddlib_and_lrs_read_the_exports(program, polytope, tmp_path):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    ine, ext = tmp_path / "p.ine", tmp_path / "p.ext"
    write_ine(ine, facets(polytope))
    write_ext(ext, vertices(polytope))
    for given_file, other in [(ine, ext), (ext, ine)]:
        arguments = [program, given_file] if program == "lrs" else [program, "--rep"]
        output = subprocess.run(
            arguments, input=given_file.read_text(), capture_output=True, text=True, check=True
        )
        assert rows_of(output.stdout) == rows_of(other.read_text())
