"""Whether weighted projections of given ranks can add up to an operator with a given spectrum.

Write each subspace as K vectors whose squared length is its weight. Their table of eigensteps interlaces. The
vectors of one subspace can be made orthogonal just when some table also obeys the rule of Littlewood and Richardson.
With s(n;m) for the sum of the m largest entries of row n, neighbouring vectors n and n + 1 of one subspace need

    s(n+1;m) − s(n;m)  ≤  s(n;m−1) − s(n−1;m−1).
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from ..base.aliases import Indices
from ..base.limits import LimitError
from ..base.numbers.notation import show_briefly
from ..base.numbers.rationals import over_one_denominator
from ..base.running.progress import stage
from ..eigensteps.polytope import Polytope
from ..eigensteps.schur_horn import InfeasibleError
from .certificates import exact_product, proof_of_infeasibility

MAX_FUSION_ENTRIES = 40_000
"""The eigensteps in the linear program that decides whether subspaces exist. So many can take minutes."""

FEWEST_IN_A_HALF = 5
"""Fewer subspaces seldom make a tight fusion frame."""

ROUNDED_SLACK = Fraction(1, 2**47)
"""For rounded data each inequality may be missed by this share of the largest eigenvalue, which is their rounding."""


def check_existence(polytope: Polytope, dimensions: Sequence[int]) -> None:
    """The polytope has each weight as the squared length of so many vectors."""
    M, N = polytope.M, polytope.N
    if max(dimensions) == 1:
        return  # the polytope is not empty
    if _has_two_tight_halves(polytope, dimensions):
        return
    if M * N > MAX_FUSION_ENTRIES:
        raise LimitError(
            f"deciding this takes a linear program in {M * N:,} eigensteps, past the limit of {MAX_FUSION_ENTRIES:,}"
        )
    matrix = _inequalities(M, dimensions)
    integers = over_one_denominator([*polytope.fractions.spectrum, *polytope.fractions.squared_lengths])[0]
    unit = math.gcd(*integers) or 1
    finer = ROUNDED_SLACK.denominator if polytope.is_rounded else 1
    integers = [value // unit * finer for value in integers]
    sums = np.zeros((N + 1, M + 1), dtype=object)
    sums[N, 1:] = list(accumulate(integers[:M]))
    sums[1:, M] = list(accumulate(integers[M:]))
    is_free = np.zeros(sums.shape, dtype=bool)
    is_free[1:N, 1:M] = True
    bounds = -exact_product(matrix, sums.ravel())
    if polytope.is_rounded:
        bounds += int(ROUNDED_SLACK * integers[0])
    with stage("deciding whether the subspaces exist"):
        multipliers = proof_of_infeasibility(matrix[:, np.flatnonzero(is_free)], bounds)
    if multipliers is not None:
        raise InfeasibleError(_reason(polytope, exact_product(matrix.T, multipliers).reshape(sums.shape)))


def _has_two_tight_halves(polytope: Polytope, dimensions: Sequence[int]) -> bool:
    """Two tight fusion frames together are one, and their programs are far quicker than that of the whole."""
    if (
        len(dimensions) < 2 * FEWEST_IN_A_HALF
        or polytope.fractions.spectrum[0] != polytope.fractions.spectrum[-1]
    ):
        return False
    weights = [polytope.fractions.squared_lengths[end - 1] for end in accumulate(dimensions)]
    by_trace = sorted(zip(dimensions, weights, strict=True), key=math.prod)
    try:
        for half in (by_trace[::2], by_trace[1::2]):
            lengths = [weight for K, weight in half for _ in range(K)]
            check_existence(Polytope([sum(lengths) / polytope.M] * polytope.M, lengths), [K for K, _ in half])
    except InfeasibleError:
        return False
    return True


def _inequalities(M: int, dimensions: Sequence[int]) -> Any:
    """Rows that are at most 0 on the partial sums (N+1, M+1), flattened. Each is a + b − c − d."""
    from scipy.sparse import csr_array

    N = sum(dimensions)
    s = np.arange((N + 1) * (M + 1)).reshape(N + 1, M + 1)
    within: Indices = np.setdiff1d(np.arange(1, N), np.cumsum(dimensions))
    rhombi = [
        (s[:-1, 1:], s[1:, :-1], s[:-1, :-1], s[1:, 1:]),  # λ(n;m) ≤ λ(n+1;m)
        (s[1:, 2:], s[:-1, :-2], s[1:, 1:-1], s[:-1, 1:-1]),  # λ(n+1;m+1) ≤ λ(n;m)
        (s[within + 1, 1:], s[within - 1, :-1], s[within, 1:], s[within, :-1]),
    ]
    columns = np.vstack([np.stack(corners, axis=-1).reshape(-1, 4) for corners in rhombi])
    signs = np.tile([1, 1, -1, -1], len(columns))
    return csr_array(
        (signs, columns.ravel(), np.arange(0, columns.size + 1, 4)), shape=(len(columns), s.size)
    )


def _reason(polytope: Polytope, combination: Any) -> str:
    """The proof leaves an inequality between the eigenvalues and the weights, which every such operator obeys."""
    M, N = polytope.M, polytope.N
    # Row N is taken to give the whole trace.
    on_eigenvalues = list(accumulate(combination[N, :0:-1]))[::-1]
    on_lengths = [*list(accumulate(combination[N - 1 : 0 : -1, M]))[::-1], 0]
    # The eigenvalues add up to the lengths, which serves to make the least coefficient 0.
    least = min(on_eigenvalues)
    on_eigenvalues = [value - least for value in on_eigenvalues]
    common = math.gcd(*on_eigenvalues) or 1
    bound = (
        -sum(
            (value + least) * length
            for value, length in zip(on_lengths, polytope.fractions.squared_lengths, strict=True)
        )
        / common
    )
    terms = {m: value // common for m, value in enumerate(on_eigenvalues) if value}
    given = sum(value * polytope.fractions.spectrum[m] for m, value in terms.items())
    formula = " + ".join(f"{value if value > 1 else ''}λ_{m + 1}" for m, value in terms.items())
    wanted = (
        "a tight one would have"
        if polytope.fractions.spectrum[0] == polytope.fractions.spectrum[-1]
        else "the given spectrum has"
    )
    return (
        f"no such subspaces exist. With its eigenvalues largest first, every sum of such weighted projections has "
        f"{formula} ≤ {show_briefly(bound)}, but {wanted} {show_briefly(given - bound)} more"
    )
