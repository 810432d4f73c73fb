"""One number as people and programs spell it, and a line of them that spaces separate."""

import re
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from ...base.limits import LimitError
from ...base.numbers.formulas.arithmetic import Number
from ...base.numbers.formulas.grammar import Expression
from ...base.numbers.formulas.symbolic import in_digits, read_formula
from ...base.numbers.formulas.tokens import END
from ...base.numbers.rationals import MAX_DIGITS, TypedFormula, plain_signs, read_number
from .options import quoted

FLOAT_DIGITS = 15
"""A decimal in a file with this many digits was written from a float, and is read as one."""

MAX_EXPRESSION = 400
"""The characters of a cell's expression: room for any closed form, and few enough that no cell takes long."""

# Most cells are one of these two, which Python reads many times faster than our grammar does.
_DECIMAL = r"(?:\d{1,20}(?:\.\d*)?|\.\d+)(?:[eE](?:[+-]?\d\d?|-[0-3]\d\d))?"
_PLAIN_REAL = re.compile(rf"[+-]?{_DECIMAL}", re.ASCII)
_PLAIN_COMPLEX = re.compile(rf"\(?([+-]?{_DECIMAL}[+-]{_DECIMAL})[ij]\)?", re.ASCII)

_NUMERAL = re.compile(
    r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:`+[\d.]*)?(?:(?:[edf]|\*\^)([+-]?\d+))?L?", re.IGNORECASE
)
_ONLY_ARITHMETIC = re.compile(
    r"sqrt|exp|cos|sin|pi|[a-z]\d*[(\[]|[*^√π×·⁰¹²³⁴⁵⁶⁷⁸⁹]|//|\(.*/|/.*\(|(?<![a-z])(i|j|im)(?![a-z])"
)


def read_cell(cell: str, name: str, exact: bool) -> Number:
    """A cell in floats, or with `exact` a real one as a Fraction where it can be. `name` says which cell it is."""
    if not exact and _PLAIN_REAL.fullmatch(cell):
        return float(cell)
    if not exact and (parts := _PLAIN_COMPLEX.fullmatch(cell)) and cell.count("(") == cell.count(")"):
        return complex(parts[1] + "j")
    text = plain_signs(cell).strip()
    if text.startswith("'"):  # a spreadsheet's mark of text, or quotes
        text = text[1:].removesuffix("'")
    value = _expression(text, name) if is_expression(text) else read_numeral(text, name)
    if exact and isinstance(value, complex):
        raise ValueError(f"{name} is {quoted(cell)}, but it must be real")
    if exact and isinstance(value, TypedFormula):
        return _to_the_last_digit(value, name)
    return value if exact or isinstance(value, complex) else float(value)


def _to_the_last_digit(formula: TypedFormula, name: str) -> TypedFormula:
    """Working a formula out in floats loses the digits that cancel."""
    with suppress(ValueError, TypeError):  # such as float32(0.1), which has a meaning only in floats
        return TypedFormula.of(float(in_digits(read_formula(formula.text, name))), formula.text)
    return formula


def is_expression(text: str) -> bool:
    """Digits and signs alone are not one: 1-2 and 1/2/3 may be dates, and (5) is an accountant's −5."""
    return (
        len(text) <= MAX_EXPRESSION
        and not _NUMERAL.fullmatch(text)
        and bool(_ONLY_ARITHMETIC.search(text.lower()))
    )


def read_numeral(text: str, name: str, float_digits: int = FLOAT_DIGITS) -> Fraction | float:
    """A decimal or a quotient of two, also with the exponents of Fortran, Julia and Mathematica."""
    if not text:
        raise ValueError(f"{name} is empty")
    terms = [_NUMERAL.fullmatch(term.strip()) for term in text.split("/")]
    if len(text) > MAX_DIGITS or not all(terms):
        if len(text) > MAX_DIGITS and text[:MAX_DIGITS].strip("+-./0123456789") == "":
            return read_number(text, name)
        raise ValueError(f"{name} is {quoted(text)}, not a finite number such as 2, 0.25 or 5/3")
    plain = "/".join(f"{term[1]}e{term[2] or 0}" for term in terms if term)
    mantissa = plain.partition("e")[0]
    if "/" not in plain and "." in mantissa and len(re.sub(r"\D", "", mantissa).lstrip("0")) >= float_digits:
        return read_number(float(plain), name)
    return read_number(plain if re.search("[^-+./0-9 ]", text) else text, name)


def _expression(text: str, name: str) -> Number:
    try:
        expression = Expression(text, lambda numeral: read_numeral(numeral, name))
        value = expression.value()
        expression.expect(END)
    except LimitError:
        raise
    except ValueError as error:
        raise ValueError(
            f"{name} is {quoted(text)}, not a number such as 5/3 or sqrt(3)/2: {error}"
        ) from None
    if isinstance(value, complex):
        return value
    number = read_number(value, name)
    if isinstance(number, float) and not re.search(rf"[\d.]{{{FLOAT_DIGITS}}}", text):
        return TypedFormula.of(number, text)
    return number


def is_number(cell: str) -> bool:
    try:
        read_cell(cell, "", exact=False)
    except ValueError:
        return False
    return True


def as_array(numbers: Any, exact: bool) -> np.ndarray:
    """Nested lists of numbers as Python objects if they are exact, and otherwise as floats or complex numbers."""
    array = np.array(numbers, dtype=object if exact else None)
    if exact or array.dtype != object:
        return array
    array = array.astype(complex)
    return array if np.imag(array).any() else np.real(array)


def split_words(line: str) -> list[str]:
    """The cells of a line that spaces separate. Spaces in brackets or on both sides of a sign do not: 1 + 2i."""
    # A star between two plain numbers stays a cell, because MATLAB's format rat prints it for an entry.
    line = re.sub(r"(?<=[\d*ij])( +\*)(?= +[-\d*])", r"\1" + "\0", " ".join(line.split()))
    line = re.sub(r"(?<=\S) ([-+*/^]) (?=\S)", r"\1", line).replace("\0", "")
    line = re.sub(r"(?<=[\d.])([+-]) (?=[\d.]+(e[+-]\d+)?[ij])", r"\1", line)  # R and pandas pad so
    words: list[str] = []
    depth = 0
    for word in line.split():
        if depth > 0:
            words[-1] += " " + word
        else:
            words.append(word)
        depth = max(depth, 0) + open_brackets(word)
    return words


def open_brackets(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
