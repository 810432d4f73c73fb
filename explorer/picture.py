"""A survey as a figure."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from ..base.arguments import expect
from ..construction.measures.names import AnyMeasure, find_measure
from ..eigensteps.tables import pick
from ..eigensteps.vocabulary import Entry
from ..figures.finishing import plotting
from ..figures.maps import IDENTITY_FRAMES, MAX_PROJECTED_DIMENSION, draw_map, map_title
from ..figures.page import Font, Width
from ..figures.projection import choose_entries, hull_of, shadow
from ..figures.region import plot_region
from .surveying import Survey


@plotting
def plot_survey(
    survey: Survey,
    measure: AnyMeasure | None = None,
    coordinates: Iterable[Entry] | None = None,
    *,
    ax: Axes | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw the region with a survey's samples, coloured by a measure.

    Parameters
    ----------
    survey
        What `survey` returned.
    measure
        A name from `MEASURES`, or your own function of one frame or of a batch. The
        default is the survey's first.
    coordinates
        One, two or three entries (n, m) to project on. The default is as in `plot_region`.
    ax
        The axes to draw on. By default a new figure is made.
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
    expect(survey, Survey, "survey", "survey(polytope)")
    polytope = survey.polytope
    samples = survey.samples
    measure = measure or next(iter(samples.measures), "coherence")
    entries = choose_entries(polytope, coordinates)
    if not entries:
        return plot_region(polytope, ax=ax)
    if isinstance(measure, str) and measure in samples.measures:
        name = measure
        values = samples.measures[measure]
    else:
        evaluate = find_measure(measure)
        name = evaluate.name
        values = evaluate(samples.frames)
    if polytope.dimension <= MAX_PROJECTED_DIMENSION:
        outline = shadow(polytope, entries)
        remark = None
    else:
        remark = "outline of the points found"
        outline = hull_of(np.concatenate([survey.corners.tables, samples.tables]), entries)
    frames = IDENTITY_FRAMES if survey.choices == "identity" else f"random {survey.choices} frames"
    title = map_title(polytope, entries, frames, f"from {survey.law}", remark)
    return draw_map(ax, outline, pick(samples.tables, entries), values, name, title)
