"""What is drawn, read back from the axes."""

import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.spatial import ConvexHull
from support import PENTAGON, UNEQUAL, drawn_tips, harmonic

from framespace import figures
from framespace.construction import build_frame, coherence
from framespace.eigensteps import InfeasibleError, Polytope, entry_ranges, facets, top_kill, vertices
from framespace.explorer.picture import plot_survey
from framespace.explorer.surveying import survey
from framespace.figures import projection
from framespace.sampling import random_untf, sample_eigensteps

CORNERS = np.array([[0, 1], [1, 1], [2, 2], [1, 3], [0, 2]]) / 3


def as_set(points):
    return set(map(tuple, np.round(np.asarray(points, dtype=float), 7) + 0.0))


def dots(ax, name):
    (found,) = [collection for collection in ax.collections if collection.get_gid() == name]
    return found


def outline(ax):
    return ax.patches[0].get_xy()[:-1]


def area(polygon):
    x, y = polygon.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_figure_one():
    left, right = figures.plot_figure_one(PENTAGON)
    assert as_set(outline(right)) == as_set(CORNERS) and area(outline(right)) == pytest.approx(5 / 18)
    assert {text.get_text(): as_set([text.xy]) for text in right.texts}[r"$(\frac{1}{3},\,1)$"] == as_set(
        [[1 / 3, 1]]
    )
    assert len(right.texts) == 5 and len(left.lines) == len(left.texts) == 9
    inequalities = PENTAGON.inequalities()
    for normal, bound in zip(inequalities.A.toarray(), inequalities.b, strict=True):
        assert any(np.allclose(line.get_xydata() @ normal, bound) for line in left.lines)
    assert r"$x + y \leq \frac{4}{3}$" in [text.get_text() for text in left.texts]
    assert right.get_xlabel() == r"$x = \lambda_{3;3}$"


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [PENTAGON, Polytope.untf(2, 5), Polytope([5.3, 1.9], [2.5, 2, 1.5, 1.2])], ids=str
)
def test_labels_are_inside_the_axes_and_apart(polytope):
    left, right = figures.plot_figure_one(polytope)
    left.figure.draw_without_rendering()
    for ax in (left, right):
        boxes = [text.get_window_extent() for text in ax.texts]
        assert all(ax.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert len(boxes) == len(vertices(polytope))
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_dimensions_zero_one_and_three():
    assert np.allclose(figures.plot_region(Polytope.untf(3, 4)).lines[2].get_ydata(), [0, 0, 0, 1 / 3, 4 / 3])
    assert as_set(figures.plot_region(Polytope.untf(2, 4)).lines[0].get_xydata()) == {(0, 0), (1, 0)}
    for polytope in (Polytope.untf(2, 6), UNEQUAL, Polytope([4, 3, 2, 1], ["5/2"] * 4)):
        ax = figures.plot_region(polytope)
        ax.figure.draw_without_rendering()
        assert as_set(np.transpose(dots(ax, "corners")._offsets3d)) == as_set(vertices(polytope).points)
        assert len(ax.collections[0].get_paths()) == len(facets(polytope))


@pytest.mark.parametrize(
    "entries",
    [
        [(4, 2), (5, 3)],
        [(3, 2), (4, 2), (5, 2)],
        [(2, 1), (2, 2)],
        [(1, 1), (4, 2)],
        [(3, 1), (3, 2), (3, 3)],
    ],
)
def test_projection_by_lp_matches_the_vertices(entries, monkeypatch):
    polytope = Polytope.untf(3, 8)
    listed = projection.shadow(polytope, tuple(entries))
    monkeypatch.setattr(projection, "INSTANT_LISTING_DIMENSION", 0)
    by_lp = projection.shadow(polytope, tuple(entries))
    assert listed.exact is not None and by_lp.exact is None
    assert as_set(by_lp.points) == as_set(listed.points)


def test_projection_of_10_by_30():
    polytope, entries = Polytope.untf(10, 30), [(15, 5), (20, 7)]
    drawn = outline(figures.plot_region(polytope, entries))
    ranges = np.array(list(entry_ranges(polytope, entries).values()), dtype=float)
    assert np.allclose([drawn.min(axis=0), drawn.max(axis=0)], ranges.T)
    assert (
        area(drawn) == pytest.approx(ConvexHull(drawn).volume) and area(drawn) < np.ptp(ranges, axis=1).prod()
    )


def test_slices():
    drawn = outline(figures.plot_region(Polytope.untf(2, 6), fixed={(2, 2): "1/2"}))
    assert as_set(drawn) == {(1, 0.5), (1.5, 0.5), (2, 1), (1.5, 1.5), (1, 1)}
    assert as_set(
        figures.plot_region(PENTAGON, PENTAGON.coordinates, fixed={(2, 1): 1.5}).lines[0].get_xydata()
    ) == {
        (0, 0.5),
        (0.5, 0.5),
    }
    with pytest.raises(InfeasibleError, match="fixed entries"):
        figures.plot_region(PENTAGON, fixed={(2, 2): 2})


def test_pairs_and_samples():
    tables = sample_eigensteps(UNEQUAL, 20, rng=0)
    grid = figures.plot_pairs(UNEQUAL, samples=tables)
    assert grid.shape == (2, 2) and not grid[0, 1].get_visible()
    assert np.allclose(dots(grid[1, 0], "samples").get_offsets(), UNEQUAL.point(tables)[:, [0, 2]])
    assert as_set(outline(grid[1, 0])) == {(2, 2), (3, 2), (3, 3)}


def test_map_colours_are_the_measure_and_the_choices_are_named():
    ax = figures.plot_map(PENTAGON, over="identity")
    mesh = ax.collections[-1]
    triangles = np.array([path.vertices[:3] for path in mesh.get_paths()])
    assert sum(map(area, triangles)) == pytest.approx(5 / 18, rel=1e-3)
    expected = coherence(build_frame(PENTAGON.table(triangles.reshape(-1, 2)))).reshape(-1, 3).mean(axis=1)
    assert np.allclose(mesh.get_array(), expected, atol=1e-6)
    assert "U₁ = Vₙ = I" in ax.get_title()

    found = survey(PENTAGON, 50, field="complex", measures="erasure_condition_2", rng=0)
    ax = plot_survey(found)
    assert np.array_equal(dots(ax, "samples").get_array(), found.samples.measures["erasure_condition_2"])
    assert "random complex frames" in ax.get_title()


@pytest.mark.slow
@pytest.mark.parametrize(("field", "least"), [("real", 0.539345), ("complex", 0.471405)])
def test_the_default_map_is_filled_and_reaches_the_best_frame_of_the_whole_space(field, least):
    ax = figures.plot_map(PENTAGON, field=field, rng=0)
    assert least < ax.collections[-1].get_array().min() < least + 0.01
    assert f"the best {field} frame" in ax.get_title()


def test_the_map_of_a_verdict_shows_how_often_it_holds():
    ax = figures.plot_map(PENTAGON, lambda frames: coherence(frames) < 0.62, rng=0)
    assert "how often it holds" in ax.get_title() and 0.2 < np.mean(ax.collections[-1].get_array() > 0) < 0.9


def test_table_frame_and_histogram():
    table, frame = top_kill(UNEQUAL).astype(float), harmonic([1], 5)
    assert np.array_equal([line.get_ydata() for line in figures.plot_eigensteps(table).lines], table.T)
    planar = np.vstack([frame.real, frame.imag])
    (arrows,) = figures.plot_vectors(planar).collections
    assert np.allclose([arrows.U, arrows.V], planar)
    solid = build_frame(table)
    assert sorted(drawn_tips(figures.plot_vectors(solid)).tolist()) == sorted(solid.T.tolist())
    assert np.allclose(figures.plot_gram(planar).images[0].get_array(), planar.T @ planar)
    assert np.allclose(figures.plot_gram(frame).images[0].get_array(), 1)
    frames = random_untf(3, 5, 400, rng=0)
    ax = figures.plot_histogram(frames)
    assert ax.lines[0].get_xdata()[0] == pytest.approx(6**-0.5)
    assert area(ax.patches[0].get_xy()) == pytest.approx(np.ptp(coherence(frames)) / 20 * 400)


def test_given_axes_are_used():
    ax = plt.subplot()
    assert figures.plot_region(PENTAGON, ax=ax) is ax
    with pytest.raises(ValueError, match="3D axes"):
        figures.plot_region(UNEQUAL, ax=ax)


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_formats(suffix, start, tmp_path):
    figures.save_figure(tmp_path / f"a.{suffix}", figures.plot_region(PENTAGON))
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)
