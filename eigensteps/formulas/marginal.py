"""The exact density of one entry under the uniform law."""

from fractions import Fraction
from itertools import islice, pairwise
from typing import Any

import numpy as np

from ...base.numbers.notation import show_number
from ..chart import Form
from ..corners.vertices import vertices
from ..geometry.facets import facets
from ..limits import MAX_SECONDS
from ..polytope import Polytope
from ..tables import read_entry
from ..vocabulary import Entry, show_entry
from .pieces import (
    Piece,
    Polynomial,
    as_piecewise,
    check_rational,
    check_seconds,
    interpolated,
    joined,
    points_between,
    volumes_of,
    volumes_seconds,
)

ESTIMATE = "estimate it by a histogram of sample_eigensteps"


def marginal(polytope: Polytope, entry: Entry, *, max_seconds: float | None = MAX_SECONDS) -> Any:
    """The density of one entry of a uniform table, which is also its density among complex natural frames.

    Parameters
    ----------
    polytope
        The polytope of eigensteps, with rational data.
    entry
        The pair (n, m) of a free entry.
    max_seconds
        Work that would take longer than this, by a nominal estimate, is refused at once. None lifts the limit.

    Returns
    -------
    sympy.Piecewise
        Polynomials in the symbol x, and 0 outside the entry's range.

    Raises
    ------
    ValueError
        If the entry is constant.
    LimitError
        If the work is past the limit.

    Notes
    -----
    Between the values that the entry has at the corners, the volume of its slice is a polynomial whose degree is under
    the dimension. It is interpolated from exact volumes.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.marginal(fs.Polytope.untf(3, 5), (3, 3)).args[0]
    (18*x/5 + 6/5, (x >= 0) & (x <= 1/3))
    """
    import sympy

    return as_piecewise(marginal_pieces(polytope, entry, max_seconds), sympy.Symbol("x"))


def marginal_pieces(polytope: Polytope, entry: Entry, max_seconds: float | None) -> list[Piece]:
    check_rational(polytope, "an exact density", ESTIMATE)
    layout = polytope.layout
    n, m = read_entry(entry, layout.nodes.shape)
    node = int(layout.nodes[n, m - 1])
    if node < 0:
        value = show_number(layout.constants[node] * layout.unit)
        raise ValueError(f"{show_entry((n, m))} is always {value}, so it has no density")
    d = polytope.dimension
    check_seconds(volumes_seconds(d * d, d - 1), max_seconds, "this exact density", ESTIMATE)
    corners = vertices(polytope, max_dimension=None)
    # The walls and the points between them are in the layout's unit, as the rows are.
    walls = [
        Fraction(value, corners.denominator)
        for value in np.unique(corners.integer_tables[:, n, m - 1]).tolist()
    ]
    check_seconds(volumes_seconds(d * (len(walls) - 1), d - 1), max_seconds, "this exact density", ESTIMATE)
    points = [points_between(low, high, d) for low, high in pairwise(walls)]
    rows = facets(polytope).integer_rows()
    form = polytope.chart.form(node)
    volumes = iter(volumes_of([_sliced(rows, form, value) for values in points for value in values]))
    pieces = [
        (
            low * layout.unit,
            high * layout.unit,
            interpolated([value * layout.unit for value in values], list(islice(volumes, d))),
        )
        for (low, high), values in zip(pairwise(walls), points, strict=True)
    ]
    total = sum(_integral(*piece) for piece in pieces)
    return joined(
        (low, high, tuple(value / total for value in polynomial)) for low, high, polynomial in pieces
    )


def _sliced(rows: list[list[int]], form: Form, value: Fraction) -> list[list[int]]:
    """The rows where the form has this value. That gives one of its coordinates, whose coefficient is ±1."""
    terms, constant = form
    place, sign = next(iter(terms.items()))
    sliced = []
    for bound, *normal in rows:
        factor = normal[place] * sign
        others = [weight - factor * terms.get(k, 0) for k, weight in enumerate(normal) if k != place]
        if any(others):
            bound = bound + factor * (value - constant)
            sliced.append([bound.numerator, *(weight * bound.denominator for weight in others)])
    return sliced


def _integral(low: Fraction, high: Fraction, polynomial: Polynomial) -> Fraction:
    return sum(
        (value * (high**power - low**power) / power for power, value in enumerate(polynomial, 1)), Fraction(0)
    )
