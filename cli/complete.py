"""framespace complete"""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from ..base.numbers.notation import join_briefly
from ..base.running.progress import stage
from ..construction.measures.inner_products import coherence
from ..construction.measures.spectral import frame_bounds, mean_squared_error
from ..construction.result import Result
from ..design.completion import complete_frame, vectors_to_tight
from ..eigensteps.limits import check_shape
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from ..sampling.jobs import seed_or_fresh
from ..sampling.plan import METHODS, law_of_frames
from . import arguments as shared
from .inputs import lengths_of, list_of, one_frame, polytope_of_frame
from .report import Report, add_frame
from .rescue import save_or_rescue

SUMMARY = "add vectors of given lengths to a frame: by default, the fewest unit vectors that make it tight"
EXAMPLES = [
    "framespace build --spectrum 4,1 --lengths 2,1 --out have.csv && framespace complete have.csv",
    "framespace complete have.csv --squared-lengths 1,1 --out whole.csv",
]


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_frame_input(parser, "the frame to add to")
    lengths = parser.add_mutually_exclusive_group()
    lengths.add_argument(
        "--squared-lengths", nargs="+", metavar="LIST", help="those of the new vectors, in order"
    )
    lengths.add_argument("--lengths", nargs="+", metavar="LIST", help="their lengths, which are then squared")
    lengths.add_argument("--add", type=shared.count, metavar="K", help="add K unit vectors")
    parser.add_argument(
        "--spectrum", nargs="+", metavar="LIST", help="the eigenvalues to reach (default: the optimal ones)"
    )
    parser.add_argument("--tolerance", type=float, help="read decimals as rounded to this relative tolerance")
    parser.add_argument(
        "--random", action="store_true", help="draw one completion from the natural law; --seed implies it"
    )
    parser.add_argument("--seed", type=shared.count, help="makes --random repeatable")
    parser.add_argument(
        "--method", choices=METHODS, help="how to draw it; this implies --random (default: auto)"
    )
    shared.add_frame_output(parser)


def run(arguments: Namespace) -> Report:
    written = shared.frame_paths(arguments)
    given = one_frame(arguments)
    check_shape(len(given), arguments.add or 0)
    lengths = lengths_of(arguments) if arguments.lengths or arguments.squared_lengths else None
    if arguments.add is not None:
        lengths = [1] * arguments.add
    spectrum = arguments.spectrum and list_of(arguments.spectrum, "eigenvalue", arguments)
    is_random = arguments.random or arguments.method or arguments.seed is not None
    seed = seed_or_fresh(arguments.seed) if is_random else None
    method = arguments.method or "auto"
    with stage("completing"):
        whole = complete_frame(
            given, lengths, spectrum=spectrum, rng=seed, method=method, tolerance=arguments.tolerance
        )
    polytope = polytope_of_frame(whole, arguments)
    facts = {"before": _facts(given), "after": _facts(whole)}
    report = Report(polytope)
    added = whole.shape[1] - given.shape[1]
    report.add("given", given.shape[1], f"{given.shape[1]:,}, unchanged")
    if spectrum:
        aim = "for the spectrum given"
    elif lengths is None:
        aim = "the fewest that make it tight"
    else:
        aim = "for the optimal spectrum"
    report.add("added", added, f"{added:,}, {aim}")
    if lengths is not None:
        fewest = vectors_to_tight(given, tolerance=arguments.tolerance)
        report.add("vectors_to_tight", fewest, f"{fewest:,} of length 1")
    settings = {"given": given.shape[1], "given_spectrum": facts["before"]["spectrum"]}
    if seed is not None:
        settings["law"] = law_of_frames("complex" if np.iscomplexobj(whole) else "real", method)
        report.add("law", settings["law"])
        report.seed(seed)
    report.facts |= facts
    for title, values in facts.items():
        shown = {name.replace("_", " ") + ":": _shown(value) for name, value in values.items()}
        report.block(title, "\n".join(f"{name:<21} {text}" for name, text in shown.items()))
    add_frame(report, whole, bool(written))
    if written:
        save_or_rescue(
            arguments.out,
            Result(polytope, {"frame": whole}, "complete", seed, settings),
            overwrite=arguments.overwrite,
        )
    report.files(written)
    return report


def _facts(frame: Frames) -> dict[str, Any]:
    spectrum = list(map(float, Polytope.of_frame(frame).spectrum))
    return {
        "spectrum": spectrum,
        "frame_bounds": frame_bounds(frame),
        "mean_squared_error": mean_squared_error(frame),
        "coherence": coherence(frame),
    }


def _shown(value: Any) -> str:
    return join_briefly([f"{number:.8g}" for number in np.ravel(value)])
