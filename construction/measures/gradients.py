"""The named measures that have a slope, as terms with gradients."""

import math
from functools import partial
from itertools import combinations

import numpy as np

from ...base.aliases import Floats, Numbers
from ...base.limits import LimitError
from ...base.numbers.precision import DOUBLE_EPSILON, MAX_EXPONENT, TINIEST
from ...eigensteps.polytope import Polytope
from ...eigensteps.vocabulary import Frames
from .inner_products import coherence, peak_power
from .record import Objective, Pullback
from .subsets import erasure_condition

MAX_ERASURE_ENTRIES = 2**21
"""The entries of all the operators that are left after erasures. Each step of a search decomposes them all."""


def inverse_lengths(polytope: Polytope) -> Floats:
    """The factors that turn the polytope's vectors into unit ones. Zero vectors stay zero."""
    lengths = np.sqrt(np.array(polytope.fractions.squared_lengths, dtype=float))
    return np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 0)


def coherence_objective(shrink: Floats | float) -> Objective:
    """For vectors that these factors turn into unit ones. The terms are the squared cosines."""

    def terms(frame: Frames) -> tuple[Floats, Pullback]:
        units = frame * shrink
        gram = _off_diagonal(units)
        return np.real(gram * gram.conj()), lambda weights: (units @ (weights * gram)) * (4 * shrink)

    return Objective(varying=coherence, terms=terms, has_many_terms=True, is_coherence=True)


def peak_objective(polytope: Polytope) -> Objective:
    """The terms are the squared sizes of the unit vectors' entries."""
    shrink = inverse_lengths(polytope)

    def terms(frame: Frames) -> tuple[Floats, Pullback]:
        units = frame * shrink
        return np.abs(units) ** 2, lambda weights: 2 * shrink * weights * units

    return Objective(varying=peak_power, terms=terms, has_many_terms=True, depends_on_basis=True)


def _off_diagonal(frame: Frames) -> Frames:
    gram = frame.conj().T @ frame
    np.fill_diagonal(gram, 0)
    return gram


def potential_objective(polytope: Polytope, p: float) -> Objective:
    """The diagonal of the Gram matrix is constant, and for a large p it is nearly all of the potential."""
    scale = polytope.scale or 1.0
    lengths = np.array(polytope.fractions.squared_lengths, dtype=float) / scale
    longest = lengths.max(initial=TINIEST)
    if abs(p * math.log10(scale * max(longest, 1 / polytope.N))) > MAX_EXPONENT:
        raise ValueError(
            f"with p = {p:g} the potential of these data is out of the range of floats: rescale them"
        )

    def varying(frame: Frames) -> float:
        return float((np.abs(_off_diagonal(frame)) ** p).sum())

    def terms(frame: Frames) -> tuple[Floats, Pullback]:
        """The p/2-norm of the squared inner products, which has their scale for every p."""
        gram = _off_diagonal(frame) / (scale * longest)
        squares = np.real(gram * gram.conj()) + DOUBLE_EPSILON
        shares = squares / squares.max()
        powers = shares ** (p / 2 - 1)
        total = (powers * shares).sum()
        slope = 4 * total ** (2 / p - 1) / (scale * longest)
        norm = squares.max() * total ** (2 / p)
        return np.array([norm]), lambda weights: frame @ (powers * gram) * slope * weights[0]

    return Objective(varying=varying, terms=terms, constant=float((lengths**p).sum() * scale**p))


def erasure_objective(polytope: Polytope, erased: int) -> Objective:
    M = polytope.M
    N = polytope.N
    scale = polytope.scale or 1.0
    if not all(polytope.fractions.spectrum) or any(
        len(part.vectors) - erased < part.rank for part in polytope.parts if part.rank
    ):
        raise ValueError(
            f"with {erased} erased no such frame is sure to span, so the condition number is constant: infinite"
        )
    if math.comb(N, erased) * max(M * M, N) > MAX_ERASURE_ENTRIES:
        raise LimitError(
            f"the {math.comb(N, erased):,} ways to erase {erased} of {N} vectors are too many to search over"
        )
    gone = np.array(list(combinations(range(N), erased)))
    kept = np.ones((len(gone), N))
    np.put_along_axis(kept, gone, 0, axis=1)

    def terms(frame: Frames) -> tuple[Floats, Pullback]:
        """One less each ratio of two eigenvalues. Taking all pairs keeps the largest smooth where eigenvalues meet."""
        lost = frame.T[gone]
        values, vectors = np.linalg.eigh((frame @ frame.conj().T - lost.mT @ lost.conj()) / scale)
        values = np.maximum(values, DOUBLE_EPSILON)
        ratios = np.triu(values[:, :, None] / values[:, None, :], 1)

        def pullback(weights: Floats) -> Numbers:
            slopes = ((weights * ratios).sum(axis=1) - (weights * ratios).sum(axis=2)) / values
            operators = (vectors * slopes[:, None]) @ vectors.conj().mT
            return np.einsum("nij,jn->in", np.tensordot(kept, operators, (0, 0)), frame) * (2 / scale)

        return np.triu(1 - ratios, 1), pullback

    return Objective(varying=partial(erasure_condition, erasures=erased), terms=terms, has_many_terms=True)
