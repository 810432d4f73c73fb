"""What the page needs to move a point through the polytope, or through a slice of it."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..base.numbers.notation import show_power_of_two
from ..base.numbers.rationals import as_floats
from ..eigensteps.chart import Chart
from ..eigensteps.geometry.facets import facets
from ..eigensteps.geometry.ranges import ranges_in_fractions
from ..eigensteps.layout import Layout
from ..eigensteps.linear.centre import center
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import pick
from ..topology.tiles import generic_tiles, loose_tiles


def can_be_steered(region: Region) -> bool:
    """The page knows constants and row sums, but no ties between free entries. Those come only on the boundary."""
    return not isinstance(region, Section) or region.is_inner


def steering_of(polytope: Region) -> dict[str, Any]:
    chart = _chart_with_held_entries(polytope) if isinstance(polytope, Section) else polytope.chart
    layout = chart.layout
    sides = facets(polytope)
    nodes = layout.nodes[sides.pairs[..., 0], sides.pairs[..., 1] - 1]
    free = layout.free_entries()
    labels = generic_tiles(polytope.whole)
    loose = loose_tiles(labels, up_to_rotation=True)
    return {
        "nodes": layout.nodes,
        "constants": as_floats(layout.constants, layout.unit),
        "groupStarts": layout.group_starts,
        "groupSums": as_floats(layout.group_sums, layout.unit),
        "coordinates": chart.kept,
        "dropped": chart.dropped,
        "entries": free,
        "ranges": np.array(list(ranges_in_fractions(polytope, free).values()), dtype=float),
        "facets": [(*pair, str(side)) for pair, side in zip(nodes.tolist(), sides, strict=True)],
        "centre": pick(center(polytope), free),
        "tiles": np.where(np.isin(labels, loose), np.searchsorted(loose, labels), -1),
        "angles": _angles(polytope.whole.layout),
        "tileCount": len(loose),
        "sheetCount": show_power_of_two(len(loose)),
    }


def _chart_with_held_entries(section: Section) -> Chart:
    """The slice as a layout of its own, in which the fixed variables have become constants."""
    layout = section.layout
    forms = section.solution.chart.forms
    is_free = np.array([bool(terms) for terms, _ in forms], bool)
    held = np.flatnonzero(~is_free)
    renumbered = np.append(np.cumsum(is_free) - 1, np.arange(-len(layout.constants), 0))
    renumbered[held] = np.arange(-len(held), 0) - len(layout.constants)
    groups = [range(start, stop) for start, stop in pairwise(layout.group_starts.tolist())]
    left = [
        (
            int(is_free[group].sum()),
            total - sum(forms[variable][1] for variable in group if not is_free[variable]),
        )
        for group, total in zip(groups, layout.group_sums, strict=True)
        if is_free[group].any()
    ]
    own = replace(
        layout,
        nodes=renumbered[layout.nodes],
        constants=np.array([*(forms[variable][1] for variable in held), *layout.constants], dtype=object),
        group_starts=np.cumsum([0, *(count for count, _ in left)]),
        group_sums=np.array([total for _, total in left], dtype=object),
    )
    return Chart(own, section.coordinates, renumbered[section.chart.kept])


def _angles(layout: Layout) -> list[dict[str, Any]]:
    """For each default coordinate: where its eigenvalue stands, and where the largest free one of its row does."""
    places = defaultdict(list)
    for (n, m), node in np.ndenumerate(layout.nodes):
        places[node].append((n, m + 1))
    return [
        {"places": places[variable], "reference": places[start]}
        for start, stop in pairwise(layout.group_starts.tolist())
        for variable in range(start + 1, stop)
    ]
