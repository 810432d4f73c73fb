"""A user's own function as a measure. It may be written for one frame or for a batch."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Numbers
from ...base.running.deadline import check_time
from ...eigensteps.polytope import Polytope
from ...eigensteps.tables import read_frames
from ...eigensteps.vocabulary import Frames
from ..fields import gaussian, haar, real_view
from .record import Measure, Objective, Pullback

MAX_NAME = 27
"""MATLAB's 31 characters, less room for a number."""

RESERVED_NAMES = ("", "lambda", "frames", "eigensteps", "weights", "method", "seed", "spectrum")
"""A saved result has other uses for these, so a user's function cannot go by them."""

DIFFERENCE_STEP = 1e-7
"""For forward differences, relative to the entries: a little above the square root of rounding."""

DIFFERENCES_AT_ONCE = 64
"""The moved copies of a frame that go into one batch. The clock is read between batches."""

CHECKING_STEPS = (1e-3, 1e-5, 1e-7)
"""A gradient must agree with central differences at one of these steps. Noise needs a long one, and kinks a short."""

CHECKED_POINTS = 3
"""A mistake can vanish at one point, as a missing conjugate does where an entry is real. At three it hardly can."""

CHECKED_DIRECTIONS = 3
"""One random direction shows a wrong entry anywhere, unless it is nearly orthogonal to the mistake."""

GRADIENT_AGREEMENT = 0.01
"""The share by which the two may differ. A missing factor, sign or conjugate is far outside it."""


class _EitherKind:
    """A function of a batch, made from a function of one frame or of a batch. The first call finds out which."""

    def __init__(self, function: Callable[[Frames], Any], name: str) -> None:
        self.function = function
        self.name = name
        self.takes_batches: bool | None = None

    def __call__(self, frame: ArrayLike) -> Any:
        frames = read_frames(frame)
        batch = frames.reshape(-1, *frames.shape[-2:])
        values = self._values(batch) if len(batch) else np.empty(0)
        if np.isnan(values).any():
            raise ValueError(f"{self.name} must give a real number for each frame, and never NaN")
        return values if frames.ndim == 3 else values[0].item()

    def _values(self, batch: Frames) -> Numbers:
        if self.takes_batches is None:
            return self._first_values(batch)
        return self._of_batch(batch) if self.takes_batches else self._one_by_one(batch)

    def _first_values(self, batch: Frames) -> Numbers:
        """A trial batch must not have the length of a row or a column, which a function of one frame might return."""
        telling = [size for size in (len(batch), 2, 3, 4) if size not in (1, *batch.shape[1:])]
        trial = np.resize(batch, (telling[0], *batch.shape[1:]))
        try:
            values = self._of_batch(trial)
        except Exception as as_batch:  # a function of one frame can fail on a batch in any way
            try:
                values = self._one_by_one(batch)
            except Exception as as_single:
                raise as_single from as_batch
            self.takes_batches = False
            return values
        self.takes_batches = True
        return values if len(trial) == len(batch) else self._of_batch(batch)

    def _of_batch(self, batch: Frames) -> Numbers:
        return self._checked(np.asarray(self.function(batch.copy())), len(batch))

    def _one_by_one(self, batch: Frames) -> Numbers:
        return np.concatenate([self._checked(np.ravel(self.function(frame.copy())), 1) for frame in batch])

    def _checked(self, values: Numbers, count: int) -> Numbers:
        if values.shape != (count,) or values.dtype.kind not in "fiub":
            raise ValueError(
                f"{self.name} must give one real number for a frame, or a real number for each of a batch of frames, "
                f"but it gave {values.dtype} of shape {values.shape}"
            )
        return values


def own_measure(function: Callable[..., Any], gradient: Any = None) -> Measure:
    """The record of a user's function, under a name that any file can hold.

    `gradient` is a function, True if the measure gives its gradient too, or None for differences.
    """
    if not (gradient is None or gradient is True or callable(gradient)):
        raise ValueError(f"gradient must be a function of a frame, True or None, not {gradient!r}")
    name = re.sub(r"[^A-Za-z0-9]+", "_", getattr(function, "__name__", "")).strip("_0123456789")[:MAX_NAME]
    if name in RESERVED_NAMES:
        name = "own_measure"
    value = _EitherKind((lambda frame: function(frame)[0]) if gradient is True else function, name)

    def objective(_: Polytope) -> Objective:
        slope = _GivenSlope(value, function, gradient) if gradient else _Differences(value)

        def terms(frame: Frames) -> tuple[Floats, Pullback]:
            here, found = slope(frame)
            return np.array([here], dtype=float), lambda weights: weights[0] * found

        return Objective(varying=value, terms=terms, depends_on_basis=True, is_own=True)

    return Measure(
        name=name,
        label=name.replace("_", " "),
        value=value,
        direction="lower",
        is_own=True,
        gradient=objective,
    )


