"""A panel's coordinates, in numbers that TeX can compute with."""

import ast
import math
import operator
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...base.aliases import Floats
from ..labels import as_seen
from ..texts import POINTS_PER_INCH

MAX_WRITTEN = 9999
"""TeX has no number past 16,383."""

PLAIN_EXTENTS, MAX_OFFSET = (0.05, 200), 10
"""An axis keeps the data's own numbers if it spans so much, and starts within so many spans of zero."""

DECIMALS = 5
"""TeX computes with about this many."""

COMPUTABLE = re.compile(r"(?:sqrt|[\d+*/() -])+")
"""What TikZ's own arithmetic takes."""

OPERATIONS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Coordinates:
    """A value is written as (value − origin)/unit. For ordinary data the origin is 0 and the unit is 1."""

    def __init__(self, ax: Any) -> None:
        import sympy

        self.ax = ax
        self.limits = np.array(
            [getattr(ax, f"get_{name}lim")() for name in "xyz"[: 3 if ax.name == "3d" else 2]]
        )
        self.origins = []
        self.units = []
        for low, high in self.limits:
            extent = abs(high - low)
            power = sympy.Integer(10) ** math.floor(math.log10(extent))
            self.units.append(sympy.Integer(1) if PLAIN_EXTENTS[0] <= extent <= PLAIN_EXTENTS[1] else power)
            is_near = abs(low) <= MAX_OFFSET * extent
            self.origins.append(sympy.Integer(0) if is_near else round(low / float(power)) * power)

    def on_page(self, points: Any) -> Floats:
        """In big points from the lower left corner of the figure."""
        pixels = self.ax.transData.transform(as_seen(self.ax, np.array(points, dtype=float)))
        return pixels * POINTS_PER_INCH / self.ax.figure.dpi

    def scope(self) -> list[str]:
        """The lines that open a scope with these coordinates."""
        origin = np.array(self.origins, dtype=float)
        start, *ends = self.on_page([origin, *origin + np.diag(np.array(self.units, dtype=float))])
        steps = ", ".join(f"{name}={{{offset(end - start)}}}" for name, end in zip("xyz", ends, strict=False))
        remarks = [
            f"% The coordinate {name} below stands for the value {origin} + {unit} {name}."
            for name, origin, unit in zip("xyz", self.origins, self.units, strict=False)
            if (origin, unit) != (0, 1)
        ]
        return [rf"\begin{{scope}}[shift={{{offset(start)}}}, {steps}]", *remarks]

    def number(self, value: Any, axis: int) -> str:
        """Exactly, unless it is a float or is too long for TeX."""
        import sympy

        scaled = (sympy.sympify(value) - self.origins[axis]) / self.units[axis]
        if not isinstance(value, float) and can_compute(text := str(sympy.expand(scaled))):
            return f"{{{text}}}" if "(" in text else text
        return short(float(scaled), DECIMALS)

    def point(self, values: Sequence[Any]) -> str:
        return f"({', '.join(self.number(value, axis) for axis, value in enumerate(values))})"

    def rounded(self, value: float, axis: int) -> Any:
        """A nearby decimal, as an exact number. It is within a thousandth of the axis."""
        import sympy

        power: Any = sympy.Integer(10) ** (math.floor(math.log10(np.ptp(self.limits[axis]))) - 2)
        step = power / 5
        return round(value / float(step)) * step


def can_compute(formula: str) -> bool:
    """TeX works from left to right, and every number on the way must be within its range."""
    if not COMPUTABLE.fullmatch(formula) or "**" in formula:
        return False
    return _largest_step(ast.parse(formula, mode="eval").body)[1] <= MAX_WRITTEN


def _largest_step(node: Any) -> tuple[float, float]:
    """The value of a formula, and the largest size that working it out meets."""
    if isinstance(node, ast.Constant):
        size = float(min(node.value, 10 * MAX_WRITTEN))  # pyright: ignore[reportArgumentType]
        return size, size
    if isinstance(node, ast.BinOp):
        (left, left_size), (right, right_size) = _largest_step(node.left), _largest_step(node.right)
        value = OPERATIONS[type(node.op)](left, right)
        return value, max(left_size, right_size, abs(value))
    value, size = _largest_step(node.args[0] if isinstance(node, ast.Call) else node.operand)
    return math.sqrt(abs(value)) if isinstance(node, ast.Call) else -value, size


def short(value: float, decimals: int = 2) -> str:
    return np.format_float_positional(round(value, decimals) + 0.0, trim="-")


def offset(big_points: Any) -> str:
    return f"({short(big_points[0], 3)}bp, {short(big_points[1], 3)}bp)"
