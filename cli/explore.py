"""framespace explore"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

import numpy as np

from ..base.running.progress import stage
from ..construction.choices import describe_choices
from ..construction.measures.spectral import residual
from ..eigensteps.limits import QUICK_LISTING_DIMENSION
from ..eigensteps.regions.region import Region
from ..eigensteps.vocabulary import Frames
from ..explorer.saving import SURVEY_FILES, save_survey
from ..explorer.surveying import MAX_LP_CORNERS, Survey, survey
from ..files.writing import check_free
from ..sampling.diagnostics import diagnose
from . import arguments as shared
from .inputs import one_frame, region_of
from .plot import draw_without_a_screen
from .report import JUDGED_ENTRIES, Report
from .rescue import rescuing

SUMMARY = "the whole job: inequalities, corners, samples, their frames, a picture and an explorer page"
EXAMPLES = [
    "framespace explore --untf 3 5 --out out",
    "framespace explore --spectrum 5,3,2 --squared-lengths 4,3,2,1 --out out2",
]
PICTURE, PAGE = "region.png", "explorer.html"

CORNER_ENTRIES = 150_000
"""The entries of all the corners' tables that are written by default. They take under 10 MB, and cover 4 x 9."""


MAX_ERASED_VECTORS, MAX_ERASED_SAMPLES = 10, 10_000
"""Up to so many vectors and samples, trying every pair of erasures takes about a second."""


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_data(parser)
    shared.add_fix(parser)
    shared.add_output(parser, "the folder to write (default: %(default)s)", "out")
    shared.add_randomness(parser, samples=1000)
    parser.add_argument(
        "--identity", action="store_true", help="build samples with U_1 = V_n = I, not at random"
    )
    parser.add_argument(
        "--measures",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help=f"what to tabulate beside coherence; the first gives the colour: {shared.MEASURE_NAMES}",
    )
    parser.add_argument(
        "--max-dimension",
        type=shared.count,
        metavar="D",
        help="list all corners up to this dimension (default: as many as keep the files small)",
    )
    parser.add_argument(
        "--max-corners", type=shared.count, metavar="K", help="past this many corners, draw K uniformly"
    )
    parser.add_argument("--mark", type=Path, metavar="FILE", help="a frame whose place the page marks")
    shared.add_frame_choice(parser)
    parser.add_argument("--title", help="the heading of the explorer page")


def run(arguments: Namespace) -> Report:
    polytope = region_of(arguments)
    folder = arguments.out
    if arguments.identity and arguments.field == "complex":
        raise ValueError("--identity gives real frames: leave out --field complex")
    check_free([folder / name for name in (*SURVEY_FILES, PICTURE, PAGE)], arguments.overwrite)
    draw_without_a_screen()
    from ..figures.marks import table_of_frame

    mark = arguments.mark and one_frame(arguments, arguments.mark, (polytope.M, polytope.N))
    if mark is not None:
        table_of_frame(polytope, mark)
    max_dimension = QUICK_LISTING_DIMENSION if arguments.max_dimension is None else arguments.max_dimension
    with stage("corners and samples"):
        found = survey(
            polytope,
            arguments.samples,
            field="identity" if arguments.identity else arguments.field or "real",
            measures=_measures(polytope, arguments),
            method=arguments.method,
            rng=arguments.seed,
            workers=arguments.workers,
            max_dimension=max_dimension,
            max_corners=_most_corners(polytope, arguments),
        )
    write = partial(_write, found=found, mark=mark, arguments=arguments)
    with stage("files and pictures"):
        with rescuing(write, "", found.seed):
            written = write(folder)
        worst = max(np.max(residual(polytope, p.frames), initial=0) for p in (found.corners, found.samples))
        mixing = diagnose(polytope.point(found.samples.tables), max_entries=JUDGED_ENTRIES)

    report = Report(polytope)
    report.rounding(polytope)
    shown = len(found.corners.tables)
    report.add("inequalities", len(polytope.inequalities()))
    if found.corner_count is None:
        report.add("corners", None, f"too many to list (see --max-dimension); showing {shown} found by LP")
    elif shown < found.corner_count:
        text = f"{found.corner_count:,}; showing {shown:,} drawn uniformly (see --max-corners)"
        report.add("corners", found.corner_count, text)
    else:
        report.add("corners", found.corner_count)
    report.add(
        "samples",
        arguments.samples,
        f"{arguments.samples:,} by {found.samples.method}",
    )
    report.add("law", found.law)
    report.add("frames", found.choices, f"built with {describe_choices(found.choices)}")
    report.seed(found.seed)
    report.mixing(mixing, "table")
    report.residual(worst)
    report.facts |= {"corners_written": shown, "method": found.samples.method}
    report.files(written)
    return report


def _write(folder: Path, found: Survey, mark: Frames | None, arguments: Namespace) -> list[Path]:
    from ..explorer.picture import plot_survey
    from ..explorer.saving import write_explorer
    from ..figures.saving import save_figure

    picture = plot_survey(found)
    written = save_survey(folder, found, overwrite=arguments.overwrite)
    save_figure(folder / PICTURE, picture, overwrite=arguments.overwrite)
    write_explorer(folder / PAGE, found, title=arguments.title, mark=mark, overwrite=arguments.overwrite)
    return [*written, folder / PICTURE, folder / PAGE]


def _measures(polytope: Region, arguments: Namespace) -> list[str]:
    """Those asked for, then coherence. Unasked, the page gets others to colour by where they are cheap."""
    if arguments.measures:
        return [*shared.names(arguments.measures), "coherence"]
    names = ["coherence", "nonzero_entries"]
    if polytope.M + 2 <= polytope.N <= MAX_ERASED_VECTORS and arguments.samples <= MAX_ERASED_SAMPLES:
        names.append("erasure_condition_2")
    return names


def _most_corners(polytope: Region, arguments: Namespace) -> int | None:
    if arguments.max_corners is None and arguments.max_dimension is None:
        return max(CORNER_ENTRIES // (polytope.M * (polytope.N + 1)), MAX_LP_CORNERS)
    return arguments.max_corners
