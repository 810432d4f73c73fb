"""What the page's scripts need to know of a survey."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Indices, Numbers
from ..base.limits import LimitError
from ..base.numbers.notation import counted, show_briefly
from ..base.numbers.precision import TINIEST
from ..construction.choices import describe_choices
from ..construction.classes import class_labels
from ..construction.exact import build_exact_frame
from ..construction.fields import Field
from ..construction.measures.bounds import coherence_bound, welch_bound
from ..construction.measures.names import measure_label
from ..construction.result import Result
from ..eigensteps.regions.region import Region, is_algebraic
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.tables import pick, read_frames
from ..eigensteps.vocabulary import Entry
from ..figures.maps import MAX_PROJECTED_DIMENSION
from ..figures.marks import table_of_frame
from ..figures.projection import choose_entries, shadow
from .best_frames import best_of_measures, field_of
from .findings import Findings
from .steering import can_be_steered, steering_of

# Together these keep the page under 10 MB.
CORNER_BYTES, SAMPLE_BYTES, OUTLINE_BYTES, RADICAL_BYTES = 4_000_000, 3_500_000, 1_500_000, 300_000

MAX_RADICAL_ENTRIES, MAX_RADICAL_INTEGER = 3000, 10_000
"""The entries of all the corners' tables, and their size in the data's unit, up to which radicals take seconds."""

MAX_SHOWN_SAMPLES, MAX_SHOWN_CORNERS, MAX_AXES = 4000, 5000, 400
"""More points only hide each other, and more entries make a menu too long to use."""

MAX_STEERED_WORK, MAX_STEERED_DIMENSION, MAX_STEERED_VECTORS = 20**3 * 60, 1000, 120
"""M³N, the dimension and N up to which a frame is rebuilt and drawn as the point moves. 20 x 60 is within them."""

MAX_CLASSIFIED_ENTRIES = 1_000_000
"""The Gram entries of all the corners shown, up to which finding their classes takes a few seconds."""

NO_CLASSES = (
    "These corners are too many or too large to sort into classes here. corner_classes can sort them."
)
NO_RADICALS = "The radicals of these corners are too long for the page. build_exact_frame gives them."
ROUNDED = "There are no radicals, since the data were rounded."


def page_data(survey: Findings, mark: ArrayLike | None) -> dict[str, Any]:
    polytope = survey.polytope
    M = survey.polytope.M
    N = survey.polytope.N
    shown = choose_entries(polytope, None)
    free = polytope.free_entries
    axes = sorted({*shown, *(free[i] for i in _spread(len(free), MAX_AXES))})
    corners = _fitting(survey.corners, CORNER_BYTES, MAX_SHOWN_CORNERS)
    samples = _fitting(survey.samples, SAMPLE_BYTES, MAX_SHOWN_SAMPLES)
    steered = (
        M**3 * N <= MAX_STEERED_WORK
        and polytope.dimension <= MAX_STEERED_DIMENSION
        and N <= MAX_STEERED_VECTORS
        and can_be_steered(polytope)
    )
    frames = np.empty((0, M, N)) if mark is None else read_frames(mark)[None]
    tables = np.reshape([table_of_frame(polytope, frame) for frame in frames], (-1, N + 1, M))
    marks = Result(polytope, {"eigensteps": tables, "frames": frames}, "given")
    return {
        "M": M,
        "N": N,
        "dimension": polytope.dimension,
        "largest": polytope.scale or 1.0,
        "axes": axes,
        "shown": [axes.index(entry) for entry in shown],
        "measures": {name: measure_label(name) for name in survey.samples.measures},
        "builtIn": [name for name in survey.samples.measures if name in survey.named_measures],
        "bounds": {field: _bounds(polytope, field) for field in ("real", "complex")},
        "rowLengths": [len(survey.corners.columns), len(survey.samples.columns)],
        "summary": _summary(survey, len(corners), len(samples), len(free) - len(axes)),
        "outline": _outline(survey, axes, shown) if axes else None,
        "steering": steering_of(polytope) if steered else None,
        "corners": _encoded(survey.corners, corners, describe_choices("identity")),
        "samples": _encoded(survey.samples, samples, describe_choices(survey.choices)),
        "marks": _encoded(marks, np.arange(len(frames)), ""),
        "best": _best(survey, corners, samples) if steered else {},
    } | _exact(survey, corners)


def _spread(count: int, most: int) -> Indices:
    """All the indices below `count`, or `most` evenly spaced ones."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def _fitting(points: Result, budget: int, most: int) -> Indices:
    each = (points.tables[:1].nbytes + points.frames[:1].nbytes + 8 * len(points.measures) + 8) * 4 // 3
    return _spread(len(points.tables), min(most, budget // each))


def _base64(array: Numbers) -> str:
    return base64.b64encode(array.astype(array.dtype.newbyteorder("<")).tobytes()).decode()


def _encoded(points: Result, chosen: Indices, choices: str) -> dict[str, Any]:
    return {
        "numbers": chosen,
        "complex": np.iscomplexobj(points.frames),
        "choices": choices,
        "tables": _base64(points.tables[chosen]),
        "frames": _base64(points.frames[chosen]),
        "measures": {name: _base64(values[chosen].astype(float)) for name, values in points.measures.items()},
    }


def _best(survey: Findings, corners: Indices, samples: Indices) -> dict[str, Any]:
    """For each measure that was searched: its best values, and the corners' frames with the least and the greatest."""
    return {
        name: {
            "label": f"best {measure_label(name)} over each point ({field_of(survey)} frames)",
            "corner": None if best.corner_values is None else _base64(best.corner_values),
            "sample": None if best.sample_values is None else _base64(best.sample_values),
            "extremes": best.extremes and _encoded(best.extremes, np.arange(len(best.extremes.frames)), ""),
        }
        for name, best in best_of_measures(survey, corners, samples).items()
    }


def _exact(survey: Findings, chosen: Indices) -> dict[str, Any]:
    """How to write each value that the corners' tables hold, and their classes and radicals, or why there are none."""
    if survey.exact_corners is None or not len(chosen):
        cause = "they need exact corners, and at this size the page has none"
        return {
            "exact": [],
            "classes": f"There are no classes: {cause}.",
            "radicals": f"There are no radicals: {cause}.",
        }
    corners = survey.exact_corners[chosen]
    values = [value * corners.unit for value in np.unique(corners.integer_tables).tolist()]
    affordable = len(chosen) * survey.polytope.N**2 <= MAX_CLASSIFIED_ENTRIES
    return {
        "exact": [(float(value), show_briefly(value)) for value in values],
        "classes": class_labels(corners, survey.corners.frames[chosen]) if affordable else NO_CLASSES,
        "radicals": ROUNDED if survey.polytope.is_rounded else _radicals(corners) or NO_RADICALS,
    }


def _radicals(corners: Vertices) -> list[str]:
    """Each corner's frame as SymPy code. There are none if they would take too long or too much room."""
    if corners.integer_tables.size > MAX_RADICAL_ENTRIES or (
        corners.integer_tables.max() > MAX_RADICAL_INTEGER and not is_algebraic(corners.polytope)
    ):
        return []
    texts = []
    for table in np.asarray(corners):
        try:
            rows = "".join(f"    {row},\n" for row in build_exact_frame(table).tolist())
        except LimitError:
            return []
        texts.append(f'from sympy import Matrix, sympify\n\nframe = Matrix(sympify("""[\n{rows}]"""))\n')
        if sum(map(len, texts)) > RADICAL_BYTES:
            return []
    return texts


def _bounds(polytope: Region, field: Field) -> dict[str, Any]:
    """Lower bounds for the measures that the page computes. The potential is that of the normalised vectors."""
    rank = min(polytope.M, sum(map(bool, polytope.fractions.spectrum))) or 1
    N = sum(map(bool, polytope.fractions.squared_lengths))
    k = 2 if field == "real" else 1
    coherence = coherence_bound(rank, N, field=field)
    equal_angles = N + N * (N - 1) * welch_bound(rank, N) ** 4
    return {
        "coherence": coherence,
        "potential": (max(N * N * (1 + k) / (rank * (rank + k)), equal_angles), "Welch"),
    }


def _outline(survey: Findings, axes: list[Entry], shown: tuple[Entry, ...]) -> dict[str, Any]:
    """Points whose hull the page draws, as shares of each entry's range."""
    polytope = survey.polytope
    kept = _spread(len(survey.corners.tables), OUTLINE_BYTES * 3 // (16 * len(axes)))
    points = pick(survey.corners.tables, axes)[kept]
    complete = survey.vertices is not None and len(kept) == len(survey.vertices)
    first_view = complete or polytope.dimension <= MAX_PROJECTED_DIMENSION
    if first_view and not complete:
        points = np.vstack([points, pick(shadow(polytope, shown).tables.astype(float), axes)])
    spread = np.vstack([points, pick(survey.samples.tables, axes)])
    low = spread.min(axis=0)
    span = np.ptp(spread, axis=0)
    span = np.where(span > 0, span, np.abs(low) + TINIEST)
    shares = np.unique(((points - low) / span).astype(np.float32), axis=0)
    return {
        "low": low,
        "span": span,
        "shares": _base64(shares),
        "complete": complete,
        "firstView": first_view,
    }


def _summary(survey: Findings, corners: int, samples: int, hidden_axes: int) -> str:
    """The page's opening lines, given how many corners and samples it holds."""
    polytope = survey.polytope
    corner_text = _counted(corners, len(survey.corners.tables), "corner")
    if survey.corner_count is None:
        corner_text += " found by LP, as there are too many to list"
    elif survey.vertices is None:
        corner_text += f" drawn uniformly from {survey.corner_count:,}"
    sample_text = _counted(samples, len(survey.samples.tables), "sample")
    sentences = [
        f"The polytope of eigensteps for {polytope.describe()} has dimension {polytope.dimension}.",
        f"Here are {corner_text}; and {sample_text} with seed {survey.seed}, from {survey.law}.",
    ]
    if not can_be_steered(polytope):
        sentences.append("It lies in the boundary, so the page cannot steer in it.")
    if hidden_axes > 0:
        sentences.append(f"The menus leave out {hidden_axes:,} of the free entries.")
    return " ".join(sentences)


def _counted(shown: int, total: int, noun: str) -> str:
    if shown < total:
        return f"{counted(total, noun)} (a subset of {shown:,} is shown)"
    return counted(total, noun)
