"""framespace compare"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from ..base.numbers.notation import join_briefly
from ..construction.trace import show_matrix
from ..files.writing import check_free, write_text
from ..structure.equivalence import Equivalence, find_equivalence
from ..structure.lines import tolerance_for
from . import arguments as shared
from .inputs import two_frames
from .report import MAX_PRINTED_ENTRIES, Report

SUMMARY = "whether a unitary matrix, a reordering and signs or phases turn one frame into another"
EXAMPLES = [
    "framespace pack 3 6 --seed 1 --out a.csv && framespace pack 3 6 --seed 2 --out b.csv && framespace "
    "compare a.csv b.csv"
]


def add_arguments(parser: ArgumentParser) -> None:
    shared.add_two_frames(parser, "the file of the first frame", "the file of the second frame")
    parser.add_argument(
        "--tolerance",
        type=float,
        help="how far each vector may be off, as a share of its length (default: 1e-6)",
    )
    shared.add_output(parser, "also write the report: as JSON to a .json file or a folder, else as text")


def run(arguments: Namespace) -> Report:
    out: Path | None = arguments.out and shared.file_in(arguments.out, "compare.json")
    check_free([out] if out else [], arguments.overwrite)
    first, second = two_frames(arguments)
    found = find_equivalence(first, second, tolerance=arguments.tolerance, conjugate=True)
    report = Report(f"A is {arguments.start}, and B is {arguments.end}")
    if found is None:
        has_one_shape = first.shape == second.shape
        report.add(
            "equivalent",
            False,
            "no" if has_one_shape else f"no: their shapes are {first.shape} and {second.shape}",
        )
    else:
        report.add(
            "equivalent", not found.conjugated, "no, but the conjugate of A is" if found.conjugated else "yes"
        )
    report.facts["only_the_conjugate"] = found is not None and found.conjugated
    tolerance = tolerance_for(arguments.tolerance, first, second)
    report.add("tolerance", tolerance, f"{tolerance:g} of each vector's length")
    if found is not None:
        _add_equivalence(report, found)
        if found.unitary.size <= MAX_PRINTED_ENTRIES and not (out and out.suffix.lower() == ".json"):
            report.block("unitary", show_matrix(found.unitary))
    if out:
        write_text(out, report.render(as_json=out.suffix.lower() == ".json") + "\n", arguments.overwrite)
        report.files([out])
    return report


def _add_equivalence(report: Report, found: Equivalence) -> None:
    first = "conj(A)" if found.conjugated else "A"
    report.add("error", found.error, f"{found.error:.1e} in B = unitary @ {first}[:, order] * phases")
    report.add("order", found.order, f"{join_briefly(list(map(str, found.order)))}, counting from 0")
    report.add(
        "phases", found.phases, join_briefly([f"{phase:.6g}" for phase in np.round(found.phases, 6) + 0])
    )
    report.facts["unitary"] = found.unitary
