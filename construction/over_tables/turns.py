"""Every frame over a table, as a list of turns of the frame that has the identity choices.

Let S_n be the operator of the first n vectors. A unitary matrix that commutes with S_n can turn all the later vectors,
and no eigenstep changes. That matrix is V_n of Theorem 7. Only its action on the next vector matters, since later ones
make up for the rest. So a few turns within each eigenspace of S_n that the next vector touches reach every frame.
The turns are always applied to the first frame, so rounding does not grow during a search.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...base.aliases import Floats, Indices, Numbers
from ...eigensteps.vocabulary import Frames
from ..families import family_dimension, tie_labels

SIGN, PHASE, ROTATION = range(3)
"""A turn multiplies one eigenvector by a sign or a phase, or rotates two that share an eigenvalue."""

TIE = 1e-13
"""Eigenvalues within this share of the largest may be mixed. That keeps the table to the promised 1e-12."""


class Turn(NamedTuple):
    step: int  # the n of S_n
    kind: int
    place: int  # of the eigenvector in row n, from 0. A rotation also takes the next.


@dataclass(frozen=True)
class Turns:
    """The turns of some tables that have the same ties, in the order in which they are applied."""

    frames: Floats  # (tables, M, N), with the identity choices
    axes: Floats  # (tables, turns, 2, M): the eigenvectors of each turn. A sign has a zero in place of the second.
    steps: Indices
    kinds: Indices
    dtype: np.dtype

    def __len__(self) -> int:
        return len(self.frames)

    def __getitem__(self, tables: slice | Indices) -> "Turns":
        return replace(self, frames=self.frames[tables], axes=self.axes[tables])

    @property
    def signs(self) -> Indices:
        """The turns whose angles are 0 or π."""
        return np.flatnonzero(self.kinds == SIGN)

    @property
    def smooth(self) -> Indices:
        """The turns whose angles can be anything."""
        return np.flatnonzero(self.kinds != SIGN)

    def turned(self, angles: Floats) -> Frames:
        """The frames (tables, points, M, N) at the angles (tables or 1, points, turns)."""
        size, M, N = self.frames.shape
        vectors = np.empty((N, M, size, angles.shape[1]), self.dtype)
        vectors[:] = self.frames.T[..., None]
        for index in range(len(self.steps)):
            self._turn(vectors, index, angles[..., index])
        return vectors.transpose(2, 3, 1, 0)

    def slopes(self, angles: Floats, frame: Frames, gradient: Frames) -> Floats:
        """For one table: a function's slope in each angle, from its gradient at the frame of those angles."""
        both = np.stack([frame.T, gradient.T], axis=-1)[:, :, None]
        slopes = np.zeros(len(angles))
        for index in reversed(range(len(angles))):
            later = both[self.steps[index] :, :, 0]
            (a, pull_on_a), (b, pull_on_b) = np.einsum("am,nmp->apn", self.axes[0, index], later)
            if self.kinds[index] == PHASE:
                slopes[index] = np.vdot(a, pull_on_a).imag
            else:
                slopes[index] = (np.vdot(pull_on_b, a) - np.vdot(pull_on_a, b)).real
            self._turn(both, index, -angles[index])
        return slopes

    def _turn(self, vectors: Numbers, index: int, angles: Floats) -> None:
        """Turn vectors (N, M, tables, points) in place."""
        later = vectors[self.steps[index] :]
        u, w = self.axes[:, index].transpose(1, 2, 0)[..., None]
        cosine = np.cos(angles)
        sine = np.sin(angles)
        a = (later * u).sum(axis=1, keepdims=True)
        if self.kinds[index] == ROTATION:
            b = (later * w).sum(axis=1, keepdims=True)
            later += ((cosine - 1) * a - sine * b) * u + (sine * a + (cosine - 1) * b) * w
        else:
            factor = cosine + 1j * sine if self.kinds[index] == PHASE else cosine
            later += (factor - 1) * a * u


