"""What the walks cost, in nominal nanoseconds on one core.

These choose a method and size a pilot run. They are constants and not clock readings, so one seed gives the same draws
on any machine. `python benchmarks/run.py costs` sets them beside a timing of the kernels.
"""

import math

from ...base.compiling.kernels import CALL_SECONDS, NANOSECOND
from ...construction.fields import Field
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part

ROTATION_NS = 45
"""A rotation draws its partners and its angle."""


ROTATION_NS_PER_RANK = {"real": 0.6, "complex": 1.0}
"""It then passes over the coordinates of its vectors."""


LANE_ROTATION_NS = 7
"""In lanes, each chain has this share of the first cost. The second stays as it is."""


MOVE_NS, MOVE_NS_PER_CHAIN = 15, 2
"""A hit-and-run move finds its neighbours once, and then does a little for each chain."""


REAL_MOVE_NS, REAL_MOVE_NS_PER_ENTRY = 4, 1
"""For the real law each chain does more, and passes over the entries of three rows."""


SPECTRUM_NS, SPECTRUM_NS_PER_SQUARED_RANK = 500, 80
"""A row of eigensteps is one call of a Hermitian eigensolver. At these sizes that grows as the square."""


PROBE_SWEEPS, RANK_PER_PROBE_SWEEP = 2, 20
"""A pilot's probes of one frame cost about this many sweeps, and one more for each so much rank."""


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
