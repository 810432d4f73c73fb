"""Chains and tables that share lanes must not affect each other."""

import numpy as np
import pytest
from support import UNEQUAL, agrees, graded, squared_inner, table_error

import framespace as fs
from framespace.base.compiling.lanes import LANES
from framespace.sampling.walks import rotations
from framespace.sampling.walks.angle_kernel import fill_circle_points
from framespace.sampling.walks.mixing import Schedule


def test_points_on_the_circle():
    uniforms = np.linspace(0, 1, 100 * LANES).reshape(-1, LANES)
    cosines, sines = np.empty((2, *uniforms.shape))
    fill_circle_points(uniforms, cosines, sines)
    assert np.abs(cosines + 1j * sines - np.exp(2j * np.pi * (uniforms - 0.5))).max() < 3e-15


class SameInEveryLane:
    """A generator that gives all the chains the same random numbers."""

    def __init__(self, rng):
        self.rng = rng

    def random(self, shape):
        values = self.rng.random(shape)
        return np.repeat(values[..., :1], LANES, axis=-1) if shape[-1] == LANES else values


def are_independent_across_lanes(polytope, field, rng):
    """Draws are listed chain by chain, so the same draw of two chains was made by the same moves."""
    frames = rotations.diagonal_frames(polytope, field, [Schedule(0, 6)], LANES * 4000, rng)
    for pair in [(0, 1), (1, 3)]:
        values = squared_inner(frames, *pair).reshape(LANES, -1)
        values = values - values.mean()
        neighbours = (values * np.roll(values, 1, axis=0)).mean(axis=0)
        if not agrees(neighbours, 0):
            return False
    return True


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("polytope", [fs.Polytope.untf(3, 7), UNEQUAL], ids=str)
def test_chains_in_lanes_are_independent(polytope, field):
    rng = np.random.default_rng(0)
    assert are_independent_across_lanes(polytope, field, rng)
    assert not are_independent_across_lanes(polytope, field, SameInEveryLane(rng))


@pytest.mark.parametrize("field", ["real", "complex"])
def test_one_chain_and_many_have_one_law(field, monkeypatch):
    many = fs.random_frames(UNEQUAL, 40_000, field=field, rng=0)
    monkeypatch.setattr(rotations, "MAX_RANK_IN_LANES", 0)
    one = fs.random_frames(UNEQUAL, 40_000, field=field, rng=1)
    assert agrees(squared_inner(many, 0, 2) ** 2, squared_inner(one, 0, 2) ** 2)
    biased = fs.random_frames(UNEQUAL, 40_000, field="real" if field == "complex" else "complex", rng=1)
    assert not agrees(squared_inner(many, 0, 2) ** 2, squared_inner(biased, 0, 2) ** 2)


@pytest.mark.parametrize("polytope", [fs.Polytope.untf(3, 7), graded(3, 30, 3)], ids=str)
def test_a_table_builds_the_same_frame_in_lanes_and_alone(polytope):
    tables = fs.sample_eigensteps(polytope, 3 * LANES + 5, rng=0)
    tables[[2, 3]] = fs.top_kill(polytope), 1e-30 * tables[3]
    tables[-1] *= 1e40
    frames = fs.build_frame(tables)
    assert max(map(table_error, frames, tables)) < 1e-13
    assert np.array_equal(frames, [fs.build_frame(table) for table in tables])
