"""The paper's Figure 1, for any polytope of dimension 2."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.patheffects import withTickedStroke

from ..base.aliases import Floats, Real
from ..base.numbers.notation import counted, show_briefly
from ..eigensteps.polytope import of_one_polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.vocabulary import Entry, show_entry
from .finishing import plotting
from .geometry import Boundary, Geometry
from .labels import label_lines
from .page import Font, Width, two_panels
from .projection import choose_entries, shadow, sliced
from .region import padded_limits, plot_region, region_title
from .style import FILL, GREY, AxesGrid, axes_for, finish_axes

MAX_DISTANCE = 2.5
"""A line further than this many widths from the region is left out of view, or the region would shrink away."""


@plotting
@of_one_polytope
def plot_half_planes(
    polytope: Region,
    *,
    ax: Axes | None = None,
    fixed: Mapping[Entry, Real] | None = None,
    coordinates: Iterable[Entry] | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw each inequality as a labelled line with ticks on the side that it allows.

    Parameters
    ----------
    polytope
        A polytope of dimension 2.
    ax
        The axes to draw on. By default a new figure is made.
    fixed
        Values for some entries (n, m), which must leave a slice of dimension 2.
    coordinates
        The two entries to use as x and y. The default is the coordinates that are not fixed.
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
        If the dimension is not 2.
    """
    polytope = sliced(polytope, fixed)
    entries = _plane(polytope, coordinates)
    outline = shadow(polytope, entries)
    corners = outline.points
    ax = axes_for(ax, size=(5.6, 5.6))
    inequalities = polytope.with_coordinates(entries).inequalities()
    distinct = list({inequality.text(): inequality for inequality in inequalities}.values())
    A = np.array([[row.coefficients.get(entry, 0) for entry in entries] for row in distinct], dtype=float)
    b = np.array([row.fraction for row in distinct], dtype=float)

    # Widen the view until it holds the point of each line that is nearest to the region.
    centre = corners.mean(axis=0)
    spans = np.ptp(corners, axis=0)
    spans = np.where(spans > 0, spans, spans.max() or np.abs(centre).max())
    sizes = np.hypot(*(A * spans).T)
    distances = (b - A @ centre) / sizes
    near = distances <= MAX_DISTANCE
    feet = centre + spans * (A * spans / sizes[:, None] * distances[:, None])[near]
    limits = padded_limits(np.vstack([corners, feet]), 0.3)
    origin = limits[:, 0]
    extent = limits[:, 1] - limits[:, 0]

    normals = (A * extent)[near]
    lengths = np.hypot(*normals.T)
    normals = normals / lengths[:, None]
    offsets = (b - A @ origin)[near] / lengths
    segments = np.array([_across_square(*line) for line in zip(normals, offsets, strict=True)])
    ticks = [withTickedStroke(angle=90, spacing=7, length=0.45, linewidth=0.5)]
    shown = list(itertools.compress(distinct, near))
    boundaries = [
        Boundary(tuple(Fraction(row.coefficients.get(entry, 0)) for entry in entries), row.fraction, ends)
        for row, ends in zip(shown, origin + segments * extent, strict=True)
    ]
    for boundary in boundaries:
        ax.plot(*boundary.ends.T, color=GREY, lw=1.0, path_effects=ticks, gid="boundary")
    ax.add_patch(Polygon(corners, facecolor=FILL, edgecolor="none", gid="region"))
    ax.add_artist(Geometry(outline, boundaries))
    ax.set(xlim=limits[0], ylim=limits[1], box_aspect=1)
    finish_axes(ax, _axis_names(entries))
    hidden = f", with {np.sum(~near)} out of view" if not near.all() else ""
    ax.set_title(f"{len(inequalities)} inequalities give {len(distinct)} half-planes{hidden}", fontsize=10)
    names = dict(zip(entries, "xy", strict=True))
    texts = [f"${row.latex(lambda entry, latex: names[entry], show_briefly)}$" for row in shown]
    label_lines(ax, segments, normals, texts)
    return ax


@plotting
@of_one_polytope
def plot_figure_one(
    polytope: Region,
    *,
    ax: AxesGrid | None = None,
    fixed: Mapping[Entry, Real] | None = None,
    coordinates: Iterable[Entry] | None = None,
    width: Width = None,
    font: Font = "sans",
) -> AxesGrid:
    """Draw the half-planes beside the region that they cut out, as the paper's Figure 1 does.

    Parameters
    ----------
    polytope
        A polytope of dimension 2.
    ax
        A pair of axes. By default a new figure is made.
    fixed
        Values for some entries (n, m), which must leave a slice of dimension 2.
    coordinates
        The two entries to use as x and y. The default is the coordinates that are not fixed.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    ndarray
        The pair of axes.

    Raises
    ------
    ValueError
        If the dimension is not 2.

    See Also
    --------
    plot_region : The region alone, in any dimension.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Figure 1.
    """
    polytope = sliced(polytope, fixed)
    entries = _plane(polytope, coordinates)
    if ax is None:
        figure, ax = two_panels((11, 5.7))
        figure.suptitle(region_title(polytope, entries), fontsize=12)
    if ax is None or np.shape(ax) != (2,):
        raise ValueError("Figure 1 needs a pair of axes")
    left, right = ax
    plot_region(polytope, entries, ax=right)
    finish_axes(right, _axis_names(entries))
    right.set_title("(b) Their intersection", fontsize=10)
    plot_half_planes(polytope, ax=left, coordinates=entries)
    left.set_title(f"(a) {left.get_title()}", fontsize=10)
    return np.array([left, right])


def _plane(polytope: Region, coordinates: Iterable[Entry] | None) -> tuple[Entry, ...]:
    """The two entries on the axes."""
    if (dimension := polytope.dimension) != 2:
        kind = "polytope" if polytope is polytope.whole else "slice"
        remedy = (
            f"fix {counted(dimension - 2, 'more entry', 'more entries')} with fixed=…, or "
            if dimension > 2
            else ""
        )
        raise ValueError(
            f"half-planes need a {kind} of dimension 2, not {dimension}: {remedy}plot its region"
        )
    entries = choose_entries(polytope, coordinates)
    if len(entries) != 2:
        raise ValueError(f"half-planes are drawn in two entries, not {len(entries)}")
    return entries


def _axis_names(entries: tuple[Entry, ...]) -> list[str]:
    return [f"${name} = {show_entry(entry, latex=True)}$" for name, entry in zip("xy", entries, strict=True)]


def _across_square(normal: Floats, offset: float) -> Floats:
    """The ends of the line normal·p = offset in the unit square, with the allowed side on its left."""
    foot = normal * offset
    tangent = np.array([-normal[1], normal[0]])
    moving = tangent != 0
    ends = np.sort((np.array([[0], [1]]) - foot[moving]) / tangent[moving], axis=0)
    return foot + np.outer([ends[0].max(), ends[1].min()], tangent)
