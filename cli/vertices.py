"""framespace vertices"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.numbers.notation import first_few
from ..base.running.progress import stage
from ..construction.build import build_frame
from ..construction.classes import CornerClass, classes_of
from ..construction.corners import IDENTITY, SORT_KEYS, Catalogue, FrameChoice, catalogue_of
from ..construction.measures.inner_products import coherence
from ..construction.measures.names import MEASURES
from ..construction.result import Result
from ..eigensteps.corners.counting import count_vertices, counted_draws
from ..eigensteps.corners.engine_choice import ENGINES, MaxDimension, seconds_allowed
from ..eigensteps.corners.vertices import find_vertices, listed, numbered, size_of
from ..eigensteps.geometry.dimension_limit import check_dimension_limit
from ..eigensteps.geometry.facets import facets
from ..eigensteps.limits import MAX_SECONDS
from ..eigensteps.linear.random_objectives import distinct_lp_vertices
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.vertex_list import Vertices
from ..files.cdd_format import write_ext, write_ine
from ..files.corner_stream import STREAMED_SUFFIXES, numbers_per_corner, stream_corners
from ..files.results import check_fits, result_paths
from ..files.writing import check_free, write_text
from ..sampling.jobs import seed_or_fresh
from . import arguments as shared
from .corner_tables import class_numbers, representatives_in, show_classes, show_corners
from .flags import refuse
from .inputs import check_exact, region_of
from .latex_files import check_typeset_count, corners_as_latex, is_latex
from .report import Report
from .rescue import save_or_rescue

SUMMARY = "the corners of the polytope, exactly, with their frames"
EXAMPLES = [
    "framespace vertices --untf 3 5 --exact",
    "framespace vertices --untf 3 8 --sort coherence --out corners",
    "framespace vertices --untf 3 7 --classes",
    "framespace vertices --untf 3 16 --count",
    "framespace vertices --untf 3 16 --random 5 --seed 1",
    "framespace vertices --untf 10 30 --lp 5",
]
FOLDER_FILES = ("corners.csv", "corners.json", "polytope.ine", "polytope.ext")

PLAIN_SUFFIXES = (".ine", ".ext", ".tex")
"""These files are for other programs, and have no file of metadata beside them."""


MAX_HELD_NUMBERS = 20_000_000
"""About what one text file may hold and still load whole. A longer list is streamed."""

MAX_SORTED = 500_000
"""The coordinates of this many corners can be sorted in a few hundred megabytes."""


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_data(parser)
    shared.add_fix(parser)
    shared.add_output(
        parser,
        "a file (.csv, .json, .npz, .mat, .ine, .ext, .tex, …), or a folder for CSV, JSON and cdd files",
    )
    parser.add_argument("--engine", choices=ENGINES, default="auto", help="the enumerator (default: auto)")
    parser.add_argument(
        "--sort",
        type=shared.name,
        choices=SORT_KEYS,
        default="index",
        help="the order of the corners; by a measure, each is ranked and shown with the best frame over it",
    )
    parser.add_argument(
        "--identity", action="store_true", help="sort the frames with U_1 = V_n = I, not the best"
    )
    parser.add_argument(
        "--field", choices=["real", "complex"], help="the field of the best frames (default: real)"
    )
    parser.add_argument(
        "--workers", type=int, default=1, help="cores for finding them, or -1 for all (default: 1)"
    )
    parser.add_argument("--reverse", action="store_true", help="sort from the largest down")
    parser.add_argument("--exact", action="store_true", help="print the frames in radicals")
    parser.add_argument("--latex", action="store_true", help="print the frames in radicals, as LaTeX")
    parser.add_argument(
        "--show", type=shared.count, default=100, metavar="K", help="corners to print (default: 100)"
    )
    parser.add_argument(
        "--max-dimension", type=shared.count, metavar="D", help="refuse larger polytopes, and no others"
    )
    parser.add_argument(
        "--no-limits", action="store_true", help="go on, however large the graph or the search"
    )
    parser.add_argument(
        "--classes", action="store_true", help="group the frames under rotation, reordering and signs"
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--count", action="store_true", help="count the corners without listing them")
    instead.add_argument("--random", type=shared.count, metavar="K", help="draw K corners, exactly uniformly")
    instead.add_argument("--lp", type=shared.count, metavar="K", help="find up to K corners by LP, in floats")
    parser.add_argument(
        "--seed",
        type=shared.count,
        help="makes --random and --lp repeatable, and varies the search of --sort",
    )


def run(arguments: Namespace) -> Report:
    _check_flags(arguments)
    polytope = region_of(arguments)
    check_exact(polytope, arguments)
    out = arguments.out
    if arguments.lp is not None:
        return _by_lp(polytope, arguments)
    limit = _dimension_limit(arguments)
    if arguments.count:
        return _count(polytope, limit, arguments)
    targets = _targets(out)
    check_free(_written(targets), arguments.overwrite)
    report = Report(polytope)
    report.rounding(polytope)
    seed = None
    with stage("finding the corners"):
        if arguments.random is None:
            source = find_vertices(polytope, arguments.engine, limit)
            report.add("corners", size_of(source))
        else:
            seed = seed_or_fresh(arguments.seed)
            count, source = counted_draws(
                polytope, arguments.random, seed, _seconds(polytope, limit, arguments)
            )
            report.add("corners", count)
            report.add("drawn", len(source), f"{len(source):,}, independently and uniformly")
            report.seed(seed)
    numbers = size_of(source) * numbers_per_corner(polytope)
    in_order = arguments.sort == "index" and not (arguments.reverse or arguments.classes or seed is not None)
    to_text = out and (len(targets) > 1 or out.suffix.lower() in STREAMED_SUFFIXES)
    if numbers > MAX_HELD_NUMBERS and in_order and (to_text or not (out or arguments.json)):
        return _long_list(report, polytope, source, targets, arguments)
    _check_room(targets, size_of(source), numbers, arguments.classes)
    corners = source if isinstance(source, Vertices) else listed(polytope, source)
    catalogue = catalogue_of(corners, choice=_choice(arguments))
    classes = classes_of(catalogue) if arguments.classes and len(catalogue) else []
    catalogue = catalogue.sorted(arguments.sort, reverse=arguments.reverse)
    with stage("writing"):
        for path in targets:
            _save(path, catalogue, classes, seed, arguments.overwrite)
    if classes:
        show_classes(report, catalogue, classes, arguments)
    else:
        show_corners(report, catalogue, len(catalogue), arguments)
    report.files(_written(targets))
    return report


def _check_flags(arguments: Namespace) -> None:
    of_exact_lists = ("exact", "latex", "classes", "sort", "reverse", "identity")
    if arguments.count:
        refuse(arguments, "does not go with --count, which lists nothing", "out", "show", *of_exact_lists)
    if arguments.lp is not None:
        reason = "does not go with --lp, which finds corners in floats and in no order, at any size"
        refuse(arguments, reason, "engine", "max_dimension", "no_limits", *of_exact_lists)
        if is_latex(arguments.out):
            raise ValueError("a .tex file holds exact frames, but --lp finds corners in floats")
    if not _searches(arguments):
        refuse(
            arguments,
            "is for the search of --sort by a measure, which --identity, radicals and classes leave out",
            "field",
            "workers",
        )
        if arguments.lp is None and arguments.random is None:
            refuse(
                arguments, "goes with --random, --lp or a search by --sort, as nothing else is random", "seed"
            )


def _searches(arguments: Namespace) -> bool:
    """Radicals and classes are those of the identity frames, so they imply --identity."""
    of_identity_frames = arguments.exact or arguments.latex or arguments.classes or is_latex(arguments.out)
    return arguments.sort in MEASURES and not (arguments.identity or of_identity_frames)


def _choice(arguments: Namespace) -> FrameChoice:
    """The search has a fixed seed unless one is given, so that a list is the same each time."""
    if not _searches(arguments):
        return IDENTITY
    limit = None if arguments.no_limits else MAX_SECONDS
    seed = arguments.seed or 0
    return FrameChoice("best", arguments.sort, arguments.field or "real", seed, arguments.workers, limit)


def _check_room(targets: list[Path], count: int, numbers: int, in_classes: bool) -> None:
    for path in targets:
        if path.suffix.lower() not in PLAIN_SUFFIXES:
            check_fits(path, 1, numbers if path.suffix.lower() != ".npy" else numbers // 3)
        elif is_latex(path) and not in_classes:
            check_typeset_count(count)


def _dimension_limit(arguments: Namespace) -> MaxDimension:
    if arguments.no_limits:
        return None
    return "auto" if arguments.max_dimension is None else arguments.max_dimension


def _targets(out: Path | None) -> list[Path]:
    if out is None:
        return []
    return [out / name for name in FOLDER_FILES] if shared.is_folder(out) else [out]


def _written(targets: list[Path]) -> list[Path]:
    """The targets, with the files of metadata that go beside some of them."""
    paths = []
    for path in targets:
        paths += [path] if path.suffix.lower() in PLAIN_SUFFIXES else result_paths(path)
    return paths


def _seconds(polytope: Region, limit: MaxDimension, arguments: Namespace) -> float | None:
    if arguments.engine not in ("auto", "rows"):
        raise ValueError(
            f"--engine {arguments.engine} can only list the corners: leave it out, or leave out --count and --random"
        )
    check_dimension_limit(polytope, None if limit == "auto" else limit, "the corners")
    return seconds_allowed(limit)


def _count(polytope: Region, limit: MaxDimension, arguments: Namespace) -> Report:
    report = Report(polytope)
    report.rounding(polytope)
    with stage("counting the corners"):
        report.add("corners", count_vertices(polytope, max_seconds=_seconds(polytope, limit, arguments)))
    return report


def _long_list(
    report: Report, polytope: Region, source: Any, targets: list[Path], arguments: Namespace
) -> Report:
    count = size_of(source)
    if count <= MAX_SORTED and not isinstance(source, Vertices):
        source = listed(polytope, source)
    order = (
        "lexicographic"
        if isinstance(source, Vertices)
        else "that of iter_vertices, as they are too many to sort"
    )
    report.add("order", order)
    streamed = [path for path in targets if path.suffix.lower() in STREAMED_SUFFIXES]
    for path in streamed:
        stream_corners(path, polytope, source, arguments.overwrite)
    for path in set(targets) - set(streamed):
        path.unlink(missing_ok=True)  # it would be of an earlier list
    show_corners(
        report,
        catalogue_of(numbered(polytope, source, np.arange(min(count, arguments.show)))),
        count,
        arguments,
    )
    report.files(_written(streamed))
    return report


def _save(
    path: Path, catalogue: Catalogue, classes: list[CornerClass], seed: int | None, overwrite: bool
) -> None:
    suffix = path.suffix.lower()
    if suffix == ".ine":
        return write_ine(path, facets(catalogue.vertices.polytope), overwrite=overwrite)
    if suffix == ".ext":
        return write_ext(path, catalogue.vertices, overwrite=overwrite)
    if is_latex(path):
        chosen = representatives_in(catalogue, classes) if classes else catalogue
        return write_text(path, corners_as_latex(chosen), overwrite)
    result = catalogue.result
    if classes:
        result.arrays["corner_class"] = class_numbers(classes)[catalogue.indices]
    arrays = {"frames": catalogue.frames} if suffix == ".npy" else result.arrays
    method = "vertices" if seed is None else "random_vertices"
    save_or_rescue(path, replace(result, arrays=arrays, method=method, seed=seed), overwrite=overwrite)


def _by_lp(polytope: Region, arguments: Namespace) -> Report:
    out = arguments.out and shared.file_in(arguments.out, "corners.npz")
    written = result_paths(out) if out else []
    check_free(written, arguments.overwrite)
    seed = seed_or_fresh(arguments.seed)
    with stage("linear programs"):
        tables = distinct_lp_vertices(polytope, arguments.lp, seed)
    frames = build_frame(tables)
    arrays = {"coherence": coherence(frames), "eigensteps": tables, "frames": frames}
    if out:
        kept = {"frames": frames} if out.suffix.lower() == ".npy" else arrays
        save_or_rescue(
            out, Result(polytope, kept, "lp", seed, {"choices": "identity"}), overwrite=arguments.overwrite
        )
    report = Report(polytope)
    report.rounding(polytope)
    report.add("corners", len(tables), f"{len(tables)} found by LP, not uniformly; there may be many more")
    report.seed(seed)
    values = [f"{value:.6f}" for value in arrays["coherence"]]
    report.add("coherence", arrays["coherence"], first_few(values, arguments.show))
    report.facts |= {
        "coordinates": polytope.coordinates,
        "vertices": polytope.point(tables),
        "frames": frames,
    }
    report.files(written)
    return report
