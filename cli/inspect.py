"""framespace inspect"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .. import eigensteps, topology
from ..base.aliases import Indices
from ..base.limits import LimitError
from ..base.numbers.notation import align, first_few, show_plainly, show_power_of_two
from ..base.running.progress import stage
from ..eigensteps.corners.skeleton import face_counts
from ..eigensteps.formulas.ehrhart import has_integer_data
from ..eigensteps.geometry.dimension_limit import check_dimension_limit, dimension_limit_error
from ..eigensteps.geometry.ranges import ranges_in_fractions
from ..eigensteps.geometry.volume import volume_within
from ..eigensteps.inequalities import Inequalities
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Entry, Tables, show_entry
from ..files.subspaces import holds_subspaces
from ..files.writing import check_free, write_text
from ..sampling.independent.estimates import estimate_within
from ..topology.signs import signs_reach_every_component
from ..topology.tiles import generic_tiles, loose_tiles, zones
from . import arguments as shared
from .flags import refuse
from .formula_facts import add_ehrhart, family_as_latex, inspect_family
from .frame_facts import QUICK_SECONDS, inspect_frame
from .inputs import family_of, has_data, one_frame, region_of, table_at
from .interrupt import in_background
from .latex_files import facets_as_latex, is_latex
from .report import MAX_JSON_BITS, Report, outcome_of
from .subspace_facts import inspect_subspaces

QUICK_ESTIMATE_SECONDS = 0.7
"""The nominal time for an estimate of the volume, which is drawn while the facets are found."""


QUICK_EDGE_DIMENSION = 14
"""Every pair of vertices is compared, and the 3 x 11 UNTFs, which have this dimension, take seconds."""


QUICK_FACET_DIMENSION = 3000
"""Up to here the facets and the ranges take seconds."""


QUICK_CUTS = 25_000_000
"""That holds while the cuts that are tested for them, dimension x rank² x distinct eigenvalues, are no more."""


QUICK_STATES = 200_000
"""This many partly filled rows, in a count of integer points, take about a second."""


QUICK_TOPOLOGY_DIMENSION = 15_000
"""Up to here the sheets and the components take under a second. The 64 x 256 UNTFs have dimension 12,033."""


QUICK_EULER_DIMENSION = 6
"""Every face is visited, and here they number about a thousand."""

SUMMARY = "the exact facts about a polytope, or the measures of a frame or of subspaces in a file"
EXAMPLES = [
    "framespace inspect --untf 3 7 --topology",
    "framespace inspect --untf 3 5 --coordinates 2,2 3,2 --latex --point 1/2,4/3",
    "framespace inspect --spectrum 3+t,3-t --squared-lengths 1,1,1,1,1,1",
    "framespace build --untf 3 5 --center --out mine.csv && framespace inspect mine.csv",
]

REPORT_NAME = "inspect.json"
"""The file that goes into a folder named by --out."""
MAX_PRINTED_ROWS = 200
"""So many facets or ranges fill a few screens."""
MAX_NAMED_COORDINATES = 20
"""So many fill a line or two."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a frame, in place of data")
    shared.add_data(parser)
    shared.add_fix(parser)
    parser.add_argument("--latex", action="store_true", help="print the facets and formulas as LaTeX")
    parser.add_argument(
        "--point", nargs="+", metavar="LIST", help="also give this point's face, and the facets that hold it"
    )
    parser.add_argument(
        "--topology",
        action="store_true",
        help="also count the sheets and components of the real frames, and give their Euler characteristic",
    )
    parser.add_argument(
        "--max-dimension",
        type=shared.count,
        metavar="D",
        help="compute everything if the dimension is at most D (default: leave out what is likely to take minutes)",
    )
    parser.add_argument("--no-limits", action="store_true", help="compute everything, however long it takes")
    parser.add_argument(
        "--erasures", type=shared.count, default=1, metavar="K", help="vectors to erase (default: 1)"
    )
    shared.add_frame_choice(parser)
    shared.add_output(
        parser,
        "also write the report: as JSON to a .json file or a folder, else as text. A .tex file gets the facets",
    )


def run(arguments: Namespace) -> Report:
    if (arguments.file is None) != has_data(arguments):
        raise ValueError("give either a file with a frame, or data such as --untf 3 5")
    if arguments.file is None:
        refuse(arguments, "goes with a frame in a file, not with data", "erasures")
    else:
        refuse(
            arguments,
            "goes with data, not with a frame in a file",
            "latex",
            "point",
            "topology",
            "max_dimension",
            "coordinates",
            "fix",
        )
    out = arguments.out and shared.file_in(arguments.out, REPORT_NAME)
    check_free([out] if out else [], arguments.overwrite)
    with stage("inspecting"):
        report, as_latex = _inspected(arguments)
    if out:
        text = as_latex() if as_latex and is_latex(out) else report.render(as_json=_is_json(out)) + "\n"
        write_text(out, text, arguments.overwrite)
        report.files([out])
    return report


