"""Numbers, entries and tables written as the paper writes them, in text and in LaTeX."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from ..aliases import Numbers
from ..limits import LimitError
from .precision import DOUBLE_EPSILON, MAX_EXPONENT
from .stand_ins import StandIn

COLUMN_GAP = "  "

BRIEF_LENGTH = 14
"""The characters of a number that fits in a label."""
LONGEST_RUN = 6
"""A value that repeats more often than this is written once, with its count."""
LONGEST_LIST, LIST_HEAD, LIST_TAIL = 12, 8, 2
"""This many words fit on a line. Of a longer list, so many are shown from its start and from its end."""
DECIMAL_DIGITS = 30
"""A fraction whose decimal is longer stays a fraction."""


DUST = 1e-14
"""What the construction's rounding leaves of a zero, relative to the numbers around it."""

MAX_PRINTED_EXPONENT = 40
"""A power of 2 up to this one has at most 13 digits, which can still be read."""

MAX_WRITTEN_BITS = 4000
"""A longer integer is past the data's limit on exponents, and Python may refuse to write it out."""

_WIDTH: ContextVar[float] = ContextVar("width", default=math.inf)
_DECIMALS: ContextVar[bool] = ContextVar("decimals", default=False)


@contextmanager
def decimals(wanted: bool = True) -> Iterator[None]:
    """Inside this block, a fraction that has a decimal is written as that. It is for data that were typed so."""
    token = _DECIMALS.set(wanted or _DECIMALS.get())
    try:
        yield
    finally:
        _DECIMALS.reset(token)


def prefer_decimals(wanted: bool) -> None:
    """The same until the enclosing `decimals` block ends."""
    _DECIMALS.set(wanted or _DECIMALS.get())


def show_number(value: object, latex: bool = False) -> str:
    """Write a fraction exactly, as a decimal where that is shorter or preferred; write a float to six digits."""
    if isinstance(value, float):
        return f"{value + 0.0:.6g}"
    if isinstance(value, StandIn) or getattr(value, "is_number", False):
        return _show_algebraic(value, latex)
    if latex and getattr(value, "free_symbols", None):
        return _show_algebraic(value, latex)
    if not isinstance(value, Fraction):
        return str(value)
    preferred = _DECIMALS.get() and value.denominator > 1
    if preferred or value.denominator >= 10 or abs(value) >= 10**12:
        context = Context(prec=DECIMAL_DIGITS)
        decimal = context.divide(Decimal(value.numerator), Decimal(value.denominator))
        text = f"{decimal.normalize(context):g}"
        if not context.flags[Inexact] and (preferred or len(text) < len(str(value))):
            digits, _, exponent = text.partition("e")
            return rf"{digits}\cdot 10^{{{int(exponent)}}}" if latex and exponent else text
    if latex and value.denominator > 1:
        return rf"{'-' if value < 0 else ''}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    return str(value)


def exact_text(value: object) -> str:
    """An exact number as one word, such as 5/3 or 2+sqrt(2), for a file."""
    return str(value).replace(" ", "")


def _show_algebraic(value: Any, latex: bool) -> str:
    """With the rational part first, as in 2 + sqrt(2)."""
    import sympy

    write = sympy.latex if latex else sympy.sstr
    try:
        return write(sympy.sympify(value), order="rev-lex")
    except LimitError:  # a stand-in that no longer tells its number
        return str(value)


