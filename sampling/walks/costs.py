"""What the walks cost, in the nominal seconds of `base/costs.py`."""

import math

from ...base.aliases import Field
from ...base.costs import (
    CALL_SECONDS,
    LANE_ROTATION_NS,
    MOVE_NS,
    MOVE_NS_PER_CHAIN,
    NANOSECOND,
    PROBE_SWEEPS,
    RANK_PER_PROBE_SWEEP,
    REAL_MOVE_NS,
    REAL_MOVE_NS_PER_ENTRY,
    ROTATION_NS,
    ROTATION_NS_PER_RANK,
    SPECTRUM_NS,
    SPECTRUM_NS_PER_SQUARED_RANK,
)
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part


def rotation_sweep_seconds(part: Part, field: Field, chains: int = 1) -> float:
    """One sweep of rotations over the vectors of a part, for one chain or for all those in the lanes."""
    set_up = ROTATION_NS if chains == 1 else LANE_ROTATION_NS
    return chains * len(part.vectors) * (set_up + part.rank * ROTATION_NS_PER_RANK[field]) * NANOSECOND


def probe_seconds(part: Part, sweep_seconds: float) -> float:
    """Measuring a pilot's frames once, given the time of one sweep of them."""
    return sweep_seconds * (PROBE_SWEEPS + part.rank / RANK_PER_PROBE_SWEEP)


def hit_and_run_sweep_seconds(polytope: Polytope, field: Field, chains: int) -> float:
    """One sweep of all the chains."""
    each = MOVE_NS_PER_CHAIN
    if field == "real":
        each = REAL_MOVE_NS + REAL_MOVE_NS_PER_ENTRY * polytope.M
    return polytope.layout.variable_count * (MOVE_NS + each * chains) * NANOSECOND


def eigensteps_seconds(polytope: Polytope) -> float:
    """Finding the table of one frame."""
    rank = polytope.M if polytope.is_completion else sum(part.rank for part in polytope.parts)
    return polytope.N * (SPECTRUM_NS + SPECTRUM_NS_PER_SQUARED_RANK * rank**2) * NANOSECOND


def sweeps_per_call(sweep_seconds: float) -> int:
    """The most sweeps to make in one compiled call."""
    return math.ceil(CALL_SECONDS / sweep_seconds)
