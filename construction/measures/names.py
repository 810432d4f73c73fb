"""The record of each named measure, and finding one by its name."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from ...base.aliases import Numbers
from ...base.numbers.precision import DOUBLE_EPSILON, tolerance_or_default
from .gradients import (
    coherence_objective,
    erasure_objective,
    inverse_lengths,
    peak_objective,
    potential_objective,
)
from .inner_products import (
    coherence,
    count_nonzero,
    count_orthogonal_pairs,
    count_orthogonal_parts,
    frame_potential,
    peak_power,
)
from .polytope_bounds import least_coherence, least_erasure_condition, least_potential
from .record import Bound, Measure
from .spectral import frame_bounds, mean_squared_error
from .subsets import erasure_condition, is_full_spark
from .user_functions import own_measure


def potential_measure(p: float) -> Measure:
    frame_potential([[1]], p)  # which checks p
    return Measure(
        name=f"frame_potential_{float(p):.12g}",
        label=f"frame potential with p = {float(p):.12g}",
        value=partial(frame_potential, p=p),
        direction="lower",
        is_spectral=p == 2,
        gradient=None if p == 2 else partial(potential_objective, p=float(p)),
        bound=partial(least_potential, p=float(p)),
    )


def erasure_measure(erased: int) -> Measure:
    return Measure(
        name=f"erasure_condition_{erased}",
        label=f"worst condition number with {erased} erased",
        value=partial(erasure_condition, erasures=erased),
        direction="lower",
        is_unbounded=True,
        subsets=lambda M, N: math.comb(N, erased),
        gradient=partial(erasure_objective, erased=erased),
        bound=partial(least_erasure_condition, erased=erased),
    )


def _plain(name: str, value: Callable[..., Any], **facts: Any) -> Measure:
    return Measure(name=name, label=name.replace("_", " "), value=value, **facts)


_RECORDS = (
    _plain(
        "coherence",
        coherence,
        direction="lower",
        gradient=lambda polytope: coherence_objective(inverse_lengths(polytope)),
        bound=least_coherence,
    ),
    _plain("lower_frame_bound", lambda frame: frame_bounds(frame)[0], direction="higher", is_spectral=True),
    _plain("upper_frame_bound", lambda frame: frame_bounds(frame)[1], direction="lower", is_spectral=True),
    _plain("frame_potential", frame_potential, direction="lower", is_spectral=True),
    _plain("mean_squared_error", mean_squared_error, direction="lower", is_spectral=True, is_unbounded=True),
    replace(erasure_measure(1), name="erasure_condition", value=erasure_condition),
    _plain(
        "peak_power",
        peak_power,
        direction="lower",
        gradient=peak_objective,
        bound=lambda *_: Bound(1.0, "trivial"),
    ),
    _plain(
        "full_spark",
        is_full_spark,
        direction="higher",
        subsets=lambda M, N: math.comb(N, M),
        takes_tolerance=True,
    ),
    _plain("nonzero_entries", count_nonzero, direction="lower", takes_tolerance=True),
    _plain("orthogonal_parts", count_orthogonal_parts, direction="lower", takes_tolerance=True),
    _plain("orthogonal_pairs", count_orthogonal_pairs, direction="higher", takes_tolerance=True),
)

MEASURES: dict[str, Measure] = {record.name: record for record in _RECORDS}
"""The named measures. Each can be called on a frame or a batch, and has a `label` and a `direction`."""

AnyMeasure = str | Callable[[Numbers], ArrayLike]
"""A name, or the user's own function. That takes one frame (M, N), or a batch (size, M, N) and gives (size,)."""

Measures = AnyMeasure | Iterable[AnyMeasure]


def find_measure(given: AnyMeasure) -> Measure:
    """The record for a function, or for a name such as "coherence", "erasure_condition_3" or "frame_potential_1.5"."""
    if callable(given):
        return given if isinstance(given, Measure) else own_measure(given)
    if erased := re.fullmatch(r"erasure_condition_(\d{1,6})", str(given)):
        record = erasure_measure(int(erased[1]))
    elif power := re.fullmatch(r"frame_potential_(\d{1,3}(\.\d{1,11})?)", str(given)):
        record = potential_measure(float(power[1]))
    elif given in MEASURES:
        record = find_measure(MEASURES[given])
    else:
        raise ValueError(
            f"there is no measure {given!r}: choose from {', '.join(MEASURES)}, erasure_condition_K, frame_potential_P"
        )
    return replace(record, name=given)


def find_measures(measures: Measures) -> dict[str, Measure]:
    """One or several, in order and without repeats. Functions that share a name are numbered."""
    found: dict[str, Measure] = {}
    listed = [measures] if isinstance(measures, str) or callable(measures) else measures
    for given in dict.fromkeys(listed):
        record = find_measure(given)
        found[f"{record.name}_{len(found) + 1}" if record.name in found else record.name] = record
    return found


def measure_label(name: str) -> str:
    """The label for the name under which some values were stored, which may be that of a user's function."""
    try:
        return find_measure(name).label
    except ValueError:
        return name.replace("_", " ")


def measure(frame: ArrayLike, measures: Measures, *, tolerance: float | None = None) -> dict[str, Numbers]:
    """The named measures of a frame or a batch.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    measures
        One name from `MEASURES`, or several. "erasure_condition_K" erases K vectors, and "frame_potential_P" has
        the exponent P. Your own function of one frame or of a batch will do too, and goes by its own name.
    tolerance
        What counts as zero in the measures that say yes or no, or count. The others have no use for it.

    Returns
    -------
    dict
        For each name, one value or an array (size,).

    Raises
    ------
    ValueError
        If a name is unknown.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.measure([[1, 0], [0, 2]], ["coherence", "upper_frame_bound"])
    {'coherence': 0.0, 'upper_frame_bound': 4.0}
    """
    tolerance_or_default(tolerance, DOUBLE_EPSILON)
    values = {}
    for name, record in find_measures(measures).items():
        values[name] = record(frame, tolerance=tolerance) if record.takes_tolerance else record(frame)
    return values
