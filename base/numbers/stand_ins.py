"""Fractions that stand for algebraic numbers, so that engines which know only fractions can work on those."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol, Self

import numpy as np

from ..aliases import Numbers
from ..limits import LimitError


class Decoder(Protocol):
    """What turns the stand-ins of some numbers back into them. `algebraic/spans.py` has the one that there is."""

    def number(self, value: Fraction) -> Any: ...


def _linear(operation: Callable[..., Any], *, scales: bool = False) -> Callable[..., Any]:
    """An operation whose result is a stand-in too: a sum within one span, or a multiple by a plain fraction."""

    def method(self: "StandIn", *others: Any) -> Any:
        result = operation(self, *others)
        spans = [other.span for other in others if isinstance(other, StandIn)]
        is_linear = not spans or (not scales and spans[0] is self.span)
        return StandIn.of(result, self.span) if is_linear and isinstance(result, Fraction) else result

    return method


class StandIn(Fraction):
    """A fraction that is very near an algebraic number, and knows which. It prints as that, and SymPy takes it so.

    The stand-ins of one span have the order and the rational relations of their numbers. Their products do not.
    """

    span: Decoder

    @classmethod
    def of(cls, value: Fraction | int, span: Decoder) -> Self:
        stand_in = cls(value)
        stand_in.span = span
        return stand_in

    @property
    def exact(self) -> Any:
        """The SymPy number that this stands for."""
        return self.span.number(Fraction(self))

    __add__ = _linear(Fraction.__add__)
    __radd__ = _linear(Fraction.__radd__)
    __sub__ = _linear(Fraction.__sub__)
    __rsub__ = _linear(Fraction.__rsub__)
    __neg__ = _linear(Fraction.__neg__)
    __abs__ = _linear(Fraction.__abs__)
    __mul__ = _linear(Fraction.__mul__, scales=True)
    __rmul__ = _linear(Fraction.__rmul__, scales=True)
    __truediv__ = _linear(Fraction.__truediv__, scales=True)

    def __repr__(self) -> str:
        try:
            return str(self.exact)
        except LimitError:
            return f"≈{float(self)}"

    __str__ = __repr__

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return StandIn.of, (Fraction(self), self.span)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: Any) -> Self:
        return self


def exact_value(value: Any) -> Any:
    """A stand-in as its SymPy number. Anything else stays as it is."""
    return value.exact if isinstance(value, StandIn) else value


def exact_values(array: Numbers) -> Numbers:
    """An array with stand-ins in it as SymPy numbers throughout. Any other array stays as it is."""
    if array.dtype != object or not any(isinstance(value, StandIn) for value in array.flat):
        return array
    import sympy

    with np.errstate(all="ignore"):  # SymPy's own arithmetic sets the flags that NumPy reports
        return np.frompyfunc(sympy.sympify, 1, 1)(np.asarray(array))