class _Differences:
    def __init__(self, value: _EitherKind) -> None:
        self.value = value

    def __call__(self, frame: Frames) -> tuple[float, Frames]:
        here = self.value(frame)
        slope = np.zeros(frame.shape, frame.dtype)
        slopes = real_view(slope).ravel()
        step = DIFFERENCE_STEP * np.abs(frame).max()
        at_once = DIFFERENCES_AT_ONCE if self.value.takes_batches else 1
        for start in range(0, len(slopes) if math.isfinite(here) else 0, at_once):
            check_time()
            places = np.arange(start, min(start + at_once, len(slopes)))
            moved = np.array([frame] * len(places), order="C")
            real_view(moved).reshape(len(places), -1)[np.arange(len(places)), places] += step
            slopes[places] = np.nan_to_num((self.value(moved) - here) / step, posinf=0, neginf=0)
        return here, slope


class _GivenSlope:
    """The user's gradient. Its first call checks it against differences, and finds whether it takes batches."""

    def __init__(self, value: _EitherKind, function: Callable[..., Any], gradient: Any) -> None:
        self.value = value
        self.function = function
        self.gradient = gradient
        self.takes_batches: bool | None = None

    def __call__(self, frame: Frames) -> tuple[float, Frames]:
        if self.takes_batches is None:
            self._settle(frame)
        return self._both(frame, bool(self.takes_batches))

    def _both(self, frame: Frames, as_batch: bool) -> tuple[float, Frames]:
        given = frame[None].copy() if as_batch else frame.copy()
        here, slope = (
            self.function(given) if self.gradient is True else (self.value(frame), self.gradient(given))
        )
        if np.shape(slope) != given.shape or np.isnan(slope).any():
            raise ValueError(f"the gradient must be an array of numbers of the frame's shape, {frame.shape}")
        slope = np.reshape(slope, frame.shape)
        return np.asarray(here).item(), slope if np.iscomplexobj(frame) else np.real(slope)

    def _settle(self, frame: Frames) -> None:
        rng = np.random.default_rng(0)
        M = len(frame)
        rotated = haar(CHECKED_POINTS, M, M, frame.dtype, rng) @ frame
        # The frame itself may lie on a kink, as it does where two vectors are orthogonal.
        size = np.abs(frame).max() or 1.0
        points = rotated + CHECKING_STEPS[0] * size * gaussian(rotated.shape, frame.dtype, rng)
        directions = size * gaussian((CHECKED_DIRECTIONS, *frame.shape), frame.dtype, rng)
        self.value(points[0])
        faults = []
        for as_batch in (bool(self.value.takes_batches), not self.value.takes_batches):
            try:
                for point in points:
                    self._check(point, self._both(point, as_batch)[1], directions)
            except Exception as fault:  # the wrong kind of argument can fail in any way
                faults.append(fault)
            else:
                self.takes_batches = as_batch
                return
        raise faults[0]

    def _check(self, point: Frames, slope: Frames, directions: Frames) -> None:
        claimed = np.real((slope.conj() * directions).sum(axis=(1, 2)))
        measured = claimed
        for step in CHECKING_STEPS:
            ahead, behind = (self.value(point + sign * step * directions) for sign in (1, -1))
            if not (np.isfinite(ahead).all() and np.isfinite(behind).all()):
                return
            measured = (ahead - behind) / (2 * step)
            if np.linalg.norm(measured - claimed) <= GRADIENT_AGREEMENT * np.linalg.norm(measured):
                return
        raise ValueError(
            f"the gradient does not match the measure: along a random direction it gives the slope {claimed[0]:.4g}, "
            f"but differences give {measured[0]:.4g}. For a complex frame it must be ∂/∂Re + i ∂/∂Im"
        )
