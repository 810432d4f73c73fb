"""Coordinates on the polytope: all the variables of each group but one, which the row sum then gives."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..base.aliases import Indices, Numbers
from ..base.arguments import plain_array
from ..base.numbers.algebraic.conversion import exact_form, stand_ins_for
from ..base.numbers.notation import LIST_HEAD, counted, first_few, show_briefly, show_number
from ..base.numbers.rationals import read_number
from .layout import Layout
from .tables import read_entry
from .vocabulary import Entry, Tables, show_entry, table_cells

Form = tuple[dict[int, int], int]
"""An affine function: the coefficients by index of coordinate, and the constant term in units."""


@dataclass(frozen=True)
class Chart:
    layout: Layout
    entries: tuple[Entry, ...]
    kept: Indices  # the variable behind each coordinate

    @cached_property
    def dropped(self) -> Indices:
        """For each group, the variable that is not a coordinate."""
        return np.setdiff1d(np.arange(self.layout.variable_count), self.kept)

    @property
    def sums(self) -> Numbers:
        """What `tables` needs besides the constants, in the layout's unit."""
        return self.layout.group_sums

    @property
    def denominator(self) -> int:
        """Integer coordinates that are multiples of this give a table of integers."""
        return 1

    @cached_property
    def _places(self) -> dict[int, int]:
        return {variable: place for place, variable in enumerate(self.kept.tolist())}

    def tables(self, points: Numbers, constants: Numbers, sums: Numbers) -> Tables:
        """Tables at a batch of points. The layout's constants and sums come in the points' number type."""
        variables = np.zeros((len(points), self.layout.variable_count), dtype=points.dtype)
        if variables.size:
            variables[:, self.kept] = points
            variables[:, self.dropped] = sums - np.add.reduceat(variables, self.layout.group_starts[:-1], 1)
        return self.layout.tables(variables, constants)

    def read_points(self, point: Any, *, keep_irrationals: bool) -> Numbers:
        """A user's coordinates, or a batch of them: floats if any is one, and otherwise Fractions or symbols."""
        point = plain_array(point)
        is_floats = isinstance(point, np.ndarray) and point.dtype.kind == "f" and np.isfinite(point).all()
        points = np.array(point, dtype=float if is_floats else object, ndmin=1)
        if points.ndim > 2 or points.shape[-1] != len(self.entries):
            names = first_few(list(map(show_entry, self.entries)), LIST_HEAD)
            raise ValueError(
                f"a point has {counted(len(self.entries), 'coordinate')} ({names}), but this has shape {points.shape}"
            )
        if is_floats:
            return points
        for index, value in np.ndenumerate(points):
            if not getattr(value, "free_symbols", None):
                points[index] = _coordinate(value, f"coordinate {index[-1] + 1}", keep_irrationals)
        has_float = any(isinstance(value, float) for value in points.flat)
        has_symbol = any(getattr(value, "free_symbols", None) for value in points.flat)
        return points.astype(float) if has_float and not has_symbol else points

    def form(self, node: int) -> Form:
        """A node as an affine function of the coordinates."""
        if node < 0:
            return {}, self.layout.constants[node]
        if node in self._places:
            return {self._places[node]: 1}, 0
        group = self.layout.group_of(node)
        members = range(*self.layout.group_starts[group : group + 2])
        others = {self._places[other]: -1 for other in members if other != node}
        return others, int(self.layout.group_sums[group])

    def difference(self, lower: int, upper: int) -> Form:
        """The function lower − upper, for two nodes that lie in different groups."""
        return form_difference(self.form(lower), self.form(upper))


def _coordinate(value: Any, name: str, keep_irrationals: bool) -> Any:
    """A SymPy number if irrationals are kept and this one is exact, and otherwise a Fraction or a float."""
    value = exact_form(value, name)
    number = read_number(value, name)
    if not keep_irrationals:
        return number
    import sympy

    stand_ins = stand_ins_for([value], headroom=1)
    return sympy.sympify(stand_ins[0]) if stand_ins else number


def form_difference(first: Form, second: Form) -> Form:
    """For forms that share no coordinate."""
    terms = first[0] | {place: -coefficient for place, coefficient in second[0].items()}
    return dict(sorted(terms.items())), first[1] - second[1]


def default_chart(layout: Layout) -> Chart:
    """Drop each group's largest entry and list later steps first, which gives the paper's (x, y)."""
    kept = np.setdiff1d(np.arange(layout.variable_count), layout.group_starts[:-1])
    kept = kept[np.argsort(-layout.group_of(kept), kind="stable")]
    free = layout.free_entries()
    return Chart(layout, tuple(free[variable] for variable in kept.tolist()), kept)


def chosen_chart(layout: Layout, names: Iterable[Entry]) -> Chart:
    """The chart on the given entries, or a ValueError saying why they are not coordinates."""
    entries = tuple(read_entry(name, layout.nodes.shape) for name in names)
    named: dict[int, Entry] = {}
    for n, m in entries:
        node = int(layout.nodes[n, m - 1])
        name = show_entry((n, m))
        if node < 0:
            value = show_number(layout.constants[node] * layout.unit)
            raise ValueError(f"{name} is always {value}, so it cannot be a coordinate")
        if node in named:
            raise ValueError(f"{name} repeats {show_entry(named[node])}: name each free entry once")
        named[node] = (n, m)
    free = layout.free_entries()
    for start, stop in zip(layout.group_starts, layout.group_starts[1:], strict=False):
        count = sum(variable in named for variable in range(start, stop))
        if count != stop - start - 1:
            fault = "are not independent" if count == stop - start else "do not determine the rest"
            members = ", ".join(map(show_entry, free[start:stop]))
            raise ValueError(
                f"these entries {fault}: {members} have a fixed sum, so name {stop - start - 1} of them, "
                f"not {count}"
            )
    return Chart(layout, entries, np.array(list(named), dtype=np.intp))


def table_as_html(chart: Chart) -> str:
    layout = chart.layout
    formulas = [[_formula(chart, node, layout.unit) for node in row] for row in layout.nodes.tolist()]
    rows = ("</td><td>".join(row) for row in table_cells(np.array(formulas, dtype=object)))
    return "<table>" + "".join(f"<tr><td>{row}</td></tr>" for row in rows) + "</table>"


def _formula(chart: Chart, node: int, unit: Fraction) -> str:
    """A coordinate, or a constant less the other coordinates of its row."""
    terms, constant = chart.form(node)
    names = [show_entry(chart.entries[place]) for place in sorted(terms)]
    if 1 in terms.values():
        return names[0]
    return " − ".join([show_briefly(constant * unit), *names])
