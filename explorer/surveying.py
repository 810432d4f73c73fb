"""The main job in one call: corners and samples of a polytope, with their frames and measures."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

import numpy as np

from ..base.aliases import Seed
from ..base.arguments import whole_number
from ..base.limits import LimitError
from ..base.numbers.notation import counted
from ..construction.build import build_frame
from ..construction.choices import ChoiceName
from ..construction.measures.names import AnyMeasure, find_measures
from ..construction.result import Result
from ..eigensteps.corners.counting import uniform_numbers
from ..eigensteps.corners.rows.graph import graph_of
from ..eigensteps.corners.vertices import find_vertices, listed, numbered, size_of
from ..eigensteps.geometry.dimension_limit import within_dimension_limit
from ..eigensteps.limits import QUICK_LISTING_DIMENSION
from ..eigensteps.linear.random_objectives import distinct_lp_vertices
from ..eigensteps.polytope import Polytope, check_polytope
from ..eigensteps.regions.region import Region, check_region
from ..eigensteps.regions.section import Section
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.tables import Table
from ..sampling.jobs import draw, seed_or_fresh
from ..sampling.plan import Method
from ..sampling.section_plan import why_no_law
from ..sampling.walks.infinite_mass import has_infinite_mass
from .findings import Findings

MAX_SURVEY_DIMENSION = 50_000
"""Past this, one linear program takes minutes."""

MAX_LP_CORNERS, LP_CORNER_COORDINATES = 48, 12_000
"""The corners found by LP: this many, or as many as have this many coordinates in all, which takes seconds."""

DRAWN_CORNERS, GRAPH_SECONDS = 1000, 20.0
"""The uniform corners that fill a picture, and the nominal time that their graph may take."""


class Survey(Findings):
    """Corners and samples of one polytope, with their frames and measures.

    Attributes
    ----------
    polytope
        The data.
    vertices
        All the vertices, or None when there are too many. `corners` then holds some of them.
    corners, samples
        Each is a `Result`, with `tables`, `frames`, a dict of `measures` and `columns`. The corners' frames are built
        with U_1 and every V_n the identity.
    choices
        The U_1 and V_n of the samples: "identity", "real" or "complex".
    seed
        The seed that repeats the survey.
    exact_corners
        The tables of `corners` as `Vertices`: all of them, or distinct uniform draws. If even drawing them is out of
        reach this is None, and the corners are found by LP.
    corner_count
        The number of vertices, or None if it is not known.
    named_measures
        The measures that were given by name, and so are not the user's own functions.
    """

    def __repr__(self) -> str:
        counts = (
            f"{counted(len(self.corners.tables), 'corner')} and {counted(len(self.samples.tables), 'sample')}"
        )
        return f"<Survey of {self.polytope.describe()}: {counts}>"

    def _repr_html_(self) -> str:
        from .page import inline_explorer

        return inline_explorer(self)


def survey(
    polytope: Region,
    size: int = 1000,
    *,
    measures: AnyMeasure | Iterable[AnyMeasure] = "coherence",
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
    max_dimension: int | None = QUICK_LISTING_DIMENSION,
    progress: Callable[[int], object] | None = None,
    max_corners: int | None = None,
    field: ChoiceName = "real",
) -> Survey:
    """List the corners, sample the eigensteps, and pass both through the construction.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of samples.
    measures
        One or several: names from `MEASURES`, or your own functions of one frame, or of a batch with values
        (size,).
    method
        As in `random_frames`, but no vectors are shuffled.
    rng
        A seed, or a NumPy Generator from which one is drawn. None takes a fresh seed. The seed is recorded.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    max_dimension
        Past this, some corners are drawn uniformly, or else found by LP, in place of listing them. None lifts the
        limit.
    progress
        Called with the size of each chunk of samples.
    max_corners
        The same for a polytope with more corners than this, of which this many are then drawn.
    field
        The samples follow the natural law of this field: "real", the default, or "complex". Real data that have no
        such law are mapped on uniform tables, and the survey's `law` says so. With "identity" the tables are uniform,
        and U_1 and every V_n are the identity.

    Returns
    -------
    Survey
        The tables, frames and measures.

    Raises
    ------
    LimitError
        If the result would pass the limit on memory.

    See Also
    --------
    save_survey : Its files.
    write_explorer : Its page.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.survey(fs.Polytope.untf(3, 5), 100, rng=0)
    <Survey of 3 x 5 unit norm tight frames: 5 corners and 100 samples>
    """
    check_region(polytope)
    check_polytope(polytope.whole)
    if polytope.dimension > MAX_SURVEY_DIMENSION:
        raise LimitError(
            f"dimension {polytope.dimension:,} is past the limit of {MAX_SURVEY_DIMENSION:,} for finding corners: "
            "random_frames works at any size"
        )
    measures = [measures] if isinstance(measures, str) or callable(measures) else list(measures)
    functions = find_measures(measures)
    named = tuple(name for name in measures if isinstance(name, str))
    seed = seed_or_fresh(rng)

    if max_corners is not None:
        max_corners = whole_number(max_corners, "max_corners", 1)
    if field not in ("identity", "real", "complex"):
        raise ValueError(f"field must be 'identity', 'real' or 'complex', not {field!r}")
    if method == "auto" and _lacks_the_law(polytope, field):
        method = "hit-and-run"  # a map is still of use, and it states its law
    listing = within_dimension_limit(polytope, max_dimension)
    keep = ["eigensteps", "frames"]
    samples = draw(
        polytope, size, keep, field=field, method=method, rng=seed, workers=workers, progress=progress
    )
    samples.settings["choices"] = field
    (for_corners,) = np.random.default_rng(seed).spawn(1)
    count, exact = _exact_corners(polytope, listing, max_corners, for_corners)
    every = exact if listing and exact is not None and len(exact) == count else None
    if exact is not None:
        tables = np.asarray(exact, float).view(Table)
        found_by = "random_vertices" if every is None else "vertices"
    else:
        affordable = min(MAX_LP_CORNERS, math.ceil(LP_CORNER_COORDINATES / polytope.dimension))
        tables = distinct_lp_vertices(polytope, affordable, for_corners)
        found_by = "lp"
    arrays = {"eigensteps": tables, "frames": build_frame(tables)}
    corners = Result(polytope, arrays, found_by, seed, {"choices": "identity"})
    for points in (corners, samples):
        points.arrays.update({name: function(points.frames) for name, function in functions.items()})
    return Survey(polytope, every, corners, samples, field, seed, exact, count, named)


def _lacks_the_law(region: Region, field: ChoiceName) -> bool:
    if isinstance(region, Section):
        return why_no_law(region, field) is not None
    return field == "real" and has_infinite_mass(region.whole)


def _exact_corners(
    polytope: Region, listing: bool, most: int | None, rng: np.random.Generator
) -> tuple[int | None, Vertices | None]:
    """The number of vertices, and all of them or distinct uniform draws. Both are None if they are out of reach."""
    if not (listing or isinstance(polytope, Polytope)):
        return None, None
    try:
        source = find_vertices(polytope, "auto", None) if listing else graph_of(polytope.whole, GRAPH_SECONDS)
    except LimitError:
        return None, None
    count = size_of(source)
    takes_all = listing and count <= (most or count)
    # Which engine lists a small polytope depends on what is compiled. In a sorted list, a seed draws the same from any.
    if not isinstance(source, Vertices) and (
        takes_all or (listing and polytope.dimension <= QUICK_LISTING_DIMENSION)
    ):
        source = listed(polytope, source)
    if takes_all and isinstance(source, Vertices):
        return count, source
    numbers = np.unique(uniform_numbers(count, min(most or DRAWN_CORNERS, count), rng))
    return count, numbered(polytope, source, numbers)
