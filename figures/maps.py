"""The region coloured by a measure of the frames over it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Indices, Numbers, Real, Seed
from ..base.arguments import generator, whole_number
from ..construction.build import build_frame
from ..construction.choices import ChoiceName
from ..construction.fields import Field
from ..construction.measures.names import AnyMeasure, find_measure, measure_label
from ..construction.over_tables.measuring import JobOverTables, Over, measure_over
from ..eigensteps.points import interior_table
from ..eigensteps.polytope import check_polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import pick
from ..eigensteps.vocabulary import Entry
from ..sampling.jobs import draw
from .finishing import plotting
from .marks import draw_mark, table_of_frame
from .page import Font, Width
from .projection import Shadow, choose_entries, shadow, sliced
from .region import draw_dots, draw_shadow, name_corners, plot_region, region_title
from .shading import SUBDIVISIONS, add_colour_bar, mesh_of
from .style import COLOUR_MAP, GREY, UNSEEN_RANGE, axes_for, spans_decades

IDENTITY_FRAMES = "real frames with U₁ = Vₙ = I"


MOST_DOTS, FEWEST_DOTS, FEWEST_SUBDIVISIONS = 3000, 100, 8
"""The most fill a picture. With under the fewest, no pattern would show."""

MAP_SECONDS = 15.0
"""By default a map has fewer points if it would take longer than this nominal time."""

MAX_PROJECTED_DIMENSION = 3000
"""Past this, the linear programs for an outline take minutes, and a survey shows its points alone."""


@plotting
def plot_map(
    polytope: Region,
    measure: AnyMeasure = "coherence",
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: Axes | None = None,
    size: int | None = None,
    rng: Seed = None,
    fixed: Mapping[Entry, Real] | None = None,
    mark: ArrayLike | None = None,
    workers: int = 1,
    field: ChoiceName = "real",
    over: Over | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Colour each point of the region by a measure of the best frame over it.

    A polytope or a slice of dimension 2 is coloured throughout. In a projection many tables lie behind each point, so
    uniform tables are drawn as dots. The title says what the colours are of.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    measure
        A name from `MEASURES`, or your own function of one frame or of a batch.
    coordinates
        One, two or three entries (n, m) to project on. The default is as in `plot_region`.
    ax
        The axes to draw on. By default a new figure is made.
    size
        The number of dots. The default is 3,000, or fewer if their searches would take over 15 s.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    fixed
        Values for other entries, to map the slice through them.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    field
        "real" or "complex". "identity" means the real frames with `over="identity"`.
    over
        "best", "mean", "worst" or "identity", as in `measure_over`. The default is the best. For a verdict such as
        "full_spark" it is the mean, which is how often that holds.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    Axes
        The axes drawn on.

    Raises
    ------
    ValueError
        If an entry is not in the table.
    LimitError
        If the searches are past the limit of `measure_over`.
    """
    polytope = sliced(polytope, fixed)
    check_polytope(polytope.whole)
    record = find_measure(measure)
    entries = choose_entries(polytope, coordinates)
    rng = generator(rng)
    if field == "identity":
        if over not in (None, "identity"):
            raise ValueError(f"over={over!r} needs the field 'real' or 'complex'")
        field, over = "real", "identity"
    inner = np.asarray(
        polytope.inner_table if isinstance(polytope, Section) else interior_table(polytope.whole), float
    )
    is_verdict = np.asarray(record(build_frame(inner))).dtype == bool
    over = over or ("mean" if is_verdict else "best")
    seconds_each = JobOverTables(inner, record, field, over).seconds_for_like_tables
    affordable = MAP_SECONDS / seconds_each if seconds_each else math.inf
    if not entries:
        return plot_region(polytope, ax=ax)
    outline = shadow(polytope, entries)
    triangles = None
    dots = None
    if polytope.dimension == len(entries) == 2 and outline.faces:
        subdivisions = math.sqrt(2 * affordable / len(outline.points))
        tables, triangles = mesh_of(outline, int(np.clip(subdivisions, FEWEST_SUBDIVISIONS, SUBDIVISIONS)))
    else:
        size = (
            int(np.clip(affordable, FEWEST_DOTS, MOST_DOTS))
            if size is None
            else whole_number(size, "size", 1)
        )
        tables = draw(polytope, size, "eigensteps", field=None, rng=rng, workers=workers).tables
        dots = "on uniform tables"
    values = measure_over(tables, record, field=field, over=over, rng=rng, workers=workers)
    title = map_title(polytope, entries, _frames_in_words(over, field, is_verdict), dots)
    star = None if mark is None else table_of_frame(polytope, mark)
    return draw_map(ax, outline, pick(tables, entries), values, record.name, title, triangles, star)


def _frames_in_words(over: Over, field: Field, is_verdict: bool) -> str:
    if over == "identity":
        return IDENTITY_FRAMES
    if over == "mean":
        return (
            f"{'how often it holds' if is_verdict else 'the mean'} among the {field} frames over each table"
        )
    return f"the {over} {field} frame found over each table"


def map_title(
    polytope: Region,
    entries: Sequence[Entry],
    frames: str,
    law: str | None,
    remark: str | None = None,
) -> str:
    """At most three lines: the data, what part of the polytope is seen, and what the colours are of."""
    return region_title(polytope, entries, remark) + f"\n{frames}" + (f", {law}" if law else "")


def _colour_scale(values: Floats) -> Normalize:
    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if finite.size else (0.0, 1.0)
    if high - low <= UNSEEN_RANGE * abs(high):
        room = abs(high) / 10 or 0.1
        return Normalize(low - room, high + room)
    return LogNorm(low, high) if spans_decades(low, high) else Normalize(low, high)


def draw_map(
    ax: Any,
    outline: Shadow,
    points: Floats,
    values: Numbers,
    measure: str,
    title: str,
    triangles: Indices | None = None,
    star: Floats | None = None,
) -> Axes:
    dimensions = len(outline.entries)
    values = np.asarray(values, dtype=float)
    ax = axes_for(ax, dimensions, (6.4, 5.6) if dimensions > 1 else (6.4, 2.6))
    draw_shadow(ax, outline, filled=False)
    style = {"cmap": plt.get_cmap(COLOUR_MAP).with_extremes(bad=GREY), "norm": _colour_scale(values)}
    if triangles is None:
        colours = draw_dots(ax, points, c=values, plotnonfinite=True, **style)
    else:
        colours = ax.tripcolor(*points.T, values, triangles=triangles, rasterized=True, zorder=1, **style)
    label = measure_label(measure) + ("" if np.isfinite(values).all() else " (grey: infinite)")
    add_colour_bar(ax, colours, dimensions, label=label, ticks=None if np.isfinite(values).any() else [])
    ax.set_title(title, fontsize=10)
    if star is not None:
        draw_mark(ax, star, outline.entries)
    name_corners(ax, outline)
    return ax
