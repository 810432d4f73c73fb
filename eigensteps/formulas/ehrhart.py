"""The number of integer tables in each multiple of the polytope."""

import math
from typing import Any

from ..geometry.lattice import Lattice
from ..geometry.volume import MAX_COUNTED_DIMENSION, factors
from ..limits import MAX_SECONDS
from ..polytope import Polytope, check_polytope, of_one_polytope
from ..regions.region import is_algebraic
from .pieces import as_expression, check_seconds, interpolated

ESTIMATE = "estimate its leading term with estimate_volume"


@of_one_polytope
def ehrhart_polynomial(polytope: Polytope, *, max_seconds: float | None = MAX_SECONDS) -> Any:
    """The number of integer tables when the data are multiplied by t. It is the stretched Kostka polynomial.

    Parameters
    ----------
    polytope
        The polytope of eigensteps, with integer data. With an initial spectrum these are skew Kostka numbers.
    max_seconds
        Work that would take longer than this, by a nominal estimate, is refused at once. None lifts the limit.

    Returns
    -------
    sympy.Poly
        In the symbol t. Its leading coefficient is the volume.

    Raises
    ------
    ValueError
        If the data are not integers. The message names the multiple that is.
    LimitError
        If the work is past the limit.

    References
    ----------
    Kirillov and Reshetikhin, Journal of Soviet Mathematics 41 (1988), show that the count is
    a polynomial, though the corners need not be integral.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.ehrhart_polynomial(fs.Polytope([3, 2], [1] * 5)).as_expr()
    t**3/2 + 3*t**2/2 + 2*t + 1
    """
    import sympy

    check_polytope(polytope)
    if not has_integer_data(polytope):
        multiple = math.lcm(*(value.denominator for values in polytope.fractions for value in values))
        remedy = "" if is_algebraic(polytope) or polytope.is_rounded else f": multiply them by {multiple}"
        raise ValueError(f"the Ehrhart polynomial is that of integer data{remedy}")
    parts = list(factors(polytope))
    if any(part.dimension > MAX_COUNTED_DIMENSION for part in parts):
        check_seconds(math.inf, max_seconds, "the Ehrhart polynomial", ESTIMATE)
    lattices = [Lattice(part, part.layout.unit) for part in parts]
    seconds = sum(lattice.seconds() if lattice.fits_in_memory() else math.inf for lattice in lattices)
    check_seconds(seconds, max_seconds, "the Ehrhart polynomial", ESTIMATE)
    t = sympy.Symbol("t")
    polynomial: Any = sympy.Integer(1)
    for part, lattice in zip(parts, lattices, strict=True):
        first, values = lattice.values()
        points = [k / part.layout.unit for k in range(first, first + len(values))]
        polynomial *= as_expression(interpolated(points, values), t)
    return polynomial.as_poly(t, domain="QQ")


def has_integer_data(polytope: Polytope) -> bool:
    return all(value.denominator == 1 for values in polytope.fractions for value in values)


def h_star_vector(polynomial: Any) -> list[int]:
    """The numerator of Σ P(t) zᵗ over (1 − z) to the power of the degree plus 1, without zeros at its end."""
    d = polynomial.degree()
    values = [int(polynomial.eval(t)) for t in range(d + 1)]
    vector = [
        sum((-1) ** i * math.comb(d + 1, i) * values[j - i] for i in range(j + 1)) for j in range(d + 1)
    ]
    return vector[: max(j for j, value in enumerate(vector) if value) + 1]
