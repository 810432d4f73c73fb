"""The levels between an initial spectrum and a final one.

At each level t, count the eigenvalues above it. Adding a vector raises that count by 0 or 1, and does so on levels
whose total length is the vector's squared length. Whether a table exists, and how its entries are tied, depends only on
how many vectors must raise the count at each level.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...base.aliases import Exact
from ...base.numbers.rationals import over_one_denominator


class Stretch(NamedTuple):
    """Levels between two neighbouring eigenvalues."""

    bottom: Exact
    top: Exact
    above: int  # the initial eigenvalues above these levels
    crossing: int  # the vectors that raise the count here


def stretches_between(initial: Sequence[Exact], spectrum: Sequence[Exact]) -> list[Stretch]:
    """From level 0 upwards. Both lists are sorted downwards."""
    stretches = []
    level = 0
    initially_above, finally_above = len(initial), len(spectrum)
    while True:
        initially_above = _count_above(initial, initially_above, level)
        finally_above = _count_above(spectrum, finally_above, level)
        next_up = [
            values[count - 1]
            for values, count in ((initial, initially_above), (spectrum, finally_above))
            if count
        ]
        if not next_up:
            return stretches
        stretches.append(Stretch(level, min(next_up), initially_above, finally_above - initially_above))
        level = stretches[-1].top


def _count_above(values: Sequence[Exact], count: int, level: Exact) -> int:
    """How many lie above the level, given that `count` lie on or above it. Identity is the quicker test."""
    while count and (values[count - 1] is level or values[count - 1] == level):
        count -= 1
    return count


def rises(stretches: Sequence[Stretch], count: int) -> list[Fraction]:
    """For k from 1 to `count`, the length of the levels that k or more vectors cross.

    The squared lengths must be majorized by these. With no initial spectrum they are the eigenvalues.
    """
    levels, denominator = over_one_denominator([stretch.top for stretch in stretches])
    exactly = [0] * (count + 1)
    for stretch, (bottom, top) in zip(stretches, pairwise([0, *levels]), strict=True):
        exactly[stretch.crossing] += top - bottom
    return [Fraction(rise, denominator) for rise in accumulate(exactly[:0:-1])][::-1]
