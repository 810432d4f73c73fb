"""A number of draws from one seed, cut into chunks that can be drawn anywhere and in any order."""

import math
import numbers
import secrets
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Seed
from ..base.arguments import generator, whole_number
from ..base.limits import check_memory
from ..base.numbers.precision import FLOAT_BYTES
from ..base.running.blas_threads import blas_limit_for
from ..base.running.progress import stage
from ..base.running.workers import keep_freed_memory, run_in_order, worker_count
from ..construction.choices import ChoiceName
from ..construction.fields import field_type
from ..construction.given_operator import GivenOperator
from ..construction.measures.names import Measures, find_measures
from ..construction.measures.record import Measure
from ..construction.result import WEIGHTED, Result
from ..eigensteps.regions.region import Region, check_region
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import Table
from .independent.weighted_plan import ALL_WEIGHTS_ZERO, WeightedPlan, make_weighted_plan
from .plan import INDEPENDENT, Arrays, Plan, make_plan, sample_count
from .section_plan import make_section_plan

SEED_BITS = 53
"""A fresh seed is an integer that a float holds exactly, so it survives any JSON reader."""


@dataclass(frozen=True)
class Job:
    """`size` draws by a plan. Chunk k comes from the k-th child of the seed `entropy`."""

    plan: Plan
    size: int
    keep: tuple[str, ...]
    measures: dict[str, Measure]  # those of the names in `keep` that are measures
    entropy: tuple[int, ...]
    seed: int | None  # from which the entropy came, if that is known
    operator: GivenOperator | None = None  # onto which each frame is rotated

    @property
    def record(self) -> Result:
        """Everything that determines the draws, as a result that has no arrays yet."""
        plan = self.plan
        settings = {
            "samples": self.size,
            "keep": list(self.keep),
            "field": plan.field,
            "law": plan.law,
            "shuffled": plan.shuffled,
            "chunk_size": plan.chunk_size,
            "burn_in": [schedule.burn_in for schedule in plan.schedules],
            "thinning": [schedule.thinning for schedule in plan.schedules],
        }
        if self.operator:
            settings["operator"] = self.operator.as_setting()
        if isinstance(plan, WeightedPlan):
            settings |= {WEIGHTED: True, "log_weight_offset": plan.log_weight_offset}
            settings["begins_with_tables"] = plan.proposal is not None
        return Result(plan.polytope, {}, plan.method, self.seed, settings)

    @property
    def chunk_count(self) -> int:
        return math.ceil(Fraction(self.size, self.plan.chunk_size))

    def chunk_length(self, index: int) -> int:
        return min(self.plan.chunk_size, self.size - index * self.plan.chunk_size)

    def chunk(self, index: int) -> Arrays:
        rng = np.random.Generator(np.random.SFC64(np.random.SeedSequence(self.entropy, spawn_key=(index,))))
        with blas_limit_for(self.plan.polytope.M * self.plan.polytope.N):
            draws = self.plan.draw(self.chunk_length(index), rng)
            if self.operator:
                draws["frames"] = self.operator.carry(draws["frames"])
            return self._kept(draws)

    def _kept(self, draws: Arrays) -> Arrays:
        if "eigensteps" in draws:
            draws["eigensteps"] = draws["eigensteps"].view(Table)
        names = [*self.keep, "weights"] if "weights" in draws else self.keep
        return {
            name: self.measures[name](draws["frames"]) if name in self.measures else draws[name]
            for name in names
        }

    def chunks(
        self, workers: int = 1, scheduler: str | None = None, indices: Iterable[int] | None = None
    ) -> Iterator[Arrays]:
        workers = min(worker_count(workers), max(1, self.chunk_count))
        if self.chunk_count > 1:
            keep_freed_memory()
        return run_in_order(
            self.chunk, range(self.chunk_count) if indices is None else indices, workers, scheduler
        )

    def gather(self, chunks: Iterable[Arrays], listener: Callable[[int], object] | None = None) -> Arrays:
        """Join all the chunks, holding no more than the result and the chunks in flight. Any weights add up to 1."""
        if self.size == 0:
            M = self.plan.polytope.M
            N = self.plan.polytope.N
            dtype = complex if self.plan.field == "complex" else float
            return self._kept({"eigensteps": np.empty((0, N + 1, M)), "frames": np.empty((0, M, N), dtype)})
        whole: Arrays = {}
        with stage("sampling", self.size, listener) as advance:
            for index, chunk in enumerate(chunks):
                self._place(chunk, index, whole)
                advance(self.chunk_length(index))
        if isinstance(self.plan, WeightedPlan):
            if not whole["weights"].any():
                raise ValueError(ALL_WEIGHTS_ZERO)
            whole["weights"] /= whole["weights"].sum()
        return whole

    def _place(self, chunk: Arrays, index: int, whole: Arrays) -> None:
        if self.chunk_count == 1:
            whole.update(chunk)
            return
        start = index * self.plan.chunk_size
        for name, array in chunk.items():
            if index == 0:
                whole[name] = np.empty_like(array, order="C", shape=(self.size, *array.shape[1:]))
            whole[name][start : start + len(array)] = array


