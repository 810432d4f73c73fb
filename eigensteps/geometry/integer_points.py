"""The number of tables of integers."""

import math
from collections.abc import Iterable
from fractions import Fraction

from ...base.arguments import whole_number
from ...base.limits import LimitError
from ..polytope import Polytope, check_polytope, of_one_polytope
from ..schur_horn import InfeasibleError
from .lattice import Lattice
from .ranges import ranges_in_fractions
from .volume import factors

MAX_COUNTING_STATES = 10_000_000
"""This many partly filled rows take a few gigabytes."""

MAX_BOXED_DIMENSION = 30
"""Above this a box round the coordinates has over 2³⁰ points, so its bound is not worth finding."""


@of_one_polytope
def count_integer_points(polytope: Polytope, *, max_states: int | None = MAX_COUNTING_STATES) -> int:
    """The number of tables of integers, which is a Kostka number; with an initial spectrum, a skew one.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    max_states
        The count runs over partly filled rows, and is refused if they could number more than this. None lifts
        the limit.

    Returns
    -------
    int
        The count, which is 0 if the data are not all integers.

    Raises
    ------
    LimitError
        If the count is past `max_states`.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.count_integer_points(fs.Polytope.untf(3, 6))
    5
    """
    check_polytope(polytope)
    if any(
        value.denominator != 1
        for value in polytope.fractions.spectrum
        + polytope.fractions.squared_lengths
        + polytope.fractions.initial_spectrum
    ):
        return 0
    all_factors = list(factors(polytope))
    if max_states is not None:
        limit = whole_number(max_states, "max_states")
        if any(_state_bound(factor, limit) > limit for factor in all_factors):
            raise LimitError(
                f"counting these integer points may take more than the limit of {limit:,} states. Override it "
                "with max_states=None; the volume is the leading term of the count"
            )
    return math.prod(Lattice(factor, Fraction(1)).count(1) for factor in all_factors)


def kostka_number(
    shape: Iterable[int],
    weight: Iterable[int],
    *,
    inner: Iterable[int] = (),
    max_states: int | None = MAX_COUNTING_STATES,
) -> int:
    """The number of semistandard Young tableaux of a shape and weight.

    Parameters
    ----------
    shape
        The lengths of the rows, longest first.
    weight
        How often each number occurs.
    inner
        The rows of a shape to leave out, for a skew Kostka number.
    max_states
        The limit, as in `count_integer_points`.

    Returns
    -------
    int
        The count, which is 0 if there is no such tableau.

    Raises
    ------
    ValueError
        If a value is not a whole number from 0 up, or a shape's rows grow.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.kostka_number([3, 2], [2, 2, 1]), fs.kostka_number([2, 2], [3, 1])
    (2, 0)
    """
    outer, lengths, hole = (
        [whole_number(v, "each value of a shape or weight") for v in values]
        for values in (shape, weight, inner)
    )
    for rows in (outer, hole):
        if rows != sorted(rows, reverse=True):
            raise ValueError(f"a shape lists its rows from the longest down, but this is {rows}")
    try:
        polytope = Polytope([*outer, *[0] * (len(hole) + 1)], [*lengths, 0], initial_spectrum=[*hole, 0])
    except InfeasibleError:
        return 0
    return count_integer_points(polytope, max_states=max_states)


def _state_bound(polytope: Polytope, limit: int) -> int:
    """The lesser of two bounds on the states: partitions inside the spectrum, and a box of coordinates."""
    spectrum = [int(value) for value in polytope.fractions.spectrum]
    bound = limit + 1
    if spectrum[0] * len(spectrum) <= limit:
        ending_in = [1] * (spectrum[0] + 1)
        for top in spectrum[1:]:
            for value in range(len(ending_in) - 2, -1, -1):
                ending_in[value] += ending_in[value + 1]
            del ending_in[top + 1 :]
            if ending_in[0] > limit:
                break
        bound = sum(ending_in)
    if bound > limit and polytope.dimension <= MAX_BOXED_DIMENSION:
        ranges = ranges_in_fractions(polytope, polytope.coordinates).values()
        bound = math.prod(int(high - low) + 1 for low, high in ranges)
    return bound
