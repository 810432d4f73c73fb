"""The polytope of eigensteps for one spectrum and one list of squared lengths."""

import copy
import functools
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from typing import Any, NamedTuple, Self, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Booleans, Numbers, Real
from ..base.arguments import expect, read_list, whole_number
from ..base.limits import LimitError, check_memory
from ..base.numbers.notation import counted, decimals, show_briefly, show_list
from ..base.numbers.precision import DOUBLE_EPSILON, epsilon_of, tolerance_or_default
from ..base.numbers.rationals import as_floats, has_decimals, is_irrational
from ..base.numbers.stand_ins import StandIn, exact_values
from .chart import Chart, chosen_chart, default_chart, table_as_html
from .data.algebraic import MAX_DETERMINANT, determinant_bound, exact_lists, lists_to_round
from .data.completing import read_completion
from .data.given_values import data_of_frame, read_data
from .data.stretches import stretches_between
from .inequalities import Inequalities, interlacing_inequalities
from .layout import Layout, lay_out
from .limits import check_shape
from .membership import TABLE_TOLERANCE, have_data
from .schur_horn import InfeasibleError, Part, check_completion, split_into_parts
from .tables import FRAME_HINT, Table, pick, read_frames, read_tables
from .vocabulary import MAX_DISPLAYED_ENTRIES, Entry, Tables

AnyPolytope = TypeVar("AnyPolytope", bound="Polytope")

AnyFunction = TypeVar("AnyFunction", bound=Callable[..., Any])

MEASURED_DENOMINATOR = 10**7
"""A float that stands for no fraction with a shorter denominator was measured, and is shown as a decimal."""

BYTES_PER_COORDINATE = 300
"""About what the layout, the chart and the inequalities take together."""


class Fractions(NamedTuple):
    """The data as the library works on them. Irrational ones are stand-ins here, which must not reach a user."""

    spectrum: tuple[Fraction, ...]
    squared_lengths: tuple[Fraction, ...]
    initial_spectrum: tuple[Fraction, ...]


