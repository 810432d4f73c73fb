"""The effective sample size and R-hat, against ArviZ."""

import numpy as np
import pytest
import scipy.signal
from arviz_stats.base import array_stats

from framespace.sampling.autocorrelation import effective_sizes, rhats


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(2, 8), (2, 501), (16, 64), (2, 20_000)])
def test_against_arviz(shape):
    noise = np.random.default_rng(0).standard_normal((3, *shape))
    memories = (-0.6, 0, 0.5, 0.99)
    chains = np.concatenate([scipy.signal.lfilter([1], [1, -memory], noise) for memory in memories])
    chains = np.concatenate([chains, chains.round(), chains + np.arange(shape[0])[:, None]])
    assert np.allclose(effective_sizes(chains), array_stats.ess(chains, chain_axis=1, draw_axis=2))
    assert np.allclose(rhats(chains), array_stats.rhat(chains, chain_axis=1, draw_axis=2))
