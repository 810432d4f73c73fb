"""Long runs that go straight to disk and can be resumed."""

from __future__ import annotations

import shutil
import warnings
from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import __version__
from ..base.aliases import Numbers, Seed
from ..base.arguments import whole_number
from ..base.numbers.precision import DOUBLE_TOLERANCE
from ..base.running.progress import stage
from ..base.running.workers import worker_count
from ..construction.fields import Field
from ..construction.given_operator import MATCH_TOLERANCE, GivenOperator, stored_operator
from ..construction.measures.names import Measures
from ..construction.result import Result
from ..eigensteps.data.rounded import MAX_TOLERANCES_MOVED
from ..eigensteps.polytope import check_polytope
from ..eigensteps.regions.region import Region, check_region
from ..eigensteps.regions.section import Section
from ..sampling.independent.weighted_plan import WeightedPlan, with_proposal
from ..sampling.jobs import Job, make_job, seed_or_fresh
from ..sampling.plan import INDEPENDENT, Method, Plan
from ..sampling.section_plan import SectionPlan
from ..sampling.walks.mixing import Schedule
from .formats.options import FileFormatError
from .metadata import UNMIXED
from .run_folder import ForeignChunkError, RunFolder


def save_run(
    path: str | Path,
    polytope: Region,
    size: int,
    *,
    keep: Measures = "frames",
    field: Field | None = None,
    method: Method | Literal["independent"] = "auto",
    rng: Seed = None,
    workers: int = 1,
    scheduler: str | None = None,
    operator: ArrayLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: Callable[[int], object] | None = None,
    on_chunk: Callable[[Result], object] | None = None,
) -> Result:
    """Write the chunks of `iter_samples` to a folder.

    Parameters
    ----------
    path
        The folder.
    polytope
        The polytope of eigensteps.
    size
        The number of draws.
    keep
        What each chunk holds, as in `iter_samples`.
    field
        "real" or "complex", as in `iter_samples`.
    method
        How to draw, as in `iter_samples`.
    rng
        A seed, or a NumPy Generator from which one is drawn. None takes a fresh seed. The seed is recorded.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    scheduler
        The address of a Dask scheduler whose workers should draw the chunks.
    operator
        The operator FF* of every frame, as in `random_frames`. It is recorded.
    resume
        Finish the run in the folder, which ends as if it had never stopped. It keeps its own schedule,
        and draws damaged chunks again. Other settings are refused.
    overwrite
        Discard the run in the folder.
    progress
        Called with the number of samples in each chunk, once it is on disk.
    on_chunk
        Called with each chunk in order, as `iter_run` would give it, while the workers go on. A resumed run hands
        over its earlier chunks too.

    Returns
    -------
    Result
        The run's record, without arrays.

    Raises
    ------
    FileExistsError
        If the folder holds a run, and neither `resume` nor `overwrite` is set, or if another process is
        writing to it.
    ValueError
        If the run to resume was started with other settings.
    """
    check_region(polytope)
    check_polytope(polytope.whole)
    folder = RunFolder(Path(path))
    workers = worker_count(workers)
    if resume and overwrite:
        raise ValueError("resume keeps the earlier run and overwrite discards it: choose one")
    with folder.locked(), stage("sampling", whole_number(size, "size"), progress) as advance:
        earlier = folder.header() if resume and folder.manifest.exists() else None
        if not (earlier or overwrite) and (folder.manifest.exists() or folder.finished()):
            raise FileExistsError(
                f"{path} holds a run: finish it with resume=True, discard it with overwrite=True, "
                "or choose another folder"
            )
        seed = seed_or_fresh(earlier.seed if earlier and rng is None else rng)
        plan = earlier and recorded_plan(earlier)
        job = make_job(
            polytope, size, keep, field, method, seed, plan=plan, may_weigh=True, operator=operator
        )
        record = earlier or job.record
        if earlier:
            _check_same(earlier, polytope, job, field, method, seed, folder.path)
        finished = _sound_chunks(folder, record, job, advance) if earlier else set()

        # The folder changes only once a chunk is in hand, so a run that cannot start destroys nothing.
        missing = (index for index in range(job.chunk_count) if index not in finished)
        chunks = job.chunks(workers, scheduler, missing)
        first = list(islice(chunks, 1))
        if not earlier:
            folder.begin(record)
        folder.sweep()
        if first:
            chunk_bytes = sum(array.nbytes for array in first[0].values())
            _check_room(folder.path, chunk_bytes * (job.chunk_count - len(finished)))
        drawn = chain(first, chunks)
        for index in range(job.chunk_count):
            if index not in finished:
                chunk = folder.write(index, record, next(drawn))
                advance(job.chunk_length(index))
                if on_chunk:
                    on_chunk(chunk)
            elif on_chunk:
                on_chunk(folder.read(index, record))
        next(drawn, None)  # which ends the stream, and so lets its workers go
    return record


