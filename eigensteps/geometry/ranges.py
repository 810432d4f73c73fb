"""The exact range of an entry, and whether two entries can meet, without a solver.

Let A(t) initial eigenvalues and A(t) + L(t) final ones lie above the level t. A table amounts to choosing, at
every level, the L(t) vectors whose steps carry an eigenvalue across it, with vector n chosen on levels of total
length μ_n. Then λ(n;m) ≥ s says that below s at least m − A(t) of the chosen are among the first n, and
λ(n;m) ≤ s says that above s fewer are. This is a flow problem. By max-flow min-cut it has a solution exactly when
each set S of vectors can be chosen often enough:

    ∫ (the most members of S that can be chosen at level t) dt  ≥  Σ_{n in S} μ_n.

Only the longest vectors before and after step n matter for S, and the left side is concave and piecewise
linear in s, so the feasible s form an interval with exact ends.
"""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, product
from typing import Any, NamedTuple

import numpy as np

from ...base.aliases import Indices, Integers
from ...base.numbers.rationals import integer_array
from ...base.numbers.stand_ins import exact_value
from ..data.stretches import stretches_between
from ..layout import Layout
from ..polytope import Polytope
from ..regions.region import Region, check_region
from ..regions.section import range_of
from ..regions.simplex import System
from ..schur_horn import Part
from ..tables import read_entry
from ..vocabulary import Entry

ROUGH_ERROR = 1e-12
"""For each vector, far more than the rounding of a cut in floats, relative to the largest eigenvalue."""


@dataclass(frozen=True)
class Window:
    """The feasible levels s. `strict` says that one of them survives any small change of the lengths."""

    low: Fraction
    high: Fraction
    strict: bool


class Levels:
    """The cuts of one part with integer data. Entries and levels are those of `Part.own_data`."""

    def __init__(self, spectrum: Sequence[int], lengths: Sequence[int], initial: Sequence[int]) -> None:
        self.spectrum = spectrum
        self.lengths = lengths
        self.initial = initial
        self.K = len(lengths)
        stretches = integer_array(stretches_between(initial, spectrum), headroom=8 * (self.K + len(spectrum)))
        self.bottoms = stretches[:, 0]
        self.widths = stretches[:, 1] - stretches[:, 0]
        self.above, self.counts = stretches[:, 2:].astype(np.intp).T
        self._rough = [
            (values.astype(object) / spectrum[0]).astype(float) for values in (self.widths, self.bottoms)
        ]
        self.rank = int(self.counts.max())
        self._last_sets: tuple[tuple[int, int], Any] | None = None

    @classmethod
    def of_part(cls, part: Part, unit: Fraction) -> "Levels":
        return cls(*([int(value / unit) for value in values] for values in part.own_data()))

    def least(self, entry: Entry) -> int:
        """The least value that interlacing alone allows. Entries past the last are 0."""
        n, m = entry
        # It is no less than where it starts, nor than the final eigenvalue one place down for each step to come.
        return max(_padded(self.initial, m), _padded(self.spectrum, m + self.K - n))

    def greatest(self, entry: Entry) -> int:
        """It is no more than where it ends, nor than the initial eigenvalue one place up for each step so far."""
        n, m = entry
        final = _padded(self.spectrum, m)
        return min(final, _padded(self.initial, m - n)) if m > n else final

    def unpinned_entries(self) -> list[Entry]:
        """Row by row, those that interlacing does not pin."""
        entries = product(range(1, self.K), range(1, len(self.spectrum) + 1))
        return [entry for entry in entries if self.least(entry) < self.greatest(entry)]

    def window(self, at_least: Entry | None, at_most: Entry | None) -> Window | None:
        """The s for which some table has λ(at_least) ≥ s and λ(at_most) ≤ s, or None if there are none."""
        steps = [entry[0] for entry in (at_least, at_most) if entry]
        members, size, demand = self._sets(min(steps), max(steps))
        below = above = np.minimum(self.counts, size)
        floor = 0
        ceiling = self.spectrum[0]
        if at_least:
            n, m = at_least
            below = np.minimum(self.counts - np.maximum(m - self.above - members[n], 0), size)
            ceiling = self.greatest(at_least)
        if at_most:
            n, m = at_most
            above = np.minimum(above, m - 1 - self.above + size - members[n])
            floor = self.least(at_most)
        # The function of s is concave, so only its pieces between the floor and the ceiling matter.
        pieces = slice(
            max(bisect.bisect_left(self.bottoms, floor) - 1, 0), bisect.bisect_right(self.bottoms, ceiling)
        )
        if floor > ceiling:
            return None
        slopes = below - above
        if self.widths.dtype == object and slopes[:, pieces].size:
            # Long integers are slow. Floats show which sets may give the lowest line of each slope.
            rough = _intercepts(slopes, above, self._rough[0], self._rough[1], self._rough_demand)[:, pieces]
            kinds = slopes[:, pieces] - slopes.min()
            close = (rough <= _least_of_each(kinds, rough)[kinds] + ROUGH_ERROR * self.K).any(axis=1)
            slopes, above, demand = slopes[close], above[close], demand[close]
        intercepts = _intercepts(slopes, above, self.widths, self.bottoms, demand)[:, pieces]
        return _where_nonnegative(slopes[:, pieces].ravel(), intercepts.ravel(), floor, ceiling)

    def _sets(self, first: int, second: int) -> tuple[dict[int, Integers], Integers, Integers]:
        """Columns over the proper sets S: the members up to each of two steps, the size, and Σ μ."""
        if self._last_sets is None or self._last_sets[0] != (first, second):
            groups = self.lengths[:first], self.lengths[first:second], self.lengths[second:]
            sizes, sums = [], []
            for group in groups:
                # No level chooses more than `rank` vectors, so past that only the whole group matters.
                sizes.append([*range(min(len(group), self.rank)), len(group)])
                longest = [0, *accumulate(sorted(group, reverse=True))]
                sums.append(np.array([longest[k] for k in sizes[-1]], dtype=self.widths.dtype))
            head, middle, tail = (grid.reshape(-1, 1)[1:-1] for grid in np.meshgrid(*sizes, indexing="ij"))
            demand = np.add.outer(np.add.outer(sums[0], sums[1]), sums[2]).reshape(-1, 1)[1:-1]
            rough = [(values.astype(object) / self.spectrum[0]).astype(float) for values in sums]
            self._rough_demand = np.add.outer(np.add.outer(rough[0], rough[1]), rough[2]).reshape(-1, 1)[1:-1]
            sets = {first: head, second: head + middle}, head + middle + tail, demand
            self._last_sets = (first, second), sets
        return self._last_sets[1]


