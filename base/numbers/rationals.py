"""Single numbers: reading them exactly, and recognising the fraction behind a float."""

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

import numpy as np

from ..aliases import Exact, Floats, Integers
from ..limits import LimitError
from .precision import MAX_EXPONENT, TINIEST
from .stand_ins import StandIn

MAX_DIGITS = 1_000
"""Far more than any measurement has, and few enough for exact arithmetic to stay quick."""

SAFE_INTEGER = 2**62
"""Two integers below this can be added in int64."""
EXACT_IN_FLOATS = 2**53
"""Integers below this are floats exactly."""

RARE_MATCH, FAIR_MATCH, SMALL_DENOMINATOR = 0.01, 0.15, 100
"""A number matches a fraction with a denominator up to c/√tolerance by chance about once in 1/c² tries.

So any denominator must be a rare match, and a small one need only be a fair one.
"""
LARGEST_SCREENED = 1000
"""A rare match to a ratio up to this is within 1/(2q²) of it, where q is its denominator, and so is a convergent."""
SHORT_DIGITS, SHORT_ERROR = 13, 1e-15
"""A float within a few units in the last place of a decimal this short was computed from such decimals."""

_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?")
_FORMULA = re.compile(r"[a-z]\s*[(\[]|\bpi\b|[*^√π]", re.IGNORECASE)
_MINUS_SIGNS = str.maketrans("−–—‐‑‒⁄", "------/")
_LARGEST = 10**MAX_EXPONENT
_LONGEST = 10 ** (MAX_DIGITS + MAX_EXPONENT)


class TypedDecimal(Fraction):
    """A fraction that the user wrote as a decimal, and will want to see as one."""

    def __repr__(self) -> str:
        return repr(Fraction(self))


class TypedFormula(float):
    """A float that the user wrote as a formula, such as 2+sqrt(2). Where it matters, its exact value can be had."""

    text: str

    @classmethod
    def of(cls, value: float, text: str) -> Self:
        formula = cls(value)
        formula.text = text
        return formula


def is_formula(value: Any) -> bool:
    """Whether this is text with a function, a constant or a power in it, and so no plain fraction."""
    return isinstance(value, str) and bool(_FORMULA.search(value))


def has_decimals(values: Iterable[Any]) -> bool:
    """Whether any of a user's numbers is a short decimal that is not whole."""

    def is_decimal(value: Any) -> bool:
        if isinstance(value, float | np.floating):
            return not value.is_integer() and len(str(value)) <= SHORT_DIGITS
        if isinstance(value, str | Decimal) and not is_formula(value):
            value = parse_fraction(str(value), "a value")
        return isinstance(value, TypedDecimal)

    return any(map(is_decimal, values))


def is_irrational(value: Any) -> bool:
    """Whether this is an exact SymPy number that no fraction can hold, such as √2."""
    if not getattr(value, "is_number", False) or value.is_Rational:
        return False
    return not any(atom.is_Float for atom in value.atoms())


def plain_signs(text: str) -> str:
    """Replace typographic minus signs and the fraction slash by their ASCII forms."""
    return text.translate(_MINUS_SIGNS)


def parse_fraction(text: str, name: str) -> Fraction:
    """Read an integer, a decimal or a quotient of two such. `name` says which value it is in errors."""
    longest_run_of_digits = max(map(len, re.split(r"\D", text)))
    if len(text) > 2 * (MAX_DIGITS + MAX_EXPONENT) or longest_run_of_digits > MAX_DIGITS:
        raise _too_long(name)
    terms = [_DECIMAL.fullmatch(term.strip()) for term in plain_signs(text).split("/")]
    if len(terms) > 2 or not all(terms):
        raise ValueError(f"{name} is {text!r}, not a finite number such as 2, 0.25 or 5/3")
    if any(abs(int(term[1] or 0)) > MAX_DIGITS + MAX_EXPONENT for term in terms if term):
        raise _out_of_range(f"{name} ({text})")
    values = [Fraction(term[0]) for term in terms if term]
    if len(values) == 1:
        return TypedDecimal(values[0]) if values[0].denominator > 1 else values[0]
    if values[1] == 0:
        raise ValueError(f"{name} is {text!r}, which divides by zero")
    return values[0] / values[1]


def read_number(value: Any, name: str) -> Fraction | float:
    """Return integers, fractions and text as a Fraction, and floats as they are."""
    # The two commonest kinds need no further look.
    if isinstance(value, float) and abs(value) < 1 / TINIEST:
        return value if isinstance(value, TypedFormula) else float(value)
    if isinstance(value, StandIn):
        return value
    if type(value) is int and abs(value) < SAFE_INTEGER:
        return Fraction(value)
    number = _converted(_unwrapped(value), name)
    if abs(number) > _LARGEST or (isinstance(number, Fraction) and 0 < abs(number) * _LARGEST < 1):
        raise _out_of_range(name)
    return number


