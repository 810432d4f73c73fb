"""The user's own measures, slices, titles, labels and decimals in figures."""

import re
from itertools import combinations
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text
from scipy.spatial import ConvexHull
from support import PENTAGON, drawn_tips

import framespace as fs
from framespace import Polytope


def first_product(frames):
    return (frames[:, :, 0] * frames[:, :, 1]).sum(axis=1)


def test_a_users_measure_colours_a_map_for_any_number_of_workers():
    """With the identity choices, ⟨f_1, f_2⟩ is 1 − λ(2;2)."""
    drawn = []
    for workers in (1, 2):
        ax = fs.plot_map(
            Polytope.untf(3, 7),
            first_product,
            [(2, 2), (3, 3)],
            size=600,
            rng=0,
            workers=workers,
            over="identity",
        )
        (dots,) = (found for found in ax.collections if found.get_gid() == "samples")
        assert np.allclose(dots.get_array(), 1 - dots.get_offsets()[:, 0]) and "real frames" in ax.get_title()
        drawn.append(np.array(dots.get_offsets()))
    assert np.array_equal(*drawn) and "uniform tables" in ax.get_title()
    assert fs.plot_histogram(fs.random_untf(3, 5, 50, rng=0), first_product).get_xlabel() == "first product"
    with pytest.raises(ValueError, match="a real number for each"):
        fs.survey(PENTAGON, 5, measures=lambda frames: frames[..., 0])


@pytest.mark.parametrize(("N", "fixed"), [(6, {(2, 2): "0.3"}), (6, {(2, 1): "1.7"}), (8, {(2, 2): "0.3"})])
def test_a_map_of_a_slice_stays_in_it(N, fixed):
    seen = []
    ax = fs.plot_map(
        Polytope.untf(2, N), lambda f: seen.append(f) or fs.coherence(f), fixed=fixed, size=200, rng=0
    )
    tables = fs.eigensteps_of(np.concatenate(seen))
    assert (
        np.allclose(tables[:, 2, 1], 0.3)
        and np.ptp(tables[:, 4, 1]) > 0.5
        and f"= {next(iter(fixed.values()))}" in ax.get_title()
    )


def test_the_bloch_sphere_of_a_sic_is_a_tetrahedron():
    frame = np.array([[1, *[3**-0.5] * 3], [0, *(2 / 3) ** 0.5 * np.exp(2j * np.pi * np.arange(3) / 3)]])
    tips = drawn_tips(fs.plot_bloch(frame))
    assert np.allclose(tips @ tips.T, (4 * np.eye(4) - 1) / 3)


@pytest.mark.parametrize(
    ("draw", "count"),
    [
        (lambda: fs.plot_vectors([[1, 1, 1, 1, 0], [0, 0.01, 0.02, 0, 1]]), 4),
        (lambda: fs.plot_region(Polytope([3, "2.001", 2, 1], ["2.00025"] * 4), [(3, 2), (2, 2)]), None),
        (lambda: fs.plot_region(Polytope.untf(3, 7), [(4, 2), (3, 2)]), None),
    ],
)
def test_labels_neither_merge_nor_vanish(draw, count):
    ax = draw()
    ax.figure.draw_without_rendering()
    boxes = [Text.get_window_extent(label) for label in ax.texts]
    assert len(boxes) == (count or len(ax.collections[0].get_offsets()))
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_title_stays_text_and_a_mark_must_fit(command, monkeypatch):
    monkeypatch.setitem(plt.rcParams, "svg.fonttype", "none")
    np.savetxt("mine.txt", fs.harmonic_frame(3, 5).round(4))
    command.text(
        ["plot", "--untf", 3, 5, "--mark", "mine.txt", "--title", r"$5 to \oops$ <b>", "--out", "a.svg"]
    )
    assert (
        r"$5 to \oops$ &lt;b&gt;" in Path("a.svg").read_text()
        and "the given frame" in Path("a.svg").read_text()
    )
    assert "framespace nearest" in command.error("plot --spectrum 2,2,1 --lengths 1,1,1,1,1 --mark mine.txt")


