"""The faces that the vertices span: how many there are of each dimension, and the edge graph."""

from __future__ import annotations

import numpy as np

from ...base.aliases import Indices
from ...base.arguments import whole_number
from ...base.limits import LimitError
from ...base.numbers.rationals import exact_product, integer_array
from ..engines.child import installed, run_engine
from ..engines.normaliz import normaliz_f_vector
from ..geometry.dimension_limit import check_dimension_limit, dimension_limit_error
from ..geometry.facets import facets
from ..geometry.volume import factors
from ..limits import INSTANT_LISTING_DIMENSION, MAX_SECONDS
from ..polytope import Polytope, of_one_polytope
from ..regions.region import Region, check_region
from ..regions.vertex_list import distinct_rows
from .engine_choice import MaxDimension, seconds_allowed
from .rows.graph import count_faces
from .vertices import vertices

MAX_FACE_DIMENSION = 14
"""Normaliz takes minutes and gigabytes for the faces of the 3 x 11 UNTFs, which have this dimension."""


MAX_EDGE_DIMENSION = 18
"""Every pair of vertices is compared, and here they number hundreds of thousands."""


@of_one_polytope
def f_vector(polytope: Region, *, max_dimension: MaxDimension = "auto") -> tuple[int, ...]:
    """The number of faces of each dimension.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    max_dimension
        A polytope with a larger part is refused, and another is not. With "auto", the limit is on the size of the
        graph of rows, or dimension 14 where Normaliz is faster. None lifts the limits.

    Returns
    -------
    tuple
        The counts from the vertices up, ending with 1 for the polytope itself.

    Raises
    ------
    LimitError
        If the polytope is past `max_dimension`.
    EngineError
        If the engine is missing or fails.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.f_vector(fs.Polytope.untf(3, 5))
    (5, 5, 1)
    """
    check_region(polytope)
    # Even a simplex has 2^d faces, so here only the dimensions of the parts count.
    largest = (
        max(part.dimension for part in polytope.parts)
        if isinstance(polytope, Polytope)
        else polytope.dimension
    )
    if max_dimension not in (None, "auto") and largest > whole_number(max_dimension, "max_dimension"):
        raise dimension_limit_error(polytope, max_dimension, "counting faces")
    return face_counts(polytope, seconds_allowed(max_dimension))


def face_counts(polytope: Region, max_seconds: float | None) -> tuple[int, ...]:
    if not isinstance(polytope, Polytope):
        return _faces_of_section(polytope, max_seconds)
    counts = np.array([1], dtype=object)
    for factor in factors(polytope):
        counts = np.convolve(counts, np.array(_faces_of_part(factor, max_seconds), dtype=object))
    return tuple(counts.tolist())


def _faces_of_section(section: Region, max_seconds: float | None) -> tuple[int, ...]:
    if max_seconds is not None:
        most = MAX_FACE_DIMENSION if max_seconds >= MAX_SECONDS else INSTANT_LISTING_DIMENSION
        check_dimension_limit(section, most, "counting faces")
    if section.dimension == 0:
        return (1,)
    return tuple(run_engine(normaliz_f_vector, distinct_rows(section))[1:])


def _faces_of_part(polytope: Polytope, max_seconds: float | None) -> list[int]:
    has_normaliz = installed("PyNormaliz")
    if polytope.dimension > INSTANT_LISTING_DIMENSION or not has_normaliz:
        try:
            return count_faces(polytope, max_seconds)
        except LimitError:
            # Normaliz may take minutes, so it is no way round a limit of seconds.
            is_hurried = max_seconds is None or max_seconds < MAX_SECONDS
            if not has_normaliz or polytope.dimension > MAX_FACE_DIMENSION or is_hurried:
                raise
    with_empty_face = run_engine(normaliz_f_vector, facets(polytope).integer_rows())
    return with_empty_face[1:]


@of_one_polytope
def edges(polytope: Region, *, max_dimension: int | None = MAX_EDGE_DIMENSION) -> Indices:
    """The edge graph.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    max_dimension
        A larger polytope is refused. None lifts the limit.

    Returns
    -------
    ndarray
        Sorted pairs i < j of indices into `vertices(polytope)`, (count, 2).

    Raises
    ------
    LimitError
        If the polytope is past `max_dimension`.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.edges(fs.Polytope.untf(3, 5)).tolist()
    [[0, 1], [0, 2], [1, 3], [2, 4], [3, 4]]
    """
    check_region(polytope)
    check_dimension_limit(polytope, max_dimension, "the edge graph")
    if polytope.dimension == 0:
        return np.empty((0, 2), dtype=np.intp)
    corners = vertices(polytope, max_dimension=None)
    rows = integer_array(facets(polytope).integer_rows(), headroom=corners.denominator)
    tight = exact_product(corners.numerators, rows[:, 1:].T) == -corners.denominator * rows[:, 0]
    padded = np.pad(tight, ((0, 0), (0, -len(rows) % 64)))
    masks = np.packbits(padded, axis=1).view(np.uint64)
    pairs = []
    for vertex, mask in enumerate(masks):
        sizes = np.bitwise_count(masks & mask).sum(axis=1, dtype=np.int16)
        others = np.flatnonzero(sizes >= polytope.dimension - 1)
        others = others[others != vertex]
        others = others[np.argsort(-sizes[others])]
        shared = masks[others] & mask
        # A neighbour is a vertex whose facets in common with this one lie in no other such set.
        while len(others):
            if vertex < others[0]:
                pairs.append((vertex, others[0]))
            outside = (shared & ~shared[0]).any(axis=1)
            others = others[outside]
            shared = shared[outside]
    return np.array(sorted(pairs), dtype=np.intp)
