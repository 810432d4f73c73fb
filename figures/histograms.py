"""A measure over many frames."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..base.aliases import Floats
from ..construction.fields import Field
from ..construction.measures.bounds import welch_bound
from ..construction.measures.names import AnyMeasure, find_measure, measure_label
from ..construction.result import Result
from ..eigensteps.formulas.marginal import marginal_pieces
from ..eigensteps.formulas.pieces import values_of
from ..eigensteps.tables import pick
from ..eigensteps.vocabulary import Entry, show_entry
from ..sampling.summaries import Summary
from ..sampling.weighted_draws import WeightedFrames
from .finishing import plotting
from .page import Font, Width
from .region import data_title
from .shading import law_of_tables
from .style import BLUE, SKY, UNSEEN_RANGE, VERMILLION, axes_for, entry_label, finish_axes, spans_decades

MIN_BINS, MAX_BINS = 5, 80
"""What stays legible in a figure of the default size."""

CURVE_SECONDS, CURVE_POINTS = 20.0, 400
"""The nominal time that a picture waits for an exact density, and points that are a pixel or two apart."""


@plotting
def plot_histogram(
    samples: ArrayLike | WeightedFrames,
    measure: AnyMeasure = "coherence",
    *,
    ax: Axes | None = None,
    shape: tuple[int, int] | None = None,
    law: str | None = None,
    weights: ArrayLike | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw the distribution of a measure.

    Parameters
    ----------
    samples
        A batch of frames (size, M, N), or the measure's values (size,). Or the result of `weighted_untf`, whose
        weights are then used.
    measure
        A name from `MEASURES`, or your own function of one frame or of a batch. For
        coherence the Welch bound is marked.
    ax
        The axes to draw on. By default a new figure is made.
    shape
        The frames' (M, N), which the bound needs if values are given.
    law
        What the samples are a sample of, in words, for the title.
    weights
        The samples' weights (size,), if they have any.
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
        If no value is finite, or if the weights do not suit the samples.
    """
    evaluate = find_measure(measure)
    name = evaluate.name
    if isinstance(samples, WeightedFrames):
        weights = samples.weights if weights is None else weights
        law = law or samples.law
        samples = samples.frames
    array = np.asarray(samples)
    summary = Summary()
    if array.ndim not in (1, 3) or len(array) == 0:
        raise ValueError(f"a histogram needs a batch of frames or a list of values, not shape {array.shape}")
    shares = None if weights is None else _read_weights(weights, len(array))
    if array.ndim == 1:
        summary.add(array, shares)
        return draw_histogram(ax, summary, name, shape, None, law)
    summary.add(evaluate(array), shares)
    field = "complex" if np.iscomplexobj(array) else "real"
    return draw_histogram(ax, summary, name, array.shape[1:], field, law)


def _read_weights(weights: ArrayLike, size: int) -> Floats:
    array = np.asarray(weights, dtype=float)
    if array.shape != (size,) or not (np.isfinite(array).all() and array.min() >= 0 and array.any()):
        raise ValueError(f"the weights must be {size:,} finite numbers, none negative and not all zero")
    return array / array.max()


def draw_histogram(
    ax: Any, summary: Summary, measure: str, shape: Any, field: Field | None, law: str | None
) -> Axes:
    if summary.count == 0:
        raise ValueError(f"{measure_label(measure)} is not finite for any of these frames")
    ax = axes_for(ax, size=(6.4, 4.2))
    bins, scale = _bins(summary, measure)
    ax.set_xscale(scale)
    heights = summary.weights * (summary.count / summary.weights.sum())
    ax.hist(summary.values, bins, weights=heights, color=SKY, edgecolor=BLUE, histtype="stepfilled")
    locator = ax.xaxis.get_major_locator()
    left_out = f" ({summary.infinite:,} infinite values left out)" if summary.infinite else ""
    counted_as = "frames by weight" if summary.is_weighted else "frames"
    finish_axes(
        ax, [measure_label(measure) + left_out, f"{counted_as}, of {summary.count + summary.infinite:,}"]
    )
    ax.xaxis.set_major_locator(locator)
    ax.yaxis.set(major_locator=MaxNLocator(5, integer=True), major_formatter="{x:,.0f}")
    phrases = [f"{field} frames"] if field and field not in (law or "") else []
    if law:
        phrases.append(law)
    ax.set_title(", ".join(phrases), fontsize=10, pad=24, parse_math=False)
    if measure == "coherence" and shape:
        bound = welch_bound(*shape)
        ax.axvline(bound, color=VERMILLION, ls="--", label=f"Welch bound, {bound:.4f}")
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, borderaxespad=0)
    return ax


def _bins(summary: Summary, measure: str) -> tuple[Floats, str]:
    """The edges of the bars, and the scale of their axis."""
    low = summary.least
    high = summary.greatest
    edges = int(np.clip(np.sqrt(summary.count), MIN_BINS, MAX_BINS)) + 1
    if high - low <= UNSEEN_RANGE * abs(high):  # a constant gets one thin bar in the middle
        return high + (abs(high) or 1) * np.linspace(-0.1, 0.1, 22), "linear"
    if (summary.values == summary.values.round()).all() and high - low < MAX_BINS:
        return np.arange(low - 0.5, high + 1), "linear"
    if spans_decades(low, high) and measure != "coherence":
        return np.geomspace(low, high, edges), "log"
    return np.linspace(low, high, edges), "linear"


def draw_entry_histogram(drawn: Result, entry: Entry) -> Axes:
    """The values of one entry. Uniform tables also get their exact density, if that is quick to find."""
    values = pick(drawn.tables, [entry])[:, 0]
    if np.ptp(values) <= UNSEEN_RANGE * drawn.polytope.scale:
        raise ValueError(f"{show_entry(entry)} is the same in every draw, so it has no histogram")
    ax = axes_for(None, size=(6.4, 4.2))
    bins = int(np.clip(np.sqrt(len(values)) / 2, MIN_BINS, MAX_BINS))
    ax.hist(values, bins, density=True, color=SKY, edgecolor=BLUE, histtype="stepfilled")
    if drawn.law == "uniform on the polytope":
        with suppress(ValueError):
            pieces = marginal_pieces(drawn.polytope, entry, CURVE_SECONDS)
            points = np.linspace(float(pieces[0][0]), float(pieces[-1][1]), CURVE_POINTS)
            ax.plot(
                points, values_of(pieces, points), color=VERMILLION, label="the exact density", gid="density"
            )
            ax.legend(frameon=False)
    finish_axes(ax, [entry_label(entry), "density"])
    ax.set_title(
        f"{data_title(drawn.polytope)}\n{len(values):,} {law_of_tables(drawn.settings['law'])}", fontsize=10
    )
    return ax
