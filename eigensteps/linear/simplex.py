"""An optimum certified in rationals: HiGHS proposes a basis, and the exact simplex method checks or mends it.

The unknowns are the layout's variables, so that an inequality has at most two terms. Each row sum is a pair of
inequalities. A basis is optimal when its point meets every inequality and its multipliers are nonnegative.
Bland's rule, to take the first row that will do, keeps both phases from cycling.
"""

from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from ...base.numbers.elimination import Factors, Sparse, sparse_dot
from ..polytope import Polytope
from ..vocabulary import Tables
from .programs import new_solver


def exact_minimum(polytope: Polytope, costs: Sparse) -> Tables:
    """The table of Fractions at a vertex where Σ costs[v]·(variable v) is least."""
    if polytope.dimension == 0:
        return polytope.table(())
    layout = polytope.layout
    rows, bounds = _system(polytope)
    basis = _proposed_basis(polytope, rows, bounds, costs)
    gains = {variable: -cost for variable, cost in costs.items()}
    _make_feasible(rows, bounds, gains, basis)
    values = np.array([Fraction(value) for value in _make_optimal(rows, bounds, gains, basis)])
    return layout.tables(values[None], layout.constants)[0] * layout.unit


def _system(polytope: Polytope) -> tuple[list[Sparse], list[int]]:
    """Rows a and bounds b of a·x ≤ b, in the layout's unit. The row sums come first, each before its opposite."""
    layout = polytope.layout
    rows = []
    bounds = []
    for (start, stop), total in zip(pairwise(layout.group_starts.tolist()), layout.group_sums, strict=True):
        rows += [dict.fromkeys(range(start, stop), sign) for sign in (1, -1)]
        bounds += [total, -total]
    for pair in polytope.inequalities().nodes.tolist():
        terms = list(zip(pair, (1, -1), strict=True))
        rows.append({node: sign for node, sign in terms if node >= 0})
        bounds.append(-sum(sign * layout.constants[node] for node, sign in terms if node < 0))
    return rows, bounds


def _proposed_basis(polytope: Polytope, rows: list[Sparse], bounds: list[int], costs: Sparse) -> list[int]:
    import highspy

    count = polytope.layout.variable_count
    sums = 2 * len(polytope.layout.group_sums)
    scale = max(map(abs, bounds))
    largest = max(map(abs, costs.values()), default=0) or 1
    kept = [*range(0, sums, 2), *range(sums, len(rows))]
    upper = np.array([bounds[i] / scale for i in kept])
    solver = new_solver(polytope.dimension)
    # No table reaches the bound of −1, so every variable is basic and the basis is made of rows alone.
    solver.addVars(count, np.full(count, -1.0), np.full(count, np.inf))
    solver.changeColsCost(
        count, np.arange(count), np.array([float(costs.get(v, 0) / largest) for v in range(count)])
    )
    starts = np.cumsum([0, *(len(rows[i]) for i in kept)])
    columns, signs = np.array([term for i in kept for term in rows[i].items()]).T
    lower = np.where(np.array(kept) < sums, upper, -np.inf)
    solver.addRows(len(kept), lower, upper, len(columns), starts[:-1], columns, signs.astype(float))
    solver.run()
    found = zip(kept, solver.getBasis().row_status, solver.getSolution().row_dual, strict=False)
    basis = []
    for row, status, multiplier in found:
        if status != highspy.HighsBasisStatus.kBasic:
            # A row sum is two inequalities, and its multiplier's sign tells which of them binds.
            opposite_binds = row < sums and multiplier > 0
            basis.append(row + 1 if opposite_binds else row)
    if len(basis) == count:
        return basis
    # Data that are thinner than its tolerances can defeat the solver. Any basis will do to start from.
    above = {max(row, key=row.__getitem__): i for i, row in enumerate(rows) if i >= sums and _looks_up(row)}
    return list(above.values())


def _looks_up(row: Sparse) -> bool:
    """Whether the row bounds a variable from above, by a constant or a later variable."""
    return row[min(row)] == 1


def _make_feasible(rows: list[Sparse], bounds: list[int], gains: Sparse, basis: list[int]) -> None:
    """The dual simplex method, for costs shifted just enough to make the basis dual feasible."""
    factors = Factors([rows[i] for i in basis])
    multipliers = [max(y, 0) for y in factors.solve_transposed(gains)]
    while True:
        point = factors.solve([bounds[i] for i in basis])
        broken = next((i for i, row in enumerate(rows) if sparse_dot(row, point) > bounds[i]), None)
        if broken is None:
            return
        weights = factors.solve_transposed(rows[broken])
        step, _, place = min(
            (Fraction(multipliers[k], w), basis[k], k) for k, w in enumerate(weights) if w > 0
        )
        multipliers = [y - step * w for y, w in zip(multipliers, weights, strict=True)]
        basis[place] = broken
        multipliers[place] = step
        factors = Factors([rows[i] for i in basis])


def _make_optimal(rows: list[Sparse], bounds: list[int], gains: Sparse, basis: list[int]) -> list[Any]:
    """The primal simplex method. Returns the optimal point."""
    while True:
        factors = Factors([rows[i] for i in basis])
        point = factors.solve([bounds[i] for i in basis])
        improving = [i for i, y in zip(basis, factors.solve_transposed(gains), strict=True) if y < 0]
        if not improving:
            return point
        leaving = min(improving)
        direction = factors.solve([-1 if i == leaving else 0 for i in basis])
        rates = ((i, sparse_dot(row, direction)) for i, row in enumerate(rows))
        steps = ((Fraction(bounds[i] - sparse_dot(rows[i], point), rate), i) for i, rate in rates if rate > 0)
        basis[basis.index(leaving)] = min(steps)[1]
