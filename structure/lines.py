"""A user's frame as lines with lengths, and the tolerance to which it is judged."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Numbers
from ..base.limits import check_memory
from ..base.numbers.precision import DOUBLE_EPSILON, DOUBLE_TOLERANCE, epsilon_of, tolerance_or_default
from ..construction.measures.batches import zero_vectors
from ..eigensteps.tables import read_frames

TOLERANCE = 1e-6
"""The default. A search finds a coherence to about 1e-10, but some of the vectors only to about 1e-7."""

SINGLE_ULPS = 100
"""Coarser floats get this many units in their last place, since a Gram matrix adds up their rounding."""

BYTES_PER_PAIR = 250
"""The arrays of a Gram matrix's shape that are alive at once, at most."""


def tolerance_for(tolerance: float | None, *frames: ArrayLike) -> float:
    """The user's tolerance, or the default. Rounding leaves no room for one of 0."""
    if tolerance is None:
        return max(TOLERANCE, SINGLE_ULPS * epsilon_of(*frames))
    return max(tolerance_or_default(tolerance, DOUBLE_EPSILON), DOUBLE_TOLERANCE)


class Lines:
    """A vector counts as zero just where the measures say so. However short another is, it has a direction."""

    def __init__(self, frame: ArrayLike, name: str = "frame") -> None:
        self.frame = read_frames(frame)
        if self.frame.ndim != 2:
            raise ValueError(f"{name} must be one frame, not a batch of shape {self.frame.shape}")
        if not np.imag(self.frame).any():
            self.frame = np.real(self.frame)
        self.M, self.N = self.frame.shape
        check_memory(BYTES_PER_PAIR * self.N**2, f"the inner products of {self.N:,} vectors")
        lengths = np.linalg.norm(self.frame, axis=0)
        self.is_nonzero = ~zero_vectors(self.frame, epsilon_of(frame))
        self.lengths = np.where(self.is_nonzero, lengths, 0)
        self.units = self.frame * np.divide(1, lengths, out=np.zeros_like(lengths), where=self.is_nonzero)

    @cached_property
    def gram(self) -> Numbers:
        """Of the unit vectors."""
        return self.units.conj().T @ self.units

    @cached_property
    def least_singular_value(self) -> float:
        """Of the unit vectors, apart from those that are rounding error."""
        values = np.linalg.svdvals(self.units)
        return float(values[values > DOUBLE_TOLERANCE * values[0]].min(initial=1))
