"""Sums of square roots of algebraic numbers, with exact arithmetic.

SymPy does not see that √(2+√2)·√(2−√2) is √2, so its sums swell and hide their zeros. Here a number is a combination,
over one number field, of roots no two of which differ by a factor in that field. Such roots are independent.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...limits import LimitError
from ..formulas.symbolic import in_digits

MAX_FIELD_DEGREE = 32
"""Five square roots generate a field of this degree, in which SymPy takes seconds to factor one polynomial."""


MAX_INDEPENDENT_ROOTS = 300
"""Each new root in a frame of algebraic numbers is compared with all the others, and this many take a minute."""


class SurdField:
    """The number field of some SymPy numbers, with the square roots that have been met so far."""

    def __init__(self, numbers: Sequence[Any]) -> None:
        import sympy

        terms = {term for number in numbers for term in number.as_coefficients_dict()} - {sympy.S.One}
        irrationals = sorted(terms, key=str)
        generators: list[Any] = []
        # One term at a time, so that a field that is too large is refused before it takes long.
        for term in irrationals:
            generators.append(term)
            polynomial, weights, images = sympy.primitive_element(generators, ex=True, polys=True)  # pyright: ignore[reportCallIssue]
            if polynomial.degree() > MAX_FIELD_DEGREE:
                raise LimitError(
                    f"these numbers generate a field of degree over {MAX_FIELD_DEGREE}, which is the limit for "
                    "exact frames: give the table as floats"
                )
            primitive = sum(weight * generator for weight, generator in zip(weights, generators, strict=True))
            self.field: Any = sympy.QQ.algebraic_field((polynomial, primitive))
            self.terms = dict(zip(generators, map(self.field.new, images), strict=True))
        self.terms[sympy.S.One] = self.field.one
        self.radicands = [self.field.one]
        self.norms = [self._norm(self.field.one)]
        self._roots: dict[Any, Surd] = {}

    def surd(self, number: Any) -> "Surd":
        """One of the SymPy numbers that the field was made from, or an integer. A surd stays as it is."""
        import sympy

        if isinstance(number, Surd):
            return number
        weights = sympy.sympify(number).as_coefficients_dict().items()
        parts = (self.terms[term] * self.field.from_sympy(weight) for term, weight in weights)
        return Surd.of(self, {0: sum(parts, self.field.zero)})

    def root(self, square: "Surd") -> "Surd":
        """The square root of a number of the field itself, which must not be negative."""
        return self.root_of_element(square.element) if square.factors else square

    def root_of_element(self, square: Any) -> "Surd":
        if square not in self._roots:
            self._roots[square] = self._new_root(square)
        return self._roots[square]

    def _new_root(self, square: Any) -> "Surd":
        norm = self._norm(square)
        for place, radicand in enumerate(self.radicands):
            # The norm of a square is a square, which rules out most radicands at once.
            if _is_square(norm * self.norms[place]) and (root := self._root_in_field(square * radicand)):
                return Surd.of(self, {place: root / radicand})
        if len(self.radicands) >= MAX_INDEPENDENT_ROOTS:
            raise LimitError(
                f"the frame needs more than the limit of {MAX_INDEPENDENT_ROOTS} independent roots: give the table "
                "as floats, or take a corner, whose frame is simpler"
            )
        self.radicands.append(square)
        self.norms.append(norm)
        return Surd.of(self, {len(self.radicands) - 1: self.field.one})

    def _norm(self, element: Any) -> Any:
        import sympy

        unknown = sympy.Dummy()
        modulus = sympy.Poly(self.field.mod.to_list(), unknown, domain=sympy.QQ).monic()  # pyright: ignore[reportCallIssue]
        return sympy.Rational(modulus.resultant(sympy.Poly(element.to_list(), unknown, domain=sympy.QQ)))  # pyright: ignore[reportCallIssue]

    def _root_in_field(self, square: Any) -> Any:
        """The positive root, or None if it is not in the field."""
        import sympy

        polynomial = sympy.Poly([self.field.one, self.field.zero, -square], sympy.Dummy(), domain=self.field)  # pyright: ignore[reportCallIssue]
        factor = polynomial.factor_list()[1][0][0]
        if factor.degree() == 2:
            return None
        root = factor.monic().rep.to_list()[1]
        return root if in_digits(self.number(root)) > 0 else -root

    def number(self, element: Any) -> Any:
        return self.field.to_sympy(element).expand()


def _is_square(value: Any) -> bool:
    product = value.p * value.q
    return product >= 0 and math.isqrt(product) ** 2 == product


@dataclass(frozen=True, eq=False)
class Surd:
    """Σ factors[k]·√(radicand k). It can be divided only by a number of the field itself."""

    home: SurdField
    factors: dict[int, Any]

    @classmethod
    def of(cls, home: SurdField, factors: dict[int, Any]) -> "Surd":
        return cls(home, {place: factor for place, factor in factors.items() if factor})

    @property
    def element(self) -> Any:
        """A surd without roots, as a number of the field."""
        return self.factors[0]

    def __add__(self, other: Any) -> "Surd":
        factors = dict(self.factors)
        for place, factor in self.home.surd(other).factors.items():
            factors[place] = factors.get(place, self.home.field.zero) + factor
        return Surd.of(self.home, factors)

    def __neg__(self) -> "Surd":
        return Surd(self.home, {place: -factor for place, factor in self.factors.items()})

    def __sub__(self, other: Any) -> "Surd":
        return self + -other

    def __mul__(self, other: Any) -> "Surd":
        radicands = self.home.radicands
        total = Surd(self.home, {})
        for first, left in self.factors.items():
            for second, right in self.home.surd(other).factors.items():
                root = self.home.root_of_element(radicands[first] * radicands[second])
                total += Surd(
                    self.home, {place: left * right * factor for place, factor in root.factors.items()}
                )
        return total

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> "Surd":
        divisor = self.home.surd(other).element
        return Surd(self.home, {place: factor / divisor for place, factor in self.factors.items()})

    def __rtruediv__(self, other: Any) -> "Surd":
        return self.home.surd(other) / self

    def expression(self) -> Any:
        """As a SymPy number, with one root for each term."""
        import sympy

        terms = []
        for place, factor in self.factors.items():
            if place == 0:
                terms.append(self.home.number(factor))
                continue
            root = _tidy_root(self.home.number(factor * factor * self.home.radicands[place]))
            terms.append(root if in_digits(self.home.number(factor)) > 0 else -root)
        return sympy.Add(*terms)


def _tidy_root(square: Any) -> Any:
    """A fraction times one root, which is unnested if that brings in no fourth roots."""
    import sympy

    content, primitive = square.as_content_primitive()
    fraction, rest = sympy.sqrt(content).as_coeff_Mul()
    root = sympy.sqrt((rest**2 * primitive).expand())
    try:
        unnested = sympy.sqrtdenest(root).expand()
    except TypeError:  # SymPy cannot tell the sign of a sum that cancels to over a hundred digits
        return fraction * root
    has_only_square_roots = all(power.exp.q <= 2 for power in unnested.atoms(sympy.Pow))
    return fraction * (unnested if has_only_square_roots else root)
