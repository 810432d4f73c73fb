"""Packings of subspaces, their distances and their files."""

import json

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal
from support import ROOT

import framespace as fs

MIXED = fs.fusion_frame(5, [3, 2, 1, 1, 1], field="complex", rng=0)


def least_squared_distance(bases):
    projections = bases @ bases.conj().mT
    squares = (np.abs(projections[:, None] - projections) ** 2).sum(axis=(2, 3)) / 2
    return squares[np.triu_indices(len(bases), 1)].min()


# The real values are from Conway, Hardin and Sloane's table. The complex ones are the bounds.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "field", "value", "bound"),
    [
        ((4, 2, 6), "real", 1.2, "simplex"),
        ((4, 2, 18), "real", 1, "orthoplex"),
        ((5, 3, 10), "real", 4 / 3, "simplex"),
        ((4, 2, 9), "real", 1.1230624449, None),
        ((6, 2, 3), "real", 2, "trivial"),
        ((4, 2, 10), "complex", 10 / 9, "simplex"),
        ((4, 2, 20), "complex", 1, "orthoplex"),
    ],
)
def test_known_packings(shape, field, value, bound):
    M, K, N = shape
    best = fs.best_subspaces(M, K, N, field=field, rng=0, starts=None if bound else 60)
    assert best.subspaces.shape == (N, M, K)
    assert_allclose(best.subspaces.conj().mT @ best.subspaces, [np.eye(K)] * N, atol=1e-13)
    assert_allclose(
        [best.value, least_squared_distance(best.subspaces)], value, rtol=0, atol=1e-13 if bound else 2e-8
    )
    assert best.optimal == bool(bound)
    assert (bound or "a greater value may exist") in best.verdict


@pytest.mark.parametrize("field", ["real", "complex"])
def test_the_descent_for_large_sizes(field, monkeypatch):
    monkeypatch.setattr("framespace.design.search.descents.descent_choice.MAX_KERNEL_WORK", 0)
    assert fs.best_subspaces(4, 2, 6, field=field, rng=0, starts=2).value == pytest.approx(1.2, abs=1e-7)


def test_lines_and_their_complements_are_those_of_best_packing():
    lines = fs.best_packing(3, 5, starts=4, rng=0)
    for K in (1, 2):
        best = fs.best_subspaces(3, K, 5, starts=4, rng=0)
        assert_allclose([best.value, least_squared_distance(best.subspaces)], 1 - lines.value**2)


def test_workers_and_going_on():
    seen = []
    one = fs.best_subspaces(5, 2, 13, starts=20, rng=0, progress=seen.append)
    assert_array_equal(one.subspaces, fs.best_subspaces(5, 2, 13, starts=20, rng=0, workers=2).subspaces)
    assert seen[0].value < seen[-1].value <= one.value
    assert fs.best_subspaces(5, 2, 13, starts=1, rng=1, subspaces=one.subspaces).value >= one.value - 1e-14


def test_distances_against_scipys_angles():
    chordal, spectral = fs.chordal_distances(MIXED), fs.spectral_distances(MIXED)
    for i, j in [(0, 1), (1, 0), (2, 0), (3, 4)]:
        angles = np.sort(scipy.linalg.subspace_angles(MIXED[i], MIXED[j]))
        assert_allclose(fs.principal_angles(MIXED[i], MIXED[j]), angles, atol=1e-7)
        assert_allclose(
            [chordal[i, j], spectral[i, j]], [np.linalg.norm(np.sin(angles)), np.sin(angles[0])], atol=1e-7
        )
    assert fs.principal_angles([[1], [0]], [[1], [1e-12]]) == pytest.approx([1e-12], rel=1e-9, abs=0)
    assert fs.fusion_frame_bounds([np.eye(3)[:, :2], np.eye(3)[:, 1:]], [1, 3]) == pytest.approx((1, 4))
    with pytest.raises(ValueError, match="subspace 1 miss being orthonormal"):
        fs.chordal_distances([2 * np.eye(3)])


@pytest.mark.parametrize("name", ["a.npz", "a.mat", "a.json"])
def test_files(name, command):
    fs.save_subspaces(name, MIXED, weights=[2] * 5)
    bases, weights = fs.load_subspaces(name)
    for loaded, given in zip(bases, MIXED, strict=True):
        assert_array_equal(loaded, given)
    facts = command.json(f"inspect {name}")
    assert (facts["dimensions"], facts["tight"], weights.tolist()) == ([3, 2, 1, 1, 1], True, [2] * 5)
    assert facts["frame_bounds"] == pytest.approx([16 / 5] * 2)


def test_the_command(command):
    assert command.json("pack 4 6 --rank 2 --seed 0 --out a.mat")["value"] == pytest.approx(1.2)
    facts = command.json("inspect a.mat")
    assert (facts["equichordal"], facts["meets_the_bound"]) == (True, True)
    assert command.json("pack 4 6 --rank 2 --from a.mat")["starts"] == 0
    assert ".npz, .mat, .json" in command.error("pack 4 6 --rank 2 --out a.csv")
    assert "--peak-power is for vectors" in command.error("pack 4 6 --rank 2 --peak-power 2")
    assert "less than M" in command.error("pack 4 6 --rank 4")
    command.text("pack 2 3 --out lines.npz")
    assert "holds no subspaces" in command.error("pack 4 6 --rank 2 --from lines.npz")


def test_the_published_packings_have_their_distances():
    page = (ROOT / "docs" / "subspaces.md").read_text("utf-8")
    paths = sorted((ROOT / "docs" / "subspace_packings").glob("*.json"))
    assert paths
    for path in paths:
        saved = json.loads(path.read_text("utf-8"))
        bases = np.array(np.hsplit(np.array(saved["frame"]), len(saved["settings"]["subspace_dimensions"])))
        assert_allclose(bases.mT @ bases, [np.eye(bases.shape[2])] * len(bases), atol=1e-13)
        published, ours = map(float, page.partition(f"{path.name}) |")[2].split("|")[:2])
        assert least_squared_distance(bases) == pytest.approx(ours, abs=1e-10)
        assert ours > published + 1e-5
