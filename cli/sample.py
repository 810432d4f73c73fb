"""framespace sample"""

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.notation import DUST, align, columns_that_fit, counted
from ..construction.build import build_frame
from ..construction.given_operator import stored_operator
from ..construction.measures.inner_products import coherence
from ..construction.measures.names import find_measure
from ..construction.measures.spectral import residual
from ..construction.result import Result
from ..construction.trace import show_matrix
from ..eigensteps.regions.region import Region
from ..eigensteps.tables import show_table
from ..files.results import check_fits, result_paths
from ..files.run_folder import RunFolder, iter_run
from ..files.runs import save_run
from ..files.writing import check_free
from ..sampling.diagnostics import diagnose
from ..sampling.jobs import draw, seed_or_fresh
from ..sampling.plan import INDEPENDENT, METHODS
from ..sampling.summaries import Summary
from ..sampling.weights import WeightSummary
from . import arguments as shared
from .flags import refuse
from .given_operator import add_operator, field_for, polytope_and_operator
from .inputs import has_data, region_of
from .report import JUDGED_ENTRIES, Report
from .rescue import save_or_rescue

SUMMARY = "random frames from the natural law, or uniform eigensteps, in any number"
EXAMPLES = [
    "framespace sample --untf 4 10 --samples 1000 --field complex --seed 1 --out frames.npz",
    "framespace sample --untf 3 5 --samples 1e6 --keep coherence --workers 2 --out run",
    "framespace sample --out run --resume",
    "framespace sample --untf 10 30 --independent --keep coherence",
]
SAMPLES = 1000
NOT_MEASURES = ("frames", "eigensteps", "weights")
DEFAULT_FOLDER = Path("samples")
MAX_UNSAVED_NUMBERS = 1_000_000
"""Drawing more takes long enough that nobody means to throw them away."""
MAX_JUDGED, MAX_JUDGED_VECTORS = 5000, 1000
"""The draws and the vectors by which mixing is judged, in under a second."""
MAX_SHOWN_NUMBERS = 400
"""A sample of this size fits a screen."""
WIDTH_OF_A_REASON = 76
"""With its indent this fits the narrowest usual terminal."""

REBUILT_TABLES = 20
"""The tables on which frames are built to report a residual. A fault would show in any of them."""


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_data(parser)
    add_operator(parser)
    shared.add_fix(parser)
    shared.add_output(
        parser,
        "a file (.npz, .mat, .json, .npy, .csv, .tsv, .txt), or a folder to stream chunks into; without it, up to a "
        f"million numbers are only reported and more go to the folder {DEFAULT_FOLDER}",
    )
    shared.add_randomness(parser, samples=SAMPLES)
    parser.set_defaults(samples=None, method=None)
    parser.add_argument(
        "--keep",
        nargs="+",
        action="extend",
        metavar="NAME",
        help=f"what to keep: frames (the default), eigensteps, or measures: {shared.MEASURE_NAMES}",
    )
    parser.add_argument(
        "--independent",
        action="store_true",
        help="use no Markov chain; the draws then have weights, which are saved and used for the means",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="draw the chunks on this Dask cluster")
    parser.add_argument(
        "--resume",
        action="store_true",
        help="finish the stopped run in the folder",
    )


class _Totals:
    """A summary of each measure, and what weighted draws are worth. Weighted frames alone get their coherence."""

    def __init__(self) -> None:
        self.summaries: dict[str, Summary] = {}
        self.weights = WeightSummary()

    def add(self, chunk: Result) -> None:
        values = {name: array for name, array in chunk.arrays.items() if name not in NOT_MEASURES}
        weights = chunk["weights"] if chunk.is_weighted else None
        if weights is not None:
            self.weights.add(weights)
            if not values and "frames" in chunk.arrays:
                values = {"coherence": coherence(chunk["frames"])}
        for name, array in values.items():
            if name not in self.summaries:
                self.summaries[name] = Summary(find_measure(name).is_unbounded)
            self.summaries[name].add(array, weights)