class Polytope:
    """All tables of eigensteps of the frames with a given spectrum and given squared lengths.

    Parameters
    ----------
    spectrum
        The M eigenvalues of FF*, in any order.
    squared_lengths
        The N values ‖f_n‖², in the order of the vectors.
    tolerance
        Floats that agree to this tolerance, alone or in sums, count as equal. It is relative to each value,
        which moves by at most three times it, apart from rounding at the size of the largest. The default is
        1e-13, or 1e-6 for float32. Integers, fractions and text such as "5/3" are exact. So are real algebraic
        numbers, from SymPy or as text such as "2+sqrt(2)", if no float is among the data.
    initial_spectrum
        The eigenvalues before any vector is added, which are row 0 of every table. The default is zero. The frames
        are then the added vectors F, and `spectrum` is that of diag(initial_spectrum) + FF*.

    Attributes
    ----------
    M, N
        The dimension and the number of vectors.
    spectrum, squared_lengths, initial_spectrum
        The data as tuples of Fractions, each spectrum largest first. Irrational data are SymPy numbers.
    dimension
        The dimension of the polytope.
    is_rounded
        Whether the data could not be kept exact, as with π or with floats that stand for no simple fractions. Corners,
        counts and volumes are then those of the rounded data, and may differ from those of the true ones.

    Raises
    ------
    InfeasibleError
        If no frame has these data. The message names the inequality that fails.
    ValueError
        If a value is negative or not a finite real number.

    See Also
    --------
    vertices : Its corners, exactly.
    sample_eigensteps : Uniform tables from it.
    build_frame : The frame over one of its tables.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Section 2.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> pentagon.dimension, pentagon.coordinates
    (2, ((3, 3), (2, 2)))
    >>> pentagon.contains(pentagon.table(["1/4", "3/5"]))
    True
    """

    float_epsilon = DOUBLE_EPSILON  # of the floats that the data came in
    in_decimals = False  # whether they were typed as decimals, or measured
    is_rounded = False

    def __init__(
        self,
        spectrum: Iterable[Real],
        squared_lengths: Iterable[Real],
        *,
        tolerance: float | None = None,
        initial_spectrum: Iterable[Real] | None = None,
    ) -> None:
        if isinstance(spectrum, int) and isinstance(squared_lengths, int):
            raise ValueError(
                "the eigenvalues and the squared lengths must be lists of numbers. For unit norm tight frames of "
                f"one size, use Polytope.untf({spectrum}, {squared_lengths})"
            )
        lists = [read_list(spectrum, "eigenvalue"), read_list(squared_lengths, "squared length")]
        if initial_spectrum is not None:
            lists.append(read_list(initial_spectrum, "initial eigenvalue"))
        if stand_ins := exact_lists(lists):
            try:
                self._read(stand_ins, tolerance)
                return
            except InfeasibleError:
                # Beside decimals, or under a tolerance, the irrational numbers may take up the rounding.
                if tolerance is None and not any(map(has_decimals, lists)):
                    raise
        self._read(lists_to_round(lists), tolerance)

    def _read(self, lists: list[list[Any]], tolerance: float | None) -> None:
        if len(lists) == 2:
            data = read_data(lists[0], lists[1], tolerance)
        else:
            data = read_completion(lists[0], lists[1], lists[2], tolerance)
        self.float_epsilon = epsilon_of(*lists)
        given = [value for values in lists for value in values]
        has_floats = any(not isinstance(value, Rational | str | Decimal) for value in given)
        self.is_rounded = (has_floats and _are_measured(data)) or any(map(is_irrational, given))
        self.in_decimals = any(map(has_decimals, lists)) or self.is_rounded
        self._set_data(*data)

    def _set_data(
        self,
        spectrum: tuple[Fraction, ...],
        squared_lengths: tuple[Fraction, ...],
        initial: tuple[Fraction, ...] = (),
        *,
        feasible: bool = False,
    ) -> None:
        self.M = len(spectrum)
        self.N = len(squared_lengths)
        initial = initial or (Fraction(0),) * self.M
        self.fractions = Fractions(spectrum, squared_lengths, initial)
        self.scale = float(spectrum[0])  # the largest eigenvalue
        check_shape(self.M, self.N)
        if not feasible:
            with decimals(self.in_decimals):
                check_completion(spectrum, squared_lengths, initial)
        self._stretches = stretches_between(initial, spectrum)
        self.parts = split_into_parts(self._stretches, squared_lengths)
        self.dimension = sum(part.dimension for part in self.parts)

    @classmethod
    def untf(cls, M: int, N: int) -> Self:
        """The polytope of the unit norm tight frames of N vectors in dimension M.

        Parameters
        ----------
        M
            The dimension.
        N
            The number of vectors.

        Returns
        -------
        Polytope
            It has the eigenvalue N/M, M times, and N squared lengths of 1.

        Raises
        ------
        InfeasibleError
            If N is less than M.
        """
        M, N = whole_number(M, "M", 1), whole_number(N, "N", 1)
        if N < M:
            raise InfeasibleError(
                f"no such frame: {counted(N, 'vector')} cannot span dimension {M:,}, so a tight frame needs N ≥ M. "
                f"The dimension M comes first: did you mean M = {N}, N = {M}?"
            )
        check_shape(M, N)
        return cls([Fraction(N, M)] * M, [1] * N)

    @classmethod
    def of_frame(cls, frame: ArrayLike, *, tolerance: float | None = None) -> Self:
        """The polytope that holds a frame's eigensteps. Its rank is judged on the singular values.

        Parameters
        ----------
        frame
            One frame (M, N).
        tolerance
            As in `Polytope`. Raise it for a frame with few digits.

        Returns
        -------
        Polytope
            It has the frame's spectrum and squared lengths.

        Raises
        ------
        ValueError
            If `frame` is not such an array of finite numbers.

        Examples
        --------
        >>> import framespace as fs
        >>> fs.Polytope.of_frame([[1, 0, 1], [0, 2, 0]])
        <Polytope of dimension 0: spectrum 4, 2; squared lengths 1, 4, 1>
        """
        matrix = read_frames(frame)
        if matrix.ndim != 2:
            raise ValueError(f"of_frame takes one frame, not a batch of shape {matrix.shape}")
        epsilon = epsilon_of(frame)
        polytope = feasible_polytope(*data_of_frame(matrix, epsilon, tolerance), kind=cls)
        polytope.float_epsilon = epsilon
        polytope.is_rounded = _are_measured(polytope.fractions)
        polytope.in_decimals = polytope.is_rounded
        return polytope

    @cached_property
    def layout(self) -> Layout:
        check_memory(
            BYTES_PER_COORDINATE * self.dimension, f"the inequalities in dimension {self.dimension:,}"
        )
        return lay_out(self.parts, self._stretches, self.M)

    @cached_property
    def chart(self) -> Chart:
        return default_chart(self.layout)

    @property
    def coordinates(self) -> tuple[Entry, ...]:
        """The entries (n, m) that serve as coordinates. They determine the rest of a table."""
        return self.chart.entries

    def with_coordinates(self, entries: Iterable[Entry]) -> Self:
        """The same polytope, with its points, inequalities and vertices given in these entries.

        Parameters
        ----------
        entries
            Pairs (n, m): all the free entries of each row but one.

        Returns
        -------
        Polytope
            A copy, equal to this one.

        Raises
        ------
        ValueError
            If the entries are dependent, or do not determine the rest.
        """
        chart = chosen_chart(self.layout, entries)
        other = copy.copy(self)
        other.chart = chart
        return other

    def inequalities(self) -> Inequalities:
        """The interlacing inequalities that involve a free entry, with the row sums substituted.

        Returns
        -------
        Inequalities
            Listed by step. Some may be redundant; `facets` gives those that are not.
        """
        return interlacing_inequalities(self.chart, self.in_decimals)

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
            sums = exact_values(layout.group_sums * layout.unit)
        else:
            constants = as_floats(layout.constants, layout.unit)
            sums = as_floats(layout.group_sums, layout.unit)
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

    def contains(self, table: ArrayLike, *, tolerance: float | None = None) -> bool | Booleans:
        """Whether a table lies in the polytope. Exact tables are tested exactly.

        Parameters
        ----------
        table
            One table of eigensteps (N+1, M), or a batch (size, N+1, M).
        tolerance
            A float may be off by this fraction of the largest eigenvalue, and a row sum by this fraction of
            the trace. The default is 1e-12, or 1e-6 if the table or the data are float32.

        Returns
        -------
        bool or ndarray
            One answer, or an array (size,) for a batch.

        Raises
        ------
        ValueError
            If a table has another shape than the polytope's.
        """
        tolerance = table_tolerance(self, table, tolerance)
        tables = shaped_tables(self, table)
        inside = have_data(tables, self.fractions, tolerance)
        return inside if tables.ndim == 3 else bool(inside)

    @property
    def is_untf(self) -> bool:
        """Whether the frames are unit norm and tight."""
        return (
            self.fractions.spectrum[0] == self.fractions.spectrum[-1]
            and set(self.fractions.squared_lengths) == {1}
            and not self.is_completion
        )

    @property
    def is_completion(self) -> bool:
        """Whether the vectors are added to an operator that is not zero."""
        return self.fractions.initial_spectrum[0] > 0

    def describe(self) -> str:
        """The data in a few words.

        Returns
        -------
        str
            Such as "3 x 5 unit norm tight frames".
        """
        return describe_data(self, show_briefly)

    @cached_property
    def data(self) -> tuple[tuple[Any, ...], ...]:
        """The spectrum, the squared lengths and the initial spectrum."""
        if not is_algebraic(self):
            return tuple(self.fractions)
        import sympy

        return tuple(tuple(map(sympy.sympify, values)) for values in self.fractions)

    @property
    def spectrum(self) -> tuple[Any, ...]:
        return self.data[0]

    @property
    def squared_lengths(self) -> tuple[Any, ...]:
        return self.data[1]

    @property
    def initial_spectrum(self) -> tuple[Any, ...]:
        return self.data[2]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polytope):
            return NotImplemented
        return self.fractions == other.fractions

    def __hash__(self) -> int:
        return hash(self.fractions)

    def __repr__(self) -> str:
        return f"<Polytope of dimension {self.dimension}: {self.describe()}>"

    def _repr_html_(self) -> str:
        head = f"<p><b>Polytope of dimension {self.dimension}</b>: {self.describe()}</p>"
        if self.M * self.N > MAX_DISPLAYED_ENTRIES:
            return head
        with decimals(self.in_decimals):
            return head + table_as_html(self.chart)


