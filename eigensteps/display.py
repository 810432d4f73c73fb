"""A polytope as a notebook shows it: its table, with a formula in the coordinates for each entry."""

from fractions import Fraction

import numpy as np

from ..base.notation import show_briefly, show_entry, table_cells
from .chart import Chart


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
