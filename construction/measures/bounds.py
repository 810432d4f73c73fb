"""Lower bounds on coherence."""

import math

from ...base.arguments import whole_number
from ...base.numbers.precision import DOUBLE_EPSILON
from ..fields import Field, field_type

TIED_ULPS = 16
"""Two bounds that differ by no more units in the last place are equal, and the better known one gives its name."""


def welch_bound(M: int, N: int) -> float:
    """The least coherence that N nonzero vectors in dimension M could have: √((N − M) / (M (N − 1))).

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.

    Returns
    -------
    float
        The bound, which is 0 if N ≤ M.

    Raises
    ------
    ValueError
        If M or N is not a whole number.

    References
    ----------
    Welch, "Lower bounds on the maximum cross correlation of signals", IEEE Transactions on Information Theory 20
    (1974).

    Examples
    --------
    >>> import framespace as fs
    >>> fs.welch_bound(2, 3)
    0.5
    """
    M = whole_number(M, "M", 1)
    N = whole_number(N, "N")
    return math.sqrt((N - M) / (M * (N - 1))) if N > M else 0.0


def coherence_bound(M: int, N: int, *, field: Field = "real") -> tuple[float, str]:
    """The best of five bounds on the coherence of N nonzero vectors in dimension M.

    Welch's always holds. That of Bukh and Cox is better for N a little above M. The orthoplex bound and Levenstein's
    hold once N is more than equiangular vectors can number: M² complex ones, or M(M + 1)/2 real. For very many
    vectors the best is the volume bound, which says that disjoint caps around the lines must fit in the space. In
    the real plane it is cos(π/N), which equally spaced lines meet.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.
    field
        "real" or "complex".

    Returns
    -------
    tuple
        The bound, and its name.

    Raises
    ------
    ValueError
        If M or N is not a whole number.

    References
    ----------
    Bukh and Cox, "Nearly orthogonal vectors and small antipodal spherical codes", arXiv:1803.02949.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.coherence_bound(4, 20, field="complex")
    (0.5, 'orthoplex')
    """
    best = (welch_bound(M, N), "Welch")
    is_real = field_type(field).kind == "f"
    others = []
    most_equiangular = M * (M + 1) // 2 if is_real else M * M
    if most_equiangular < N:
        k = 2 if is_real else 1  # Levenstein's formulas for the two fields differ only in this number
        others.append((math.sqrt(1 / M), "orthoplex"))
        others.append((math.sqrt(((k + 1) * N - M * (M + k)) / ((M + k) * (N - M))), "Levenstein"))
        if M > 1:
            others.append((_volume_bound(M, N, is_real), "volume"))
    if N > M:
        others.append((_bukh_cox_bound(N - M, N, is_real), "Bukh-Cox"))
    for other in others:
        if other[0] > best[0] * (1 + DOUBLE_EPSILON * TIED_ULPS):
            best = other
    return best


def _bukh_cox_bound(k: int, N: int, is_real: bool) -> float:
    """For k = N − M."""
    if is_real:
        return k * (k + 1) / (N * ((k - 1) * math.sqrt(k + 2) + 2) - k * (k + 1))
    return k**2 / (N * ((k - 1) * math.sqrt(k + 1) + 1) - k**2)


def _volume_bound(M: int, N: int, is_real: bool) -> float:
    """Caps of half the least angle θ are disjoint, so each holds at most 1/N of all lines.

    The squared sine between a line and a random one has the law Beta(β(M − 1)/2, β/2), where β is 1 for real lines and
    2 for complex ones. So sin²(θ/2) is at most that law's quantile at 1/N.
    """
    if not is_real:
        return 1 - 2 * N ** (-1 / (M - 1))
    if M == 2:  # the same in closed form. Equally spaced lines meet it.
        return math.cos(math.pi / N)
    from scipy.special import betaincinv

    return 1 - 2 * float(betaincinv((M - 1) / 2, 1 / 2, 1 / N))
