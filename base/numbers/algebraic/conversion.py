"""From a user's exact numbers to their stand-ins."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from ...limits import LimitError
from ..formulas.symbolic import read_formula
from ..rationals import TypedFormula, is_formula, is_irrational, read_number
from ..stand_ins import StandIn
from .spans import Combination, span_of

MAX_NESTED_ROOTS = 6
"""Each level doubles the time that SymPy takes to simplify a formula, and this many take up to a second."""


MAX_EXPANDED_TERMS = 2000
"""SymPy multiplies out this many terms in about a second."""

UNKNOWN = "x"
"""The variable of the polynomials whose roots stand for numbers that have no other form in text."""

ROOT_DIGITS = 60
"""The digits to which a number is compared with the roots of its own minimal polynomial."""


def has_irrationals(values: Iterable[Any]) -> bool:
    """A quick look for what may be an irrational number that is known exactly."""
    return any(
        isinstance(value, StandIn | TypedFormula) or is_formula(value) or is_irrational(value)
        for value in values
        if type(value) not in (float, int, Fraction)
    )


def exact_form(value: Any, name: str) -> Any:
    """A formula or a stand-in as a SymPy number. Anything else passes as it is."""
    if isinstance(value, StandIn):
        return value.exact
    if is_formula(value):
        return read_formula(value, name)
    if isinstance(value, TypedFormula):
        try:
            return read_formula(value.text, name)
        except ValueError:  # such as float32(0.1), which has a meaning only in floats
            return float(value)
    return value


def stand_ins_for(values: Sequence[Any], headroom: int, is_limited: bool = True) -> list[Fraction] | None:
    """Fractions with the order and the relations of these numbers, or None unless all are exact and algebraic.

    `headroom` bounds the sum of the sizes of the integer weights with which the numbers will be combined.
    A LimitError says that there are too many independent numbers, or that one is too involved.
    """
    known: dict[Any, Combination | None] = {}
    keys = [(type(value), value) for value in values]
    for key in keys:
        if key not in known:
            if is_limited and getattr(key[1], "is_number", False):
                _check_size(key[1])
            known[key] = _combination(key[1])
    combinations = [combination for combination in known.values() if combination is not None]
    if len(combinations) < len(known):
        return None
    stand_ins = dict(zip(known, span_of(combinations, headroom), strict=True))
    return [stand_ins[key] for key in keys]


def _check_size(number: Any) -> None:
    if _nesting(number) > MAX_NESTED_ROOTS:
        raise LimitError(f"a formula has roots nested past the limit of {MAX_NESTED_ROOTS} deep")
    if _terms(number) > MAX_EXPANDED_TERMS:
        raise LimitError(f"a formula multiplies out to more than the limit of {MAX_EXPANDED_TERMS:,} terms")


def _nesting(number: Any) -> int:
    inner = max(map(_nesting, number.args), default=0)
    return inner + 1 if number.is_Pow and not number.exp.is_Integer else inner


def _terms(number: Any) -> int:
    """The most terms that multiplying out can meet, before like ones are collected."""
    counts = list(map(_terms, number.args))
    if number.is_Pow and number.exp.is_Rational:
        power = math.ceil(abs(number.exp))
        return math.comb(counts[0] + power - 1, power)
    return sum(counts) if number.is_Add else math.prod(counts)


def _combination(value: Any) -> Combination | None:
    """A number as a rational combination of terms, each of which can be written as text and read back."""
    import sympy

    if isinstance(value, Integral | Fraction | Decimal | str):
        return {sympy.S.One: Fraction(read_number(value, "a value"))}
    if not getattr(value, "is_number", False) or value.has(sympy.Float):
        return None
    if value.is_algebraic is False or value.is_real is False:
        return None
    number = sympy.expand(sympy.radsimp(sympy.sqrtdenest(sympy.expand(value, func=True))))
    if not all(map(_is_plain, number.as_coefficients_dict())):
        number = _as_root(number)
    if number is None:
        return None
    return {term: Fraction(c.p, c.q) for term, c in number.as_coefficients_dict().items()}


def _is_plain(term: Any) -> bool:
    """Whether a term is real and algebraic, and its text gives it back."""
    import sympy

    # SymPy does not know that its own roots of polynomials are algebraic.
    roots = dict.fromkeys(term.atoms(sympy.CRootOf), sympy.Dummy(algebraic=True, positive=True))
    if not (term.xreplace(roots).is_algebraic and term.evalf().is_real):
        return False
    try:
        return read_formula(str(term), "a term") == term
    except ValueError:
        return False


def _as_root(number: Any) -> Any:
    """The number as a real root of its minimal polynomial, or None if it is not one."""
    import sympy

    try:
        roots = sympy.minimal_polynomial(number, sympy.Symbol(UNKNOWN), polys=True).real_roots()  # pyright: ignore[reportCallIssue]
    except (sympy.BasePolynomialError, NotImplementedError):  # pyright: ignore[reportGeneralTypeIssues]
        return None
    digits = number.evalf(ROOT_DIGITS)
    nearness = abs(digits) / 10 ** (ROOT_DIGITS - 2)
    near = [root for root in roots if abs(root.evalf(ROOT_DIGITS) - digits) <= nearness]
    return sympy.expand(near[0]) if len(near) == 1 else None
