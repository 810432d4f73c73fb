"""Paths: their frames, their continuity, their length where the shortest is known, and what is refused."""

import numpy as np
import pytest
from hypothesis import given, settings
from support import PENTAGON, integer_polytopes

import framespace as fs
from framespace import Polytope
from framespace.topology.routes import PartRoutes

UNTF = Polytope.untf
TWO_COMPONENTS = Polytope([677, 102], [307, 388, 22, 62])
PINCHED = Polytope([8, 8], [2, 2, 4, 4, 4])


def gaps(path):
    return np.linalg.norm(np.diff(path, axis=0), axis=(1, 2))


def check(path, start, end=None):
    """Even steps leave no room for a jump that is longer than one step."""
    scale = np.linalg.norm(start, 2) ** 2
    assert np.array_equal(path[0], start) and (end is None or np.array_equal(path[-1], end))
    assert np.abs(np.linalg.svdvals(path) ** 2 - np.linalg.svdvals(start) ** 2).max() <= 1e-12 * scale
    assert np.abs((np.abs(path) ** 2 - np.abs(start) ** 2).sum(axis=1)).max() <= 1e-12 * scale
    assert gaps(path).max() <= 1.05 * gaps(path).min() + 1e-7 * scale**0.5


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("polytope", [PENTAGON, UNTF(2, 4), PINCHED, UNTF(10, 30)], ids=Polytope.describe)
def test_random_ends_and_corners(polytope, field):
    start, end = fs.random_frames(polytope, 2, field=field, method="hit-and-run", rng=0)
    corner = fs.build_frame(fs.top_kill(polytope)).astype(start.dtype)
    for first, last in ((start, end), (corner, end), (corner, -corner)):
        path = fs.frame_path(first, last, 150)
        check(path, first, last)
        assert path.shape == (150, *start.shape) and gaps(path).sum() < 4 * np.linalg.norm(first - last)


@pytest.mark.slow
@settings(max_examples=12)
@given(integer_polytopes(5))
def test_with_a_free_end_any_two_frames_are_joined(polytope):
    start, end = fs.random_frames(polytope, 2, method="hit-and-run", rng=0)
    path = fs.frame_path(start, end, 40, free_end=True)
    check(path, start)
    assert np.abs(path[-1].T @ path[-1]) == pytest.approx(np.abs(end.T @ end), abs=1e-9)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_a_free_end_undoes_a_rotation_and_signs(field):
    start = fs.random_untf(4, 9, field=field, rng=0)
    phases = fs.random_untf(1, 9, field=field, rng=1)
    end = fs.random_untf(4, 4, field=field, rng=2) @ start * phases
    assert np.abs(fs.frame_path(start, end, 5, free_end=True) - start).max() < 1e-9


def test_lengths_where_the_geodesic_is_known():
    phases = np.array([[0.3, -2.0, 3.0, 1.0]])
    assert gaps(fs.frame_path(np.ones((1, 4)), np.exp(1j * phases))).sum() == pytest.approx(
        np.linalg.norm(phases), rel=2e-3
    )
    half_turn = fs.frame_path(np.eye(3), np.diag([-1.0, -1, 1]))
    assert gaps(half_turn).sum() == pytest.approx(np.pi * 2**0.5, rel=2e-3)
    # One vector of a plane frame goes to its negative through the third dimension.
    flat = np.eye(3, 2)
    assert gaps(fs.frame_path(flat, flat * [1, -1])).sum() == pytest.approx(np.pi, rel=2e-3)


@pytest.mark.slow
def test_ends_are_joined_just_when_they_lie_in_one_component():
    """The 32 copies of a frame under signs and a reflection fall evenly into the 4 components."""
    start = fs.random_frames(TWO_COMPONENTS, rng=0)
    joined = 0
    for bits in range(32):
        signs = 1 - 2 * (bits >> np.arange(5) & 1)
        end = start * signs[:4] * [[1], [signs[4]]]
        try:
            check(fs.frame_path(start, end, 80), start, end)
            joined += 1
        except ValueError as error:
            assert "different components" in str(error)
    assert joined == 32 // fs.count_components(TWO_COMPONENTS, up_to_rotation=False) == 8


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope", [PENTAGON, UNTF(2, 4), PINCHED, Polytope([559, 458, 74], [154, 78, 317, 206, 336])], ids=str
)
def test_the_route_that_is_planned_in_the_polytope(polytope, monkeypatch):
    monkeypatch.setattr(PartRoutes, "route", PartRoutes._by_sheets)
    monkeypatch.setattr("framespace.topology.curves.FrameSet.shortened", lambda _, curve: curve)
    start, end = fs.random_frames(polytope, 2, method="hit-and-run", rng=1)
    path = fs.frame_path(start, end, 600)
    assert np.array_equal(path[-1], end) and fs.residual(polytope, path).max() < 1e-12
    assert gaps(path).max() < min(1.5 * np.median(gaps(path)), 0.15 * np.linalg.norm(start))


def test_refusals_name_their_cause():
    start = fs.random_frames(PENTAGON, rng=0)
    for end, cause in [
        (start * [1, 1, 2, 1, 1], "squared lengths, 1 and 4 for vector 3"),
        (start[:, [0, 0, 0, 1, 2]], "different spectra"),
        (start[:, :4], "one shape"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fs.frame_path(start, end)
    with pytest.raises(ValueError, match="mirror image"):
        fs.frame_path(np.eye(2), np.diag([1.0, -1]))
    with pytest.raises(ValueError, match="steps must be at least 2"):
        fs.frame_path(start, start, 1)


def test_rounded_ends_are_moved_with_a_warning():
    start, end = fs.random_frames(PENTAGON, 2, rng=0).round(6)
    with pytest.raises(ValueError, match="tolerance"):
        fs.frame_path(start, end)
    with pytest.warns(UserWarning, match="was moved by"):
        path = fs.frame_path(start, end, 10, tolerance=1e-5)
    assert fs.residual(PENTAGON, path).max() < 1e-12 and np.abs(path[-1] - end).max() < 1e-5


@pytest.mark.slow
def test_the_command_saves_the_frames_and_draws_the_track(command, tmp_path):
    start, end = fs.random_frames(PENTAGON, 2, rng=3)
    np.save("a.npy", start)
    np.save("b.npy", end)
    facts = command.json("path a.npy b.npy --steps 200 --out path.npz --plot path.png")
    path = fs.read_frame("path.npz")
    check(path, start, end)
    assert facts["length"] == pytest.approx(gaps(path).sum()) and (tmp_path / "path.png").exists()
    command.text("plot path.npz --kind path --measure frame_potential_4 --out again.png")
    region, along = fs.plot_path(path)
    (track,) = (line for line in region.lines if line.get_gid() == "track")
    assert track.get_xydata() == pytest.approx(PENTAGON.point(fs.eigensteps_of(path)))
    assert along.lines[0].get_ydata() == pytest.approx(fs.coherence(path))


@pytest.mark.slow
def test_the_precision_holds_for_very_many_vectors():
    path = fs.frame_path(*fs.weighted_untf(2, 2000, 2, rng=0).frames, 12)
    assert np.abs(np.linalg.svdvals(path) ** 2 / 1000 - 1).max() < 1e-12
