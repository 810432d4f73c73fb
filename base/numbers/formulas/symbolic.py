"""A formula such as 2+sqrt(2) as a SymPy number. SymPy's own parser runs its text as code, so it is not used."""

import re
from typing import Any

from ..rationals import parse_fraction, plain_signs
from .grammar import Expression
from .tokens import END

MAX_DEGREE = 64
"""The highest power of an irrational number. Multiplying out a higher one can take minutes."""

FLOAT_DIGITS, MAX_CANCELLED_DIGITS = 17, 100_000
"""The digits that fix a double, and far more than the numbers within the limits on formulas can lose."""

_UNKNOWN = re.compile(r"CRootOf\([-\d\s*]*([a-zA-Z_]\w*)")
"""SymPy writes the k-th real root of a polynomial as CRootOf(x**3 - x - 1, k), with k from 0."""


def read_formula(text: str, name: str) -> Any:
    """The SymPy number that this text stands for. `name` says which value it is in errors."""
    import sympy

    try:
        expression = _ExactExpression(plain_signs(text), name)
        value = sympy.sympify(expression.value(), strict=True)
        expression.expect(END)
    except (ValueError, IndexError, NotImplementedError, sympy.BasePolynomialError) as error:  # pyright: ignore[reportGeneralTypeIssues]
        raise ValueError(f"{name} is {text[:80]!r}, not a number such as 5/3 or 2+sqrt(2): {error}") from None
    if not value.is_number or value.has(sympy.zoo, sympy.nan, sympy.oo):
        raise ValueError(f"{name} is {text[:80]!r}, not a finite number")
    return value


def in_digits(number: Any) -> Any:
    """A SymPy number to a float's precision, however much its terms cancel. SymPy itself gives up at 100 digits."""
    return number.evalf(FLOAT_DIGITS, maxn=MAX_CANCELLED_DIGITS)


class _ExactExpression(Expression):
    def __init__(self, text: str, name: str) -> None:
        import sympy

        def read_number(numeral: str) -> Any:
            return sympy.Rational(parse_fraction(numeral, name))

        super().__init__(text, read_number)
        self.kinds = sympy.Expr
        unknowns = {letter.lower(): sympy.Symbol("x") for letter in _UNKNOWN.findall(text)}
        self.constants = {"pi": sympy.pi, **dict.fromkeys(("i", "j", "im"), sympy.I), **unknowns}
        self.functions = {
            "sqrt": lambda square: sympy.sqrt(square),
            "exp": sympy.exp,
            "cos": sympy.cos,
            "sin": sympy.sin,
            "crootof": lambda polynomial, index: sympy.CRootOf(polynomial, int(index)),  # pyright: ignore[reportCallIssue]
            **dict.fromkeys(("fraction", "rational"), lambda top, bottom=1: top / bottom),
        }

    def combine(self, left: Any, sign: str, right: Any) -> Any:
        if sign != "^" or (left.is_Rational and right.is_Integer):
            return super().combine(left, sign, right)
        if not right.is_Rational or _degree(left) * max(abs(right.p), right.q) > MAX_DEGREE:
            raise ValueError(f"its exponents must be fractions, and no power or root may pass {MAX_DEGREE}")
        return left**right


def _degree(value: Any) -> int:
    """The highest power that multiplying out would meet."""
    inner = max(map(_degree, value.args), default=1)
    return inner * abs(value.exp.p) if value.is_Pow else inner
