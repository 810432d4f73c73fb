"""A slice or a face: a polytope with more equations."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Booleans, Indices, Real
from ...base.limits import LimitError
from ...base.numbers.algebraic.conversion import exact_form
from ...base.numbers.notation import LIST_HEAD, decimals, first_few, show_briefly
from ...base.numbers.precision import DOUBLE_EPSILON
from ...base.numbers.rationals import has_decimals, is_irrational, read_number
from ...base.running.progress import stage
from ..chart import Chart
from ..inequalities import Inequalities
from ..layout import Layout
from ..limits import MAX_VERTEX_DIMENSION
from ..schur_horn import InfeasibleError
from ..tables import pick, read_entry
from ..vocabulary import Entry, Tables, show_entry
from .region import Equation, Region, is_algebraic, shaped_tables, table_tolerance
from .section_chart import SectionChart, chart_on
from .simplex import System, difference_of, exact_table
from .vertex_list import general_vertices

MAX_SECTION_VARIABLES = 1500
"""The free entries of about 25 x 85 UNTFs. The exact linear programs that set up a slice then take about a minute."""

SIMPLE_DENOMINATOR = 10**6
"""A float within rounding of a fraction with at most this denominator stands for that fraction."""

Pair = tuple[Entry, Entry]
"""The lower and the upper entry of an inequality."""


class Solution(NamedTuple):
    chart: SectionChart
    equations: list[Equation]  # in the unit of that chart
    inner: list[Fraction]  # the variables at a point of the relative interior, in that unit too
    is_inner: bool  # whether that point is in the interior of the whole polytope


class Section(Region):
    """The tables of a polytope in which some entries are `fixed` and some pairs of entries are `tied`.

    Its `coordinates` are those of the whole polytope that are still needed.
    """

    def __init__(
        self, parent: Region, fixed: Mapping[Entry, Fraction] | None = None, tied: Sequence[Pair] = ()
    ) -> None:
        self.parent = parent
        self.fixed: dict[Entry, Fraction] = {**getattr(parent, "fixed", {}), **(fixed or {})}
        self.tied: tuple[Pair, ...] = (*getattr(parent, "tied", ()), *tied)
        self._own = (fixed or {}, tied)
        self._preferred: Any = parent.coordinates
        self.M = parent.M
        self.N = parent.N
        self.scale = parent.scale
        self.fractions = parent.fractions
        self.float_epsilon = parent.float_epsilon
        self.in_decimals = parent.in_decimals
        self.is_rounded = parent.is_rounded

    @property
    def whole(self) -> Any:
        return self.parent.whole

    def _posed(self) -> tuple[Layout, list[Equation], Indices]:
        """The layout, the equations, and the pairs of entries of the inequalities."""
        layout = self.parent.layout
        fixed, tied = self._own
        equations = list(self.parent.equations)
        for (n, m), value in fixed.items():
            if (node := int(layout.nodes[n, m - 1])) >= 0:
                equations.append(({node: 1}, value / layout.unit))
        for (n, m), (k, j) in tied:
            equations.append(difference_of(layout, int(layout.nodes[n, m - 1]), int(layout.nodes[k, j - 1])))
        return layout, equations, self.parent.inequalities().pairs

    @cached_property
    def solution(self) -> Solution:
        layout, equations, pairs = self._posed()
        check_section_size(layout.variable_count)
        nodes = layout.nodes[pairs[..., 0], pairs[..., 1] - 1]
        with stage("finding the equations that hold"):
            inner, tight = System(layout, equations, nodes).interior()
        equations += [difference_of(layout, *pair) for pair in nodes[tight].tolist()]
        chart = chart_on(layout, equations, self._preferred)
        finer = int(layout.unit / chart.layout.unit)
        # These say the same as the equations above, and none follows from the others.
        solved = [
            ({variable: 1} | {int(chart.kept[place]): -value for place, value in terms.items()}, offset)
            for variable, (terms, offset) in enumerate(chart.forms)
            if variable not in chart.kept
        ]
        is_inner = not tight and (self.parent is self or getattr(self.parent, "is_inner", True))
        return Solution(chart, solved, [value * finer for value in inner], is_inner)

    @cached_property
    def chart(self) -> Chart:
        return self.solution.chart

    @cached_property
    def layout(self) -> Layout:
        return self.chart.layout

    @cached_property
    def dimension(self) -> int:
        return len(self.coordinates)

    @property
    def equations(self) -> list[Equation]:
        return self.solution.equations

    @property
    def is_inner(self) -> bool:
        """Whether it meets the interior of the whole polytope."""
        return self.solution.is_inner

    @property
    def is_thin(self) -> bool:
        """Whether it is a slice that only grazes the polytope, and so has fewer dimensions than its neighbours have."""
        fixed, tied = self._own
        if tied or not fixed or self.is_inner:
            return False
        layout, equations, _ = self._posed()
        is_parent_thin = getattr(self.parent, "is_thin", False)
        return is_parent_thin or len(chart_on(layout, equations, ()).entries) > self.dimension

    @property
    def inner_table(self) -> Tables:
        """A table of Fractions in its relative interior."""
        return exact_table(self, self.solution.inner)

    @property
    def free_entries(self) -> list[Entry]:
        entries = self.layout.free_entries()
        return [entry for variable, entry in enumerate(entries) if self.chart.form(variable)[0]]

    @cached_property
    def _pairs(self) -> Indices:
        every = Inequalities(self.chart, self._posed()[2])
        varies = [bool(self.chart.difference(*pair)[0]) for pair in every.nodes.tolist()]
        return every.pairs[np.array(varies, bool)]

    def inequalities(self) -> Inequalities:
        """The interlacing inequalities that are not constant here, in the coordinates.

        Returns
        -------
        Inequalities
            Some may be redundant; `facets` gives those that are not.
        """
        return Inequalities(self.chart, self._pairs, self.in_decimals)

    @cached_property
    def tight(self) -> Inequalities:
        """The facets that hold it, among those of the polytope that it was cut from."""
        inequalities = self.parent.inequalities()
        lower, upper = self.inner_table[inequalities.pairs[..., 0], inequalities.pairs[..., 1] - 1].T
        return inequalities[System.of(self.parent).facets_among(np.flatnonzero(lower == upper).tolist())]

    @cached_property
    def corners(self) -> list[int]:
        """The places in `vertices(polytope)` of the corners that it holds."""
        if self.parent.dimension > MAX_VERTEX_DIMENSION:
            raise LimitError(
                f"the corners are numbered up to dimension {MAX_VERTEX_DIMENSION}: vertices(face) lists its own"
            )
        listed = general_vertices(self.parent)
        tables = listed.integer_tables
        fixed, tied = self._own
        holds = [tables[:, n, m - 1] == value / listed.unit for (n, m), value in fixed.items()]
        holds += [tables[:, n, m - 1] == tables[:, k, j - 1] for (n, m), (k, j) in tied]
        return np.flatnonzero(np.all([np.ones(len(listed), bool), *holds], axis=0)).tolist()

    def contains(self, table: ArrayLike, *, tolerance: float | None = None) -> bool | Booleans:
        """Whether a table lies in it. Exact tables are tested exactly.

        Parameters
        ----------
        table
            One table (N+1, M), or a batch (size, N+1, M).
        tolerance
            A float may be off by this share of the largest eigenvalue. The default is 1e-12.

        Returns
        -------
        bool or ndarray
            One answer, or an array (size,) for a batch.
        """
        tables = shaped_tables(self, table)
        if is_algebraic(self):
            tables = tables.astype(float)
        allowed = 0 if tables.dtype == object else table_tolerance(self, table, tolerance) * self.scale
        batch = tables.reshape(-1, *tables.shape[-2:])
        misses = np.abs(np.asarray(self.table(pick(batch, self.coordinates))) - batch)
        sides = batch[:, self._pairs[..., 0], self._pairs[..., 1] - 1]
        inside: Any = (misses <= allowed).all(axis=(1, 2)) & (sides[..., 0] <= sides[..., 1] + allowed).all(
            axis=1
        )
        return inside if tables.ndim == 3 else bool(inside[0])

    def slice(self, fixed: Mapping[Entry, Real]) -> "Section":
        """The tables in which some entries have given values, as in `Polytope.slice`.

        Parameters
        ----------
        fixed
            The value of each entry (n, m).

        Returns
        -------
        Section
            The slice.
        """
        if is_algebraic(self):
            raise ValueError(
                "this has irrational corners, so it cannot be sliced exactly: give its data as floats"
            )
        return slice_of(self, fixed)

    def face(self, table: ArrayLike, *, tolerance: float | None = None) -> "Section":
        """The smallest face that holds a table, as in `Polytope.face`.

        Parameters
        ----------
        table
            One table (N+1, M).
        tolerance
            Floats within this share of the largest eigenvalue count as equal.

        Returns
        -------
        Section
            The face.
        """
        return face_of(self, table, tolerance)

    def with_coordinates(self, entries: Iterable[Entry]) -> Self:
        """The same set, with its points, inequalities and vertices given in these entries.

        Parameters
        ----------
        entries
            Pairs (n, m), which must be independent and determine the rest.

        Returns
        -------
        Section
            A copy.
        """
        entries = tuple(read_entry(entry, self.layout.nodes.shape) for entry in entries)
        other = copy.copy(self)
        for cached in ("solution", "chart", "layout", "_pairs"):
            vars(other).pop(cached, None)
        vars(other)["_preferred"] = entries
        if other.coordinates != entries:
            names = ", ".join(map(show_entry, self.coordinates))
            raise ValueError(
                f"these entries are not independent, or do not determine the rest, as {names} do"
            )
        return other

    def describe(self) -> str:
        """The data and the equations in a few words.

        Returns
        -------
        str
            Such as "3 x 5 unit norm tight frames, with λ(2;2) = 1/2".
        """
        if not (equations := self.equations_in_words()):
            return self.whole.describe()
        return f"{self.whole.describe()}, with {first_few(equations, LIST_HEAD)}"

    def equations_in_words(self, name: Callable[[Entry], str] = show_entry) -> list[str]:
        """The equations that were asked for.

        Parameters
        ----------
        name
            How to write an entry.

        Returns
        -------
        list of str
            Such as "λ(2;2) = 1/2".
        """
        with decimals(self.in_decimals):
            fixed = [f"{name(entry)} = {show_briefly(value)}" for entry, value in self.fixed.items()]
        return fixed + [f"{name(lower)} = {name(upper)}" for lower, upper in self.tied]

    @property
    def _key(self) -> Any:
        return type(self.whole), self.fractions, frozenset(self.fixed.items()), frozenset(self.tied)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Section) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"<{'Slice' if self.fixed else 'Face'} of dimension {self.dimension}: {self.describe()}>"


def check_section_size(variables: int) -> None:
    if variables > MAX_SECTION_VARIABLES:
        raise LimitError(
            f"{variables:,} free entries are past the limit of {MAX_SECTION_VARIABLES:,} for a slice, a face or the "
            "inequalities of all patterns"
        )


def slice_of(region: Region, fixed: Mapping[Entry, Real]) -> Section:
    if not isinstance(fixed, Mapping):
        raise ValueError(
            f"a slice takes a dict from entries to values, such as {{(2, 2): '1/2'}}, not {fixed!r}"
        )
    check_section_size(region.layout.variable_count)
    values = {}
    is_rounded = False
    equations = list(region.equations)
    for name, given in fixed.items():
        entry = read_entry(name, region.layout.nodes.shape)
        values[entry], was_rounded = _as_fraction(given, entry)
        is_rounded |= was_rounded
        _check_open(region, equations, entry, values[entry])
    section = Section(region, values)
    section.is_rounded |= is_rounded
    section.in_decimals |= is_rounded or has_decimals(fixed.values())
    return section


def _as_fraction(given: Real, entry: Entry) -> tuple[Fraction, bool]:
    """The value, and whether it had to be rounded."""
    name = f"the value of {show_entry(entry)}"
    given = exact_form(given, name)
    number = read_number(given, name)
    if isinstance(number, Fraction):
        return Fraction(number.numerator, number.denominator), is_irrational(given)
    simple = Fraction(number).limit_denominator(SIMPLE_DENOMINATOR)
    if abs(simple - number) <= 4 * DOUBLE_EPSILON * abs(number):
        return simple, False
    return Fraction(number), True


def _check_open(region: Region, equations: list[Equation], entry: Entry, value: Fraction) -> None:
    """Refuse a value outside the range that the equations so far leave open, and otherwise add its equation."""
    layout = region.layout
    node = int(layout.nodes[entry[0], entry[1] - 1])
    system = System(layout, equations, region.inequalities().nodes)
    low, high = (layout.unit * end for end in range_of(system, layout, node))
    if not low <= value <= high:
        others = ", given the others," if len(equations) > len(region.equations) else ""
        allowed = (
            f"be {show_briefly(low)}"
            if low == high
            else f"lie from {show_briefly(low)} to {show_briefly(high)}"
        )
        raise InfeasibleError(
            f"no table has those fixed entries: {show_entry(entry)}{others} must {allowed}, and cannot be "
            f"{show_briefly(value)}"
        )
    if node >= 0:
        equations.append(({node: 1}, value / layout.unit))


def range_of(system: System, layout: Layout, node: int) -> tuple[Any, Any]:
    """The least and the greatest value of a node, in the layout's unit."""
    if node < 0:
        return layout.constants[node], layout.constants[node]
    return system.minimum({node: 1})[node], system.minimum({node: -1})[node]


def face_of(region: Any, table: ArrayLike, tolerance: float | None) -> Section:
    values = shaped_tables(region, table)
    if values.ndim != 2:
        raise ValueError(f"a face is that of one table, not of a batch of shape {values.shape}")
    tolerance = table_tolerance(region, table, tolerance)
    if not region.contains(values, tolerance=tolerance):
        raise ValueError("the table is not in the polytope, so it lies in no face")
    pairs = region.inequalities().pairs
    lower, upper = values[pairs[..., 0], pairs[..., 1] - 1].T
    slack = 0 if values.dtype == object else tolerance * region.scale
    return Section(region, tied=as_pairs(pairs[np.asarray(upper - lower <= slack, bool)]))


def as_pairs(pairs: Indices) -> list[Pair]:
    return [(tuple(lower), tuple(upper)) for lower, upper in pairs.tolist()]