def make_job(
    polytope: Region,
    size: Any,
    keep: Measures,
    field: ChoiceName | None,
    method: str,
    rng: Seed,
    *,
    in_memory: bool = False,
    plan: Plan | None = None,
    may_weigh: bool = False,
    operator: ArrayLike | None = None,
) -> Job:
    """Check the arguments, cheapest first, and plan the draws unless a plan is given.

    Without a field, frames are real and tables are uniform. A caller that passes on the weights of independent draws
    says so with `may_weigh`.
    """
    check_region(polytope)
    size = sample_count(size)
    dtype = field_type("real" if field in (None, "identity") else field)
    rng = seed_or_fresh(None) if rng is None else rng
    source = generator(rng)
    keep, measures = _read_keep(keep)
    gives_frames = keep != ("eigensteps",)
    if operator is not None and not gives_frames:
        raise ValueError(
            "an operator has no effect on eigensteps: leave it out, or keep frames or a measure too"
        )
    fixed = None if operator is None else GivenOperator(operator, polytope.whole, dtype)
    wanted = Plan(
        polytope=polytope,
        field=field or ("real" if gives_frames else None),
        gives_tables="eigensteps" in keep,
        gives_frames=gives_frames,
        method=method,
    )
    if in_memory:
        bytes_each = FLOAT_BYTES * len(measures)
        if "eigensteps" in keep:
            bytes_each += FLOAT_BYTES * polytope.M * (polytope.N + 1)
        if "frames" in keep:
            bytes_each += dtype.itemsize * polytope.M * polytope.N
        check_memory(
            size * bytes_each,
            f"{size:,} samples",
            "stream them with iter_samples or save_run",
        )
    if isinstance(polytope, Section):
        plan = plan or make_section_plan(wanted)
    elif method == INDEPENDENT and may_weigh:
        whole_number(size, "the number of weighted samples", 1)
        plan = plan or make_weighted_plan(wanted, size)
    with blas_limit_for(polytope.M * polytope.N):
        plan = plan or make_plan(wanted)
    entropy = tuple(source.integers(2**63, size=2).tolist())
    seed = int(rng) if isinstance(rng, int | np.integer) else None
    return Job(plan, size, keep, measures, entropy, seed, fixed)


def _read_keep(keep: Measures) -> tuple[tuple[str, ...], dict[str, Measure]]:
    """The names of what is kept, in order, and the measures among them."""
    listed = list(dict.fromkeys([keep] if isinstance(keep, str) or callable(keep) else keep))
    if not listed:
        raise ValueError("keep at least one of 'eigensteps', 'frames' and the measures")
    whole = ("frames", "eigensteps")
    measures = find_measures([item for item in listed if item not in whole])
    names = iter(measures)
    return tuple(str(item) if item in whole else next(names) for item in listed), measures


def seed_or_fresh(rng: Seed) -> int:
    """An integer seed that can be recorded: the one given, one drawn from a Generator, or a fresh one."""
    if rng is None:
        return secrets.randbits(SEED_BITS)
    if isinstance(rng, numbers.Number):
        return whole_number(rng, "the seed")
    return int(generator(rng).integers(2**SEED_BITS))


def draw(
    polytope: Region,
    size: Any,
    keep: Measures,
    *,
    field: ChoiceName | None,
    rng: Seed,
    method: str = "auto",
    workers: int = 1,
    scheduler: str | None = None,
    progress: Callable[[int], object] | None = None,
    may_weigh: bool = False,
    operator: ArrayLike | None = None,
) -> Result:
    """All the draws of one job, in memory. Every public sampler is a short call to this, or streams the same job."""
    check_region(polytope)
    # One limit serves planning and drawing, since setting it costs as much as a small draw.
    with blas_limit_for(polytope.M * polytope.N):
        job = make_job(
            polytope, size, keep, field, method, rng, in_memory=True, may_weigh=may_weigh, operator=operator
        )
        return replace(job.record, arrays=job.gather(job.chunks(workers, scheduler), progress))
