"""framespace plot"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..base.running.progress import stage
from ..eigensteps.formulas.family import Family
from ..eigensteps.polytope import Polytope
from ..files.writing import check_free
from ..sampling.jobs import seed_or_fresh
from ..sampling.plan import METHODS
from . import arguments as shared
from .flags import refuse
from .inputs import family_of, has_data, polytope_of
from .report import Report

SUMMARY = "a figure as PNG, SVG, PDF, EPS or TikZ; for a polytope of dimension 2, the paper's Figure 1"
EXAMPLES = [
    "framespace plot --untf 3 5",
    "framespace plot --untf 3 5 --kind map --measure coherence --out map.pdf",
    "framespace plot --untf 3 7 --coordinates 4,2 3,2 --fix 2,2=1/2 --out slice.svg",
    "framespace plot --untf 3 5 --shade density --width 8.5cm --font serif --out density.pdf",
    "framespace plot --untf 4 9 --kind histogram --samples 1e4 --out coherence.png",
]
KINDS = {
    "figure1": "half-planes beside the region or a slice of it (the default in dimension 2)",
    "region": "the region, or its projection or slice (the default otherwise)",
    "pairs": "a grid of projections",
    "map": "the region coloured by --measure of the best frame over each point",
    "histogram": "--measure over random frames or those in FILE, or the one entry in --coordinates",
    "family": "the region between each two walls, and the volume (the default for data with a symbol)",
    "path": "the track of the path in FILE, and --measure along it",
    "eigensteps": "one table as paths",
    "vectors": "one frame as vectors",
    "bloch": "one frame in dimension 2 on the Bloch sphere",
    "gram": "one frame's Gram matrix (the default for FILE)",
}
# The flags that only some kinds use.
USERS = {
    "fix": ["figure1", "region", "map"],
    "mark": ["region", "pairs", "map"],
    "point": ["eigensteps", "vectors", "bloch", "gram"],
    "measure": ["map", "histogram", "path"],
    "coordinates": list(KINDS),
    "samples": ["region", "pairs", "map", "histogram"],
    "shade": ["region"],
    "over": ["map"],
    "method": ["histogram"],
    "field": ["region", "map", "histogram", "bloch", "vectors", "gram"],
}


TIKZ_WIDTHS = {"figure1": "345pt", "region": "246pt", "pairs": "345pt"}
"""The kinds that have a TikZ form, and their default widths: the text of LaTeX's article class, or a column."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="frames or a saved run, in place of data"
    )
    shared.add_data(parser)
    parser.add_argument(
        "--kind", choices=KINDS, metavar="KIND", help="; ".join(f"{k}: {v}" for k, v in KINDS.items())
    )
    shared.add_fix(parser)
    parser.add_argument(
        "--measure", metavar="NAME", help=f"one of {shared.MEASURE_NAMES} (default: coherence)"
    )
    parser.add_argument(
        "--point", nargs="+", metavar="LIST", help="the table to draw or build on (default: the centre)"
    )
    parser.add_argument(
        "--over",
        choices=["best", "mean", "worst", "identity"],
        help="which of the frames over each point a map shows (default: best, or the mean of a verdict)",
    )
    parser.add_argument("--mark", type=Path, metavar="FILE", help="a frame whose place to mark")
    parser.add_argument("--title", help="a heading in place of the usual one, as plain text; '' removes it")
    parser.add_argument("--shade", choices=["density"], help="shade the region by the natural law of --field")
    parser.add_argument("--width", metavar="LENGTH", help="the width in print, such as 3.3in, 8.5cm or 246pt")
    parser.add_argument(
        "--font", choices=["sans", "serif"], help="serif is the font of LaTeX's text (default: sans)"
    )
    shared.add_frame_choice(parser)
    parser.add_argument(
        "--samples",
        type=shared.count,
        help="dots to add, or draws for a map, a histogram or a shaded projection",
    )
    parser.add_argument("--method", choices=METHODS, help="how to draw a histogram's frames (default: auto)")
    parser.add_argument("--workers", type=int, default=1, help="cores to use, or -1 for all (default: 1)")
    shared.add_randomness(
        parser,
        samples=None,
        field_help="the field of the frames; for one frame it also turns on random choices of U_1 and the V_n",
    )
    shared.add_output(parser, "the picture to write, or a folder for it (default: %(default)s)", "figure.png")


def draw_without_a_screen() -> None:
    """Call this before the figures are imported."""
    # A shell started from a notebook names a backend that may not be installed here, and the import would fail.
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        os.environ.update({} if backend is None else {"MPLBACKEND": backend})

    matplotlib.use("agg")
    matplotlib.rcParams["figure.max_open_warning"] = 0


