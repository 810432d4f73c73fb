"""The equations of a stationary packing, which hold in floats and in high precision alike.

The unknowns are the unit vectors x_i, the stresses w on the contacts, and the squared coherence s. With g = ⟨x_i, x_j⟩:

    ‖x_i‖² = 1,     |g|² = s on each contact,     mean w = 1,     Σ_j w_ij (x_j g_ji − s x_i) = 0 for each i.

Where those are singular, or leave a family, *ties* between the entries of the Gram matrix are added.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..base.aliases import Floats, Indices, Numbers
from ..base.limits import check_memory
from ..base.running.deadline import check_time
from ..construction.fields import real_view
from ..construction.matching import clusters, spanning_tree, unit_phases
from ..eigensteps.vocabulary import Frames
from .contacts import force_matrix

DIFFERENCE_STEP = 1 / 16
"""No equation has a degree above 2 in one unknown, so central differences are exact, and a long step keeps digits."""

STRESS_RIDGE = 1e-8
"""Many stresses may balance. This picks the most even ones, which have the packing's symmetry."""

TREE_DIGITS = 4
"""Cosines that agree to these digits tie in the spanning tree, so that it is shallow and runs along contacts."""

SQUARE, REAL, IMAGINARY = range(3)
"""The three *features* of a pair: |g|², Re g and Im g."""


@dataclass(frozen=True)
class Conditions:
    """A point is a real array: the entries' real and any imaginary parts, then the stresses, then s.

    Features are numbered as in the flattened array (3, pairs), and one more number stands for zero.
    """

    shape: tuple[int, int]
    is_complex: bool
    contacts: Indices
    # A row (a, b, σ) says that feature a = σ · feature b.
    ties: Indices = field(default_factory=lambda: np.empty((0, 3), np.intp))
    pins: tuple[tuple[int, Fraction], ...] = ()  # features with the values that they must have

    @property
    def entries(self) -> int:
        return self.shape[0] * self.shape[1] * (2 if self.is_complex else 1)

    def point_of(self, units: Frames) -> Floats:
        """With the stresses that come nearest to balancing."""
        forces = force_matrix(units, self.contacts)
        stresses = np.linalg.solve(
            forces.T @ forces + STRESS_RIDGE * np.eye(len(self.contacts)), np.ones(len(self.contacts))
        )
        first, second = self.contacts.T
        square = np.mean(np.abs(np.vecdot(units.T[first], units.T[second])) ** 2)
        return np.concatenate(
            [real_view(np.ascontiguousarray(units)).ravel(), stresses / stresses.mean(), [square]]
        )

    def parts_of(self, point: Numbers) -> tuple[Numbers, Numbers]:
        """The real and the imaginary part of the vectors."""
        entries = point[: self.entries].reshape(*self.shape, -1)
        return entries[..., 0], entries[..., 1] if self.is_complex else 0 * entries[..., 0]

    def vectors_of(self, point: Floats) -> Frames:
        real, imaginary = self.parts_of(point)
        return real + 1j * imaginary if self.is_complex else real

    def gram_of(self, point: Numbers) -> tuple[Numbers, Numbers]:
        a, b = self.parts_of(point)
        cross = a.T @ b
        return a.T @ a + b.T @ b, cross - cross.T

    def features_of(self, point: Numbers) -> Numbers:
        return _features(*self.gram_of(point))

    def errors(self, point: Numbers, number: Any = float) -> Numbers:
        """`number` turns a fraction into the kind of number that the point holds. The stresses have the mean 1."""
        a, b = self.parts_of(point)
        real, imaginary = self.gram_of(point)
        stresses = point[self.entries : -1]
        square = point[-1]
        i, j = self.contacts.T
        weights = 0 * real
        weights[i, j] = weights[j, i] = stresses
        pull = weights * real
        imaginary_pull = weights * imaginary
        radial = weights.sum(axis=0) * square
        balance = np.array(
            [a @ pull - b @ imaginary_pull - a * radial, a @ imaginary_pull + b @ pull - b * radial]
        )
        found = [
            np.diagonal(real) - 1,
            _squared_size(real[i, j], imaginary[i, j]) - square,
            [stresses.sum() / len(stresses) - 1],
            balance[: 2 if self.is_complex else 1].ravel() / int(np.bincount(self.contacts.ravel()).max()),
        ]
        if len(self.ties):
            features = _features(real, imaginary)
            first, second, signs = self.ties.T
            found.append(features[first] - features[second] * signs.astype(features.dtype))
            found.append([features[place] - number(value) for place, value in self.pins])
        return np.concatenate(found)

    def with_gauge(self, units: Frames) -> tuple["Conditions", Frames]:
        """Tie the phases, so that the inner products along a spanning tree are positive. Also gives such vectors."""
        N = self.shape[1]
        gram = units.conj().T @ units
        sizes = np.abs(gram).round(TREE_DIGITS)
        places = np.zeros((N, N), np.intp)
        pairs = N * (N - 1) // 2
        places[np.triu_indices(N, 1)] = np.arange(pairs)
        phases = np.ones(N, units.dtype)
        ties = []
        for parent, child in spanning_tree(sizes):
            if sizes[parent, child]:
                phases[child] = phases[parent] * unit_phases(gram[parent, child]).conj()
                ties.append(
                    (IMAGINARY * pairs + places[min(parent, child), max(parent, child)], 3 * pairs, 1)
                )
        return replace(self, ties=np.array(ties, np.intp).reshape(-1, 3)), units * phases

    def with_coincidences(self, point: Floats, gap: float) -> "Conditions":
        """Tie the features that are zero, equal or opposite to within the gap. Symmetry makes most of them so."""
        features = self.features_of(point)
        zero = len(features) - 1
        squares, *parts = np.split(np.arange(zero), 3)
        ties = [self.ties]
        for places, sizes in (
            (squares, np.sqrt(features[squares])),
            *((part, np.abs(features[part])) for part in parts),
        ):
            labels = clusters(np.append(sizes, 0), gap)[:-1]
            leaders = np.full(labels.max() + 1, zero)
            leaders[labels] = places
            leaders[0] = zero
            partners = leaders[labels]
            signs = unit_phases(features[places] * features[partners]).astype(np.intp)
            # The square of a zero is a double root, and its two parts are tied to zero anyway.
            is_useful = (places != partners) & ((labels > 0) | (places is not squares))
            ties.append(np.column_stack([places, partners, signs])[is_useful])
        ties = np.vstack(ties)
        return replace(self, ties=ties if self.is_complex else ties[ties[:, 0] < IMAGINARY * len(squares)])


def _squared_size(real: Numbers, imaginary: Numbers) -> Numbers:
    """By products, since FLINT takes a power through a logarithm, which fails for a ball that holds zero."""
    return real * real + imaginary * imaginary


def _features(real: Numbers, imaginary: Numbers) -> Numbers:
    pairs = np.triu_indices(len(real), 1)
    return np.concatenate(
        [_squared_size(real[pairs], imaginary[pairs]), real[pairs], imaginary[pairs], 0 * real[0, :1]]
    )


def jacobian(function: Any, point: Floats) -> Floats:
    check_memory(4 * point.nbytes * len(function(point)), "the equations of this packing")
    columns = []
    for step in DIFFERENCE_STEP * np.eye(len(point)):
        check_time()
        columns.append((function(point + step) - function(point - step)) / (2 * DIFFERENCE_STEP))
    return np.array(columns).T
