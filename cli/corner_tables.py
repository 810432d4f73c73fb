"""Corners and their classes as the command prints them."""

from argparse import Namespace
from typing import Any

import numpy as np

from ..base.aliases import Indices
from ..base.numbers.notation import align, columns_that_fit, counted, show_plainly
from ..base.running.progress import stage
from ..construction.choices import describe_choices
from ..construction.classes import CornerClass
from ..construction.corners import SORT_KEYS, Catalogue
from ..construction.exact import build_exact_frame
from ..construction.trace import show_matrix
from ..eigensteps.vocabulary import show_entry
from .report import Report, yes_or_no

COLUMNS = (*SORT_KEYS[1:], "complex_family_dimension")
LEGEND = """nonzero: the nonzero entries, in this basis
splits: whether the vectors fall into orthogonal sets
pairs: the orthogonal pairs of vectors
family: the dimension of the real and of the complex frames with this table"""


def show_corners(report: Report, catalogue: Catalogue, count: int, arguments: Namespace) -> None:
    _add_facts(report, catalogue, arguments.json)
    shown = catalogue[: arguments.show]
    more = _how_many_shown(len(shown), count)
    _add_table(report, f"corners, with {catalogue.choice}{more}", shown, {}, arguments)


def show_classes(
    report: Report, catalogue: Catalogue, classes: list[CornerClass], arguments: Namespace
) -> None:
    """A row for each class, where its representative stands in the catalogue's order."""
    report.add("classes", len(classes), f"{len(classes):,} under rotation, reordering and signs")
    _add_facts(report, catalogue, arguments.json)
    labels = class_numbers(classes)
    representatives = [found.representative.index for found in classes]
    report.facts |= {"corner_class": labels[catalogue.indices], "representatives": representatives}
    shown = representatives_in(catalogue, classes)[: arguments.show]
    extra = {"class": labels[shown.indices], "members": np.bincount(labels)[labels[shown.indices]]}
    more = _how_many_shown(len(shown), len(classes))
    _add_table(
        report,
        f"the sparsest corner of each class, with {describe_choices('identity')}{more}",
        shown,
        extra,
        arguments,
    )


def representatives_in(catalogue: Catalogue, classes: list[CornerClass]) -> Catalogue:
    indices = [found.representative.index for found in classes]
    return catalogue[np.flatnonzero(np.isin(catalogue.indices, indices))]


def _how_many_shown(shown: int, total: int) -> str:
    return f"\nthe first {shown:,} of {total:,} (see --show and --out)" if shown < total else ""


def class_numbers(classes: list[CornerClass]) -> Indices:
    labels = np.empty(sum(len(found.members) for found in classes), np.intp)
    for number, found in enumerate(classes):
        labels[found.members] = number
    return labels


def _add_facts(report: Report, catalogue: Catalogue, as_json: bool) -> None:
    report.add("engine", catalogue.vertices.engine)
    if as_json:
        report.facts |= catalogue.choice.settings
        report.facts |= {"coordinates": catalogue.vertices.polytope.coordinates, "index": catalogue.indices}
        report.facts |= {name: getattr(catalogue, name) for name in COLUMNS}
        report.facts |= {"vertices": catalogue.vertices.points, "frames": catalogue.frames}


def _add_table(
    report: Report, title: str, shown: Catalogue, extra: dict[str, Any], arguments: Namespace
) -> None:
    points = shown.vertices.points.T
    entries = shown.vertices.polytope.coordinates
    columns = {
        **extra,
        "index": shown.indices,
        "coherence": map("{:.6f}".format, shown.coherence),
        "nonzero": shown.nonzero_entries,
        "splits": map(yes_or_no, shown.splits),
        "pairs": shown.orthogonal_pairs,
        "family": map("{}, {}".format, shown.family_dimension, shown.complex_family_dimension),
    }
    measures = len(columns)
    columns |= {
        show_entry(entry): map(show_plainly, values) for entry, values in zip(entries, points, strict=True)
    }
    rows = [list(columns), *(list(map(str, row)) for row in zip(*columns.values(), strict=True))]
    fitting = max(columns_that_fit(rows)[0].stop, measures)
    lines = [align(row[:fitting] for row in rows), "", LEGEND]
    if left_out := len(columns) - fitting:
        lines.append(f"No room for {counted(left_out, 'coordinate')}: use a wider terminal, --out or --json.")
    report.block(title, "\n".join(lines))
    if arguments.exact or arguments.latex:
        _add_exact_frames(report, shown, arguments.latex)


def _add_exact_frames(report: Report, catalogue: Catalogue, latex: bool) -> None:
    import sympy

    report.facts["exact_frames"] = []
    with stage("exact frames", len(catalogue)) as advance:
        for corner, point in zip(catalogue, catalogue.vertices.points, strict=True):
            frame = build_exact_frame(corner.table)
            text = sympy.latex(frame) if latex else show_matrix(frame)
            report.facts["exact_frames"].append(text if latex else np.array(frame).astype(str))
            report.block(f"corner {corner.index} at ({', '.join(map(show_plainly, point))})", text)
            advance(1)
