"""What `best` and `pack` share: the flags of a search, keeping its best frame on Ctrl-C, and its report."""

from argparse import ArgumentParser, Namespace
from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..base.numbers.notation import DUST
from ..construction.measures.names import MEASURES
from ..construction.result import Result
from ..design.search.best_frame import BestFrame
from ..eigensteps.polytope import Polytope
from ..files.results import save_result
from ..files.subspaces import as_result
from ..subspaces.far_apart import BestSubspaces
from . import arguments as shared
from .interrupt import before_a_forced_exit, save_before_stopping
from .notes import note
from .report import Report, add_frame
from .rescue import rescue, save_or_rescue

FACTS = ("measure", "value", "bound", "bound_name", "optimal", "starts", "independent", "agreed")
"""What is reported and saved of a `BestFrame`, beside the frame."""


def add_search(parser: ArgumentParser, default_starts: str) -> None:
    parser.add_argument(
        "--starts", type=shared.count, metavar="K", help=f"local searches to make (default: {default_starts})"
    )
    parser.add_argument("--seconds", type=float, help="stop after this long")
    parser.add_argument("--workers", type=int, default=1, help="cores to use, or -1 for all (default: 1)")
    parser.add_argument(
        "--peak-power",
        type=float,
        metavar="RATIO",
        help="the most that an entry's squared size may be, over the mean of its vector; with 1 all are equal",
    )
    shared.add_randomness(parser, samples=None)
    shared.add_frame_output(parser)


def search_until_stopped(search: Callable[..., BestFrame], seed: int, arguments: Namespace) -> BestFrame:
    """Run a search with the budget that the flags give. After Ctrl-C the result is the best frame so far."""
    latest = deque[BestFrame](maxlen=1)

    def rescue_the_latest() -> None:
        if latest:
            result = _result(latest[0], Polytope.of_frame(latest[0].frame), "search", seed, {})
            note(
                f"the search could not stop in good order. {rescue(partial(save_result, result=result), '.npz')}"
            )

    try:
        with before_a_forced_exit(rescue_the_latest):
            best = search(
                rng=seed,
                starts=arguments.starts,
                seconds=arguments.seconds,
                workers=arguments.workers,
                progress=latest.append,
            )
            save_before_stopping()
    except KeyboardInterrupt:
        if not latest:
            raise
        save_before_stopping()
        arguments.interrupted = True
        note("interrupted, so this is the best frame so far")
        return latest[0]
    return best


def add_best(report: Report, best: BestFrame, field: str, seed: int) -> None:
    report.add("field", field)
    report.add("measure", best.measure)
    report.add(
        "value",
        best.value,
        "0" if best.measure == "coherence" and best.value < DUST else f"{best.value:.10g}",
    )
    report.add("bound", best.bound, f"{best.bound:.10g} ({best.bound_name})")
    report.add("verdict", best.verdict)
    report.facts |= {name: getattr(best, name) for name in FACTS}
    report.seed(seed)


def show_and_save(
    report: Report,
    polytope: Polytope,
    method: str,
    best: BestFrame,
    arguments: Namespace,
    written: list[Path],
) -> None:
    if arguments.peak_power is not None:
        reached = MEASURES["peak_power"](best.frame)
        report.add("peak_power", reached, f"{reached:.12g}, of at most {arguments.peak_power:g}")
    add_frame(report, best.frame, bool(written))
    if written:
        details = {name: report.facts[name] for name in (*FACTS, "field")} | {
            "peak_power": arguments.peak_power
        }
        result = _result(best, polytope, method, report.facts["seed"], details)
        save_or_rescue(arguments.out, result, overwrite=arguments.overwrite)
    report.files(written)


def _result(best: BestFrame, polytope: Polytope, method: str, seed: int, settings: dict[str, Any]) -> Result:
    if isinstance(best, BestSubspaces):
        return as_result(best.subspaces, None, method, seed, settings)
    return Result(polytope, {"frame": best.frame}, method, seed, settings)
