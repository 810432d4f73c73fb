"""Tasks for Normaliz. A child process runs this file alone, so it imports nothing from the package."""

import importlib
from fractions import Fraction
from typing import Any

MACHINE_INTEGERS_UP_TO = 2**16
"""The largest bound for which Normaliz may try 64-bit integers. It can miss an overflow: with numbers near
1e17, PyNormaliz 2.24 silently gives 11 of 13 vertices. A product of three such bounds still has room."""

MAX_DESCENT_DIMENSION = 7
"""Up to here, descent through the faces was measured to be several times as fast as signed decomposition."""


def _normaliz(rows: list[list[int]], goal: str, *options: str, **inputs: list[list[int]]) -> Any:
    cone = importlib.import_module("PyNormaliz").Cone(inequalities=rows, **inputs)
    if max(abs(row[0]) for row in rows) > MACHINE_INTEGERS_UP_TO:
        options = (*options, "BigInt")
    cone.Compute(goal, *options)
    return getattr(cone, goal)()


def normaliz_vertices(rows: list[list[int]]) -> list[list[int]]:
    return _normaliz(rows, "ExtremeRays")


def normaliz_volume(rows: list[list[int]]) -> Fraction:
    """The volume times d!. Signed decomposition suits large ones of these polytopes, which have few facets."""
    method = "Descent" if len(rows[0]) - 1 <= MAX_DESCENT_DIMENSION else "SignedDec"
    grading = [[1] + [0] * (len(rows[0]) - 1)]
    volume = _normaliz(rows, "Multiplicity", "NoGradingDenom", method, grading=grading)
    return (
        Fraction(*volume) if isinstance(volume, list) else Fraction(volume)
    )  # an integer, or text such as 1/2


def normaliz_f_vector(rows: list[list[int]]) -> list[int]:
    """The number of faces of each dimension, from the empty face to the polytope."""
    return _normaliz(rows, "FVector")


def normaliz_volumes(systems: list[list[list[int]]]) -> list[Fraction]:
    """The same for each of many systems, which saves starting a process for each."""
    return [normaliz_volume(rows) for rows in systems]
