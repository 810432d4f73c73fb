"""The rational combinations of a few algebraic numbers, and the way to fractions and back.

Each number b of a basis is replaced by round(Q·b)/Q, and that is extended linearly. Lattice reduction then proves that
no combination with small weights comes near zero. So each has the sign of its stand-in, and can be read back from it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...limits import LimitError
from ..stand_ins import StandIn

MAX_STAND_IN_BITS = 3000
"""A fraction that stands for an algebraic number then has no more than MAX_DIGITS digits."""

Combination = dict[Any, Fraction]
"""A number as the rational weight of each of its terms. The term 1 holds its rational part."""

SPARE_BITS = 64
"""A stand-in is nearer to its number than is needed by this many bits, which also makes it right as a float."""

SPARE_DIGITS = 20
"""SymPy works out a term to this many digits past those that are kept."""


@dataclass(frozen=True)
class Span:
    basis: tuple[Any, ...]  # SymPy numbers, of which the first is 1
    integers: tuple[int, ...]  # each times Q, rounded
    height: int  # the greatest weight, and the greatest denominator, that can be read back
    _weights: dict[Fraction, list[Fraction]] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        from sympy.core.sympify import converter

        # SymPy would otherwise take a stand-in for the Fraction that it is.
        converter[StandIn] = lambda stand_in: stand_in.exact

    def __reduce__(self) -> tuple[Any, ...]:
        return Span, (self.basis, self.integers, self.height)

    def stand_in(self, weights: Sequence[Fraction], nudges: Sequence[int] | None = None) -> Fraction:
        """The fraction for these weights on the basis, whose integers may be moved a little first."""
        moved = [
            integer + nudge
            for integer, nudge in zip(self.integers, nudges or [0] * len(weights), strict=True)
        ]
        return Fraction(
            sum(weight * integer for weight, integer in zip(weights, moved, strict=True)), moved[0]
        )

    def weights(self, value: Fraction) -> list[Fraction]:
        """The inverse of `stand_in`."""
        if value not in self._weights:
            numbers = [integer * value.denominator for integer in self.integers]
            numbers.append(-self.integers[0] * value.numerator)
            # The last column is so heavy that the shortest vector makes it zero.
            *weights, denominator, miss = _shortest([number * self.height for number in numbers])
            if miss or not denominator or max(map(abs, [*weights, denominator])) > self.height:
                raise LimitError(
                    f"the number near {float(value)} is too long a combination of the data to be exact"
                )
            self._weights[value] = [Fraction(weight, denominator) for weight in weights]
        return self._weights[value]

    def number(self, value: Fraction) -> Any:
        """The SymPy number that a fraction stands for."""
        return _number(dict(zip(self.basis, self.weights(value), strict=True)))


def span_of(numbers: Sequence[Combination], headroom: int) -> list[Fraction]:
    """Stand-ins in one span, or plain fractions if every number is rational. `headroom` is as in `stand_ins_for`."""
    import sympy

    one = sympy.S.One
    terms = {term for number in numbers for term, weight in number.items() if weight} - {one}
    if not terms:
        return [number.get(one, Fraction(0)) for number in numbers]
    basis = (one, *sorted(terms, key=lambda term: (len(str(term)), str(term))))
    weights = [[number.get(term, Fraction(0)) for term in basis] for number in numbers]
    denominator = math.lcm(*(weight.denominator for row in weights for weight in row))
    largest = max(1, *(abs(weight) for row in weights for weight in row))
    # Lattice reduction finds the shortest vector to within this factor.
    slack = 2 ** (len(basis) + 1)
    height = math.ceil(largest) * denominator * headroom * slack
    # Two readings of one fraction would differ by a combination with weights up to 2·height².
    least_length = height**2 * slack**2 << SPARE_BITS
    bits = len(basis) * (least_length.bit_length() + 2)
    while bits <= MAX_STAND_IN_BITS:
        # A power of three is taken for no decimal.
        scale = 3 ** math.ceil(bits / math.log2(3))
        integers = _rounded(basis, scale)
        shortest = _shortest(integers)
        if max(map(abs, shortest)) > least_length:
            span = Span(basis, tuple(integers), height)
            return [StandIn.of(span.stand_in(row), span) for row in weights]
        relation = dict(zip(basis, shortest[:-1], strict=True))
        if _is_zero(relation, scale):
            return span_of([_without_last_term(number, relation) for number in numbers], headroom)
        bits *= 2
    raise LimitError(
        f"telling these {len(basis) - 1} irrational numbers apart would take more than {MAX_STAND_IN_BITS:,} bits"
    )


def _number(combination: dict[Any, Any]) -> Any:
    import sympy

    return sympy.Add(*(sympy.Rational(weight) * term for term, weight in combination.items()))


def _rounded(terms: Sequence[Any], scale: int) -> list[int]:
    """Each term times the scale, to within 1."""
    import sympy

    integers = []
    for term in terms:
        size = (int(abs(term.evalf())) + 1) * scale
        digits = math.ceil(size.bit_length() * math.log10(2)) + SPARE_DIGITS
        value = sympy.Rational(term.evalf(digits, maxn=2 * digits))
        integers.append(round(Fraction(value.p, value.q) * scale))
    return integers


def _shortest(numbers: Sequence[int]) -> list[int]:
    """Small integer weights that make the combination of these numbers small, and last that combination."""
    import flint

    count = len(numbers)
    rows = [[int(place == row) for place in range(count)] + [numbers[row]] for row in range(count)]
    return [int(entry) for entry in flint.fmpz_mat(rows).lll().tolist()[0]]


def _is_zero(relation: dict[Any, int], scale: int) -> bool:
    """Whether a combination is exactly zero. Most are ruled out quickly by twice as many digits."""
    import sympy

    finer = _rounded(list(relation), scale**2)
    miss = sum(weight * integer for weight, integer in zip(relation.values(), finer, strict=True))
    if abs(miss) > sum(map(abs, relation.values())):
        return False
    unknown = sympy.Dummy()
    return sympy.minimal_polynomial(_number(relation), unknown) == unknown  # pyright: ignore[reportCallIssue]


def _without_last_term(number: Combination, relation: dict[Any, int]) -> Combination:
    """The same number, without the last term that the relation involves."""
    last = [term for term, weight in relation.items() if weight][-1]
    multiple = number.get(last, Fraction(0)) / relation[last]
    return {term: number.get(term, Fraction(0)) - multiple * weight for term, weight in relation.items()}