def run(arguments: Namespace) -> Report:
    if (arguments.file is None) != has_data(arguments):
        raise ValueError("give either a file with frames, or data such as --untf 3 5")
    out = shared.file_in(arguments.out, "figure.png")
    check_free([out], arguments.overwrite)
    if family := family_of(arguments):
        return _plot_family(out, family, arguments)
    if arguments.kind == "family":
        raise ValueError(
            "--kind family needs data with a symbol, such as --spectrum 3+t,3-t --squared-lengths 2,2,1,1"
        )
    polytope = None if arguments.file else polytope_of(arguments, with_coordinates=False)
    kind = arguments.kind or _default_kind(polytope, arguments)
    _check_flags(kind, polytope, arguments)
    seed = seed_or_fresh(arguments.seed)
    with stage("drawing"):
        draw_without_a_screen()
        from ..figures.saving import picture_format
        from .pictures import draw_and_save

        if picture_format(out) == "tex":
            _check_tikz(kind, arguments)
            arguments.width = arguments.width or TIKZ_WIDTHS[kind]
            arguments.font = "serif"
        polytope = draw_and_save(out, kind, polytope, seed, arguments)

    report = Report(polytope)
    report.add("kind", kind)
    if _draws(kind, polytope, arguments) or _has_random_choices(arguments):
        report.seed(seed)
    report.files([out])
    return report


def _plot_family(out: Path, family: Family, arguments: Namespace) -> Report:
    if arguments.kind not in (None, "family") or out.suffix.lower() == ".tex":
        raise ValueError("data with a symbol are drawn by --kind family, as PNG, SVG, PDF or EPS")
    _check_flags("family", None, arguments)
    with stage("drawing"):
        draw_without_a_screen()
        from .pictures import draw_and_save_family

        draw_and_save_family(out, family, arguments)
    report = Report(family.describe())
    report.add("kind", "family")
    report.files([out])
    return report


def _check_flags(kind: str, polytope: Polytope | None, arguments: Namespace) -> None:
    """Refuse a flag that this picture would ignore."""
    if kind == "path" and arguments.file is None:
        raise ValueError("--kind path draws a file of frames, such as framespace path writes")
    with_a_file = ["measure", "coordinates"] if kind == "path" else ["measure"]
    for flag, kinds in USERS.items():
        is_used = kind in kinds and (arguments.file is None or flag in with_a_file)
        if getattr(arguments, flag) is not None and not is_used:
            raise ValueError(
                f"--{flag} goes with data and --kind {' or '.join(kinds)}, not with this picture"
            )
    if arguments.file and kind in ("histogram", "path"):
        refuse(arguments, "picks one frame, but this picture shows all those in the file", "item")
    if kind in USERS["point"] and not arguments.point:
        refuse(arguments, "says how to read --point in this picture, so it goes with that", "coordinates")
    if kind == "region" and not arguments.shade:
        refuse(arguments, "is that of the density in this picture, so it goes with --shade density", "field")
    if not _draws(kind, polytope, arguments):
        refuse(arguments, "shares out the draws, but this picture makes none", "workers")
        if not _has_random_choices(arguments):
            refuse(arguments, "has no effect, as nothing in this picture is random", "seed")


def _draws(kind: str, polytope: Polytope | None, arguments: Namespace) -> bool:
    if arguments.file or polytope is None:
        return False
    shown = len(shared.entries(arguments.coordinates) or polytope.coordinates[:2])
    shades_a_projection = arguments.shade and polytope.dimension - len(arguments.fix or ()) > shown
    return bool(kind in ("map", "histogram") or arguments.samples or shades_a_projection)


def _has_random_choices(arguments: Namespace) -> bool:
    return bool(arguments.field and not arguments.shade)


def _check_tikz(kind: str, arguments: Namespace) -> None:
    if kind not in TIKZ_WIDTHS or arguments.shade:
        raise ValueError("only a plain region and Figure 1 can be written as TikZ: save this figure as PDF")
    refuse(arguments, "has no effect on a TikZ picture, which takes the font of its document", "font")


def _default_kind(polytope: Polytope | None, arguments: Namespace) -> str:
    if polytope is None:
        return "histogram" if arguments.measure or arguments.file.is_dir() else "gram"
    if arguments.measure or arguments.over or arguments.point:
        return "map" if arguments.measure or arguments.over else "eigensteps"
    plain = not (
        arguments.fix or arguments.samples or arguments.coordinates or arguments.mark or arguments.shade
    )
    return "figure1" if polytope.dimension == 2 and plain else "region"
