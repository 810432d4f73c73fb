"""The face in which a table lies."""

from __future__ import annotations

from collections import Counter, defaultdict
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ...base.graphs import component_labels
from ..polytope import Polytope, check_polytope
from ..regions.region import shaped_tables, table_tolerance


def face_dimension(polytope: Polytope, table: ArrayLike, *, tolerance: float | None = None) -> int:
    """The dimension of the smallest face that holds a table.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    table
        One table (N+1, M).
    tolerance
        Floats within this fraction of the largest eigenvalue count as equal. The default is as in
        `Polytope.contains`. Exact tables need none.

    Returns
    -------
    int
        From 0 at a vertex to the polytope's dimension inside.

    Raises
    ------
    ValueError
        If the table is not in the polytope.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> fs.face_dimension(pentagon, pentagon.table([0, "1/2"]))
    1
    """
    check_polytope(polytope)
    values = shaped_tables(polytope, table)
    tolerance = table_tolerance(polytope, table, tolerance)
    if values.ndim != 2:
        raise ValueError(f"face_dimension takes one table, not a batch of shape {values.shape}")
    if not polytope.contains(values, tolerance=tolerance):
        raise ValueError("the table is not in the polytope, so it lies in no face")
    inequalities = polytope.inequalities()
    layout = polytope.layout
    lower, upper = values[inequalities.pairs[..., 0], inequalities.pairs[..., 1] - 1].T
    slack = 0 if values.dtype == object else tolerance * polytope.scale
    # Tight inequalities join variables into tiles. Vertex 0 of the graph stands for all the constants.
    joined = np.maximum(inequalities.nodes[upper - lower <= slack] + 1, 0)
    tiles = component_labels(layout.variable_count + 1, joined)
    row_sums: dict[int, Counter[int]] = defaultdict(Counter)
    for variable in np.flatnonzero(tiles[1:] != tiles[0]):
        row_sums[layout.group_of(variable)][tiles[variable + 1]] += 1
    return int(tiles.max()) - _rank(list(row_sums.values()))


def _rank(rows: list[Counter[int]]) -> int:
    """The exact rank of a sparse integer matrix."""
    pivots: dict[int, dict[int, Fraction]] = {}  # by their last column
    for counts in rows:
        row = {column: Fraction(value) for column, value in counts.items()}
        while row and max(row) in pivots:
            lead = max(row)
            pivot = pivots[lead]
            ratio = row[lead] / pivot[lead]
            reduced = {column: row.get(column, 0) - ratio * pivot.get(column, 0) for column in row | pivot}
            row = {column: value for column, value in reduced.items() if value}
        if row:
            pivots[max(row)] = row
    return len(pivots)
