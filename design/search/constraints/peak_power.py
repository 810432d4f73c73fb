"""A limit on the entries, on top of another constraint."""

import math
from numbers import Real

import numpy as np

from ....base.aliases import Floats
from ....base.numbers.precision import TINIEST
from ....construction.matching import unit_phases
from ....construction.measures.record import Pullback, Terms
from ....eigensteps.vocabulary import Frames
from .penalties import Penalties
from .polytope_frames import PolytopeFrames
from .unit_vectors import Constraint, UnitVectors, rotated

LIMIT_TOLERANCE = 2e-13
"""How far a frame may miss its spectrum once its entries are right: a fifth of what is promised."""

MAX_PROJECTIONS = 400
"""With Anderson's acceleration, a frame that a descent has brought near both sets needs about twenty."""

REMEMBERED_PROJECTIONS = 8
"""The earlier steps that the acceleration combines, which is the usual depth."""

PATIENCE = 40
"""The projections are given up after this many that do not halve the miss."""

AT_THE_LIMIT = 1e-6
"""In the last digits, an entry whose power is within this share of the limit is held there."""


def limited(constraint: Constraint, peak_power: float | None) -> Constraint:
    """The constraint with the user's limit. No vector can pass a limit of M."""
    if peak_power is None:
        return constraint
    if not isinstance(peak_power, Real) or isinstance(peak_power, bool) or not float(peak_power) >= 1:
        raise ValueError(
            f"peak_power must be a number from 1 up, not {peak_power!r}, as no vector has all its entries under their "
            "own mean. It is a ratio of squared sizes, and is not in decibels"
        )
    if peak_power >= constraint.dimension:
        return constraint
    return PeakLimited(constraint, float(peak_power))


class PeakLimited(UnitVectors):
    """The frames of another set in which no entry's squared size is above `limit` times the mean of its vector."""

    def __init__(self, inner: Constraint, limit: float) -> None:
        super().__init__(inner.dimension, inner.shape[1], inner.dtype)
        self.inner = inner
        self.limit = limit
        self.shape = inner.shape
        self.lengths = inner.lengths
        self.keeps_orbits = inner.keeps_orbits
        self.allows_deleting = inner.allows_deleting
        self.splits = inner.splits
        self.spectrum = (
            np.array(inner.polytope.fractions.spectrum, dtype=float)
            if isinstance(inner, PolytopeFrames)
            else None
        )
        # A tight frame has a diagonal operator in every basis, so its directions can turn by themselves.
        self.depends_on_rotation = self.spectrum is not None and (np.ptp(self.spectrum) > 0 or inner.splits)
        self.has_only_signs = self.spectrum is None and limit == 1 and self.dtype.kind == "f"

    def random_point(self, rng: np.random.Generator) -> Frames:
        return self.inner.random_point(rng)

    def confined(self, array: Frames) -> Frames:
        return self.inner.confined(array)

    def penalties(self, N: int) -> Penalties:
        penalties = self.inner.penalties(N)
        penalties.hold_peaks(self.dimension, self.limit)
        return penalties

    def roughly(self, vectors: Frames) -> Frames:
        units = self.inner.roughly(vectors)
        return units if self.depends_on_rotation else clipped(units, self.limit).astype(units.dtype)

    def retract(self, directions: Frames, rotation: Frames | None) -> Frames | None:
        return self.restore(rotated(directions, rotation))

    def restore(self, frame: Frames) -> Frames | None:
        frame = clipped(frame, self.limit) * self.lengths
        return frame if self.spectrum is None else self._by_projections(frame, self.spectrum)

    def equations(self, frame: Frames) -> list[Terms]:
        most = self.limit * self.lengths**2 / self.dimension
        is_held = np.abs(frame) ** 2 > most * (1 - AT_THE_LIMIT)

        def entries(vectors: Frames) -> tuple[Floats, Pullback]:
            return is_held * (np.abs(vectors) ** 2 - most), lambda weights: 2 * is_held * weights * vectors

        return [*self.inner.equations(frame), entries]

    def _by_projections(self, frame: Frames, spectrum: Floats) -> Frames | None:
        """Give the frame its spectrum and clip it in turn, with Anderson's acceleration."""
        images: list[Frames] = []
        moves: list[Frames] = []
        misses = []
        while len(misses) < MAX_PROJECTIONS:
            left, values, right = np.linalg.svd(frame, full_matrices=False)
            misses.append(np.abs(values**2 - spectrum[: len(values)]).max())
            if misses[-1] <= LIMIT_TOLERANCE * spectrum[0]:
                return frame
            if len(misses) > PATIENCE and min(misses) > min(misses[:-PATIENCE]) / 2:
                break
            image = clipped((left * np.sqrt(spectrum[: len(values)])) @ right, self.limit) * self.lengths
            images = [*images[-REMEMBERED_PROJECTIONS:], image]
            moves = [*moves[-REMEMBERED_PROJECTIONS:], np.ravel(image - frame).view(float)]
            shares = np.linalg.lstsq(np.diff(moves, axis=0).T, moves[-1])[0]
            frame = (
                clipped(image - np.tensordot(shares, np.diff(images, axis=0), 1), self.limit) * self.lengths
            )
        return None


def clipped(vectors: Frames, limit: float) -> Frames:
    """The nearest unit vectors within the limit: the largest entries are cut to it, and the others scaled up alike."""
    M = len(vectors)
    most = limit / M
    phases = unit_phases(vectors)
    if limit == 1:
        return phases * math.sqrt(most)
    powers = np.abs(vectors).astype(float) ** 2 + math.sqrt(TINIEST)
    # If the k largest are cut, the others share what is left. The right k gives the greatest factor.
    rests = np.cumsum(np.sort(powers, axis=0), axis=0)[::-1]
    factors = ((1 - most * np.arange(M))[:, None] / rests).max(axis=0)
    return phases * np.sqrt(np.minimum(powers * factors, most))
