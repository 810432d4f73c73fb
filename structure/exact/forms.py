"""Algebraic numbers as SymPy writes them: in radicals where those are short, and otherwise as roots."""

from typing import Any

from ..newton import working_digits
from .number_fields import FIRST_SIGN_DIGITS, RealField, real_roots
from .proof import ProvenGram

MAX_RADICAL_DEGREE = 8
"""Three nested square roots are as many as a reader can take in."""

MAX_OPERATIONS = 30
"""A formula with more operations than this fills a line."""

MATCHED_DIGITS = 40
"""A radical is taken for a root if the two agree to this many digits, and no other radical does."""


def as_poly(polynomial: Any, name: str) -> Any:
    import sympy

    return sympy.Poly([int(c) for c in reversed(polynomial.coeffs())], sympy.Symbol(name))  # pyright: ignore[reportCallIssue]


def in_radicals(polynomial: Any, value: Any) -> Any:
    """The root at this ball, or None if SymPy finds no short form."""
    import sympy

    if polynomial.degree() > MAX_RADICAL_DEGREE:
        return None
    decimal = sympy.Float(value.mid().str(MATCHED_DIGITS + 5, radius=False), MATCHED_DIGITS + 5)
    roots = sympy.roots(as_poly(polynomial, "x"), cubics=False, quartics=False, quintics=False)  # pyright: ignore[reportCallIssue]
    matches = [root for root in roots if abs(root.evalf(MATCHED_DIGITS + 5) - decimal) < 10**-MATCHED_DIGITS]
    if len(matches) != 1 or matches[0].has(sympy.I) or sympy.count_ops(matches[0]) > MAX_OPERATIONS:
        return None
    return sympy.sqrtdenest(matches[0])


def as_root(polynomial: Any, value: Any) -> Any:
    """The real root at this ball, in radicals if they are short."""
    import sympy

    if (radical := in_radicals(polynomial, value)) is not None:
        return radical
    with working_digits(FIRST_SIGN_DIGITS):
        roots = real_roots(polynomial)
        index = min(range(len(roots)), key=lambda k: abs(roots[k] - value).mid())
    return sympy.CRootOf(as_poly(polynomial, "x"), index)  # pyright: ignore[reportCallIssue]


def polynomial_of(element: Any, field: RealField) -> Any:
    """The minimal polynomial of an element, from the matrix of multiplying by it."""
    import flint

    rows = []
    for k in range(field.degree):
        coefficients = (element.left_shift(k) % field.modulus).coeffs()
        rows.append([*coefficients, *[0] * (field.degree - len(coefficients))])
    return flint.fmpq_mat(rows).minpoly().numer()


def distinct_parts(gram: ProvenGram) -> tuple[list[Any], list[list[list[int]]]]:
    """The distinct real numbers in a Gram matrix, and for each entry the places of its two parts among them."""
    places: dict[str, int] = {}
    elements = []

    def place_of(element: Any) -> int:
        if (key := str(element)) not in places:
            places[key] = len(elements)
            elements.append(element)
        return places[key]

    return elements, [[[place_of(entry.real), place_of(entry.imag)] for entry in row] for row in gram.entries]


def as_matrix(gram: ProvenGram) -> Any:
    """In radicals if every entry has short ones, and otherwise in the powers of θ."""
    import sympy

    field = gram.field
    elements, places = distinct_parts(gram)
    values = []
    for element in elements:
        values.append(
            in_radicals(
                polynomial_of(element, field), field.value(element, gram.sign_digits + FIRST_SIGN_DIGITS)
            )
        )
        if values[-1] is None:
            root = sympy.CRootOf(as_poly(field.polynomial, "x"), field.root_index)  # pyright: ignore[reportCallIssue]
            values = [_in_powers(element, root) for element in elements]
            break
    return sympy.ImmutableMatrix(
        [[values[real] + sympy.I * values[imaginary] for real, imaginary in row] for row in places]
    )


def _in_powers(element: Any, root: Any) -> Any:
    import sympy

    return sympy.Add(*(sympy.Rational(int(c.p), int(c.q)) * root**k for k, c in enumerate(element.coeffs())))


def certificate_of(gram: ProvenGram) -> dict[str, Any]:
    """The matrix in plain text and integers. Polynomials are lists of their coefficients, from the constant up."""
    import flint

    def listed(polynomial: Any) -> list[str]:
        return list(map(str, polynomial.coeffs()))

    digits = 2 * gram.sign_digits
    with working_digits(digits):
        below = (gram.field.root(digits) * flint.arb(10) ** digits).mid().floor().unique_fmpz()
    elements, places = distinct_parts(gram)
    return {
        "polynomial": listed(gram.field.polynomial),
        "root_between": [str(flint.fmpq(below + step, 10**digits)) for step in (-1, 2)],
        "rank": gram.rank,
        "squared_coherence": listed(gram.square),
        "numbers": list(map(listed, elements)),
        "gram": places,
    }
