"""The region of valid eigensteps: a point, a segment, a polygon or a solid, or a shadow or slice of more."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Real, Seed
from ..base.arguments import whole_number
from ..base.numbers.notation import first_few, show_briefly, without_dust
from ..construction.fields import Field
from ..eigensteps.polytope import Polytope, describe_data
from ..eigensteps.regions.region import Region, check_region, is_algebraic
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import pick, read_entry
from ..eigensteps.vocabulary import Entry
from ..sampling.jobs import draw
from .finishing import plotting
from .frames import plot_eigensteps
from .geometry import Geometry
from .labels import label_points
from .marks import draw_mark, table_of_frame
from .page import Font, Width, new_figure
from .projection import NO_EXTENT, Shadow, choose_entries, shadow, sliced
from .shading import STRIP, law_of_tables, needs_draws, shade_by_draws, shade_by_formula
from .solids import SolidEdges
from .style import (
    BLUE,
    FILL,
    SOLID_FILL,
    VERMILLION,
    AxesGrid,
    axes_for,
    entry_label,
    finish_axes,
)
from .texts import with_slashes

# What stays legible in a figure of the default size.
MAX_LABELS = 16
MAX_DOTS, MAX_LARGE_DOTS = 20_000, 3000
MAX_GRID_ENTRIES = 8
MAX_TITLE_LENGTH = 64
MAX_TITLED_ENTRIES = 3

TINT = 0.2
"""The opacity of a region in a chosen colour, through which others still show."""

SOLID_MARGIN = 0.17
"""The room round a solid, as a share of its extent, that keeps its corners' labels off the axes."""


