"""The pairs of a packing that are in contact, the stresses that hold them, and the vectors that rattle.

A packing is *stationary* if no motion parts all its contacts at first order. By Farkas's lemma that is so just when
some stresses on the contacts, none negative and adding up to 1, balance at every vector.
"""

import numpy as np

from ..base.aliases import Booleans, Floats, Indices
from ..base.limits import check_memory
from ..base.running.deadline import check_time
from ..construction.fields import real_view
from ..eigensteps.vocabulary import Frames

MAX_PIVOTS_PER_COLUMN = 50
"""SciPy allows 3, which the many equal columns of a symmetric packing can exceed."""


def contacts_of(units: Frames, margin: float) -> Indices:
    """The pairs (count, 2) whose cosine is within the margin of the largest."""
    cosines = np.triu(np.abs(units.conj().T @ units), 1)
    is_nonzero = units.any(axis=0)
    is_pair = np.triu(np.outer(is_nonzero, is_nonzero), 1)
    return np.argwhere(is_pair & (cosines >= cosines.max() - margin))


def _pushes(units: Frames, on: Indices, by: Indices) -> Frames:
    """(M, pairs): for each pair, the unit direction in which the first vector would near the second."""
    inner = np.vecdot(units.T[by], units.T[on])
    pushes = units[:, by] * inner - units[:, on] * np.abs(inner) ** 2
    sizes = np.linalg.norm(pushes, axis=0)
    return pushes / np.where(sizes > 0, sizes, 1)


def force_matrix(units: Frames, contacts: Indices) -> Floats:
    """From the stresses to the net force on every vector."""
    M, N = units.shape
    check_memory(3 * len(contacts) * units.nbytes, f"the forces of {len(contacts):,} contacts")
    forces = np.zeros((len(contacts), N, M), units.dtype)
    for on, by in (contacts.T, contacts.T[::-1]):
        forces[np.arange(len(contacts)), on] = _pushes(units, on, by).T
    return real_view(forces).reshape(len(contacts), -1).T


def imbalance(units: Frames, contacts: Indices) -> float:
    """The least net force that any stresses leave. It is 0 at a stationary packing."""
    if not len(contacts):
        return np.inf
    return _least_combination(force_matrix(units, contacts))


def is_stationary(units: Frames, contacts: Indices, tolerance: float) -> bool:
    # The most symmetric packings have the most contacts, and equal stresses hold those.
    net = np.zeros_like(units.T)
    for on, by in (contacts.T, contacts.T[::-1]):
        np.add.at(net, on, _pushes(units, on, by).T)
    if len(contacts) and np.linalg.norm(net) <= tolerance * len(contacts):
        return True
    return imbalance(units, contacts) <= tolerance


def _least_combination(columns: Floats) -> float:
    """The distance from 0 to the convex hull of the columns, by nonnegative least squares."""
    from scipy.optimize import nnls

    check_time()
    system = np.vstack([columns, np.ones(columns.shape[1])])
    target = np.eye(1, len(system), len(columns))[0]
    weights = nnls(system, target, maxiter=MAX_PIVOTS_PER_COLUMN * columns.shape[1])[0]
    return float(np.linalg.norm(columns @ weights) / weights.sum())


def rattlers(units: Frames, contacts: Indices, tolerance: float) -> Booleans:
    """The vectors that can move away from all their contacts, by themselves or once other such vectors have."""
    N = units.shape[1]
    touches = np.zeros((N, N), dtype=bool)
    touches[tuple(contacts.T)] = True
    touches |= touches.T
    is_loose = np.zeros(N, dtype=bool)
    waiting = set(np.flatnonzero(units.any(axis=0)).tolist())
    while waiting:
        n = waiting.pop()
        neighbours = np.flatnonzero(touches[n] & ~is_loose)
        if _can_escape(units, n, neighbours, tolerance):
            is_loose[n] = True
            waiting.update(neighbours.tolist())
    return is_loose


def _can_escape(units: Frames, n: int, neighbours: Indices, tolerance: float) -> bool:
    """A vector escapes if all its neighbours push it to one side, or if there is a direction orthogonal to them all."""
    if not len(neighbours):
        return True
    pushes = _pushes(units, np.full(len(neighbours), n), neighbours)
    if not pushes.any():  # it is parallel to them
        return len(units) > 1
    if np.linalg.matrix_rank(pushes, tol=np.sqrt(tolerance)) < len(units) - 1:
        return True
    return _least_combination(
        real_view(np.ascontiguousarray(pushes.T)).reshape(len(neighbours), -1).T
    ) > np.sqrt(tolerance)
