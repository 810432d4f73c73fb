"""Starts that begin at a change to a frame that the search has found. This is basin hopping."""

import numpy as np

from ....construction.fields import gaussian
from ....eigensteps.vocabulary import Frames
from ...columns import with_lengths
from ..constraints.unit_vectors import Constraint
from ..descents.descent import Descent
from .start import Start, View

SHAKE = (0.35, 0.85)
"""How far a shake moves each unit vector, if the lines are far apart. Shorter ones mostly fall back."""

NUDGE = (0.25, 0.7)
"""A good minimum often has others close by, which differ in the sixth digit. A nudge moves this far to find them."""

NUDGE_DOUBLINGS = (5, 11)
"""Only a hard norm tells such minima apart."""

NUDGE_SHRINKING = 0.7
"""Each further doubling cuts the nudge by this factor, since a hard norm cannot bring back vectors from far away."""

HOP_DOUBLINGS = (3, 5)
"""A softer norm would forget the current frame."""

TRIM_DOUBLINGS = (4, 7)
"""A larger packing keeps its shape under these norms, and still relaxes into its gaps."""

HOLES_TRIED = 40
"""A vector is put at the emptiest of this many random places, or of N if that is more."""

MOST_RELOCATED = 3
"""Moving more vectors at once was seldom accepted."""


def shaken(view: View, number: int, rng: np.random.Generator) -> Start | None:
    if view.current is None:
        return None
    vectors = _moved(view.current, rng.uniform(*SHAKE), rng)
    return Start(vectors=vectors, doublings=HOP_DOUBLINGS, parent=view.current)


def nudged(view: View, number: int, rng: np.random.Generator) -> Start | None:
    if view.best is None:
        return None
    doublings = int(rng.integers(*NUDGE_DOUBLINGS, endpoint=True))
    distance = rng.uniform(*NUDGE) * NUDGE_SHRINKING ** (doublings - NUDGE_DOUBLINGS[0])
    vectors = _moved(view.best, distance, rng)
    return Start(vectors=vectors, doublings=(doublings, doublings), parent=view.best, must_beat_best=True)


def relocated(view: View, number: int, rng: np.random.Generator) -> Start | None:
    """Move a few vectors into deep holes. Their old places are not holes, so they cannot just go back."""
    if view.current is None:
        return None
    vectors = view.current.vectors.copy()
    for n in rng.integers(vectors.shape[1], size=rng.integers(MOST_RELOCATED) + 1):
        vectors[:, n] = deep_hole(view.problem.constraint, vectors, rng)
    return Start(vectors=vectors, doublings=HOP_DOUBLINGS, parent=view.current)


def trimmed(view: View, number: int, rng: np.random.Generator) -> Start | None:
    """Delete vectors from the larger packing: any of them, or the neighbours of one place, which leaves a wider gap."""
    if view.larger is None:
        return shaken(view, number, rng)
    vectors = view.larger.vectors
    if rng.random() < 1 / 2:
        order = rng.permutation(vectors.shape[1])
    else:
        order = np.argsort(np.abs(gaussian((len(vectors),), vectors.dtype, rng) @ vectors))
    return Start(
        vectors=vectors[:, order[: view.problem.shape[1]]], doublings=TRIM_DOUBLINGS, parent=view.larger
    )


def deep_hole(constraint: Constraint, units: Frames, rng: np.random.Generator) -> Frames:
    M, N = units.shape
    places = with_lengths(gaussian((M, max(HOLES_TRIED, N)), units.dtype, rng), 1)
    cosines = np.abs(constraint.lines(units).conj().T @ constraint.lines(places))
    return places[:, cosines.max(axis=0, initial=0).argmin()]


def _moved(descent: Descent, distance: float, rng: np.random.Generator) -> Frames:
    """Lines that are under 45° apart move less, in proportion to the sine of their angle."""
    units = descent.vectors[:, : descent.problem.shape[1]]
    if descent.problem.objective.is_coherence and 1 / 2 < descent.score < 1:
        distance *= np.sqrt(2 * (1 - descent.score))
    return units + distance * with_lengths(gaussian(units.shape, units.dtype, rng), 1)