def _inspected(arguments: Namespace) -> tuple[Report, Callable[[], str] | None]:
    """The report, and what writes the text of a .tex file."""
    if arguments.file is not None:
        if holds_subspaces(arguments.file):
            return inspect_subspaces(arguments), None
        return inspect_frame(one_frame(arguments), arguments), None
    if family := family_of(arguments):
        return inspect_family(family, arguments), partial(family_as_latex, family)
    region = region_of(arguments)
    inspect = _inspect_polytope if isinstance(region, Polytope) else _inspect_slice
    return inspect(region, arguments), lambda: facets_as_latex(region, eigensteps.facets(region))


def _inspect_slice(section: Any, arguments: Namespace) -> Report:
    refuse(arguments, "is for the whole polytope, and does not go with --fix", "topology")
    report = _opening(section, arguments)
    facets = eigensteps.facets(section)
    report.add("facets", len(facets))
    is_asked = arguments.no_limits or section.dimension <= (arguments.max_dimension or 0)
    seconds = None if is_asked else QUICK_SECONDS
    remedy = f"override with --max-dimension {section.dimension}"
    corners = partial(eigensteps.vertices, section, max_dimension=None if is_asked else QUICK_EDGE_DIMENSION)
    report.attempt("vertices", lambda: len(corners()), "{:,}".format, remedy)
    report.attempt("f_vector", partial(face_counts, section, seconds), _listed, remedy)
    report.attempt("volume", partial(volume_within, section, seconds), show_plainly, remedy)
    _add_facets_and_ranges(
        report, facets, ranges_in_fractions(section, section.free_entries), arguments.latex
    )
    return report


def _listed(counts: Iterable[int]) -> str:
    return ", ".join(map(str, counts))


class _Effort:
    """How much `inspect` computes: all that was asked for, or else what is likely to be quick."""

    def __init__(self, polytope: Polytope, arguments: Namespace) -> None:
        self.polytope = polytope
        self.unlimited = arguments.no_limits
        self.max_dimension = arguments.max_dimension
        self.was_chosen = self.unlimited or self.max_dimension is not None
        self.remedy = f"override with --max-dimension {polytope.dimension}"
        cuts = sum(part.dimension * part.rank**2 * len(set(part.spectrum)) for part in polytope.parts)
        is_quick = polytope.dimension <= QUICK_FACET_DIMENSION and cuts <= QUICK_CUTS
        self.finds_facets = is_quick or self.unlimited or polytope.dimension <= (self.max_dimension or 0)

    def dimension_limit(self, default: int) -> int | None:
        if self.unlimited:
            return None
        return default if self.max_dimension is None else self.max_dimension

    def volume(self) -> Fraction:
        if self.was_chosen:
            return eigensteps.volume(
                self.polytope, max_dimension=self.dimension_limit(self.polytope.dimension)
            )
        return volume_within(self.polytope, QUICK_SECONDS)

    def by_rows(self, count: Callable[..., Any]) -> Any:
        """Run a count that uses the row engine."""
        dimension = self.polytope.dimension
        check_dimension_limit(self.polytope, self.dimension_limit(dimension), "this count")
        if not self.finds_facets:
            raise dimension_limit_error(self.polytope, dimension, "this count")
        return count(self.polytope, max_seconds=None if self.was_chosen else QUICK_SECONDS)


def _opening(polytope: Any, arguments: Namespace) -> Report:
    report = Report(polytope)
    report.rounding(polytope)
    names = list(map(show_entry, polytope.coordinates))
    report.add("coordinates", polytope.coordinates, first_few(names, MAX_NAMED_COORDINATES) or "none")
    report.add("inequalities", len(polytope.inequalities()))
    if arguments.point:
        table = table_at(polytope, arguments)
        if arguments.tolerance is not None:
            table = np.asarray(table, float)
        _add_face(report, polytope, table, arguments.tolerance)
    return report


def _add_face(report: Report, region: Any, table: Tables, tolerance: float | None) -> None:
    if isinstance(region, Polytope):
        report.add("face_dimension", eigensteps.face_dimension(region, table, tolerance=tolerance))
    else:
        report.add("face_dimension", region.face(table, tolerance=tolerance).dimension)

    def tight_facets() -> list[str]:
        if region.dimension > QUICK_FACET_DIMENSION:
            raise LimitError
        sides = eigensteps.facets(region)
        tied = set(region.face(table, tolerance=tolerance).tied)
        return [side.text() for side in sides if (side.lower, side.upper) in tied]

    report.attempt(
        "tight_facets", tight_facets, lambda texts: ", ".join(texts) or "none", "they are too many"
    )


