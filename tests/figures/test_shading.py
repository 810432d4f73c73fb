"""The region shaded by the density."""

import numpy as np
import pytest

import framespace as fs

PENTAGON = fs.Polytope.untf(3, 5)


def shading_of(ax):
    return next(artist for artist in ax.collections if artist.get_gid() == "density")


def test_a_polygon_shows_the_formula():
    cells = shading_of(fs.plot_region(PENTAGON, shade="density"))
    x, y = np.array([path.vertices[:3].mean(axis=0) for path in cells.get_paths()]).T
    # Worked out by hand from the table of the paper's example.
    sides = x * (y - 1 / 3) * (y - x) * (4 / 3 - x - y) * (2 / 3 + x - y)
    others = (4 / 3 - x) * (5 / 3 - y) * (2 - x - y)
    ratio = cells.get_array() * np.sqrt(sides * others)
    assert np.ptp(ratio) < 1e-6 * ratio.mean()
    assert np.ptp(shading_of(fs.plot_region(PENTAGON, shade="density", field="complex")).get_array()) == 0


# The real mean is that of 400,000 weighted draws, and the complex one is the centroid.
@pytest.mark.parametrize(("field", "mean"), [("real", 0.3048), ("complex", 13 / 45)])
def test_a_projection_shows_the_law_of_its_field(field, mean):
    cells = shading_of(
        fs.plot_region(PENTAGON, [(3, 3)], shade="density", field=field, samples=20_000, rng=0)
    )
    edges = cells.get_coordinates()[0, :, 0]
    masses = np.ravel(cells.get_array()) * np.diff(edges)
    assert masses.sum() == pytest.approx(1)
    assert masses @ (edges[1:] + edges[:-1]) / 2 == pytest.approx(mean, abs=4 * 0.22 / np.sqrt(20_000))


def test_a_projected_slice_shows_the_frames_near_it():
    frames = fs.random_untf(3, 6, 200_000, rng=1)
    two, three = (np.linalg.svdvals(frames[..., :n]) ** 2 for n in (2, 3))
    near = three[abs(two[:, 1] - 1 / 4) < 0.01, 2]
    polytope, samples = fs.Polytope.untf(3, 6), 20_000
    cells = shading_of(
        fs.plot_region(polytope, [(3, 3)], fixed={(2, 2): "1/4"}, shade="density", samples=samples, rng=0)
    )
    edges = cells.get_coordinates()[0, :, 0]
    mean = (np.ravel(cells.get_array()) * np.diff(edges)) @ (edges[1:] + edges[:-1]) / 2
    tolerance = 4 * near.std() * np.sqrt(1 / len(near) + 1 / samples)
    assert mean == pytest.approx(near.mean(), abs=tolerance)
    # Draws that ignored the slice would be caught.
    assert abs(three[:, 2].mean() - near.mean()) > tolerance


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--untf 3 5 --kind gram --shade density", "--shade goes with"),
        ("--untf 3 5 --kind region --field real", "goes with --shade"),
        ("--untf 3 5 --shade density --seed 1", "nothing in this picture is random"),
        ("--untf 3 4 --shade density", "single table"),
        ("--untf 2 6 --shade density --coordinates 2,2 3,2 4,2", "one or two entries"),
    ],
)
def test_refusals(command, words, cause):
    assert cause in command.error(f"plot {words}")


def test_the_command_reports_the_seed_of_a_projection(command):
    assert command.json("plot --untf 2 6 --shade density --samples 500 --seed 3")["seed"] == 3
