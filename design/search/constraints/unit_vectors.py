"""The simplest constraint, whose methods every other one has too."""

import numpy as np

from ....base.aliases import Floats, Numbers
from ....construction.fields import gaussian, polar
from ....construction.measures.record import Pullback, Terms
from ....eigensteps.vocabulary import Frames
from ...columns import inner_products, with_lengths
from .penalties import Penalties


class UnitVectors:
    """N unit vectors in dimension M.

    A descent moves the *directions* (rank, N), and scales them by `lengths`. An isometry (M, rank), the *rotation*,
    carries them into the whole space. None stands for the identity.
    """

    keeps_orbits = True  # whether the orbits of a group can belong to the set
    allows_deleting = True  # whether a frame of the set with fewer vectors is in the smaller set
    depends_on_rotation = False  # whether a descent must move the rotation too
    splits = False  # whether some entries of the directions must stay zero
    has_only_signs = False  # whether all entries are ±1/√M, so that nothing can move continuously
    fixes_the_table = False  # whether a descent moves angles, and not directions
    group_size = 1  # the orthonormal vectors that one direction holds

    def __init__(self, M: int, N: int, dtype: np.dtype) -> None:
        self.dimension = M
        self.shape = (M, N)
        self.dtype = dtype
        self.lengths: Floats | float = 1.0

    def random_point(self, rng: np.random.Generator) -> Frames:
        """Directions to start from. They need not be in the set."""
        return gaussian(self.shape, self.dtype, rng)

    def confined(self, array: Frames) -> Frames:
        """Directions or a gradient, with zeros where the set has them."""
        return array

    def rotation_near(self, matrix: Frames) -> Frames:
        """The nearest rotation that the set allows."""
        return polar(matrix)

    def confined_rotation(self, gradient: Frames) -> Frames:
        """A gradient in the rotation, less any part that would lead out of the set."""
        return gradient

    def own_rows(self, frame: Frames) -> Frames:
        """The directions of a search's first frame, which has been given no rotation that the set does not need."""
        return frame[: self.shape[0]]

    def normalised(self, directions: Frames) -> Frames:
        """What a descent starts from."""
        return with_lengths(self.confined(directions), 1)

    def lines(self, directions: Frames) -> Frames:
        """The unit vectors whose coherence a packing lowers, for normalised directions."""
        return directions

    def through_lines(self, terms: Terms) -> Terms:
        """A function of those lines, as a function of the directions."""
        return terms

    def penalties(self, N: int) -> Penalties:
        """What draws N directions toward the set, with fresh multipliers."""
        return Penalties(N, self.dtype)

    def roughly(self, vectors: Frames) -> Frames:
        """Directions that are nearer to the set, at the cost of a few products. They keep their precision."""
        return vectors / np.maximum(np.linalg.norm(vectors, axis=0), np.finfo(np.float32).tiny)

    def retract(self, directions: Frames, rotation: Frames | None) -> Frames | None:
        """A frame of the set with about these directions, right to rounding. None if there is none nearby."""
        return rotated(with_lengths(directions, 1), rotation)

    def restore(self, frame: Frames) -> Frames | None:
        """The same for a whole frame (M, N) that is very near the set."""
        return with_lengths(frame, 1)

    def equations(self, frame: Frames) -> list[Terms]:
        """Functions that are zero on the set, near one of its frames."""

        def lengths(vectors: Frames) -> tuple[Floats, Pullback]:
            return inner_products(vectors, vectors) - self.lengths**2, lambda weights: 2 * weights * vectors

        return [lengths]


Constraint = UnitVectors
"""Any of the sets in this folder."""


def rotated(vectors: Frames, rotation: Frames | None) -> Frames:
    return vectors if rotation is None else rotation @ vectors


def operator_equation(operator: Numbers) -> Terms:
    """FF* less a Hermitian matrix, as a share of that matrix's size."""
    size = np.abs(operator).max() or 1.0

    def terms(frame: Frames) -> tuple[Numbers, Pullback]:
        errors = (frame @ frame.conj().T - operator) / size
        return errors, lambda weights: (weights + weights.conj().T) @ frame / size

    return terms
