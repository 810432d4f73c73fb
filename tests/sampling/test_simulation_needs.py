"""Small things that a simulation needs: erasures of tight frames, rotated matrices, and chains from other programs."""

from itertools import combinations

import numpy as np
import pytest

import framespace as fs


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize("erased", [1, 2, 3])
def test_erasures_of_tight_frames_against_every_subset(field, erased):
    frames = 3 * fs.random_untf(4, 9, 3, field=field, rng=0)
    kept = np.array(list(combinations(range(9), 9 - erased)))
    expected = [np.linalg.cond(frame[:, kept].swapaxes(0, 1)).max() for frame in frames]
    np.testing.assert_allclose(fs.erasure_condition(frames, erased), expected, rtol=1e-9)
    assert fs.erasure_condition(np.tile(np.eye(3), 2), 2) == np.inf
