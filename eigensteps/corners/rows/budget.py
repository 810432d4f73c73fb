"""How long the row engine will take, estimated from its first layers so that a refusal comes early.

The seconds are the nominal ones of `base/costs.py`.
"""

import math
from dataclasses import dataclass

import numpy as np

from ....base.limits import LimitError
from ...polytope import Polytope

STEP_SECONDS = 2e-5
"""A step from one state is a call from Python."""


FACE_SECONDS = 1e-6
"""That step then looks at each face of a small polytope."""


FACES_PER_VARIABLE = 4.7
"""The number of those faces grows by this factor with each variable of a row."""


PAIR_SECONDS = 5e-9
"""Comparing a state from one end with a state from the other."""


UNBOUNDED_SLOWDOWN = 100
"""How much slower all of that is in Python's unbounded integers."""

LEAST_TO_EXTRAPOLATE = 10
"""The growth of smaller layers says little."""

MAX_WIDTH = 30
"""Any wider group is as far out of reach, and would overflow these formulas."""


STILL_WORKS = "find some corners by LP with lp_vertices"


def _step_seconds(width: int) -> float:
    return STEP_SECONDS + FACE_SECONDS * FACES_PER_VARIABLE ** min(width, MAX_WIDTH)


def least_seconds(polytope: Polytope) -> float:
    """From the widths alone. After k groups, those of width w have had at least about k^(w−1) states."""
    layout = polytope.layout
    seconds = 0.0
    for part in np.unique(layout.group_parts):
        widths = np.diff(layout.group_starts)[layout.group_parts == part].tolist()
        for k, width in enumerate(widths):
            from_nearer_end = max(min(k, len(widths) - 1 - k), 1)
            states = from_nearer_end ** (min(width, MAX_WIDTH) - 1)
            seconds += states * _step_seconds(width)
    return seconds


@dataclass(frozen=True)
class Budget:
    max_seconds: float | None
    dimension: int
    unbounded: bool = False

    def check(self, sizes: list[list[int]], widths: list[list[int]]) -> None:
        """`sizes` has the layers so far from one end or both, and `widths` all the groups as seen from there."""
        seconds = 0.0
        middles = []
        for counts, side in zip(sizes, widths, strict=True):
            counts = _extrapolated(counts, side)
            # Where two ends meet, no step is taken from the middle layer.
            stepped_from = counts[:-1] if len(sizes) > 1 else counts
            seconds += sum(
                count * _step_seconds(width) for count, width in zip(stepped_from, side, strict=False)
            )
            middles.append(counts[-1])
        self.refuse_past(seconds + PAIR_SECONDS * math.prod(middles))

    def refuse_past(self, seconds: float) -> None:
        if self.unbounded:
            seconds *= UNBOUNDED_SLOWDOWN
        if self.max_seconds is not None and seconds > self.max_seconds:
            raise LimitError(
                f"the graph of this polytope's rows would take at least {float(f'{seconds:.2g}'):g} s, past the "
                f"limit of {self.max_seconds:g} s. "
                f"Override it with max_seconds=None or max_dimension={self.dimension}, or {STILL_WORKS}"
            )


def _extrapolated(counts: list[int], widths: list[int]) -> list[float]:
    """The layers up to the middle. Their growth is faster than a power, so a power fitted now errs low."""
    k = len(counts) - 1
    estimates = list(map(float, counts))
    if k > 1 and counts[k] >= max(LEAST_TO_EXTRAPOLATE, counts[k - 1]):
        power = math.log(counts[k] / counts[k - 1], k / (k - 1))
        for later in range(k + 1, (len(widths) + 1) // 2 + 1):
            if widths[later - 1] < widths[k - 1]:  # a part is ending
                break
            estimates.append(counts[k] * (later / k) ** min(power, MAX_WIDTH))
    return estimates