def _padded(values: Sequence[int], m: int) -> int:
    return values[m - 1] if m <= len(values) else 0


def _intercepts(
    slopes: Integers,
    above: Integers,
    widths: Integers,
    bottoms: Integers,
    demand: Integers,
) -> Integers:
    """For each set and each stretch, the value at s = 0 of the line that its cut follows there."""
    gains = slopes * widths
    return (above @ widths)[:, None] - demand + np.cumsum(gains, axis=1) - gains - slopes * bottoms


def _least_of_each(kinds: Indices, values: Integers) -> Integers:
    least = np.full(int(kinds.max()) + 1, values.max(), dtype=values.dtype)
    np.minimum.at(least, kinds.ravel(), values.ravel())
    return least


def _where_nonnegative(slopes: Integers, intercepts: Integers, floor: int, ceiling: int) -> Window | None:
    """The s from floor to ceiling at which every line intercept + slope·s is nonnegative."""
    shift = int(slopes.min())
    lowest = _least_of_each(slopes - shift, intercepts)
    lines = [(int(k) + shift, int(lowest[k])) for k in np.flatnonzero(np.bincount(slopes - shift))]
    low = max([Fraction(floor)] + [Fraction(-c, slope) for slope, c in lines if slope > 0])
    high = min([Fraction(ceiling)] + [Fraction(-c, slope) for slope, c in lines if slope < 0])
    middle = (low + high) / 2
    margin = min(c * middle.denominator + slope * middle.numerator for slope, c in lines)
    return Window(low, high, strict=margin > 0) if low <= high and margin >= 0 else None


class Place(NamedTuple):
    node: int
    shift: int  # how much higher the entry lies in the whole table than in its part, in the layout's unit


def places_in_whole(layout: Layout, part: Part, levels: Levels) -> dict[Entry, Place]:
    """Where each unpinned entry of a part stands in the whole table."""
    shifts = {}
    for own_bottom, stretch in zip(levels.bottoms.tolist(), part.stretches, strict=True):
        shifts[own_bottom] = int(stretch.bottom / layout.unit) - own_bottom
    places = {}
    for n, m in levels.unpinned_entries():
        row = part.vectors[n - 1] + 1
        node = int(layout.nodes[row, layout.offsets[row] + m - 1])
        places[n, m] = Place(node, shifts[levels.least((n, m))])
    return places


def entry_ranges(
    polytope: Region, entries: Sequence[Entry] | None = None
) -> dict[Entry, tuple[Fraction, Fraction]]:
    """The exact least and greatest value of entries of the table.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    entries
        Pairs (n, m). The default is all with n from 1.

    Returns
    -------
    dict
        For each entry, its two bounds as Fractions, or as SymPy numbers if the data are irrational.

    Raises
    ------
    ValueError
        If an entry is not in the table.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.entry_ranges(fs.Polytope.untf(3, 5), [(2, 2)])
    {(2, 2): (Fraction(1, 3), Fraction(1, 1))}
    """
    check_region(polytope)
    ranges = ranges_in_fractions(polytope, entries)
    return {entry: (exact_value(low), exact_value(high)) for entry, (low, high) in ranges.items()}


def ranges_in_fractions(
    polytope: Region, entries: Sequence[Entry] | None
) -> dict[Entry, tuple[Fraction, Fraction]]:
    layout = polytope.layout
    if entries is None:
        entries = list(product(range(1, polytope.N + 1), range(1, polytope.M + 1)))
    wanted = {
        (n, m): int(layout.nodes[n, m - 1]) for n, m in (read_entry(e, layout.nodes.shape) for e in entries)
    }
    ranges = {node: (layout.constants[node],) * 2 for node in wanted.values() if node < 0}
    variables = set(wanted.values()) - set(ranges)
    if not isinstance(polytope, Polytope):
        system = System.of(polytope)
        ranges |= {node: range_of(system, layout, node) for node in variables}
    for part in polytope.parts if isinstance(polytope, Polytope) else ():
        if part.dimension:
            levels = Levels.of_part(part, layout.unit)
            for entry, (node, shift) in places_in_whole(layout, part, levels).items():
                if node in variables:
                    down, up = levels.window(None, entry), levels.window(entry, None)
                    assert down and up  # the polytope is not empty
                    ranges[node] = down.low + shift, up.high + shift
    return {entry: (ranges[v][0] * layout.unit, ranges[v][1] * layout.unit) for entry, v in wanted.items()}
