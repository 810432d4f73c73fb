"""The polytope of eigensteps: its data, inequalities, coordinates, vertices, facets, volume and linear programs."""

from ..base.limits import LimitError
from ..base.running.progress import show_progress
from .corners.counting import count_vertices, iter_vertices, random_vertices
from .corners.face_lists import faces
from .corners.skeleton import edges, f_vector
from .corners.vertices import vertices
from .engines.child import EngineError
from .formulas.centroid import centroid
from .formulas.ehrhart import ehrhart_polynomial
from .formulas.family import Family
from .formulas.marginal import marginal
from .frame_tables import eigensteps_of
from .geometry.faces import face_dimension
from .geometry.facets import facets
from .geometry.integer_points import count_integer_points, kostka_number
from .geometry.ranges import entry_ranges
from .geometry.volume import volume
from .inequalities import Inequalities, Inequality
from .linear.centre import center
from .linear.optimum import optimize
from .linear.random_objectives import lp_vertices
from .optimal import optimal_spectrum
from .points import repair, top_kill
from .polytope import Polytope
from .regions.vertex_list import Vertices
from .schur_horn import InfeasibleError
from .tables import Table, show_table

__all__ = [
    "EngineError",
    "Family",
    "Inequalities",
    "Inequality",
    "InfeasibleError",
    "LimitError",
    "Polytope",
    "Table",
    "Vertices",
    "center",
    "centroid",
    "count_integer_points",
    "count_vertices",
    "edges",
    "ehrhart_polynomial",
    "eigensteps_of",
    "entry_ranges",
    "f_vector",
    "face_dimension",
    "faces",
    "facets",
    "iter_vertices",
    "kostka_number",
    "lp_vertices",
    "marginal",
    "optimal_spectrum",
    "optimize",
    "random_vertices",
    "repair",
    "show_progress",
    "show_table",
    "top_kill",
    "vertices",
    "volume",
]
