"""A family of polytopes: its region in each stretch between walls, above the graph of its volume."""

import math
from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from ..base.aliases import Floats
from ..base.limits import LimitError
from ..eigensteps.formulas.family import Family
from ..eigensteps.formulas.pieces import values_of
from ..eigensteps.vocabulary import Entry
from .page import new_figure
from .projection import choose_entries, shadow
from .region import draw_shadow, padded_limits
from .style import COLOUR_MAP, GREY, finish_axes

PANELS_IN_A_ROW, PANEL_INCHES, GRAPH_INCHES = 4, 2.6, 2.8
"""What stays legible on a screen."""

MAX_PANELS = 24
"""More regions than this fill a page."""

CURVE_POINTS = 60
"""On each stretch. The graph then looks smooth."""


def plot_family(family: Family, coordinates: Iterable[Entry] | None = None) -> Any:
    """Each panel shows the member at the middle of its stretch. Returns all the axes, the graph last."""
    stretches = family.stretches
    if len(stretches) > MAX_PANELS:
        raise LimitError(
            f"this family has {len(stretches)} stretches, and a picture holds {MAX_PANELS}: inspect lists them"
        )
    members = [family.at(middle) for *_, middle in stretches]
    widest = max(members, key=lambda member: member.dimension)
    entries = choose_entries(widest, coordinates or widest.coordinates[:2] or [(1, 1)])
    if len(entries) > 2:
        raise ValueError("a family is drawn on one or two entries")
    columns = min(len(members), PANELS_IN_A_ROW)
    rows = math.ceil(len(members) / columns)
    figure = new_figure((max(columns * PANEL_INCHES, 2 * PANEL_INCHES), rows * PANEL_INCHES + GRAPH_INCHES))
    grid = figure.add_gridspec(rows + 1, columns)
    outlines = [shadow(member, entries) for member in members]
    limits = padded_limits(np.vstack([outline.points for outline in outlines]), 0.08)
    colours = plt.get_cmap(COLOUR_MAP)(np.linspace(0, 0.85, len(members)))
    panels: list[Any] = []
    for place, (outline, (low, high, middle)) in enumerate(zip(outlines, stretches, strict=True)):
        shared = {"sharex": panels[0], "sharey": panels[0]} if panels else {}
        panels.append(figure.add_subplot(grid[divmod(place, columns)], **shared))
        draw_shadow(panels[-1], outline, color=tuple(colours[place]))
        panels[-1].set_title(f"{low} < {family.symbol} < {high}, at {middle}".replace("inf", "∞"), fontsize=9)
        if place % columns:
            panels[-1].set_ylabel("")
    panels[0].set(**dict(zip(["xlim", "ylim"], limits, strict=False)))
    graph = figure.add_subplot(grid[rows, :])
    _draw_volume(graph, family, colours)
    seen = f", projected from dimension {widest.dimension}" if widest.dimension > len(entries) else ""
    figure.suptitle("The " + family.describe() + seen, fontsize=10, wrap=True, parse_math=False)
    return np.array([*panels, graph])


def _draw_volume(ax: Any, family: Family, colours: Floats) -> None:
    for (low, high, middle), colour in zip(family.stretches, colours, strict=True):
        ends = [float(end if math.isfinite(end) else middle + math.copysign(1, end)) for end in (low, high)]
        values = np.linspace(ends[0], ends[1], CURVE_POINTS)
        ax.plot(values, values_of(family.pieces, values), color=colour, lw=2, gid="volume")
    for wall in family.walls:
        ax.axvline(float(wall), color=GREY, lw=0.6, ls=":")
    finish_axes(ax, [str(family.symbol), "volume"])
    ax.set_xticks(list(map(float, family.walls)), list(map(str, family.walls)))
    ax.set_ylim(bottom=0)
