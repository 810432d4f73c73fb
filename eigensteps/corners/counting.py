"""Vertices too many to list: their number, a stream of them, and uniform draws."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator
from typing import TypeVar, overload

import numpy as np

from ...base.aliases import Integers, Seed
from ...base.arguments import generator, whole_number
from ...base.limits import LimitError, check_memory
from ...base.numbers.rationals import SAFE_INTEGER, integer_array
from ..engines.child import installed
from ..geometry.dimension_limit import within_dimension_limit
from ..limits import INSTANT_LISTING_DIMENSION, MAX_SECONDS, QUICK_LISTING_DIMENSION
from ..polytope import Polytope, of_one_polytope
from ..regions.region import Region, check_region
from ..regions.vertex_list import Vertices
from ..vocabulary import Tables
from .engine_choice import normaliz_saves_compiling, rows_are_faster
from .rows.graph import Graph, count_paths, graph_of
from .vertices import BYTES_PER_LISTED_VARIABLE, numbered, size_of, vertices

Found = TypeVar("Found")

STREAMED_AT_ONCE = 4096
"""Enough to spread the cost of tracing paths, in a few megabytes."""


def _source(
    polytope: Region, max_seconds: float | None, by_rows: Callable[[Polytope, float | None], Found]
) -> Found | Vertices:
    """The list of a small polytope, and otherwise what the graph gives."""
    check_region(polytope)
    if not isinstance(polytope, Polytope):
        return vertices(polytope, max_dimension=None if max_seconds is None else "auto")
    if polytope.dimension and (polytope.dimension > INSTANT_LISTING_DIMENSION or rows_are_faster(polytope)):
        try:
            return by_rows(polytope, max_seconds)
        except LimitError:
            # A wide polytope that is nearly a simplex has a costly graph and few vertices.
            if not (installed("PyNormaliz") and within_dimension_limit(polytope, QUICK_LISTING_DIMENSION)):
                raise
            return vertices(polytope, engine="normaliz", max_dimension=None)
    return vertices(polytope)


@of_one_polytope
def count_vertices(polytope: Region, *, max_seconds: float | None = MAX_SECONDS) -> int:
    """The number of vertices, exactly, without listing them.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    max_seconds
        The work is refused if it is estimated to take longer than this. None lifts the limit.

    Returns
    -------
    int
        The count.

    Raises
    ------
    LimitError
        If the graph is past `max_seconds`, or past the limit on memory.

    See Also
    --------
    vertices : The list itself.
    f_vector : The number of faces of each dimension.

    Notes
    -----
    The row engine cuts each corner off at a row. The later rows need to know only the image of a face in that row, so
    corners with the same image are counted together, and none is listed.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.count_vertices(fs.Polytope.untf(3, 7))
    81
    """
    check_region(polytope)
    is_usual = isinstance(polytope, Polytope) and max_seconds == MAX_SECONDS
    if is_usual and rows_are_faster(polytope.whole) and normaliz_saves_compiling(polytope.whole):
        return len(vertices(polytope, engine="normaliz"))
    found = _source(polytope, max_seconds, count_paths)
    return found if isinstance(found, int) else len(found)


@overload
def iter_vertices(
    polytope: Polytope, *, chunk_size: None = None, max_seconds: float | None = ...
) -> Iterator[Tables]: ...
@overload
def iter_vertices(
    polytope: Polytope, *, chunk_size: int, max_seconds: float | None = ...
) -> Iterator[Vertices]: ...
@of_one_polytope
def iter_vertices(
    polytope: Polytope, *, chunk_size: int | None = None, max_seconds: float | None = MAX_SECONDS
) -> Iterator[Tables] | Iterator[Vertices]:
    """Every vertex once, in memory that does not grow as they come. The order is fixed, but is not that of `vertices`.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    chunk_size
        If given, they come as `Vertices` of this many, which is far faster than one by one.
    max_seconds
        As in `count_vertices`.

    Returns
    -------
    iterator
        Tables (N+1, M) of Fractions, or chunks of them.

    Raises
    ------
    LimitError
        If the graph is past `max_seconds`, or past the limit on memory.

    Examples
    --------
    >>> import framespace as fs
    >>> [len(chunk) for chunk in fs.iter_vertices(fs.Polytope.untf(3, 7), chunk_size=50)]
    [50, 31]
    """
    size = STREAMED_AT_ONCE if chunk_size is None else whole_number(chunk_size, "chunk_size", 1)
    chunks = in_chunks(polytope, _source(polytope, max_seconds, graph_of), size)
    return itertools.chain.from_iterable(chunks) if chunk_size is None else chunks


def in_chunks(polytope: Region, source: Vertices | Graph, size: int) -> Iterator[Vertices]:
    count = size_of(source)
    for start in range(0, count, size):
        numbers = integer_array([start], headroom=2) + np.arange(min(size, count - start))
        yield numbered(polytope, source, numbers)


def random_vertices(
    polytope: Region, size: int, *, rng: Seed = None, max_seconds: float | None = MAX_SECONDS
) -> Vertices:
    """Independent draws, each exactly uniform over all the vertices.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws. They may repeat.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    max_seconds
        As in `count_vertices`.

    Returns
    -------
    Vertices
        The exact tables. `numpy.asarray(result, float)` is their batch (size, N+1, M).

    Raises
    ------
    LimitError
        If the graph is past `max_seconds`, or it or the draws are past the limit on memory.

    See Also
    --------
    lp_vertices : Vertices at any size, but not uniform ones.

    Notes
    -----
    The counts of `count_vertices` give each corner a number. A uniformly random number therefore gives a uniformly
    random corner.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> np.asarray(fs.random_vertices(fs.Polytope.untf(3, 7), 10, rng=0), float).shape
    (10, 8, 3)
    """
    return counted_draws(polytope, size, rng, max_seconds)[1]


def counted_draws(polytope: Region, size: int, rng: Seed, max_seconds: float | None) -> tuple[int, Vertices]:
    """The number of vertices, and uniform draws from them."""
    check_region(polytope)
    size = whole_number(size, "size")
    rng = generator(rng)
    check_memory(BYTES_PER_LISTED_VARIABLE * size * polytope.layout.variable_count, f"{size:,} vertices")
    source = _source(polytope, max_seconds, graph_of)
    return size_of(source), numbered(polytope, source, uniform_numbers(size_of(source), size, rng))


def uniform_numbers(count: int, size: int, rng: np.random.Generator) -> Integers:
    if count < SAFE_INTEGER:
        return rng.integers(count, size=size)
    unbounded = random.Random(rng.bytes(32))  # NumPy draws no integers past 64 bits
    return np.array([unbounded.randrange(count) for _ in range(size)], dtype=object)
