"""The polytope of eigensteps for one spectrum and one list of squared lengths."""

from __future__ import annotations

import copy
import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from numbers import Rational
from typing import Any, Self, TypeVar, cast

from numpy.typing import ArrayLike

from ..base.aliases import Booleans, Real
from ..base.arguments import read_list, whole_number
from ..base.limits import check_memory
from ..base.numbers.notation import counted, decimals, show_briefly, show_list
from ..base.numbers.precision import epsilon_of
from ..base.numbers.rationals import has_decimals, is_irrational
from .chart import Chart, chosen_chart, default_chart, table_as_html
from .data.algebraic import exact_lists, lists_to_round
from .data.completing import read_completion
from .data.given_values import data_of_frame, read_data
from .data.stretches import stretches_between
from .inequalities import Inequalities, interlacing_inequalities
from .layout import Layout, lay_out
from .limits import check_shape
from .membership import have_data
from .regions.region import (
    Equation,
    Fractions,
    Region,
    check_region,
    is_algebraic,
    shaped_tables,
    table_tolerance,
)
from .regions.section import Section, face_of, slice_of
from .schur_horn import InfeasibleError, Part, check_completion, split_into_parts
from .tables import read_frames
from .vocabulary import MAX_DISPLAYED_ENTRIES, Entry

AnyPolytope = TypeVar("AnyPolytope", bound="Polytope")

AnyFunction = TypeVar("AnyFunction", bound=Callable[..., Any])

MEASURED_DENOMINATOR = 10**7
"""A float that stands for no fraction with a shorter denominator was measured, and is shown as a decimal."""

BYTES_PER_COORDINATE = 300
"""About what the layout, the chart and the inequalities take together."""


class Polytope(Region):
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

    @property
    def equations(self) -> list[Equation]:
        """The row sums, on the layout's variables."""
        groups = pairwise(self.layout.group_starts.tolist())
        return [
            (dict.fromkeys(range(*group), 1), total)
            for group, total in zip(groups, self.layout.group_sums, strict=True)
        ]

    def slice(self, fixed: Mapping[Entry, Real]) -> Section:
        """The tables in which some entries have given values.

        Parameters
        ----------
        fixed
            The value of each entry (n, m). Floats, and irrational values or data, are rounded to fractions.

        Returns
        -------
        Section
            It works in `vertices`, `volume`, `sample_eigensteps`, `plot_region` and their like.

        Raises
        ------
        InfeasibleError
            If no table has those values. The message gives the range that is open.

        Examples
        --------
        >>> import framespace as fs
        >>> fs.volume(fs.Polytope.untf(3, 5).slice({(3, 3): "1/3"}))
        Fraction(2, 3)
        """
        return slice_of(self._rational(), fixed)

    def _rational(self) -> Polytope:
        """A value cannot be compared with stand-ins exactly, so those become rounded data."""
        if not is_algebraic(self):
            return self
        spectrum, lengths, initial = (
            tuple(Fraction(v.numerator, v.denominator) for v in values) for values in self.fractions
        )
        rounded = feasible_polytope(spectrum, lengths, initial)
        rounded.is_rounded = rounded.in_decimals = True
        return rounded.with_coordinates(self.coordinates)

    def face(self, table: ArrayLike, *, tolerance: float | None = None) -> Section:
        """The smallest face that holds a table.

        Parameters
        ----------
        table
            One table of eigensteps (N+1, M).
        tolerance
            Floats within this share of the largest eigenvalue count as equal, as in `contains`.

        Returns
        -------
        Section
            As from `slice`. It also has its `tight` facets, and its `corners` as places in `vertices(polytope)`.

        Raises
        ------
        ValueError
            If the table is not in the polytope.

        Examples
        --------
        >>> import framespace as fs
        >>> pentagon = fs.Polytope.untf(3, 5)
        >>> edge = pentagon.face(pentagon.table([0, "1/2"]))
        >>> edge.dimension, list(edge.tight), edge.corners
        (1, [λ(3;3) ≥ 0], [0, 1])
        """
        return face_of(self, table, tolerance)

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


def describe_data(polytope: Polytope, show: Callable[[Fraction], str]) -> str:
    """The words of `Polytope.describe`, with each number written by `show`."""
    if polytope.is_untf:
        return f"{polytope.M} x {polytope.N} unit norm tight frames"
    with decimals(polytope.in_decimals):
        spectrum, lengths, initial = (show_list(values, show) for values in polytope.fractions)
    words = f"spectrum {spectrum}; squared lengths {lengths}"
    return f"initial spectrum {initial}; {words}" if polytope.is_completion else words


def check_polytope(polytope: object) -> None:
    check_region(polytope)
    if not isinstance(polytope, Polytope):
        raise ValueError(f"this needs a whole Polytope of eigensteps, but was given {polytope!r}")


def of_one_polytope(function: AnyFunction) -> AnyFunction:
    """For a function with one positional argument. Called with M and N, it says what it needs, as the others do."""

    @functools.wraps(function)
    def checked(*arguments: Any, **options: Any) -> Any:
        if len(arguments) > 1:
            check_region(arguments[0])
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
