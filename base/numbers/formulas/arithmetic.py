"""The constants and functions that a cell may use. A value stays a Fraction for as long as it is rational."""

import cmath
import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

from ..rationals import MAX_DIGITS

Number = Fraction | float | complex

MAX_POWER = 400
"""Room for any power of ten that a float can hold, and little enough that no cell takes long."""

ROUNDED_ZERO = 1e-15
"""What cos(pi/2) comes to in floats, for each unit of its argument."""


def square_root(value: Number) -> Number:
    if isinstance(value, Fraction) and value >= 0:
        root = Fraction(math.isqrt(value.numerator), math.isqrt(value.denominator))
        return root if root * root == value else math.sqrt(value)
    return cmath.sqrt(
        value + 0
    )  # adding 0 turns −0 into 0, which keeps the root on the usual side of its cut


def _digits(value: object) -> int:
    """Only an exact number grows in length."""
    return len(str(value)) if isinstance(value, Rational) else 0


def power(base: Any, exponent: Any) -> Number:
    if abs(exponent) > MAX_POWER or _digits(base) * abs(exponent) > MAX_DIGITS:
        raise OverflowError
    return square_root(base) if exponent == Fraction(1, 2) else base**exponent


def exp(value: Number) -> complex:
    return math.exp(value.real) * _at_angle(cmath.exp, 1j * value.imag)


def _at_angle(function: Callable[[Any], complex], angle: Number) -> complex:
    """A periodic function, with exact zeros where only the rounding of π is left."""
    value = function(angle)
    noise = ROUNDED_ZERO * abs(angle) if abs(angle) > 1 else 0
    return complex(*(part if abs(part) > noise else 0 for part in (value.real, value.imag)))


def whole(value: Any) -> int:
    if value != int(value.real):
        raise ValueError(f"{value} is not a whole number")
    return int(value.real)


def checked(value: Any) -> Any:
    """The value, as a real number if it is one. It must be of a size that further arithmetic can bear."""
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) >> 8 * MAX_DIGITS:
        raise OverflowError
    if isinstance(value, float | complex) and not cmath.isfinite(value):
        raise OverflowError
    return value.real if isinstance(value, complex) and not value.imag else value


CONSTANTS: dict[str, Number] = {"pi": math.pi, "i": 1j, "j": 1j, "im": 1j}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": square_root,
    "exp": exp,
    "cos": lambda angle: _at_angle(cmath.cos, angle),
    "sin": lambda angle: _at_angle(cmath.sin, angle),
    "complex": lambda real, imaginary=0: real + 1j * imaginary,
    "int64": lambda value: Fraction(whole(value)),
    **dict.fromkeys(("fraction", "rational"), lambda top, bottom=1: top / bottom),
    **dict.fromkeys(("float32", "float64"), lambda value: value.real),
    **dict.fromkeys(("complex64", "complex128"), lambda value: value),
}