def feasible_polytope(
    spectrum: tuple[Fraction, ...],
    squared_lengths: tuple[Fraction, ...],
    initial_spectrum: tuple[Fraction, ...] = (),
    *,
    kind: type[AnyPolytope] = Polytope,
) -> AnyPolytope:
    """The polytope of sorted, exact data that are known to be feasible. They are not read or tested again."""
    polytope = kind.__new__(kind)
    polytope._set_data(spectrum, squared_lengths, initial_spectrum, feasible=True)  # noqa: SLF001
    return polytope


def stored_polytope(lists: list[list[Any]]) -> Polytope:
    """The polytope of exact data from a saved result. The limits on new input do not apply to them."""
    polytope = Polytope.__new__(Polytope)
    polytope._read(exact_lists(lists, is_limited=False) or lists, None)  # noqa: SLF001
    return polytope


def shaped_tables(polytope: Polytope, table: ArrayLike) -> Tables:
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


def as_table(polytope: Polytope, array: Tables) -> Table:
    """One table, which is shown in the notation that the polytope's data came in."""
    table = exact_values(array).view(Table)
    table.decimal = polytope.in_decimals
    table.is_rounded = polytope.is_rounded
    return table


def describe_data(polytope: Polytope, show: Callable[[Fraction], str]) -> str:
    """The words of `Polytope.describe`, with each number written by `show`."""
    if polytope.is_untf:
        return f"{polytope.M} x {polytope.N} unit norm tight frames"
    with decimals(polytope.in_decimals):
        spectrum, lengths, initial = (show_list(values, show) for values in polytope.fractions)
    words = f"spectrum {spectrum}; squared lengths {lengths}"
    return f"initial spectrum {initial}; {words}" if polytope.is_completion else words


