"""An optimum certified in rationals: HiGHS proposes a basis, and the exact simplex method checks or mends it.

The unknowns are the layout's variables, so that an inequality has at most two terms. Each equation is a pair of
inequalities. A basis is optimal when its point meets every inequality and its multipliers are nonnegative.
Bland's rule, to take the first row that will do, keeps both phases from cycling.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.aliases import Indices
from ...base.numbers.elimination import Factors, Sparse, sparse_dot
from ..engines.highs import new_solver
from ..layout import Layout
from ..schur_horn import InfeasibleError
from ..vocabulary import Tables
from .region import Equation, Region


class System:
    """Rows a and bounds b of a·x ≤ b, in the layout's unit. The equations come first, each before its opposite."""

    def __init__(self, layout: Layout, equations: Sequence[Equation], node_pairs: Indices) -> None:
        self.count = layout.variable_count
        self.rows: list[Sparse] = []
        self.bounds: list[Any] = []
        for coefficients, total in equations:
            self.rows += [coefficients, {variable: -value for variable, value in coefficients.items()}]
            self.bounds += [total, -total]
        self.first_inequality = len(self.rows)
        for lower, upper in node_pairs.tolist():
            row, bound = difference_of(layout, lower, upper)
            self.rows.append(row)
            self.bounds.append(bound)

    @classmethod
    def of(cls, region: Region) -> "System":
        return cls(region.layout, region.equations, region.inequalities().nodes)

    def minimum(self, costs: Sparse) -> list[Any]:
        """The variables at a vertex where Σ costs[v]·(variable v) is least."""
        if self.count == 0:
            return []
        basis = _proposed_basis(self, costs)
        gains = {variable: -cost for variable, cost in costs.items()}
        _make_feasible(self.rows, self.bounds, gains, basis)
        return _make_optimal(self.rows, self.bounds, gains, basis)

    def slack(self, inequality: int, point: list[Any]) -> Any:
        row = self.first_inequality + inequality
        return self.bounds[row] - sparse_dot(self.rows[row], point)

    def interior(self) -> tuple[list[Fraction], list[int]]:
        """A point in the relative interior, and the inequalities that are tight there and so everywhere.

        Each vertex has the most slack in those that were tight at all the earlier ones. The point is their mean.
        """
        tight = list(range(len(self.rows) - self.first_inequality))
        points = []
        while True:
            costs: Counter[int] = Counter()
            for inequality in tight:
                costs.update(self.rows[self.first_inequality + inequality])
            points.append(self.minimum(dict(costs)))
            still_tight = [inequality for inequality in tight if self.slack(inequality, points[-1]) == 0]
            if len(still_tight) in (0, len(tight)):
                return [
                    Fraction(sum(values), len(points)) for values in zip(*points, strict=True)
                ], still_tight
            tight = still_tight

    def facets_among(self, inequalities: Sequence[int]) -> list[int]:
        """Those that the others do not imply. Of several that are one half-space, the first is kept."""
        kept = []
        for inequality in reversed(inequalities):
            row = self.first_inequality + inequality
            self.bounds[row] += 1  # which keeps the program bounded, where leaving it out might not
            furthest = self.minimum({variable: -value for variable, value in self.rows[row].items()})
            if self.slack(inequality, furthest) < 1:
                self.bounds[row] -= 1
                kept.append(inequality)
        return kept[::-1]


def difference_of(layout: Layout, lower: int, upper: int) -> Equation:
    """The two sides of lower − upper ≤ 0, with the variables on the left."""
    terms = [(lower, 1), (upper, -1)]
    bound = -sum(sign * layout.constants[node] for node, sign in terms if node < 0)
    return {node: sign for node, sign in terms if node >= 0}, bound


def exact_table(region: Region, variables: list[Any]) -> Tables:
    """The table of Fractions whose variables have these values in the layout's unit."""
    layout = region.layout
    return (
        layout.tables(np.array([list(map(Fraction, variables))], dtype=object), layout.constants)[0]
        * layout.unit
    )


def _proposed_basis(system: System, costs: Sparse) -> list[int]:
    import highspy

    count, sums, rows, bounds = system.count, system.first_inequality, system.rows, system.bounds
    scale = max(map(abs, bounds)) or 1
    largest = max(map(abs, costs.values()), default=0) or 1
    kept = [*range(0, sums, 2), *range(sums, len(rows))]
    upper = np.array([float(bounds[i] / scale) for i in kept])
    solver = new_solver(count - sums // 2)
    # No table reaches the bound of −2, so every variable is basic and the basis is made of rows alone.
    solver.addVars(count, np.full(count, -2.0), np.full(count, np.inf))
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
            # An equation is two inequalities, and its multiplier's sign tells which of them binds.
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
        if max(weights) <= 0:
            raise InfeasibleError("no table meets these equations")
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
