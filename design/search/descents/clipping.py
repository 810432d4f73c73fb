"""A first quick gain in coherence for large frames, where one step of a descent takes long.

Each step shrinks the largest inner products toward a threshold, and then restores the spectrum and the lengths roughly.
It is alternating projection without its eigendecomposition of the Gram matrix, and with a threshold that follows the
inner products down.
"""

from collections.abc import Iterator

import numpy as np

from ....eigensteps.vocabulary import Frames
from ...columns import with_lengths
from ..problem import Problem

CLIPPED_PER_DIMENSION = (0.6, 1.2)
"""How many of a vector's inner products are clipped, for each dimension: in the first step, and from LATE_STEP on."""
LATE_STEP = 10

STEP_LENGTH, MOMENTUM = 0.5, 0.55
"""This step would just remove an excess that stands alone. Longer ones, or more momentum, diverge at 100 x 1000."""

OVERSHOOT, BRAKING = 1.03, 0.8
"""If the coherence rises by more than the first factor, the momentum is dropped and the steps shrink by the second."""

LEAST_WORK = 1_000_000
"""From this rank times N² on, the first descent takes seconds, so a quicker gain is worth having."""

SAMPLED_ROWS = 32
"""The rows of the Gram matrix from which the threshold is estimated."""

PATIENCE, LEAST_GAIN = 10, 2e-3
"""The steps end when this many together gain less than this share."""


def gains_by_clipping(problem: Problem) -> bool:
    rank, N = problem.shape
    are_free_lines = problem.constraint.group_size == 1 and not problem.constraint.has_only_signs
    return problem.objective.is_coherence and rank * N * N > LEAST_WORK and are_free_lines


def clipping_steps(problem: Problem, start: Frames) -> Iterator[Frames]:
    """Unit vectors that get better on the whole. They are in single precision, which takes half the time."""
    units = with_lengths(start, 1).astype(np.complex64 if start.dtype.kind == "c" else np.float32)
    rank, N = units.shape
    velocity = np.zeros_like(units)
    history = []
    step = STEP_LENGTH
    while len(history) <= PATIENCE or min(history) < (1 - LEAST_GAIN) * min(history[:-PATIENCE]):
        gram = units.conj().T @ units
        np.fill_diagonal(gram, 0)
        sizes = np.abs(gram)
        history.append(float(sizes.max()))
        if history[-1] > OVERSHOOT * min(history[-2:]):
            velocity[...] = 0
            step *= BRAKING
        clipped = np.interp(len(history), [1, LATE_STEP], CLIPPED_PER_DIMENSION) * rank / N
        threshold = np.float32(
            max(np.quantile(sizes[:SAMPLED_ROWS], 1 - min(clipped, 1 / 2)), np.finfo(np.float32).eps)
        )
        # What is left of the Gram matrix is its excess over the threshold.
        np.maximum(sizes, threshold, out=sizes)
        np.divide(threshold, sizes, out=sizes)
        gram *= np.subtract(1, sizes, out=sizes)
        velocity = np.float32(MOMENTUM) * velocity - np.float32(step) * (units @ gram)
        moved = problem.constraint.roughly(units + velocity)
        velocity = moved - units
        units = moved
        yield units
