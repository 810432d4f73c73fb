"""Hit-and-run, which draws the eigensteps of a field's natural law in the limit of a long run.

For complex frames those are uniform on the polytope.
"""

import functools
import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.compiling.lanes import LANES
from ...base.numbers.rationals import as_floats
from ...construction.fields import Field
from ...eigensteps.frame_tables import eigensteps_of
from ...eigensteps.points import interior_table
from ...eigensteps.polytope import Polytope
from ...eigensteps.tables import pick
from . import rotations
from .costs import hit_and_run_sweep_seconds, sweeps_per_call
from .hit_and_run_kernel import walk
from .mixing import WARM_UP, Schedule, calibrate
from .real_hit_and_run_kernel import real_walk
from .rotation_pilot import is_equal_norm_tight

CHAINS = {"complex": 32, "real": LANES}
"""Chains that move together. A few vector registers' worth hides the cost of finding the neighbours."""
PILOT_PROBES = 32
"""The evenly spaced variables that a pilot run watches."""
LEAST_THINNING, SQUARED_VECTORS_PER_SWEEP = 2, 9
"""Equal norm tight frames were measured to have an autocorrelation time of at most N²/13 sweeps."""
SLOWDOWN = {"complex": 1, "real": 2}
"""The real walk refuses some moves, and lingers near the boundary. It was measured to need this many times more."""

BURN_IN_DRAWS = 4
"""The burn-in for such frames, in thinnings. The start is already nearly uniform."""
FIRST_STRIDES_PER_DRAW = 3
"""A pilot starts at this fraction of the usual thinning, since it can only lengthen its stride."""


OPERATIONS_PER_VARIABLE = {"complex": 15, "real": 30}
"""What a sweep costs in plain Python, for each variable of each chain."""


