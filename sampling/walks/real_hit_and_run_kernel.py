"""Hit-and-run for the eigensteps of real frames, with a chain in each lane.

The moves are those of `hit_and_run_kernel.py`, each accepted or refused by Metropolis's test. The real density grows
like one over the square root of the distance to a facet. So does the arcsine law on a chord, from which the new point
is proposed, and most moves are accepted.

The square of the density is a product of gaps, over another such product. For a variable, the nodes in the first
product *repel* it, and those in the second *attract* it. All the variables of a group have the same two lists.
"""

import numpy as np
from numpy.random import Generator

from ...base.aliases import Floats, Indices, Numbers
from ...base.compiling.kernels import compiled, inlined
from ...base.compiling.lanes import LANES, Number, lanes_of, maximum, minimum, where
from .angle_kernel import point_in_a_quarter_turn
from .hit_and_run_kernel import Nodes, shuffle

NODES_PER_DIVISION = 3
"""Each brings four gaps to a product. Sixteen gaps of 2⁻⁵¹, the least there can be, still do not underflow."""


@inlined
def _chord(values: Numbers, neighbours: Nodes, u: int, v: int) -> tuple[Number, Number]:
    """The least and the greatest t that can be added to variable u and taken from v."""
    u_floor = maximum(values[neighbours[u, 0]], values[neighbours[u, 1]])
    u_ceiling = minimum(values[neighbours[u, 2]], values[neighbours[u, 3]])
    v_floor = maximum(values[neighbours[v, 0]], values[neighbours[v, 1]])
    v_ceiling = minimum(values[neighbours[v, 2]], values[neighbours[v, 3]])
    low = maximum(u_floor - values[u], values[v] - v_ceiling)
    high = minimum(u_ceiling - values[u], values[v] - v_floor)
    return low, high


@inlined
def _try_step(
    values: Numbers,
    forces: Nodes,
    pair: tuple[int, int],
    chord: tuple[Number, Number],
    step: Number,
    uniform: Number,
) -> None:
    """Accept with the ratio of density times √((t − low)(high − t)). `forces` has the group's two lists as columns."""
    u, v = pair
    low, high = chord
    step = (step + 3.0) - 3.0  # a multiple of 2⁻⁵¹, so that the row sums never drift
    x = values[u]
    y = values[v]
    new_x = x + step
    new_y = y - step
    room = -low * high
    new_room = (step - low) * (high - step)
    top = new_room * ((new_x - new_y) * (new_x - new_y))
    bottom = room * ((x - y) * (x - y))
    for k in range(len(forces)):
        if forces[k, 0] != u and forces[k, 0] != v:
            repelling = values[forces[k, 0]]
            top = top * ((new_x - repelling) * (new_y - repelling))
            bottom = bottom * ((x - repelling) * (y - repelling))
        attracting = values[forces[k, 1]]
        top = top * ((x - attracting) * (y - attracting))
        bottom = bottom * ((new_x - attracting) * (new_y - attracting))
        if k % NODES_PER_DIVISION == NODES_PER_DIVISION - 1:
            top = top / bottom
            bottom = 1.0
    is_favoured = uniform * uniform * abs(bottom) < abs(top)
    # Rounding can start a chain on the boundary, where the ratio is 0/0. Any step inside is then taken.
    accepted = (low < step) & (step < high) & (is_favoured | (room <= 0.0))
    kept_x = where(accepted, new_x, x)
    kept_y = where(accepted, new_y, y)
    values[u] = kept_x
    values[v] = kept_y


@inlined
def _uniform_lanes(scratch: Floats, rng: Generator) -> Number:
    for lane in range(LANES):
        scratch[0, lane] = rng.random()
    return lanes_of(scratch)[0] + 0.0  # the sum is a copy in plain Python too


@inlined
def _move_group(
    values: Numbers, neighbours: Nodes, forces: Nodes, order: Nodes, scratch: Floats, rng: Generator
) -> None:
    """Pair off a group's variables at random. Each pair tries a point of its chord."""
    shuffle(order, 0, len(order), rng)
    for i in range(0, len(order) - 1, 2):
        pair = (order[i], order[i + 1])
        low, high = _chord(values, neighbours, order[i], order[i + 1])
        width, height = point_in_a_quarter_turn(_uniform_lanes(scratch, rng))
        share = 0.5 + width * height / (width * width + height * height)  # (1 + sin 2θ)/2 has the arcsine law
        step = low + share * (high - low)
        _try_step(values, forces, pair, (low, high), step, _uniform_lanes(scratch, rng))


@inlined
def _mirror_group(
    values: Numbers, neighbours: Nodes, forces: Nodes, order: Nodes, scratch: Floats, rng: Generator
) -> None:
    """Each pair tries the mirror image of its point, at which the arcsine law has the same density."""
    for i in range(0, len(order) - 1, 2):
        pair = (order[i], order[i + 1])
        low, high = _chord(values, neighbours, order[i], order[i + 1])
        _try_step(values, forces, pair, (low, high), low + high, _uniform_lanes(scratch, rng))


@compiled(compile_seconds=2.5)
def real_walk(
    values: Floats,
    neighbours: Nodes,
    groups: Indices,
    density: tuple[Nodes, Indices],
    sweeps: int,
    out: Floats,
    rng: Generator,
) -> None:
    """As `walk`, for LANES chains. `density` has the forces of all the groups, and the first row of each group's."""
    forces, starts = density
    state = lanes_of(values)
    scratch = np.empty((1, LANES))
    order = np.empty(len(neighbours), np.uintp)
    for variable in range(len(order)):
        order[variable] = variable
    for record in range(len(out)):
        for _ in range(sweeps):
            for g in range(len(groups) - 1):
                members = order[groups[g] : groups[g + 1]]
                _move_group(state, neighbours, forces[starts[g] : starts[g + 1]], members, scratch, rng)
            for g in range(len(groups) - 1):
                members = order[groups[g] : groups[g + 1]]
                _mirror_group(state, neighbours, forces[starts[g] : starts[g + 1]], members, scratch, rng)
        for k in range(LANES):
            for variable in range(len(order)):
                out[record, k, variable] = values[variable, k]
