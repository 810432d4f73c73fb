"""The real data whose natural law cannot be normalised.

The density blows up at frames that split in two. Near such a frame the data constrain a quadratic form, and the mass
is infinite if that form is x² − y². docs/random-frames.md has the three cases. The tests compare them with the order
of the density on every face of small polytopes.
"""

from itertools import combinations, pairwise

import numpy as np

from ...base.aliases import Booleans, Floats
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part


def has_infinite_mass(polytope: Polytope) -> bool:
    """Whether the real natural law has infinite mass."""
    cases = (_one_vector_can_split_off, _two_pairs_can_split, _an_eigenvector_can_stay)
    return any(case(part) for part in polytope.parts if part.dimension for case in cases)


def check_finite_mass(polytope: Polytope, way_out: str) -> None:
    if has_infinite_mass(polytope):
        raise ValueError(f"these data have no real natural law, since it would have infinite mass: {way_out}")


def are_near_infinite_mass(spectra: Floats, margin: float) -> Booleans:
    """Which falling spectra of correlation matrices are within this margin of one of the first two cases below."""
    n = spectra.shape[1]
    are_near = np.abs(spectra[:, 1:-1] - 1).max(axis=1, initial=0) <= margin
    if n == 4:
        are_near |= (spectra[:, ::2] - spectra[:, 1::2]).max(axis=1) <= margin
    return are_near & (n > 2)


def _one_vector_can_split_off(part: Part) -> bool:
    """The rises are (a, b, …, b, c), and a squared length is b.

    So there are two stretches, which one vector crosses and all but one. With two vectors, either may be the second.
    """
    K = len(part.vectors)
    if sorted(stretch.crossing for stretch in part.stretches) != [1, K - 1]:
        return False
    widths = [stretch.top - stretch.bottom for stretch in part.stretches if stretch.crossing == K - 1]
    return any(part.spectrum[-1] + width in part.squared_lengths for width in widths)


def _two_pairs_can_split(part: Part) -> bool:
    """The rises are (a, a, c, c), from one stretch, and two squared lengths sum to a + c."""
    if len(part.vectors) != 4 or [stretch.crossing for stretch in part.stretches] != [2]:
        return False
    pairs = combinations(part.squared_lengths, 2)
    return any(first + second == part.spectrum[0] + part.spectrum[-1] for first, second in pairs)


def _an_eigenvector_can_stay(part: Part) -> bool:
    """An initial eigenvalue is a final one too, and each vector can cross just one of the stretches beside it."""
    return any(
        lower.top == upper.bottom
        and lower.crossing + upper.crossing == len(part.vectors)
        and lower.above - upper.above >= upper.crossing
        for lower, upper in pairwise(part.stretches)
    )
