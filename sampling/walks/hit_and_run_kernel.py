"""Compiled hit-and-run, for many chains at once.

`values` has a row for each node of the layout, scaled into [0, 1], and a column for each chain. All chains
move the same pair of variables at the same time, each by its own amount, so the inner loops use vector
instructions.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...base.aliases import Floats, Indices
from ...base.compiling.kernels import compiled, inlined

Nodes = NDArray[np.uintp]  # unsigned, so that indexing needs no test for a negative index


@inlined
def _move(values: Floats, neighbours: Nodes, u: int, v: int, mirror: float, steps: Floats) -> None:
    """Add t to variable u and take it from v.

    With `mirror` 0, `steps` gives the place of t on the chord, from 0 to 1. With `mirror` 1 and steps of 0,
    t leads to the point that mirrors the present one in the middle of the chord.
    """
    a, b, c, d = neighbours[u, 0], neighbours[u, 1], neighbours[u, 2], neighbours[u, 3]
    e, f, g, h = neighbours[v, 0], neighbours[v, 1], neighbours[v, 2], neighbours[v, 3]
    for k in range(len(steps)):
        x, y = values[u, k], values[v, k]
        low = max(max(values[a, k], values[b, k]) - x, y - min(values[g, k], values[h, k]))
        high = min(min(values[c, k], values[d, k]) - x, y - max(values[e, k], values[f, k]))
        # Rounding t to a multiple of 2⁻⁵¹ makes both additions exact, so the row sums never drift.
        steps[k] = (low + mirror * high + steps[k] * (high - low) + 3.0) - 3.0
    for k in range(len(steps)):
        values[u, k] += steps[k]
    for k in range(len(steps)):
        values[v, k] -= steps[k]


@compiled(compile_seconds=2.0)
def walk(
    values: Floats, neighbours: Nodes, groups: Indices, sweeps: int, out: Floats, rng: Generator
) -> None:
    """Before each record of `out` (records, chains, variables), make `sweeps` sweeps.

    `neighbours[v]` holds the two nodes below variable v and the two above. `groups` holds the first variable
    of each group, then the number of variables. A sweep pairs off each group at random, moves every pair to
    a uniform point of its chord, and then mirrors every pair. That keeps the uniform law too, needs no
    random numbers, and halves the autocorrelation time.
    """
    chains = values.shape[1]
    count = len(neighbours)
    steps = np.empty(chains)
    order = np.empty(count, np.uintp)
    for variable in range(count):
        order[variable] = variable
    for record in range(len(out)):
        for _ in range(sweeps):
            _move_pairs(values, neighbours, groups, order, steps, rng)
            _mirror_pairs(values, neighbours, groups, order, steps)
        for k in range(chains):
            for variable in range(count):
                out[record, k, variable] = values[variable, k]


@inlined
def shuffle(order: Nodes, start: int, stop: int, rng: Generator) -> None:
    for i in range(start + 1, stop):
        j = start + int(rng.random() * (i + 1 - start))
        order[i], order[j] = order[j], order[i]


@inlined
def _move_pairs(
    values: Floats, neighbours: Nodes, groups: Indices, order: Nodes, steps: Floats, rng: Generator
) -> None:
    """Shuffle each group's place in `order`, and move its neighbours there in pairs."""
    for group in range(len(groups) - 1):
        start, stop = groups[group], groups[group + 1]
        shuffle(order, start, stop, rng)
        for i in range(start, stop - 1, 2):
            for k in range(len(steps)):
                steps[k] = rng.random()
            _move(values, neighbours, order[i], order[i + 1], 0.0, steps)


@inlined
def _mirror_pairs(values: Floats, neighbours: Nodes, groups: Indices, order: Nodes, steps: Floats) -> None:
    for group in range(len(groups) - 1):
        for i in range(groups[group], groups[group + 1] - 1, 2):
            for k in range(len(steps)):
                steps[k] = 0.0
            _move(values, neighbours, order[i], order[i + 1], 1.0, steps)
