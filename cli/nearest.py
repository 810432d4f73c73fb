"""framespace nearest"""

from argparse import ArgumentParser, Namespace

import numpy as np

from ..construction.measures.spectral import residual
from ..construction.result import Result
from ..design.nearest import nearest_frame, target_polytope
from . import arguments as shared
from .flags import refuse, refuse_tolerance_without_gram
from .given_operator import add_operator, polytope_and_operator
from .inputs import has_data, one_frame
from .report import Report, add_frame
from .rescue import save_or_rescue

SUMMARY = "move a frame as little as possible, to make it unit norm and tight or to give it other data"
EXAMPLES = [
    "framespace build --untf 2 3 --out a.csv && framespace nearest a.csv --spectrum 2,1 --lengths 1,1,1 --out b.csv",
]


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_frame_input(parser, "the frame; without data it is made unit norm and tight")
    shared.add_data(parser)
    add_operator(parser)
    parser.add_argument(
        "--keep-zeros", action="store_true", help="leave zero vectors zero, and move the others"
    )
    shared.add_frame_output(parser)


def run(arguments: Namespace) -> Report:
    refuse(arguments, "has no effect on the nearest frame", "coordinates")
    if arguments.untf or not has_data(arguments):
        refuse_tolerance_without_gram(arguments)
    asked, operator = polytope_and_operator(arguments) if has_data(arguments) else (None, None)
    given = one_frame(arguments, shape=None if asked is None else (asked.M, asked.N))
    if operator is not None and np.iscomplexobj(operator):
        given = given.astype(complex)
    written = shared.frame_paths(arguments, given.shape)
    polytope = target_polytope(given, asked, arguments.keep_zeros)
    frame = nearest_frame(given, polytope, operator=operator)
    distance = float(np.linalg.norm(frame - given))
    size = float(np.linalg.norm(frame))
    report = Report(polytope)
    report.add(
        "distance",
        distance,
        f"{distance:.6g}, or {distance / (size or 1):.2g} of the frame's norm; a local minimum",
    )
    report.add("largest_change", change := float(np.abs(frame - given).max()), f"{change:.3g} in one entry")
    report.residual(residual(polytope, frame))
    add_frame(report, frame, bool(written))
    if written:
        save_or_rescue(
            arguments.out,
            Result(polytope, {"frame": frame}, "nearest", None, {"distance": distance}),
            overwrite=arguments.overwrite,
        )
    report.files(written)
    return report
