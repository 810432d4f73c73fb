"""Whether A·x ≤ b has a solution, exactly, for a matrix of small integers and a right side of any integers.

HiGHS works in floats, and only proposes. A solution counts once it holds in integers, and so do multipliers y ≥ 0 with
yᵀA = 0 and yᵀb < 0, which prove that there is none. Where floats are too coarse for b, the point in hand becomes the
origin and what it still misses is magnified, which is iterative refinement.
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..base.aliases import Floats, Integers
from ..eigensteps.engines.child import EngineError

SMALL = 1000
"""The solver sees no miss that is larger. Its errors of 1e-7 then leave a fraction with a short denominator plain."""

FAR = 1e4
"""A slack of more than this many times the miss is cut to that, so that the solver's numbers stay in range."""

MAX_DENOMINATOR, MAX_COMMON_DENOMINATOR = 1000, 10**6
"""The vertices of these programs have had no denominator near the first. Past the second, the floats were misread."""

MAX_STALLS = 6
"""The rounds that may fail to give a proof at full magnification."""


def exact_product(matrix: Any, integers: Integers) -> Integers:
    """A sparse matrix times Python's integers."""
    entries = matrix.tocoo()
    products = np.zeros(matrix.shape[0], dtype=object)
    np.add.at(products, entries.row, entries.data.astype(object) * integers[entries.col])
    return products


def _over_one_denominator(values: Floats) -> tuple[Integers, int]:
    """The nearest simple fractions, or else the nearest multiples of a fixed unit."""
    distinct, places = np.unique(values.round(9), return_inverse=True)
    fractions = [Fraction(value).limit_denominator(MAX_DENOMINATOR) for value in distinct.tolist()]
    denominator = min(math.lcm(*(value.denominator for value in fractions)), MAX_COMMON_DENOMINATOR)
    return np.array([round(value * denominator) for value in fractions], dtype=object)[places], denominator


def _solved(matrix: Any, bounds: Floats) -> tuple[Floats | None, Floats | None]:
    """A vertex, or else the multipliers of the least amount by which all the inequalities must give way."""
    from scipy.optimize import linprog
    from scipy.sparse import hstack

    rows, columns = matrix.shape
    found = linprog(np.zeros(columns), matrix, bounds, bounds=(None, None), method="highs-ipm")
    if found.success:
        return found.x, None
    with_slack = hstack([matrix, -np.ones((rows, 1))])
    limits = [(None, None)] * columns + [(0, None)]
    found = linprog(np.append(np.zeros(columns), 1), with_slack, bounds, bounds=limits, method="highs-ipm")
    if not found.success:
        raise EngineError(f"HiGHS could not solve the linear program: {found.message}")
    return found.x[:-1], -found.ineqlin.marginals


def proof_of_infeasibility(matrix: Any, bounds: Integers) -> Integers | None:
    """The multipliers y, or None once a solution has been checked."""
    if matrix.shape[1] == 0:
        return (
            None
            if min(bounds) >= 0
            else (np.arange(len(bounds)) == np.argmin(bounds)).astype(int).astype(object)
        )
    slacks = bounds
    stalls = 0
    while (miss := -min(slacks)) > 0:
        scale = -(-miss // SMALL)
        stalls += scale == 1
        if stalls > MAX_STALLS:
            raise EngineError("the answers of HiGHS could not be confirmed in exact arithmetic")
        far = int(FAR * 10**stalls) * miss
        point, multipliers = _solved(matrix, np.array([min(slack, far) / scale for slack in slacks]))
        if multipliers is not None and multipliers.max() > 0:
            y = _over_one_denominator(multipliers / multipliers.max())[0]
            if min(y) >= 0 and not exact_product(matrix.T, y).any() and y @ bounds < 0:
                return y
        assert point is not None
        if scale == 1:
            step, denominator = _over_one_denominator(point)
            slacks = slacks * denominator - exact_product(matrix, step)
        else:
            step = np.array([round(Fraction(value) * scale) for value in point.tolist()], dtype=object)
            slacks = slacks - exact_product(matrix, step)
    return None
