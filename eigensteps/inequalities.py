"""The interlacing inequalities, as pairs of entries and as rows of A x ≤ b in the coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ..base.aliases import Floats, Indices
from ..base.numbers.notation import LONGEST_LIST, counted, decimals, first_few, show_number, show_plainly
from ..base.numbers.rationals import as_floats
from ..base.numbers.stand_ins import exact_value
from .chart import Chart, Form
from .layout import NO_PART, ZERO
from .vocabulary import Entry, show_entry

if TYPE_CHECKING:
    from scipy.sparse import csr_array

MAX_DISPLAYED_INEQUALITIES = 100
"""A notebook typesets up to this many. More would take it seconds."""


@dataclass(frozen=True, repr=False)
class Inequality:
    """One interlacing inequality, λ(lower) ≤ λ(upper).

    Attributes
    ----------
    lower, upper
        The two entries (n, m).
    coefficients, bound
        The same in the coordinates: Σ coefficients[entry]·λ(entry) ≤ bound.
    """

    lower: Entry
    upper: Entry
    coefficients: dict[Entry, int]
    fraction: Fraction  # the bound, which for irrational data is a stand-in
    decimal: bool = field(default=False, compare=False)  # whether the data were typed as decimals

    @property
    def bound(self) -> Any:
        return exact_value(self.fraction)

    def text(
        self, name: Callable[[Entry], str] = show_entry, number: Callable[[Fraction], str] = show_number
    ) -> str:
        """The inequality in the coordinates, arranged so that no entry has a minus sign.

        Parameters
        ----------
        name
            Writes an entry.
        number
            Writes a fraction.

        Returns
        -------
        str
            Such as "λ(2;2) ≥ 1/3".
        """
        left, right = (
            " + ".join(
                f"{abs(c) if abs(c) > 1 else ''}{name(entry)}"
                for entry, c in self.coefficients.items()
                if c * sign > 0
            )
            for sign in (1, -1)
        )
        with decimals(self.decimal):
            bound = number(self.fraction)
            negated = number(-self.fraction)
        if not left:
            return f"{right} ≥ {negated}"
        if not right:
            right = bound
        elif self.fraction > 0:
            right += " + " + bound
        elif self.fraction < 0:
            left += " + " + negated
        return f"{left} ≤ {right}"

    def latex(self, name: Callable[..., str] = show_entry, number: Callable[..., str] = show_number) -> str:
        """The inequality in LaTeX, without dollar signs.

        Parameters
        ----------
        name
            Writes an entry, and is given `latex=True`.
        number
            Writes a fraction, and is given `latex=True`.

        Returns
        -------
        str
            The formula.
        """
        text = self.text(partial(name, latex=True), partial(number, latex=True))
        return text.replace("≤", r"\leq").replace("≥", r"\geq")

    def __repr__(self) -> str:
        return self.text(number=show_plainly)

    def _repr_latex_(self) -> str:
        return f"${self.latex(number=show_plainly)}$"


@dataclass(frozen=True, repr=False, eq=False)
class Inequalities(Sequence[Inequality]):
    """A sequence of `Inequality`s.

    Attributes
    ----------
    A, b
        The same in floats, as A x ≤ b in the coordinates. A is sparse, (count, dimension).
    pairs
        The entries (n, m) on the lower and the upper side of each, (count, 2, 2).
    """

    chart: Chart
    pairs: Indices
    decimal: bool = False

    @cached_property
    def nodes(self) -> Indices:
        """The layout's nodes on the two sides, (count, 2)."""
        return self.chart.layout.nodes[self.pairs[..., 0], self.pairs[..., 1] - 1]

    @cached_property
    def _forms(self) -> list[Form]:
        return [self.chart.difference(lower, upper) for lower, upper in self.nodes.tolist()]

    @cached_property
    def A(self) -> csr_array:
        from scipy.sparse import csr_array

        starts = np.cumsum([0] + [len(terms) for terms, _ in self._forms])
        columns = np.array([column for terms, _ in self._forms for column in terms], dtype=np.intp)
        values = np.array([value for terms, _ in self._forms for value in terms.values()], dtype=float)
        return csr_array((values, columns, starts), shape=(len(self), len(self.chart.entries)))

    @cached_property
    def b(self) -> Floats:
        bounds = np.array([-constant for _, constant in self._forms], dtype=object)
        return as_floats(bounds, self.chart.layout.unit)

    def integer_rows(self) -> list[list[int]]:
        """Dense rows [b, −A] as cddlib takes them, for coordinates measured in the layout's unit.

        Returns
        -------
        list
            A list of 1 + dimension integers for each inequality.
        """
        columns = range(len(self.chart.entries))
        return [[-constant, *(-terms.get(j, 0) for j in columns)] for terms, constant in self._forms]

    def __len__(self) -> int:
        return len(self.pairs)

    @overload
    def __getitem__(self, index: int) -> Inequality: ...
    @overload
    def __getitem__(self, index: slice | list[int]) -> Inequalities: ...
    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, int | np.integer):
            return replace(self, pairs=self.pairs[index])
        lower, upper = self.pairs[index].tolist()
        terms, constant = self.chart.difference(*self.nodes[index].tolist())
        coefficients = {self.chart.entries[place]: value for place, value in terms.items()}
        return Inequality(
            tuple(lower), tuple(upper), coefficients, -constant * self.chart.layout.unit, self.decimal
        )

    def __iter__(self) -> Iterator[Inequality]:
        return (self[index] for index in range(len(self)))

    def latex(self) -> str:
        """All the inequalities in LaTeX.

        Returns
        -------
        str
            A `gathered` environment, with a line for each.
        """
        return (
            "\\begin{gathered}\n"
            + " \\\\\n".join(row.latex(number=show_plainly) for row in self)
            + "\n\\end{gathered}"
        )

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def __repr__(self) -> str:
        if not self:
            return "<0 inequalities>"
        shown = first_few(list(map(str, self[: LONGEST_LIST + 1])), LONGEST_LIST)
        return f"<{counted(len(self), 'inequality', 'inequalities')}: {shown}>"

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$" if 0 < len(self) <= MAX_DISPLAYED_INEQUALITIES else None


def interlacing_inequalities(chart: Chart, decimal: bool) -> Inequalities:
    """Every interlacing inequality within a part that involves a variable, listed by step."""
    layout = chart.layout
    M = layout.nodes.shape[1]
    variable_parts = np.repeat(layout.group_parts, np.diff(layout.group_starts))
    node_parts = np.concatenate([variable_parts, np.full(len(layout.constants), NO_PART)])
    starts_from_zero = (layout.nodes[0] == ZERO).all()
    steps = [np.empty((0, 2, 2), dtype=np.intp)]
    for n, owner in enumerate(layout.owners.tolist(), 1):
        # With no initial spectrum, the entries before a part's own bound nothing.
        first_column = layout.offsets[n] if starts_from_zero else 0
        # The chain λ(n;m) ≥ λ(n−1;m) ≥ λ(n;m+1) ≥ …
        columns = np.arange(first_column, M).repeat(2)
        rows = np.resize([n, n - 1], len(columns))
        chain = np.column_stack([rows, columns + 1])
        parts = node_parts[layout.nodes[rows, columns]]
        ours = parts == owner
        others = (parts != NO_PART) & ~ours
        wanted = (ours[1:] | ours[:-1]) & ~(others[1:] | others[:-1])
        steps.append(np.stack([chain[1:], chain[:-1]], axis=1)[wanted][::-1])
    return Inequalities(chart, np.concatenate(steps), decimal)
