"""The descent by SciPy's L-BFGS, for any objective and any size.

Its last digits come from the method of multipliers for "minimise t with every term at most t".
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ....base.aliases import Floats
from ....base.numbers.precision import DOUBLE_EPSILON, TINIEST
from ....base.running.deadline import check_time
from ....eigensteps.vocabulary import Frames
from ...columns import inner_products, with_lengths
from ..constraints.unit_vectors import rotated
from ..problem import Problem
from .descent import STIFFNESS, Descent, norm_weights

ROUGH_STEPS, MEMORY = 120, 12
"""The most steps of L-BFGS in a round before refining, and the steps that it remembers."""

SMOOTH_ROUNDS = 6
"""The most updates of the multipliers before refining, for an objective that is one smooth function."""

REFINING_ROUNDS, REFINING_STEPS = {"brief": 4, "full": 14}, {"brief": 80, "full": 250}
"""The most updates of the multipliers when refining, and the most steps between two."""

GROWTH = 3
"""A penalty grows by this factor after a round that does not cut the error by as much."""

REFINING_POWER = 100
"""The p that the method of multipliers acts like at first. It was tuned on records."""

SMOOTH_STIFFNESS = 30.0
"""The first stiffness of the penalties for a smooth objective, which was tuned in the same way."""

FLAT_ENOUGH = 1e-2
"""With a gradient this short, what is left to gain is under the 0.1% by which starts are said to agree."""

MAX_STIFFNESS_DECADES = 2
"""A smooth objective has no norms to start from, so its first penalty varies by up to this instead.

A stiff penalty keeps apart minima that a soft one merges.
"""

SETTLED = 1e-10
"""A round that moves the multipliers by less than this share of the penalty is the last."""

UNCHANGED = 1e-5
"""A round that changes the score by this share gains a hundredth of the 0.1% by which starts are said to agree."""

MAX_DENSE = 200
"""The user's measure may have kinks, which full BFGS copes with far better. Past this many unknowns it is too slow."""

Loss = Callable[[Frames], tuple[float, Frames]]
"""From a frame to a value and its gradient."""


