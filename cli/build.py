"""framespace build"""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..base.numbers.notation import prefer_decimals
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.numbers.rationals import has_decimals
from ..base.running.progress import stage
from ..construction.choices import build_with, describe_choices
from ..construction.exact import build_exact_frame, explain
from ..construction.measures.inner_products import coherence
from ..construction.measures.spectral import residual
from ..construction.result import Result
from ..construction.trace import show_matrix
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.linear.centre import center
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import ROUNDING, check_interlacing, show_table
from ..eigensteps.vocabulary import Frames, Tables
from ..files.formats.options import FileFormatError
from ..files.reading import read_frame, read_table
from ..files.run_folder import load_result
from ..files.writing import check_free, write_text
from ..sampling.jobs import seed_or_fresh
from . import arguments as shared
from .flags import refuse
from .inputs import check_exact, file_options, has_data, polytope_of, table_at
from .latex_files import frame_as_latex, is_latex, wants_radicals
from .report import MAX_PRINTED_ENTRIES, Report
from .rescue import save_or_rescue

SUMMARY = "one frame from a table of eigensteps, by Theorem 7"
EXAMPLES = [
    "framespace build --untf 3 5 --point 0,1/3 --explain",
    "framespace build --spectrum 5,3,2 --squared-lengths 4,3,2,1 --center --random --out frame.csv",
]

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
    shared.add_randomness(
        parser, samples=None, field_help="the field (default: real); complex also turns on random choices"
    )
    parser.add_argument("--exact", action="store_true", help="print the frame in radicals")
    parser.add_argument("--latex", action="store_true", help="print the frame in radicals, as LaTeX")
    parser.add_argument("--explain", action="store_true", help="print every step of the construction")
    shared.add_frame_output(parser)


def run(arguments: Namespace) -> Report:
    random = arguments.random or arguments.seed is not None or arguments.field == "complex"
    stepwise = wants_radicals(arguments) or arguments.explain
    _check_flags(arguments, is_random=random, is_stepwise=stepwise)
    written = [arguments.out] if is_latex(arguments.out) else shared.frame_paths(arguments)
    check_free(written, arguments.overwrite)
    polytope, table = _table(arguments)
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
    check_exact(polytope, arguments)
    worst = float(np.max(residual(polytope, frame)))
    if not single and worst > threshold_for(epsilon_of(table), SHARED_DATA):
        raise ValueError(f"the tables in {arguments.file} do not share one spectrum and one list of lengths")
    if arguments.file:
        worst = max(worst, _table_error(frame, table, polytope))

    report = Report(polytope)
    key = "frame" if single else "frames"
    report.add("choices", choices, describe_choices(choices))
    settings = {"choices": choices}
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


def _show_frame(report: Report, table: Tables, frame: Frames) -> None:
    if frame.ndim == 2 and frame.size <= MAX_PRINTED_ENTRIES:
        report.block("eigensteps", show_table(table))
        report.block("frame", show_matrix(frame))
    else:
        report.lines += ["", "That is too much to print: add --out or --json."]


def _check_flags(arguments: Namespace, is_random: bool, is_stepwise: bool) -> None:
    if is_random and is_stepwise:
        raise ValueError(
            "--exact, --latex, --explain and a .tex file take U_1 and every V_n to be the identity, not random"
        )
    if not arguments.point:
        refuse(arguments, "says how to read --point, so it goes with that", "coordinates")


def _table(arguments: Namespace) -> tuple[Polytope | None, Tables]:
    """The table to build on, with its polytope where that is known exactly."""
    polytope = polytope_of(arguments) if has_data(arguments) else None
    if arguments.file is None:
        if polytope is None:
            raise ValueError("give a file with a table of eigensteps, or data such as --untf 3 5")
        if arguments.center and wants_radicals(arguments):
            return polytope, center(polytope, exact=True)
        return polytope, table_at(polytope, arguments, arguments.center)
    if arguments.point or arguments.center:
        raise ValueError("the file gives the table, so leave out --point and --center")
    table = _table_in_file(arguments)
    if len(table) == 0:
        raise ValueError(f"{arguments.file} holds no tables")
    tolerance = arguments.tolerance or threshold_for(epsilon_of(table), ROUNDING)
    if polytope and not np.all(polytope.contains(table, tolerance=tolerance)):
        raise ValueError(f"the table in {arguments.file} does not have the given spectrum and lengths")
    if polytope is None and not _starts_at_zero(table):
        polytope = _saved_polytope(arguments.file)
    if polytope is None and table.dtype == object:
        first = table if table.ndim == 2 else table[0]
        polytope = Polytope(first[-1], np.diff(first.sum(axis=1)))
        prefer_decimals(has_decimals(first.flat))
    return polytope, table


def _table_in_file(arguments: Namespace) -> Tables:
    """The table or the batch. A file that holds a frame is the likeliest mistake, and gets a message of its own."""
    path = arguments.file
    try:
        table = read_table(path, **file_options(arguments))
        check_interlacing(table, epsilon_of(table))
    except ValueError:
        if not _holds_frame(arguments):
            raise
        way_out = f"`framespace inspect {path}` shows its eigensteps"
        if wants_radicals(arguments):
            way_out += f", and `framespace refine {path} --exact` looks for the exact form of a packing"
        raise ValueError(
            f"{path} seems to hold a frame, but build takes a table of eigensteps and makes the frame. {way_out}"
        ) from None
    return table


def _holds_frame(arguments: Namespace) -> bool:
    """A table has a row more than its frame has vectors, so it is tall, and it has no negative or complex entry."""
    try:
        array = read_frame(arguments.file, gram=False, **file_options(arguments))
    except ValueError:
        return False
    rows, columns = array.shape[-2:]
    return rows <= columns and (np.iscomplexobj(array) or bool((array < 0).any()))


def _starts_at_zero(table: Tables) -> bool:
    is_exact = table.dtype == object
    allowed = 0 if is_exact else threshold_for(epsilon_of(table), ROUNDING) * table.max()
    return np.abs(table[..., 0, :]).max() <= allowed


def _table_error(frame: Frames, table: Tables, polytope: Polytope) -> float:
    """How far the frame's own eigensteps are from the table, relative to its largest entry."""
    given = table.astype(float)
    found = eigensteps_of(frame, initial_spectrum=polytope.fractions.initial_spectrum)
    return float(np.abs(found - given).max() / (given.max() or 1))


def _saved_polytope(path: Path) -> Polytope:
    """A table from elsewhere whose first row is not zero has more likely lost that row than been meant to complete."""
    with suppress(FileFormatError):
        return load_result(path).polytope
    raise ValueError(
        f"row 0 of the table in {path} must be zero, as it comes before f_1. If it is an initial spectrum, give "
        f"the data too, with --initial-spectrum"
    )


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