def is_algebraic(polytope: Polytope) -> bool:
    """Whether the data are irrational and exact, so that its fractions are stand-ins."""
    return isinstance(polytope.fractions.spectrum[0], StandIn)


def check_exact_corners(polytope: Polytope) -> None:
    """Refuse irrational data so large that their stand-ins are not proven to give the same corners."""
    equations = min(polytope.N, polytope.dimension)
    if is_algebraic(polytope) and determinant_bound(polytope.M, equations) > MAX_DETERMINANT:
        raise LimitError(
            f"the exact corners of irrational data need M^N ≤ 2^{MAX_DETERMINANT.bit_length() - 1}, and these are "
            f"{polytope.M} x {polytope.N}: give the data as floats, which are rounded"
        )


def table_tolerance(polytope: Polytope, table: ArrayLike, tolerance: float | None) -> float:
    """The user's tolerance, or the default for the coarser floats of the data and the table."""
    return tolerance_or_default(tolerance, max(polytope.float_epsilon, epsilon_of(table)), TABLE_TOLERANCE)


def check_polytope(polytope: object) -> None:
    sources = "Polytope.untf(M, N), Polytope(spectrum, squared_lengths) or Polytope.of_frame(frame)"
    expect(polytope, Polytope, "polytope", sources)


def of_one_polytope(function: AnyFunction) -> AnyFunction:
    """For a function with one positional argument. Called with M and N, it says what it needs, as the others do."""

    @functools.wraps(function)
    def checked(*arguments: Any, **options: Any) -> Any:
        if len(arguments) > 1:
            check_polytope(arguments[0])
        return function(*arguments, **options)

    return cast(AnyFunction, checked)


def _are_measured(data: Iterable[Sequence[Fraction]]) -> bool:
    return any(value.denominator > MEASURED_DENOMINATOR for values in data for value in values)


def check_from_zero(polytope: Polytope, what: str, remedy: str) -> None:
    check_polytope(polytope)
    if polytope.is_completion:
        raise ValueError(
            f"{what} does not apply with an initial spectrum, since it would fix the added vectors' own operator: "
            f"{remedy}"
        )


def part_polytope(part: Part) -> Polytope:
    """A part that is no point, on its own. It is a translate of the part's place in the whole."""
    spectrum, lengths, initial = map(tuple, part.own_data())
    return feasible_polytope(spectrum, lengths, initial)
