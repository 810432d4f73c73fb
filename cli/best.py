"""framespace best"""

from argparse import ArgumentParser, Namespace
from functools import partial

from ..construction.measures.spectral import residual
from ..design.best import DEFAULT_STARTS, best_frame
from ..sampling.jobs import seed_or_fresh
from . import arguments as shared
from .flags import refuse
from .inputs import polytope_of
from .report import Report
from .searching import add_best, add_search, search_until_stopped, show_and_save

SUMMARY = "search for the frame with the least coherence, frame potential or erasure condition number"
EXAMPLES = [
    "framespace best --untf 3 7 --field complex --out 3x7_mine.txt",
    "framespace best --spectrum 5,3,2 --squared-lengths 3,2,2,2,1 --measure frame_potential --p 4 --starts 4",
]


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_data(parser)
    parser.add_argument(
        "--measure",
        default="coherence",
        metavar="NAME",
        help="coherence (the default), frame_potential, erasure_condition or peak_power",
    )
    parser.add_argument("--p", type=float, help="the exponent of the frame potential")
    parser.add_argument("--erasures", type=shared.count, metavar="K", help="vectors to erase (default: 1)")
    add_search(parser, str(DEFAULT_STARTS))


def run(arguments: Namespace) -> Report:
    refuse(arguments, "has no effect on a search", "coordinates")
    polytope = polytope_of(arguments)
    written = shared.frame_paths(arguments, (polytope.M, polytope.N))
    seed = seed_or_fresh(arguments.seed)
    field = arguments.field or "real"
    measure = shared.name(arguments.measure)
    search = partial(
        best_frame,
        polytope,
        measure,
        field=field,
        p=arguments.p,
        erasures=arguments.erasures,
        peak_power=arguments.peak_power,
    )
    best = search_until_stopped(search, seed, arguments)
    report = Report(polytope)
    add_best(report, best, field, seed)
    report.residual(residual(polytope, best.frame))
    show_and_save(report, polytope, "best", best, arguments, written)
    return report
