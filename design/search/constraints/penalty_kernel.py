"""The augmented Lagrangians of the constraints. Every descent calls these, so each is written only here.

Directions are held as (components · M, blocks, LANES): a row for each real part and then for each imaginary part, with
the vectors along it. Vectors past the last are zero. A *force* is the multiplier that the next round should have.
"""

from typing import NamedTuple

from ....base.aliases import Floats
from ....base.compiling.kernels import leaf
from ....base.compiling.lanes import lanes_of, maximum, summed_like


class Spectrum(NamedTuple):
    """The constraint that the error E = scales ∘ (Σ length_j · u_j u_j*) − I is zero. With no rows it is off."""

    lengths: Floats  # squared, (blocks, LANES)
    scales: Floats  # (M, M)
    multipliers: Floats  # (M, M, 2)
    forces: Floats


class Peaks(NamedTuple):
    """The constraint that no error e = M·|u_mj|² − limit is positive. With no rows it is off."""

    limit: float
    share: float  # of the stiffness that each entry gets
    multipliers: Floats  # (M, blocks, LANES)
    forces: Floats


@leaf
def hold_spectrum(floats: Floats, spectrum: Spectrum, stiffness: float, slope: Floats) -> float:
    """Add the gradient of Re⟨multipliers + stiffness·E/2, E⟩, and return that value."""
    units = lanes_of(floats)
    gradient = lanes_of(slope)
    M = len(spectrum.scales)
    is_complex = len(units) > M
    lengths = lanes_of(spectrum.lengths)
    value = 0.0
    for a in range(M):
        for b in range(M):
            real = 0.0
            imaginary = 0.0 * lengths[0]  # lanes, even if the frame is real
            for block in range(len(lengths)):
                real += lengths[block] * units[a, block] * units[b, block]
                if is_complex:
                    real += lengths[block] * units[M + a, block] * units[M + b, block]
                    cross = units[M + a, block] * units[b, block] - units[a, block] * units[M + b, block]
                    imaginary += lengths[block] * cross
            error = spectrum.scales[a, b] * summed_like(real, 0.0) - (1.0 if a == b else 0.0)
            imaginary_error = spectrum.scales[a, b] * summed_like(imaginary, 0.0)
            force = spectrum.multipliers[a, b, 0] + stiffness * error
            imaginary_force = spectrum.multipliers[a, b, 1] + stiffness * imaginary_error
            spectrum.forces[a, b, 0] = force
            spectrum.forces[a, b, 1] = imaginary_force
            value += (spectrum.multipliers[a, b, 0] + force) * error / 2
            value += (spectrum.multipliers[a, b, 1] + imaginary_force) * imaginary_error / 2
            for block in range(len(lengths)):
                scale = 2 * spectrum.scales[a, b] * lengths[block]
                gradient[a, block] += scale * force * units[b, block]
                if is_complex:
                    gradient[a, block] -= scale * imaginary_force * units[M + b, block]
                    gradient[M + a, block] += scale * (
                        force * units[M + b, block] + imaginary_force * units[b, block]
                    )
    return value


@leaf
def hold_peaks(floats: Floats, peaks: Peaks, stiffness: float, slope: Floats) -> float:
    """Add the gradient of Σ (force² − multiplier²)/2ρ, with force = max(multiplier + ρ·e, 0), and return that value."""
    units = lanes_of(floats)
    gradient = lanes_of(slope)
    multipliers = lanes_of(peaks.multipliers)
    M = len(multipliers)
    if M == 0:
        return 0.0
    is_complex = len(units) > M
    rho = stiffness * peaks.share
    total = 0.0
    for m in range(M):
        for block in range(units.shape[1]):
            power = units[m, block] * units[m, block]
            if is_complex:
                power = power + units[M + m, block] * units[M + m, block]
            force = maximum(multipliers[m, block] + rho * (M * power - peaks.limit), 0.0)
            lanes_of(peaks.forces)[m, block] = force
            total += (force - multipliers[m, block]) * (force + multipliers[m, block])
            gradient[m, block] += 2 * M * force * units[m, block]
            if is_complex:
                gradient[M + m, block] += 2 * M * force * units[M + m, block]
    return summed_like(total, 0.0) / (2 * rho)
