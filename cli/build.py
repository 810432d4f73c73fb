"""framespace build"""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..base.numbers.notation import counted, first_few
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.running.progress import stage
from ..construction.build import build_frame
from ..construction.choices import build_with, describe_choices
from ..construction.exact import build_exact_frame, explain
from ..construction.measures.inner_products import coherence
from ..construction.measures.spectral import residual
from ..construction.result import Result
from ..construction.trace import show_matrix
from ..eigensteps.chart import default_chart
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import show_table
from ..eigensteps.vocabulary import Frames, Tables, show_entry
from ..files.typed_lists import parse_list
from ..files.writing import check_free, write_text
from ..sampling.jobs import seed_or_fresh
from . import arguments as shared
from .flags import refuse
from .given_tables import given_table
from .inputs import check_exact
from .latex_files import frame_as_latex, is_latex, wants_radicals
from .report import MAX_PRINTED_ENTRIES, Report
from .rescue import save_or_rescue

SUMMARY = "one frame from a table of eigensteps, by Theorem 7"
EXAMPLES = [
    "framespace build --untf 3 5 --point 0,1/3 --explain",
    "framespace build --untf 3 5 --point 1/3,2/3 --angles pi/2,1",
    "framespace build --spectrum 5,3,2 --squared-lengths 4,3,2,1 --center --random --out frame.csv",
]

NAMED_ANGLES = 6
"""So many entries fit in a message."""

