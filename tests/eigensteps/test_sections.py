"""Slices, faces and the whole Gelfand-Tsetlin polytope."""

from fractions import Fraction

import cvxpy
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull
from support import PENTAGON

import framespace as fs

UNTF = fs.Polytope.untf
SLICE = UNTF(3, 7).slice({(2, 2): "1/2"})
PATTERNS = fs.GelfandTsetlin([4, 2, 1, 0])


def test_the_corners_of_all_patterns_are_those_of_oeis_a130715():
    assert [fs.count_vertices(fs.GelfandTsetlin(range(-2, n - 2))) for n in range(1, 6)] == [1, 2, 7, 40, 358]
    assert fs.f_vector(PATTERNS) == (40, 132, 186, 139, 57, 12, 1)
    assert [len(fs.faces(PATTERNS, k)) for k in range(7)] == [40, 132, 186, 139, 57, 12, 1]


def test_row_sums_and_weyls_formula_agree_with_the_general_engines():
    repeated = fs.GelfandTsetlin([3, 1, 1, 0])
    assert len(repeated.coordinates) == repeated.dimension == 5
    assert fs.volume(repeated.slice({})) == fs.volume(repeated) == repeated.volume


@pytest.mark.slow
@pytest.mark.parametrize(
    "region", [SLICE, fs.faces(UNTF(3, 7), 5)[7], fs.faces(UNTF(3, 7), 3)[100], PATTERNS], ids=repr
)
def test_each_function_takes_each_kind_of_region(region):
    corners = fs.vertices(region)
    hull = ConvexHull(corners.points.astype(float))
    assert len(hull.vertices) == len(corners) == fs.count_vertices(region) == fs.f_vector(region)[0]
    assert len(fs.facets(region)) == len(np.unique(hull.equations.round(9) + 0.0, axis=0))
    cell = hull.volume / float(fs.volume(region))
    assert cell == pytest.approx(round(cell)) and round(cell) >= 1
    assert region.contains(np.asarray(corners)).all() and region.contains(fs.center(region))
    assert region.face(fs.center(region, exact=True)).dimension == region.dimension
    weights = np.arange(region.dimension) - 1
    assert (
        region.point(fs.optimize(region, weights, exact=True)) @ weights == (corners.points @ weights).min()
    )
    assert region.contains(fs.sample_eigensteps(region, 50, rng=0)).all()
    assert fs.plot_region(region).get_title()


def test_the_volume_of_a_slice_of_the_pentagon_is_its_height():
    for x, height in [(0, "1/3"), ("1/6", "1/2"), ("1/2", "1/3"), ("2/3", 0)]:
        assert fs.volume(PENTAGON.slice({(3, 3): x})) == Fraction(height)
    assert fs.volume(PENTAGON.slice({(3, 2): 1 + 1 / 6})) == Fraction(1, 2)


def test_an_empty_slice_names_the_open_range():
    with pytest.raises(fs.InfeasibleError, match=r"λ\(2;2\), given the others, must lie from 1/2 to 5/6"):
        PENTAGON.slice({(3, 3): "1/2", (2, 2): "0.4"})
    with pytest.raises(fs.InfeasibleError, match="must be 1,"):
        PENTAGON.slice({(1, 1): 2})


def test_a_face_knows_its_facets_and_corners():
    polytope = UNTF(3, 6)
    corners = fs.vertices(polytope)
    for dimension, count in enumerate(fs.f_vector(polytope)):
        faces = fs.faces(polytope, dimension)
        assert len(faces) == count
        for face in faces[:3]:
            again = polytope.face(np.asarray(corners[np.array(face.corners)]).mean(axis=0))
            assert (again.dimension, again.corners, list(again.tight)) == (
                dimension,
                face.corners,
                list(face.tight),
            )
            assert_allclose(fs.corner_frames(face), fs.corner_frames(polytope)[face.corners], atol=1e-12)