def _sound_chunks(folder: RunFolder, record: Result, job: Job, advance: Callable[[int], None]) -> set[int]:
    """The chunks that need not be drawn again."""
    sound = set()
    for index in sorted(folder.finished()):
        try:
            folder.read(index, record)
        except FileFormatError as error:
            foreign = isinstance(error, ForeignChunkError) or index >= job.chunk_count
            remedy = f"it is kept as {folder.set_aside(index).name}" if foreign else "it is drawn again"
            warnings.warn(f"{error}; {remedy}", stacklevel=3)
        else:
            sound.add(index)
            advance(job.chunk_length(index))
    return sound


def _check_same(
    earlier: Result, polytope: Region, job: Job, field: Field | None, method: str, seed: int, path: Path
) -> None:
    """What the user chose must be as before. The schedule and the chunk size are the run's own."""
    if earlier.settings["law"] == UNMIXED:
        raise ValueError(
            f"cannot resume {path}: its walk had not mixed, so more of its draws would be biased too. Start it "
            "again with overwrite=True"
        )
    plan = job.plan
    asked = {
        "data": earlier.polytope if _same_to_rounding(earlier.polytope, polytope) else polytope,
        "seed": seed,
        "samples": job.size,
        "keep": list(job.keep),
        "field": field or ("real" if plan.gives_frames else "complex"),
        # "auto" stands for any walk that has the field's law.
        "method": earlier.method if method == "auto" and _is_natural_walk(plan) else method,
    }
    started = {"data": earlier.polytope, "seed": earlier.seed, "method": earlier.method, **earlier.settings}
    started["field"] = started["field"] or "complex"  # whose tables are the uniform ones
    for name, value in asked.items():
        if started[name] != value:
            raise ValueError(
                f"cannot resume {path}: it was started with {name} {started[name]}, not {value}. Give the same again"
            )
    if not _same_operator(stored_operator(earlier.settings), job.operator):
        started_with = "another operator" if "operator" in earlier.settings else "no operator"
        started_with = started_with if job.operator else "an operator"
        raise ValueError(f"cannot resume {path}: it was started with {started_with}. Give the same again")
    if earlier.version != __version__:
        warnings.warn(
            f"{path} was started by framespace {earlier.version}, so its remaining chunks may differ from those "
            "that version would draw",
            stacklevel=3,
        )


def _same_operator(stored: Numbers | None, given: GivenOperator | None) -> bool:
    if stored is None or given is None:
        return stored is None and given is None
    return np.allclose(stored, given.matrix, rtol=0, atol=MATCH_TOLERANCE * given.spectrum[0])


def _is_natural_walk(plan: Plan) -> bool:
    return plan.method not in ("lp", INDEPENDENT) and plan.walk_field == (plan.field or "complex")


def _same_to_rounding(one: Region, other: Region) -> bool:
    """Versions may turn the same floats into fractions that differ in their last digits."""
    if isinstance(one, Section) or isinstance(other, Section):
        return one == other
    if (one.M, one.N, one.dimension) != (other.M, other.N, other.dimension):
        return False
    allowed = MAX_TOLERANCES_MOVED * DOUBLE_TOLERANCE * one.scale
    pairs = zip(chain(*one.fractions), chain(*other.fractions), strict=False)
    return all(abs(a - b) <= allowed for a, b in pairs)


def _check_room(path: Path, needed: int) -> None:
    if needed > (free := shutil.disk_usage(path).free):
        warnings.warn(
            f"the run needs {needed / 2**30:,.2f} GiB but {free / 2**30:,.2f} GiB are free: it will stop when the "
            "disk is full, and can then be resumed. Keeping only measures takes less room",
            stacklevel=3,
        )


def recorded_plan(record: Result) -> Plan:
    """The plan with which a run was started, whatever this version would choose today."""
    settings = record.settings
    try:
        steps = zip(settings["burn_in"], settings["thinning"], strict=True)
        plan = (SectionPlan if isinstance(record.polytope, Section) else Plan)(
            polytope=record.polytope,
            field=settings["field"],
            gives_tables="eigensteps" in settings["keep"],
            gives_frames=settings["keep"] != ["eigensteps"],
            method=record.method,
            schedules=tuple(Schedule(int(burn_in), int(thinning)) for burn_in, thinning in steps),
            recorded_chunk_size=settings["chunk_size"],
            may_shuffle=settings.get("shuffled", False),
        )
        if not record.is_weighted:
            return plan
        weighted = WeightedPlan(**vars(plan), log_weight_offset=float(settings["log_weight_offset"]))
    except (KeyError, TypeError, ValueError):
        raise FileFormatError("the run's record is damaged: it has no schedule") from None
    return with_proposal(weighted, settings["samples"]) if settings.get("begins_with_tables") else weighted
