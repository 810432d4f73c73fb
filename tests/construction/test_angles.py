"""The angles of a frame, and the frame of some angles."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import PENTAGON

import framespace as fs

POLYTOPES = {
    "pentagon": PENTAGON,
    "10 x 30": fs.Polytope.untf(10, 30),
    "unequal": fs.Polytope([5, 3, 2], [4, 3, 2, 1]),
    "split, with a zero vector": fs.Polytope([9, 6, 3, 1], [1, 8, 1, 7, 1, 0, 1]),
    "completion": fs.Polytope([9, 5, 3], [3, 3, 2, 2], initial_spectrum=[4, 2, 1]),
}


def triple_products(frames):
    """With the sizes of the inner products, these fix a frame up to a rotation and phases."""
    gram = frames.conj().mT @ frames
    return np.abs(gram), gram[:, :3, :, None] * gram[:, None] * gram.mT[:, :3, None]


@pytest.mark.parametrize("name", POLYTOPES)
def test_a_round_trip_keeps_the_frame(name):
    polytope = POLYTOPES[name]
    start = {"initial_spectrum": polytope.initial_spectrum}
    frames = fs.random_frames(polytope, 20, field="complex", rng=0)
    angles = fs.angles_of(frames, **start)
    assert {(n, m + 1) for n, m in np.argwhere(angles[0])} == set(polytope.coordinates)
    rebuilt = fs.build_frame(fs.eigensteps_of(frames, **start), angles=angles)
    for ours, theirs in zip(triple_products(rebuilt), triple_products(frames), strict=True):
        assert_allclose(ours, theirs, atol=1e-10)


def test_an_angle_is_the_phase_of_its_definition_in_a_batch_of_different_data():
    frames = np.random.default_rng(0).standard_normal((3, 2, 4, 2)) @ [1, 1j]
    for frame, angles in zip(frames, fs.angles_of(frames), strict=True):
        smaller, larger = np.linalg.eigh(frame[:, :3] @ frame[:, :3].conj().T)[1].T
        first, second = (np.vdot(u, frame[:, 3]) * np.vdot(frame[:, 2], u) for u in (larger, smaller))
        assert angles[3, 1] == pytest.approx(np.angle(second / first))


def are_independent_and_uniform(angles, tables):
    """Each Fourier coefficient has the standard error 1/√size, alone and against a standardised eigenstep."""
    first, second = angles[:, 2, 1], angles[:, 3, 2]
    waves = np.array(
        [np.exp(1j * (a * first + b * second)) for a in range(3) for b in range(-2, 3) if a or b]
    )
    eigenstep = (tables[:, 3, 2] - tables[:, 3, 2].mean()) / tables[:, 3, 2].std()
    return np.abs([waves.mean(axis=1), (waves * eigenstep).mean(axis=1)]).max() < 3.5 / len(angles) ** 0.5


def test_natural_frames_have_independent_uniform_angles():
    frames = fs.random_untf(3, 5, 10_000, field="complex", method="rotations", rng=0)
    biased = frames[fs.coherence(frames) < np.quantile(fs.coherence(frames), 0.8)]
    assert are_independent_and_uniform(fs.angles_of(frames), fs.eigensteps_of(frames))
    assert not are_independent_and_uniform(fs.angles_of(biased), fs.eigensteps_of(biased))


def test_real_frames_have_only_0_and_pi_and_come_back_real():
    frames = fs.random_untf(3, 7, 50, rng=0)
    angles = fs.angles_of(frames)
    assert set(angles.ravel()) == {0, np.pi}
    assert_allclose(fs.angles_of(frames * np.exp(1j * np.arange(7))), angles, atol=1e-10)
    assert fs.build_frame(fs.eigensteps_of(frames), angles=angles).dtype == float
    assert not fs.angles_of(fs.build_frame(fs.eigensteps_of(frames))).any()


def test_an_angle_on_a_facet_is_not_defined_and_builds_nothing():
    table = PENTAGON.table(["1/6", "1/3"])
    angles = fs.angles_of(fs.build_random_frame(table, field="complex", rng=0))
    assert np.isnan(angles[2, 1]) and np.isfinite(angles[3, 2])
    with pytest.raises(ValueError, match=r"λ\(2;2\) is not defined"):
        fs.build_frame(table, angles=angles)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"angles": [1, 2]}, "the table's shape"),
        ({"angles": np.ones((6, 3))}, "rows 0 and 5"),
        ({"angles": np.zeros((6, 3), complex)}, "real numbers"),
        ({"angles": np.zeros((6, 3)), "rotations": [np.eye(3)] * 4}, "leave out the rotations"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(ValueError, match=cause):
        fs.build_frame(fs.top_kill(PENTAGON), **given)


def test_the_command_builds_from_angles_and_reads_them_back(command):
    command.text("build --untf 3 5 --point 1/3,2/3 --angles pi/2,-1 --out a.csv")
    angles = np.array(command.json("inspect a.csv")["angles"])
    assert_allclose([angles[3, 2], angles[2, 1]], [np.pi / 2, -1])
    command.text("build --untf 3 5 --point 1/6,1/3 --out edge.csv")
    assert "not defined" in command.text("inspect edge.csv")
    assert command.json("inspect edge.csv")["angles"][2][1] is None
    assert "2 angles" in command.error("build --untf 3 5 --angles 1")
    assert "--angles" in command.error("build --untf 3 5 --angles 1,1 --random")