@dataclass(frozen=True)
class Pattern:
    """Tables that have the same ties, and so the same list of turns."""

    members: Indices
    labels: Indices  # of one of them
    turns: list[Turn]

    @property
    def sign_count(self) -> int:
        return sum(turn.kind == SIGN for turn in self.turns)

    def on(self, tables: Floats, frames: Floats, dtype: np.dtype) -> Turns:
        """The turns of some of these tables, given with their identity frames."""
        size, M, _ = frames.shape
        axes = np.zeros((size, len(self.turns), 2, M))
        bases = {n: self._basis(tables, frames, n) for n in {turn.step for turn in self.turns}}
        for index, (n, kind, place) in enumerate(self.turns):
            axes[:, index, 0] = bases[n][..., place]
            if kind != SIGN:
                axes[:, index, 1] = bases[n][..., place + (kind == ROTATION)]
        steps, kinds, _ = np.array(self.turns, np.intp).reshape(-1, 3).T.copy()
        return Turns(frames, axes, steps, kinds, dtype)

    def _basis(self, tables: Floats, frames: Floats, n: int) -> Floats:
        """Eigenvectors of S_n. In each eigenspace, the first is the only one that the next vector touches."""
        earlier = frames[..., :n]
        operators = earlier @ earlier.mT + tables[:, :1] * np.eye(frames.shape[1])
        basis = np.linalg.eigh(operators)[1][..., ::-1]
        for block in _eigenspaces(self.labels[n]):
            if len(block) > 1:
                components = basis[..., block].mT @ frames[..., n, None]
                basis[..., block] = basis[..., block] @ np.linalg.qr(components, mode="complete").Q
        return basis


def patterns_of(tables: Floats, dtype: np.dtype, tie: float, *, sees_the_basis: bool) -> list[Pattern]:
    """Rotating the whole frame and the vectors' own phases count as turns only for a measure that `sees_the_basis`."""
    labels = tie_labels(tables, tie)
    before = labels[:, :-1]
    after = labels[:, 1:]
    ties = [before == 0, before == after, before[..., :-1] == after[..., 1:]]
    keys = np.packbits(np.concatenate([is_tied.reshape(len(tables), -1) for is_tied in ties], axis=1), axis=1)
    _, firsts, numbers, counts = np.unique(keys, True, True, True, axis=0)
    groups = np.split(np.argsort(numbers.ravel(), kind="stable"), np.cumsum(counts)[:-1])
    are_rigid = family_dimension(tables[firsts], field="complex", tolerance=tie) == 0
    patterns = []
    for members, first, is_rigid in zip(groups, firsts, np.atleast_1d(are_rigid), strict=True):
        turns = _turns(labels[first], dtype.kind == "c", sees_the_basis)
        patterns.append(
            Pattern(members, labels[first], [] if is_rigid and not sees_the_basis else list(turns))
        )
    return patterns


def _turns(labels: Indices, is_complex: bool, sees_the_basis: bool) -> Iterator[Turn]:
    for n in range(len(labels) - 2, 0, -1):
        # Turning the kernel of S_n is the same as turning the whole frame.
        touched = [
            block
            for block in _eigenspaces(labels[n])
            if labels[n, block[0]] > 0 and (labels[n + 1] == labels[n, block[0]]).sum() < len(block)
        ]
        turns = [turn for block in touched for turn in _pointing(n, block, is_complex)]
        # One sign or phase can stay, as a factor common to all changes only the later vectors' own.
        factors = [turn for turn in turns if turn.kind != ROTATION]
        if factors and not sees_the_basis:
            turns.remove(factors[0])
        yield from turns
    for block in _eigenspaces(labels[0]) if sees_the_basis else ():
        for first in reversed(range(len(block))):
            yield from _pointing(0, block[first:], is_complex)


def _pointing(n: int, block: list[int], is_complex: bool) -> list[Turn]:
    """The turns that can point the first vector of an eigenspace anywhere in it."""
    rotations = [Turn(n, ROTATION, place) for place in block[:-1]]
    if is_complex:
        return rotations + [Turn(n, PHASE, place) for place in block]
    return rotations or [Turn(n, SIGN, block[0])]


def _eigenspaces(row: Indices) -> list[list[int]]:
    """The places of each value in a row."""
    places: dict[int, list[int]] = {}
    for place, label in enumerate(row.tolist()):
        places.setdefault(label, []).append(place)
    return list(places.values())
