"""Tables of integers in a multiple of one part, counted row by row, and the volume that follows from them."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, product
from typing import NamedTuple

import numpy as np

from ...base.aliases import Indices, Integers
from ...base.limits import LimitError, check_memory
from ...base.numbers.rationals import integer_array
from ...base.running.progress import stage
from ..polytope import Polytope
from ..vocabulary import Entry
from .ranges import Levels, ranges_in_fractions

SECONDS_PER_STATE = 1e-7
"""One partly filled row in a count of integer tables, measured on UNTFs from 3 x 13 to 5 x 10."""

BYTES_PER_STATE = 40
"""For each entry of a state, with the copies that sorting makes."""


MAX_SPAN = 1e30
"""Any more states are as far out of reach, and could overflow the estimate."""


class Step(NamedTuple):
    """One entry is replaced. The old row order[i] leads to the new ones from first[i] up to stop[i]."""

    entry: Entry
    order: Indices
    first: Indices
    stop: Indices
    values: Integers  # of the entry in each new row

    def forwards(self, counts: Integers) -> Integers:
        """From the ways to reach each old row, those to reach each new one."""
        counts = integer_array(counts[self.order], headroom=len(counts))
        changes = np.zeros(len(self.values) + 1, counts.dtype)
        np.add.at(changes, self.first, counts)
        np.subtract.at(changes, self.stop, counts)
        return np.cumsum(changes[:-1])

    def backwards(self, onwards: Integers) -> Integers:
        """From the ways to go on from each new row, those from each old one."""
        onwards = integer_array(onwards, headroom=len(onwards))
        totals = np.concatenate([np.zeros(1, onwards.dtype), np.cumsum(onwards)])
        earlier = np.empty(len(self.order), onwards.dtype)
        earlier[self.order] = totals[self.stop] - totals[self.first]
        return earlier


class Lattice:
    """A polytope that does not split, with its data as integer multiples of `unit`."""

    def __init__(self, polytope: Polytope, unit: Fraction) -> None:
        rows, M = polytope.N + 1, polytope.M
        self.dimension = polytope.dimension
        ranges = ranges_in_fractions(polytope, list(product(range(rows), range(1, M + 1))))
        self.ranges = np.array(list(ranges.values()), dtype=object).reshape(rows, M, 2) / unit
        traces = accumulate(
            polytope.fractions.squared_lengths, initial=sum(polytope.fractions.initial_spectrum)
        )
        self.traces = [int(trace / unit) for trace in traces]
        # One column more stands for the zero below the last eigenvalue.
        self.unpinned = np.zeros((rows, M + 1), dtype=bool)
        for n, m in Levels.of_part(polytope.parts[0], unit).unpinned_entries():
            self.unpinned[n, m - 1] = True

    def _steps(self, k: int, interior: bool) -> Iterator["Step"]:
        """The steps that build the integer tables of the k-fold polytope, or those of its interior.

        Step back from the spectrum, replacing one entry of the row at a time. A *partly filled row* has entries of
        row n up to some place, and those of row n + 1 from there on.
        """
        dtype = integer_array([k * self.traces[-1]], headroom=4).dtype
        low = (-(-k * self.ranges[..., 0] // 1)).astype(dtype)
        high = (k * self.ranges[..., 1] // 1).astype(dtype)
        rows = np.append(low[-1], 0)[None].astype(dtype)
        for n, m in product(range(len(low) - 2, -1, -1), range(low.shape[1])):
            if not self.unpinned[n : n + 2, m : m + 2].any():
                rows[:, m] = low[n, m]
                continue
            # In the interior an inequality is strict, unless both its entries are pinned.
            gap_above = 1 if interior and (self.unpinned[n, m] or self.unpinned[n + 1, m]) else 0
            gap_below = 1 if interior and (self.unpinned[n, m] or self.unpinned[n + 1, m + 1]) else 0
            rows, order, starts = _grouped_but_for(m, rows)
            # The last row of a group has the largest old entry, and so allows the most new ones.
            largest = rows[np.append(starts[1:], len(rows)) - 1]
            bottom, top = _window(largest, m, low[n], high[n], k * self.traces[n])
            bottom = np.maximum(bottom, largest[:, m + 1] + gap_below)
            top = np.minimum(top, largest[:, m] - gap_above)
            sizes = np.maximum(top - bottom + 1, 0)
            check_memory(
                BYTES_PER_STATE * rows.shape[1] * int(sizes.sum()), "the partly filled rows of this count"
            )
            sizes = sizes.astype(np.intp)
            groups = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(rows)))
            first = (np.cumsum(sizes) - sizes)[groups]
            served = np.clip(rows[:, m] - gap_above - bottom[groups] + 1, 0, sizes[groups]).astype(np.intp)
            rows = _with_each_value(largest, m, bottom, sizes)
            yield Step((n, m + 1), order, first, first + served, rows[:, m])
            if not len(rows):
                return

    def count(self, k: int, interior: bool = False) -> int:
        """The integer tables of the k-fold polytope, or those of its interior."""
        counts = np.ones(1, dtype=np.int64)
        for step in self._steps(k, interior):
            counts = step.forwards(counts)
        return int(counts.astype(object).sum())

    def sums(self, k: int, interior: bool = False) -> dict[Entry, int]:
        """The sum of each unpinned entry over those tables: its value, times the ways to reach it and to go on."""
        steps = []
        counts = np.ones(1, dtype=np.int64)
        for step in self._steps(k, interior):
            counts = step.forwards(counts)
            steps.append((step, counts, step.values.copy()))
        sums = dict.fromkeys(((n, m + 1) for n, m in np.argwhere(self.unpinned).tolist()), 0)
        onwards = np.ones(len(counts), dtype=np.int64)
        for step, ways, values in reversed(steps if len(onwards) else []):
            if step.entry in sums:
                sums[step.entry] = int((ways.astype(object) * onwards).dot(values.astype(object)))
            onwards = step.backwards(onwards)
        return sums

    def states(self, k: int) -> float:
        """About how many partly filled rows a count meets in each step: a box of ranges, less its disorder."""
        spans = np.minimum((self.ranges[..., 1] - self.ranges[..., 0]) * k, MAX_SPAN).astype(float)
        widths = (spans > 0).sum(axis=1)
        logs = np.log1p(spans).sum(axis=1) - np.array([math.lgamma(max(w, 1)) for w in widths])
        return float((np.exp(np.minimum(logs, math.log(MAX_SPAN))) * widths).sum())

    def seconds(self) -> float:
        """The nominal time of `volume`."""
        return 2 * SECONDS_PER_STATE * sum(self.states(k) for k in range(1, self._last_multiple() + 1))

    def fits_in_memory(self, period: int = 1) -> bool:
        """The largest step of a count was measured to take about M² bytes, or more, for each of its `states`."""
        try:
            check_memory(
                int(self.ranges.shape[1] ** 2 * self.states(period * self._last_multiple())), "a count"
            )
        except LimitError:
            return False
        return True

    def _last_multiple(self) -> int:
        """Small multiples have no interior points and cost nothing, so the largest is less than half the dimension."""
        spans = (self.ranges[..., 1] - self.ranges[..., 0])[self.unpinned[:, :-1]]
        return max(1, math.ceil((self.dimension - min(len(self.traces) / max(spans), self.dimension)) / 2))

    def volume(self) -> Fraction:
        """The leading term of the count."""
        return leading_term(self.values()[1])

    def values(self) -> tuple[int, list[int]]:
        """The count is a polynomial in k, though the vertices need not be integral. This is a first k and the values.

        By Ehrhart reciprocity its value at −k is ± the count of the interior, so both sides give nodes.
        """
        d = self.dimension
        values = deque([1])  # the polynomial from −below to above
        above = below = 0
        with stage("counts of integer tables", d) as advance:
            for _ in range(d):
                # The side with the smaller count is the cheaper one to extend.
                if below == 0 or abs(values[0]) <= values[-1]:
                    below += 1
                    values.appendleft((-1) ** d * self.count(below, interior=True))
                else:
                    above += 1
                    values.append(self.count(above))
                advance(1)
        return -below, list(values)


def leading_term(values: Sequence[int]) -> Fraction:
    """The top coefficient of the polynomial that has these values at consecutive integers."""
    degree = len(values) - 1
    difference = sum((-1) ** (degree - j) * math.comb(degree, j) * value for j, value in enumerate(values))
    return Fraction(difference, math.factorial(degree))


def _grouped_but_for(m: int, rows: Integers) -> tuple[Integers, Indices, Indices]:
    """Sort the rows into groups that differ only in entry m, which rises. Also gives that order, and the starts."""
    others = np.delete(rows, m, axis=1)
    others = others[:, (others != others[0]).any(axis=0)]  # constant columns would only slow the sort
    order = np.lexsort([rows[:, m], *others.T])
    others = others[order]
    starts = np.flatnonzero(np.append(True, (others[1:] != others[:-1]).any(axis=1)))
    return rows[order], order, starts


def _window(rows: Integers, m: int, low: Integers, high: Integers, trace: int) -> tuple[Integers, Integers]:
    """The values of the new entry m that lie in its range, and with which the later entries can make the trace."""
    remaining = trace - rows[:, :m].sum(axis=1)
    most_later = np.minimum(rows[:, m + 1 : -1], high[m + 1 :]).sum(axis=1)
    least_later = np.maximum(rows[:, m + 2 :], low[m + 1 :]).sum(axis=1)
    return np.maximum(low[m], remaining - most_later), np.minimum(high[m], remaining - least_later)


def _with_each_value(rows: Integers, m: int, bottom: Integers, sizes: Indices) -> Integers:
    """Each row repeated, with its entry m counting up from the bottom."""
    owners = np.repeat(np.arange(len(rows)), sizes)
    repeated = rows[owners]
    repeated[:, m] = bottom[owners] + (np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners])
    return repeated
