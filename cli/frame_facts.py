"""What `inspect` says about a frame in a file."""

import math
import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from .. import construction, eigensteps, structure
from ..base.limits import LimitError
from ..base.numbers.notation import align, counted
from ..base.numbers.precision import epsilon_of, tolerance_or_default
from ..base.running.deadline import OutOfTimeError, until
from ..construction.measures.spectral import RANK_TOLERANCE
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames, show_entry
from ..structure.sentences import changed_sentences, sentences_of
from .inputs import polytope_of_frame
from .notes import tightness_advice, tolerance_to_be_tight
from .report import MAX_JSON_BITS, MAX_PRINTED_ENTRIES, Report, outcome_of, yes_or_no

QUICK_SECONDS = 10
"""The time for each count, volume, description or symmetry group: about as long as one waits for a report."""


QUICK_SUBSETS = 50_000
"""Each subset costs a singular value decomposition, so this many take about a second."""


QUICK_SUBSET_OPERATIONS = 10**10
"""Fewer are tried if M²·N times their number would pass this."""


QUICK_VECTORS = 1000
"""Describing a frame with this many vectors takes seconds."""

LOOSE_TOLERANCE = 1e-6
"""Each verdict is also taken at this tolerance. Frames from an optimiser, or in single precision, are this rough."""

STRICT_TOLERANCE = 1e-12
"""A frame's description is also taken at this, the accuracy of the construction."""


DESCRIBED = """is_tight rank is_tight_for_span has_equal_lengths is_equiangular is_etf is_sic unbiased_bases is_real
design_strength tolerance face_dimension is_corner face_equalities face_tolerance contacts rattlers is_stationary
cosines counts""".split()
"""The facts of a description that go into JSON."""

TOO_MANY_SUBSETS = "too many cases; override with --no-limits"


