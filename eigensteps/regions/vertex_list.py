"""A list of exact vertices, and how cddlib or Normaliz finds one."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, overload

import numpy as np

from ...base.aliases import Integers, Numbers
from ...base.limits import check_memory
from ...base.numbers.notation import counted
from ...base.numbers.rationals import SAFE_INTEGER, as_floats, exact_product, integer_array
from ...base.numbers.stand_ins import exact_values
from ...base.running.progress import stage
from ..engines.cddlib import cddlib_tight_sets, exact_cddlib_vertices
from ..engines.child import EngineError, has_cddlib, installed, run_engine
from ..engines.normaliz import normaliz_vertices
from ..engines.recovery import recover_vertices
from ..vocabulary import Tables
from .region import Region, as_table

CDDLIB_DIMENSION = 9
"""Up to here cddlib was measured to be as fast as Normaliz, or faster. docs/performance.md has the times."""

TABLES_AT_ONCE = 1024
"""The tables turned into fractions together while iterating."""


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

    polytope: Any  # a Region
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
        sums = (self.polytope.chart.sums * self.denominator).astype(constants.dtype)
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
    def __getitem__(self, index: slice | Integers) -> Vertices: ...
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


def in_order(found: Vertices) -> Vertices:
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


def by_general_engine(polytope: Region, rows: list[list[int]], engine: str) -> Vertices | None:
    """None if cddlib's floats cannot be trusted and there is no other general engine."""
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
    denominator = math.lcm(*np.unique(found[:, 0]).tolist()) * polytope.chart.denominator
    found = integer_array(found, headroom=denominator)
    return in_order(Vertices(polytope, found[:, 1:] * (denominator // found[:, :1]), denominator, engine))


def general_vertices(region: Region, engine: str = "auto") -> Vertices:
    """For a region that the row engine cannot take. Its inequalities need not be facets."""
    if region.dimension == 0:
        return Vertices(region, np.zeros((1, 0), dtype=np.int64), 1, "none")
    if engine == "auto":
        suits_cddlib = region.dimension <= CDDLIB_DIMENSION or not installed("PyNormaliz")
        engine = "cddlib" if suits_cddlib else "normaliz"
    engine = engine if has_cddlib() else "normaliz"
    with stage(f"vertices by {engine}"):
        found = by_general_engine(region, distinct_rows(region), engine)
    if found is None:
        raise EngineError(
            "these near ties need PyNormaliz, which has wheels for Linux and macOS but is not installed"
        )
    return found


def distinct_rows(region: Region) -> list[list[int]]:
    """The rows [b, −A] of its inequalities. Of parallel ones only the tightest is kept."""
    bounds: dict[tuple[int, ...], int] = {}
    for bound, *normal in region.inequalities().integer_rows():
        bounds[tuple(normal)] = min(bound, bounds.get(tuple(normal), bound))
    return [[bound, *normal] for normal, bound in bounds.items()]
