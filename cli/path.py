"""framespace path"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from ..construction.measures.inner_products import coherence
from ..construction.measures.names import find_measure
from ..construction.measures.spectral import residual
from ..construction.result import Result
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from ..files.results import check_fits, result_paths
from ..files.writing import check_free
from ..topology.curves import length_of
from ..topology.path import DEFAULT_STEPS, frame_path
from . import arguments as shared
from .flags import refuse
from .inputs import two_frames
from .plot import draw_without_a_screen
from .report import Report
from .rescue import save_or_rescue

SUMMARY = "evenly spaced frames from one frame to another, all with their spectrum and lengths"
EXAMPLES = [
    "framespace build --untf 3 5 --out a.csv && framespace build --untf 3 5 --center --out b.csv && "
    "framespace path a.csv b.csv --plot path.png",
]


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_two_frames(parser, "the file of the first frame", "the file of the last frame")
    parser.add_argument(
        "--steps",
        type=shared.count,
        default=DEFAULT_STEPS,
        help="the number of frames, with both ends (default: %(default)s)",
    )
    parser.add_argument(
        "--free-end",
        action="store_true",
        help="end at any copy of B that is rotated and has other signs or phases",
    )
    parser.add_argument(
        "--field",
        choices=["real", "complex"],
        help="complex lets a path between real ends leave the real frames",
    )
    parser.add_argument("--tolerance", type=float, help="how far the entries of A and B were rounded")
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="also draw the path, as PNG, SVG, PDF or EPS"
    )
    parser.add_argument(
        "--measure", metavar="NAME", default="coherence", help="what to draw along it (default: %(default)s)"
    )
    shared.add_output(parser, "the file for the frames (default: %(default)s)", "path.npz")


def run(arguments: Namespace) -> Report:
    if not arguments.plot:
        refuse(arguments, "says what to draw, so it goes with --plot", "measure")
    out = shared.file_in(arguments.out, "path.npz")
    written = result_paths(out) + ([arguments.plot] if arguments.plot else [])
    check_free(written, arguments.overwrite)
    measure = shared.name(arguments.measure)
    find_measure(measure)
    if arguments.plot:
        _check_picture(arguments.plot)
    start, end = _ends(arguments)
    check_fits(out, 1, arguments.steps * start.size)
    frames = frame_path(
        start, end, arguments.steps, free_end=arguments.free_end, tolerance=arguments.tolerance
    )
    polytope = Polytope.of_frame(frames[0])
    length = length_of(frames)
    chord = float(np.linalg.norm(frames[-1] - frames[0]))
    settings = {"field": "complex" if np.iscomplexobj(frames) else "real", "free_end": arguments.free_end}
    result = Result(polytope, {"frames": frames}, "path", None, settings | {"length": length})
    save_or_rescue(out, result, overwrite=arguments.overwrite)
    if arguments.plot:
        from ..figures.paths import plot_path
        from ..figures.saving import save_figure

        save_figure(arguments.plot, plot_path(frames, measure), overwrite=arguments.overwrite)

    report = Report(polytope)
    report.add("field", settings["field"])
    report.add("steps", len(frames))
    report.add("length", length, f"{length:.6g}; a shorter path may exist")
    report.add("chord", chord, f"{chord:.6g}, the straight distance between the ends")
    values = coherence(frames)
    report.add(
        "coherence", [values.min(), values.max()], f"from {values.min():.6g} to {values.max():.6g} on the way"
    )
    report.residual(float(residual(polytope, frames).max()))
    report.files(written)
    return report


def _ends(arguments: Namespace) -> tuple[Frames, Frames]:
    start, end = two_frames(arguments)
    if arguments.field == "real" and (np.imag(start).any() or np.imag(end).any()):
        raise ValueError("an end is complex, so the path cannot be real")
    if arguments.field == "real":
        return np.real(start), np.real(end)
    return (start + 0j, end) if arguments.field == "complex" else (start, end)


def _check_picture(path: Path) -> None:
    draw_without_a_screen()
    from ..figures.saving import picture_format

    if picture_format(path) == "tex":
        raise ValueError("a path has no TikZ form: save its picture as PDF")
