"""The frames with a polytope's spectrum and lengths, as a constraint."""

import numpy as np

from ....base.aliases import Numbers
from ....base.numbers.precision import DOUBLE_EPSILON
from ....construction.fields import polar
from ....construction.measures.record import Terms
from ....eigensteps.polytope import Polytope
from ....eigensteps.vocabulary import Frames
from ....sampling.walks.start import ScaledPart, first_frame
from ...columns import evened_out, with_lengths
from ...manifold import Manifold
from .penalties import Penalties
from .unit_vectors import UnitVectors, operator_equation, rotated

MAX_NEWTON_ENTRIES = 30_000
"""Past this many entries, Newton's method takes over a tenth of a second to make a frame exact."""

SCALING_ROUNDS = 3
"""Each cuts the error in the lengths by about M/N. The second also removes the first one's rounding."""


class PolytopeFrames(UnitVectors):
    """The directions are in the rows of `Manifold`, and their frame operator is held diagonal."""

    allows_deleting = False

    def __init__(self, polytope: Polytope, dtype: np.dtype) -> None:
        super().__init__(polytope.M, polytope.N, dtype)
        self.polytope = polytope
        self.manifold = Manifold(polytope)
        self.shape = self.manifold.shape
        self.squared_lengths = np.array(polytope.fractions.squared_lengths, dtype=float)
        self.lengths = np.sqrt(self.squared_lengths)
        self.whitening = 1 / np.sqrt(self.manifold.eigenvalues)[:, None]
        self.has_equal_lengths = len(set(polytope.fractions.squared_lengths)) == 1
        self.keeps_orbits = self.has_equal_lengths and len(set(polytope.fractions.spectrum) - {0}) == 1
        self.allowed = np.zeros(self.shape, dtype=bool)
        for block in self.manifold.blocks:
            self.allowed[block.rows, block.columns] = True
        self.splits = not self.allowed.all()

    def random_point(self, rng: np.random.Generator) -> Frames:
        if self.keeps_orbits:  # Gaussian vectors are then nearly in the set
            return super().random_point(rng)
        return some_frame(self.polytope, self.dtype, rng)

    def confined(self, array: Frames) -> Frames:
        return np.where(self.allowed, array, 0) if self.splits else array

    def penalties(self, N: int) -> Penalties:
        penalties = super().penalties(N)
        penalties.hold_spectrum(self.squared_lengths, self.whitening * self.whitening.T)
        return penalties

    def roughly(self, vectors: Frames) -> Frames:
        units = self.confined(super().roughly(vectors))
        white = units * (self.lengths * self.whitening).astype(np.float32)
        correction = _inverse_root(white, float(np.finfo(np.float32).eps)) * (
            self.whitening.T / self.whitening
        )
        return super().roughly(correction.astype(units.dtype) @ units)

    def retract(self, directions: Frames, rotation: Frames | None) -> Frames | None:
        frame = directions * self.lengths
        if frame.size > MAX_NEWTON_ENTRIES and self.has_equal_lengths:
            return rotated(self._retract_by_rotations(frame), rotation)
        exact = self.manifold.retract(frame)
        return None if exact is None else rotated(exact, rotation)

    def restore(self, frame: Frames) -> Frames | None:
        exact = self.manifold.retract(self.manifold.in_own_rows(frame))
        return None if exact is None else polar(frame @ exact.conj().T) @ exact

    def equations(self, frame: Frames) -> list[Terms]:
        if self.keeps_orbits and self.shape[0] == self.dimension:
            operator = self.polytope.scale * np.eye(self.dimension)
        else:
            operator = frame @ frame.conj().T
        return [*super().equations(frame), operator_equation(operator)]

    def _retract_by_rotations(self, frame: Frames) -> Frames:
        """For equal lengths: make the spectrum exact, and then even out the lengths by N plane rotations.

        Those move the frame further than Newton's method would, so a few rounds of scaling come first.
        """
        for _ in range(SCALING_ROUNDS):
            white = with_lengths(frame, self.squared_lengths) * self.whitening
            frame = (_inverse_root(white, DOUBLE_EPSILON) / self.whitening) @ white
        return evened_out(frame)


def _inverse_root(frame: Frames, least: float) -> Numbers:
    """(FF*)^(−1/2), with any eigenvalue under the least raised to it."""
    values, basis = np.linalg.eigh(frame @ frame.conj().T)
    return (basis / np.sqrt(np.maximum(values, least))) @ basis.conj().T


def some_frame(polytope: Polytope, dtype: np.dtype, rng: np.random.Generator) -> Frames:
    """A frame of the polytope with a diagonal operator, in the rows of `Manifold`. It follows no particular law."""
    rows = []
    for part in polytope.parts:
        if part.rank:
            scaled = ScaledPart(part)
            rows.append(np.zeros((part.rank, polytope.N), dtype))
            rows[-1][:, scaled.columns] = (
                scaled.scale * first_frame(scaled, dtype, int(rng.integers(2**63))).T
            )
    return np.vstack([np.empty((0, polytope.N), dtype), *rows])