class GeneralDescent(Descent):
    """The rotation moves too if the objective or the constraint depends on the basis."""

    last_doublings = 8

    def __init__(self, problem: Problem, start: Frames, rotation: Frames | None = None) -> None:
        super().__init__(problem, start, rotation)
        self.objective = problem.objective
        self.lengths = self.constraint.lengths
        self.smooth_stiffness = SMOOTH_STIFFNESS
        self.weights = np.empty(0)  # the multipliers of the terms

    def descend(self, first_doublings: int, score_to_beat: float = math.inf) -> None:
        if self.objective.has_many_terms:
            return super().descend(first_doublings, score_to_beat)
        self.smooth_stiffness *= 10 ** min(first_doublings - 1, MAX_STIFFNESS_DECADES)
        self._descend_smoothly(SMOOTH_ROUNDS, ROUGH_STEPS)
        self.score = self._score_in_the_set()
        if not self.has_converged:
            # Under a stiff penalty the steps can run out at the very minimum. One more round then changes nothing.
            before = self.score
            self._descend_smoothly(1, ROUGH_STEPS)
            self.score = self._score_in_the_set()
            self.has_converged |= abs(self.score - before) <= UNCHANGED * self.problem.reach(before)

    def _score_in_the_set(self) -> float:
        """A point that misses the constraint can score below every frame, and would hide those that agree."""
        frame = self.frame()
        return self.smooth_loss(self.placed() if frame is None else frame)[0]

    def refine(self, *, briefly: bool = False) -> None:
        effort = "brief" if briefly else "full"
        method = self._refine_largest if self.objective.has_many_terms else self._descend_smoothly
        method(REFINING_ROUNDS[effort], REFINING_STEPS[effort])

    def placed(self) -> Frames:
        """The frame that the objective sees."""
        return rotated(self.vectors * self.lengths, self.rotation if self.problem.moves_rotation else None)

    def lagrangian(self, loss: Loss, stiffness: float, point: Floats) -> tuple[float, Floats]:
        """The value and the gradient at a point, which holds the vectors and then any rotation that moves."""

        def of_entries(units: Frames) -> tuple[float, Frames]:
            value, slope = loss(units * self.lengths)
            penalty, pull = self.penalties.on_entries(units, stiffness)
            return value + penalty, slope * self.lengths + pull

        vectors, matrix = self._unpacked(point)
        squares = inner_products(vectors, vectors)
        shrink = 1 / np.sqrt(np.where(squares > 0, squares, 1))
        units = vectors * shrink
        if matrix is None:
            value, slope = of_entries(units)
            rotation_slope = np.empty(0)
        else:
            value, slope, rotation_slope = _rotated_loss(of_entries, units, matrix)
            rotation_slope = self.constraint.confined_rotation(rotation_slope)
        penalty, pull = self.penalties.on_directions(units, stiffness)
        slope = self.constraint.confined(slope + pull)
        slope = (slope - units * inner_products(units, slope)) * shrink
        return value + penalty, np.append(slope, rotation_slope).view(float)

    def packed(self) -> Floats:
        moving = [self.vectors, self.rotation] if self.problem.moves_rotation else [self.vectors]
        return np.concatenate(moving, axis=None).view(float)

    def _unpacked(self, point: Floats) -> tuple[Frames, Frames | None]:
        entries = point.view(self.vectors.dtype)
        vectors = entries[: self.vectors.size].reshape(self.vectors.shape)
        if not self.problem.moves_rotation:
            return vectors, None
        return vectors, entries[self.vectors.size :].reshape(self.constraint.dimension, -1)

    def _minimise(self, loss: Loss, stiffness: float, steps: int) -> None:
        """Minimise the Lagrangian. If that is stopped, the vectors are still those of the last whole step."""
        from scipy.optimize import minimize

        def watched(point: Floats) -> tuple[float, Floats]:
            check_time()
            return self.lagrangian(loss, stiffness, point)

        def keep(point: Floats) -> None:
            reached[:] = point

        reached = self.packed()
        method, options = self._method(len(reached), steps)
        try:
            found = minimize(watched, reached.copy(), jac=True, method=method, options=options, callback=keep)
            keep(found.x)
            self.has_converged = found.nit < steps or np.linalg.norm(found.jac) < FLAT_ENOUGH
            self.lagrangian(loss, stiffness, reached)  # the penalties' forces must be those of this point
        finally:
            vectors, matrix = self._unpacked(reached)
            self.vectors = with_lengths(vectors, 1)
            if matrix is not None:
                self.rotation = self.constraint.rotation_near(matrix)

    def _method(self, unknowns: int, steps: int) -> tuple[str, dict[str, float]]:
        """SciPy's name for the optimiser, and its options."""
        if self.objective.is_own and unknowns <= MAX_DENSE:
            return "BFGS", {"maxiter": steps, "gtol": SETTLED}
        return "L-BFGS-B", {"maxiter": steps, "gtol": SETTLED, "maxcor": MEMORY, "ftol": DOUBLE_EPSILON}

    def _minimise_norm(self, doublings: int, stiffness: float) -> float:
        loss = partial(self.norm_loss, 2**doublings)
        self._minimise(loss, stiffness, ROUGH_STEPS)
        terms = self.objective.terms(self.placed())[0]
        self.weights = norm_weights(terms, 2**doublings)[1]
        return float(np.vdot(self.weights * terms, terms) / (np.vdot(self.weights, terms) + TINIEST))

    def norm_loss(self, p: int, frame: Frames) -> tuple[float, Frames]:
        """The logarithm of the terms' p-norm."""
        terms, pullback = self.objective.terms(frame)
        value, weights = norm_weights(terms, p)
        return value, pullback(weights / max(terms.max(), DOUBLE_EPSILON**2))

    def smooth_loss(self, frame: Frames) -> tuple[float, Frames]:
        (value,), pullback = self.objective.terms(frame)
        return value / self.problem.scale, pullback(np.array([1 / self.problem.scale]))

    def _descend_smoothly(self, rounds: int, steps: int) -> None:
        before = math.inf
        for _ in range(rounds):
            self._minimise(self.smooth_loss, self.smooth_stiffness, steps)
            error = self.penalties.update(self.smooth_stiffness)
            if error < SETTLED:
                break
            if error > before / GROWTH:
                self.smooth_stiffness *= GROWTH
            before = error

    def _refine_largest(self, rounds: int, steps: int) -> None:
        terms = self.objective.terms(self.placed())[0]
        top = max(terms.max(), DOUBLE_EPSILON**2)
        weights = self.weights if self.weights.any() else np.ones_like(terms)
        weights = weights / weights.sum()
        stiffness = REFINING_POWER * float((weights**2).sum())
        penalty = STIFFNESS * REFINING_POWER / len(self.vectors)
        before = math.inf
        for _ in range(rounds):
            loss = partial(self.multiplier_loss, weights, stiffness, top)
            self._minimise(loss, penalty, steps)
            terms = self.objective.terms(self.placed())[0]
            self.weights = _onto_simplex(weights + stiffness / top * terms)
            error = max(self.penalties.update(penalty), np.abs(self.weights - weights).max() / stiffness)
            weights = self.weights
            if error < SETTLED:
                break
            if error > before / GROWTH:
                stiffness *= GROWTH
            before = error

    def multiplier_loss(
        self, weights: Floats, stiffness: float, top: float, frame: Frames
    ) -> tuple[float, Frames]:
        """The augmented Lagrangian for the largest term, in units of `top`, at its best t."""
        terms, pullback = self.objective.terms(frame)
        moved = _onto_simplex(weights + stiffness / top * terms)
        shift = moved - weights
        return float(np.vdot(moved, terms) / top - np.vdot(shift, shift) / (2 * stiffness)), pullback(
            moved / top
        )


def _onto_simplex(values: Floats) -> Floats:
    """The nearest nonnegative weights that add up to 1. This is what minimising over t comes to."""
    falling = np.sort(values, axis=None)[::-1]
    level = ((np.cumsum(falling) - 1) / np.arange(1, values.size + 1)).max()
    return np.maximum(values - level, 0)


def _rotated_loss(loss: Loss, frame: Frames, matrix: Frames) -> tuple[float, Frames, Frames]:
    """The loss of polar(matrix) @ frame, with its gradients in the frame and in the matrix."""
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    value, slope = loss(left @ right @ frame)
    outer = slope @ frame.conj().T @ right.conj().T
    inner = left.conj().T @ outer
    within_span = left @ ((inner - inner.conj().T) / np.add.outer(values, values))
    out_of_span = (outer - left @ inner) / values
    return value, (left @ right).conj().T @ slope, (within_span + out_of_span) @ right
