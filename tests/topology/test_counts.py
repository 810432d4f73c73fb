"""Sheets, components and Euler characteristics against published values, polygon spaces and a cloud of frames."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from support import completions, integer_polytopes, random_completion, random_integer_polytope

import framespace as fs
from framespace import Polytope
from framespace.topology.signs import changes_that_give, signs_reach_every_component
from framespace.topology.tiles import links, loose_tiles, zones

UNTF = Polytope.untf


@pytest.mark.parametrize(
    ("M", "N", "sheets", "components", "of_frames", "euler"),
    [
        (2, 3, 4, 4, 8, 4),
        (3, 4, 8, 8, 16, 8),
        (1, 4, 8, 8, 16, 8),
        (3, 3, 1, 1, 2, 1),
        (2, 4, 16, 1, 1, -12),
        (2, 5, 64, 1, 1, -48),
        (3, 5, 64, 1, 1, -48),
        (3, 6, 512, 1, 1, None),
        (3, 7, 4096, 1, 1, None),
    ],
)
def test_unit_norm_tight_frames(M, N, sheets, components, of_frames, euler):
    polytope = UNTF(M, N)
    assert (fs.count_sheets(polytope), fs.count_components(polytope)) == (sheets, components)
    assert fs.count_components(polytope, up_to_rotation=False) == of_frames
    assert fs.count_components(polytope, field="complex", up_to_rotation=False) == 1
    assert euler is None or fs.euler_characteristic(polytope) == euler


@pytest.mark.parametrize(
    ("spectrum", "lengths", "sheets", "components"),
    [
        ([677, 102], [307, 388, 22, 62], 32, 2),
        ([908, 111], [248, 384, 387], 8, 4),
        ([299, 247], [90, 272, 184], 8, 2),
        ([664, 12], [172, 293, 197, 14], 32, 8),
        ([789, 158], [351, 267, 206, 123], 32, 4),
        ([372, 174], [153, 98, 238, 57], 32, 1),
        ([587, 537, 68], [282, 398, 356, 140, 16], 512, 2),
        ([559, 458, 74], [154, 78, 317, 206, 336], 512, 1),
    ],
)
def test_counts_that_a_continuous_walk_confirmed(spectrum, lengths, sheets, components):
    polytope = Polytope(spectrum, lengths)
    assert (fs.count_sheets(polytope), fs.count_components(polytope)) == (sheets, components)


@pytest.mark.parametrize(
    "lengths",
    [[2, 4, 4, 6, 10], [2, 6, 8, 8, 10], [2, 2, 4, 4, 4], [2] * 6, [2] * 7, [2, 4, 6, 6, 8, 10, 12]],
)
def test_euler_characteristics_of_polygon_spaces(lengths):
    """Tight frames in the plane cover closed polygons, whose Betti numbers Farber and Schütz give by short subsets."""
    N = len(lengths)
    half = sum(lengths) // 2
    longest, *others = sorted(lengths, reverse=True)
    of_polygons = 0
    for k in range(N - 2):
        for subset in itertools.combinations(others, k):
            of_polygons += (-1) ** k * (longest + sum(subset) <= half)
            of_polygons += (-1) ** (N - 3 - k) * (longest + sum(subset) < half)
    assert fs.euler_characteristic(Polytope([half, half], lengths)) == 2 ** (N - 2) * of_polygons


@settings(max_examples=25)
@given(integer_polytopes(5))
def test_the_order_of_the_vectors_changes_the_polytope_but_not_the_space(polytope):
    other = Polytope(polytope.spectrum, np.random.default_rng(0).permutation(polytope.squared_lengths))
    assert fs.count_components(polytope) == fs.count_components(other)
    assert fs.euler_characteristic(polytope) == fs.euler_characteristic(other)


def test_fibres_that_are_spheres():
    """The faces of 3 x 7 and of its complement carry other fibres, and a closed manifold of odd dimension gives 0."""
    assert fs.euler_characteristic(UNTF(3, 7)) == fs.euler_characteristic(UNTF(4, 7))
    assert fs.euler_characteristic(Polytope([141, 103, 40], [61, 70, 74, 66, 13])) == 0
    with pytest.raises(fs.LimitError, match="dimension 18, past the limit"):
        fs.euler_characteristic(UNTF(3, 13))


def invariants(frames, initial):
    """What tells frames apart up to the rotations that keep the initial operator: a Gram matrix for each eigenspace."""
    blocks = [frames[:, initial == value] for value in np.unique(initial)]
    return np.hstack([(block.mT @ block).reshape(len(frames), -1) for block in blocks])


def cloud_counts(polytope):
    """Sheets and components, from frames alone. Each sheet is followed to every corner, and joined to what is near."""
    rng = np.random.default_rng(0)
    initial = np.array(polytope.initial_spectrum, dtype=float)
    corners = np.asarray(fs.vertices(polytope), float)
    middle = corners.mean(axis=0)
    signs = rng.choice([-1.0, 1.0], (2500, polytope.N, polytope.M, 1)) * np.eye(polytope.M)
    seen = invariants(fs.build_frame(middle, signs[:, 0], signs[:, 1:]), initial)
    signs = signs[np.unique(seen.round(7) + 0.0, axis=0, return_index=True)[1]]
    sheets = len(signs)
    joined = np.eye(sheets, dtype=bool)
    for corner in corners:
        limits = fs.build_frame(corner + 1e-9 * (middle - corner), signs[:, 0], signs[:, 1:])
        fibre = fs.build_random_frame(np.repeat(corner[None], 1500, axis=0), rng=rng)
        points = invariants(np.concatenate([limits, fibre]), initial)
        points, places = np.unique(points.round(3) + 0.0, axis=0, return_inverse=True)
        labels = connected_components(cdist(points, points) < 0.6)[1][places.ravel()[:sheets]]
        joined |= labels[:, None] == labels
    return sheets, connected_components(joined)[0]


SMALL = [
    *(random_integer_polytope(seed, 4) for seed in range(25)),
    *map(random_completion, range(40)),
    Polytope([3, 2, 1], [2, 2, 2]),
    Polytope([4, 2], [2, 2, 1, 1]),
    Polytope([3, 3], [2, 1, 0, 1, 2]),
    Polytope([3, 2, 2, 1], [2, 2, 2, 2]),
]


@pytest.mark.slow
@pytest.mark.parametrize("polytope", [data for data in SMALL if data.dimension <= 2], ids=Polytope.describe)
def test_degenerate_data_against_a_cloud_of_frames(polytope):
    assert (fs.count_sheets(polytope), fs.count_components(polytope)) == cloud_counts(polytope)


@pytest.mark.slow
@given(integer_polytopes() | completions)
def test_the_cuts_find_the_links_that_some_vertex_makes_tight(polytope):
    tables = fs.vertices(polytope).integer_tables.reshape(-1, (polytope.N + 1) * polytope.M)
    pairs = links(polytope.N, polytope.M)
    graph = np.zeros((tables.shape[1],) * 2, dtype=bool)
    graph[tuple(pairs[(tables[:, pairs[:, 0]] == tables[:, pairs[:, 1]]).any(axis=0)].T)] = True
    graph[-polytope.M :, -1] = True
    expected = connected_components(graph, directed=False)[1]
    found = zones(polytope).ravel()
    assert np.array_equal(found[:, None] == found, expected[:, None] == expected)


@given(integer_polytopes())
def test_changes_of_sign_reach_every_component_of_the_gram_matrices(polytope):
    assert signs_reach_every_component(zones(polytope))


def test_signs_that_cannot_be_reached_are_noticed(command, monkeypatch):
    effects = np.array([[1, 1, 0], [1, 1, 0], [0, 1, 1]], dtype=bool)
    assert changes_that_give(effects, np.array([True, False, False])) is None
    assert changes_that_give(effects, np.array([False, False, True])).tolist() == [True, True, False]
    side_by_side = np.array([[0, 0], [1, 2], [3, 3]])
    assert len(loose_tiles(side_by_side, up_to_rotation=True)) == 2
    monkeypatch.setattr("framespace.cli.inspect.zones", lambda _: side_by_side)
    assert not signs_reach_every_component(side_by_side)
    assert command.json("inspect --untf 3 5")["signs_reach_every_component"] is False


@pytest.mark.slow
def test_inspect_reports_the_shape(command):
    facts = command.json("inspect --untf 3 5")
    assert [facts[key] for key in ("sheets", "components", "euler_characteristic")] == [64, 1, -48]
    facts = command.json("inspect --untf 10 30")
    assert facts["sheets"] == 2**200 and "euler_characteristic" in facts["not_computed"]
