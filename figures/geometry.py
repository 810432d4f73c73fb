"""The exact shapes behind a panel, kept with its axes so that they can be written as TikZ."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from matplotlib.artist import Artist

from ..base.aliases import Floats
from .projection import Shadow


class Boundary(NamedTuple):
    """The line of a half-plane a·p ≤ b, and its ends in view. The allowed side is on the left."""

    a: tuple[Fraction, ...]
    b: Fraction
    ends: Floats


class Geometry(Artist):
    """It draws nothing. A panel with boundaries shows the half-planes, and one without shows the region."""

    def __init__(self, outline: Shadow, boundaries: Sequence[Boundary] | None = None) -> None:
        super().__init__()
        self.outline = outline
        self.boundaries = boundaries
        self.set_in_layout(False)
