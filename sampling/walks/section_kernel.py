"""Hit-and-run along given directions, for many chains at once. It serves any inequalities."""

import numpy as np
from numpy.random import Generator

from ...base.aliases import Floats, Indices
from ...base.compiling.kernels import compiled, inlined

Columns = tuple[Indices, Indices, Floats]
"""A sparse matrix by columns: where each begins, and the rows and values of its entries."""


@inlined
def _find_chord(state: Floats, moves: Columns, direction: int, slacks: int, chord: Floats) -> None:
    """The least and the greatest step of each chain that leaves no slack negative."""
    starts, rows, rates = moves
    for k in range(state.shape[1]):
        chord[0, k] = -np.inf
        chord[1, k] = np.inf
    for place in range(starts[direction], starts[direction + 1]):
        row = rows[place]
        if row < slacks:
            reach = -1 / rates[place]
            if reach < 0:
                for k in range(state.shape[1]):
                    chord[0, k] = max(chord[0, k], state[row, k] * reach)
            else:
                for k in range(state.shape[1]):
                    chord[1, k] = min(chord[1, k], state[row, k] * reach)


@inlined
def _sweep(
    state: Floats, moves: Columns, slacks: int, is_mirrored: bool, chord: Floats, rng: Generator
) -> None:
    """Along each direction in turn, go to a uniform point of the chord, or to the mirror image of this one."""
    starts, rows, rates = moves
    for direction in range(len(starts) - 1):
        _find_chord(state, moves, direction, slacks, chord)
        for k in range(state.shape[1]):
            chord[0, k] += chord[1, k] if is_mirrored else rng.random() * (chord[1, k] - chord[0, k])
        for place in range(starts[direction], starts[direction + 1]):
            row = rows[place]
            rate = rates[place]
            for k in range(state.shape[1]):
                state[row, k] += rate * chord[0, k]


@compiled(compile_seconds=2.0)
def walk_along(state: Floats, moves: Columns, sweeps: int, out: Floats, rng: Generator) -> None:
    """Before each record of `out` (records, chains, coordinates), make `sweeps` sweeps.

    `state` has a column for each chain, with its slacks and then its coordinates. Each column of `moves` is what one
    direction adds to those.
    """
    records, chains, dimension = out.shape
    slacks = len(state) - dimension
    chord = np.empty((2, chains))
    for record in range(records):
        for _ in range(sweeps):
            _sweep(state, moves, slacks, False, chord, rng)
            _sweep(state, moves, slacks, True, chord, rng)
        for k in range(chains):
            for coordinate in range(dimension):
                out[record, k, coordinate] = state[slacks + coordinate, k]
