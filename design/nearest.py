"""The frame with a given spectrum and lengths that is nearest to another.

All candidates have one norm, so the nearest has the greatest inner product with the given frame. The best rotation
is a Procrustes problem. The rest is a descent along the set of frames, with Barzilai and Borwein's steps.
"""

from __future__ import annotations

import itertools
import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Indices
from ..base.numbers.notation import counted
from ..base.numbers.precision import epsilon_of
from ..base.running.blas_threads import one_blas_thread
from ..base.running.progress import stage
from ..construction.decompose import AccuracyWarning
from ..construction.fields import gaussian, polar
from ..construction.given_operator import GivenOperator
from ..construction.measures.batches import zero_vectors
from ..construction.measures.spectral import residual
from ..eigensteps.polytope import Polytope, check_from_zero
from ..eigensteps.schur_horn import InfeasibleError
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .block import LENGTH_TOLERANCE
from .manifold import Manifold
from .search.constraints.polytope_frames import some_frame

MAX_STEPS = 300
"""A frame near the set needs about five steps of the descent, and a Gaussian one under a hundred."""

MAX_HALVINGS = 12
"""A step that still gains nothing at 1/4096 of its length ends the descent."""

MAX_NEWTON_STEPS = 1500
"""The steps that the retractions of one descent may take, which is five for each of its own. No further start is made
once the search has taken this many.
"""

SLOPE_TOLERANCE = 1e-6
"""The descent ends when the slope is this share of the distance. The distance is then right to about its square."""

ROUGH_SLOPE_TOLERANCE = 1e-3
"""Enough to tell two local minima apart. Of several starts, only the best goes on to the finer tolerance."""

GAIN_TOLERANCE = 1e-11
"""It also ends when a step gains only this share of the distance."""

UNFINISHED_GAIN = 1e-3
"""A descent that runs out of steps is called unfinished if its last half still gained this share of the distance."""

NUDGES = (1e-12, 1e-9, 1e-6, 1e-3, 0.1, 0.3, 1.0)
"""Random changes to the start, relative to each vector. The least that moves it off a split or a zero is taken."""

RESTART_NUDGES = (1e-3, 0.1, 0.3, 1.0)
"""The changes from which a frame that is far from the set is started again, in turn."""

FAR = 0.02
"""Past this share of its norm from the set, a frame was seen to have several locally nearest ones."""

MAX_RESTARTS, RESTART_ENTRIES = 12, 3000
"""Such a frame gets this many more starts, or as many as have this many entries in all, which takes about a second."""

MAX_NAMED_VECTORS = 5
"""The vectors that a message lists by number, so that it stays on one line."""


def nearest_frame(
    frame: ArrayLike,
    polytope: Polytope | None = None,
    *,
    keep_zeros: bool = False,
    operator: ArrayLike | None = None,
) -> Frames:
    """The frame with a polytope's spectrum and lengths that is nearest to a given one, in the Frobenius norm.

    The minimum is local. Close to the polytope's frames it is nearly always the global one. The result is the same on
    every call.

    Parameters
    ----------
    frame
        One frame (M, N), real or complex. It may be rank deficient, split, or hold zero vectors.
    polytope
        The spectrum and lengths to reach. The default is that of the unit norm tight frames.
    keep_zeros
        Whether zero vectors stay zero. The polytope then describes the other vectors, or has zero lengths there.
    operator
        A Hermitian matrix (M, M) with the polytope's spectrum. The result then has FF* equal to it, to 1e-12 of the
        largest eigenvalue. A complex one needs a complex frame.

    Returns
    -------
    ndarray
        The frame (M, N), over the same field. Its spectrum and lengths hold to 1e-12 of the largest eigenvalue.

    Raises
    ------
    ValueError
        If the frame has another shape than the polytope's.
    InfeasibleError
        If there is no polytope and N is less than M.

    Warns
    -----
    UserWarning
        If a zero vector is given a direction.
    AccuracyWarning
        If the search had to start far from the given frame, or was cut short, so that a nearer frame may exist.

    See Also
    --------
    residual : How far a frame is from having given data.

    Notes
    -----
    Newton's method first reaches the set of valid frames. Steps along that set then go toward the given frame, so the
    result is a local minimum of the distance.

    Examples
    --------
    >>> import framespace as fs
    >>> rounded = [[1, -0.5, -0.5], [0, 0.87, -0.87]]
    >>> fs.nearest_frame(rounded).round(4)[1, 1:].tolist()
    [0.866, -0.866]
    """
    given = read_frames(frame)
    if given.ndim != 2:
        raise ValueError(f"nearest_frame takes one frame, not a batch of shape {given.shape}")
    polytope = target_polytope(frame, polytope, keep_zeros)
    fixed = None if operator is None else GivenOperator(operator, polytope, given.dtype)
    if not any(polytope.fractions.spectrum):
        return np.zeros_like(given)
    if fixed is None and residual(polytope, given) <= LENGTH_TOLERANCE:
        return given.copy()
    if len(directed := _zeros_with_a_length(frame, polytope)):
        warnings.warn(
            f"{_naming_zeros(directed)}, and the nearest frame gives a zero vector a direction of its own choosing. "
            "To leave zero vectors as they are, use keep_zeros=True",
            stacklevel=2,
        )
    with one_blas_thread(), stage("moving the frame"):
        search = _Search(polytope, given) if fixed is None else _SearchWithOperator(polytope, given, fixed)
        found = search.nearest()
    if found.doubt:
        warnings.warn(f"a much nearer frame may exist, because {found.doubt}", AccuracyWarning, stacklevel=2)
    return found.frame


