"""framespace plot"""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..base import Entry, Frames, stage
from ..construction import build_with, describe_choices
from ..construction.measures import find_measure
from ..eigensteps import Polytope, eigensteps_of
from ..files import FileFormatError, Result, RunFolder, check_free, iter_run, load_result
from ..sampling import METHODS, Summary
from ..sampling.runs import Chunk, job_record, make_job, seed_or_fresh
from . import arguments as shared
from .flags import refuse
from .inputs import frames_in, has_data, one_frame, polytope_of, polytope_of_frame, table_at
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
    "map": "the region coloured by --measure",
    "histogram": "--measure over random frames, or over those in FILE",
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
    "coordinates": [kind for kind in KINDS if kind != "histogram"],
    "samples": ["region", "pairs", "map", "histogram"],
    "shade": ["region"],
    "method": ["histogram"],
    "field": ["region", "map", "histogram", "bloch", "vectors", "gram"],
}

MAP_SAMPLES, HISTOGRAM_SAMPLES = 3000, 10_000
"""The defaults: enough dots to fill a map, and enough values for smooth bars."""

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
    parser.add_argument(
        "--fix", nargs="+", action="extend", metavar="n,m=VALUE", help="slice with these entries fixed"
    )
    parser.add_argument(
        "--measure", metavar="NAME", help=f"one of {shared.MEASURE_NAMES} (default: coherence)"
    )
    parser.add_argument(
        "--point", nargs="+", metavar="LIST", help="the table to draw or build on (default: the centre)"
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
        field_help="the field of the frames; it also turns on random choices of U_1 and the V_n",
    )
    shared.add_output(parser, "the picture to write, or a folder for it (default: %(default)s)", "figure.png")


def load_figures() -> Any:
    """The figures package, set to draw without a screen. It imports matplotlib, so it is loaded late."""
    # A shell started from a notebook names a backend that may not be installed here, and the import would fail.
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        os.environ.update({} if backend is None else {"MPLBACKEND": backend})

    matplotlib.use("agg")
    matplotlib.rcParams["figure.max_open_warning"] = 0
    from .. import figures

    return figures


def run(arguments: Namespace) -> Report:
    if (arguments.file is None) != has_data(arguments):
        raise ValueError("give either a file with frames, or data such as --untf 3 5")
    out = shared.file_in(arguments.out, "figure.png")
    check_free([out], arguments.overwrite)
    polytope = None if arguments.file else polytope_of(arguments, with_coordinates=False)
    kind = arguments.kind or _default_kind(polytope, arguments)
    _check_flags(kind, polytope, arguments)
    seed = seed_or_fresh(arguments.seed)
    with stage("drawing"):
        figures = load_figures()
        width, font = arguments.width, arguments.font or "sans"
        if figures.picture_format(out) == "tex":
            _check_tikz(kind, arguments)
            width, font = width or TIKZ_WIDTHS[kind], "serif"
        with figures.on_page(width, font):
            if polytope is None:
                polytope, axes = _from_file(figures, kind, arguments)
            else:
                axes = _from_data(figures, kind, polytope, seed, arguments)
            if arguments.title is not None:
                figures.set_heading(axes, arguments.title, figures.data_title(polytope))
        figures.save_figure(out, axes, overwrite=arguments.overwrite)
    report = Report(polytope)
    report.add("kind", kind)
    if _draws(kind, polytope, arguments) or _has_random_choices(arguments):
        report.seed(seed)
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
    shades_a_projection = arguments.shade and not arguments.fix and polytope.dimension > shown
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
    if arguments.measure or arguments.point:
        return "map" if arguments.measure else "eigensteps"
    plain = not (
        arguments.fix or arguments.samples or arguments.coordinates or arguments.mark or arguments.shade
    )
    return "figure1" if polytope.dimension == 2 and plain else "region"


def _measure(arguments: Namespace) -> str:
    return shared.name(arguments.measure or "coherence")


def _from_data(figures: Any, kind: str, polytope: Polytope, seed: int, arguments: Namespace) -> Any:
    entries = shared.entries(arguments.coordinates)
    size = arguments.samples
    measure = _measure(arguments)
    mark = arguments.mark and one_frame(arguments, arguments.mark, (polytope.M, polytope.N))
    if kind in ("region", "pairs"):
        return _region(figures, kind, polytope, mark, seed, arguments)
    if kind == "map":
        return _map(figures, polytope, mark, seed, arguments)
    if kind == "histogram":
        job = make_job(
            polytope,
            HISTOGRAM_SAMPLES if size is None else size,
            measure,
            arguments.field or "real",
            arguments.method or "auto",
            seed,
        )
        return _histogram(
            figures,
            job.chunks(arguments.workers),
            measure,
            job_record(job, seed),
        )
    if kind == "figure1" and arguments.fix:
        return figures.plot_figure_one(polytope, fixed=_fixed(arguments.fix), coordinates=entries)
    polytope = polytope if entries is None else polytope.with_coordinates(entries)
    if kind == "figure1":
        return figures.plot_figure_one(polytope)
    table = table_at(polytope, arguments, at_center=True)
    if kind == "eigensteps":
        return figures.plot_eigensteps(table)
    choices = arguments.field or "identity"
    ax = getattr(figures, f"plot_{kind}")(build_with(table, choices, seed))
    ax.set_title(
        f"{figures.data_title(polytope)}\none frame, built with {describe_choices(choices)}", fontsize=10
    )
    return ax


