"""Whether a polytope is small enough for a general engine, judged by its dimension and facets."""

import math

from ...base.arguments import whole_number
from ...base.limits import LimitError
from ..polytope import Polytope
from ..regions.region import Region
from .facets import facets


def within_dimension_limit(polytope: Region, max_dimension: int | None) -> bool:
    """Whether the dimension is within the limit, or the polytope is near enough to a simplex to be small."""
    d = polytope.dimension
    if max_dimension is None or d <= whole_number(max_dimension, "max_dimension"):
        return True
    if not isinstance(polytope, Polytope):
        return False
    # Far past the limit, refuse without even finding the facets.
    if d > 4 * max_dimension or max(part.dimension for part in polytope.parts) > 2 * max_dimension:
        return False
    return _most_vertices(d, len(facets(polytope))) <= 2**max_dimension


def _most_vertices(d: int, facet_count: int) -> int:
    """McMullen's upper bound theorem. The h-vector is symmetric, so each entry but a middle one counts twice."""
    return sum(math.comb(facet_count - d + min(k, d - k) - 1, min(k, d - k)) for k in range(d + 1))


def check_dimension_limit(polytope: Region, max_dimension: int | None, what: str) -> None:
    if not within_dimension_limit(polytope, max_dimension):
        raise dimension_limit_error(polytope, max_dimension, what)


def dimension_limit_error(polytope: Region, max_dimension: int | None, what: str) -> LimitError:
    d = polytope.dimension
    return LimitError(
        f"this polytope has dimension {d}, past the limit of {max_dimension} for {what}. Override it with "
        f"max_dimension={d}, or find some corners by LP with lp_vertices"
    )
