"""What the commands say about subspaces."""

from argparse import Namespace

import numpy as np

from ..base.aliases import Floats
from ..base.numbers.notation import counted, join_briefly
from ..base.numbers.precision import DOUBLE_EPSILON, tolerance_or_default
from ..eigensteps.vocabulary import Frames
from ..files.subspaces import load_subspaces
from ..subspaces.distances import chordal_distances, fusion_frame_bounds, spectral_distances
from ..subspaces.far_apart import distance_bound
from .flags import refuse
from .report import Report, yes_or_no

TOLERANCE = 1e-9
"""The default for the verdicts. A search gives its distances to about a tenth of this."""

UNUSED_FLAGS = ("erasures", "no_limits", "item", "gram", "shape", "transpose", "batch_axis", "variable")
"""These flags of `inspect` are for a frame of vectors."""


def report_on(bases: list[Frames]) -> Report:
    M = len(bases[0])
    dimensions = [basis.shape[1] for basis in bases]
    if len(set(dimensions)) == 1:
        kind = f"dimension {dimensions[0]}"
    else:
        kind = f"dimensions {join_briefly(list(map(str, dimensions)))}"
    report = Report(f"{counted(len(bases), 'subspace')} of {kind}, in dimension {M:,}")
    report.facts |= {"M": M, "N": len(bases), "dimensions": dimensions}
    return report


def inspect_subspaces(arguments: Namespace) -> Report:
    refuse(arguments, "is for a frame of vectors, but this file holds subspaces", *UNUSED_FLAGS)
    bases, weights = load_subspaces(arguments.file)
    tolerance = tolerance_or_default(arguments.tolerance, DOUBLE_EPSILON, TOLERANCE)
    report = report_on(bases)
    field = "complex" if any(np.imag(basis).any() for basis in bases) else "real"
    report.add("field", field)
    report.add("weights", weights, join_briefly([f"{weight:.6g}" for weight in weights]))
    report.add("tolerance", tolerance, f"{tolerance:g}, for each yes or no below")
    lower, upper = fusion_frame_bounds(bases, weights)
    report.add("frame_bounds", [lower, upper], f"{lower:.10g} and {upper:.10g}")
    _add_verdict(report, "tight", lower > 0 and upper - lower <= tolerance * upper)
    if len(bases) > 1:
        _add_distances(report, bases, tolerance)
    if len(set(report.facts["dimensions"])) == 1 < len(bases) and bases[0].shape[1] < len(bases[0]):
        M, K = bases[0].shape
        bound, name = distance_bound(M, K, len(bases), field)
        report.add("bound", bound, f"{bound:.10g} ({name}), on the least squared distance")
        _add_verdict(report, "meets_the_bound", report.facts["squared_distance"] >= bound - tolerance)
    return report


def _add_verdict(report: Report, key: str, verdict: bool) -> None:
    report.add(key, bool(verdict), yes_or_no(verdict))


def _add_distances(report: Report, bases: list[Frames], tolerance: float) -> None:
    pairs = np.triu_indices(len(bases), 1)
    squares: Floats = chordal_distances(bases)[pairs] ** 2
    spectral = spectral_distances(bases)[pairs].min()
    report.add(
        "squared_distance", squares.min(), f"chordal, from {squares.min():.10g} to {squares.max():.10g}"
    )
    report.add("spectral_distance", spectral, f"at least {spectral:.6f}")
    _add_verdict(report, "equichordal", float(np.ptp(squares)) <= tolerance)