def run(arguments: Namespace) -> Report:
    _check_flags(arguments)
    polytope, operator = _settle(arguments)
    out = arguments.out
    keep = shared.names(arguments.keep or ["frames"])
    field = arguments.field
    each = sum(polytope.M * polytope.N if name in ("frames", "eigensteps") else 1 for name in keep)
    is_weighted = arguments.method == INDEPENDENT
    if out is None and (arguments.resume or arguments.samples * each > MAX_UNSAVED_NUMBERS):
        out = DEFAULT_FOLDER
    if out is not None and shared.is_folder(out):
        return _run_in_folder(out, polytope, operator, keep, arguments)

    if arguments.resume:
        raise ValueError(f"--resume finishes a run in a folder, but {out} names a file")
    written = result_paths(out) if out else []
    check_free(written, arguments.overwrite)
    if out:
        numbers = arguments.samples * each * (2 if field == "complex" and "frames" in keep else 1)
        saved = [*keep, "weights"] if is_weighted else keep
        check_fits(out, len(saved), numbers)
    seed = seed_or_fresh(arguments.seed)
    result = draw(
        polytope,
        arguments.samples,
        keep,
        field=field,
        method=arguments.method,
        rng=seed,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
        may_weigh=True,
        operator=operator,
    )
    arrays = result.arrays
    if out:
        save_or_rescue(out, result, overwrite=arguments.overwrite)
    totals = _Totals()
    totals.add(result)
    report = _summary(result, totals, written)
    if out is None:
        report.facts |= arrays
        for name, show in (("frames", show_matrix), ("eigensteps", show_table)):
            if len(arrays.get(name, ())) and each <= MAX_SHOWN_NUMBERS:
                report.block("the first sample", show(arrays[name][0]))
        report.lines += ["", "Nothing was saved: add --out, or --json to print every sample."]
    return report


def _run_in_folder(
    out: Path, polytope: Region, operator: Numbers | None, keep: list[str], arguments: Namespace
) -> Report:
    """The run is summed up as its chunks arrive, while the workers go on."""
    has_measures = arguments.method == INDEPENDENT or bool(set(keep) - set(NOT_MEASURES))
    totals = _Totals()
    record = save_run(
        out,
        polytope,
        arguments.samples,
        keep=keep,
        field=arguments.field,
        method=arguments.method,
        rng=arguments.seed,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
        operator=operator,
        resume=arguments.resume,
        overwrite=arguments.overwrite,
        on_chunk=totals.add if has_measures else None,
    )
    return _summary(next(iter_run(out), record), totals, [out])


def _check_flags(arguments: Namespace) -> None:
    refuse(arguments, "has no effect on the draws", "coordinates")
    if arguments.scheduler:
        refuse(arguments, "does not go with --scheduler, whose cluster has its own workers", "workers")


def _settle(arguments: Namespace) -> tuple[Region, Numbers | None]:
    """The polytope and any operator, after filling in the flags that were left out. A bare --resume reads the run's."""
    if arguments.independent:
        if arguments.method is not None:
            raise ValueError("--independent is a method of its own: leave out --method")
        arguments.method = INDEPENDENT
    defaults: dict[str, Any] = {"samples": SAMPLES, "method": "auto"}
    if arguments.resume and not (has_data(arguments) or arguments.fix):
        run = RunFolder(arguments.out or DEFAULT_FOLDER).header()
        polytope = run.polytope
        operator = stored_operator(run.settings)
        defaults = run.settings | {"method": run.method if run.method in (*METHODS, INDEPENDENT) else "auto"}
    elif arguments.operator:
        whole, operator = polytope_and_operator(arguments)
        polytope = region_of(arguments, whole)
        defaults["field"] = field_for(operator, arguments)
    else:
        polytope = region_of(arguments)
        operator = None
    for flag in ("samples", "method", "keep", "field"):
        if getattr(arguments, flag) is None:
            setattr(arguments, flag, defaults.get(flag))
    return polytope, operator


