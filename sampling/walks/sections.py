"""The walks on a slice or a face: uniform, or with the real law given the fixed entries."""

import functools
import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product
from typing import Any

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.kernels import NANOSECOND
from ...base.compiling.lanes import LANES
from ...construction.fields import Field
from ...eigensteps.corners.face_lists import faces
from ...eigensteps.corners.vertices import vertices
from ...eigensteps.geometry.facets import facets
from ...eigensteps.layout import Layout
from ...eigensteps.regions.section import Section, as_pairs
from ...eigensteps.tables import pick
from ...eigensteps.vocabulary import Entry, Tables
from .costs import hit_and_run_sweep_seconds, sweeps_per_call
from .hit_and_run import CHAINS, Chains, probed
from .infinite_mass import has_infinite_mass
from .mixing import WARM_UP, Schedule, calibrate
from .section_kernel import Columns, walk_along

ENTRY_NS = 3
"""One entry of one direction, for one chain in one sweep."""

OPERATIONS_PER_ENTRY = 8
"""The same in plain Python."""

MAX_CHECKED_DIMENSION = 6
"""Up to here the real density is checked on every face of a slice, and above it on the facets."""


class UniformChains:
    """They move along each coordinate, and along the difference of each two neighbours in a row."""

    def __init__(self, section: Section, count: int, rng: np.random.Generator) -> None:
        self.section = section
        self.rng = rng
        inequalities = section.inequalities()
        start = pick(section.inner_table, section.coordinates).astype(float)
        state = np.append(np.maximum(inequalities.b - inequalities.A @ start, 0), start)
        self.state = np.repeat(state[:, None], count, axis=1)
        self.moves = _moves(section)
        self.sweep_seconds = len(self.moves[1]) * count * ENTRY_NS * NANOSECOND

    def draw(self, thinning: int, records: int) -> Floats:
        """The coordinates after every `thinning` sweeps, (chains, records, coordinates)."""
        chains = self.state.shape[1]
        out = np.empty((records, chains, self.section.dimension))
        walk = walk_along.for_work(OPERATIONS_PER_ENTRY * thinning * records * chains * len(self.moves[1]))
        block = sweeps_per_call(self.sweep_seconds)
        at_once = max(1, block // thinning)
        for start in range(0, records, at_once):
            for done in range(0, thinning, block):
                walk(
                    self.state,
                    self.moves,
                    min(block, thinning - done),
                    out[start : start + at_once],
                    self.rng,
                )
        return out.swapaxes(0, 1)


def _moves(section: Section) -> Columns:
    from scipy.sparse import csc_array

    entries = section.coordinates
    axes = np.eye(len(entries))
    order = sorted(range(len(entries)), key=entries.__getitem__)
    across = [axes[i] - axes[j] for i, j in pairwise(order) if entries[i][0] == entries[j][0]]
    directions = np.array([*axes[order], *across]).T
    matrix: Any = csc_array(np.vstack([-(section.inequalities().A @ directions), directions]))
    return matrix.indptr.astype(np.intp), matrix.indices.astype(np.intp), matrix.data


class RealChains:
    """The real walk of the whole polytope, in which the fixed variables are held."""

    def __init__(self, section: Section, count: int, rng: np.random.Generator) -> None:
        whole = section.whole
        self.scale = whole.scale
        held = [
            variable for variable in range(whole.layout.variable_count) if not section.chart.form(variable)[0]
        ]
        self.chains = Chains(whole, "real", count, rng, section.inner_table.astype(float) / whole.scale, held)
        self.coordinates = np.searchsorted(self.chains.moving, section.chart.kept)
        self.sweep_seconds = hit_and_run_sweep_seconds(whole, "real", LANES)

    def draw(self, thinning: int, records: int) -> Floats:
        return self.chains.draw(thinning, records)[..., self.coordinates] * self.scale


CHAINS_OF = {"real": RealChains, "complex": UniformChains}


@functools.lru_cache(maxsize=16)
def section_schedule(section: Section, coordinates: tuple[Entry, ...], field: Field) -> Schedule:
    """The directions depend on the coordinates, so those are part of what is remembered."""
    rng = np.random.default_rng(0)

    def pilot(stride: int, records: int) -> Floats:
        chains = CHAINS_OF[field](section, LANES, rng)
        chains.draw(WARM_UP * stride, 1)
        return probed(chains.draw(stride, records))

    return calibrate(pilot, LANES, CHAINS_OF[field](section, LANES, rng).sweep_seconds)


def section_tables(
    section: Section, field: Field, steps: Schedule, size: int, rng: np.random.Generator
) -> Floats:
    count = min(CHAINS[field], size)
    chains = CHAINS_OF[field](section, count, rng)
    chains.draw(steps.burn_in, 1)
    points = chains.draw(steps.thinning, math.ceil(size / count)).reshape(-1, section.dimension)
    return np.asarray(section.table(points[:size]))


@functools.lru_cache(maxsize=16)
def why_no_real_law(section: Section) -> str | None:
    """None if the real density has a finite mass on the slice.

    Near a face it behaves like the distance to some power, which must be above minus the face's codimension.
    """
    if section.tied or not section.is_inner:
        return "it lies in the boundary, where the real density is zero or infinite"
    if has_infinite_mass(section.whole):
        return "the real law of the whole polytope has infinite mass"
    d = section.dimension
    if d <= MAX_CHECKED_DIMENSION:
        corners = np.asarray(vertices(section))
        checked = [(corners[face.corners].sum(axis=0), d - k) for k in range(d) for face in faces(section, k)]
    else:
        checked = [(Section(section, tied=[pair]).inner_table, 1) for pair in as_pairs(facets(section).pairs)]
    if any(_order_of_density(section.whole.layout, table) <= -codimension for table, codimension in checked):
        return "the real density has infinite mass on it, as it passes where two facets meet"
    return None


def _order_of_density(layout: Layout, table: Tables) -> Fraction:
    """The squared density is the gaps within the old and the new nodes of each step, over the gaps between them."""
    values = dict(zip(layout.nodes.ravel().tolist(), table.flat, strict=True))
    order = 0
    for earlier, later in pairwise(map(Counter, layout.nodes.tolist())):
        old = list((earlier - later).elements())
        new = list((later - earlier).elements())
        for sign, pairs in ((1, combinations(old, 2)), (1, combinations(new, 2)), (-1, product(old, new))):
            order += sign * sum(values[a] == values[b] for a, b in pairs if max(a, b) >= 0)
    return Fraction(order, 2)
