"""Linear programs over the polytope, through cvxpy. Every answer is moved into the polytope to rounding."""

import threading
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import numpy as np

from ...base.aliases import Floats, Real
from ...base.numbers.rationals import read_number
from ..engines.child import EngineError
from ..points import repair
from ..polytope import Polytope
from ..schur_horn import InfeasibleError
from ..vocabulary import Entry, show_entry
from .objectives import Objective, on_coordinates
from .simplex import solver_options

_SOLVING = threading.Lock()  # cvxpy keeps global state while it compiles a problem


class Program:
    """The polytope, or its slice with some entries fixed, compiled once for many objectives."""

    def __init__(
        self, polytope: Polytope, fixed: Mapping[Entry, Real] | None = None, first_row: int = 0
    ) -> None:
        """A caller that needs only the rows from `first_row` on gets a smaller program."""
        import cvxpy

        self.polytope = polytope
        self.scale = polytope.scale or 1.0
        can_leave_out_rows = len(polytope.parts) == 1 and not polytope.is_completion
        self.first_row = first_row if can_leave_out_rows else 0
        self.kept = np.flatnonzero([n >= self.first_row for n, _ in polytope.coordinates])
        # A spare variable, held at 0, keeps the problem well formed when the polytope is a point.
        self.point = cvxpy.Variable(len(self.kept) + 1)
        self.weights = cvxpy.Parameter(len(self.kept) + 1)
        constraints: list[Any] = [self.point[-1] == 0]
        if len(self.kept):
            constraints.append(self._interlacing())
            constraints += self._first_row_is_reachable()
        constraints += [self._held(entry, value) for entry, value in (fixed or {}).items()]
        self.problem = cvxpy.Problem(cvxpy.Minimize(self.weights @ self.point), constraints)

    def _interlacing(self) -> Any:
        inequalities = self.polytope.inequalities()
        earlier_rows = inequalities.pairs[..., 0].min(axis=1)
        inequalities = inequalities[np.flatnonzero(earlier_rows >= self.first_row).tolist()]
        return inequalities.A[:, self.kept] @ self.point[:-1] <= inequalities.b / self.scale

    def _first_row_is_reachable(self) -> list[Any]:
        """By Schur-Horn, the rows left out exist if the first row is nonnegative and majorizes their lengths."""
        M = self.polytope.M
        longest_first = sorted(self.polytope.fractions.squared_lengths[: self.first_row], reverse=True)
        needed = np.array(list(accumulate(longest_first))[: M - 1], dtype=float)
        if not len(needed):
            return []
        sums = np.cumsum([self._form({(self.first_row, m + 1): 1}) for m in range(len(needed))], axis=0)
        least = self._form({(self.first_row, M): 1})
        return [
            sums[:, :-1] @ self.point[:-1] >= (needed - sums[:, -1]) / self.scale,
            np.append(least[:-1], 1) @ self.point >= -least[-1] / self.scale,
        ]

    def _held(self, entry: Entry, value: Real) -> Any:
        *weights, constant = self._form({entry: 1})
        target = float(read_number(value, show_entry(entry)))
        return np.append(weights, 1) @ self.point == (target - constant) / self.scale

    def _form(self, objective: Objective) -> Floats:
        """The weights on the kept coordinates, and then the constant term."""
        weights, constant = on_coordinates(self.polytope, objective)
        return np.append(weights[self.kept], constant)

    def minimize(self, objective: Objective) -> Floats:
        """The coordinates of a vertex where the objective is least, as the solver gives them. Those left out are 0."""
        weights = self._form(objective)[:-1]
        point = np.zeros(self.polytope.dimension)
        self.weights.value = np.append(weights / (np.abs(weights).max(initial=0) or 1), 0)
        solve(self.problem, len(self.kept))
        point[self.kept] = np.asarray(self.point.value)[:-1] * self.scale
        return point

    def table(self, objective: Objective) -> Floats:
        """The same as a whole table, with any rows that were left out filled in."""
        table = self.polytope.table(self.minimize(objective))
        if self.first_row:
            table[: self.first_row] = repair(self.polytope, table)[: self.first_row]
        return table


def solve(problem: Any, dimension: int) -> None:
    import cvxpy

    options = solver_options(dimension)
    try:
        with _SOLVING:
            problem.solve(solver=cvxpy.HIGHS, highs_options=options)
    except cvxpy.SolverError as error:
        raise EngineError(f"the LP solver failed: {error}") from None
    if problem.status == cvxpy.INFEASIBLE:
        raise InfeasibleError("no table has those fixed entries: entry_ranges gives the range of each")
    if problem.status != cvxpy.OPTIMAL:
        raise EngineError(f"the LP solver ended with the status {problem.status!r}")
