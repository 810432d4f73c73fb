"""Starts for subspaces that are the orbits of one rotation, and hops that keep that symmetry.

A descent from such a start stays symmetric, so it has few unknowns and few local minima.
"""

import math

import numpy as np

from ....construction.fields import gaussian
from ....eigensteps.vocabulary import Frames
from ..constraints.orthonormal_groups import OrthonormalGroups
from .start import Cycle, Start, View

CYCLIC_DOUBLINGS = (1, 4)
"""New orbits begin at random, so they gain from a soft norm."""

HOP_DOUBLINGS = (2, 5)
"""A hop needs a harder norm to remember its parent."""

NEGATING_SHARE = 1 / 4
"""The share of real rotations whose powers come to −I, and not to I. That needs an even dimension."""

SHAKE = (0.3, 0.9)
"""How far a hop moves each vector of an orbit's first subspace. It was tuned on published records."""

MOST_SHORT_ORBITS = 2
"""Of one rotation. More leave too little room to move."""

MAX_SUBSPACES = 300
"""Past this, sorting out an orbit takes longer than the search can spare."""


def subspaces_for_orbits(view: View) -> OrthonormalGroups | None:
    """The constraint, if it is one of subspaces and they are few enough to start from orbits."""
    constraint = view.problem.constraint
    if isinstance(constraint, OrthonormalGroups) and constraint.shape[1] <= MAX_SUBSPACES:
        return constraint
    return None


def cyclic_orbits(view: View, number: int, rng: np.random.Generator) -> Start | None:
    """The orbits of a new rotation. These are quick to make, and their order can be chosen to suit N."""
    constraint = subspaces_for_orbits(view)
    if constraint is None:
        return None
    lengths = _orbit_lengths(view.problem.shape[1], rng)
    cycle = Cycle(number, _powers_of_a_rotation(constraint, lengths[0], rng), lengths)
    shape = (len(lengths), constraint.space_dimension, constraint.group_size)
    bases = _orbits(cycle, gaussian(shape, constraint.dtype, rng))
    return Start(vectors=constraint.directions(bases), doublings=CYCLIC_DOUBLINGS, cycle=cycle)


def cyclic_hop(view: View, number: int, rng: np.random.Generator) -> Start | None:
    """Shake all the orbits of a good symmetric packing, or draw one of them again."""
    constraint = subspaces_for_orbits(view)
    if constraint is None or not view.symmetric:
        return None
    cycle, parent = view.symmetric[rng.integers(len(view.symmetric))]
    firsts = constraint.orthonormal_bases(parent.vectors)[np.cumsum([0, *cycle.lengths[:-1]])]
    noise = gaussian(firsts.shape, constraint.dtype, rng)
    if rng.random() < 1 / 2:
        firsts += rng.uniform(*SHAKE) * noise / np.linalg.norm(noise, axis=1, keepdims=True)
    else:
        firsts[rng.integers(len(firsts))] = noise[0]
    vectors = constraint.directions(_orbits(cycle, firsts))
    return Start(vectors=vectors, doublings=HOP_DOUBLINGS, parent=parent, cycle=cycle)


def _orbits(cycle: Cycle, firsts: Frames) -> Frames:
    """The images of the first subspaces. That of a short orbit is moved until a power of the rotation fixes it."""
    orbits = []
    for length, first in zip(cycle.lengths, firsts, strict=True):
        if length < len(cycle.powers):
            first = leading_subspace(np.hstack(list(cycle.powers[::length] @ first)), first.shape[1])
        orbits.append(cycle.powers[:length] @ first)
    return np.concatenate(orbits)


def leading_subspace(factor: Frames, K: int) -> Frames:
    """The span of the first K left singular vectors."""
    return np.linalg.eigh(factor @ factor.conj().T).eigenvectors[:, -K:]


def _orbit_lengths(N: int, rng: np.random.Generator) -> list[int]:
    """They add up to N, and each divides the first. Few are short."""
    while True:
        order = int(math.exp(rng.uniform(math.log(2), math.log(N + 1))))
        lengths = [order] * (N // order)
        for _ in range(MOST_SHORT_ORBITS):
            lacking = N - sum(lengths)
            if lacking > 0:
                divisors = [length for length in range(1, lacking + 1) if order % length == 0]
                lengths.append(int(rng.choice(divisors)))
        if sum(lengths) == N:
            return lengths


def _powers_of_a_rotation(constraint: OrthonormalGroups, order: int, rng: np.random.Generator) -> Frames:
    """(order, M, M). The last power times the rotation is ±I, which moves no subspace."""
    M = constraint.space_dimension
    is_real = constraint.dtype.kind == "f"
    negates = is_real and M % 2 == 0 and rng.random() < NEGATING_SHARE
    offset = 1 / 2 if negates else 0.0
    modes = np.argsort(rng.random((M, order))).ravel()
    if rng.random() < 1 / 2:
        modes = rng.permutation(modes)
    steps = np.arange(order)
    powers = np.zeros((order, M, M), constraint.dtype)
    filled = 0
    fixed_axes = [0] * M  # for any dimensions that the modes leave
    for mode in (modes + offset).tolist() + fixed_axes:
        if filled == M:
            break
        if is_real and 2 * mode > order:
            continue  # it is the same rotation as that of order − mode
        phases = np.exp(2j * np.pi * mode * steps / order)
        if not is_real or 2 * mode % order == 0:
            powers[:, filled, filled] = np.real(phases) if is_real else phases
            filled += 1
        elif filled + 2 <= M:
            rotations = np.array([[phases.real, -phases.imag], [phases.imag, phases.real]])
            powers[:, filled : filled + 2, filled : filled + 2] = rotations.transpose(2, 0, 1)
            filled += 2
    return powers
