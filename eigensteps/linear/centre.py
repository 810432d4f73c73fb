"""A table in the middle of the polytope."""

from __future__ import annotations

import math
import threading
from fractions import Fraction

import numpy as np

from ...base.aliases import Floats, Numbers
from ...base.arguments import generator
from ...base.running.progress import stage
from ..engines.child import EngineError
from ..engines.highs import solver_options
from ..points import interior_table, repair, top_kill
from ..polytope import Polytope, of_one_polytope
from ..regions.region import Region, as_table, check_region
from ..regions.section import Section
from ..tables import Table
from ..vocabulary import Tables
from .optimum import optimize
from .programs import Program

MIN_RADIUS = 1e-8
"""A ball smaller than a hundred times the solver's tolerance may not be there."""


AVERAGED_CORNERS = 16
"""Their mean is well inside along the directions in which a thin polytope is wide."""

MAX_SIMPLE_STEPS = 1000
"""Data with a finer common unit than this many to the largest eigenvalue give no simple grid."""
GRID_DIVISIONS = (1, 2, 3, *(2**k for k in range(2, 53)))
"""Into how many parts the unit is cut in turn, down to the precision of a float."""

_SOLVING = threading.Lock()  # cvxpy keeps global state while it compiles a problem


@of_one_polytope
def center(polytope: Region, *, exact: bool = False) -> Tables:
    """An interior table: the centre of a largest ball inside the polytope, in its coordinates.

    If the polytope is too thin for the solver to find that ball, this is the mean of some corners and an inner table.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    exact
        Whether to return a table of simple Fractions near the centre, which is exactly in the interior.

    Returns
    -------
    Table
        The table (N+1, M).

    Raises
    ------
    EngineError
        If the solver fails.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> pentagon.contains(fs.center(pentagon))
    True
    """
    check_region(polytope)
    if polytope.dimension == 0:
        return polytope.table(() if exact else np.empty(0))
    if exact:
        return _rational_interior(polytope, polytope.point(center(polytope)))
    point, radius = _largest_ball(polytope)
    if isinstance(polytope, Section):
        return (
            polytope.table(point)
            if radius > MIN_RADIUS
            else as_table(polytope, polytope.inner_table.astype(float))
        )
    assert isinstance(polytope, Polytope)
    if radius > MIN_RADIUS:
        table = polytope.table(point)
    else:
        program = Program(polytope)
        objectives = generator(0).standard_normal((AVERAGED_CORNERS, polytope.dimension))
        corners = repair(polytope, np.array([program.table(objective) for objective in objectives]))
        table = np.mean([*corners, interior_table(polytope)], axis=0)
    return repair(polytope, table).view(Table)


def _largest_ball(polytope: Region) -> tuple[Floats, float]:
    """Its centre, and its radius as a share of the largest eigenvalue."""
    import cvxpy

    inequalities = polytope.inequalities()
    point = cvxpy.Variable(polytope.dimension)
    radius = cvxpy.Variable()
    norms = np.sqrt(inequalities.A.power(2).sum(axis=1))
    is_inside = inequalities.A @ point + radius * norms <= inequalities.b / polytope.scale
    problem = cvxpy.Problem(cvxpy.Maximize(radius), [is_inside])
    try:
        with stage("the centre, by a linear program"), _SOLVING:
            problem.solve(solver=cvxpy.HIGHS, highs_options=solver_options(polytope.dimension))
    except cvxpy.SolverError as error:
        raise EngineError(f"the LP solver failed: {error}") from None
    if problem.status != cvxpy.OPTIMAL:
        raise EngineError(f"the LP solver ended with: {problem.status}")
    return np.asarray(point.value) * polytope.scale, np.asarray(radius.value).item()


def _rational_interior(polytope: Region, point: Floats) -> Tables:
    """The first rounding of a point that is interior, on ever finer grids. Failing that, a mean of vertices."""
    pairs = polytope.inequalities().pairs
    largest = max(map(abs, polytope.fractions.spectrum))

    def slacks(table: Tables) -> Numbers:
        return np.diff(table[pairs[..., 0], pairs[..., 1] - 1], axis=1)[:, 0]

    unit = polytope.layout.unit
    if largest > MAX_SIMPLE_STEPS * unit:
        unit = Fraction(2) ** round(math.log2(largest))
    for divisions in GRID_DIVISIONS:
        spacing = unit / divisions
        table = polytope.table([round(Fraction(x) / spacing) * spacing for x in point.tolist()])
        if (slacks(table) > 0).all():
            return table
    if isinstance(polytope, Section):
        return as_table(polytope, polytope.inner_table)
    # Each further corner is the farthest from a facet on which all the earlier ones lie.
    corners = [top_kill(polytope.whole)]
    while (tight := np.flatnonzero(slacks(np.sum(corners, axis=0)) == 0)).size:
        lower, upper = map(tuple, pairs[tight[0]].tolist())
        corners.append(optimize(polytope, {lower: 1, upper: -1}, exact=True))
    return (np.sum(corners, axis=0) / len(corners)).view(Table)
