"""Which entries of a table are constant, which repeat one another, and which share a sum.

Within each part, let the vectors that cross a stretch of levels be the first ones, or else the last ones. That gives
the greatest and the least value of every entry, and where the two agree it is constant. Vector n renews the free
entries of its own part and leaves the others alone, so one variable may fill an entry in several rows.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..base.aliases import Exact, Indices, Integers, Numbers
from ..base.numbers.rationals import integer_array
from ..base.numbers.stand_ins import StandIn
from .data.stretches import Stretch
from .schur_horn import Part
from .vocabulary import Entry, Tables

ZERO = -1
"""The node of the constant 0."""

NO_PART = -1
"""The part of an entry that interlacing pins."""


@dataclass(frozen=True)
class Layout:
    """The entries of a table as nodes: variables count up from 0 and constants down from −1.

    The variables that one step brings in form a group: consecutive, two or more, with a fixed sum.
    """

    unit: Fraction  # every number in the data is an integer multiple of it
    nodes: Indices  # (N+1, M)
    constants: Numbers  # in units, ordered so that constants[node] works for a negative node
    group_starts: Indices  # each group's first variable, and last the number of variables
    group_sums: Integers  # in units
    group_parts: Indices  # the part that each group belongs to
    owners: Indices  # (N,): the part of each vector
    offsets: Indices  # (N+1,): entry m of the part of vector n is entry offsets[n] + m of row n

    @property
    def variable_count(self) -> int:
        return int(self.group_starts[-1])

    def group_of(self, variables: int | np.intp | Indices) -> Any:
        """The number of a variable's group, or an array of them."""
        return np.searchsorted(self.group_starts, variables, side="right") - 1

    def free_entries(self) -> list[Entry]:
        """For each variable, the entry (n, m) where it first stands."""
        nodes, places = np.unique(self.nodes, return_index=True)
        n, m = np.unravel_index(places[nodes >= 0], self.nodes.shape)
        return list(zip(n.tolist(), (m + 1).tolist(), strict=True))

    def tables(self, variables: Numbers, constants: Numbers) -> Tables:
        """Spread a batch of values of the variables, and the given constants, into tables."""
        repeated = np.broadcast_to(constants, (len(variables), len(constants)))
        return np.take(np.concatenate([variables, repeated], axis=1), self.nodes, axis=1)


def common_unit(values: Sequence[Exact]) -> Fraction:
    """The largest fraction of which all the values are integer multiples."""
    numerator = math.gcd(*(value.numerator for value in values))
    unit = Fraction(numerator or 1, math.lcm(*(value.denominator for value in values)))
    # Multiples of the unit are then stand-ins too, and print as the numbers that they stand for.
    spans = [value.span for value in values if isinstance(value, StandIn)]
    return StandIn.of(unit, spans[0]) if spans else unit


def lay_out(parts: Sequence[Part], stretches: Sequence[Stretch], M: int) -> Layout:
    """Find the nodes of every row from the data alone."""
    all_lengths = [length for part in parts for length in part.squared_lengths]
    unit = common_unit([*(stretch.top for stretch in stretches), *all_lengths])
    levels = integer_array([0, *(int(stretch.top / unit) for stretch in stretches)], headroom=M)
    owners = np.empty(len(all_lengths), dtype=np.intp)
    lengths = {}
    for owner, part in enumerate(parts):
        owners[list(part.vectors)] = owner
        lengths.update(zip(part.vectors, part.squared_lengths, strict=True))

    bounds = _Bounds(parts, stretches, M)
    rows = _Rows(levels, bounds, len(parts))
    offsets = [0]
    for vector, owner in enumerate(owners.tolist()):
        bounds.add_vector(owner)
        rows.add_row(owner, int(lengths[vector] / unit))
        offsets.append(bounds.added[:owner].sum())
    return Layout(
        unit=unit,
        nodes=np.array(rows.nodes, dtype=np.intp),
        constants=np.array(list(rows.constant_nodes)[::-1], dtype=object),
        group_starts=np.array(rows.group_starts),
        group_sums=np.array(rows.group_sums, dtype=object),
        group_parts=np.array(rows.group_parts, dtype=np.intp),
        owners=owners,
        offsets=np.array(offsets, dtype=np.intp),
    )


