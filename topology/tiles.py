"""Which entries of a table are joined by tight interlacing inequalities.

A *link* is the inequality between two neighbouring entries. A *tile* of a table is a connected set of equal entries. A
*zone* of a polytope is a set of entries that is connected by the links that are tight somewhere in it. Both are given
as an array (N+1, M) of labels.
"""

from fractions import Fraction

import numpy as np

from ..base.aliases import Indices
from ..base.graphs import component_labels
from ..base.running.progress import stage
from ..eigensteps.geometry.ranges import Levels, places_in_whole
from ..eigensteps.points import top_kill
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Entry


def links(N: int, M: int) -> Indices:
    """The places of each link's lower and upper entry in the flattened table, (count, 2), step by step."""
    places = np.arange((N + 1) * M).reshape(N + 1, M)
    rising = np.stack([places[:-1], places[1:]], axis=-1)  # λ(n;m) ≤ λ(n+1;m)
    falling = np.stack([places[1:, 1:], places[:-1, :-1]], axis=-1)  # λ(n+1;m+1) ≤ λ(n;m)
    return np.concatenate([rising, falling], axis=1).reshape(-1, 2)


def _joined(*tables: np.ndarray) -> Indices:
    """Labels for the entries, joined across each link that is tight in one of the tables. Row N is joined too."""
    rows, M = tables[0].shape
    pairs = links(rows - 1, M)
    is_tight = np.any([table.ravel()[pairs[:, 0]] == table.ravel()[pairs[:, 1]] for table in tables], axis=0)
    last_row = np.arange((rows - 1) * M, rows * M)
    along_last_row = np.column_stack([last_row[:-1], last_row[1:]])
    return component_labels(rows * M, np.vstack([pairs[is_tight], along_last_row])).reshape(rows, M)


def generic_tiles(polytope: Polytope) -> Indices:
    """The tiles of an interior table. Those that reach row N share one label, since they carry no sign."""
    return _joined(polytope.layout.nodes)


def loose_tiles(labels: Indices, *, up_to_rotation: bool) -> Indices:
    """The labels of the tiles or zones that carry a sign. A rotation can change that of one that reaches row 0."""
    return np.setdiff1d(labels, labels[[0, -1] if up_to_rotation else [-1]])


def zones(polytope: Polytope) -> Indices:
    """The zones, found exactly. Those that reach row N share one label.

    Top Kill's table has so many ties that it leaves few links between different labels. Only those need a test.
    """
    nodes = polytope.layout.nodes
    labels = _joined(nodes, np.asarray(top_kill(polytope))).ravel()
    pairs = links(polytope.N, polytope.M)
    pairs = pairs[labels[pairs[:, 0]] != labels[pairs[:, 1]]]
    merged = np.arange(labels.max() + 1)
    meetings = _Meetings(polytope)
    with stage("testing inequalities", len(pairs)) as advance:
        for (first, second), (lower, upper) in zip(labels[pairs], nodes.ravel()[pairs].tolist(), strict=True):
            if merged[first] != merged[second] and meetings.can_meet(lower, upper):
                merged[merged == merged[first]] = merged[second]
            advance(1)
    return merged[labels].reshape(nodes.shape)


class _Meetings:
    """Whether the two sides of a link are equal somewhere in the polytope, by the cuts of `Levels`."""

    def __init__(self, polytope: Polytope) -> None:
        layout = polytope.layout
        self.constants = layout.constants
        # For each variable: its part's cuts, its entry in that part, and how much higher it lies in the whole.
        self.variables: dict[int, tuple[Levels, Entry, int]] = {}
        for part in (part for part in polytope.parts if part.dimension):
            levels = Levels.of_part(part, layout.unit)
            for entry, (node, shift) in places_in_whole(layout, part, levels).items():
                self.variables[node] = (levels, entry, shift)

    def can_meet(self, lower: int, upper: int) -> bool:
        if lower >= 0 and upper >= 0:
            levels, entry, shift = self.variables[lower]
            other_levels, other_entry, other_shift = self.variables[upper]
            if levels is other_levels:  # with unequal shifts, levels that were cut out lie between the two
                return shift == other_shift and levels.window(entry, other_entry) is not None
        # Otherwise the two vary independently.
        return self._extreme(lower, greatest=True) == self._extreme(upper, greatest=False)

    def _extreme(self, node: int, *, greatest: bool) -> Fraction:
        if node < 0:
            return self.constants[node]
        levels, entry, shift = self.variables[node]
        window = levels.window(entry, None) if greatest else levels.window(None, entry)
        assert window  # the polytope is not empty
        return (window.high if greatest else window.low) + shift
