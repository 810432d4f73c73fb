"""The plan for the method "independent", whose draws have weights."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...base.aliases import Floats
from ...base.running.blas_threads import one_blas_thread
from ...construction.choices import build_with
from ...construction.fields import field_type
from ...eigensteps.points import tables_of
from ..plan import CHUNK_ENTRIES, INDEPENDENT, Arrays, Plan
from ..scaling.scaled_untfs import check_scalable, has_untf_data, scaled_untfs
from ..walks import rotation_pilot
from ..walks.mixing import Schedule
from .proposals import Proposal
from .tables import suits_scaling, table_proposal

WEIGHTED_CHUNK_ENTRIES = CHUNK_ENTRIES // 4
"""The numbers in a chunk of independent frames, which are drawn in about the same time as a chunk of a walk."""

FEWEST_TRIAL_DRAWS, MOST_TRIAL_DRAWS, DRAWS_PER_TRIAL_DRAW = 20, 1000, 4
"""The most are enough to tell a good order of removal from a poor one. A small job pays for fewer."""

BY_WEIGHTS = ", by weighted independent draws"
"""How the law of such draws ends."""

ALL_WEIGHTS_ZERO = (
    "every draw has weight 0, as the data are close to a split: draw more, or use method='auto'"
)


@dataclass(frozen=True, kw_only=True)
class WeightedPlan(Plan):
    """Independent draws. With a proposal they begin as its tables, and without one as scaled Gaussian matrices."""

    log_weight_offset: float = 0  # a typical logarithm of a weight, which is taken off so that none overflows
    proposal: Proposal | None = None

    @property
    def chunk_size(self) -> int:
        """No chunk pays for a burn-in, and a draw is slower than a walk's, so chunks are smaller."""
        entries = self.polytope.M * self.polytope.N
        return self.recorded_chunk_size or math.ceil(WEIGHTED_CHUNK_ENTRIES / entries)

    @property
    def law(self) -> str:
        return (f"the {self.field} natural law" if self.gives_frames else super().law) + BY_WEIGHTS

    def draw(self, size: int, rng: np.random.Generator) -> Arrays:
        draws, log_weights = self.draw_with_logs(size, rng)
        return draws | {"weights": np.exp(log_weights - self.log_weight_offset)}

    def draw_with_logs(self, size: int, rng: np.random.Generator) -> tuple[Arrays, Floats]:
        polytope = self.polytope
        draws: Arrays = {}
        with one_blas_thread():
            if self.proposal is None:
                sweeps = sum(schedule.burn_in for schedule in self.schedules)
                dtype = field_type(self.walk_field)
                frames, log_weights = scaled_untfs(polytope.M, polytope.N, size, dtype, sweeps, rng)
                draws["frames"] = frames * math.sqrt(polytope.fractions.squared_lengths[0])
                if self.gives_tables:
                    draws["eigensteps"] = tables_of(polytope, draws["frames"])
            else:
                draws["eigensteps"], log_weights = self.proposal(size, rng)
                if self.gives_frames:
                    draws["frames"] = build_with(draws["eigensteps"], self.walk_field, rng)
        return draws, log_weights


def make_weighted_plan(wanted: Plan, size: int) -> WeightedPlan:
    polytope = wanted.polytope
    field = wanted.walk_field
    schedules = (Schedule(rotation_pilot.sweeps_after_weighing(polytope), 0),)
    plan = WeightedPlan(**vars(replace(wanted, method=INDEPENDENT, schedules=schedules)))
    if has_untf_data(polytope) and (wanted.gives_frames or suits_scaling(polytope, field)):
        check_scalable(polytope, field_type(field))
        trials = 1  # scaled matrices have nearly even weights
    else:
        plan = with_proposal(plan, size)
        trials = _trial_size(size)
    log_weights = plan.draw_with_logs(trials, np.random.default_rng(0))[1]
    if not np.isfinite(log_weights).any():
        raise ValueError(ALL_WEIGHTS_ZERO)
    return replace(plan, log_weight_offset=round(log_weights.max()))


def with_proposal(plan: WeightedPlan, size: int) -> WeightedPlan:
    """The proposal depends on the data, the field and the size alone, so a resumed run finds the same one."""
    with one_blas_thread():
        return replace(plan, proposal=table_proposal(plan.polytope, plan.walk_field, _trial_size(size)))


def _trial_size(size: int) -> int:
    return min(max(size // DRAWS_PER_TRIAL_DRAW, FEWEST_TRIAL_DRAWS), MOST_TRIAL_DRAWS)
