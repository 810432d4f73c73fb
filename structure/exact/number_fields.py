"""A real number field Q(θ), complex numbers over it, and finding the field that holds some numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...base.running.deadline import check_time
from ..newton import working_digits
from .relations import minimal_polynomial, relation

MAX_DEGREE = 48
"""A larger field needs reductions that take minutes."""

EXTENSIONS = (2, 3, 4, 6, 8, 16, 32)
"""The factors by which one more number is tried to raise the degree."""

FIRST_SIGN_DIGITS = 50
"""A sign is sought with this many digits of θ, and then with twice as many until it is certain."""


class RealField:
    """Its elements are FLINT's rational polynomials in θ, of a lower degree than the irreducible `polynomial`."""

    def __init__(self, polynomial: Any, near: Any) -> None:
        """θ is the real root that is nearest to this ball."""
        import flint

        self.polynomial = polynomial
        self.modulus = flint.fmpq_poly(polynomial)
        self.degree = polynomial.degree()
        self._roots: dict[int, Any] = {}
        roots = real_roots(polynomial)
        self.root_index = min(range(len(roots)), key=lambda k: abs(roots[k] - near).mid())

    def root(self, digits: int) -> Any:
        """A ball that is proven to hold θ."""
        if digits not in self._roots:
            with working_digits(digits):
                self._roots[digits] = real_roots(self.polynomial)[self.root_index]
        return self._roots[digits]

    def value(self, element: Any, digits: int) -> Any:
        """A ball that is proven to hold an element."""
        with working_digits(digits):
            return element.numer()(self.root(digits)) / element.denom()

    def sign_and_digits(self, element: Any) -> tuple[int, int]:
        """The sign of an element, by interval arithmetic, and the digits of θ that showed it."""
        digits = FIRST_SIGN_DIGITS
        while element != 0:
            check_time()
            value = self.value(element, digits)
            if value > 0 or value < 0:
                return 1 if value > 0 else -1, digits
            digits *= 2
        return 0, digits

    def inverse(self, element: Any) -> Any:
        return element.xgcd(self.modulus)[1]


def real_roots(polynomial: Any) -> list[Any]:
    """In rising order. FLINT gives an imaginary part of exactly zero to those that it has proven real."""
    return sorted(
        (root.real for root, _ in polynomial.complex_roots() if root.imag == 0), key=lambda root: root.mid()
    )


@dataclass(frozen=True, slots=True)
class Complex:
    """A number with its real and imaginary part in a field. NumPy can hold these, and multiply matrices of them."""

    real: Any
    imag: Any
    field: RealField

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.real + other.real, self.imag + other.imag, self.field)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.real - other.real, self.imag - other.imag, self.field)

    def __mul__(self, other: "Complex") -> "Complex":
        real = self.real * other.real - self.imag * other.imag
        imaginary = self.real * other.imag + self.imag * other.real
        return Complex(real % self.field.modulus, imaginary % self.field.modulus, self.field)

    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag, self.field)

    def reciprocal(self) -> "Complex":
        """Of a real number."""
        return Complex(self.field.inverse(self.real), self.imag, self.field)


def field_holding(values: Sequence[Any], digits: int) -> tuple[RealField, list[Any]] | None:
    """A field that seems to hold these balls, and each as an element of it. None if the digits show none."""
    import flint

    polynomial = flint.fmpz_poly([-1, 1])
    generator = flint.arb(1)
    elements: list[Any] = []
    while len(elements) < len(values):
        value = values[len(elements)]
        if (element := _expressed(value, generator, polynomial, digits)) is not None:
            elements.append(element)
        elif (larger := _extended(generator, polynomial, value, digits)) is not None:
            generator, polynomial = larger
            elements = []
        else:
            return None
    return RealField(polynomial, generator), elements


def _expressed(value: Any, generator: Any, polynomial: Any, digits: int) -> Any:
    """Multiplying by f′(θ) first clears most of the denominator, which keeps the relation short."""
    import flint

    derivative = polynomial.derivative()
    powers = [generator**k for k in range(polynomial.degree())]
    found = relation([value * derivative(generator), *powers], digits)
    if found is None or found[0] == 0:
        return None
    modulus = flint.fmpq_poly(polynomial)
    return flint.fmpq_poly(found[1:]) * flint.fmpq_poly(derivative * -found[0]).xgcd(modulus)[1] % modulus


def _extended(generator: Any, polynomial: Any, value: Any, digits: int) -> tuple[Any, Any] | None:
    """A generator of a larger field that holds the old one and the value. The value alone has the least height."""
    degree = polynomial.degree()
    degrees = [degree * factor for factor in EXTENSIONS if degree * factor <= MAX_DEGREE]
    for candidate in (value, value + generator, value - 2 * generator):
        found = minimal_polynomial(candidate, digits, degrees)
        if found is None:
            return None
        if found.degree() > degree and _expressed(generator, candidate, found, digits) is not None:
            return candidate, found
    return None
