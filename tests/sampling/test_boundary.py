"""Each sampler's distance to the nearest facet. The real law lives there, and moments hardly see it.

The 2 x 5 UNTFs are closed pentagons with unit sides, in the plane if they are real and in space if they are complex.
The gaps in rows 2 and 3 of a table are two diagonals, whose law follows from the geometry of triangles alone.
"""

import numpy as np
import pytest
from support import agrees

import framespace as fs

POLYGONS = fs.Polytope.untf(2, 5)
DISTANCES = (0.002, 0.02, 0.2)
SIZE = 200_000


def distances(short, long):
    return np.min([long - np.abs(short - 1), short + 1 - long, 2 - long, 2 - short], axis=0)


def chord(short):
    return np.abs(short - 1), np.minimum(short + 1, 2)


def shares_by_quadrature(field, nodes=2000):
    """Each diagonal is written as a squared sine along its range, which takes up the inverse roots at the ends."""
    angles = (np.arange(nodes) + 0.5) * np.pi / 2 / nodes
    short = 2 * np.sin(angles[:, None]) ** 2
    low, high = chord(short)
    long = low + (high - low) * np.sin(angles) ** 2
    mass = np.sin(2 * angles[:, None]) * (high - low) * np.sin(2 * angles)
    if field == "real":
        heron = ((short + 1) ** 2 - long**2) * (long**2 - (short - 1) ** 2)
        mass /= np.sqrt((4 - short**2) * heron * (4 - long**2))
    near = distances(np.broadcast_to(short, long.shape), long)
    return [mass[near < distance].sum() / mass.sum() for distance in DISTANCES]


def has_the_boundary_of(field, tables, weights=None):
    gaps = tables[..., 0] - tables[..., 1]
    near = distances(gaps[:, 2], gaps[:, 3])
    scaled = 1 if weights is None else weights / weights.mean()
    shares = zip(DISTANCES, shares_by_quadrature(field), strict=True)
    return all(agrees(scaled * ((near < distance) - share), 0) for distance, share in shares)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "method"),
    [("real", "auto"), ("real", "rotations"), ("complex", "hit-and-run"), ("complex", "rotations")],
)
def test_the_walks_on_tables(field, method):
    tables = fs.sample_eigensteps(POLYGONS, SIZE, field=field, method=method, rng=0)
    assert has_the_boundary_of(field, tables)
    assert not has_the_boundary_of("real" if field == "complex" else "complex", tables)


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_frames_surveys_and_weighted_draws(field):
    assert has_the_boundary_of(field, fs.eigensteps_of(fs.random_untf(2, 5, SIZE, field=field, rng=0)))
    assert has_the_boundary_of(field, fs.survey(POLYGONS, SIZE, field=field, rng=0).samples.tables)
    assert has_the_boundary_of(field, *fs.weighted_eigensteps(POLYGONS, SIZE, field=field, rng=0))
    frames, weights = fs.weighted_untf(2, 5, SIZE, field=field, rng=0)
    assert has_the_boundary_of(field, fs.eigensteps_of(frames), weights)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "rotations"])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_walks_of_completions(field, method):
    """An initial operator is one more side of the polygon."""
    polytope = fs.Polytope(["5/2", "5/2"], [1] * 4, initial_spectrum=[1, 0])
    tables = fs.sample_eigensteps(polytope, SIZE, field=field, method=method, rng=0)
    assert has_the_boundary_of(field, np.pad(tables, ((0, 0), (1, 0), (0, 0))))


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_walk_that_changes_the_added_operator(field):
    """A final gap of 1 is the last side."""
    polytope = fs.Polytope(["5/2", "3/2"], [1] * 3, initial_spectrum=[1, 0])
    tables = fs.sample_eigensteps(polytope, SIZE // 4, field=field, method="rotations", rng=0)
    assert has_the_boundary_of(field, np.pad(tables, ((0, 0), (1, 0), (0, 0))))


@pytest.mark.parametrize("margin", [0, 0.01])
def test_a_walk_that_shuns_the_ends_of_its_chords_is_caught(margin):
    rng = np.random.default_rng(0)
    short = np.ones(SIZE)
    for _ in range(10):
        low, high = chord(short)
        long = low + (high - low) * rng.uniform(margin, 1 - margin, SIZE)
        low, high = chord(long)
        short = low + (high - low) * rng.uniform(margin, 1 - margin, SIZE)
    tables = np.zeros((SIZE, 6, 2))
    tables[:, 2, 0] = short
    tables[:, 3, 0] = long
    assert has_the_boundary_of("complex", tables) == (margin == 0)
