"""The vertices of the polytope, exactly."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, overload

import numpy as np

from ...base.aliases import Integers, Numbers
from ...base.limits import LimitError, check_memory
from ...base.numbers.notation import counted
from ...base.numbers.rationals import SAFE_INTEGER, as_floats, exact_product, integer_array
from ...base.numbers.stand_ins import exact_values
from ...base.running.progress import stage
from ..engines.cddlib import cddlib_tight_sets, exact_cddlib_vertices
from ..engines.child import EngineError, has_cddlib, installed, run_engine
from ..engines.normaliz import normaliz_vertices
from ..geometry.dimension_limit import check_dimension_limit, within_dimension_limit
from ..geometry.facets import facets
from ..limits import MAX_VERTEX_DIMENSION
from ..polytope import Polytope, as_table, check_exact_corners, check_polytope, of_one_polytope
from ..vocabulary import Tables
from .engine_choice import Engine, MaxDimension, engines_to_try, seconds_allowed
from .recovery import recover_vertices
from .rows.graph import Graph, graph_of

TABLES_AT_ONCE = 1024
"""The tables turned into fractions together while iterating."""

BYTES_PER_LISTED_VARIABLE = 24
"""Three copies in 64 bits: as traced, as coordinates, and sorted."""


@dataclass(frozen=True, repr=False, eq=False)
class Vertices(Sequence[Integers]):
    """Exact vertices, kept as integer coordinates over one denominator.

    An item is a table of Fractions, or of SymPy numbers if the data are irrational. It is made on demand.
    `numpy.asarray(vertices, float)` is the batch of all tables in floats.

    Attributes
    ----------
    polytope
        The polytope whose vertices these are.
    engine
        The engine whose answer this is.
    """

    polytope: Polytope
    numerators: Integers  # (count, dimension), in the layout's unit divided by the denominator
    denominator: int
    engine: str

    @property
    def unit(self) -> Fraction:
        return self.polytope.layout.unit / self.denominator

    @property
    def points(self) -> Numbers:
        """The exact coordinates, (count, dimension)."""
        return self._exact(self.numerators)

    def _exact(self, integers: Integers) -> Numbers:
        values, places = np.unique(integers, return_inverse=True)
        return exact_values(values.astype(object) * self.unit)[places].reshape(integers.shape)

    @property
    def integer_tables(self) -> Integers:
        """All the tables, as multiples of `unit`."""
        layout = self.polytope.layout
        check_memory(
            16 * len(self) * layout.nodes.size, f"{len(self):,} tables", "take a slice of the vertices"
        )
        constants = integer_array(layout.constants * self.denominator, headroom=self.polytope.M)
        sums = (layout.group_sums * self.denominator).astype(constants.dtype)
        return self.polytope.chart.tables(self.numerators.astype(constants.dtype), constants, sums)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Tables:
        if dtype is None or np.dtype(dtype) == object:
            return self._exact(self.integer_tables)
        return as_floats(self.integer_tables, self.unit).astype(dtype, copy=False)

    def __len__(self) -> int:
        return len(self.numerators)

    @overload
    def __getitem__(self, index: int) -> Tables: ...
    @overload
    def __getitem__(self, index: slice | Integers) -> "Vertices": ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, int | np.integer):
            return as_table(self.polytope, np.asarray(self[np.array([index])])[0])
        return replace(self, numerators=self.numerators[index])

    def __iter__(self) -> Iterator[Tables]:
        for start in range(0, len(self), TABLES_AT_ONCE):
            for table in np.asarray(self[start : start + TABLES_AT_ONCE]):
                yield as_table(self.polytope, table)

    def __contains__(self, table: Any) -> bool:
        return any(np.array_equal(table, vertex) for vertex in self)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'vertex', 'vertices')} of {self.polytope!r}>"


@of_one_polytope
def vertices(
    polytope: Polytope, *, engine: Engine = "auto", max_dimension: MaxDimension = "auto"
) -> Vertices:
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


def find_vertices(polytope: Polytope, engine: str, max_dimension: MaxDimension) -> Vertices | Graph:
    """A general engine's list, or the graph, which may stand for more vertices than memory holds."""
    check_polytope(polytope)
    check_exact_corners(polytope)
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
        found = _by_general_engine(polytope, general)
    return graph_of(polytope, None) if found is None else found


def numbered(polytope: Polytope, source: Vertices | Graph, numbers: Integers) -> Vertices:
    """The vertices with these numbers, in the source's own order."""
    if isinstance(source, Vertices):
        return source[numbers.astype(np.intp)]
    if len(numbers) == 0:
        return Vertices(polytope, np.zeros((0, polytope.dimension), dtype=np.int64), 1, "rows")
    variables, denominator = source.variables(numbers)
    return Vertices(polytope, variables[:, polytope.chart.kept], denominator, "rows")


def size_of(source: Vertices | Graph) -> int:
    return len(source) if isinstance(source, Vertices) else source.count


def listed(polytope: Polytope, graph: Graph) -> Vertices:
    check_memory(
        BYTES_PER_LISTED_VARIABLE * graph.count * polytope.layout.variable_count,
        f"{graph.count:,} vertices",
        "use count_vertices, random_vertices or iter_vertices",
    )
    with stage("listing the vertices"):
        return _sorted(numbered(polytope, graph, np.arange(graph.count)))


def _sorted(found: Vertices) -> Vertices:
    """In lexicographic order. Neighbouring columns share one key for as long as 64 bits hold them."""
    keys = []
    room = 0
    for column in found.numerators.T:
        ranks = np.unique(column, return_inverse=True)[1] if column.dtype == object else column - column.min()
        span = int(ranks.max()) + 1
        if span > room:
            keys = [*keys, ranks]
            room = SAFE_INTEGER // span
        else:
            keys[-1] = keys[-1] * span + ranks
            room = room // span
    return found[np.lexsort(keys[::-1])]


def _by_general_engine(polytope: Polytope, engine: str) -> Vertices | None:
    """None if cddlib's floats cannot be trusted and there is no other general engine."""
    rows = facets(polytope).integer_rows()
    found = None
    if engine == "cddlib":
        found = recover_vertices(rows, run_engine(cddlib_tight_sets, rows) or [])
        if found is None and has_cddlib("cdd.gmp"):
            found = integer_array(run_engine(exact_cddlib_vertices, rows), 1)
        if found is None and not installed("PyNormaliz"):
            return None
    if found is None:
        found = integer_array(run_engine(normaliz_vertices, rows), 1)
        engine = "normaliz"
    slacks = exact_product(found, integer_array(rows, 1).T)
    if (slacks < 0).any() or (slacks == 0).sum(axis=1).min() < polytope.dimension:
        raise EngineError(f"{engine} returned a point that is not a vertex")
    denominator = math.lcm(*np.unique(found[:, 0]).tolist())
    found = integer_array(found, headroom=denominator)
    return _sorted(Vertices(polytope, found[:, 1:] * (denominator // found[:, :1]), denominator, engine))
