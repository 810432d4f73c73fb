"""The exact volume of the polytope."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Literal

from ...base.limits import LimitError
from ...base.running.progress import stage
from ..engines.child import installed, run_engine
from ..engines.normaliz import normaliz_volume
from ..limits import CHILD_SECONDS, MAX_SECONDS, NORMALIZ_DIMENSION, NORMALIZ_SECONDS
from ..polytope import Polytope, of_one_polytope, part_polytope
from ..regions.region import Region, check_region, is_algebraic
from ..regions.section import Section
from ..regions.vertex_list import distinct_rows
from .algebraic_volume import algebraic_volume
from .dimension_limit import check_dimension_limit, dimension_limit_error, within_dimension_limit
from .facets import facets
from .lattice import Lattice

NORMALIZ_GROWTH = 3.0
"""A volume by Normaliz takes this many times longer for each further dimension."""

MAX_COUNTED_DIMENSION = 400
"""Past this, even the ranges from which the cost is estimated take seconds."""


def factors(polytope: Polytope) -> Iterator[Polytope]:
    """The polytopes of the parts, other than points. Their product is the whole, translated."""
    return (part_polytope(part) for part in polytope.parts if part.dimension)


@of_one_polytope
def volume(polytope: Region, *, max_dimension: int | Literal["auto"] | None = "auto") -> Fraction:
    """The exact volume in the coordinates.

    The slices of one entry integrate to the whole, so one that only grazes the polytope has the volume 0. On a face, a
    cell of the lattice of integer tables has the volume 1.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    max_dimension
        A larger polytope is refused, and a smaller one is not. With "auto", a count of integer points may take
        about ten minutes, and Normaliz goes up to dimension 18. None lifts the limits.

    Returns
    -------
    Fraction
        The volume, where a cell of the integer lattice has volume 1, as has a point. It is a SymPy number if the
        data are irrational.

    Raises
    ------
    LimitError
        If the polytope is past a limit. `estimate_volume` has none.
    EngineError
        If the engine is missing or fails.

    See Also
    --------
    estimate_volume : An estimate at any size.
    count_integer_points : The Kostka number.

    Notes
    -----
    The number of integer points in the multiples of the polytope is counted row by row. The volume is the leading
    term of that count, which is interpolated with the help of Ehrhart reciprocity. Data with large denominators go to
    Normaliz.

    References
    ----------
    Beck and Robins, "Computing the Continuous Discretely" (2007), for Ehrhart theory.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.volume(fs.Polytope.untf(3, 5))
    Fraction(5, 18)
    """
    check_region(polytope)
    if max_dimension != "auto":
        check_dimension_limit(polytope, max_dimension, "the volume")
    return volume_within(polytope, MAX_SECONDS if max_dimension == "auto" else None)


def volume_within(polytope: Region, max_seconds: float | None) -> Fraction:
    """The volume, unless its nominal time is more than this."""
    if isinstance(polytope, Section):
        return _of_a_section(polytope, max_seconds)
    assert isinstance(polytope, Polytope)
    if is_algebraic(polytope):
        return algebraic_volume(polytope, _rational_volume, max_seconds)
    return _rational_volume(polytope, max_seconds)


def normaliz_seconds(dimension: int) -> float:
    """The nominal time of one volume by Normaliz, once its process has started."""
    return NORMALIZ_SECONDS * NORMALIZ_GROWTH ** (min(dimension, MAX_COUNTED_DIMENSION) - NORMALIZ_DIMENSION)


def _of_a_section(section: Section, max_seconds: float | None) -> Any:
    """A cell of the lattice of integer tables has the volume 1, so the choice of coordinates does not matter."""
    if (known := getattr(section, "volume", None)) is not None:
        return known
    if section.is_thin or section.dimension == 0:
        return Fraction(0 if section.is_thin else 1)
    if is_algebraic(section):
        raise ValueError(
            "the exact volume of a face needs rational data: give them as floats, which are rounded"
        )
    if max_seconds is not None and normaliz_seconds(section.dimension) > max_seconds:
        raise LimitError(
            f"the exact volume in dimension {section.dimension} would take over {max_seconds:g} s. Override that with "
            "max_dimension=None, or estimate it from the histogram of sample_eigensteps on the whole polytope"
        )
    import flint

    with stage("volume by Normaliz"):
        normalised = run_engine(normaliz_volume, distinct_rows(section))
    # The rows of the chart generate the lattice that is dual to that of the integer tables.
    chart = section.solution.chart
    triangle = flint.fmpz_mat(chart.numerators.tolist()).hnf()
    cell = math.prod(Fraction(int(triangle[k, k]), chart.denominator) for k in range(section.dimension))
    return normalised * cell * section.layout.unit**section.dimension / math.factorial(section.dimension)


def _rational_volume(polytope: Polytope, max_seconds: float | None) -> Fraction:
    """Each part by whichever way is faster. All are checked against the nominal time before any is begun."""
    planned = [(factor, _lattice_if_faster(factor, max_seconds)) for factor in factors(polytope)]
    if max_seconds is not None:
        most = int(NORMALIZ_DIMENSION + math.log(max_seconds / NORMALIZ_SECONDS, NORMALIZ_GROWTH))
        if not all(lattice or within_dimension_limit(factor, most) for factor, lattice in planned):
            refusal = dimension_limit_error(polytope, most, "the volume")
            raise LimitError(f"{refusal}. estimate_volume works at any size")
    total = Fraction(1)
    for factor, lattice in planned:
        in_units = lattice.volume() if lattice else _by_normaliz(factor)
        total *= in_units * factor.layout.unit**factor.dimension
    return total


def _by_normaliz(polytope: Polytope) -> Fraction:
    with stage("volume by Normaliz"):
        normalised = run_engine(normaliz_volume, facets(polytope).integer_rows())
    return normalised / math.factorial(polytope.dimension)


def _lattice_if_faster(polytope: Polytope, max_seconds: float | None) -> Lattice | None:
    is_huge = polytope.dimension > MAX_COUNTED_DIMENSION
    if is_huge and max_seconds is not None:
        return None
    time_to_beat = math.inf if max_seconds is None else max_seconds
    if installed("PyNormaliz") and not is_huge:
        time_to_beat = min(time_to_beat, CHILD_SECONDS + normaliz_seconds(polytope.dimension))
    lattice = Lattice(polytope, polytope.layout.unit)
    return lattice if lattice.seconds() <= time_to_beat and lattice.fits_in_memory() else None
