"""The formula for the law of the eigensteps, against the frames that the walk draws."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import framespace as fs

MOST_STANDARD_ERRORS = 4
PENTAGON = fs.Polytope.untf(3, 5)


def quadrature(polytope, field, nodes=120):
    """Points and their shares of the mass, on a fan of triangles. The substitutions tame the poles at the sides."""
    corners = np.asarray(fs.vertices(polytope).points, float)
    corners = corners[ConvexHull(corners).vertices]
    centre = corners.mean(axis=0)
    s, t = np.meshgrid(*[(np.arange(nodes) + 0.5) / nodes] * 2)
    reach, along = 1 - s.ravel() ** 2, np.sin(np.pi * t.ravel() / 2) ** 2
    stretch = reach * s.ravel() * np.sin(np.pi * t.ravel())
    points, weights = [], []
    for a, b in zip(corners - centre, np.roll(corners, 1, axis=0) - centre, strict=True):
        points.append(centre + reach[:, None] * (a + along[:, None] * (b - a)))
        weights.append(stretch * abs(np.linalg.det([a, b])))
    points = np.vstack(points)
    mass = np.concatenate(weights) * fs.eigenstep_density(polytope, polytope.table(points), field=field)
    return points, mass / mass.sum()


def moments(points):
    return np.hstack([points, points**2, points[:, :1] * points[:, 1:]])


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [PENTAGON, fs.Polytope([5, 2], [3, 2, 1, 1]), fs.Polytope([9, 5, 2], [9, 3, 2, 1, 1])]
)
@pytest.mark.parametrize(("field", "other"), [("real", "complex"), ("complex", "real")])
def test_moments_of_the_walk_on_a_polygon(polytope, field, other):
    drawn = moments(polytope.point(fs.eigensteps_of(fs.random_frames(polytope, 20_000, field=field, rng=0))))
    errors = drawn.std(axis=0) / np.sqrt(len(drawn))

    def worst_score(law):
        points, shares = quadrature(polytope, law)
        return np.abs((shares @ moments(points) - drawn.mean(axis=0)) / errors).max()

    assert worst_score(field) < MOST_STANDARD_ERRORS < worst_score(other)


@pytest.mark.parametrize(
    "polytope", [fs.Polytope.untf(3, 7), fs.Polytope([6, "7/2", "1/2"], [3, 2, 2, 2, 1])]
)
def test_real_frames_weighted_by_the_inverse_are_uniform(polytope):
    tables = fs.eigensteps_of(fs.random_frames(polytope, 30_000, field="real", rng=1))
    real = moments(polytope.point(tables))
    uniform = moments(polytope.point(fs.sample_eigensteps(polytope, 30_000, rng=2)))

    def worst_score(weights):
        shares = weights / weights.sum()
        mean = shares @ real
        variance = shares**2 @ (real - mean) ** 2 + uniform.var(axis=0) / len(uniform)
        return np.abs((mean - uniform.mean(axis=0)) / np.sqrt(variance)).max()

    density = fs.eigenstep_density(polytope, tables, field="real")
    assert worst_score(1 / density) < MOST_STANDARD_ERRORS < worst_score(np.ones(len(tables)))


def test_the_boundary_and_the_outside():
    tables = PENTAGON.table([["0", "1/2"], ["1", "1"], ["1/4", "3/5"]])
    on_facet, outside, inside = fs.eigenstep_density(PENTAGON, tables, field="real")
    assert (on_facet, outside) == (np.inf, 0)
    assert fs.eigenstep_density(PENTAGON, tables[2], field="real", log=True) == pytest.approx(np.log(inside))
    assert fs.eigenstep_density(PENTAGON, tables, field="complex").tolist() == [1, 0, 1]
    larger = fs.Polytope.untf(3, 7)
    assert not np.isnan(fs.eigenstep_density(larger, fs.vertices(larger), field="real")).any()


def test_a_large_size_needs_the_logarithm():
    polytope = fs.Polytope.untf(10, 30)
    table = 1e-6 * fs.sample_eigensteps(polytope, rng=0) + (1 - 1e-6) * np.asarray(
        fs.top_kill(polytope), float
    )
    assert np.isfinite(fs.eigenstep_density(polytope, table, field="real", log=True))
    with pytest.raises(ValueError, match="log=True"):
        fs.eigenstep_density(polytope, table, field="real")