@plotting
def plot_region(
    polytope: Region,
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: Axes | None = None,
    samples: ArrayLike | None = None,
    fixed: Mapping[Entry, Real] | None = None,
    mark: ArrayLike | None = None,
    law: str | None = None,
    rng: Seed = None,
    shade: Literal["density"] | None = None,
    field: Field | None = None,
    color: Any = None,
    label: str | None = None,
    workers: int = 1,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw the polytope with its corners.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    coordinates
        One, two or three entries (n, m) to project on. The default is the polytope's coordinates if there are
        at most three, else the first two. A polytope that is one point is shown as its table.
    ax
        The axes to draw on. By default a new figure is made.
    samples
        A batch of tables to draw as dots, or the number of uniform ones to draw.
    fixed
        Values for other entries, to draw the slice through them.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.
    law
        What the samples are a sample of, in words, for the title.
    rng
        A seed or a NumPy Generator, for samples that are given as a count.
    shade
        "density" shades the region by the natural law of the eigensteps. Above dimension 2 that of the projection is
        estimated from draws, and a count in `samples` says from how many.
    field
        The field of that law, "real" or "complex". The default is real. Samples that are given as a count follow it.
    color
        The colour of the region, in any form that Matplotlib takes. It helps to tell several on one `ax` apart.
    label
        The region's name in a legend, as plain text. The corners of a region that has one are not labelled.
    workers
        The number of cores that draw samples, or -1 for all. It does not change the result.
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
    InfeasibleError
        If no table has the fixed values.

    See Also
    --------
    plot_map : The region coloured by a measure.
    plot_pairs : Several projections at once.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.plot_region(fs.Polytope.untf(3, 5)).get_title()
    '3 × 5 unit norm tight frames'
    """
    polytope = sliced(polytope, fixed)
    field = _field_of_shade(shade, field)
    entries = choose_entries(polytope, coordinates)
    if field and coordinates is None:
        entries = entries[:2]
    if not entries:
        if field:
            raise ValueError("the region is a single table of eigensteps, so it has no density to shade")
        ax = plot_eigensteps(polytope.table(()), ax=ax)
        ax.set_title("The region is a single table of eigensteps", fontsize=11)
        return ax
    is_count = isinstance(samples, numbers.Number)
    outline = shadow(polytope, entries)
    is_estimated = field is not None and needs_draws(polytope, outline)
    tables, about_dots = _dots(
        polytope, None if is_estimated and is_count else samples, law, rng, field, workers
    )
    ax = axes_for(
        ax, len(entries), (6.4 if field else 5.6, 5.2 if len(entries) > 1 else 2.6 if field else 2.0)
    )
    is_overlaid = any(isinstance(artist, Geometry) for artist in ax.artists)
    draw_shadow(ax, outline, filled=not field, color=color)
    title = region_title(polytope, entries)
    if field:
        if is_estimated:
            title += "\n" + shade_by_draws(
                ax, polytope, outline, field, samples if is_count else None, rng, workers
            )
        else:
            shade_by_formula(ax, polytope, outline, field)
            title += f"\nthe {field} natural law"
    if tables is not None:
        draw_dots(ax, pick(tables, entries), color="white" if field else color or BLUE)
    # A title of one region would be wrong for several.
    ax.set_title("" if is_overlaid else title + about_dots, fontsize=10)
    if mark is not None:
        draw_mark(ax, table_of_frame(polytope, mark), entries)
    if label is None:
        name_corners(ax, outline)
    else:
        _add_to_legend(ax, label, color or BLUE, len(entries))
    return ax


def _add_to_legend(ax: Any, label: str, color: Any, dimensions: int) -> None:
    ax.plot(*[[]] * max(dimensions, 2), color=color, lw=2.5, label=label)
    for text in ax.legend(frameon=False, fontsize=9).get_texts():
        text.set_parse_math(False)


@plotting
def plot_pairs(
    polytope: Region,
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: AxesGrid | None = None,
    samples: ArrayLike | None = None,
    mark: ArrayLike | None = None,
    law: str | None = None,
    rng: Seed = None,
    workers: int = 1,
    width: Width = None,
    font: Font = "sans",
) -> AxesGrid:
    """Draw the projections on every pair of some entries.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    coordinates
        From 2 to 8 entries (n, m). The default is the first four coordinates.
    ax
        For k entries, a (k − 1, k − 1) array of axes. By default a new figure is made.
    samples
        A batch of tables to draw as dots, or the number of uniform ones to draw.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.
    law
        What the samples are a sample of, in words, for the title.
    rng
        A seed or a NumPy Generator, for samples that are given as a count.
    workers
        The number of cores that draw samples, or -1 for all. It does not change the result.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    ndarray
        The array of axes, whose lower triangle is used.

    Raises
    ------
    ValueError
        If an entry is not in the table.
    """
    check_region(polytope)
    names = polytope.coordinates[:4] if coordinates is None else coordinates
    entries = tuple(dict.fromkeys(read_entry(name, polytope.layout.nodes.shape) for name in names))
    if not 2 <= len(entries) <= MAX_GRID_ENTRIES:
        raise ValueError(
            f"a grid of pairs takes from 2 to {MAX_GRID_ENTRIES} entries, but there are {len(entries)}"
        )
    side = len(entries) - 1
    tables, about_dots = _dots(polytope, samples, law, rng, None, workers)
    if ax is None:
        size = 1.6 + 2 * side
        figure = new_figure((size, size))
        ax = figure.subplots(side, side, squeeze=False)
        figure.suptitle(region_title(polytope, entries[:2]) + about_dots, fontsize=10)
    if np.shape(ax) != (side, side):
        raise ValueError(f"{len(entries)} entries need a {side} x {side} array of axes, not {np.shape(ax)}")
    for (row, column), cell in np.ndenumerate(ax):
        cell.set_visible(column <= row)
        if column <= row:
            pair = entries[column], entries[row + 1]
            draw_shadow(cell, shadow(polytope, pair), margin=0.08)
            if tables is not None:
                draw_dots(cell, pick(tables, pair), color=BLUE, s=2)
            if mark is not None:
                draw_mark(cell, table_of_frame(polytope, mark), pair, legend=row == 0)
            cell.label_outer()
    return ax


def data_title(polytope: Region, typeset: bool = True) -> str:
    whole = polytope.whole
    name = whole.describe()
    if not isinstance(whole, Polytope):
        return name
    if len(name.replace("sqrt", "")) > MAX_TITLE_LENGTH:
        noun = "completions" if whole.is_completion else "frames"
        name = f"{polytope.M} x {polytope.N} {noun} with a given spectrum and lengths"
    elif typeset and is_algebraic(polytope):
        name = describe_data(whole, lambda value: f"${with_slashes(show_briefly(value, latex=True))}$")
    return name[0].upper() + name[1:].replace(" x ", " × ")


def region_title(
    polytope: Region,
    entries: Sequence[Entry],
    remark: str | None = None,
) -> str:
    """At most two lines: the data, and what part of the polytope is seen."""
    phrases = []
    if isinstance(polytope, Section) and (terms := polytope.equations_in_words(entry_label)):
        phrases.append(("face at " if polytope.tied else "slice at ") + first_few(terms, MAX_TITLED_ENTRIES))
    if (dimension := polytope.dimension) > len(entries):
        phrases.append(f"projected from dimension {dimension}")
    if remark:
        phrases.append(remark)
    return "\n".join(filter(None, [data_title(polytope), "; ".join(phrases)]))


def _field_of_shade(shade: str | None, field: Field | None) -> Field | None:
    """None if the region is not shaded."""
    if shade not in (None, "density"):
        raise ValueError(f"shade must be 'density' or None, not {shade!r}. For a measure, use plot_map")
    if shade is None and field is not None:
        raise ValueError("field is that of the density, so it goes with shade='density'")
    return None if shade is None else field or "real"


def _dots(
    polytope: Region,
    samples: ArrayLike | None,
    law: str | None,
    rng: Seed,
    field: Field | None,
    workers: int,
) -> tuple[Floats | None, str]:
    """The tables to draw as dots, and the title's line about them."""
    if isinstance(samples, numbers.Number):
        size = whole_number(samples, "samples")
        drawn = draw(polytope, size, "eigensteps", field=field, rng=rng, workers=workers)
        samples = drawn.tables
        law = law or law_of_tables(drawn.settings["law"])
    line = f"\ndots: {law}" if law else ""
    if samples is None:
        return None, line
    return polytope.read_tables(samples).astype(float).reshape(-1, polytope.N + 1, polytope.M), line


def in_plane(points: Floats) -> Floats:
    """Points on one entry get a height of 0."""
    return np.pad(points, ((0, 0), (0, 1))) if points.shape[1] == 1 else points


def padded_limits(points: Floats, margin: float) -> Floats:
    """Limits (axes, 2) that leave a margin round the points."""
    low = points.min(axis=0)
    high = points.max(axis=0)
    size = np.abs(points).max() or 1.0
    room = margin * np.where(high - low > NO_EXTENT * size, high - low, size)
    return np.column_stack([low - room, high + room])


def draw_shadow(
    ax: Any, outline: Shadow, *, filled: bool = True, margin: float = 0.22, color: Any = None
) -> None:
    """The outline, its corners, and the axes' labels. Their limits also hold any earlier regions."""
    edge, fill, corner = (BLUE, FILL, VERMILLION) if color is None else (color, to_rgba(color, TINT), color)
    points = in_plane(outline.points)
    solid = len(outline.entries) == 3
    polygons = [points[face] for face in outline.faces]
    if solid:
        ax.computed_zorder = False
        if polygons:
            tint = (SOLID_FILL if color is None else fill) if filled else (1, 1, 1, 0)
            ax.add_collection3d(
                Poly3DCollection(polygons, facecolor=tint, lw=0, antialiased=False, zorder=2, gid="faces")
            )
            ax.add_collection3d(SolidEdges(points, outline.faces))
    elif polygons:
        ax.add_patch(
            Polygon(
                polygons[0],
                facecolor=fill if filled else "none",
                edgecolor=edge,
                lw=1.4,
                zorder=2,
                gid="region",
            )
        )
    if not polygons:
        ax.plot(*points.T, color=edge, lw=2.5, zorder=1, gid="region")
    ax.add_artist(Geometry(outline))
    size = 28 if len(points) <= MAX_LABELS else 12
    flat = {"depthshade": False} if solid else {}
    ax.scatter(
        *points.T,
        s=size,
        color=corner,
        edgecolors="white",
        linewidths=0.5,
        zorder=4,
        gid="corners",
        **flat,
    )
    drawn = [in_plane(artist.outline.points) for artist in ax.artists if isinstance(artist, Geometry)]
    for name, limits in zip(
        "xyz", padded_limits(np.vstack(drawn), SOLID_MARGIN if solid else margin), strict=False
    ):
        getattr(ax, f"set_{name}lim")(*limits)
    finish_axes(ax, [entry_label(entry) for entry in outline.entries])
    if len(outline.entries) == 1:
        ax.set(yticks=[], ylim=(-1, 1.4))
        ax.spines["left"].set_visible(False)
    elif not solid:
        ax.set_box_aspect(1)
    else:
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            axis.set_pane_color((1, 1, 1, 0))
        ax.grid(False)
        ax.view_init(elev=20, azim=-63)
        ax.set_proj_type("ortho")


def draw_dots(ax: Any, points: Floats, **style: Any) -> Any:
    """Samples as small dots. On one entry they are spread in height, so that they can be told apart."""
    points = points[:MAX_DOTS]
    if "c" in style:
        style["c"] = style["c"][:MAX_DOTS]
    if points.shape[1] == 1:
        points = np.column_stack([points, np.random.default_rng(0).uniform(*STRIP, len(points))])
    options = {
        "s": 7 if len(points) <= MAX_LARGE_DOTS else 2,
        "linewidths": 0,
        "zorder": 2.5,
        "gid": "samples",
    }
    options |= {"depthshade": False} if points.shape[1] == 3 else {}
    return ax.scatter(*points.T, rasterized=len(points) > MAX_LARGE_DOTS, **(options | style))


def name_corners(ax: Any, outline: Shadow) -> None:
    """Label the corners of an outline that has few: exactly, or to four digits if a solver found them."""
    if len(outline.points) > MAX_LABELS:
        return
    if outline.exact is not None:
        numerals = [[show_briefly(value, latex=True) for value in corner] for corner in outline.exact]
    else:
        numerals = [[f"{value:.4g}" for value in corner] for corner in without_dust(outline.points)]
    texts = [r",\,".join(corner) for corner in numerals]
    texts = [f"$({text})$" if len(outline.entries) > 1 else f"${text}$" for text in texts]
    centre = outline.points.mean(axis=0) if len(outline.entries) == 3 else None
    label_points(ax, in_plane(outline.points), texts, centre)
