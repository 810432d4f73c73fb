"""Real algebraic data, such as 2 + √2, as fractions that give a polytope with the same faces.

At a vertex the equal entries form tiles, and the row sums give each tile's value. So a vertex solves at most N
equations, and Cramer's rule bounds the weights with which its entries combine the data. Stand-ins that have the right
sign for all such weights make the same inequalities hold, and the same ones tight.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from ...base.limits import LimitError
from ...base.numbers.algebraic.conversion import exact_form, has_irrationals, stand_ins_for

NAMES = ("eigenvalue", "squared length", "initial eigenvalue")

MAX_DETERMINANT = 2**256
"""It covers 3 x 160 and 4 x 128, far past any list of corners. Larger data need only the stand-ins' sums."""


def determinant_bound(M: int, N: int) -> int:
    """Hadamard's bound for N equations, in each of which the weights add up to at most M."""
    return M ** min(N, MAX_DETERMINANT.bit_length())


def exact_lists(lists: Sequence[list[Any]], is_limited: bool = True) -> list[list[Fraction]] | None:
    """The spectrum, the squared lengths and any initial spectrum as stand-ins.

    None unless some value was given as irrational, and all are exact and algebraic.
    """
    if not any(map(has_irrationals, lists)):
        return None
    values = [
        exact_form(value, f"{name} {place}")
        for items, name in zip(lists, NAMES, strict=False)
        for place, value in enumerate(items, 1)
    ]
    M, N = len(lists[0]), len(lists[1])
    # A slack is a difference of two entries. Each takes N row sums, and a row sum takes N + 2M of the data.
    headroom = 2 * N * (N + 2 * M) * min(determinant_bound(M, N), MAX_DETERMINANT)
    try:
        stand_ins = stand_ins_for(values, headroom, is_limited)
    except LimitError as error:
        raise LimitError(f"the data cannot be kept exact: {error}. Give them as decimals or floats") from None
    if stand_ins is None:
        return None
    remaining = iter(stand_ins)
    return [list(islice(remaining, len(items))) for items in lists]


def lists_to_round(lists: Sequence[list[Any]]) -> list[list[Any]]:
    """The same lists with their formulas worked out, for when they cannot be kept exact."""
    return [
        [
            value if isinstance(value, float) else exact_form(value, f"{name} {place}")
            for place, value in enumerate(items, 1)
        ]
        for items, name in zip(lists, NAMES, strict=False)
    ]
