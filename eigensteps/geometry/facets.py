"""Which interlacing inequalities are facets, decided exactly and without a solver.

Forget the row sums, and an inequality is a facet unless a chain of others implies it. It stays one with
them if it can be made tight for all lengths near the given ones, which `ranges.Levels` decides.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from ...base.graphs import component_labels
from ...base.running.progress import stage
from ..chart import Form, form_difference
from ..inequalities import Inequalities
from ..polytope import Polytope, of_one_polytope
from ..regions.region import Region, check_region
from ..regions.simplex import System
from ..schur_horn import Part
from ..vocabulary import Entry
from .ranges import Levels, places_in_whole

Link = tuple[Entry, Entry]
"""An inequality λ(lower) ≤ λ(upper) within one part."""


@of_one_polytope
def facets(polytope: Region) -> Inequalities:
    """The irredundant inequalities, found exactly.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.

    Returns
    -------
    Inequalities
        One for each facet, listed by step. A point has none.

    See Also
    --------
    entry_ranges : The least and the greatest value of each entry.

    Notes
    -----
    Whether an interlacing inequality can be tight by itself is read from the cuts of a flow problem, so no linear
    program is solved.

    References
    ----------
    Haga and Pegel, arXiv:1507.04197, count the facets for equal norm tight frames.

    Examples
    --------
    >>> import framespace as fs
    >>> print(fs.facets(fs.Polytope.untf(3, 5)))
    λ(3;3) ≥ 0
    λ(3;3) ≤ λ(2;2)
    λ(3;3) + λ(2;2) ≤ 4/3
    λ(2;2) ≤ λ(3;3) + 2/3
    λ(2;2) ≥ 1/3
    """
    check_region(polytope)
    if not isinstance(polytope, Polytope):
        inequalities = polytope.inequalities()
        with stage("finding the facets"):
            return inequalities[System.of(polytope).facets_among(range(len(inequalities)))]
    wanted = {key for part in polytope.parts if part.dimension for key in _facet_keys(polytope, part)}
    inequalities = polytope.inequalities()
    chosen: dict[Hashable, int] = {}
    for index, (lower, upper) in enumerate(inequalities.nodes.tolist()):
        if (key := _half_space(polytope, lower, upper)) in wanted:
            chosen.setdefault(key, index)
    return inequalities[list(chosen.values())]


def _half_space(polytope: Polytope, lower: int, upper: int) -> Hashable:
    """A key that two inequalities share exactly when the row sums make them the same."""
    terms, constant = polytope.chart.difference(lower, upper)
    return tuple(terms.items()), constant


def _facet_keys(polytope: Polytope, part: Part) -> Iterator[Hashable]:
    levels = Levels.of_part(part, polytope.layout.unit)
    places = places_in_whole(polytope.layout, part, levels)
    classes = defaultdict(list)
    pattern = _Pattern(levels, set(places))

    def form(entry: Entry, other: Entry) -> Form:
        """A pinned entry is a constant, which lies as much higher in the whole table as its neighbour does."""
        if entry in places:
            return polytope.chart.form(places[entry].node)
        return {}, levels.least(entry) + places[other].shift

    for link in pattern.links:
        terms, constant = form_difference(form(*link), form(*link[::-1]))
        if terms:
            classes[tuple(terms.items()), constant].append(link)
    return (key for key, links in classes.items() if pattern.is_facet(links))


class _Pattern:
    """The skew Gelfand-Tsetlin pattern of one part, with the links that involve an unpinned entry."""

    def __init__(self, levels: Levels, unpinned: set[Entry]) -> None:
        self.levels = levels
        self.unpinned = unpinned
        links = []
        for entry in sorted(unpinned):
            links += [(entry, upper) for upper in _above(entry)]
            links += [(lower, entry) for lower in _below(entry)]
        self.links: list[Link] = list(dict.fromkeys(links))

    def is_facet(self, links: list[Link]) -> bool:
        """Whether the half-space that these links all describe is a facet."""
        direct = [link for link in links if not self._implied(link)]
        window = self.levels.window(*direct[0]) if direct else None
        return window is not None and (window.strict or self._tight_alone(links))

    def _implied(self, link: Link) -> bool:
        """Whether the link follows from a constant between its ends, or from one that bounds the other neighbour."""
        lower, upper = link
        least, greatest = self.levels.least, self.levels.greatest
        if upper not in self.unpinned:
            # Another entry above `lower` is the tighter bound if it is less, or is free to be less.
            return any(
                greatest(other) < greatest(upper)
                or (greatest(other) == greatest(upper) and other in self.unpinned)
                for other in _above(lower)
            )
        if lower not in self.unpinned:
            return any(
                least(other) > least(lower) or (least(other) == least(lower) and other in self.unpinned)
                for other in _below(upper)
            )
        return greatest(lower) <= least(upper)

    def _tight_alone(self, links: list[Link]) -> bool:
        """Whether some table has these links tight and no others.

        Take any pattern in which just they are tight. Such a table exists exactly when the links can
        still be made tight after a tiny multiple of that pattern's data is taken from ours.
        """
        height = self._pattern(links)
        if height is None:
            return False
        levels = self.levels
        columns = range(1, len(self.levels.spectrum) + 1)
        traces = [sum(height[self._name((n, m))] for m in columns) for n in range(levels.K + 1)]
        # Larger than any pairing of two cuts' values on the pattern, so the multiple is tiny enough.
        magnify = 64 * (levels.K + len(columns)) ** 8
        spectrum, initial = (
            [magnify * v - (height[v] - height[0]) for v in values]
            for values in (levels.spectrum, levels.initial)
        )
        lengths = [magnify * v - (b - a) for v, (a, b) in zip(levels.lengths, pairwise(traces), strict=True)]
        return Levels(spectrum, lengths, initial).window(*links[0]) is not None

    def _name(self, entry: Entry) -> Hashable:
        return entry if entry in self.unpinned else self.levels.least(entry)

    def _pattern(self, tight: list[Link]) -> dict[Hashable, int] | None:
        """Heights that are equal across the given links and rise across all others, if that can be."""
        rising = [(self._name(a), self._name(b)) for a, b in self.links if (a, b) not in tight]
        rising += pairwise(sorted({0, *self.levels.spectrum, *self.levels.initial}))
        level = [(self._name(a), self._name(b)) for link in tight for a, b in (link, link[::-1])]
        index = {name: i for i, name in enumerate(dict.fromkeys(n for edge in rising + level for n in edge))}
        edges = np.array([[index[a], index[b]] for a, b in rising + level])
        tiles = component_labels(len(index), edges, directed=True)
        order: TopologicalSorter[int] = TopologicalSorter()
        for lower, upper in tiles[edges[: len(rising)]].tolist():
            if lower == upper:
                return None
            order.add(upper, lower)
        rank = {tile: place for place, tile in enumerate(order.static_order())}
        return {name: rank[tiles[i]] for name, i in index.items()}


def _above(entry: Entry) -> list[Entry]:
    n, m = entry
    return [(n + 1, m), (n - 1, m - 1)] if m > 1 else [(n + 1, m)]


def _below(entry: Entry) -> list[Entry]:
    n, m = entry
    return [(n + 1, m + 1), (n - 1, m)]
