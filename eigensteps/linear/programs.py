"""Linear programs over the polytope, solved by HiGHS. Every answer is moved into the polytope to rounding."""

from itertools import accumulate

import numpy as np

from ...base.aliases import Floats
from ..engines.child import EngineError
from ..engines.highs import new_solver
from ..points import repair
from ..polytope import Polytope
from ..regions.region import Region
from .objectives import Objective, on_coordinates

PRIMAL_SIMPLEX = 4
"""HiGHS's number for that method. A new objective leaves the last basis feasible, so it saves a fifth of the time."""


class Program:
    """A region, handed to HiGHS once for many objectives.

    The unknowns are the coordinates, in units of the largest eigenvalue. Each solve starts from the last one's basis.
    """

    def __init__(self, polytope: Region, first_row: int = 0) -> None:
        """A caller that needs only the rows from `first_row` on gets a smaller program."""
        self.polytope = polytope
        self.scale = polytope.scale or 1.0
        can_leave_out_rows = (
            isinstance(polytope, Polytope) and len(polytope.parts) == 1 and not polytope.is_completion
        )
        self.first_row = first_row if can_leave_out_rows else 0
        self.kept = np.flatnonzero([n >= self.first_row for n, _ in polytope.coordinates])
        self.solver = new_solver(len(self.kept))
        self.solver.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        # A spare unknown, held at 0, keeps the program well formed when the polytope is a point.
        bounds = np.append(np.full(len(self.kept), np.inf), 0)
        self.solver.addVars(len(bounds), -bounds, bounds)
        if len(self.kept):
            self._add_interlacing()
            self._add_that_the_first_row_is_reachable()

    def _add_interlacing(self) -> None:
        inequalities = self.polytope.inequalities()
        earlier_rows = inequalities.pairs[..., 0].min(axis=1)
        inequalities = inequalities[np.flatnonzero(earlier_rows >= self.first_row).tolist()]
        A = inequalities.A[:, self.kept]
        upper = inequalities.b / self.scale
        lower = np.full_like(upper, -np.inf)
        self.solver.addRows(len(upper), lower, upper, A.nnz, A.indptr[:-1], A.indices, A.data)

    def _add_that_the_first_row_is_reachable(self) -> None:
        """By Schur-Horn, the rows left out exist if the first row is nonnegative and majorizes their lengths."""
        if not self.first_row:
            return
        M = self.polytope.M
        longest_first = sorted(self.polytope.fractions.squared_lengths[: self.first_row], reverse=True)
        for count, needed in enumerate(accumulate(longest_first[: M - 1]), 1):
            largest = {(self.first_row, m): 1 for m in range(1, count + 1)}
            self._add_lower_bound(self._form(largest), float(needed))
        self._add_lower_bound(self._form({(self.first_row, M): 1}), 0)

    def _add_lower_bound(self, form: Floats, low: float) -> None:
        columns = np.flatnonzero(form[:-1])
        self.solver.addRow((low - form[-1]) / self.scale, np.inf, len(columns), columns, form[columns])

    def _form(self, objective: Objective) -> Floats:
        """The weights on the kept coordinates, and then the constant term."""
        weights, constant = on_coordinates(self.polytope, objective)
        return np.append(weights[self.kept], constant)

    def minimize(self, objective: Objective) -> Floats:
        """The coordinates of a vertex where the objective is least, as the solver gives them. Those left out are 0."""
        return self.minimize_weights(self._form(objective)[:-1])

    def minimize_weights(self, weights: Floats) -> Floats:
        """The same for an objective that is known to be one finite weight for each kept coordinate."""
        costs = weights / (np.abs(weights).max(initial=0) or 1)
        self.solver.changeColsCost(len(costs), np.arange(len(costs)), costs)
        self._solve()
        point = np.zeros(self.polytope.dimension)
        point[self.kept] = np.array(self.solver.getSolution().col_value[:-1]) * self.scale
        return point

    def _solve(self) -> None:
        from highspy import HighsModelStatus as Status

        self.solver.run()
        status = self.solver.getModelStatus()
        if status != Status.kOptimal:
            raise EngineError(f"the LP solver ended with: {self.solver.modelStatusToString(status)}")

    def table(self, objective: Objective) -> Floats:
        """The same as a whole table, with any rows that were left out filled in."""
        table = self.polytope.table(self.minimize(objective))
        if self.first_row:
            table[: self.first_row] = repair(self.polytope.whole, table)[: self.first_row]
        return table