def inspect_frame(frame: Frames, arguments: Namespace) -> Report:
    polytope = polytope_of_frame(frame, arguments)
    M, N = frame.shape
    report = Report(polytope)
    report.facts |= {key: list(map(float, report.facts[key])) for key in ("spectrum", "squared_lengths")}
    field = "complex" if np.imag(frame).any() else "real"
    report.add("field", field, f"{field}, {counted(N, 'vector')} in dimension {M}")
    _add_tightness(report, polytope, frame)
    most_subsets = None if arguments.no_limits else min(QUICK_SUBSETS, QUICK_SUBSET_OPERATIONS // (M * M * N))
    _add_measures(report, frame, arguments.erasures, most_subsets)
    _add_verdicts(report, frame, arguments.tolerance, most_subsets)
    _add_structure(report, frame, arguments)
    table = eigensteps.eigensteps_of(frame)
    report.facts["eigensteps"] = table
    if frame.size <= MAX_PRINTED_ENTRIES:
        report.block("eigensteps", eigensteps.show_table(table))
    else:
        report.lines += ["", "The eigensteps are too many to print: --json gives them."]
    if frame.size <= MAX_PRINTED_ENTRIES or arguments.json:
        _add_angles(report, frame)
    return report


def _add_angles(report: Report, frame: Frames) -> None:
    angles = construction.angles_of(frame)
    report.facts["angles"] = [
        [None if math.isnan(angle) else angle for angle in row] for row in angles.tolist()
    ]
    rows = []
    for n, m in Polytope.of_frame(frame).coordinates:
        angle = angles[n, m - 1]
        rows.append([show_entry((n, m)), "not defined, on a facet" if np.isnan(angle) else f"{angle:z.8f}"])
    if rows:
        report.block("angles, in radians", align(rows))


def _add_tightness(report: Report, polytope: Polytope, frame: Frames) -> None:
    largest = polytope.fractions.spectrum[0]
    least = polytope.fractions.spectrum[-1]
    tight = largest == least > 0
    tolerance = tolerance_to_be_tight(polytope, frame)
    text = yes_or_no(tight)
    if tolerance:
        digits = int(-math.log10(1 - least / largest))
        text = f"only to {counted(digits, 'digit')}. {tightness_advice(tolerance)}"
    report.add("tight", tight, text)
    report.facts["tight_at_tolerance"] = tolerance


def _add_measures(report: Report, frame: Frames, erased: int, most_subsets: int | None) -> None:
    digits = "{:.8g}".format
    coherence = construction.coherence(frame)
    report.add("coherence", coherence, f"{coherence:.8f}")
    shape = (len(frame), int(frame.any(axis=0).sum()))
    bound, report.facts["bound_name"] = construction.coherence_bound(*shape, field=report.facts["field"])
    report.add("bound", bound, f"{bound:.8f} ({report.facts['bound_name']})")
    bounds = construction.frame_bounds(frame)
    report.add("frame_bounds", bounds, ", ".join(map(digits, bounds)))
    for name, value in construction.measure(frame, ["frame_potential", "mean_squared_error"]).items():
        report.add(name, value, digits(value))
    report.attempt(
        "erasure_condition",
        partial(construction.erasure_condition, frame, erased, max_subsets=most_subsets),
        lambda value: f"{digits(value)} at worst with {erased} erased",
        TOO_MANY_SUBSETS,
    )
    report.facts["erasures"] = erased


def _add_verdicts(report: Report, frame: Frames, asked: float | None, most_subsets: int | None) -> None:
    """The measures that say yes or no, or count. One that differs at the loose tolerance gets both answers."""
    tolerance = tolerance_or_default(asked, epsilon_of(frame), RANK_TOLERANCE)
    report.add("tolerance", tolerance, f"{tolerance:g}, for the verdicts below (see --tolerance)")
    verdicts: dict[str, tuple[Callable[..., Any], Callable[[Any], str]]] = {
        "full_spark": (partial(construction.is_full_spark, max_subsets=most_subsets), yes_or_no),
        "nonzero_entries": (construction.count_nonzero, "{:,} in this basis".format),
        "orthogonal_pairs": (construction.count_orthogonal_pairs, "{:,}".format),
        "orthogonal_parts": (construction.count_orthogonal_parts, "{:,}".format),
    }
    changed = {}
    for key, (judge, show) in verdicts.items():
        answer = outcome_of(partial(judge, frame, tolerance=asked))
        report.add_outcome(key, answer, show, TOO_MANY_SUBSETS)
        if tolerance < LOOSE_TOLERANCE and not isinstance(answer, Exception):
            loose_answer = judge(frame, tolerance=LOOSE_TOLERANCE)
            if loose_answer != answer:
                changed[key] = loose_answer
                report.lines[-1] += f", but {show(loose_answer)} at a tolerance of {LOOSE_TOLERANCE:g}"
    report.facts |= {"loose_tolerance": LOOSE_TOLERANCE, "at_loose_tolerance": changed}


def _add_structure(report: Report, frame: Frames, arguments: Namespace) -> None:
    """What kind of frame it is. Sentences that differ at the other end of the usual tolerances are given for both."""

    def if_quick(find: Callable[..., Any], tolerance: float | None) -> Any:
        if arguments.no_limits:
            return outcome_of(partial(find, frame, tolerance=tolerance))
        if frame.shape[1] <= QUICK_VECTORS:
            with until(time.time() + QUICK_SECONDS), suppress(OutOfTimeError):
                return outcome_of(partial(find, frame, tolerance=tolerance))
        return LimitError()

    remedy = "too large; override with --no-limits"
    group = if_quick(structure.symmetry_group, arguments.tolerance)
    if isinstance(group, Exception):
        report.add_outcome("symmetries", group, str, remedy)
    else:
        order = group.shown_order if group.order.bit_length() > MAX_JSON_BITS else group.order
        report.add("symmetries", order, f"{group.shown_order}, to a tolerance of {group.tolerance:g}")
    found = if_quick(structure.describe_frame, arguments.tolerance)
    if isinstance(found, Exception):
        report.add_outcome("structure", found, str, remedy)
        return
    report.facts["structure"] = {name: getattr(found, name) for name in DESCRIBED}
    said = sentences_of(found)
    report.paragraphs(f"what it is, to a tolerance of {found.tolerance:g}", said)
    other_tolerance = LOOSE_TOLERANCE if found.tolerance < LOOSE_TOLERANCE else STRICT_TOLERANCE
    if found.tolerance <= LOOSE_TOLERANCE and not isinstance(
        other := if_quick(structure.describe_frame, other_tolerance), Exception
    ):
        changed = changed_sentences(found, other)
        report.facts["structure"]["otherwise"] = {"tolerance": other_tolerance, "sentences": changed}
        if changed:
            report.paragraphs(f"but to a tolerance of {other_tolerance:g}", changed)