def _summary(result: Result, totals: _Totals, written: list[Path]) -> Report:
    """Report on a run: its mixing from its first samples, and its measures from all the chunks."""
    polytope, settings = result.polytope, result.settings
    head = {name: array[:MAX_JUDGED] for name, array in result.arrays.items()}
    report = Report(polytope)
    report.add("samples", settings["samples"])
    report.add("kept", settings["keep"], ", ".join(settings["keep"]).replace("_", " "))
    if settings["field"]:
        report.add("field", settings["field"])
    report.add("method", result.method)
    report.add("law", settings["law"])
    report.seed(result.seed)
    summaries, weights = totals.summaries, totals.weights
    if result.is_weighted:
        report.add(
            "effective_samples",
            weights.ess,
            f"{weights.ess:,.0f}; use the weights in every mean and histogram",
        )
        report.facts["tail_index"] = weights.tail.index
    else:
        mixing = diagnose(_invariants(polytope, head), max_entries=JUDGED_ENTRIES)
        first = f" (the first {mixing.draws:,})" if 0 < mixing.draws < settings["samples"] else ""
        report.mixing(mixing, _name_of_invariants(head), first)
    frames = (
        build_frame(head["eigensteps"][:REBUILT_TABLES]) if "eigensteps" in head else head.get("frames", ())
    )
    if len(frames):
        report.residual(float(np.max(residual(polytope, frames))), f", over {counted(len(frames), 'frame')}")
    report.facts["measures"] = {name: summaries[name].facts() for name in sorted(summaries)}
    for name, facts in report.facts["measures"].items():
        title = name.replace("_", " ")
        report.block(f"{title}, weighted" if result.is_weighted else title, _shown_measure(name, facts))
    report.files(written)
    return report


def _shown_measure(name: str, facts: dict[str, Any]) -> str:
    lines = []
    if facts["infinite"]:
        lines.append(f"left out: {counted(facts['infinite'], 'infinite value')}")
    if facts["count"]:
        dust = DUST * (1 if name == "coherence" else abs(facts["max"]))

        def show(value: float, digits: int = 6) -> str:
            return f"{value:.{digits}g}" if abs(value) > dust else "0"

        if facts["why_no_mean"]:
            mean = textwrap.fill(f"no mean: {facts['why_no_mean']}", WIDTH_OF_A_REASON)
        elif facts["standard_error"] is None:
            mean = f"mean {show(facts['mean'])}, with no standard error: too few draws differ from the rest"
        else:
            mean = f"mean {show(facts['mean'])} ± {show(facts['standard_error'], 2)} (standard error)"
        quantiles = {f"{float(share):.0%}": value for share, value in facts["quantiles"].items()}
        points = {"min": facts["min"], **quantiles, "max": facts["max"]}
        cells = [list(points), list(map(show, points.values()))]
        lines += [mean, *(align(row[group] for row in cells) for group in columns_that_fit(cells))]
    return "\n".join(lines) or "no values"


def _invariants(polytope: Region, arrays: dict[str, Any]) -> Any:
    """What to judge mixing by. A frame's own entries would always pass, as each draw gets a fresh rotation."""
    if "eigensteps" in arrays:
        return polytope.point(arrays["eigensteps"])
    columns = [values for name, values in arrays.items() if name != "frames" and np.isfinite(values).all()]
    if "frames" in arrays:
        frames = arrays["frames"]
        units = frames / np.sqrt(polytope.scale or 1)
        columns.append(np.abs((units[..., 1:].conj() * units[..., :-1]).sum(axis=1)))
        columns.append(coherence(frames[..., :MAX_JUDGED_VECTORS]))
    return np.column_stack(columns) if columns else np.empty(0)


def _name_of_invariants(arrays: dict[str, Any]) -> str:
    if "eigensteps" in arrays:
        return "table"
    if "frames" in arrays:
        return "coherence and angles between neighbouring vectors"
    return " and ".join(arrays).replace("_", " ")