SHARED_DATA = 1e-9
"""Tables of one polytope agree on its data to ten times the rounding that a table is allowed."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a table of eigensteps, in place of data"
    )
    shared.add_data(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--point", nargs="+", metavar="LIST", help="the table's coordinates (default: Top Kill's)"
    )
    where.add_argument("--center", action="store_true", help="take the centre of the polytope")
    parser.add_argument(
        "--random",
        action="store_true",
        help="take U_1 and the V_n at random; --seed and --field complex imply it",
    )
    parser.add_argument(
        "--angles",
        nargs="+",
        metavar="LIST",
        help="an angle in radians for each default coordinate, such as pi/2,1",
    )
    shared.add_randomness(
        parser, samples=None, field_help="the field (default: real); complex also turns on random choices"
    )
    parser.add_argument("--exact", action="store_true", help="print the frame in radicals")
    parser.add_argument("--latex", action="store_true", help="print the frame in radicals, as LaTeX")
    parser.add_argument("--explain", action="store_true", help="print every step of the construction")
    shared.add_frame_output(parser)


def run(arguments: Namespace) -> Report:
    is_complex = arguments.field == "complex" and not arguments.angles
    random = arguments.random or arguments.seed is not None or is_complex
    stepwise = wants_radicals(arguments) or arguments.explain
    _check_flags(arguments, is_random=random, is_stepwise=stepwise)
    written = [arguments.out] if is_latex(arguments.out) else shared.frame_paths(arguments)
    check_free(written, arguments.overwrite)
    polytope, table = given_table(arguments, arguments.center, wants_radicals(arguments))
    single = table.ndim == 2
    if stepwise and not single:
        raise ValueError(
            f"--exact, --latex, --explain and a .tex file take one table, but {arguments.file} holds {len(table)}"
        )
    choices = (arguments.field or "real") if random else "identity"
    seed = seed_or_fresh(arguments.seed) if random else None
    with stage("building"):
        frame = build_with(table, choices, seed)
    polytope = polytope or Polytope.of_frame(frame if single else frame[0])
    if arguments.angles:
        frame = _with_angles(polytope, table, arguments)
    check_exact(polytope, arguments)
    worst = float(np.max(residual(polytope, frame)))
    if not single and worst > threshold_for(epsilon_of(table), SHARED_DATA):
        raise ValueError(f"the tables in {arguments.file} do not share one spectrum and one list of lengths")
    if arguments.file:
        worst = max(worst, _table_error(frame, table, polytope))

    report = Report(polytope)
    key = "frame" if single else "frames"
    settings = {"choices": "angles" if arguments.angles else choices}
    report.add("choices", settings["choices"], describe_choices(settings["choices"]))
    if random:
        settings["law"] = "the natural law, given the table"
        report.add("law", settings["law"])
        report.seed(seed)
    report.residual(worst)
    report.facts |= {"eigensteps": table, key: frame}
    if single:
        largest = coherence(frame)
        report.add("coherence", largest, f"{largest:.8f}")
    if not arguments.out:
        _show_frame(report, table, frame)
    with stage("exact arithmetic"):
        exact = _add_steps(report, np.asarray(table, float) if polytope.is_rounded else table, arguments)
    if is_latex(arguments.out):
        write_text(arguments.out, frame_as_latex(polytope, exact), arguments.overwrite)
    elif arguments.out:
        result = Result(polytope, {key: frame}, "build", seed, settings)
        save_or_rescue(arguments.out, result, overwrite=arguments.overwrite)
    report.files(written)
    return report


def _with_angles(polytope: Polytope, table: Tables, arguments: Namespace) -> Frames:
    """The angles are those of the default coordinates, whichever were chosen for --point."""
    entries = default_chart(polytope.layout).entries
    values = parse_list(" ".join(arguments.angles), "angle")
    if len(values) != len(entries):
        named = first_few(list(map(show_entry, entries)), NAMED_ANGLES) or "no coordinate"
        raise ValueError(
            f"these frames have {counted(len(entries), 'angle')}, for {named}, but --angles gives {len(values)}"
        )
    angles = np.zeros(table.shape[-2:])
    for (n, m), value in zip(entries, values, strict=True):
        angles[n, m - 1] = value
    frame = build_frame(table, angles=angles)
    if arguments.field == "real" and np.iscomplexobj(frame):
        raise ValueError("a real frame has only the angles 0 and pi: leave out --field real")
    return frame


def _show_frame(report: Report, table: Tables, frame: Frames) -> None:
    if frame.ndim == 2 and frame.size <= MAX_PRINTED_ENTRIES:
        report.block("eigensteps", show_table(table))
        report.block("frame", show_matrix(frame))
    else:
        report.lines += ["", "That is too much to print: add --out or --json."]


def _check_flags(arguments: Namespace, is_random: bool, is_stepwise: bool) -> None:
    if arguments.angles and (is_random or is_stepwise):
        raise ValueError(
            "--angles gives every V_n, so it goes neither with random choices nor with exact ones"
        )
    if is_random and is_stepwise:
        raise ValueError(
            "--exact, --latex, --explain and a .tex file take U_1 and every V_n to be the identity, not random"
        )
    if not arguments.point:
        refuse(arguments, "says how to read --point, so it goes with that", "coordinates")


def _table_error(frame: Frames, table: Tables, polytope: Polytope) -> float:
    """How far the frame's own eigensteps are from the table, relative to its largest entry."""
    given = table.astype(float)
    found = eigensteps_of(frame, initial_spectrum=polytope.fractions.initial_spectrum)
    return float(np.abs(found - given).max() / (given.max() or 1))


def _add_steps(report: Report, table: Tables, arguments: Namespace) -> Any:
    """Returns the frame in radicals, if that is wanted."""
    if arguments.explain:
        steps = explain(table)
        report.facts["steps"] = [
            {name: _as_fact(value) for name, value in asdict(step).items()} for step in steps
        ]
        report.block("steps, from U_1 = I", "\n".join(map(str, steps)))
    if not wants_radicals(arguments):
        return None
    import sympy

    exact = build_exact_frame(table)
    report.facts |= {"exact_frame": np.array(exact).astype(str), "latex": sympy.latex(exact)}
    if not is_latex(arguments.out):  # any other file gets only the floats
        report.block("exact frame", sympy.latex(exact) if arguments.latex else show_matrix(exact))
    return exact


def _as_fact(value: object) -> object:
    """Radicals go into JSON as text."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        return value.astype(str)
    return value
