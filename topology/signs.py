"""The signs that tell a real frame's sheet and its component, and how changing a vector's sign acts on them.

The entries of a zone in row n pick out an eigenspace of the n-th partial frame operator. Projecting it onto the next
row's is invertible, once the new vector is added to the smaller of the two. So an orientation can be carried along the
zone from its first row to its last, where it comes out as a sign. That sign cannot change along a path of frames.
"""

import numpy as np

from ..base.aliases import Booleans, Floats, Indices
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from .tiles import generic_tiles, loose_tiles

ON_A_FACET = 1e-12
"""Entries of a computed table that are closer than this share of the largest may be equal."""

MAX_TRACKED_DIMENSION = 30
"""Above this a path changes sheet at nearly every step, so the changes say nothing."""


def negative_signs(frame: Floats, labels: Indices, chosen: Indices) -> Booleans:
    """For each chosen tile or zone, whether its sign is negative. There must be no initial operator."""
    M, N = frame.shape
    is_negative = np.zeros(len(chosen), dtype=bool)
    basis = np.eye(M)
    for n in range(N if len(chosen) else 0):
        next_basis = _eigenvectors(frame[:, : n + 1])
        vector = frame[:, n : n + 1]
        for place in np.flatnonzero(np.isin(chosen, labels[n : n + 2])):
            before = basis[:, labels[n] == chosen[place]]
            after = next_basis[:, labels[n + 1] == chosen[place]]
            if before.shape[1] < after.shape[1]:
                before = np.hstack([before, vector])
            elif before.shape[1] > after.shape[1]:
                after = np.hstack([after, vector])
            is_negative[place] ^= np.linalg.slogdet(before.T @ after).sign < 0
        basis = next_basis
    return is_negative


def _eigenvectors(vectors: Floats) -> Floats:
    """Of the frame operator, the largest eigenvalue first. The singular vectors keep more digits for small ones."""
    return np.linalg.svd(vectors, full_matrices=vectors.shape[1] < len(vectors)).U


def sheet_changes(polytope: Polytope, path: Frames) -> Indices:
    """The frames of a path that are the first on a new sheet. A complex path has no sheets.

    A frame on a facet belongs to several sheets, and is passed over.
    """
    if np.iscomplexobj(path) or polytope.dimension == 0 or polytope.dimension > MAX_TRACKED_DIMENSION:
        return np.empty(0, np.intp)
    labels = generic_tiles(polytope)
    tiles = loose_tiles(labels, up_to_rotation=False)
    pairs = polytope.inequalities().pairs
    sides = eigensteps_of(path)[:, pairs[..., 0], pairs[..., 1] - 1]
    inside = np.flatnonzero((sides[..., 1] - sides[..., 0]).min(axis=1) > ON_A_FACET * polytope.scale)
    signs = np.array([negative_signs(frame, labels, tiles) for frame in path[inside]]).reshape(
        len(inside), len(tiles)
    )
    return inside[1:][np.diff(signs, axis=0).any(axis=1)]


def effects_of_signs(labels: Indices, chosen: Indices) -> Booleans:
    """(chosen, N): whether negating vector n changes that zone's sign. It does where the zone's width changes."""
    widths = np.array([(labels == label).sum(axis=1) for label in chosen]).reshape(len(chosen), len(labels))
    return np.diff(widths, axis=1) != 0


def changes_that_give(effects: Booleans, wanted: Booleans) -> Booleans | None:
    """Columns whose effects add up, modulo 2, to the wanted ones, or None. Early columns are preferred."""
    system = np.column_stack([effects, wanted])
    pivots = []
    for column in range(effects.shape[1]):
        rows = np.flatnonzero(system[:, column])
        if len(rows) and rows[-1] >= len(pivots):
            pivot_row = system[rows[-1]].copy()
            system[rows] ^= pivot_row
            system[rows[-1]] = system[len(pivots)]
            system[len(pivots)] = pivot_row
            pivots.append(column)
    if system[len(pivots) :, -1].any():
        return None
    changed = np.zeros(effects.shape[1], dtype=bool)
    changed[pivots] = system[: len(pivots), -1]
    return changed


def signs_reach_every_component(labels: Indices) -> bool:
    """Whether changing the signs of vectors leads from any component of the real Gram matrices to every other.

    The labels are those of a polytope's zones.
    """
    effects = effects_of_signs(labels, loose_tiles(labels, up_to_rotation=True))
    return all(changes_that_give(effects, one) is not None for one in np.eye(len(effects), dtype=bool))
