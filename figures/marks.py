"""A given frame's place in a picture of the polytope."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats
from ..construction.measures.spectral import residual
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.regions.region import Region
from ..eigensteps.tables import pick, read_frames
from ..eigensteps.vocabulary import Entry
from .style import INK

MARK_ERROR = 1e-3
"""A frame that misses the data by less than this, as one printed with four decimals does, is within a pixel of them."""


def table_of_frame(polytope: Region, frame: ArrayLike) -> Floats:
    frames = read_frames(frame)
    if frames.ndim != 2:
        raise ValueError(f"one frame can be marked, not a batch of shape {frames.shape}")
    if (error := residual(polytope, frames)) > MARK_ERROR:
        raise ValueError(
            f"the frame misses this spectrum and these lengths by {error:.2g} of the largest eigenvalue, so it "
            f"has no place in the polytope: nearest_frame moves it there"
        )
    return eigensteps_of(frames, initial_spectrum=polytope.fractions.initial_spectrum)


def draw_mark(ax: Any, table: Floats, entries: Sequence[Entry], legend: bool = True) -> None:
    point = pick(table, entries).tolist()
    if len(entries) == 1:
        point.append(0)  # a segment is drawn at height 0
    style = {"marker": "*", "markersize": 16, "color": INK, "markeredgecolor": "white", "linestyle": "none"}
    ax.plot(*np.array(point)[:, None], zorder=5, gid="mark", label="the given frame", **style)
    if legend:
        ax.legend(loc="upper left", frameon=False, fontsize=9, handletextpad=0.1, borderaxespad=0)