class _Bounds:
    """The least and the greatest level of each entry of a row, as the vectors are added one by one.

    A stretch belongs to one part. All the vectors of earlier parts cross it, some of that part's do, and no later ones.
    """

    def __init__(self, parts: Sequence[Part], stretches: Sequence[Stretch], M: int) -> None:
        sizes = [len(part.vectors) for part in parts]
        vectors_before = np.cumsum([0, *sizes])
        crossing = np.array([stretch.crossing for stretch in stretches], dtype=np.intp)
        # These have a value for each stretch.
        self.part = np.searchsorted(vectors_before, crossing, side="right") - 1
        self.part_size = np.append(sizes, 0)[self.part]
        self.own_crossing = crossing - vectors_before[self.part]
        self.surely_above = np.array([stretch.above for stretch in stretches], dtype=np.intp)
        self.added = np.zeros(len(parts) + 1, dtype=np.intp)  # the vectors so far of each part
        self.columns = np.arange(1, M + 1)

    def add_vector(self, owner: int) -> None:
        self.added[owner] += 1
        self.surely_above[self.part > owner] += 1

    def least(self) -> Indices:
        """The crossings are left to the vectors that are still to come, as far as those suffice."""
        to_come = self.part_size - self.added[self.part]
        return self._levels(np.maximum(self.own_crossing - to_come, 0))

    def greatest(self) -> Indices:
        """The crossings are made by the first vectors."""
        return self._levels(np.minimum(self.own_crossing, self.added[self.part]))

    def _levels(self, crossed: Indices) -> Indices:
        """For each entry m, the number of stretches that have m or more eigenvalues above them."""
        return np.searchsorted(-(self.surely_above + crossed), -self.columns, side="right")


class _Rows:
    """The nodes of the rows so far. Constant number k, counted from 0, is level k and has the node ZERO − k."""

    def __init__(self, levels: Integers, bounds: _Bounds, part_count: int) -> None:
        self.levels = levels
        self.bounds = bounds
        self.constant_nodes = {level: ZERO - place for place, level in enumerate(levels.tolist())}
        first_levels = bounds.least()
        self.nodes = [ZERO - first_levels]
        self.trace = int(levels[first_levels].sum())
        self.entry_parts = np.full(len(first_levels), NO_PART)  # of the last row
        self.part_sums = [0] * part_count  # what each part's unpinned entries in the last row add up to
        self.unpinned_sum = 0
        self.group_starts = [0]
        self.group_sums: list[int] = []
        self.group_parts: list[int] = []

    def add_row(self, owner: int, length: int) -> None:
        least = self.bounds.least()
        unpinned = self.bounds.greatest() > least
        entry_parts = np.full(len(least), NO_PART)
        entry_parts[unpinned] = self.bounds.part[least[unpinned]]
        row = ZERO - least
        # The other parts keep their nodes, in their order.
        row[unpinned & (entry_parts != owner)] = self.nodes[-1][
            (self.entry_parts != NO_PART) & (self.entry_parts != owner)
        ]
        # The owner's entries take whatever the trace has left.
        self.trace += length
        others_sum = self.unpinned_sum - self.part_sums[owner]
        self.unpinned_sum = self.trace - int(self.levels[least[~unpinned]].sum())
        self.part_sums[owner] = self.unpinned_sum - others_sum
        own = np.flatnonzero(entry_parts == owner)
        row[own] = self._new_nodes(owner, len(own))
        self.nodes.append(row)
        self.entry_parts = entry_parts

    def _new_nodes(self, owner: int, count: int) -> range | list[int]:
        """A group of variables. A lone entry is fixed by its sum, so it is a constant."""
        total = self.part_sums[owner]
        if count == 0:
            return []
        if count == 1:
            return [self.constant_nodes.setdefault(total, ZERO - len(self.constant_nodes))]
        first = self.group_starts[-1]
        self.group_starts.append(first + count)
        self.group_sums.append(total)
        self.group_parts.append(owner)
        return range(first, first + count)
