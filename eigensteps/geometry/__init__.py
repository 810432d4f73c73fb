"""The shape of the polytope, without its vertices. Offers facets, ranges, faces, volume and integer points."""

from .dimension_limit import check_dimension_limit, dimension_limit_error, within_dimension_limit
from .faces import face_dimension
from .facets import facets
from .integer_points import count_integer_points, kostka_number
from .ranges import Levels, entry_ranges, places_in_whole, ranges_in_fractions
from .volume import factors, volume, volume_within

__all__ = [
    "Levels",
    "check_dimension_limit",
    "count_integer_points",
    "dimension_limit_error",
    "entry_ranges",
    "face_dimension",
    "facets",
    "factors",
    "kostka_number",
    "places_in_whole",
    "ranges_in_fractions",
    "volume",
    "volume_within",
    "within_dimension_limit",
]
