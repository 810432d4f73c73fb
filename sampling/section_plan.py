"""The plan for draws from a slice, a face, or all the Gelfand-Tsetlin patterns."""

from dataclasses import dataclass, replace

import numpy as np

from ..base.aliases import Floats
from ..base.limits import LimitError
from ..construction.choices import ChoiceName
from ..eigensteps.polytope import Polytope
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import clamp
from .patterns import GelfandTsetlin
from .plan import REAL_HIT_AND_RUN, UNIFORM_INSTEAD, Plan
from .walks.sections import section_schedule, section_tables, why_no_real_law


@dataclass(frozen=True, kw_only=True)
class SectionPlan(Plan):
    @property
    def shuffled(self) -> bool:
        """A shuffle would take a frame out of the slice."""
        return False

    @property
    def _walks_on_frames(self) -> bool:
        return False

    @property
    def law(self) -> str:
        if not self.polytope.fixed and not self.polytope.tied:
            return super().law
        kind = "face" if self.polytope.tied else "slice"
        if "uniform" in (law := super().law):
            return law.replace("on the polytope", f"on the {kind}").replace(
                "eigensteps", f"eigensteps of the {kind}"
            )
        return f"{law}, given the fixed entries"

    def _tables(self, size: int, rng: np.random.Generator) -> Floats:
        section = self.polytope
        if isinstance(section, GelfandTsetlin):
            return section.sample(size, rng=rng)
        if section.dimension == 0:
            return section.table(np.empty((size, 0)))
        tables = section_tables(section, self.walk_field, self.schedules[0], size, rng)
        return tables if isinstance(section.whole, GelfandTsetlin) else clamp(tables)


def make_section_plan(wanted: Plan) -> SectionPlan:
    section = wanted.polytope
    if wanted.method not in ("auto", "hit-and-run"):
        raise ValueError(
            f"a slice or a face is drawn by method='auto' or method='hit-and-run', not {wanted.method!r}"
        )
    _check_law(wanted)
    field = wanted.walk_field
    needs_a_walk = section.dimension and not isinstance(section, GelfandTsetlin)
    schedules = (section_schedule(section, section.coordinates, field),) if needs_a_walk else ()
    method = REAL_HIT_AND_RUN if field == "real" else "hit-and-run"
    plan = SectionPlan(**vars(replace(wanted, method=method, schedules=schedules)))
    if not plan.mixed:
        raise LimitError("the walk does not mix on this slice or face within the limit on a pilot run")
    return plan


def _check_law(wanted: Plan) -> None:
    section = wanted.polytope
    if not isinstance(section.whole, Polytope):
        if wanted.gives_frames or wanted.field == "real":
            raise ValueError(
                "patterns with free row sums carry no frames: sample_eigensteps draws uniform ones"
            )
    elif wanted.method == "hit-and-run":
        if wanted.field == "real" and not wanted.gives_frames:
            raise ValueError("method='hit-and-run' cannot draw the eigensteps of real frames: leave it out")
    elif why := why_no_law(section, wanted.field, wanted.gives_frames):
        way_out = (
            "method='hit-and-run' draws frames on its uniform tables"
            if wanted.gives_frames
            else UNIFORM_INSTEAD
        )
        raise ValueError(
            f"this {'face' if section.tied else 'slice'} has no {wanted.field} natural law, since {why}: {way_out}"
        )


def why_no_law(section: Section, field: ChoiceName | None, gives_frames: bool = True) -> str | None:
    """None if the natural law has a meaning given the section's equations."""
    if field == "real":
        return why_no_real_law(section)
    if field == "complex" and gives_frames and (section.tied or section.is_thin):
        return "the limit of the laws beside it depends on the side from which it is reached"
    return None
