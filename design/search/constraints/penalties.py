"""The penalties of one descent, with their multipliers."""

import math
from typing import Any

import numpy as np

from ....base.aliases import Floats
from ....base.compiling.lanes import LANES, zeros_for_lanes
from ....eigensteps.vocabulary import Frames
from .penalty_kernel import Peaks, Spectrum, hold_peaks, hold_spectrum

PEAK_STIFFNESS = 1.0
"""The stiffness on one entry, as a share of that on the spectrum, times N. It makes the two about equally curved."""

OPERATIONS_PER_TERM = 12
"""What the kernels do with lanes for each pair of rows, or for each row."""


class Penalties:
    """All are off until a constraint turns them on."""

    def __init__(self, N: int, dtype: np.dtype) -> None:
        self.N = N
        self.dtype = dtype
        self.blocks = math.ceil(N / LANES)
        nothing = np.zeros((0, 0, LANES))
        self.spectrum = Spectrum(np.zeros((0, LANES)), np.zeros((0, 0)), nothing, nothing)
        self.peaks = Peaks(math.inf, 1.0, nothing, nothing)

    def hold_spectrum(self, squared_lengths: Floats, scales: Floats) -> None:
        lengths = np.zeros((self.blocks, LANES))
        lengths.flat[: self.N] = squared_lengths
        multipliers, forces = np.zeros((2, *scales.shape, 2))
        self.spectrum = Spectrum(lengths, scales, multipliers, forces)

    def hold_peaks(self, M: int, limit: float) -> None:
        multipliers, forces = zeros_for_lanes(2, M, self.blocks)
        self.peaks = Peaks(limit, PEAK_STIFFNESS / self.N, multipliers, forces)

    def on_directions(self, units: Frames, stiffness: float) -> tuple[float, Frames | float]:
        """The value and the gradient of the penalties that no rotation changes."""
        return self._apply(hold_spectrum, self.spectrum, self.spectrum.scales.size, units, stiffness)

    def on_entries(self, units: Frames, stiffness: float) -> tuple[float, Frames | float]:
        """The same for those on the rotated directions."""
        return self._apply(hold_peaks, self.peaks, len(self.peaks.forces), units, stiffness)

    def _apply(
        self, kernel: Any, held: Any, terms: int, units: Frames, stiffness: float
    ) -> tuple[float, Frames | float]:
        if not terms:
            return 0.0, 0.0
        floats, slope = zeros_for_lanes(
            2, len(units) * self.dtype.itemsize // np.dtype(float).itemsize, self.blocks
        )
        to_lanes(units, floats)
        value = kernel.for_work(OPERATIONS_PER_TERM * terms * self.blocks)(floats, held, stiffness, slope)
        return value, from_lanes(slope, units.shape)

    def update(self, stiffness: float) -> float:
        """Take the forces of the last evaluation as the multipliers. Returns how far a constraint was off there."""
        error = 0.0
        for held, share in ((self.spectrum, 1.0), (self.peaks, self.peaks.share)):
            if held.forces.size:
                error = max(error, float(np.abs(held.forces - held.multipliers).max()) / (stiffness * share))
                held.multipliers[...] = held.forces
        return error


def to_lanes(array: Frames, lanes: Floats) -> None:
    """Write a matrix into (rows, blocks, LANES), with any imaginary parts under the real ones."""
    M, N = array.shape
    rows = lanes.reshape(len(lanes), -1)
    rows[:M, :N] = np.real(array)
    if len(rows) > M:
        rows[M:, :N] = np.imag(array)


def from_lanes(lanes: Floats, shape: tuple[int, ...]) -> Frames:
    M, N = shape
    rows = lanes.reshape(len(lanes), -1)[:, :N]
    return rows[:M] + 1j * rows[M:] if len(rows) > M else rows.copy()
