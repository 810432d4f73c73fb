"""The region shaded by the density of the natural law, and the mesh and colour bar that maps use too."""

from typing import Any

import numpy as np
from matplotlib.colors import Normalize
from matplotlib.patches import Polygon
from matplotlib.tri import Triangulation

from ..base.aliases import Floats, Indices, Seed
from ..base.arguments import whole_number
from ..base.running.progress import stage
from ..construction.fields import Field
from ..eigensteps.regions.region import Region
from ..eigensteps.tables import clamp, pick
from ..sampling.density import eigenstep_density
from ..sampling.jobs import make_job
from .projection import Shadow
from .style import COLOUR_MAP

SUBDIVISIONS = 48
"""Along each side of a triangle of the mesh, which makes its cells a few pixels wide."""
INSET = 1e-4
"""How far inside the edge the mesh stops: less than a pixel."""

COLOUR_BARS = {
    1: {"location": "bottom", "aspect": 40, "shrink": 0.7, "fraction": 0.2},
    2: {"shrink": 0.8},
    3: {"shrink": 0.6, "pad": 0.08},
}
"""The shapes that suit a picture on one, two and three entries."""

STRIP, STRIP_CELLS = (-0.75, -0.25), 400
"""The heights between which a region on one entry shows its values, and cells that are a pixel or two wide."""

TOP_QUANTILE = 0.93
"""The density is unbounded, so the colours stop at the value that this share of the cells stay under."""

DRAWN_ENTRIES, FEWEST_DRAWS, MOST_DRAWS = 5_000_000, 5000, 200_000
"""By default the tables behind a projection have so many entries in all, which take a few seconds."""

DRAWS_PER_CELL, MOST_CELLS = 60, 80
"""A cell's count then has an error near 13%. More cells along an axis would not be seen."""

PROBES = 6
"""Along each side of a cell. They measure how much of it lies in the region."""


def mesh_of(outline: Shadow, subdivisions: int = SUBDIVISIONS) -> tuple[Floats, Indices]:
    """Tables on a fan of subdivided triangles. They stop just inside the edge, where the frames jump."""
    corners = clamp(outline.tables.astype(float))
    centre = corners.mean(axis=0)
    i, j = np.triu_indices(subdivisions + 1)
    weights = np.column_stack([i, j - i]) * (1 - INSET) / subdivisions
    triangles = Triangulation(*weights.T).triangles
    sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1) - centre
    tables = centre + np.einsum("pk,sknm->spnm", weights, sides)
    shifts = len(weights) * np.arange(len(corners))[:, None, None]
    return clamp(tables.reshape(-1, *centre.shape)), (triangles + shifts).reshape(-1, 3)


def add_colour_bar(ax: Any, colours: Any, dimensions: int, **options: Any) -> None:
    ax.figure.colorbar(colours, ax=ax, **COLOUR_BARS[dimensions], **options).ax.tick_params(labelsize=9)


def needs_draws(polytope: Region, outline: Shadow) -> bool:
    """Whether the picture is a projection, whose density has no formula. What can be shaded in no way is refused."""
    dimensions = len(outline.entries)
    if dimensions > 2:
        raise ValueError("the density is shaded on one or two entries, not three")
    if len(outline.points) <= dimensions:
        raise ValueError(
            "these entries are fixed or tied to each other, so they have no density: choose others"
        )
    return polytope.dimension > dimensions


def shade_by_formula(ax: Any, polytope: Region, outline: Shadow, field: Field) -> None:
    if len(outline.entries) == 2:
        tables, triangles = mesh_of(outline)
        cells = tables[triangles].mean(axis=1)
    else:
        ends = clamp(outline.tables.astype(float))
        tables = np.linspace(ends[0], ends[1], STRIP_CELLS + 1)
        triangles = None
        cells = (tables[1:] + tables[:-1]) / 2
    cells_and_centre = clamp(np.vstack([cells, [tables.mean(axis=0)]]))
    logs = np.asarray(eigenstep_density(polytope.whole, cells_and_centre, field=field, log=True))
    if not np.isfinite(logs).all():
        raise ValueError(
            "this slice lies in the boundary of the polytope, where the density is zero or infinite"
        )
    values = np.exp(logs[:-1] - logs[-1])
    points = pick(tables, outline.entries)
    if triangles is None:
        colours = ax.pcolormesh(points[:, 0], STRIP, values[None], **_style(values))
    else:
        colours = ax.tripcolor(*points.T, facecolors=values, triangles=triangles, **_style(values))
    _add_key(ax, colours, outline, "density, relative to the centre")


def shade_by_draws(
    ax: Any, polytope: Region, outline: Shadow, field: Field, size: Any, rng: Seed, workers: int
) -> str:
    """Returns what was drawn, in words."""
    if size is None:
        size = int(np.clip(DRAWN_ENTRIES // (polytope.M * polytope.N), FEWEST_DRAWS, MOST_DRAWS))
    job = make_job(polytope, whole_number(size, "samples", 2), "eigensteps", field, "auto", rng)
    pieces = []
    with stage("sampling", job.size) as advance:
        for chunk in job.chunks(workers):
            pieces.append(pick(chunk["eigensteps"], outline.entries))
            advance(len(pieces[-1]))
    points = np.vstack(pieces)
    cells = int(np.clip((len(points) / DRAWS_PER_CELL) ** (1 / points.shape[1]), 2, MOST_CELLS))
    values, edges = np.histogramdd(points, cells, density=True)
    if len(edges) == 1:
        colours = ax.pcolormesh(edges[0], STRIP, values[None], **_style(values))
    else:
        region = Polygon(outline.points, transform=ax.transData)
        values = np.ma.masked_equal(values / _shares_inside(region, edges), 0)
        colours = ax.pcolormesh(*edges, values.T, **_style(values.compressed()))
        colours.set_clip_path(region)
    _add_key(ax, colours, outline, "density of the projection")
    return f"{len(points):,} {law_of_tables(job.plan.law)}"


def law_of_tables(law: str) -> str:
    return f"tables from {law}" if law.startswith("the ") else f"tables {law}"


def _shares_inside(region: Polygon, edges: Any) -> Floats:
    """The share of each cell that lies in the region. It is at least that of one probe."""
    cells = len(edges[0]) - 1
    places = (np.arange(cells * PROBES) + 0.5) / (cells * PROBES)
    x, y = np.meshgrid(*(side[0] + places * (side[-1] - side[0]) for side in edges), indexing="ij")
    are_inside = region.get_path().contains_points(np.column_stack([x.ravel(), y.ravel()]))
    return np.maximum(are_inside.reshape(cells, PROBES, cells, PROBES).mean(axis=(1, 3)), PROBES**-2)


def _style(values: Floats) -> dict[str, Any]:
    top = max(np.quantile(values, TOP_QUANTILE), 2 * np.median(values)) or values.max()
    return {"cmap": COLOUR_MAP, "norm": Normalize(0, top), "rasterized": True, "zorder": 1, "gid": "density"}


def _add_key(ax: Any, colours: Any, outline: Shadow, label: str) -> None:
    is_cut = colours.get_array().max() > colours.norm.vmax
    add_colour_bar(ax, colours, len(outline.entries), label=label, extend="max" if is_cut else "neither")
