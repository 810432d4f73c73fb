"""A convex set of tables, given by a chart and by inequalities in its coordinates."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Booleans, Numbers
from ...base.limits import LimitError
from ...base.numbers.elimination import Sparse
from ...base.numbers.precision import DOUBLE_EPSILON, epsilon_of, tolerance_or_default
from ...base.numbers.rationals import as_floats
from ...base.numbers.stand_ins import StandIn, exact_values
from ..chart import Chart
from ..data.algebraic import MAX_DETERMINANT, determinant_bound
from ..inequalities import Inequalities
from ..layout import Layout
from ..membership import TABLE_TOLERANCE
from ..tables import FRAME_HINT, Table, pick, read_tables
from ..vocabulary import Entry, Tables

Equation = tuple[Sparse, Fraction | int]
"""Coefficients on the layout's variables, and the value of that sum in the layout's unit."""
SOURCES = "Polytope.untf(M, N), Polytope(spectrum, squared_lengths) or Polytope.of_frame(frame)"


class Fractions(NamedTuple):
    """The data as the library works on them. Irrational ones are stand-ins here, which must not reach a user."""

    spectrum: tuple[Fraction, ...]
    squared_lengths: tuple[Fraction, ...]
    initial_spectrum: tuple[Fraction, ...]


class Region(ABC):
    """A `Polytope`, one of its slices or faces, or a `GelfandTsetlin`."""

    M: int
    N: int
    fractions: Fractions
    scale: float  # the largest eigenvalue
    dimension: Any  # an int, which a slice works out when it is first asked
    float_epsilon = DOUBLE_EPSILON  # of the floats that the data came in
    in_decimals = False  # whether they were typed as decimals, or measured
    is_rounded = False

    @cached_property
    @abstractmethod
    def layout(self) -> Layout: ...

    @cached_property
    @abstractmethod
    def chart(self) -> Chart: ...

    @abstractmethod
    def inequalities(self) -> Inequalities: ...

    @abstractmethod
    def with_coordinates(self, entries: Iterable[Entry]) -> Self: ...

    @abstractmethod
    def contains(self, table: ArrayLike, *, tolerance: float | None = None) -> bool | Booleans: ...

    @abstractmethod
    def describe(self) -> str: ...

    @property
    @abstractmethod
    def equations(self) -> list[Equation]: ...

    @property
    def whole(self) -> Any:
        """The polytope of which this is a slice or a face, or else this itself."""
        return self

    @property
    def free_entries(self) -> list[Entry]:
        """The entries that vary, each where it first stands."""
        return self.layout.free_entries()

    @property
    def coordinates(self) -> tuple[Entry, ...]:
        """The entries (n, m) that serve as coordinates. They determine the rest of a table."""
        return self.chart.entries

    def table(self, point: ArrayLike | Iterable[object] = ()) -> Tables:
        """The table with the given coordinates, inside the polytope or not.

        Parameters
        ----------
        point
            The coordinates (dimension,), or a batch (size, dimension).

        Returns
        -------
        ndarray
            The table (N+1, M), or a batch. Exact coordinates give Fractions, or SymPy numbers if the data are
            irrational. Floats give floats, and SymPy symbols give expressions.

        Raises
        ------
        ValueError
            If the number of coordinates is wrong.
        """
        points = self.chart.read_points(point, keep_irrationals=is_algebraic(self))
        layout = self.layout
        if points.dtype == object:
            constants = exact_values(layout.constants * layout.unit)
            sums = exact_values(self.chart.sums * layout.unit)
        else:
            constants = as_floats(layout.constants, layout.unit)
            sums = as_floats(self.chart.sums, layout.unit)
        tables = self.chart.tables(np.atleast_2d(points), constants, sums)
        return tables.view(Table) if points.ndim == 2 else as_table(self, tables[0])

    def point(self, table: ArrayLike) -> Numbers:
        """The coordinates of a table.

        Parameters
        ----------
        table
            One table of eigensteps (N+1, M), or a batch (size, N+1, M).

        Returns
        -------
        ndarray
            The coordinates (dimension,), or a batch (size, dimension).

        Raises
        ------
        ValueError
            If a table has another shape than the polytope's.
        """
        return exact_values(pick(shaped_tables(self, table), self.coordinates))

    def read_tables(self, table: ArrayLike) -> Tables:
        """One table or a batch as an array, checked to have this polytope's shape.

        Parameters
        ----------
        table
            One table of eigensteps (N+1, M), or a batch (size, N+1, M).

        Returns
        -------
        ndarray
            Fractions or SymPy numbers if every entry is exact, else floats.

        Raises
        ------
        ValueError
            If a table has another shape than the polytope's.
        """
        return exact_values(shaped_tables(self, table))

    def cvxpy(self) -> tuple[Any, list[Any]]:
        """The table and its constraints, for a convex program of your own.

        Returns
        -------
        table
            A cvxpy expression (N+1, M). Once your problem is solved, `repair` removes the solver's error from it.
        constraints
            A new list, which keeps the table in the polytope.

        Examples
        --------
        >>> import cvxpy
        >>> import framespace as fs
        >>> table, constraints = fs.Polytope.untf(3, 5).cvxpy()
        >>> round(float(cvxpy.Problem(cvxpy.Maximize(table[3, 2]), constraints).solve()), 4)
        0.6667
        """
        import cvxpy
        from scipy.sparse import coo_array

        origin = np.asarray(self.table(np.zeros(self.dimension)))
        if self.dimension == 0:
            return cvxpy.Constant(origin), []
        terms = [
            (place, coordinate, float(coefficient))
            for place, node in enumerate(self.layout.nodes.ravel().tolist())
            for coordinate, coefficient in self.chart.form(node)[0].items()
        ]
        places, coordinates, coefficients = zip(*terms, strict=True)
        spread = coo_array((coefficients, (places, coordinates)), shape=(origin.size, self.dimension)).tocsr()
        point = cvxpy.Variable(self.dimension)
        inequalities = self.inequalities()
        table = cvxpy.reshape(spread @ point, origin.shape, order="C") + origin
        return table, [inequalities.A @ point <= inequalities.b]


def check_region(region: object) -> None:
    if not isinstance(region, Region):
        raise ValueError(f"polytope must be a Polytope, from {SOURCES}, not {type(region).__name__}")


def shaped_tables(polytope: Region, table: ArrayLike) -> Tables:
    """`Polytope.read_tables`, with stand-ins for irrational entries."""
    tables = read_tables(table)
    M = polytope.M
    N = polytope.N
    if tables.shape[-2:] != (N + 1, M):
        raise ValueError(
            f"a table for {M} x {N} frames has shape ({N + 1}, {M}), counting row 0, "
            f"but this has shape {tables.shape}. {FRAME_HINT}"
        )
    return tables


def as_table(polytope: Region, array: Tables) -> Table:
    """One table, which is shown in the notation that the polytope's data came in."""
    table = exact_values(array).view(Table)
    table.decimal = polytope.in_decimals
    table.is_rounded = polytope.is_rounded
    return table


def is_algebraic(polytope: Region) -> bool:
    """Whether the data are irrational and exact, so that its fractions are stand-ins."""
    return isinstance(polytope.fractions.spectrum[0], StandIn)


def check_exact_corners(polytope: Region) -> None:
    """Refuse irrational data so large that their stand-ins are not proven to give the same corners."""
    equations = min(polytope.N, polytope.dimension)
    if is_algebraic(polytope) and determinant_bound(polytope.M, equations) > MAX_DETERMINANT:
        raise LimitError(
            f"the exact corners of irrational data need M^N ≤ 2^{MAX_DETERMINANT.bit_length() - 1}, and these are "
            f"{polytope.M} x {polytope.N}: give the data as floats, which are rounded"
        )


def table_tolerance(polytope: Region, table: ArrayLike, tolerance: float | None) -> float:
    """The user's tolerance, or the default for the coarser floats of the data and the table."""
    return tolerance_or_default(tolerance, max(polytope.float_epsilon, epsilon_of(table)), TABLE_TOLERANCE)