@pytest.mark.slow
def test_typed_decimals_stay_decimals(command):
    data = "--spectrum 4.6,3.2,2.2 --squared-lengths 4,3.5,2.5"
    for words in ("inspect", "vertices", "build", "explore --samples 5", "sample --samples 5 --out run"):
        assert "/" not in command.text(f"{words} {data}").split("files written")[0]
    assert "4.6" in repr(fs.load_result("run")) and "sum to 10.1" in command.error(f"inspect {data},0.1")
    polytope = Polytope([4.6, 3.2, 2.2], [4, 3.5, 2.5])
    texts = [
        str(fs.facets(polytope)),
        fs.show_table(fs.top_kill(polytope)),
        fs.vertices(polytope)[0]._repr_latex_(),
    ]
    texts += [label.get_text() for label in fs.plot_region(polytope).texts]
    assert not re.search("/|frac", " ".join(texts)) and "23/5" in repr(Polytope(["23/5"], ["23/5"]))


def test_hidden_edges_follow_the_view():
    polytope = fs.Polytope.untf(2, 6)
    ax = fs.plot_region(polytope)
    (edges,) = (collection for collection in ax.collections if collection.get_gid() == "edges")
    corners = np.asarray(fs.vertices(polytope).points, float)
    hull = ConvexHull(corners)
    ax.set_proj_type("ortho")
    for elevation, azimuth in np.radians([(20, -63), (-35, 110)]):
        ax.view_init(np.degrees(elevation), np.degrees(azimuth))
        ax.figure.draw_without_rendering()
        sight = np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]) * np.ptp(corners, axis=0)
        # A step from the middle of a hidden edge toward the reader goes into the solid.
        nearer = np.mean(edges._segments3d, axis=1) + 1e-4 * sight
        hidden = (nearer @ hull.equations[:, :3].T + hull.equations[:, 3]).max(axis=1) < 0
        assert hidden.any() and [dashes is not None for _, dashes in edges.get_linestyle()] == hidden.tolist()
    assert len(ax.texts) == len(corners)


def test_the_half_planes_of_a_slice_cut_out_its_region():
    polytope = fs.Polytope.untf(2, 6)
    left, _ = fs.plot_figure_one(polytope, fixed={(3, 1): "7/4"}, coordinates=[(2, 2), (4, 2)])
    # With λ(3;2) = 5/4: x ≤ 5/4, x ≥ 1/4 as λ(2;1) ≤ 7/4, x ≤ 3/4 as λ(2;1) ≥ 5/4, and the like for y.
    labels = {text.get_text().replace(r"\frac", "").replace(" ", "") for text in left.texts}
    assert {r"$x\geq{1}{4}$", r"$x\leq{3}{4}$", r"$y\geq{5}{4}$", r"$y\leq{7}{4}$"} <= labels
    with pytest.raises(ValueError, match="fix 1 more entry"):
        fs.plot_figure_one(polytope)


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "--untf 3 7 --kind map --fix 2,2=1/2 --field complex --samples 50",
        "--untf 3 7 --samples 9",
        "--untf 3 5 --kind gram",
    ],
)
def test_titles_are_short_and_can_be_removed(words, command, monkeypatch):
    titles = []

    def record(_, ax, overwrite):
        titles.append([line for line in f"{ax.figure.get_suptitle()}\n{ax.get_title()}".splitlines() if line])

    monkeypatch.setattr("framespace.cli.pictures.save_figure", record)
    for title in ([], ["--title", "Mine"], ["--title", ""]):
        command.text(["plot", *words.split(), *title])
    assert 1 < len(titles[0]) <= 3 and titles[1] == ["Mine", *titles[0][1:]] and titles[2] == []


def test_samples_may_be_a_count():
    ax = fs.plot_region(fs.Polytope.untf(3, 5), samples=100, rng=0)
    (dots,) = (collection for collection in ax.collections if collection.get_gid() == "samples")
    assert len(np.unique(dots.get_offsets(), axis=0)) == 100 and "uniform" in ax.get_title()
