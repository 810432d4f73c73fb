"""Reading values that are linear in one symbol. Text is parsed by the usual grammar, and never run as code."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from typing import Any

from ...base.numbers.algebraic.conversion import exact_form
from ...base.numbers.formulas.symbolic import read_formula
from ...base.numbers.rationals import is_irrational, read_number

Line = tuple[Fraction, Fraction]
"""The value at 0, and the slope."""

PROBES = ("17/13", "-29/11", "101/7", "1/97", "-5/61")
"""Where a formula is evaluated. Two values give its line, and the others show any product or quotient of the symbol."""

_SYMBOL = re.compile(r"(?<![A-Za-z_])(?![eE][-+]?\d|pi\b|[A-Za-z]+\s*\()[A-Za-z]\b")


def symbols_in(values: Iterable[Any]) -> set[Any]:
    """Single letters in text, and the free symbols of SymPy expressions."""
    found = set()
    for value in values:
        found |= (
            set(_SYMBOL.findall(value)) if isinstance(value, str) else getattr(value, "free_symbols", set())
        )
    return found


def read_lines(lists: dict[str, list[Any]]) -> tuple[Any, list[list[Line]]]:
    """The SymPy symbol, and the lines of each list. The keys say what to call a value in an error."""
    import sympy

    symbols = symbols_in(chain(*lists.values()))
    if len(names := set(map(str, symbols))) != 1:
        raise ValueError(
            f"a family needs one symbol, as in 5/3+t, but these data have {', '.join(sorted(names)) or 'none'}"
        )
    symbol = next((symbol for symbol in symbols if not isinstance(symbol, str)), sympy.Symbol(names.pop()))
    lines = [
        [_line(value, symbol, f"{name} {place}") for place, value in enumerate(values, 1)]
        for name, values in lists.items()
    ]
    return symbol, lines


def _line(value: Any, symbol: Any, name: str) -> Line:
    points = list(map(Fraction, PROBES))
    values = [_value_at(value, symbol, probe, name) for probe in PROBES]
    slope = (values[1] - values[0]) / (points[1] - points[0])
    line = values[0] - slope * points[0], slope
    is_polynomial = not hasattr(value, "is_polynomial") or value.is_polynomial()
    if not is_polynomial or any(
        on_line(line, point) != found for point, found in zip(points, values, strict=True)
    ):
        raise ValueError(f"{name} is {value}, which is not linear in {symbol}")
    return line


def _value_at(value: Any, symbol: Any, probe: str, name: str) -> Fraction:
    given = value
    if isinstance(value, str):
        with_products = re.sub(rf"(?<=[\d)])\s*(?={symbol}\b)", "*", value)
        if _SYMBOL.search(with_products):
            value = read_formula(_SYMBOL.sub(f"({probe})", with_products), name)
    elif getattr(value, "free_symbols", None):
        import sympy

        decimals = {number: sympy.Rational(str(number)) for number in value.atoms(sympy.Float)}
        value = value.xreplace(decimals).subs(symbol, sympy.Rational(probe))
    elif isinstance(value, float) or getattr(value, "is_Float", False):
        value = str(value)
    value = exact_form(value, name)
    number = read_number(value, name)
    if not isinstance(number, Fraction) or is_irrational(value):
        raise ValueError(f"{name} is {given}, but a family needs rational coefficients")
    return Fraction(number.numerator, number.denominator)


def on_line(line: Line, point: Fraction) -> Fraction:
    return line[0] + line[1] * point
