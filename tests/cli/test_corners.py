"""Counting, drawing, classifying and streaming corners from the command."""

from pathlib import Path

import numpy as np
import pytest

import framespace as fs
from framespace import Polytope


@pytest.mark.slow
def test_count_classes_and_draws(command):
    assert command.json("vertices --untf 3 14 --count")["corners"] == 904_637
    assert command.json("inspect --untf 3 14")["vertices"] == 904_637
    facts = command.json("vertices --untf 3 7 --classes --sort coherence --out c.npz")
    assert (
        facts["classes"] == 12 and fs.load_result("c.npz")["corner_class"].tolist() == facts["corner_class"]
    )
    command.text("vertices --untf 3 14 --random 7 --seed 3 --out drawn.csv")
    drawn = np.asarray(fs.random_vertices(Polytope.untf(3, 14), 7, rng=3))
    assert np.array_equal(fs.load_result("drawn.csv")["exact_eigensteps"], drawn)


@pytest.mark.slow
def test_a_streamed_list_is_the_file_that_a_short_one_would_be(command, monkeypatch):
    command.text("vertices --untf 3 10 --out held")
    monkeypatch.setattr("framespace.cli.vertices.MAX_HELD_NUMBERS", 0)
    command.text("vertices --untf 3 10 --out streamed")
    for name in ("corners.csv", "corners.csv.meta.json", "polytope.ext", "polytope.ine"):
        assert Path("streamed", name).read_bytes() == Path("held", name).read_bytes()
    monkeypatch.setattr("framespace.cli.vertices.MAX_SORTED", 0)
    assert "too many to sort" in command.text("vertices --untf 3 10 --out unsorted.csv")
    frames = np.concatenate([chunk["frames"] for chunk in fs.iter_run("unsorted.csv")])
    assert sorted(frames.tolist()) == sorted(fs.load_result("held/corners.json")["frames"].tolist())


@pytest.mark.slow
def test_explore_draws_uniform_corners_past_its_limit(command):
    facts = command.json("explore --untf 3 14 --samples 20 --max-corners 50 --seed 0")
    corners = fs.load_result("out/corners.npz")
    assert (facts["corners"], facts["corners_written"], corners.method) == (904_637, 50, "random_vertices")
    assert fs.face_dimension(corners.polytope, corners["exact_eigensteps"][0]) == 0


@pytest.mark.slow
def test_explore_writes_little_for_measured_data(command):
    frame = np.random.default_rng(0).standard_normal((4, 8))
    np.savetxt("spectrum.txt", np.linalg.svdvals(frame) ** 2)
    np.savetxt("lengths.txt", (frame**2).sum(axis=0))
    facts = command.json("explore --spectrum spectrum.txt --squared-lengths lengths.txt --seed 0")
    assert sum(path.stat().st_size for path in Path("out").iterdir()) < 20e6
    corners = fs.load_result("out/corners.npz")
    assert len(corners["exact_eigensteps"]) == facts["corners_written"] > 1000
    assert fs.face_dimension(corners.polytope, corners["exact_eigensteps"][-1]) == 0
