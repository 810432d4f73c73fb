"""framespace best"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from ..base.aliases import Numbers
from ..construction.build import build_frame
from ..construction.measures.spectral import residual
from ..design.best import DEFAULT_STARTS, best_frame
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Tables
from ..sampling.jobs import seed_or_fresh
from . import arguments as shared
from .flags import refuse
from .given_operator import add_operator, field_for, polytope_and_operator
from .given_tables import given_table
from .report import Report
from .searching import add_best, add_search, search_until_stopped, show_and_save

SUMMARY = "search for the frame with the least coherence, frame potential or erasure condition number"
EXAMPLES = [
    "framespace best --untf 3 7 --field complex --out 3x7_mine.txt",
    "framespace best --untf 3 5 --point 1/3,1 --field complex",
    "framespace best --spectrum 5,3,2 --squared-lengths 3,2,2,2,1 --measure frame_potential --p 4 --starts 4",
]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="a table of eigensteps to search over, in place of data",
    )
    shared.add_data(parser)
    add_operator(parser)
    parser.add_argument(
        "--point", nargs="+", metavar="LIST", help="search only over the table with these coordinates"
    )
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
    polytope, table, operator = _where(arguments)
    written = shared.frame_paths(arguments, (polytope.M, polytope.N))
    seed = seed_or_fresh(arguments.seed)
    field = field_for(operator, arguments) or "real"
    measure = shared.name(arguments.measure)
    search = partial(
        best_frame,
        polytope if table is None else table,
        measure,
        field=field,
        p=arguments.p,
        erasures=arguments.erasures,
        peak_power=arguments.peak_power,
        operator=operator,
    )
    best = search_until_stopped(search, seed, arguments)
    report = Report(polytope)
    if table is not None:
        report.add("eigensteps", table, "those of the given table")
    add_best(report, best, field, seed)
    report.residual(residual(polytope, best.frame))
    show_and_save(report, polytope, "best", best, arguments, written)
    return report


def _where(arguments: Namespace) -> tuple[Polytope, Tables | None, Numbers | None]:
    """The data, and the one table to search over or the operator to keep, if either is given."""
    if not arguments.point:
        refuse(arguments, "says how to read --point, so it goes with that", "coordinates")
    if arguments.file is None and not arguments.point:
        polytope, operator = polytope_and_operator(arguments)
        return polytope, None, operator
    refuse(arguments, "does not go with a search over one table", "operator")
    polytope, table = given_table(arguments)
    if table.ndim == 3:
        raise ValueError(f"{arguments.file} holds {len(table):,} tables, but a search is over one")
    return polytope or Polytope.of_frame(build_frame(table)), table, None
