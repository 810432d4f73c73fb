"""framespace refine"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from ..base.numbers.notation import counted, first_few
from ..eigensteps.vocabulary import Frames
from ..files.single_frames import check_packing_name
from ..files.writing import check_free, to_json, write_text
from ..structure.exact.exact_packing import ExactPacking
from ..structure.exact.recognising import DEFAULT_SECONDS, exact_packing
from ..structure.refining import DEFAULT_DIGITS, refine_packing
from . import arguments as shared
from .flags import refuse, refuse_tolerance_without_gram
from .inputs import one_frame
from .latex_files import is_latex
from .long_numbers import DIGIT_SUFFIXES, as_latex, as_python, decimal_text, frame_as_text, with_a_named_root
from .report import Report
from .rescue import rescuing

SUMMARY = "a packing to any number of digits, or exactly and with a proof"
EXAMPLES = [
    "framespace pack 3 5 --field complex --starts 4 --seed 0 --out a.csv && framespace refine a.csv --digits 100",
    "framespace refine a.csv --exact --out proof.json",
]
EXACT_SUFFIXES = (".json", ".tex", ".py")

MAX_PRINTED_CHARACTERS = 4000
"""A longer Gram matrix fills a screen."""

MAX_NAMED_RATTLERS = 12
"""These fit on a line."""


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_frame_input(parser, "a packing that a search has found")
    parser.add_argument(
        "--digits", type=shared.count, default=DEFAULT_DIGITS, help="decimal places (default: %(default)s)"
    )
    parser.add_argument("--exact", action="store_true", help="find the coherence and the Gram matrix exactly")
    parser.add_argument("--latex", action="store_true", help="the same, printed as LaTeX")
    parser.add_argument(
        "--seconds",
        type=float,
        default=DEFAULT_SECONDS,
        help="how long --exact may try (default: %(default)g)",
    )
    parser.add_argument("--tolerance", type=float, help="how far the entries of a Gram matrix were rounded")
    shared.add_output(
        parser,
        "a file for all the digits: .csv, .tsv, .txt, MxN_name.txt or .json. With --exact: .json for the proof, "
        ".tex for LaTeX, or .py for SymPy",
    )


def run(arguments: Namespace) -> Report:
    is_exact = arguments.exact or arguments.latex
    refuse_tolerance_without_gram(arguments)
    if is_exact:
        refuse(arguments, "does not go with --exact, which takes as many as it needs", "digits")
    else:
        refuse(arguments, "is the time for --exact, so it goes with that", "seconds")
    frame = one_frame(arguments)
    out = _checked_destination(arguments, frame, is_exact)
    M, N = frame.shape
    report = Report(f"A packing of {counted(N, 'unit vector')} in dimension {M:,}")
    report.facts |= {"M": M, "N": N}
    text = (
        _add_exact(report, frame, out, arguments)
        if is_exact
        else _add_digits(report, frame, out, arguments.digits)
    )
    if out:
        with rescuing(partial(write_text, text=text), out.suffix, None):
            if is_exact and not report.facts["proven"] and out.exists():
                raise FileExistsError(
                    f"this result is not proven, so it does not replace {out}, which may be"
                )
            write_text(out, text, arguments.overwrite)
    report.files([out] if out else [])
    return report


def _checked_destination(arguments: Namespace, frame: Frames, is_exact: bool) -> Path | None:
    if arguments.out is None:
        return None
    out = shared.file_in(arguments.out, "exact.json" if is_exact else "refined.csv")
    suffixes = EXACT_SUFFIXES if is_exact else DIGIT_SUFFIXES
    if out.suffix.lower() not in suffixes:
        raise ValueError(f"{out}: to hold every digit, the name must end in one of {', '.join(suffixes)}")
    check_packing_name(out, frame.shape)
    check_free([out], arguments.overwrite)
    return out


def _add_digits(report: Report, frame: Frames, out: Path | None, digits: int) -> str:
    """Returns what the file is to hold."""
    refined = refine_packing(frame, digits)
    report.add("coherence", decimal_text(refined.coherence, digits))
    report.add("digits", digits, f"{digits:,}, to which it is stationary; that does not prove it the best")
    report.add("contacts", refined.contacts, counted(len(refined.contacts), "pair"))
    numbers = first_few([str(n + 1) for n in refined.rattlers], MAX_NAMED_RATTLERS)
    report.add(
        "rattlers", refined.rattlers, f"vectors {numbers}, whose digits are arbitrary" if numbers else "none"
    )
    report.facts["frame"] = [[decimal_text(entry, digits) for entry in row] for row in refined.frame]
    if out is None:
        report.lines += ["", "For the vectors, add --out or --json."]
    return frame_as_text(refined.frame, digits, out) if out else ""


def _add_exact(report: Report, frame: Frames, out: Path | None, arguments: Namespace) -> str:
    """Returns what the file is to hold."""
    found = exact_packing(frame, seconds=arguments.seconds)
    if out and found.polynomial is None:
        raise ValueError(f"no exact form was found, so nothing was written to {out}. {found!r}")
    report.facts |= _exact_facts(found)
    report.paragraphs("what is known", repr(found).split("\n"))
    if arguments.latex and found.polynomial is not None:
        report.facts["latex"] = as_latex(found)
        if out is None or not is_latex(out):
            report.block("in LaTeX", report.facts["latex"])
    elif found.gram is not None and out is None:
        matrix, definition = with_a_named_root(found.gram)
        rows = "\n".join(map(str, matrix.tolist())) + (
            "" if definition is None else f"\ntheta = {definition}"
        )
        report.block(
            "Gram matrix",
            rows if len(rows) <= MAX_PRINTED_CHARACTERS else "It is too long to print: add --out.",
        )
    suffix = out.suffix.lower() if out else ".json"
    if suffix == ".json":
        return to_json(report.facts) + "\n"
    return as_latex(found) + "\n" if suffix == ".tex" else as_python(found)


def _exact_facts(found: ExactPacking) -> dict[str, Any]:
    is_found = found.polynomial is not None
    return {
        "polynomial": str(found.polynomial.as_expr()) if is_found else None,
        "coherence": str(found.coherence) if is_found else None,
        "proven": found.is_proven,
        "digits": found.digits,
        "parameters": found.parameters,
        "distance": found.distance,
        "certificate": found.certificate,
    }