def _unwrapped(value: Any) -> Any:
    """The real number inside an array of no axes, a SymPy expression or a complex number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if getattr(value, "is_number", False) and not isinstance(value, numbers.Real):  # SymPy's, such as √2
        value = complex(value)
    if isinstance(value, complex | np.complexfloating) and value.imag == 0:
        value = value.real
    return value


def _converted(value: object, name: str) -> Fraction | float:
    if isinstance(value, str | Decimal):
        return parse_fraction(str(value), name)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"{name} is {value!r}, not a real number")
    if isinstance(value, numbers.Rational):
        if int(value.denominator) > _LONGEST:
            raise _too_long(name)
        kind = TypedDecimal if isinstance(value, TypedDecimal) else Fraction
        return kind(int(value.numerator), int(value.denominator))
    if not math.isfinite(value):
        raise ValueError(f"{name} is {float(value)}, not a finite number")
    return float(value)


def _too_long(name: str) -> LimitError:
    return LimitError(f"{name} has more than {MAX_DIGITS:,} digits, which is the limit")


def _out_of_range(name: str) -> LimitError:
    return LimitError(f"{name} is past the limit: sizes run from 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}")


def power_of_ten_below(value: Fraction) -> Fraction:
    """The power of ten at the leading digit of a number that is not zero."""
    exponent = math.floor(math.log10(abs(value)))
    return Fraction(10**exponent) if exponent >= 0 else Fraction(1, 10**-exponent)


def simple_multiple(value: Fraction, unit: Fraction, tolerance: float) -> Fraction | None:
    """Find a simple fraction of `unit` within the relative tolerance of `value`, if there is one."""
    if tolerance == 0:
        return None
    spacing = math.sqrt(tolerance)
    largest = max(RARE_MATCH / spacing, min(SMALL_DENOMINATOR, FAIR_MATCH / spacing), 1)
    top = abs(value.numerator * unit.denominator)
    bottom = abs(value.denominator * unit.numerator)
    if not _may_be_simple(top, bottom, int(largest), tolerance):
        return None
    ratio = value / unit
    simple = ratio.limit_denominator(int(largest))
    return simple * unit if abs(simple - ratio) <= Fraction(tolerance) * abs(ratio) else None


def _may_be_simple(top: int, bottom: int, largest: int, tolerance: float) -> bool:
    """A quick test that most measured ratios fail. A match as rare as is asked for is one of the convergents.

    The ratio need not be in lowest terms, which saves a greatest common divisor.
    """
    if largest <= SMALL_DENOMINATOR or top > LARGEST_SCREENED * bottom:
        return True
    # Euclid's algorithm, with the denominators of the last two convergents.
    remainder = top % bottom
    earlier, denominator = 0, 1
    while remainder:
        following = bottom // remainder * denominator + earlier
        if following > largest:
            break
        bottom, remainder = remainder, bottom % remainder
        earlier, denominator = denominator, following
    return remainder / max(top, 1) <= 2 * tolerance * denominator


def decimal_of(value: float, tolerance: float) -> Fraction:
    """The decimal that a float stands for: 0.1 + 0.2 gives 3/10."""
    short = f"{value:.{SHORT_DIGITS}g}"
    close = abs(float(short) - value) <= min(tolerance, SHORT_ERROR) * abs(value)
    return Fraction(Decimal(short if close else repr(value)))


def integer_array(values: Any, headroom: int) -> Integers:
    """Integers as int64 if `headroom` times the largest still fits, else as Python ints."""
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.asarray(values, dtype=object)
    largest = max(int(array.max(initial=0)), -int(array.min(initial=0)))
    return array if largest * headroom < SAFE_INTEGER else array.astype(object)


def exact_product(left: Integers, right: Integers) -> Integers:
    """A product of integer matrices, in int64 where that cannot overflow."""
    return integer_array(left, headroom=int(np.abs(right.astype(object)).sum(axis=0).max())) @ right


def as_floats(integers: Integers, unit: Fraction) -> Floats:
    """Round integer multiples of `unit` correctly, so that equal values stay equal."""
    largest = int(np.abs(integers).max(initial=1)) * unit.numerator
    kind = np.int64 if max(largest, unit.denominator) < EXACT_IN_FLOATS else object
    return np.asarray(integers.astype(kind) * unit.numerator / unit.denominator, dtype=float)


def over_one_denominator(values: Sequence[Exact]) -> tuple[list[int], int]:
    """Numerators and their common denominator. Integers add and sort many times faster than Fractions."""
    denominator = math.lcm(*{value.denominator for value in values})
    return [value.numerator * (denominator // value.denominator) for value in values], denominator
