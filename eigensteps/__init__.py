"""The polytope of eigensteps: its data, inequalities, coordinates, vertices, facets and volume.

`__all__` is public. The other folders also get the checks that turn a user's arrays into tables and frames.
"""

from ..base import LimitError, show_progress
from .corners import Vertices, count_vertices, edges, f_vector, iter_vertices, random_vertices, vertices
from .engines import EngineError
from .frame_tables import eigensteps_of
from .geometry import count_integer_points, entry_ranges, face_dimension, facets, kostka_number, volume
from .inequalities import Inequalities, Inequality
from .optimal import optimal_spectrum
from .points import repair, top_kill
from .polytope import Polytope
from .schur_horn import InfeasibleError
from .tables import Table, show_table

# isort: split
# For the other folders only. These are not public.
from .corners import Chain as Chain, Engine as Engine
from .derived import part_polytope as part_polytope, shifted_polytope as shifted_polytope
from .membership import TABLE_TOLERANCE as TABLE_TOLERANCE
from .optimal import flattest as flattest
from .points import interior_table as interior_table
from .polytope import (
    as_table as as_table,
    check_exact_corners as check_exact_corners,
    check_from_zero as check_from_zero,
    check_polytope as check_polytope,
    describe_data as describe_data,
    is_algebraic as is_algebraic,
    of_one_polytope as of_one_polytope,
)
from .schur_horn import Part as Part, check_majorization as check_majorization
from .tables import (
    ROUNDING as ROUNDING,
    check_interlacing as check_interlacing,
    check_shown_table as check_shown_table,
    clamp as clamp,
    initial_rank as initial_rank,
    pick as pick,
    read_entry as read_entry,
    read_frames as read_frames,
    read_tables as read_tables,
)

__all__ = [
    "EngineError",
    "Inequalities",
    "Inequality",
    "InfeasibleError",
    "LimitError",
    "Polytope",
    "Table",
    "Vertices",
    "count_integer_points",
    "count_vertices",
    "edges",
    "eigensteps_of",
    "entry_ranges",
    "f_vector",
    "face_dimension",
    "facets",
    "iter_vertices",
    "kostka_number",
    "optimal_spectrum",
    "random_vertices",
    "repair",
    "show_progress",
    "show_table",
    "top_kill",
    "vertices",
    "volume",
]


from .geometry import ranges_in_fractions as ranges_in_fractions
from .polytope import stored_polytope as stored_polytope
from .tables import TABLE_HINT as TABLE_HINT, interlaces as interlaces, plain_frames as plain_frames
