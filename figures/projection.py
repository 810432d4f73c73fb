"""The true shadow of the polytope, or of a slice of it, on up to three entries."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull

from ..base.aliases import Floats, Indices, Numbers, Real
from ..eigensteps.corners.vertices import vertices
from ..eigensteps.geometry.dimension_limit import within_dimension_limit
from ..eigensteps.limits import INSTANT_LISTING_DIMENSION
from ..eigensteps.linear.programs import Program
from ..eigensteps.regions.region import Region, check_region
from ..eigensteps.tables import pick, read_entry
from ..eigensteps.vocabulary import Entry, Tables

FLAT = 1e-7
"""A thickness below this fraction of the extent is the solver's error, and far below a pixel."""
NO_EXTENT = 1e-13
"""An extent below this fraction of the values is rounding error."""


@dataclass(frozen=True, eq=False)
class Shadow:
    """A convex set in the given entries. It may be flatter than the space it is drawn in."""

    entries: tuple[Entry, ...]
    points: Floats  # its corners; in order round it, if it is a polygon
    tables: Tables  # a table above each corner, in Fractions if the vertices were listed
    faces: list[list[int]]  # its polygons, as corners in order

    @property
    def exact(self) -> Numbers | None:
        return pick(self.tables, self.entries) if self.tables.dtype == object else None


def sliced(polytope: Any, fixed: Mapping[Entry, Real] | None) -> Region:
    """What a plot shows, given its two arguments for that."""
    check_region(polytope)
    return polytope.slice(fixed) if fixed else polytope


def choose_entries(polytope: Region, entries: Iterable[Entry] | None) -> tuple[Entry, ...]:
    """The entries to draw: those given, or the coordinates if there are at most three, or the first two."""
    if entries is None:
        free = polytope.coordinates
        return free if len(free) <= 3 else free[:2]
    chosen = tuple(read_entry(entry, polytope.layout.nodes.shape) for entry in entries)
    if not 1 <= len(chosen) <= 3 or len(set(chosen)) < len(chosen):
        raise ValueError(f"a picture takes one, two or three different entries, not {list(chosen)}")
    return chosen


def shadow(polytope: Region, entries: tuple[Entry, ...]) -> Shadow:
    if within_dimension_limit(polytope, INSTANT_LISTING_DIMENSION):
        listed = vertices(polytope, max_dimension=None)
        points = pick(np.asarray(listed, float), entries)
        corners, faces = _corners_and_faces(points)
        return Shadow(entries, points[corners], np.asarray(listed[corners]), faces)
    return hull_of(_supporting_tables(polytope, entries), entries)


def hull_of(tables: Floats, entries: tuple[Entry, ...]) -> Shadow:
    points = pick(tables, entries)
    corners, faces = _corners_and_faces(points)
    return Shadow(entries, points[corners], tables[corners], faces)


def _spans(points: Floats) -> Floats:
    """The extent along each axis; infinite where that is only rounding, so that dividing by it flattens."""
    spans = np.ptp(points, axis=0)
    return np.where(spans > NO_EXTENT * np.abs(points).max(initial=0), spans, np.inf)


def _flatten(points: Floats) -> tuple[Floats, Floats, int]:
    """The points in a basis, also returned, whose first vectors span their affine hull, and its dimension."""
    scaled = (points - points.mean(axis=0)) / _spans(points)
    basis = np.linalg.eigh(scaled.T @ scaled)[1].T[::-1]
    turned = scaled @ basis.T
    return turned, basis, int((np.ptp(turned, axis=0) > FLAT).sum())


def _corners_and_faces(points: Floats) -> tuple[Indices, list[list[int]]]:
    turned, _, rank = _flatten(points)
    if rank < 2:
        return np.array([turned[:, 0].argmin(), turned[:, 0].argmax()] if rank else [0]), []
    # Qhull merges facets that are coplanar to this distance, so points along an edge are not corners.
    hull = ConvexHull(turned[:, :rank], qhull_options="C-1e-9")
    corners = hull.vertices.astype(np.intp)
    if rank == 2:
        return corners, [list(range(len(corners)))]
    heights = turned[corners] @ hull.equations[:, :3].T + hull.equations[:, 3]
    faces = [np.flatnonzero(on) for on in np.unique(np.abs(heights.T) < FLAT, axis=0)]
    return corners, [face[_corners_and_faces(turned[corners[face]])[0]].tolist() for face in faces]


def _supporting_tables(polytope: Region, entries: tuple[Entry, ...]) -> Floats:
    """Grow a hull by LP: push out along the normal of each of its sides, until no side moves."""
    program = Program(polytope, first_row=min(n for n, _ in (*entries, (polytope.N, 1))))

    def furthest(direction: Floats) -> Floats:
        return program.table(dict(zip(entries, -direction, strict=True)))

    axes = np.eye(len(entries))
    tables = np.array([furthest(direction) for direction in (*axes, *-axes)] or [furthest(np.empty(0))])
    tried = set()
    while True:
        points = pick(tables, entries)
        turned, basis, rank = _flatten(points)
        sides = ConvexHull(turned[:, :rank]).equations[:, :-1] @ basis[:rank] if rank > 1 else basis[:0]
        across = basis[rank if rank > 1 else 0 :]
        found = []
        for normal in np.vstack([sides, across, -across]):
            direction = normal / _spans(points)
            if (key := tuple(normal.round(7) + 0.0)) not in tried and direction.any():
                tried.add(key)
                table = furthest(direction)
                if ((pick(table[None], entries) - points) @ direction).min() > FLAT:
                    found.append(table)
        if not found:
            return tables
        tables = np.concatenate([tables, found])
