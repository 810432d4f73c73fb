"""Lower bounds on the measures of the frames with a given spectrum and lengths."""

import math

import numpy as np

from ...base.aliases import Floats
from ...base.numbers.precision import DOUBLE_TOLERANCE, TINIEST
from ...eigensteps.polytope import Polytope
from ..fields import Field
from .bounds import coherence_bound
from .record import Bound


def _sizes(polytope: Polytope) -> tuple[int, Floats, float]:
    """The rank, the nonzero squared lengths, and Σ |⟨f_i, f_j⟩|² over i ≠ j, which the data fix; for λ_1 = 1."""
    scale = polytope.fractions.spectrum[0] or 1
    spectrum = [value / scale for value in polytope.fractions.spectrum if value]
    lengths = [value / scale for value in polytope.fractions.squared_lengths if value]
    overlap = sum(value * value for value in spectrum) - sum(length * length for length in lengths)
    return len(spectrum), np.array(lengths, dtype=float), float(overlap)


def least_coherence(polytope: Polytope, field: Field) -> Bound:
    rank, lengths, overlap = _sizes(polytope)
    pairs = 2 * float(lengths[1:] @ np.cumsum(lengths)[:-1])
    usual = coherence_bound(max(rank, 1), len(lengths), field=field)
    own = math.sqrt(overlap / pairs) if pairs else 0.0
    if own > usual[0] + DOUBLE_TOLERANCE:
        return Bound(own, "Welch, for this spectrum")
    return Bound(*usual)


def least_potential(polytope: Polytope, field: Field, p: float) -> Bound:
    """A bound on Σ |⟨f_i, f_j⟩|^p over i ≠ j."""
    rank, lengths, overlap = _sizes(polytope)
    pairs = max(len(lengths) * (len(lengths) - 1), 1)
    # The sum of the squares is fixed. For p > 2 equal terms are best, and for p < 2 the largest possible ones.
    bound = (
        pairs * (overlap / pairs) ** (p / 2) if p > 2 else overlap * lengths.max(initial=TINIEST) ** (p - 2)
    )
    if p % 2 == 0 and rank:
        # Welch's bound for the whole sum: the mean over pairs of uniform directions.
        step = 2 if field == "real" else 1
        moment = math.prod((1 + step * k) / (rank + step * k) for k in range(int(p) // 2))
        diagonal = (lengths**p).sum()
        welch = moment * (lengths ** (p / 2)).sum() ** 2 - diagonal
        if welch > DOUBLE_TOLERANCE * diagonal:
            bound = max(bound, welch)
    return Bound(float(bound) * (polytope.scale or 1.0) ** p, "Welch")


def least_erasure_condition(polytope: Polytope, field: Field, erased: int) -> Bound:
    is_even = len(set(polytope.fractions.spectrum)) == len(set(polytope.fractions.squared_lengths)) == 1
    if not is_even or erased >= polytope.M:
        return Bound(1.0, "trivial")
    least, name = least_coherence(polytope, field)
    # One erased vector takes its own squared length from an eigenvalue, and two take their inner product too.
    lost = 1 + least if erased > 1 else 1
    return Bound(1 / math.sqrt(max(1 - polytope.M / polytope.N * lost, TINIEST)), name)
