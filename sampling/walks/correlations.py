"""Correlation matrices by the real rotation walk, with a chain and a spectrum for each.

The moves do not depend on the spectrum, so chains with different spectra share the lanes. Equal lengths never force a
split, so there is nothing here for exact fractions to decide.
"""

import functools
import math
from collections.abc import Callable

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.lanes import LANES
from ...base.numbers.precision import TINIEST
from ...construction.fields import gaussian
from .evening_kernel import even_out
from .moves import VECTORS_PER_MOVE
from .rotation_kernel import one_real_chain, real_chains
from .rotation_pilot import settle
from .rotations import Chains
from .start import WalkData

FEWEST_IN_LANES, MAX_SIZE_IN_LANES = 4, 120
"""So short a walk spends much of its time between kernels, which lanes share. Fewer chains than this, or larger ones,
were still measured to finish sooner one after another.
"""

MAX_REMEMBERED_SIZE = 1000
"""A basis of this size takes 8 MB to remember."""

OPERATIONS_PER_ENTRY = 12
"""What evening out costs in plain Python."""

USUAL_SWEEPS = 50
"""About how many a chain makes in all, which tells whether compiling pays."""


def fill_correlations(
    spectra: Floats, rng: np.random.Generator, out: Floats, advance: Callable[[int], object]
) -> None:
    """One matrix in `out` for each falling spectrum, which adds up to its length to within rounding."""
    count, n = spectra.shape
    lanes = (
        LANES
        if count >= max(FEWEST_IN_LANES, LANES * n / MAX_SIZE_IN_LANES) and n <= MAX_SIZE_IN_LANES
        else 1
    )
    groups = math.ceil(count / lanes)
    # Less its least eigenvalue times I, a matrix is a Gram matrix of vectors that have this squared length.
    raised = spectra[:, :-1] - spectra[:, -1:]
    lengths = raised.sum(axis=1) / n
    raised /= np.maximum(lengths, TINIEST)[:, None]
    raised[lengths == 0] = n / max(
        n - 1, 1
    )  # any spectrum will do for the identity, whose vectors get no length
    for first in range(0, count, lanes):
        group = slice(first, first + lanes)
        vectors = _draw(raised[group], lanes, rng, groups * USUAL_SWEEPS)
        vectors *= np.sqrt(lengths[group])[:, None, None]
        np.matmul(vectors, vectors.mT, out=out[group])  # which NumPy makes exactly symmetric
        advance(len(vectors))
    out.reshape(count, -1)[:, :: n + 1] = 1.0


def _draw(spectra: Floats, lanes: int, rng: np.random.Generator, planned_sweeps: int) -> Floats:
    """Unit vectors (count, n, n − 1), whose frame operators have these spectra."""
    count, rank = spectra.shape
    n = rank + 1
    vectors = np.empty((count, n, rank))
    if rank == 0:
        return vectors
    if count < lanes:
        spectra = np.resize(spectra, (lanes, rank))
    basis = _remembered_basis(n) if n <= MAX_REMEMBERED_SIZE else _basis(n)
    starts = basis * np.sqrt(spectra)[:, None]
    walk = one_real_chain if lanes == 1 else real_chains
    even_out.for_work(OPERATIONS_PER_ENTRY * starts.size * planned_sweeps / USUAL_SWEEPS, walk)(
        starts, np.vecdot(starts, starts)
    )
    data = WalkData(spectrum=spectra, lengths=np.ones(n), columns=np.arange(n), scale=1.0, is_graded=False)
    chains = Chains(data, starts, rng, planned_sweeps)
    chains.draw(settle(chains) if n >= VECTORS_PER_MOVE["real"] else 0, vectors)
    return vectors


def _basis(n: int) -> Floats:
    """Orthonormal columns (n, n − 1) in general position."""
    return np.linalg.qr(gaussian((n - 1, n), np.dtype(float), np.random.default_rng(0)).T).Q


_remembered_basis = functools.lru_cache(maxsize=4)(_basis)
