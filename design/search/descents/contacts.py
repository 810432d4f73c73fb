"""The last digits of a frame that meets a bound on its coherence, by Gauss and Newton's method.

At such a frame the coherence changes only to second order in many directions, so a descent leaves the frame right to
half the digits. Equations have no such limit: the pairs in contact have the bound as their cosine. Where the frame is
nearly tight, or a pair is nearly orthogonal, that is made an equation too.
"""

from typing import Any

import numpy as np

from ....base.aliases import Floats, Numbers
from ....base.numbers.precision import DOUBLE_EPSILON
from ....base.running.deadline import check_time
from ....construction.measures.inner_products import coherence
from ....construction.measures.record import Pullback, Terms
from ....eigensteps.vocabulary import Frames
from ..constraints.unit_vectors import Constraint, operator_equation

MARGINS = (1e-3, 1e-6, 1e-9)
"""What is this close to holding is taken to hold. A finer margin is tried if the equations then have no solution."""

MAX_STEPS = 40
"""Regular equations need three steps. Singular ones gain a factor of four in each."""

SOLVED = 8 * DOUBLE_EPSILON
"""The rounding in an inner product of unit vectors."""

MEETS = 5e-14
"""The result must meet the bound to this, which is half of what is promised."""

DIFFERENCE_STEP = 1e-5
"""Central differences with this step give the derivative of the equations to ten digits."""

MAX_DENSE_UNKNOWNS = 700
"""Up to here a singular value decomposition takes under half a second. It copes with singular equations far better."""

LEAST_SINGULAR_VALUE = 1e-9
"""A smaller share of the largest is only the error of the differences."""

STEP_ACCURACY = 1e-7
"""A larger system is solved by LSQR to this relative accuracy, so that two steps give all the digits."""

MAX_STEP_PRODUCTS = 600
"""LSQR needs under a hundred products for regular equations."""


def onto_the_bound(frame: Frames, constraint: Constraint, bound: float) -> Frames | None:
    """A frame of the set near the given one whose coherence is the bound to rounding, or None."""
    for margin in MARGINS:
        holding = _nearly_holding(constraint.lines(frame), bound, margin)
        equations = [*constraint.equations(frame), *map(constraint.through_lines, holding)]
        found = constraint.restore(_solve(equations, frame))
        if found is not None and coherence(constraint.lines(found)) <= bound + MEETS:
            return found
    return None


def _nearly_holding(frame: Frames, bound: float, margin: float) -> list[Terms]:
    lengths = np.linalg.norm(frame, axis=0)
    shrink = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 0)
    cosines = np.abs((frame * shrink).conj().T @ (frame * shrink))
    is_pair = np.triu(np.outer(lengths, lengths), 1) > 0
    is_orthogonal = is_pair & (cosines < margin)
    touches = is_pair & ~is_orthogonal & (cosines > bound - margin * min(bound, 1 - bound))

    def pairs(vectors: Frames) -> tuple[Numbers, Pullback]:
        """For a contact (|g|² − bound²)/2·bound, which is about |g| − bound. For an orthogonal pair g itself."""
        units = vectors * shrink
        gram = units.conj().T @ units
        slopes = gram / (bound or 1)
        errors = touches * (np.real(slopes * gram.conj()) - bound) / 2 + is_orthogonal * gram

        def pullback(weights: Numbers) -> Frames:
            pulls = touches * np.real(weights) * slopes + is_orthogonal * weights
            return units @ (pulls + pulls.conj().T) * shrink

        return errors, pullback

    M = len(frame)
    tight = np.eye(M) * (lengths**2).sum() / M
    is_tight = np.abs(frame @ frame.conj().T - tight).max() < margin * tight[0, 0]
    return [pairs, operator_equation(tight)] if is_tight else [pairs]


def _solve(equations: list[Terms], frame: Frames) -> Frames:
    """The point with the least error that the steps reach."""
    best = frame
    least = np.inf
    for _ in range(MAX_STEPS):
        check_time()
        errors = _errors(equations, frame)
        error = np.linalg.norm(errors)
        if not error < least:
            break
        best = frame
        least = error
        if np.abs(errors).max() <= SOLVED:
            break
        step = _step(equations, frame)
        # At a double root each step goes only half of the way.
        frame = min(
            frame - step, frame - 2 * step, key=lambda trial: np.linalg.norm(_errors(equations, trial))
        )
    return best


def _errors(equations: list[Terms], frame: Frames) -> Floats:
    return np.concatenate([equation(frame)[0] for equation in equations], axis=None, dtype=frame.dtype).view(
        float
    )


def _step(equations: list[Terms], frame: Frames) -> Frames:
    """The shortest change that would give the present errors, to first order."""
    from scipy.sparse.linalg import LinearOperator, lsqr

    here = [equation(frame) for equation in equations]
    cuts = np.cumsum([errors.size for errors, _ in here])[:-1]
    size = np.linalg.norm(frame, axis=0).max()

    def as_frame(floats: Numbers) -> Frames:
        return np.ascontiguousarray(floats).view(frame.dtype).reshape(frame.shape)

    def forward(floats: Floats) -> Floats:
        step = DIFFERENCE_STEP * size / (np.abs(floats).max() or 1)
        change = step * as_frame(floats)
        return (_errors(equations, frame + change) - _errors(equations, frame - change)) / (2 * step)

    def backward(floats: Floats) -> Floats:
        gradient = np.zeros_like(frame, order="C")
        pieces = np.split(np.ascontiguousarray(floats).view(frame.dtype), cuts)
        for piece, (errors, pullback) in zip(pieces, here, strict=True):
            weights = piece.reshape(errors.shape)
            gradient += pullback(weights if np.iscomplexobj(errors) else np.real(weights))
        return gradient.ravel().view(float)

    errors = _errors(equations, frame)
    unknowns = frame.nbytes // errors.itemsize
    if unknowns <= MAX_DENSE_UNKNOWNS:
        dense = np.array([forward(unit) for unit in np.eye(unknowns)]).T
        used = dense.any(axis=1)
        return as_frame(np.linalg.lstsq(dense[used], errors[used], rcond=LEAST_SINGULAR_VALUE)[0])
    linear_operator: Any = LinearOperator
    jacobian = linear_operator((len(errors), unknowns), forward, backward, dtype=float)
    return as_frame(
        lsqr(jacobian, errors, atol=STEP_ACCURACY, btol=STEP_ACCURACY, iter_lim=MAX_STEP_PRODUCTS)[0]
    )