def _region(
    figures: Any, kind: str, polytope: Polytope, mark: Frames | None, seed: int, arguments: Namespace
) -> Any:
    if arguments.samples and arguments.fix:
        raise ValueError("samples do not lie in a slice: leave out --samples or --fix")
    entries = shared.entries(arguments.coordinates)
    options = {"samples": arguments.samples or None, "mark": mark, "rng": seed, "workers": arguments.workers}
    if kind == "pairs":
        return figures.plot_pairs(polytope, entries, **options)
    fixed = _fixed(arguments.fix or [])
    return figures.plot_region(
        polytope, entries, fixed=fixed, shade=arguments.shade, field=arguments.field, **options
    )


def _map(figures: Any, polytope: Polytope, mark: Frames | None, seed: int, arguments: Namespace) -> Any:
    fixed = _fixed(arguments.fix or [])
    if not arguments.field and figures.slice_dimension(polytope, fixed) == 2:
        refuse(
            arguments,
            "has no effect on a map of dimension 2, which is a mesh unless --field is given",
            "samples",
        )
    return figures.plot_map(
        polytope,
        _measure(arguments),
        shared.entries(arguments.coordinates),
        field=arguments.field or "identity",
        size=MAP_SAMPLES if arguments.samples is None else arguments.samples,
        fixed=fixed,
        mark=mark,
        rng=seed,
        workers=arguments.workers,
    )


def _from_file(figures: Any, kind: str, arguments: Namespace) -> tuple[Polytope, Any]:
    measure = _measure(arguments)
    if kind == "histogram" and (run := _saved_run(arguments.file)):
        header, chunks = run
        if not {measure, "frames"} & set(header.settings["keep"]):
            raise ValueError(
                f"{arguments.file} keeps only {', '.join(header.settings['keep'])}, not {measure}"
            )
        return header.polytope, _histogram(figures, chunks, measure, header)
    if kind == "histogram":
        frames = frames_in(arguments.file, arguments)
        axes = figures.plot_histogram(frames, measure, law="as given in the file")
        return polytope_of_frame(frames[0], arguments), axes
    if kind == "path":
        frames = frames_in(arguments.file, arguments)
        axes = figures.plot_path(frames, measure, shared.entries(arguments.coordinates))
        return polytope_of_frame(frames[0], arguments), axes
    frame = one_frame(arguments)
    polytope = polytope_of_frame(frame, arguments)
    if kind == "region":
        return polytope, figures.plot_region(polytope, mark=frame)
    if kind not in USERS["point"]:
        raise ValueError(f"--kind {kind} needs data such as --untf 3 5, not a file")
    return polytope, getattr(figures, f"plot_{kind}")(eigensteps_of(frame) if kind == "eigensteps" else frame)


def _saved_run(path: Path) -> tuple[Result, Iterable[Chunk]] | None:
    """The record and the chunks of what `sample` saved, in a folder or in one file. None for any other file."""
    if path.is_dir():
        return RunFolder(path).header(), (chunk.arrays for chunk in iter_run(path))
    with suppress(FileFormatError):
        result = load_result(path)
        if {"samples", "keep", "field", "law"} <= result.settings.keys():
            # `explore` draws only tables, but saves frames and measures with them.
            return replace(result, settings=result.settings | {"keep": list(result.arrays)}), [result.arrays]


def _histogram(figures: Any, chunks: Iterable[Chunk], measure: str, record: Result) -> Any:
    summary = Summary()
    polytope = record.polytope
    settings = record.settings
    with stage("frames", settings["samples"]) as advance:
        for chunk in chunks:
            values = chunk[measure] if measure in chunk else find_measure(measure)(chunk["frames"])
            summary.add(values, chunk["weights"] if record.is_weighted else None)
            advance(len(values))
    ax = figures.draw_histogram(
        None, summary, measure, (polytope.M, polytope.N), settings["field"], settings["law"]
    )
    ax.figure.suptitle(figures.data_title(polytope), fontsize=11)
    return ax


def _fixed(words: list[str]) -> dict[Entry, str]:
    fixed = {}
    for word in words:
        name, _, value = word.partition("=")
        entries = shared.entries([name]) or []
        if len(entries) != 1 or not value:
            raise ValueError(f"--fix takes entries with values, such as 2,2=1/2, not {word!r}")
        fixed[entries[0]] = value
    return fixed
