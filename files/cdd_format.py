"""Inequalities and vertices as the .ine and .ext files that cddlib's and lrs's programs read."""

import itertools
import warnings
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..base.arguments import expect
from ..base.numbers.stand_ins import StandIn
from ..eigensteps.inequalities import Inequalities
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.vocabulary import Entry, column_name
from .writing import atomic

IRRATIONAL = "can hold only fractions, so it has very close ones that give a polytope with the same faces"


def _write(
    path: str | Path,
    kind: str,
    unit: Fraction,
    entries: Sequence[Entry],
    count: int,
    rows: Iterable[list[Any]],
    overwrite: bool,
) -> None:
    # lrs takes the first line for a name, and reads comments into a short buffer.
    names = [f"* column {place}: {column_name(entry)}" for place, entry in enumerate(entries, 2)]
    if isinstance(unit, StandIn):
        warnings.warn(f"{Path(path).name} {IRRATIONAL}", stacklevel=3)
        names.insert(0, "* close fractions stand for irrational numbers")
    head = ["eigensteps", *names, f"{kind}-representation", "begin", f"{count} {len(entries) + 1} rational"]
    with atomic(path, overwrite) as stream:
        lines = itertools.chain(head, (" ".join(map(str, row)) for row in rows), ["end"])
        stream.writelines(f"{line}\n".encode() for line in lines)


def write_ine(path: str | Path, inequalities: Inequalities, *, overwrite: bool = False) -> None:
    """Write inequalities exactly, in the polytope's coordinates, for cddlib and lrs.

    Parameters
    ----------
    path
        The file to write.
    inequalities
        `facets(polytope)` or `polytope.inequalities()`.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(inequalities, Inequalities, "inequalities", "facets(polytope)")
    chart = inequalities.chart
    rows = [[bound * Fraction(chart.layout.unit), *rest] for bound, *rest in inequalities.integer_rows()]
    _write(path, "H", chart.layout.unit, chart.entries, len(rows) or 1, rows or [[1]], overwrite)


def write_ext(path: str | Path, vertices: Vertices, *, overwrite: bool = False) -> None:
    """Write vertices exactly, in the polytope's coordinates, for cddlib and lrs.

    Parameters
    ----------
    path
        The file to write.
    vertices
        `vertices(polytope)`, or a slice of them.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(vertices, Vertices, "vertices", "vertices(polytope)")
    stream_ext(path, vertices.polytope, len(vertices), [vertices], overwrite)


def stream_ext(
    path: str | Path, polytope: Region, count: int, chunks: Iterable[Vertices], overwrite: bool
) -> None:
    points = (chunk.numerators.astype(object) * Fraction(chunk.unit) for chunk in chunks)
    rows = ([1, *point] for batch in points for point in batch.tolist())
    _write(path, "V", polytope.layout.unit, polytope.coordinates, count, rows, overwrite)
