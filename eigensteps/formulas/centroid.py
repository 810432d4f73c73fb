"""The exact mean table of the uniform law."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from ...base.running.progress import stage
from ..engines.child import installed
from ..geometry.facets import facets
from ..geometry.lattice import SECONDS_PER_STATE, Lattice, leading_term
from ..geometry.ranges import Levels, places_in_whole
from ..geometry.volume import MAX_COUNTED_DIMENSION
from ..limits import CHILD_SECONDS, MAX_SECONDS
from ..polytope import Polytope, of_one_polytope, part_polytope
from ..regions.region import as_table
from ..regions.simplex import exact_table
from ..vocabulary import Entry, Tables
from .pieces import check_rational, check_seconds, volumes_of, volumes_seconds

ESTIMATE = "estimate it by the mean of sample_eigensteps"

PERIODS = {2: 2, 3: 6}
"""For the most free entries in one row: a period of the sum of an entry over the integer tables of the multiples.

The ways to reach a row and to go on from it are Kostka numbers. Those are polynomials in the row, between walls on
which some of its entries have an integer sum or two are equal (Rassart; see arXiv:2211.06810). For two or three entries
such walls meet at points with these denominators. One more value than is needed checks each result.
"""

PASSES = 6
"""A sum over the tables was measured to cost this many counts of them."""


@of_one_polytope
def centroid(polytope: Polytope, *, max_seconds: float | None = MAX_SECONDS) -> Tables:
    """The mean table of the uniform law, exactly. It is also the mean of the eigensteps of complex natural frames.

    Parameters
    ----------
    polytope
        The polytope of eigensteps, with rational data.
    max_seconds
        Work that would take longer than this, by a nominal estimate, is refused at once. None lifts the limit.

    Returns
    -------
    Table
        Fractions (N+1, M).

    Raises
    ------
    LimitError
        If the work is past the limit.

    See Also
    --------
    center : A table well inside, at any size.

    Notes
    -----
    Where no row has more than three free entries, each entry is summed over the integer tables of some multiples of the
    polytope, and the leading term of that sum is its integral. Otherwise the integral of a coordinate is the volume
    under its graph, by Normaliz.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.centroid(fs.Polytope.untf(3, 5))[3, 2]
    Fraction(13, 45)
    """
    check_rational(polytope, "the exact centroid", ESTIMATE)
    parts = [part for part in polytope.parts if part.dimension]
    plans = [_plan(part_polytope(part)) for part in parts]
    check_seconds(sum(seconds for seconds, _ in plans), max_seconds, "the exact centroid", ESTIMATE)
    layout = polytope.layout
    variables: list[Any] = [None] * layout.variable_count
    for part, (_, work) in zip(parts, plans, strict=True):
        means = work()
        for entry, (node, shift) in places_in_whole(layout, part, Levels.of_part(part, layout.unit)).items():
            if node >= 0:
                variables[node] = means[entry] / layout.unit + shift
    return as_table(polytope, exact_table(polytope, variables))


def _plan(polytope: Polytope) -> tuple[float, Callable[[], dict[Entry, Fraction]]]:
    """The faster way for one part, and its nominal time."""
    d = polytope.dimension
    seconds_by_volumes = CHILD_SECONDS + volumes_seconds(d + 1, d + 1)
    by_volumes = (seconds_by_volumes, partial(_by_volumes, polytope))
    if d > MAX_COUNTED_DIMENSION:
        return by_volumes
    lattice = Lattice(polytope, polytope.layout.unit)
    period = PERIODS.get(int(lattice.unpinned.sum(axis=1).max()))
    if period is None or not lattice.fits_in_memory(2 * period):
        return by_volumes
    seconds = PASSES * SECONDS_PER_STATE * sum(lattice.states(period * abs(k)) for k in _multiples(d))
    if seconds >= seconds_by_volumes and installed("PyNormaliz"):
        return by_volumes
    return seconds, partial(_by_sums, lattice, period, polytope.layout.unit)


def _multiples(dimension: int) -> range:
    """A sum has the degree dimension + 1, so these are one more than it takes. The interior has fewer tables."""
    return range(-(dimension // 2) - 2, (dimension + 1) // 2 + 1)


def _by_sums(lattice: Lattice, period: int, unit: Fraction) -> dict[Entry, Fraction]:
    """By reciprocity, the sum at −k is ± that over the interior of the k-fold polytope."""
    d = lattice.dimension
    values = defaultdict(list)
    with stage("sums over integer tables", d + 3) as advance:
        for k in _multiples(d):
            sign = (-1) ** (d + 1) if k < 0 else 1
            for entry, total in lattice.sums(period * abs(k), interior=k < 0).items():
                values[entry].append(sign * total)
            advance(1)
    if any(leading_term(sums) for sums in values.values()):
        raise ArithmeticError("the sums over integer tables are no polynomial: please report this as a bug")
    scale = unit / (period ** (d + 1) * lattice.volume())
    return {entry: leading_term(sums[1:]) * scale for entry, sums in values.items()}


def _by_volumes(polytope: Polytope) -> dict[Entry, Fraction]:
    d = polytope.dimension
    rows = facets(polytope).integer_rows()
    # A height h joins the coordinates, with 0 ≤ h ≤ x. No coordinate is negative.
    floor = [[*row, 0] for row in rows] + [[0] * (d + 1) + [1]]
    roofs = [[0, *coordinate, -1] for coordinate in np.eye(d, dtype=int).tolist()]
    (whole,) = volumes_of([rows])
    means = [
        volume / whole * polytope.layout.unit for volume in volumes_of([[*floor, roof] for roof in roofs])
    ]
    return {(n, m + 1): value for (n, m), value in np.ndenumerate(polytope.table(means))}
