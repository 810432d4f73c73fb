"""framespace pack"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

import numpy as np

from ..base.numbers.notation import counted
from ..construction.measures.inner_products import coherence
from ..design.packing import DEFAULT_PACKING_STARTS, best_packing
from ..eigensteps.polytope import Polytope
from ..files.subspaces import check_subspace_name, load_subspaces
from ..sampling.jobs import seed_or_fresh
from ..subspaces.far_apart import best_subspaces
from . import arguments as shared
from .flags import refuse, refuse_tolerance_without_gram
from .inputs import one_frame
from .report import Report
from .searching import add_best, add_search, search_until_stopped, show_and_save
from .subspace_facts import report_on

SUMMARY = "search for unit vectors of least coherence, or for subspaces that are far apart"
EXAMPLES = [
    "framespace pack 3 5 --field complex --starts 20 --out 3x5_mine.txt",
    "framespace pack 2 7 --starts 2 --out a.csv && framespace pack 2 7 --from a.csv --starts 20",
    "framespace pack 4 6 --rank 2 --out planes.npz && framespace inspect planes.npz",
]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("M", type=shared.count, help="the dimension")
    parser.add_argument("N", type=shared.count, help="the number of vectors")
    parser.add_argument(
        "--rank",
        type=shared.count,
        metavar="K",
        help="pack subspaces of this dimension, by their chordal distance",
    )
    parser.add_argument(
        "--from",
        dest="file",
        type=Path,
        metavar="FILE",
        help="a packing to go on from; its field is the default",
    )
    shared.add_frame_choice(parser)
    parser.add_argument("--tolerance", type=float, help="how far the entries of a Gram matrix were rounded")
    add_search(parser, f"up to {DEFAULT_PACKING_STARTS:,}")


def run(arguments: Namespace) -> Report:
    if arguments.rank is not None:
        return _pack_subspaces(arguments)
    M = arguments.M
    N = arguments.N
    refuse_tolerance_without_gram(arguments)
    written = shared.frame_paths(arguments, (M, N))
    seed = seed_or_fresh(arguments.seed)
    given = None if arguments.file is None else one_frame(arguments, shape=(M, N))
    search = partial(best_packing, M, N, field=arguments.field, frame=given, peak_power=arguments.peak_power)
    best = search_until_stopped(search, seed, arguments)
    report = Report(f"A packing of {counted(N, 'unit vector')} in dimension {M:,}")
    report.facts |= {"M": M, "N": N}
    if given is not None:
        before = coherence(given)
        report.add("value_before", before, f"{before:.10g}")
    add_best(report, best, "complex" if np.iscomplexobj(best.frame) else "real", seed)
    show_and_save(report, Polytope.of_frame(best.frame), "pack", best, arguments, written)
    return report


def _pack_subspaces(arguments: Namespace) -> Report:
    unused = ("peak_power", "tolerance", "item", "gram", "shape", "transpose", "batch_axis", "variable")
    refuse(arguments, "is for vectors, so it does not go with --rank", *unused)
    written = shared.frame_paths(arguments, (arguments.M, arguments.N * arguments.rank))
    if written:
        check_subspace_name(arguments.out)
    seed = seed_or_fresh(arguments.seed)
    given = None if arguments.file is None else load_subspaces(arguments.file)[0]
    search = partial(
        best_subspaces, arguments.M, arguments.rank, arguments.N, field=arguments.field, subspaces=given
    )
    best = search_until_stopped(search, seed, arguments)
    report = report_on(np.hsplit(best.frame, arguments.N))
    add_best(report, best, "complex" if np.iscomplexobj(best.frame) else "real", seed)
    show_and_save(report, Polytope.of_frame(best.frame), "pack", best, arguments, written)
    return report
