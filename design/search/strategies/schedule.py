"""The order in which the strategies take turns."""

import numpy as np

from .cycles import cyclic_hop, cyclic_orbits
from .harmonic import harmonic
from .hops import nudged, relocated, shaken, trimmed
from .orbits import orbits
from .start import FRESH_DOUBLINGS, Start, Strategy, View
from .subspace_orbits import subspace_orbits

SUBSPACE_FRESH_DOUBLINGS = (3, 6)
"""Softer norms lead random subspaces to the same few minima, and miss the records."""

TABLE_DOUBLINGS = (1, 6)
"""Every start over one table is a fresh one, so their first norms vary more."""


def fresh(view: View, number: int, rng: np.random.Generator) -> Start:
    constraint = view.problem.constraint
    doublings = FRESH_DOUBLINGS if constraint.group_size == 1 else SUBSPACE_FRESH_DOUBLINGS
    return Start(vectors=constraint.random_point(rng), doublings=doublings)


OPENING: tuple[Strategy, ...] = (
    fresh,
    harmonic,
    fresh,
    harmonic,
    shaken,
    harmonic,
    fresh,
    orbits,
    shaken,
    harmonic,
)
"""Some searches can afford only a few starts, and those gain most from independent ones."""

CYCLE: tuple[Strategy, ...] = (
    shaken,
    harmonic,
    relocated,
    orbits,
    nudged,
    relocated,
    trimmed,
    orbits,
    relocated,
    harmonic,
    nudged,
    relocated,
    orbits,
    shaken,
    relocated,
    fresh,
)
"""The turns after that. Their shares were tuned on published records."""


SUBSPACE_CYCLE: tuple[Strategy, ...] = (
    fresh,
    cyclic_orbits,
    shaken,
    cyclic_hop,
    cyclic_orbits,
    cyclic_hop,
    relocated,
    subspace_orbits,
    fresh,
    cyclic_orbits,
    cyclic_hop,
    shaken,
    cyclic_orbits,
    cyclic_hop,
    relocated,
    nudged,
)
"""Subspaces have no harmonic frames, and no larger packing is kept for them."""


def propose(view: View, number: int, rng: np.random.Generator) -> Start:
    if view.problem.constraint.fixes_the_table:
        return Start(vectors=view.problem.constraint.random_point(rng), doublings=TABLE_DOUBLINGS)
    if view.problem.constraint.group_size > 1:
        return SUBSPACE_CYCLE[number % len(SUBSPACE_CYCLE)](view, number, rng) or fresh(view, number, rng)
    if number < len(OPENING):
        return OPENING[number](view, number, rng) or fresh(view, number, rng)
    strategy = CYCLE[number % len(CYCLE)]
    start = strategy(view, number, rng)
    if start is None and strategy is not harmonic:  # a search without groups still needs independent starts
        start = shaken(view, number, rng)
    return start or fresh(view, number, rng)
