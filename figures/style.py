"""Colours, axes and headings, shared by all the figures."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ..eigensteps.vocabulary import Entry, show_entry
from .page import new_figure

# From Okabe and Ito's palette, which colour-blind readers can tell apart; viridis is safe for them too.
BLUE, SKY, VERMILLION = "#0072B2", "#56B4E9", "#D55E00"
INK, GREY = "#222222", "#777777"
FILL, SOLID_FILL, PALE = "#CCE8F8", "#D9EEFA", "#B2B2B2"
"""Tints of SKY and of INK. They are opaque, since EPS has no transparency."""
COLOUR_MAP = "viridis"
SIGNED_COLOUR_MAP = "cividis"
"""It is grey at its middle, and its lightness rises throughout, so it keeps the sign in a grey print."""
UNSEEN_RANGE = 1e-9
"""A measure whose range is below this fraction of its size is a constant, whose rounding should not show."""
LOG_SCALE_RATIOS = (20, 1e8)
"""Below this ratio of its ends a range reads well on a plain scale. Above, its low end is a rounded zero."""


AxesGrid = NDArray[Any]
"""An array of matplotlib axes, as `pyplot.subplots` gives."""


def axes_for(ax: Any, dimensions: int = 2, size: tuple[float, float] = (5.6, 5.0)) -> Axes:
    """The given axes, checked, or new ones."""
    solid = dimensions == 3
    if ax is None:
        figure = new_figure((6.6, 5.6) if solid else size)
        return figure.add_subplot(projection="3d" if solid else None)
    if solid != (ax.name == "3d"):
        needed = "3D axes, made with projection='3d'" if solid else "plain axes, not 3D ones"
        raise ValueError(f"this picture needs {needed}")
    return ax


def finish_axes(ax: Any, labels: Sequence[str]) -> None:
    """Label as many axes as there are labels, and keep the ticks few."""
    for name, label in zip("xyz", labels, strict=False):
        axis = getattr(ax, f"{name}axis")
        axis.set_label_text(label, fontsize=12, math_fontfamily="cm")
        axis.set_major_locator(MaxNLocator(4 if len(labels) == 3 else 5, steps=[1, 2, 2.5, 5, 10]))
    ax.tick_params(labelsize=9)
    if len(labels) == 3:
        ax.set_box_aspect((1, 1, 1), zoom=0.85)
    else:
        ax.spines[["top", "right"]].set_visible(False)


def entry_label(entry: Entry) -> str:
    return f"${show_entry(entry, latex=True)}$"


def spans_decades(low: float, high: float) -> bool:
    """Whether a range suits a log scale: wide, but not because it starts at a rounded zero."""
    least, most = LOG_SCALE_RATIOS
    return high / most < low < high / least


def set_heading(axes: Any, text: str, usual: str) -> None:
    """Put a user's title in place of the `usual` heading. Dollar signs in it are not mathematics.

    An empty one removes the heading with all its lines. The titles of several panels stay.
    """
    panels = [ax for ax in np.ravel(axes) if ax is not None]
    figure = panels[0].get_figure(root=True)
    if len(panels) == 1:
        lines = panels[0].get_title().split("\n") if text else []
        panels[0].title.set_text("\n".join(line for line in lines if line != usual))
    figure.suptitle(text, fontsize=13, parse_math=False, wrap=False).set_visible(bool(text))
