"""A few correlation matrices with an ordinary spectrum of floats, drawn without exact fractions.

This is the real rotation walk from the start that such data get in any case, so the law is the same.
"""

import functools

import numpy as np

from ...base.aliases import Floats
from ...base.running.blas_threads import blas_limit_for
from ...base.running.progress import stage
from ...construction.fields import gaussian
from .evening_kernel import even_out
from .rotation_kernel import one_real_chain
from .rotation_pilot import LINGERING_SIZES, UNPILOTED_DRAWS
from .rotations import Chains
from .start import WalkData

MAX_SIZE = 1000
"""A start of this size takes 8 MB to remember. Past it the fractions are a small part of the work."""

SWEEPS = 100
"""Before each draw. It is twice the longest burn-in that a pilot run has asked for with equal lengths."""

OPERATIONS_PER_ENTRY = 12
"""What evening out costs in plain Python."""


def are_few_and_small(n: int, count: int) -> bool:
    return LINGERING_SIZES.stop <= n <= MAX_SIZE and 1 <= count <= UNPILOTED_DRAWS


@functools.lru_cache(maxsize=4)
def _basis(n: int) -> tuple[Floats, Floats]:
    """Orthonormal columns (n, n − 1) in general position, and the squares of their entries."""
    basis = np.linalg.qr(gaussian((n - 1, n), np.dtype(float), np.random.default_rng(0)).T).Q
    return basis, basis**2


def correlations(spectrum: Floats, count: int, rng: np.random.Generator) -> Floats:
    """The spectrum falls strictly, is positive, and adds up to its length to within rounding."""
    n = len(spectrum)
    raised = (spectrum[:-1] - spectrum[-1]) / (spectrum[0] - spectrum[-1])
    length = raised.sum() / n
    data = WalkData(
        spectrum=raised,
        lengths=np.full(n, length),
        columns=np.arange(n),
        scale=float(np.sqrt((spectrum[0] - spectrum[-1]) * n / spectrum.sum())),
        is_graded=False,
    )
    sweeps = count * SWEEPS
    vectors = np.empty((count, n, n - 1))
    with blas_limit_for(n * n):
        basis, weights = _basis(n)
        squares = weights @ raised
        order = np.argsort(-squares)
        start = basis[order]
        start *= np.sqrt(raised)
        even_out.for_work(OPERATIONS_PER_ENTRY * start.size, one_real_chain)(start, squares[order], length)
        chains = Chains(data, [start], rng, sweeps)
        with stage("sweeps", sweeps) as chains.listener:
            chains.draw(SWEEPS, vectors)
        matrices = np.array([rows @ rows.T for rows in vectors])  # which NumPy makes exactly symmetric
    matrices.reshape(count, -1)[:, :: n + 1] = 1.0
    return matrices
