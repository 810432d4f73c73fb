"""Small things that a simulation needs: erasures of tight frames, rotated matrices, foreign chains and the LKJ law."""

from itertools import combinations

import numpy as np
import pytest
from arviz_stats.base import array_stats

import framespace as fs


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("erased", [1, 2, 3])
def test_erasures_of_tight_frames_against_every_subset(field, erased):
    frames = 3 * fs.random_untf(4, 9, 3, field=field, rng=0)
    kept = np.array(list(combinations(range(9), 9 - erased)))
    expected = [np.linalg.cond(frame[:, kept].swapaxes(0, 1)).max() for frame in frames]
    np.testing.assert_allclose(fs.erasure_condition(frames, erased), expected, rtol=1e-9)
    assert fs.erasure_condition(np.tile(np.eye(3), 2), 2) == np.inf


@pytest.mark.parametrize(("field", "beta"), [("real", 1), ("complex", 2)])
def test_without_a_diagonal_the_matrix_is_uniformly_rotated(field, beta):
    """An entry of the projection on a uniform line in dimension 3 has the law Beta(β/2, β), which differs by field."""
    matrices = fs.random_hermitian([1, 0, 0], size=4000, field=field, rng=0)
    np.testing.assert_allclose(np.linalg.eigvalsh(matrices), [[0, 0, 1]] * 4000, atol=1e-14)
    squares = matrices[:, 2, 2].real ** 2
    expected, other = ((b + 2) / (3 * (3 * b + 2)) for b in (beta, 3 - beta))
    assert abs(squares.mean() - expected) < 4 * squares.std() / 4000**0.5 < abs(squares.mean() - other)


def test_chains_in_the_layout_of_arviz_get_its_numbers():
    chains = np.random.default_rng(0).standard_normal((4, 300)).cumsum(axis=1)
    for found in (fs.diagnose(chains, chain_axis=0), fs.diagnose(chains.T[..., None], chain_axis=1)):
        assert found.draws == 1200
        assert (found.ess, found.rhat) == pytest.approx(
            (float(array_stats.ess(chains)), float(array_stats.rhat(chains)))
        )
    with pytest.raises(ValueError, match="right axis"):
        fs.diagnose(chains, chain_axis=1)