def _inspect_polytope(polytope: Any, arguments: Namespace) -> Report:
    report = _opening(polytope, arguments)
    effort = _Effort(polytope, arguments)
    volume = outcome_of(effort.volume)
    facets = None
    ranges = {}
    estimate = None
    if effort.finds_facets:
        facets, ranges, estimate = _structure(polytope, estimated=isinstance(volume, Exception))
        report.add("facets", len(facets))
    else:
        report.add("facets", None, f"not computed: {effort.remedy}")
    _add_faces(report, effort)
    report.add_outcome("volume", volume, show_plainly, effort.remedy)
    if estimate:
        report.add("estimated_volume", *estimate)
    states = None if arguments.no_limits else QUICK_STATES
    count = partial(eigensteps.count_integer_points, polytope, max_states=states)
    report.attempt("integer_points", count, "{:,}".format, "override with --no-limits")
    if has_integer_data(polytope) and effort.finds_facets:
        add_ehrhart(report, polytope, None if arguments.no_limits else QUICK_SECONDS, arguments.latex)
    if _wants_topology(arguments):
        _add_topology(report, effort)
    if facets is not None:
        _add_facets_and_ranges(report, facets, ranges, arguments.latex)
    return report


def _wants_topology(arguments: Namespace) -> bool:
    """JSON has these facts without the flag, since programs read them there."""
    out = arguments.out and shared.file_in(arguments.out, REPORT_NAME)
    return arguments.topology or arguments.json or bool(out and _is_json(out))


def _is_json(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def _add_faces(report: Report, effort: _Effort) -> None:
    """The numbers of vertices, of all faces, and of edges."""
    vertices = partial(effort.by_rows, eigensteps.count_vertices)
    report.attempt("vertices", vertices, "{:,}".format, f"{effort.remedy}, or find some with vertices --lp K")
    faces = partial(effort.by_rows, face_counts)
    report.attempt("f_vector", faces, _listed, effort.remedy)

    def edges() -> int:
        if counts := report.facts["f_vector"]:
            return counts[1] if len(counts) > 1 else 0
        limit = effort.dimension_limit(QUICK_EDGE_DIMENSION)
        return len(eigensteps.edges(effort.polytope, max_dimension=limit))

    report.attempt("edges", edges, "{:,}".format, effort.remedy)


def _add_topology(report: Report, effort: _Effort) -> None:
    """The sheets, the components and the Euler characteristic of the real frames, up to a rotation."""
    polytope = effort.polytope
    if effort.finds_facets or polytope.dimension <= QUICK_TOPOLOGY_DIMENSION:
        labels = zones(polytope)
        _add_power_of_two(report, "sheets", generic_tiles(polytope))
        _add_power_of_two(report, "components", labels)
    else:
        labels = None
        for key in ("sheets", "components"):
            report.add_outcome(key, LimitError(), str, effort.remedy)
    limit = effort.dimension_limit(QUICK_EULER_DIMENSION)
    euler = partial(topology.euler_characteristic, polytope, max_dimension=limit)
    report.attempt("euler_characteristic", euler, "{:,}".format, effort.remedy)
    if labels is not None and not polytope.is_completion:
        report.facts["signs_reach_every_component"] = signs_reach_every_component(labels)


def _add_power_of_two(report: Report, key: str, labels: Indices) -> None:
    """The number of ways to give signs to some tiles or zones."""
    exponent = len(loose_tiles(labels, up_to_rotation=True))
    text = show_power_of_two(exponent)
    count = 2**exponent if exponent <= MAX_JSON_BITS else text
    report.add(key, count, f"{text}, for real frames up to a rotation")


def _add_facets_and_ranges(
    report: Report, facets: Inequalities, ranges: dict[Entry, Any], latex: bool
) -> None:
    report.facts["facet_inequalities"] = [row.latex() if latex else row.text() for row in facets]
    report.facts["ranges"] = [
        {"entry": entry, "min": low, "max": high} for entry, (low, high) in ranges.items()
    ]
    if len(facets):
        report.block("facets", facets.latex() if latex else _shortened(str(facets)))
        rows = [
            [show_plainly(low), "≤", show_entry(entry), "≤", show_plainly(high)]
            for entry, (low, high) in ranges.items()
        ]
        report.block("ranges of the free entries", _shortened(align(rows)))


def _structure(polytope: Polytope, estimated: bool) -> tuple[Any, dict[Entry, Any], tuple[Any, str] | None]:
    """The facets, the ranges and the estimated volume, whose compiled draws run beside the other two."""
    free = polytope.layout.free_entries()
    exact = in_background(lambda: (eigensteps.facets(polytope), ranges_in_fractions(polytope, free)))
    estimate = _estimate(polytope) if estimated else None
    return *exact.result(), estimate


def _estimate(polytope: Polytope) -> tuple[Any, str] | None:
    """As a fact and as text. It has a fixed seed, so that the report is the same each time."""
    with suppress(ValueError):
        estimate = estimate_within(polytope, None, np.random.default_rng(0), QUICK_ESTIMATE_SECONDS)
        return asdict(estimate), str(estimate)


def _shortened(text: str) -> str:
    lines = text.split("\n")
    rest = len(lines) - MAX_PRINTED_ROWS
    if rest <= 0:
        return text
    return "\n".join([*lines[:MAX_PRINTED_ROWS], f"… and {rest:,} more, which --json gives"])
