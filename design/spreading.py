"""Turning added vectors apart, while their operator and their lengths stay as they are.

The spectrum of a completed frame depends on the new vectors X only through XX*. That leaves them a whole set of frames
to move in, and a descent on their inner products picks one that is well spread.
"""

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.running.blas_threads import one_blas_thread
from ..base.running.progress import stage
from ..construction.fields import gaussian, polar
from ..construction.measures.gradients import inverse_lengths
from ..construction.measures.inner_products import coherence
from ..construction.measures.record import Objective, Pullback
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from .columns import with_lengths
from .search.constraints.polytope_frames import PolytopeFrames
from .search.descents.general import GeneralDescent
from .search.problem import Problem

DATA_TOLERANCE = 1e-14
"""Eigenvalues of the new vectors count as equal within this, which is far inside the accuracy of the result."""

OPERATOR_TOLERANCE = 2e-13
"""How far XX* may move, relative to its norm. It is a fifth of the accuracy that is promised for the spectrum."""

MAX_PAIRS = 20_000
"""The pairs of vectors up to which a descent takes about a second. Past that a random frame serves."""

STARTS, MAX_PAIRS_FOR_ALL_STARTS = 3, 2000
"""Descents from this many starts are compared, while they take under a second together."""


def spread_out(added: Frames, given: Frames) -> Frames:
    """Vectors with the operator and the lengths of `added`, and with small cosines to each other and to `given`."""
    count = added.shape[1]
    if count == 1 or not added.any():
        return added
    polytope = Polytope.of_frame(added, tolerance=DATA_TOLERANCE)
    constraint = PolytopeFrames(polytope, added.dtype)
    manifold = constraint.manifold
    rotation = polar(added @ manifold.in_own_rows(added).conj().T)
    if count * (count + given.shape[1]) > MAX_PAIRS:
        given = given[:, :0]
    pairs = count * (count + given.shape[1])
    objective = _spread(polytope, rotation.conj().T @ with_lengths(given, 1))

    problem = Problem(name="spread", objective=objective, constraint=constraint)
    rng = np.random.default_rng(0)
    candidates = [added]
    with one_blas_thread(), stage("spreading the new vectors"):
        for _ in range(STARTS if pairs <= MAX_PAIRS_FOR_ALL_STARTS else 1):
            start = manifold.retract_diagonal(gaussian(manifold.shape, added.dtype, rng))
            if start is None:
                continue
            candidates.append(rotation @ start)
            if pairs <= MAX_PAIRS:
                descent = GeneralDescent(problem, start)
                descent.descend(1)
                if (end := manifold.retract_diagonal(descent.vectors * constraint.lengths)) is not None:
                    candidates.append(rotation @ end)
    lengths = np.linalg.norm(added, axis=0) ** 2
    candidates = [with_lengths(vectors, lengths) for vectors in candidates]
    sound = [vectors for vectors in candidates if _has_operator_of(vectors, added)]
    return min(sound, key=lambda vectors: _crowding(vectors, given))


def _has_operator_of(vectors: Frames, added: Frames) -> bool:
    operator = added @ added.conj().T
    change = vectors @ vectors.conj().T - operator
    return bool(np.linalg.norm(change, 2) <= OPERATOR_TOLERANCE * np.linalg.norm(operator, 2))


def _crowding(vectors: Frames, given: Frames) -> float:
    """The largest cosine among the new vectors plus the largest to a given one. Either alone may be forced to be 1."""
    cosines = with_lengths(given, 1).conj().T @ with_lengths(vectors, 1)
    return coherence(vectors) + float(np.abs(cosines).max(initial=0))


def _spread(polytope: Polytope, fixed: Frames) -> Objective:
    """The squared cosines of each new vector with the other new ones and with the fixed ones."""
    shrink = inverse_lengths(polytope)
    count = polytope.N

    def terms(frame: Frames) -> tuple[Floats, Pullback]:
        units = frame * shrink
        everything = np.hstack([units, fixed])
        cosines = everything.conj().T @ units
        np.fill_diagonal(cosines, 0)

        def pullback(weights: Floats) -> Numbers:
            pulls = weights * cosines
            return 2 * shrink * (everything @ pulls + units @ pulls[:count].conj().T)

        return np.abs(cosines) ** 2, pullback

    return Objective(varying=coherence, terms=terms, has_many_terms=True)
