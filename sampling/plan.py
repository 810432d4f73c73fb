"""What a call will draw and how: the method, its schedule, and the chunks into which the work is cut."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.arguments import whole_number
from ..base.limits import LimitError
from ..construction.choices import ChoiceName, build_with
from ..construction.fields import Field
from ..eigensteps.points import tables_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from .mixtures import interior_tables
from .walks import completions, hit_and_run, rotation_pilot, rotations
from .walks.costs import eigensteps_seconds, hit_and_run_sweep_seconds
from .walks.infinite_mass import check_finite_mass
from .walks.mixing import Schedule

MAX_SAMPLES = 10**12
"""Weeks of work for one core at the smallest size, so more is a slip of the keyboard."""

Method = Literal["auto", "rotations", "hit-and-run", "lp"]
METHODS = ("auto", "rotations", "hit-and-run", "lp")

REAL_HIT_AND_RUN = "real hit-and-run"
"""The walk on tables that has the real law. "auto" chooses it. The plain "hit-and-run" is always uniform."""

INDEPENDENT = "independent"
"""The one method whose draws have weights. It is open only to callers that pass the weights on."""

CHUNK_ENTRIES = 2**20
"""The numbers in a chunk: 8 MiB of floats, drawn in a fraction of a second."""

MIN_CHUNK, MAX_CHUNK_ENTRIES = 32, 16 * CHUNK_ENTRIES
"""Each chunk pays for a burn-in, so it holds this many draws unless they come to more than this many numbers."""


MAX_PILOT_DIMENSION = 500
"""Above this, the pilot run of hit-and-run takes longer than choosing it could save."""

UNIFORM_INSTEAD = "field='complex' gives uniform tables"
UNIFORM_TABLES_FOR_FRAMES = "method='hit-and-run' draws real frames on uniform tables"

Arrays = dict[str, Numbers]
"""Named arrays, with the draws along their first axes."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Draws of tables, of frames, or of both.

    A plan depends on the data alone. Each chunk is drawn by chains of its own from a seed
    of its own, so the result does not depend on who draws which chunk.
    """

    polytope: Any  # a Polytope, or a Section in a SectionPlan
    field: ChoiceName | None  # whose natural law is meant; None and "identity" have uniform tables
    gives_tables: bool
    gives_frames: bool
    method: str = "auto"
    schedules: tuple[Schedule, ...] = ()
    recorded_chunk_size: int | None = None  # of a run that is resumed
    may_shuffle: bool = True  # a run begun in format 1 goes on without

    @property
    def chunk_size(self) -> int:
        entries = self.polytope.M * self.polytope.N
        usual = max(CHUNK_ENTRIES // entries, min(MIN_CHUNK, math.ceil(MAX_CHUNK_ENTRIES / entries)))
        return self.recorded_chunk_size or usual

    @property
    def walk_field(self) -> Field:
        """The field whose natural frames have these tables."""
        return "real" if self.field == "real" and self.method != "hit-and-run" else "complex"

    @property
    def mixed(self) -> bool:
        return all(schedule.mixed for schedule in self.schedules)

    @property
    def law(self) -> str:
        """The distribution of the draws, in words."""
        if self.gives_frames or self.method == "lp":
            return law_of_frames(self.field, self.method, self.shuffled)
        return "the real natural law" if self.walk_field == "real" else "uniform on the polytope"

    @property
    def shuffled(self) -> bool:
        """Whether vectors of equal length must be shuffled, so that none of them is special.

        Under the natural law they are already alike. Frames that come with their tables must stay on them.
        """
        is_natural = self.method != "lp" and self.field == self.walk_field
        if is_natural or self.gives_tables or not self.may_shuffle:
            return False
        lengths = self.polytope.fractions.squared_lengths
        return len(set(lengths)) < len(lengths)

    @property
    def _walks_on_frames(self) -> bool:
        return self.method == "rotations" and completions.has_fixed_operator(self.polytope)

    def draw(self, size: int, rng: np.random.Generator) -> Arrays:
        if self._walks_on_frames and not self.gives_tables and self.field != "identity":
            return {"frames": self._rotated_frames(size, rng)}
        tables = self._tables(size, rng)
        if not self.gives_frames:
            return {"eigensteps": tables}
        frames = build_with(tables, self.field or "real", rng)
        if self.shuffled:
            return {"frames": _shuffle_equals(frames, self.polytope, rng)}
        return {"eigensteps": tables, "frames": frames}

    def _rotated_frames(self, size: int, rng: np.random.Generator) -> Frames:
        frames = rotations.diagonal_frames(self.polytope, self.walk_field, self.schedules, size, rng)
        if self.polytope.is_completion:
            return completions.turned_onto_the_operator(self.polytope, frames, rng)
        return rotations.rotated_at_random(frames, self.polytope.M, rng)

    def _tables(self, size: int, rng: np.random.Generator) -> Floats:
        polytope = self.polytope
        if polytope.dimension == 0:
            return polytope.table(np.empty((size, 0)))
        if self.method == "lp":
            return interior_tables(polytope, size, rng)
        if not self._walks_on_frames:
            walk = completions if self.method == "rotations" else hit_and_run
            return walk.draw_tables(polytope, self.walk_field, self.schedules[0], size, rng)
        if polytope.is_completion:
            return tables_of(polytope, self._rotated_frames(size, rng))
        frames = rotations.diagonal_frames(polytope, self.walk_field, self.schedules, size, rng)
        return tables_of(polytope, frames)


def law_of_frames(field: ChoiceName | None, method: str, is_shuffled: bool = False) -> str:
    """The distribution of the frames that a method draws, in words."""
    if method == "lp":
        return "mixtures of random corners, not uniform"
    if field == "complex" or (field == "real" and method != "hit-and-run"):
        return "the natural law"
    if is_shuffled:
        return "uniform eigensteps with equal vectors shuffled, not the natural law"
    return "uniform eigensteps, not the natural law"


def _shuffle_equals(frames: Frames, polytope: Polytope, rng: np.random.Generator) -> Frames:
    """Put the vectors of each length in a random order, among their own places."""
    kinds = np.unique(np.array(polytope.fractions.squared_lengths, dtype=object), return_inverse=True)[1]
    shuffled_by_kind = np.argsort(kinds + rng.random((len(frames), polytope.N)) / 2, axis=1)
    place_by_kind = np.argsort(np.argsort(kinds, kind="stable"))
    return np.take_along_axis(frames, shuffled_by_kind[:, None, place_by_kind], axis=2)


def make_plan(wanted: Plan) -> Plan:
    """Settle the method and its schedule. Refuse if the draws could not have the law that is wanted."""
    _check_law(wanted)
    if wanted.method == "lp":
        return wanted
    for plan in _walks_to_try(wanted):
        if plan.mixed:
            return plan
    if wanted.method != "auto":
        raise ValueError(
            f"the walk ({wanted.method}) does not mix on these data, so its draws would be biased: "
            "use method='auto', which tries the other walks"
        )
    raise LimitError(
        "no walk mixes on these data within the limit on a pilot run, so the draws would be biased: "
        "method='independent' needs no walk, and method='lp' gives frames of another law"
    )


def _check_law(wanted: Plan) -> None:
    method = wanted.method
    if method == INDEPENDENT:
        raise ValueError(
            "independent draws have weights, which this would lose: use weighted_untf, iter_samples or save_run"
        )
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if wanted.field != "real":
        return
    if method in ("auto", "rotations"):
        check_finite_mass(
            wanted.polytope, UNIFORM_TABLES_FOR_FRAMES if wanted.gives_frames else UNIFORM_INSTEAD
        )
    elif not wanted.gives_frames:
        raise ValueError(
            f"the method {method!r} cannot draw the eigensteps of real frames: leave out the method or the field"
        )


def _walks_to_try(wanted: Plan) -> Iterator[Plan]:
    """Plans that have the law if they mix, the quickest first. Each may cost a pilot run."""
    if wanted.method == "hit-and-run":
        yield _by_hit_and_run(wanted)
        return
    polytope = wanted.polytope
    needs_tables = wanted.gives_tables or not completions.has_fixed_operator(polytope)
    is_free = wanted.method == "auto"
    if is_free and needs_tables and (most := _sweeps_to_break_even(polytope, wanted.walk_field)):
        yield _by_hit_and_run(wanted, most)
    yield _by_rotations(wanted)
    if is_free and polytope.dimension <= MAX_PILOT_DIMENSION:
        yield _by_hit_and_run(wanted)


def _by_rotations(wanted: Plan) -> Plan:
    polytope = wanted.polytope
    field = wanted.walk_field
    if completions.has_fixed_operator(polytope):
        schedules = tuple(rotation_pilot.schedule(part, field) for part in polytope.parts)
    else:
        schedules = (completions.schedule(polytope, field),)
    return replace(wanted, method="rotations", schedules=schedules)


def _by_hit_and_run(wanted: Plan, max_thinning: float = math.inf) -> Plan:
    polytope = wanted.polytope
    field = wanted.walk_field
    schedules = (hit_and_run.schedule(polytope, field, max_thinning),) if polytope.dimension else ()
    return replace(wanted, method=REAL_HIT_AND_RUN if field == "real" else "hit-and-run", schedules=schedules)


def _sweeps_to_break_even(polytope: Polytope, field: Field) -> float:
    """The sweeps of hit-and-run that cost as much as a table by rotations, or 0 if it is sure to need more."""
    if polytope.dimension == 0:
        return math.inf
    if polytope.dimension > MAX_PILOT_DIMENSION and not hit_and_run.needs_no_pilot(polytope):
        return 0
    chains = hit_and_run.CHAINS[field]
    sweeps = eigensteps_seconds(polytope) * chains / hit_and_run_sweep_seconds(polytope, field, chains)
    if not completions.has_fixed_operator(polytope):
        sweeps *= completions.TABLE_COSTS_PER_DRAW
    return sweeps if hit_and_run.usual_thinning(polytope, field) < sweeps else 0


def sample_count(size: Any, least: int = 0) -> int:
    size = whole_number(size, "size", least)
    if size > MAX_SAMPLES:
        raise LimitError(f"the number of samples is past the limit of {MAX_SAMPLES:.0e}")
    return size
