"""Rotations that can be undone continuously: the unitary matrices, or the real ones of determinant 1."""

from collections.abc import Callable

import numpy as np

from ..construction.fields import polar
from ..eigensteps.vocabulary import Frames


def best_rotation(moved: Frames, target: Frames, rank: int | None = None) -> Frames:
    """The rotation R that brings R·moved nearest to the target.

    If their `rank` leaves it free on some dimensions, it is as near the identity there as it can be.
    """
    left, _, right = np.linalg.svd(target @ moved.conj().T)
    if rank is not None and rank < len(left):
        left[:, rank:] = left[:, rank:] @ polar((right[rank:] @ left[:, rank:]).conj().T)
    if not np.iscomplexobj(left) and np.linalg.det(left @ right) < 0:
        left[:, -1] *= -1
    return left @ right


def powers_of(rotation: Frames) -> Callable[[float], Frames]:
    """The shortest way from the identity, at 0, to the rotation, at 1."""
    import scipy.linalg

    blocks, basis = scipy.linalg.schur(rotation)[:2]
    if np.iscomplexobj(rotation):
        phases = np.angle(np.diag(blocks))
        return lambda share: (basis * np.exp(1j * share * phases)) @ basis.conj().T
    # The real Schur form has a block for each plane that turns. Half turns come as pairs of lone entries −1.
    firsts = np.flatnonzero(np.diag(blocks, -1))
    reversed_axes = np.setdiff1d(np.flatnonzero(np.diag(blocks) < 0), [*firsts, *firsts + 1])
    angles = np.append(
        np.arctan2(blocks[firsts + 1, firsts], blocks[firsts, firsts]),
        np.full(len(reversed_axes) // 2, np.pi),
    )
    x = basis[:, np.append(firsts, reversed_axes[::2])]
    y = basis[:, np.append(firsts + 1, reversed_axes[1::2])]

    def power(share: float) -> Frames:
        cosines = np.cos(share * angles) - 1
        sines = np.sin(share * angles)
        return np.eye(len(basis)) + (x * cosines + y * sines) @ x.T + (y * cosines - x * sines) @ y.T

    return power
