"""The surface of the real 3 x 5 UNTFs, glued from Gram matrices alone, and the components that the samplers reach."""

import itertools

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from scipy.stats import chisquare
from support import PENTAGON

import framespace as fs
from framespace import Polytope
from framespace.topology.signs import negative_signs
from framespace.topology.tiles import loose_tiles, zones

CORNERS = np.array([[0, 1], [1, 1], [2, 2], [1, 3], [0, 2]]) / 3
UNDER_CIRCLES = (2, 3)


def grams(point, signs):
    frames = fs.build_frame(PENTAGON.table(point), signs[:, 0], signs[:, 1:])
    return (frames.mT @ frames).reshape(len(frames), -1)


def places(points, signs):
    """(points, sheets): numbers that are equal where the Gram matrices are, just inside the pentagon."""
    found = np.vstack([grams(point + 1e-13 * (CORNERS.mean(axis=0) - point), signs) for point in points])
    return connected_components(cdist(found, found) < 1e-2)[1].reshape(len(points), -1)


def outline():
    """The corners in order. One that has a circle of frames over it is cut off by a short side."""
    corners = []
    for k, corner in enumerate(CORNERS):
        if k in UNDER_CIRCLES:
            corners += [corner + 1e-7 * (CORNERS[(k + step) % 5] - corner) for step in (-1, 1)]
        else:
            corners.append(corner)
    return np.array(corners)


def test_the_64_pentagons_form_the_sum_of_50_projective_planes():
    signs = np.random.default_rng(0).choice([-1.0, 1.0], (2000, 5, 3, 1)) * np.eye(3)
    signs = signs[np.unique(grams(CORNERS.mean(axis=0), signs).round(7) + 0.0, axis=0, return_index=True)[1]]
    assert len(signs) == 64
    corners = outline()
    starts = places(corners, signs)
    ends = np.roll(starts, -1, axis=0)
    sides = places((corners + np.roll(corners, -1, axis=0)) / 2, signs)
    # Two sheets meet along each side and four at each corner, so the surface is closed.
    assert set(np.bincount(sides.ravel())) == {2}
    assert set(np.bincount(starts.ravel())) == {4}
    assert 64 - len(np.unique(sides)) + len(np.unique(starts)) == 2 - 50

    # Two neighbours are oriented alike if they run along their common side in opposite directions.
    joined = np.zeros((2, 64, 2, 64), dtype=bool)
    for side in np.unique(sides):
        one, other = map(tuple, np.argwhere(sides == side))
        assert {starts[one], ends[one]} == {starts[other], ends[other]}
        assert starts[one] != ends[one]
        is_reversed = starts[one] == starts[other]
        joined[:, one[1], :, other[1]] |= np.eye(2, dtype=bool) ^ is_reversed
    # An orientable surface would keep its two orientations apart.
    assert connected_components(joined.reshape(128, 128), directed=False)[0] == 1


def test_two_vectors_whose_four_components_need_a_reflection():
    def kinds(frames):
        inner_products = np.vecdot(frames[:, :, 0], frames[:, :, 1])
        return np.unique([inner_products > 0, np.linalg.det(frames) > 0], axis=1, return_counts=True)[1]

    polytope = Polytope([5, 3], [4, 4])
    frames = fs.random_frames(polytope, 2000, rng=0)
    assert fs.count_components(polytope, up_to_rotation=False) == len(kinds(frames)) == 4
    assert len(kinds(frames[0] * np.array(list(itertools.product([1, -1], repeat=2)))[:, None])) == 2


@pytest.mark.slow
@pytest.mark.parametrize("method", ["rotations", "hit-and-run", "lp"])
@pytest.mark.parametrize(
    "data",
    [
        ([5, 3], [4, 4]),
        ([908, 111], [248, 384, 387]),
        ([664, 12], [172, 293, 197, 14]),
        ([9, 5, 3], [4, 9, 0, 4]),
        ([4, 4, 4], [3, 3, 3, 3]),
    ],
)
def test_every_component_is_drawn_equally_often(data, method):
    polytope = Polytope(*data)
    labels = zones(polytope)
    loose = loose_tiles(labels, up_to_rotation=False)

    def are_even(frames):
        numbers = [negative_signs(frame, labels, loose) @ 2 ** np.arange(len(loose)) for frame in frames]
        return chisquare(np.bincount(numbers, minlength=2 ** len(loose))).pvalue > 1e-4

    frames = fs.random_frames(polytope, 400, method=method, rng=0)
    assert are_even(frames)
    assert not are_even(frames * np.sign(np.vecdot(frames[:, :, :1], frames, axis=1))[:, None])


def test_every_component_is_drawn_with_an_initial_spectrum():
    """The one new vector has a fixed size in each eigenspace, so its three signs tell the components apart."""
    polytope = Polytope([10, 6, 2], [3], initial_spectrum=[9, 5, 1])
    signs = fs.random_frames(polytope, 400, method="hit-and-run", rng=0)[:, :, 0] > 0
    assert len(np.unique(signs, axis=0)) == fs.count_components(polytope, up_to_rotation=False) == 8
