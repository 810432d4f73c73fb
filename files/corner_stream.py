"""A list of corners written as it is found, for lists too long to hold."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..base.limits import LimitError
from ..base.running.progress import stage
from ..construction.corners import SORT_KEYS, catalogue_of
from ..eigensteps.corners.counting import in_chunks
from ..eigensteps.corners.rows.graph import Graph
from ..eigensteps.corners.vertices import size_of
from ..eigensteps.geometry.facets import facets
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.vertex_list import Vertices
from .cdd_format import stream_ext, write_ine
from .metadata import describe
from .results import SHEET_ROWS
from .sheets import DELIMITERS, write_items
from .writing import atomic

STREAMED_SUFFIXES = (*DELIMITERS, ".ext", ".ine")

LEAST_BYTES_PER_NUMBER = 4
"""Such as "0.0,": so a list that is refused for want of disk space could not have fitted."""


def numbers_per_corner(polytope: Region) -> int:
    """Its table, exactly and in floats, its frame, and its measures."""
    return polytope.M * (3 * polytope.N + 2) + len(SORT_KEYS) + 1


def stream_corners(path: Path, polytope: Region, source: Vertices | Graph, overwrite: bool) -> None:
    """Write the file that `save_catalogue`, `write_ext` or `write_ine` would, in the source's own order."""
    suffix = path.suffix.lower()
    count = size_of(source)
    if suffix == ".ine":
        return write_ine(path, facets(polytope), overwrite=overwrite)
    needed = count * (
        2 * polytope.dimension if suffix == ".ext" else LEAST_BYTES_PER_NUMBER * numbers_per_corner(polytope)
    )
    if needed > (free := shutil.disk_usage(next(p for p in path.absolute().parents if p.exists())).free):
        raise LimitError(
            f"{count:,} corners need at least {needed // 2**30:,} GiB in {path}, but {free // 2**30:,} GiB are "
            f"free: draw some with random_vertices"
        )
    with stage(f"writing {path.name}", count) as advance:

        def chunks() -> Iterator[Vertices]:
            for chunk in in_chunks(polytope, source, SHEET_ROWS):
                yield chunk
                advance(len(chunk))

        if suffix == ".ext":
            return stream_ext(path, polytope, count, chunks(), overwrite)
        metadata: dict[str, Any] = {}
        with atomic(path, overwrite, metadata) as stream:
            for number, chunk in enumerate(chunks()):
                result = catalogue_of(chunk, number * SHEET_ROWS).result
                write_items(stream, result.arrays, DELIMITERS[suffix], headed=number == 0)
                metadata.update(describe(result), layout="rows")
            for kind in metadata["arrays"].values():
                kind["shape"][0] = count
