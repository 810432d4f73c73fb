"""Gauss and Newton's method on the conditions, first in floats and then to any number of digits.

For the later digits the errors are computed in high precision, but the step comes from one pseudo-inverse in floats.
Each step then gains about ten digits, and costs no more than evaluating the equations.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.running.deadline import check_time
from ..base.running.progress import stage
from .conditions import Conditions, jacobian

RANK_GAP = 1e-6
"""A singular value below this share of the largest belongs to a rotation, a family, or a singular direction."""

MAX_FLOAT_STEPS = 14
"""Regular equations need three. Singular ones halve the distance in each, and must get from 1e-3 to under the gap."""

FLOAT_ERROR = 1e-14
"""The rounding of the equations in floats."""

SOLVABLE_ERROR = 1e-9
"""Equations whose error stays above this in floats have no solution nearby."""

LEAST_GAIN = 8
"""A step in high precision that gains fewer bits than this shows singular equations."""

GUARD_DIGITS = 15
"""These cover the condition number, which the gap keeps under 1e6, and the sums over the vectors."""

_PRECISION = threading.RLock()


@contextmanager
def working_digits(digits: int) -> Iterator[None]:
    """FLINT has one precision for the whole process. So threads take turns, and each puts it back afterwards."""
    import flint

    with _PRECISION:
        earlier = flint.ctx.prec
        flint.ctx.dps = digits + 2 * GUARD_DIGITS
        try:
            with np.errstate(all="ignore"):  # FLINT's own arithmetic sets the flags that NumPy reports
                yield
        finally:
            flint.ctx.prec = earlier


def as_ball(value: Any) -> Any:
    import flint

    return flint.arb(value.numerator) / value.denominator if isinstance(value, Fraction) else flint.arb(value)


as_balls = np.frompyfunc(as_ball, 1, 1)
middles = np.frompyfunc(lambda ball: ball.mid(), 1, 1)


class Solution:
    """A point that solves some conditions in floats, and that can be given more digits if they are regular."""

    def __init__(self, conditions: Conditions, point: Floats) -> None:
        self.conditions = conditions
        self.point = point
        self.precise: Numbers = as_balls(point)
        self.digits = 0

    @classmethod
    def near(cls, conditions: Conditions, point: Floats) -> "Solution | None":
        errors = conditions.errors(point)
        for _ in range(MAX_FLOAT_STEPS):
            if np.abs(errors).max() <= FLOAT_ERROR:
                break
            trial = point - np.linalg.lstsq(jacobian(conditions.errors, point), errors, rcond=RANK_GAP)[0]
            trial_errors = conditions.errors(trial)
            if not np.linalg.norm(trial_errors) < np.linalg.norm(errors):
                break
            has_stalled = np.linalg.norm(trial_errors) > np.linalg.norm(errors) / 2
            point = trial
            errors = trial_errors
            if has_stalled:
                break
        return cls(conditions, point) if np.abs(errors).max() <= SOLVABLE_ERROR else None

    @cached_property
    def _decomposition(self) -> tuple[Floats, Floats]:
        """The pseudo-inverse of the Jacobian, and the directions that it cannot see, as rows."""
        matrix = jacobian(self.conditions.errors, self.point)
        left, values, right = np.linalg.svd(matrix, full_matrices=len(matrix) < matrix.shape[1])
        rank = int((values > RANK_GAP * values[0]).sum())
        return (right[:rank].T / values[:rank]) @ left[:, :rank].T, right[rank:]

    @property
    def free_directions(self) -> Floats:
        return self._decomposition[1]

    def reach(self, digits: int) -> bool:
        """Go on to this many digits. Returns False if the steps stall."""
        inverse = self._decomposition[0]
        before = math.inf
        with stage("finding more digits", digits) as advance:
            while self.digits < digits:
                check_time()
                # Early steps need only a few more digits than they have.
                with working_digits(min(2 * self.digits + GUARD_DIGITS, digits)):
                    errors = middles(self.conditions.errors(self.precise, as_ball))
                    mantissa, exponent = np.abs(errors).sum().mid().man_exp()
                    bits = int(exponent) + int(mantissa).bit_length()
                    known = (
                        int(-bits * math.log10(2)) - GUARD_DIGITS
                        if mantissa
                        else 2 * self.digits + GUARD_DIGITS
                    )
                    if mantissa and known < digits and bits > before - LEAST_GAIN:
                        return False
                    before = bits if mantissa else math.inf
                    unit = as_ball(2) ** bits
                    self.precise = middles(
                        self.precise - as_balls(inverse @ (errors / unit).astype(float)) * unit
                    )
                advance(max(min(known, digits) - self.digits, 0))
                self.digits = max(min(known, digits), self.digits)
        return True
