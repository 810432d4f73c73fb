"""The vertices that random objectives find. They are not uniform."""

from __future__ import annotations

import math

import numpy as np

from ...base.aliases import Floats, Seed, Size
from ...base.arguments import batch_shape, generator
from ...base.limits import check_memory
from ...base.running.progress import stage
from ..points import repair
from ..regions.region import Region, check_region
from ..tables import Table, clamp
from .programs import Program

TIE, ROW_SUM_ERROR = 1e-12, 1e-13
"""Relative to the largest eigenvalue: the gaps in a solver's vertex that are closed, and the harm that may do."""


KEY_DIGITS = 12
"""Corners that agree to as many digits as TIE has are one corner."""


def lp_vertices(polytope: Region, size: Size, *, rng: Seed = None) -> Floats:
    """The vertices that minimise Gaussian objectives.

    They are not uniform over the vertices: a sharp corner is found more often than a blunt one.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of objectives, or a tuple for several batch axes.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.

    Returns
    -------
    ndarray
        Tables of floats (size, N+1, M), with repeats.

    Raises
    ------
    LimitError
        If the result would pass the limit on memory.
    EngineError
        If the solver fails.

    See Also
    --------
    random_vertices : Uniform vertices, where they can be counted.
    optimize : The vertex for an objective of your own.
    """
    check_region(polytope)
    batch = batch_shape(size)
    rng = generator(rng)
    program = Program(polytope)
    size = math.prod(batch)
    check_memory(8 * size * (polytope.N + 1) * polytope.M, f"{size:,} corners")
    points = []
    with stage("linear programs", size) as advance:
        for _ in range(size):
            points.append(program.minimize_weights(rng.standard_normal(polytope.dimension)))
            advance(1)
    tables = _corners_at(polytope, np.reshape(points, (size, polytope.dimension)))
    return tables.reshape(*batch, *tables.shape[1:]).view(Table)


def _corners_at(polytope: Region, points: Floats) -> Floats:
    """Tables at a solver's vertices, with their ties exact: a gap of 1e-16 puts entries of 1e-8 into a frame."""
    tables = polytope.table(points)
    if not polytope.fractions.squared_lengths:  # patterns with free row sums carry no frames
        return tables
    scale = polytope.scale
    tied = clamp(tables.copy(), tie=TIE * scale)
    errors = np.diff(tied, axis=1).sum(axis=2) - np.array(polytope.fractions.squared_lengths, dtype=float)
    harmed = np.abs(errors).max(axis=1) > ROW_SUM_ERROR * scale
    if harmed.any():
        tied[harmed] = repair(polytope.whole, tables[harmed])
    return tied


def distinct_lp_vertices(polytope: Region, size: int, rng: Seed) -> Floats:
    """The distinct corners among `size` found by LP."""
    tables = lp_vertices(polytope, size, rng=rng)
    scale = polytope.scale or 1
    keys = np.round(tables / scale, KEY_DIGITS).reshape(size, polytope.layout.nodes.size)
    return tables[np.sort(np.unique(keys, axis=0, return_index=True)[1])]
