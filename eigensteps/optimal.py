"""The best spectrum that adding vectors can reach (Fickus, Marks and Poteet, arXiv:1408.2882)."""

import bisect
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from ..base.aliases import Exact, Real
from ..base.arguments import read_list
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.numbers.stand_ins import exact_value
from ..base.running.progress import stage
from .data.algebraic import exact_lists
from .data.given_values import plain, read_values
from .layout import common_unit


def optimal_spectrum(
    initial_spectrum: Iterable[Real], squared_lengths: Iterable[Real]
) -> tuple[Fraction, ...] | tuple[float, ...]:
    """The one reachable spectrum that all the others majorize.

    It is best for the frame potential, the mean squared error and both frame bounds at once.

    Parameters
    ----------
    initial_spectrum
        The M eigenvalues before the vectors are added, zeros included, in any order.
    squared_lengths
        Those of the vectors to add.

    Returns
    -------
    tuple
        M values, largest first: Fractions if all the data are exact, and otherwise floats.

    Raises
    ------
    ValueError
        If a value is negative or not a finite real number.

    See Also
    --------
    complete_frame : Vectors that reach this spectrum.

    References
    ----------
    Fickus, Marks and Poteet, arXiv:1408.2882.

    Examples
    --------
    >>> import framespace as fs
    >>> [str(value) for value in fs.optimal_spectrum([5, 1, 0], [1, 1])]
    ['5', '3/2', '3/2']
    """
    initial_items = read_list(initial_spectrum, "initial eigenvalue")
    length_items = read_list(squared_lengths, "squared length")
    if stand_ins := exact_lists([initial_items, length_items]):
        initial_items, length_items = stand_ins
    epsilon = epsilon_of(initial_items, length_items)
    tolerance = threshold_for(epsilon)
    first = read_values(initial_items, "initial eigenvalue", tolerance, epsilon, signed=False)
    added = read_values(length_items, "squared length", tolerance, epsilon, signed=False)
    initial, lengths = ([value.number for value in values] for values in plain(first, added, tolerance))
    spectrum = flattest(initial, lengths)
    is_exact = all(value.exact for value in first + added)
    return tuple(map(exact_value if is_exact else float, spectrum))


def flattest(initial: Sequence[Fraction], lengths: Sequence[Fraction]) -> tuple[Fraction, ...]:
    """From the last eigenvalue up, λ_k is the largest t for which λ_1 = … = λ_k = t meets the inequalities j ≤ k."""
    unit = common_unit([*initial, *lengths])
    M = len(initial)
    first, added = (
        sorted((int(value / unit) for value in values), reverse=True) for values in (initial, lengths)
    )
    sums = [0, *accumulate(first)]
    # Inequality j + 1 may spend all but the j largest lengths. These are what each has left.
    budgets: list[Exact] = [*reversed(list(accumulate(reversed(added)))), 0]
    del budgets[M:]

    def level(count: int, budget: Exact) -> Fraction:
        """How high a budget fills the first `count` initial eigenvalues, from the least up."""
        whole = math.floor(budget)

        def is_reached(m: int) -> bool:
            return first[m] * (count - m) - (sums[count] - sums[m]) <= whole

        dry = bisect.bisect_left(range(count), True, key=is_reached)
        return Fraction(budget + sums[count] - sums[dry], count - dry)

    spectrum = []
    with stage("the optimal spectrum", M) as advance:
        for k in range(M, 0, -1):
            value = min(level(k - j, budget) for j, budget in enumerate(budgets[:k]))
            spectrum.append(value)
            budgets = [budget - max(value - first[k - 1 - j], 0) for j, budget in enumerate(budgets[: k - 1])]
            advance(1)
    return tuple(value * unit for value in reversed(spectrum))