def within_errors(values, expected):
    return abs(values.mean() - expected) < 4 * values.std() / len(values) ** 0.5


@pytest.mark.slow
def test_draws_on_a_slice_are_uniform_or_have_the_real_law_given_the_entry():
    """The real law is that of all real frames whose entry is nearly the fixed one."""
    section = UNTF(2, 6).slice({(2, 2): "0.3"})
    corners = fs.vertices(section).points.astype(float)
    box = np.random.default_rng(0).uniform(corners.min(axis=0), corners.max(axis=0), (400_000, 2))
    centre = box[section.contains(section.table(box))].mean(axis=0)
    uniform = section.point(fs.sample_eigensteps(section, 4000, rng=0))
    assert within_errors(uniform[:, 0], centre[0]) and within_errors(uniform[:, 1], centre[1])

    def spread(tables):
        return (tables[:, 4, 1] - 1.5) ** 2

    every = fs.eigensteps_of(fs.random_untf(2, 6, 1_000_000, rng=0))
    given = spread(every[np.abs(every[:, 2, 1] - 0.3) < 0.02]).mean()
    assert within_errors(spread(fs.eigensteps_of(fs.random_frames(section, 3000, rng=0))), given)
    assert not within_errors(spread(section.table(uniform)), given)


def test_frames_are_refused_where_the_law_has_no_meaning():
    edge = fs.faces(PENTAGON, 1)[0]
    with pytest.raises(ValueError, match="infinite mass"):
        fs.random_frames(PENTAGON.slice({(2, 2): "2/3"}))
    for field in ("real", "complex"):
        with pytest.raises(ValueError, match="hit-and-run"):
            fs.random_frames(edge, field=field)
    assert edge.contains(fs.eigensteps_of(fs.random_frames(edge, 5, method="hit-and-run", rng=0))).all()
    with pytest.raises(ValueError, match="carry no frames"):
        fs.random_frames(PATTERNS)
    with pytest.raises(ValueError, match="needs a whole Polytope"):
        fs.top_kill(SLICE)


@pytest.mark.slow
def test_the_commands_take_a_slice_and_a_saved_result_keeps_it(command):
    data = "--untf 3 7 --fix 2,2=1/2"
    assert command.json(f"vertices {data} --out corners")["corners"] == len(fs.vertices(SLICE))
    assert command.json(f"inspect {data}")["dimension"] == 5
    command.text(f"sample {data} --samples 20 --seed 1 --out run")
    command.text("sample --out run --resume")
    command.text(f"explore {data} --samples 50 --out page")
    for path in ("corners/corners.json", "corners/corners.csv", "run", "page/samples.npz"):
        saved = fs.load_result(path)
        assert saved.polytope == SLICE and SLICE.contains(saved.tables).all()
    assert "must lie from 0 to 1" in command.error("sample --untf 3 7 --fix 2,2=3")
    assert command.json("inspect --untf 3 5 --point 0,1/2")["tight_facets"] == ["λ(3;3) ≥ 0"]


def test_a_users_own_program_finds_the_nearest_table():
    table, constraints = PENTAGON.cvxpy()
    outside = np.asarray(PENTAGON.table([-0.2, 0.5]))
    cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(table - outside)), constraints).solve()
    assert_allclose(PENTAGON.point(fs.repair(PENTAGON, table)), [0, 0.5], atol=1e-5)
    assert fs.residual(PENTAGON, fs.build_frame(fs.repair(PENTAGON, table.value))) < 1e-12


def test_a_second_region_does_not_crop_the_first():
    ax = fs.plot_region(PENTAGON, color="C0", label="$all$")
    fs.plot_region(fs.faces(PENTAGON, 1)[0], PENTAGON.coordinates, ax=ax, color="C1", label="an edge")
    assert ax.get_xlim()[1] > 2 / 3 and ax.get_ylim()[1] > 1
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["$all$", "an edge"]
