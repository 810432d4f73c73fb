"""Random, best and nearest frames with a given frame operator."""

import numpy as np
import pytest
from scipy import optimize, stats

import framespace as fs

DATA = {
    "distinct": ([3, 2, 1], [1.5, 1.25, 1.25, 1, 1]),
    "repeated": ([2.5, 2.5, 1], [1] * 6),
    "nearly repeated": ([2.5 + 1e-9, 2.5 - 1e-9, 1], [1] * 6),
    "singular": ([3.5, 2.5, 0, 0], [1.5, 1.25, 1.25, 1, 1]),
    "split": ([3, 3, 2], [3, 1, 1, 1, 1, 1]),
    "fewer vectors than rows": ([2, 1, 0, 0], [1.25, 1, 0.75]),
}


def rotated_operator(spectrum, field):
    group = stats.ortho_group if field == "real" else stats.unitary_group
    basis = group.rvs(len(spectrum), random_state=0)
    return (basis * spectrum) @ basis.conj().T


def assert_has(frames, operator, lengths):
    assert np.abs(frames @ frames.conj().mT - operator).max() < 1e-12 * np.linalg.norm(operator, 2)
    assert np.abs((np.abs(frames) ** 2).sum(axis=-2) - lengths).max() < 1e-12 * np.linalg.norm(operator, 2)


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("name", DATA)
def test_each_result_has_the_operator_and_the_lengths(name, field):
    spectrum, lengths = DATA[name]
    polytope, operator = fs.Polytope(spectrum, lengths), rotated_operator(spectrum, field)
    frames = fs.random_frames(polytope, (2, 3), field=field, method="hit-and-run", operator=operator, rng=0)
    assert_has(frames, operator, lengths)
    for measure in ["peak_power", "coherence"] if polytope.dimension else ["peak_power"]:
        best = fs.best_frame(polytope, measure, field=field, operator=operator, starts=1, rng=0)
        assert_has(best.frame, operator, lengths)
    noise = np.random.default_rng(0).standard_normal(frames.shape[2:])
    for size in (0, 0.01, 1):
        given = frames[0, 0] + size * noise
        nearest = fs.nearest_frame(given, polytope, operator=operator)
        assert_has(nearest, operator, lengths)
        assert np.linalg.norm(nearest - given) <= size * np.linalg.norm(noise) + 1e-9


@pytest.mark.parametrize("field", ["real", "complex"])
def test_no_direction_of_an_eigenspace_is_preferred(field):
    spectrum, lengths = DATA["repeated"]
    operator, draws = np.diag(spectrum), 20_000
    frames = fs.random_frames(fs.Polytope(spectrum, lengths), draws, field=field, operator=operator, rng=0)
    # A uniform direction of the plane has an arcsine share along one axis, or a uniform one if it is complex.
    law = stats.beta(1 / 2, 1 / 2) if field == "real" else stats.uniform()

    def p_value(frames):
        powers = np.abs(frames[:, :2, 0]) ** 2
        return stats.kstest(powers[:, 0] / powers.sum(axis=1), law.cdf).pvalue

    assert p_value(frames) > 0.001 > p_value(np.linalg.qr(frames[:, :2])[1])


def test_the_nearest_frame_is_that_of_a_general_solver():
    spectrum, lengths = DATA["distinct"]
    polytope, operator = fs.Polytope(spectrum, lengths), rotated_operator(spectrum, "real")
    start = fs.random_frames(polytope, operator=operator, rng=0)
    given = start + 0.05 * np.random.default_rng(1).standard_normal(start.shape)

    def misses(entries):
        frame = entries.reshape(start.shape)
        # The trace gives the last length.
        return np.append(
            (frame @ frame.T - operator)[np.triu_indices(3)], ((frame**2).sum(axis=0) - lengths)[:-1]
        )

    solved = optimize.minimize(
        lambda entries: ((entries - given.ravel()) ** 2).sum(),
        start.ravel(),
        constraints={"type": "eq", "fun": misses},
        tol=1e-13,
    )
    np.testing.assert_allclose(
        fs.nearest_frame(given, polytope, operator=operator).ravel(), solved.x, atol=1e-5
    )


def test_a_search_keeps_the_werner_state():
    singlet = np.array([0, 1, -1, 0]) / np.sqrt(2)
    state = 0.7 * np.outer(singlet, singlet) + 0.3 * np.eye(4) / 4
    polytope = fs.Polytope(np.linalg.eigvalsh(state), ["1/4"] * 4)

    def concurrence(states):
        return 2 * np.abs(states[0] * states[3] - states[1] * states[2]).sum()

    least = fs.best_frame(polytope, concurrence, field="complex", operator=state, starts=2, rng=0)
    assert least.value == pytest.approx(0.55, abs=1e-6)  # by Wootters's formula


@pytest.mark.parametrize(
    ("operator", "cause"),
    [
        ([[2, 0.1], [0, 1]], "not Hermitian"),
        (np.diag([2.5, 0.5]), "another spectrum"),
        (np.eye(3), "shape"),
        ([[1.5, 0.5j], [-0.5j, 1.5]], "complex"),
        ([[2, np.nan], [np.nan, 1]], "finite"),
    ],
)
def test_a_wrong_operator_is_refused_with_the_cause(operator, cause):
    polytope = fs.Polytope([2, 1], ["3/4"] * 4)
    for call in (
        fs.random_frames,
        fs.best_frame,
        lambda *data, **options: fs.nearest_frame(np.ones((2, 4)), *data, **options),
    ):
        with pytest.raises(ValueError, match=cause):
            call(polytope, operator=operator)
