"""The settings with which HiGHS solves our linear programs."""

from typing import Any

SOLVER_TOLERANCES = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
"""The tightest that HiGHS accepts."""


INTERIOR_POINT_FROM = 500
"""From this dimension HiGHS's interior point method is faster than its simplex method."""


def solver_options(dimension: int) -> dict[str, Any]:
    return SOLVER_TOLERANCES | {"solver": "ipm" if dimension >= INTERIOR_POINT_FROM else "simplex"}


def new_solver(dimension: int) -> Any:
    import highspy

    solver = highspy.Highs()
    for name, value in ({"output_flag": False} | solver_options(dimension)).items():
        solver.setOptionValue(name, value)
    return solver
