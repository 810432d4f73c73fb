"""What --out NAME.tex writes. Each file is a fragment for LaTeX's \\input."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..base.limits import LimitError
from ..base.numbers.notation import exact_text, show_plainly
from ..base.running.progress import stage
from ..construction.choices import describe_choices
from ..construction.corners import Catalogue
from ..construction.exact import build_exact_frame
from ..eigensteps.inequalities import Inequalities
from ..eigensteps.regions.region import Region
from ..eigensteps.vocabulary import show_entry
from .typesetting import BREAKABLE_COMMA, breakable_lines, matrix_on_the_page

MAX_TYPESET_CORNERS = 10_000
"""These take some minutes to build exactly, and fill thousands of pages."""


def is_latex(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".tex"


def wants_radicals(arguments: Namespace) -> bool:
    return arguments.exact or arguments.latex or is_latex(arguments.out)


def check_typeset_count(count: int) -> None:
    if count > MAX_TYPESET_CORNERS:
        raise LimitError(
            f"a .tex file takes at most {MAX_TYPESET_CORNERS:,} corners, and there are {count:,}: "
            "add --classes or --random K"
        )


def frame_as_latex(polytope: Region, frame: Any) -> str:
    return f"{_heading(polytope)}{matrix_on_the_page('F', frame)}\n"


def corners_as_latex(catalogue: Catalogue) -> str:
    polytope = catalogue.vertices.polytope
    names = BREAKABLE_COMMA.join(show_entry(entry, latex=True) for entry in polytope.coordinates)
    lines = [f"{_heading(polytope)}% Each frame is built with {describe_choices('identity')}."]
    with stage("exact frames", len(catalogue)) as advance:
        for corner, point in zip(catalogue, catalogue.vertices.points, strict=True):
            values = BREAKABLE_COMMA.join(show_plainly(value, latex=True) for value in point)
            lines.append(f"% corner {corner.index} at ({', '.join(map(exact_text, point))})")
            if names:
                lines.append(breakable_lines([f"({names}) = ({values})"]))
            lines.append(matrix_on_the_page("F", build_exact_frame(corner.table)))
            advance(1)
    return "\n".join(lines) + "\n"


def facets_as_latex(polytope: Region, facets: Inequalities) -> str:
    return f"{_heading(polytope)}{breakable_lines(row.latex(number=show_plainly) for row in facets)}\n"


def _heading(polytope: Region) -> str:
    remark = "% The data were rounded, so these numbers are not exact.\n" if polytope.is_rounded else ""
    return f"% {polytope.describe()}\n{remark}"
