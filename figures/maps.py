"""The region coloured by a measure of the frames over it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Indices, Numbers, Real, Seed
from ..base.arguments import generator, whole_number
from ..base.running.blas_threads import blas_limit_for
from ..base.running.progress import stage
from ..base.running.workers import run_in_order, worker_count
from ..construction.choices import ChoiceName, build_with
from ..construction.measures.names import AnyMeasure, find_measure, measure_label
from ..eigensteps.linear.programs import Program
from ..eigensteps.points import repair
from ..eigensteps.polytope import Polytope, check_polytope
from ..eigensteps.tables import pick
from ..eigensteps.vocabulary import Entry
from ..sampling.jobs import draw
from ..sampling.walks import hit_and_run
from ..sampling.walks.infinite_mass import has_infinite_mass
from .finishing import plotting
from .marks import draw_mark, table_of_frame
from .page import Font, Width
from .projection import Shadow, choose_entries, shadow, slice_dimension
from .region import draw_dots, draw_shadow, name_corners, plot_region, region_title
from .shading import add_colour_bar, law_of_tables, mesh_of
from .style import COLOUR_MAP, GREY, UNSEEN_RANGE, axes_for, spans_decades

PIECE, START_CORNERS = 250, 24
"""The frames that a worker measures at once, and the corners of a slice whose mean starts a walk in it."""

MAX_PROJECTED_DIMENSION = 3000
"""Past this, the linear programs for an outline take minutes, and a survey shows its points alone."""


@plotting
def plot_map(
    polytope: Polytope,
    measure: AnyMeasure = "coherence",
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: Axes | None = None,
    size: int = 3000,
    rng: Seed = None,
    fixed: Mapping[Entry, Real] | None = None,
    mark: ArrayLike | None = None,
    workers: int = 1,
    field: ChoiceName = "identity",
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Colour the region by a measure of the frame built on each table.

    A polygon with the identity choices is coloured throughout. Otherwise many frames lie over each point, and
    samples are drawn as dots. The title states their law.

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
        The number of dots.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    fixed
        Values for other entries, to map the slice through them.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    field
        The frames follow the natural law of this field, "real" or "complex". In a slice, and for real data that have no
        such law, they are built on uniform tables. So they are with "identity", the default, whose U_1 and V_n are the
        identity.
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
    """
    check_polytope(polytope)
    evaluate = find_measure(measure)
    name = evaluate.name
    entries = choose_entries(polytope, coordinates, fixed)
    rng = generator(rng)
    if not entries:
        return plot_region(polytope, ax=ax, fixed=fixed)
    outline = shadow(polytope, entries, fixed)
    triangles = None
    law = None
    if slice_dimension(polytope, fixed) == len(entries) == 2 and outline.faces and field == "identity":
        tables, triangles = mesh_of(outline)
    elif fixed:
        tables = _in_slice(polytope, fixed, whole_number(size, "size", 1), rng)
        law = "on tables from a uniform walk in the slice"
    else:
        is_natural = field == "real" and not has_infinite_mass(polytope)
        drawn = draw(
            polytope, size, "eigensteps", field="real" if is_natural else None, rng=rng, workers=workers
        )
        tables = drawn.tables
        law = f"on {law_of_tables(drawn.settings['law'])}"
    values = _measured(tables, evaluate, field, rng, worker_count(workers))
    title = map_title(polytope, entries, fixed, field, law)
    star = None if mark is None else table_of_frame(polytope, mark)
    return draw_map(ax, outline, pick(tables, entries), values, name, title, triangles, star)


def _in_slice(polytope: Polytope, fixed: Mapping[Entry, Real], size: int, rng: np.random.Generator) -> Floats:
    program = Program(polytope, fixed)
    start = np.mean(
        [program.table(rng.standard_normal(polytope.dimension)) for _ in range(START_CORNERS)], axis=0
    )
    return repair(polytope, hit_and_run.slice_tables(polytope, start, fixed, size, rng))


def _measured(
    tables: Floats,
    evaluate: Callable[..., Any],
    choices: ChoiceName,
    rng: np.random.Generator,
    workers: int,
) -> Numbers:
    """In pieces with seeds of their own, so that the workers do not change the result."""
    pieces = np.array_split(tables, math.ceil(len(tables) / PIECE) or 1)
    seeds = rng.integers(2**63, size=len(pieces))
    values = []

    def one(index: int) -> Any:
        with blas_limit_for(math.prod(tables.shape[1:])):
            return evaluate(build_with(pieces[index], choices, seeds[index]))

    with stage("measuring frames", len(tables)) as advance:
        for piece in run_in_order(one, range(len(pieces)), workers, None):
            values.append(piece)
            advance(len(piece))
    return np.concatenate(values)


def map_title(
    polytope: Polytope,
    entries: Sequence[Entry],
    fixed: Mapping[Entry, Real] | None,
    choices: ChoiceName,
    law: str | None,
    remark: str | None = None,
) -> str:
    """At most three lines: the data, what part of the polytope is seen, and what the colours are of."""
    frames = "real frames with U₁ = Vₙ = I" if choices == "identity" else f"random {choices} frames"
    return region_title(polytope, entries, fixed, remark) + f"\n{frames}" + (f", {law}" if law else "")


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
