"""The vertices of the polytope, exactly."""

import numpy as np

from ...base.aliases import Integers
from ...base.limits import LimitError, check_memory
from ...base.running.progress import stage
from ..geometry.dimension_limit import check_dimension_limit, within_dimension_limit
from ..geometry.facets import facets
from ..limits import MAX_VERTEX_DIMENSION
from ..polytope import Polytope, of_one_polytope
from ..regions.region import Region, check_exact_corners, check_region
from ..regions.vertex_list import Vertices, by_general_engine, general_vertices, in_order
from .engine_choice import ENGINES, Engine, MaxDimension, engines_to_try, seconds_allowed
from .rows.graph import Graph, graph_of

BYTES_PER_LISTED_VARIABLE = 24
"""Three copies in 64 bits: as traced, as coordinates, and sorted."""


@of_one_polytope
def vertices(polytope: Region, *, engine: Engine = "auto", max_dimension: MaxDimension = "auto") -> Vertices:
    """All vertices, exactly, in lexicographic order of their coordinates.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        "rows" follows a graph row by row, and "normaliz" is a general enumerator; both are exact throughout.
        "cddlib" runs in floats; each vertex is then recovered and checked in integers, and near ties pass the work
        to an exact engine. "auto" takes the fastest.
    max_dimension
        A larger polytope is refused, and a smaller one is not. With "auto", the size of the graph limits "rows",
        and dimension 20 the other engines. None lifts the limits.

    Returns
    -------
    Vertices
        A sequence of tables (N+1, M) of Fractions, or of SymPy numbers if the data are irrational.

    Raises
    ------
    LimitError
        If the polytope is past a limit, or the list would pass the limit on memory.
    EngineError
        If the engine is missing or fails.

    See Also
    --------
    count_vertices : Their number, without a list.
    random_vertices : Uniform draws, where there are too many to list.
    corner_frames : The frames at the vertices.

    Notes
    -----
    cddlib and Normaliz work on the facets. The row engine uses that each row of a table touches only its neighbours,
    and builds the corners row by row. The result is exact with each of them.

    References
    ----------
    Fukuda and Prodon, "Double description method revisited" (1996), for the method of cddlib.

    Examples
    --------
    >>> import framespace as fs
    >>> [f"({x}, {y})" for x, y in fs.vertices(fs.Polytope.untf(3, 5)).points]
    ['(0, 1/3)', '(0, 2/3)', '(1/3, 1/3)', '(1/3, 1)', '(2/3, 2/3)']
    """
    source = find_vertices(polytope, engine, max_dimension)
    return source if isinstance(source, Vertices) else listed(polytope, source)


def find_vertices(polytope: Region, engine: str, max_dimension: MaxDimension) -> Vertices | Graph:
    """A general engine's list, or the graph, which may stand for more vertices than memory holds."""
    check_region(polytope)
    check_exact_corners(polytope)
    if not isinstance(polytope, Polytope):
        return _of_a_section(polytope, engine, max_dimension)
    if max_dimension != "auto":
        check_dimension_limit(polytope, max_dimension, "listing vertices")
    candidates = engines_to_try(polytope, engine)
    if polytope.dimension == 0:
        return Vertices(polytope, np.zeros((1, 0), dtype=np.int64), 1, "none")
    general = candidates[-1]
    if candidates[0] == "rows":
        try:
            return graph_of(polytope, seconds_allowed(max_dimension))
        except LimitError:
            if general == "rows" or not within_dimension_limit(polytope, MAX_VERTEX_DIMENSION):
                raise
    if max_dimension == "auto":
        check_dimension_limit(polytope, MAX_VERTEX_DIMENSION, f"listing vertices with {general}")
    with stage(f"vertices by {general}"):
        found = by_general_engine(polytope, facets(polytope).integer_rows(), general)
    return graph_of(polytope, None) if found is None else found


def _of_a_section(section: Region, engine: str, max_dimension: MaxDimension) -> Vertices:
    if engine not in ENGINES or engine == "rows":
        raise ValueError(f"the engine for a slice or a face is auto, cddlib or normaliz, not {engine!r}")
    check_dimension_limit(
        section, MAX_VERTEX_DIMENSION if max_dimension == "auto" else max_dimension, "listing vertices"
    )
    return general_vertices(section, engine)


def numbered(polytope: Region, source: Vertices | Graph, numbers: Integers) -> Vertices:
    """The vertices with these numbers, in the source's own order."""
    if isinstance(source, Vertices):
        return source[numbers.astype(np.intp)]
    if len(numbers) == 0:
        return Vertices(polytope, np.zeros((0, polytope.dimension), dtype=np.int64), 1, "rows")
    variables, denominator = source.variables(numbers)
    return Vertices(polytope, variables[:, polytope.chart.kept], denominator, "rows")


def size_of(source: Vertices | Graph) -> int:
    return len(source) if isinstance(source, Vertices) else source.count


def listed(polytope: Region, graph: Graph) -> Vertices:
    check_memory(
        BYTES_PER_LISTED_VARIABLE * graph.count * polytope.layout.variable_count,
        f"{graph.count:,} vertices",
        "use count_vertices, random_vertices or iter_vertices",
    )
    with stage("listing the vertices"):
        return in_order(numbered(polytope, graph, np.arange(graph.count)))
