"""Starts that are unions of long and short orbits of a random group.

An orbit is short if some of the group fixes its lines. The most symmetric packings have only such orbits.
"""

import math

import numpy as np

from ....construction.fields import gaussian
from ....eigensteps.vocabulary import Frames
from ...columns import with_lengths
from .groups import Symmetry, affine_group, monomial_group
from .harmonic import some_size
from .hops import deep_hole
from .start import Start, View

MONOMIAL_SHARE = 0.25
"""The share of starts whose group permutes the coordinates. The others have an affine group."""

GROUPS_TRIED = 3
"""A group may have no orbits that fit. Finding that out costs less than a descent."""

SHORT_ORBITS_TRIED = 5
"""The short orbits that are tried with one group."""

SAME_LINE = 1 - 1e-9
"""Two unit vectors with a cosine above this lie on one line."""

RIGID_SLACK = 0.15
"""Short orbits of a huge group can hardly move. Their squared cosines may be this share above the best score."""

MOST_LOOSE = 0.1
"""The share of the vectors that may be left out of the orbits, and put into holes."""

DOUBLINGS = (1, 5)
"""The symmetry keeps a soft norm from undoing the start, and a hard one keeps what is special about it."""

MAX_VECTORS = 2000
"""Past this, sorting out an orbit takes longer than the search can spare."""


def orbits(view: View, number: int, rng: np.random.Generator) -> Start | None:
    constraint = view.problem.constraint
    M, N = view.problem.shape
    if not constraint.keeps_orbits or not 1 < M < N <= MAX_VECTORS:
        return None
    most = view.most_vectors
    for _ in range(GROUPS_TRIED):
        if rng.random() < MONOMIAL_SHARE:
            roots = 2 if constraint.dtype.kind == "f" else int(rng.integers(2, 5))
            union = _Union(monomial_group(M, roots, constraint.dtype, rng), view, most, rng)
            union.fill(some_size(N, most, rng), roots)
        else:
            union = _Union(affine_group(M, most, constraint.dtype, rng), view, most, rng)
            union.fill(some_size(N, most, rng), None)
        vectors = union.vectors
        if vectors.shape[1] >= N * (1 - MOST_LOOSE):
            while vectors.shape[1] < N:
                vectors = np.column_stack([vectors, deep_hole(constraint, vectors, rng)])
            return Start(vectors=vectors, doublings=DOUBLINGS, must_beat_best=vectors.shape[1] > N)
    return None


class _Union:
    """Orbits of one group, with at most `most` lines in all."""

    def __init__(self, generators: list[Symmetry], view: View, most: int, rng: np.random.Generator) -> None:
        self.generators = generators
        self.view = view
        self.most = most
        self.rng = rng
        self.M, self.N = view.problem.shape
        self.dtype = view.problem.constraint.dtype
        self.vectors = np.empty((self.M, 0), self.dtype)

    def fill(self, size: int, roots: int | None) -> None:
        """Aim at this size. With `roots`, a huge group gets vectors whose entries are zero or such roots of unity."""
        seeds = with_lengths(gaussian((self.M, self.most // 2 + 1), self.dtype, self.rng), 1)
        long_orbits = self._orbits(seeds, self.most)
        if long_orbits is None:
            self._fill_rigidly(size, roots)
            return
        length = len(long_orbits)
        if length == 1:
            return
        wanted = int(self.rng.geometric(1 / 2)) - 1
        for attempt in range(SHORT_ORBITS_TRIED):
            missing = size - self.vectors.shape[1]
            if missing == 0 or (attempt >= wanted and missing % length == 0):
                break
            self._add(self._fixed_vector(), SAME_LINE, min(missing, length - 1))
        have = self.vectors.shape[1]
        count = max(math.ceil((self.N - have) / length), (size - have) // length)
        count = min(count, (self.most - have) // length)
        self.vectors = np.hstack([self.vectors, *long_orbits[:, :, :count]])

    def _fill_rigidly(self, size: int, roots: int | None) -> None:
        largest = SAME_LINE
        if self.view.problem.objective.is_coherence and roots:
            largest = min(math.sqrt(self.view.best_score * (1 + RIGID_SLACK)), SAME_LINE)
        for _ in range(SHORT_ORBITS_TRIED):
            if self.vectors.shape[1] >= size:
                return
            seed = self._sparse_vector(roots) if roots else self._fixed_vector()
            self._add(seed, largest, self.most - self.vectors.shape[1])

    def _add(self, seed: Frames, largest_cosine: float, room: int) -> None:
        if np.abs(seed.conj() @ self.vectors).max(initial=0) > largest_cosine:
            return
        orbit = self._orbits(seed[:, None], room, largest_cosine)
        if orbit is not None:
            self.vectors = np.hstack([self.vectors, orbit[:, :, 0].T])

    def _orbits(self, seeds: Frames, room: int, largest_cosine: float = 1.0) -> Frames | None:
        """(length, M, seeds): one image of the seeds for each line in the first one's orbit, or None if too many."""
        found = frontier = seeds[None]
        while len(frontier) and len(found) <= room:
            images = np.concatenate([generator(frontier) for generator in self.generators])
            cosines = np.abs(images[:, :, 0].conj() @ np.concatenate([found[:, :, 0], images[:, :, 0]]).T)
            if ((cosines[:, 0] > largest_cosine) & (cosines[:, 0] < SAME_LINE)).any():
                return None
            is_first = (cosines > SAME_LINE).argmax(axis=1) == len(found) + np.arange(len(images))
            frontier = images[is_first]
            found = np.concatenate([found, frontier])
        return found if len(found) <= room else None

    def _fixed_vector(self) -> Frames:
        """A random vector whose line is fixed by a random element of the group."""
        element = self._some_generator()
        for _ in range(self.rng.integers(5)):
            element = element.after(self._some_generator())
        if self.rng.random() < 1 / 2:  # its square and its cube fix more
            element = (
                element.after(element) if self.rng.random() < 1 / 2 else element.after(element).after(element)
            )
        matrix = element.after(element).matrix if element.conjugates else element.matrix
        values, vectors = np.linalg.eig(matrix)
        may_fix = np.abs(np.imag(values)) < 1 - SAME_LINE if self.dtype.kind == "f" else np.full(self.M, True)
        chosen = values[self.rng.choice(np.flatnonzero(may_fix))] if may_fix.any() else None
        vector = gaussian((self.M,), self.dtype, self.rng)
        if chosen is not None:
            vector = vectors @ (vector * (np.abs(values - chosen) < math.sqrt(1 - SAME_LINE)))
        if element.conjugates:
            vector = vector + element(vector)
        vector = vector if self.dtype.kind == "c" else np.real(vector) + np.imag(vector)
        return (
            with_lengths(vector[:, None], 1)[:, 0]
            if np.abs(vector).max() > 1 - SAME_LINE
            else self._sparse_vector(2)
        )

    def _some_generator(self) -> Symmetry:
        return self.generators[self.rng.integers(len(self.generators))]

    def _sparse_vector(self, roots: int) -> Frames:
        weight = int(self.rng.integers(1, self.M + 1))
        phases = np.exp(2j * np.pi / roots * self.rng.integers(roots, size=self.M))
        vector = phases * (self.rng.permutation(self.M) < weight) / math.sqrt(weight)
        return vector if self.dtype.kind == "c" else np.real(vector)