def show_briefly(value: Any, latex: bool = False) -> str:
    """Like `show_number` for an exact number, but round a long one and mark it as rounded."""
    if isinstance(value, StandIn) or not isinstance(value, Fraction):
        # The word sqrt takes no more room than its sign, once it is typeset.
        if len(re.sub(r"sqrt|[ ()*]", "", str(value))) <= BRIEF_LENGTH:
            return _show_algebraic(value, latex)
        return (r"{\approx}" if latex else "≈") + show_number(float(value))
    is_short = max(abs(value.numerator), value.denominator).bit_length() < MAX_WRITTEN_BITS
    if is_short and len(show_number(value)) <= BRIEF_LENGTH:
        return show_number(value, latex)
    # A volume can be too small for a float.
    rounded = Context(prec=6).divide(Decimal(value.numerator), Decimal(value.denominator))
    text = show_number(float(rounded)) if abs(rounded.adjusted()) < MAX_EXPONENT else f"{rounded:g}"
    return (r"{\approx}" if latex else "≈") + text


def show_plainly(value: object, latex: bool = False) -> str:
    """Like `show_number`. But where the data are decimals, a long number is rounded and marked so."""
    if isinstance(value, Fraction) and not isinstance(value, StandIn) and _DECIMALS.get():
        return show_briefly(value, latex)
    return show_number(value, latex)


def without_dust(matrix: Numbers) -> Numbers:
    """For printing: a matrix of floats in which what is only rounding, beside the rest of its column, is 0."""
    sizes = np.abs(matrix)
    dust = np.maximum(DUST * sizes.max(axis=0, initial=0), DOUBLE_EPSILON * sizes.max(initial=0))
    real, imaginary = (
        np.where(np.abs(part) > dust, part, 0.0) for part in (np.real(matrix), np.imag(matrix))
    )
    return real + 1j * imaginary if np.iscomplexobj(matrix) else real


def show_list(values: Sequence[Fraction], show: Callable[[Fraction], str] = show_briefly) -> str:
    """Write a list on one line, with long runs counted and the middle of a long list left out."""
    words = []
    for value, run in groupby(values):
        count = len(list(run))
        if count <= LONGEST_RUN:
            words += [show(value)] * count
        else:
            words.append(f"{show(value)} ({count} times)")
    return join_briefly(words)


def join_briefly(words: Sequence[str]) -> str:
    if len(words) > LONGEST_LIST:
        words = [*words[:LIST_HEAD], "…", *words[-LIST_TAIL:]]
    return ", ".join(words)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun, as in "1 corner" and "1,200 corners"."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or noun + 's'}"


def first_few(words: Sequence[str], most: int) -> str:
    """The start of a list, with an ellipsis if there is more."""
    return ", ".join(words if len(words) <= most else [*words[:most], "…"])


def align(rows: Iterable[Sequence[str]]) -> str:
    """Join cells into right-aligned columns."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(COLUMN_GAP.join(map(str.rjust, row, widths)) for row in rows)


@contextmanager
def line_width(columns: int) -> Iterator[None]:
    """Inside this block, tables are cut to fit lines of so many characters."""
    token = _WIDTH.set(columns)
    try:
        yield
    finally:
        _WIDTH.reset(token)


def columns_that_fit(rows: Sequence[Sequence[str]], margin: int = 0) -> list[slice]:
    """A table's columns, in groups that each fit a line beside a margin. A group has at least one."""
    starts = [0]
    used = margin
    for place, column in enumerate(zip(*rows, strict=True)):
        width = max(map(len, column))
        if place > starts[-1] and used + width > _WIDTH.get():
            starts.append(place)
            used = margin
        used += width + len(COLUMN_GAP)
    return [slice(start, stop) for start, stop in pairwise([*starts, len(rows[0])])]


def align_in_blocks(rows: Sequence[Sequence[str]]) -> str:
    """Like `align`, but columns that do not fit go on below. The first column has the labels, and is repeated."""
    labels = max(len(row[0]) for row in rows) + len(COLUMN_GAP)
    groups = columns_that_fit([row[1:] for row in rows], labels)
    return "\n\n".join(align([row[0], *row[1:][group]] for row in rows) for group in groups)


def show_power_of_two(exponent: int) -> str:
    return f"{2**exponent:,}" if exponent <= MAX_PRINTED_EXPONENT else f"2^{exponent}"