def target_polytope(frame: ArrayLike, polytope: Polytope | None, keep_zeros: bool) -> Polytope:
    """The polytope that `nearest_frame` aims at, with a length for every vector of the frame."""
    given = read_frames(frame)
    M, N = given.shape
    moving = ~zero_vectors(given, epsilon_of(frame)) if keep_zeros else np.full(N, True)
    count = int(moving.sum())
    if polytope is None:
        if count < M:
            raise InfeasibleError(
                f"{count} {'nonzero ' if keep_zeros else ''}vectors in dimension {M} cannot be a tight frame. Give "
                "the data to reach as polytope=…, or read the frame with transpose=True if the "
                "vectors are the rows"
            )
        polytope = Polytope.untf(M, count)
    check_from_zero(polytope, "nearest_frame", "see complete_frame")
    if polytope.N == count < N:
        lengths = np.zeros(N, dtype=object)
        lengths[moving] = polytope.fractions.squared_lengths
        polytope = Polytope(polytope.fractions.spectrum, lengths)
    if given.shape != (polytope.M, polytope.N):
        raise ValueError(f"the polytope's frames have shape {polytope.M, polytope.N}, not {given.shape}")
    if keep_zeros and len(directed := _zeros_with_a_length(frame, polytope)):
        raise ValueError(
            f"{_naming_zeros(directed)} and must stay so, but the data say otherwise: give the data of the other "
            f"{counted(count, 'vector')} alone"
        )
    return polytope


def _zeros_with_a_length(frame: ArrayLike, polytope: Polytope) -> Indices:
    has_length = np.array(polytope.fractions.squared_lengths, dtype=bool)
    return np.flatnonzero(zero_vectors(read_frames(frame), epsilon_of(frame)) & has_length)


def _naming_zeros(places: Indices) -> str:
    if len(places) == 1:
        return f"vector {places[0] + 1} is zero"
    numbers = ", ".join(map(str, places[:MAX_NAMED_VECTORS] + 1))
    if len(places) > MAX_NAMED_VECTORS:
        numbers += f" and {len(places) - MAX_NAMED_VECTORS:,} more"
    return f"vectors {numbers} are zero"


@dataclass(frozen=True)
class _Candidate:
    """A frame of the set, rotated to be as near as it can to the given one."""

    point: Frames  # in the rows of the manifold
    rotation: Frames
    distance: float
    doubt: str | None = None  # why it may not be even a local minimum near the given frame

    @property
    def frame(self) -> Frames:
        return self.rotation @ self.point