class Chains:
    """Several walks from one interior point, in units of the largest eigenvalue."""

    def __init__(
        self,
        polytope: Polytope,
        field: Field,
        count: int,
        rng: np.random.Generator,
        start: Any = None,
        held: Sequence[int] = (),
    ) -> None:
        """`start` is a table in those units. The `held` variables keep their values in it."""
        layout = polytope.layout
        self.polytope = polytope
        self.field: Field = field
        self.count = count
        self.rng = rng
        self.moving = np.setdiff1d(np.arange(layout.variable_count), held).astype(np.intp)
        self.groups = np.searchsorted(self.moving, layout.group_starts)

        variables = pick(_start(polytope) if start is None else start, layout.free_entries())
        constants = as_floats(layout.constants, layout.unit / polytope.fractions.spectrum[0])
        nodes = np.concatenate([_on_the_grid(variables), constants])
        # The kernels take the moving variables to be the first nodes.
        order = np.append(self.moving, np.setdiff1d(np.arange(len(nodes)), self.moving))
        self.places = np.argsort(order).astype(np.uintp)
        columns = LANES if field == "real" else count
        self.values = np.repeat(nodes[order, None], columns, axis=1)
        self.neighbours = self.places[_neighbours(polytope)[self.moving]]
        self.block = sweeps_per_call(hit_and_run_sweep_seconds(polytope, field, columns))

    def advance(self, sweeps: int) -> None:
        for done in range(0, sweeps, self.block):
            self._walk(min(self.block, sweeps - done), self._empty(1))

    def draw(self, thinning: int, records: int) -> Floats:
        """The moving variables after every `thinning` sweeps, (chains, records, variables)."""
        out = self._empty(records)
        sweeps = min(thinning, self.block)
        for start in range(0, records, self.block // sweeps):
            self.advance(thinning - sweeps)
            self._walk(sweeps, out[start : start + self.block // sweeps])
        return out.swapaxes(0, 1)[: self.count]

    def move_to(self, variables: Floats) -> None:
        """Put the chains at these moving variables, (chains, variables)."""
        self.values[: len(self.moving), : self.count] = _on_the_grid(variables.T)

    def _empty(self, records: int) -> Floats:
        return np.empty((records, self.values.shape[1], len(self.neighbours)))

    def _walk(self, sweeps: int, out: Floats) -> None:
        operations = OPERATIONS_PER_VARIABLE[self.field] * sweeps * out.size
        state = (self.values, self.neighbours, self.groups)
        if self.field == "complex":
            walk.for_work(operations)(*state, sweeps, out, self.rng)
        else:
            forces, starts = _forces(self.polytope)
            real_walk.for_work(operations)(*state, (self.places[forces], starts), sweeps, out, self.rng)


def _on_the_grid(variables: Floats) -> Floats:
    """Adding and taking 2 rounds to a multiple of 2⁻⁵¹, on which the kernels' sums are exact."""
    return (variables + 2) - 2


@functools.lru_cache(maxsize=4)
def _forces(polytope: Polytope) -> tuple[Indices, Indices]:
    """The nodes that repel and attract each group, as two columns, and the first row of each group's.

    A step replaces some nodes by as many others. Its factor in the squared density is their Cauchy determinant: the
    gaps among the old nodes and among the new, over the gaps between the two. Nodes that stay have no part in it.
    """
    layout = polytope.layout
    forces: list[list[tuple[int, int]]] = [[] for _ in layout.group_sums]
    for earlier, later in pairwise(map(Counter, layout.nodes.tolist())):
        old = list((earlier - later).elements())
        new = list((later - earlier).elements())
        for own, other in ((old, new), (new, old)):
            if own and max(own) >= 0:
                forces[layout.group_of(max(own))] += zip(own, other, strict=True)
    return np.concatenate(forces), np.cumsum([0, *map(len, forces)])


@functools.lru_cache(maxsize=4)
def _start(polytope: Polytope) -> Floats:
    """At a vertex every chord can be empty. A frame from the rotation walk lies well inside, where that walk
    applies.
    """
    if polytope.is_completion:
        return interior_table(polytope) / polytope.scale
    brief = [Schedule(WARM_UP if part.dimension else 0, 0) for part in polytope.parts]
    frame = rotations.diagonal_frames(polytope, "complex", brief, 1, np.random.default_rng(0))[0]
    return eigensteps_of(frame / math.sqrt(polytope.fractions.spectrum[0]))


def _neighbours(polytope: Polytope) -> Indices:
    """For each variable the two nodes below it and the two above; a lone one is given twice."""
    lower, upper = polytope.inequalities().nodes.T
    variables = np.arange(polytope.layout.variable_count)
    columns = []
    for own, other in ((upper, lower), (lower, upper)):
        order = np.argsort(own)
        first, after = np.searchsorted(own[order], [variables, variables + 1])
        columns += [other[order][first], other[order][after - 1]]
    return np.column_stack(columns)


def usual_thinning(polytope: Polytope, field: Field) -> int:
    """The thinning for equal norm tight frames."""
    most_vectors = max(len(part.vectors) for part in polytope.parts)
    return SLOWDOWN[field] * (LEAST_THINNING + most_vectors**2 // SQUARED_VECTORS_PER_SWEEP)


def needs_no_pilot(polytope: Polytope) -> bool:
    return not polytope.is_completion and all(
        is_equal_norm_tight(part) for part in polytope.parts if part.dimension
    )


@functools.lru_cache(maxsize=64)
def schedule(polytope: Polytope, field: Field, max_thinning: float = math.inf) -> Schedule:
    """Burn-in and thinning for a polytope that is not a point. They depend on the data alone."""
    usual = usual_thinning(polytope, field)
    if needs_no_pilot(polytope):
        return Schedule(BURN_IN_DRAWS * usual, usual)
    rng = np.random.default_rng(0)

    def pilot(stride: int, records: int) -> Floats:
        chains = Chains(polytope, field, LANES, rng)
        chains.advance(WARM_UP * stride)
        return probed(chains.draw(stride, records))

    seconds = hit_and_run_sweep_seconds(polytope, field, LANES)
    stride = max(1, usual // FIRST_STRIDES_PER_DRAW)
    return calibrate(pilot, LANES, seconds, stride=stride, max_stride=max_thinning)


def probed(variables: Floats) -> Floats:
    """Those of the variables (chains, records, variables) that a pilot run watches, as (probes, chains, records)."""
    chosen = np.unique(np.linspace(0, variables.shape[-1] - 1, PILOT_PROBES).astype(int))
    return variables.transpose(2, 0, 1)[chosen]


def as_tables(polytope: Polytope, variables: Floats) -> Floats:
    """The tables (size, N+1, M) of what the chains drew, listed chain by chain."""
    layout = polytope.layout
    in_own_units = variables.reshape(-1, layout.variable_count) * polytope.scale
    return layout.tables(in_own_units, as_floats(layout.constants, layout.unit))


def draw_tables(
    polytope: Polytope, field: Field, steps: Schedule, size: int, rng: np.random.Generator
) -> Floats:
    chains = Chains(polytope, field, min(CHAINS[field], size), rng)
    chains.advance(steps.burn_in)
    return as_tables(polytope, chains.draw(steps.thinning, math.ceil(size / chains.count)))[:size]
