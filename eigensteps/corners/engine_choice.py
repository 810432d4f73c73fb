"""Which engine lists a polytope's vertices or faces, and within which limits."""

from typing import Literal

import numpy as np

from ..engines.child import has_cddlib, installed
from ..geometry.dimension_limit import within_dimension_limit
from ..limits import (
    INSTANT_LISTING_DIMENSION,
    MAX_SECONDS,
    MAX_VERTEX_DIMENSION,
    NORMALIZ_DIMENSION,
    QUICK_LISTING_DIMENSION,
)
from ..polytope import Polytope
from ..regions.vertex_list import CDDLIB_DIMENSION
from .rows.graph import is_worth_compiling

NORMALIZ_LISTING_SECONDS, NORMALIZ_LISTING_GROWTH = 4.0, 1.7
"""Normaliz lists the vertices in this time at NORMALIZ_DIMENSION. Each further dimension takes this many times longer.
"""

Engine = Literal["auto", "cddlib", "normaliz", "rows"]
ENGINES = ("auto", "cddlib", "normaliz", "rows")

MaxDimension = int | Literal["auto"] | None
"""A limit on the dimension, or "auto" for each engine's own limits, or None for none."""


NARROW_GROUP = 6
"""The row engine was measured to beat Normaliz while no group has more variables than this."""

NARROW_UNBOUNDED_GROUP = 3
"""The same where it must work in unbounded integers."""

COMPILED_SUMS = 2**45
"""Row sums up to this, in the layout's unit, nearly always leave room in 64 bits."""


def seconds_allowed(max_dimension: MaxDimension) -> float | None:
    """A limit on the dimension, once met, stands in for the limit on the graph."""
    return MAX_SECONDS if max_dimension == "auto" else None


def rows_are_faster(polytope: Polytope) -> bool:
    if polytope.dimension <= INSTANT_LISTING_DIMENSION:
        return not (installed("PyNormaliz") or has_cddlib())
    layout = polytope.layout
    narrow = NARROW_GROUP if max(layout.group_sums) <= COMPILED_SUMS else NARROW_UNBOUNDED_GROUP
    general = installed("PyNormaliz") and np.diff(layout.group_starts).max() > narrow
    return not (general and within_dimension_limit(polytope, MAX_VERTEX_DIMENSION))


def normaliz_saves_compiling(polytope: Polytope) -> bool:
    """Whether Normaliz lists the vertices sooner than the row engine could be compiled or loaded."""
    if not (installed("PyNormaliz") and within_dimension_limit(polytope, QUICK_LISTING_DIMENSION)):
        return False
    seconds = NORMALIZ_LISTING_SECONDS * NORMALIZ_LISTING_GROWTH ** (polytope.dimension - NORMALIZ_DIMENSION)
    return not is_worth_compiling(seconds)


def engines_to_try(polytope: Polytope, engine: str) -> list[str]:
    """The fastest first. Any second is for data that the first refuses."""
    if engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    exact = "normaliz" if installed("PyNormaliz") else "rows"
    if engine == "cddlib" and not has_cddlib():
        return [exact]
    if engine != "auto" or polytope.dimension == 0:
        return [engine]
    suits_cddlib = polytope.dimension <= CDDLIB_DIMENSION or exact == "rows"
    general = "cddlib" if suits_cddlib and has_cddlib() else exact
    if rows_are_faster(polytope) and not normaliz_saves_compiling(polytope):
        return ["rows", general]
    return [general]
