"""The vertex at which a linear objective is least or greatest."""

from __future__ import annotations

from ..regions.region import Region, as_table, check_exact_corners, check_region
from ..regions.simplex import System, exact_table
from ..vocabulary import Tables
from .objectives import Objective, on_nodes


def optimize(
    polytope: Region, objective: Objective, *, maximize: bool = False, exact: bool = False
) -> Tables:
    """The vertex that minimises a linear objective, or maximises it. It is certified in rationals.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    objective
        A dict from entries (n, m) to weights, a weight for each coordinate, an array of weights shaped like a
        table, or a linear function of a table.
    maximize
        Whether to maximise.
    exact
        Whether to return Fractions.

    Returns
    -------
    Table
        The vertex (N+1, M). Each float is the nearest to its exact value.

    Raises
    ------
    ValueError
        If the objective has none of these forms.

    Notes
    -----
    A solver in floats finds a basis. An exact simplex method starts from it, and certifies the corner in rationals.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.optimize(fs.Polytope.untf(3, 5), {(3, 3): 1}, maximize=True)[3].round(4).tolist()
    [1.6667, 0.6667, 0.6667]
    """
    check_region(polytope)
    if exact:
        check_exact_corners(polytope)
    sign = -1 if maximize else 1
    costs = {node: sign * cost for node, cost in on_nodes(polytope, objective).items() if node >= 0}
    table = exact_table(polytope, System.of(polytope).minimum(costs))
    return as_table(polytope, table if exact else table.astype(float))