class _Search:
    def __init__(self, polytope: Polytope, given: Frames) -> None:
        self.polytope = polytope
        self.manifold = Manifold(polytope)
        self.rng = np.random.default_rng(0)
        # Scaling the given frame does not change which is nearest.
        self.norm = math.sqrt(sum(polytope.fractions.spectrum))
        given = given / (np.abs(given).max() or 1)
        self.given = given * (self.norm / (np.linalg.norm(given) or 1))

    def nearest(self) -> _Candidate:
        start = self._start(NUDGES)
        best = self._descend(start, ROUGH_SLOPE_TOLERANCE)
        if best.distance > FAR * self.norm:
            restarts = min(MAX_RESTARTS, RESTART_ENTRIES // self.given.size)
            for nudge in itertools.islice(itertools.cycle(RESTART_NUDGES), restarts):
                if self.manifold.newton_steps > MAX_NEWTON_STEPS:
                    break
                other = self._descend(self._start([nudge]), ROUGH_SLOPE_TOLERANCE)
                if other.distance < best.distance:
                    best = other
        return self._descend(replace(best, doubt=start.doubt), SLOPE_TOLERANCE)

    def _placed(self, point: Frames) -> _Candidate:
        rotation = self._rotation_near(self.given @ point.conj().T)
        return _Candidate(point, rotation, float(np.linalg.norm(rotation @ point - self.given)))

    def _rotation_near(self, matrix: Frames) -> Frames:
        return polar(matrix)

    def _in_own_rows(self, frame: Frames) -> Frames:
        return self.manifold.in_own_rows(frame)

    def _retract(self, point: Frames) -> Frames | None:
        return self.manifold.retract(point)

    def _tangent(self, point: Frames, direction: Frames) -> Frames:
        return self.manifold.tangent(point, direction)

    def _start(self, nudges: Iterable[float]) -> _Candidate:
        sizes = np.sqrt(np.array(self.polytope.fractions.squared_lengths, dtype=float) / self.polytope.M)
        for nudge in nudges:
            nudged = self.given + nudge * sizes * gaussian(self.given.shape, self.given.dtype, self.rng)
            point = self._retract(self._in_own_rows(nudged))
            if point is None:
                continue
            if nudge > max(NUDGES[0], residual(self.polytope, self.given)):
                return replace(self._placed(point), doubt="the search had to start away from the given frame")
            return self._placed(point)
        point = some_frame(self.polytope, self.given.dtype, self.rng)
        return replace(self._placed(point), doubt="the search had to start from an unrelated frame")

    def _descend(self, start: _Candidate, slope_tolerance: float) -> _Candidate:
        last_newton_step = self.manifold.newton_steps + MAX_NEWTON_STEPS
        here = start
        slope = self._slope(here)
        step = 1.0
        distances = [here.distance]
        while len(distances) <= MAX_STEPS and self.manifold.newton_steps < last_newton_step:
            if np.linalg.norm(slope) <= slope_tolerance * here.distance:
                return replace(here, doubt=start.doubt)
            there, step = self._line_search(here, slope, step)
            if here.distance - there.distance <= GAIN_TOLERANCE * there.distance:
                return replace(there, doubt=start.doubt)
            next_slope = self._slope(there)
            step = _barzilai_borwein(there.point - here.point, slope - next_slope) or 2 * step
            here = there
            slope = next_slope
            distances.append(here.distance)
        if distances[len(distances) // 2 - 1] > here.distance * (1 + UNFINISHED_GAIN):
            return replace(
                here, doubt="the search reached its limit of steps while it was still getting nearer"
            )
        return replace(here, doubt=start.doubt)

    def _slope(self, here: _Candidate) -> Frames:
        return self._tangent(here.point, here.rotation.conj().T @ self.given - here.point)

    def _line_search(self, here: _Candidate, slope: Frames, step: float) -> tuple[_Candidate, float]:
        """The first frame that is nearer as the step is halved, and that step. It is `here` if there is none."""
        for _ in range(MAX_HALVINGS):
            point = self._retract(here.point + step * slope)
            if point is not None and (there := self._placed(point)).distance < here.distance:
                return there, step
            step /= 2
        return here, step


class _SearchWithOperator(_Search):
    """The points have a diagonal operator, and the rotation keeps each row to the eigenspace of its eigenvalue."""

    def __init__(self, polytope: Polytope, given: Frames, operator: GivenOperator) -> None:
        super().__init__(polytope, given)
        self.operator = operator

    def _rotation_near(self, matrix: Frames) -> Frames:
        return self.operator.rotation_near(matrix, self.manifold.eigenvalues)

    def _in_own_rows(self, frame: Frames) -> Frames:
        return self.manifold.in_own_rows(self.operator.nearest_with_any_lengths(frame))

    def _retract(self, point: Frames) -> Frames | None:
        return self.manifold.retract_diagonal(point)

    def _tangent(self, point: Frames, direction: Frames) -> Frames:
        return self.manifold.tangent_with_operator(point, direction)


def _barzilai_borwein(move: Frames, change_of_slope: Frames) -> float | None:
    """The step that suits the curvature along the last move, or None if that is not positive."""
    curvature = np.vdot(move, change_of_slope).real
    return float(np.vdot(move, move).real / curvature) if curvature > 0 else None
