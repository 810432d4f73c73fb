"""The polytope of eigensteps: its data, inequalities, coordinates, vertices, facets and volume."""

from .engines import EngineError
from .faces import edges, f_vector, face_dimension
from .facets import facets
from .inequalities import Inequalities, Inequality
from .limits import LimitError
from .points import repair, top_kill
from .polytope import Polytope
from .ranges import entry_ranges
from .schur_horn import InfeasibleError
from .tables import Table, eigensteps_of, show_table
from .vertices import Vertices, vertices
from .volume import count_integer_points, volume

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
    "edges",
    "eigensteps_of",
    "entry_ranges",
    "f_vector",
    "face_dimension",
    "facets",
    "repair",
    "show_table",
    "top_kill",
    "vertices",
    "volume",
]
