"""A path of frames: its track in the polytope, beside a measure along it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Indices
from ..construction.measures.names import AnyMeasure, find_measure
from ..construction.measures.spectral import residual
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import pick, read_frames
from ..eigensteps.vocabulary import Entry, Frames
from ..topology.curves import arc_lengths
from ..topology.signs import sheet_changes
from .finishing import plotting
from .marks import MARK_ERROR
from .page import Font, Width, two_panels
from .projection import choose_entries, shadow
from .region import data_title, draw_shadow, in_plane
from .style import BLUE, GREY, INK, UNSEEN_RANGE, AxesGrid, finish_axes

MAX_MARKED_CHANGES = 40
"""More marks than this would hide the track."""

LEGEND_DROP = 4
"""The legend's distance below the axes, in heights of its text, which clears the name of the axis."""


@plotting
def plot_path(
    frames: ArrayLike,
    measure: AnyMeasure = "coherence",
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: AxesGrid | None = None,
    width: Width = None,
    font: Font = "sans",
) -> AxesGrid:
    """Draw a path's track in the polytope, and a measure along it.

    A real path changes sheet where its track bounces off a facet. Those places are marked in both panels.

    Parameters
    ----------
    frames
        The path (steps, M, N), such as `frame_path` gives.
    measure
        A name from `MEASURES`, or your own function of one frame or of a batch.
    coordinates
        The one or two entries (n, m) to draw the track in. The default is the first two coordinates.
    ax
        Two axes to draw on. By default a new figure is made.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    ndarray
        The axes of the track and of the measure.

    Raises
    ------
    ValueError
        If the frames do not all have one spectrum and one list of lengths.
    """
    path = read_frames(frames)
    if path.ndim != 3 or len(path) < 2:
        raise ValueError(f"a path is two or more frames (steps, M, N), not an array of shape {path.shape}")
    polytope = Polytope.of_frame(path[0])
    if residual(polytope, path).max() > MARK_ERROR:
        raise ValueError(
            "these frames differ in their spectrum or lengths, so they are no path in one polytope"
        )
    entries = choose_entries(polytope, coordinates or polytope.coordinates[:2] or [(1, 1)])
    if len(entries) > 2:
        raise ValueError(f"a track is drawn in one or two entries, not {len(entries)}")
    evaluate = find_measure(measure)
    if ax is None:
        figure, axes = two_panels((10, 4.8))
        figure.suptitle(data_title(polytope), fontsize=11)
    elif np.shape(axes := ax) != (2,):
        raise ValueError(f"a path needs two axes, not an array of shape {np.shape(ax)}")
    changes = sheet_changes(polytope, path)
    marked = changes if len(changes) <= MAX_MARKED_CHANGES else changes[:0]
    draw_shadow(axes[0], shadow(polytope, entries), margin=0.08)
    _draw_track(axes[0], in_plane(pick(eigensteps_of(path), entries)), marked)
    projected = (
        f", projected from dimension {polytope.dimension}" if polytope.dimension > len(entries) else ""
    )
    axes[0].set_title(f"the track{projected}", fontsize=10)
    _draw_measure(axes[1], path, np.asarray(evaluate(path), dtype=float), marked)
    finish_axes(axes[1], ["distance along the path", evaluate.label])
    return axes


def _draw_track(ax: Any, points: Floats, changes: Indices) -> None:
    ax.plot(*points.T, color=INK, lw=1.4, zorder=5, gid="track")
    ends = {"linestyle": "none", "markersize": 8, "color": INK, "markeredgecolor": "white", "zorder": 7}
    ax.plot(*points[0], marker="o", label="start", **ends)
    ax.plot(*points[-1], marker="s", label="end", **ends)
    if len(changes):
        style = {"linestyle": "none", "marker": "o", "color": BLUE, "markerfacecolor": "white", "zorder": 6}
        ax.plot(*points[changes].T, label="change of sheet", gid="changes", **style)
    close = {"handlelength": 1, "handletextpad": 0.3, "columnspacing": 0.8, "borderaxespad": LEGEND_DROP}
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False, fontsize=9, **close)


def _draw_measure(ax: Any, path: Frames, values: Floats, changes: Indices) -> None:
    distances = arc_lengths(path)
    ax.plot(distances, values, color=BLUE, lw=1.8)
    for distance in distances[changes]:
        ax.axvline(distance, color=GREY, lw=0.8, ls=":")
    finite = values[np.isfinite(values)]
    is_constant = len(finite) > 0 and np.ptp(finite) <= UNSEEN_RANGE * np.abs(finite).max()
    if is_constant:  # its rounding should not show
        ax.set_ylim(finite[0] + (abs(finite[0]) or 1) * np.array([-0.1, 0.1]))
