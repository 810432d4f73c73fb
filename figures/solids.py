"""What gives a picture in three dimensions its depth: hidden edges, and a sphere with a front and a back."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from mpl_toolkits.mplot3d.art3d import Line3DCollection
from mpl_toolkits.mplot3d.proj3d import proj_transform

from ..base.aliases import Floats
from .style import BLUE, GREY, PALE, SKY

HIDDEN = (0, (3, 3))
"""The dashes of a line that runs behind something."""

ELEVATION, AZIMUTH = 20, 32
"""The view of a sphere, in degrees. It has the first axis toward the reader's left, as textbooks do."""

AXIS_REACH, SPHERE_ZOOM = 1.28, 1.5
"""How far the axes stand out of the sphere, in radii, and the zoom at which they then fill the picture."""

SPHERE_PATCHES = 60
"""Round the equator. With so many the shading looks smooth."""


class SolidEdges(Line3DCollection):
    """The edges of a convex solid. Those between two faces that look away are dashed, however the solid is turned."""

    def __init__(self, points: Floats, faces: list[list[int]]) -> None:
        self.polygons = [_counterclockwise(points[face], points.mean(axis=0)) for face in faces]
        beside = defaultdict(list)
        for place, face in enumerate(faces):
            for edge in zip(face, np.roll(face, 1).tolist(), strict=True):
                beside[tuple(sorted(edge))].append(place)
        self.corner_pairs = list(beside)
        self.faces_of_edges = list(beside.values())
        super().__init__(points[np.array(list(beside))], color=BLUE, zorder=3, gid="edges")

    def are_seen(self, projection: Floats) -> list[bool]:
        is_facing = np.array([_area_as_seen(polygon, projection) > 0 for polygon in self.polygons])
        # An edge of a flat polygon has one face, which hides nothing.
        return [len(faces) == 1 or any(is_facing[faces]) for faces in self.faces_of_edges]

    def do_3d_projection(self) -> Any:
        axes: Any = self.axes
        are_seen = self.are_seen(axes.M)
        self.set_linestyle(["solid" if is_seen else HIDDEN for is_seen in are_seen])
        self.set_linewidth([1.4 if is_seen else 0.7 for is_seen in are_seen])
        return super().do_3d_projection()


def _counterclockwise(polygon: Floats, inside: Floats) -> Floats:
    """As seen from outside the solid."""
    spokes = polygon - polygon.mean(axis=0)
    normal = np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0)
    return polygon if normal @ (polygon[0] - inside) > 0 else polygon[::-1]


def _area_as_seen(polygon: Floats, projection: Floats) -> float:
    x, y, _ = proj_transform(polygon[:, 0], polygon[:, 1], polygon[:, 2], projection)
    x = x - x.mean()
    y = y - y.mean()
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def draw_in_sphere(ax: Any, vectors: Floats, radius: float, labels: Sequence[str]) -> None:
    """Arrows (3, N) in a shaded sphere. Those that point away are pale. A plumb line joins each to the equator."""
    ax.computed_zorder = False
    ax.set_axis_off()
    ax.xaxis.set_visible(False)  # which is how `axes_of` can tell
    ax.set_proj_type("ortho")
    ax.view_init(elev=ELEVATION, azim=AZIMUTH)
    reach = AXIS_REACH * radius
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), zlim=(-reach, reach))
    ax.set_box_aspect((1, 1, 1), zoom=SPHERE_ZOOM)
    toward_reader = _on_sphere(*np.radians([AZIMUTH, ELEVATION]))
    _draw_sphere(ax, radius, toward_reader)
    for axis, label in zip(np.eye(3), labels, strict=True):
        ax.plot(*np.outer(axis, [0, 0.92 * reach]), color=GREY, lw=0.7, zorder=2)
        ax.text(*reach * axis, label, color=GREY, fontsize=12, ha="center", va="center", math_fontfamily="cm")
    for vector in vectors.T[np.argsort(toward_reader @ vectors)]:
        foot = vector * [1, 1, 0]
        ax.plot(*np.array([0 * foot, foot, vector]).T, color=PALE, lw=0.6, ls=":", zorder=3)
        is_near = toward_reader @ vector >= 0
        colour = BLUE if is_near else SKY
        ax.plot(*np.outer(vector, [0, 1]), color=colour, lw=2.4 if is_near else 1.5, zorder=4, gid="vector")
        ax.plot(*vector[:, None], "o", color=colour, mfc=colour if is_near else "white", ms=6, zorder=4)


def _on_sphere(longitude: Any, latitude: Any) -> Floats:
    return np.array(
        [np.cos(longitude) * np.cos(latitude), np.sin(longitude) * np.cos(latitude), np.sin(latitude)]
    )


def _draw_sphere(ax: Any, radius: float, toward_reader: Floats) -> None:
    turns = np.linspace(0, 2 * np.pi, SPHERE_PATCHES + 1)
    surface = _on_sphere(*np.meshgrid(turns, np.linspace(-np.pi / 2, np.pi / 2, SPHERE_PATCHES // 2 + 1)))
    light = _on_sphere(*np.radians([AZIMUTH - 35, ELEVATION + 25]))
    shades = LinearSegmentedColormap.from_list("sphere", ["#c4dcec", "white"])
    colours = shades(np.tensordot(light, surface, 1) * 0.6 + 0.4)
    style = {"rstride": 1, "cstride": 1, "lw": 0, "shade": False, "antialiased": False, "rasterized": True}
    ax.plot_surface(*radius * surface, facecolors=colours, zorder=1, **style)
    equator = radius * _on_sphere(np.linspace(0, 2 * np.pi, 4 * SPHERE_PATCHES), np.zeros(4 * SPHERE_PATCHES))
    for turn in range(3):
        circle = np.roll(equator, turn, axis=0)
        is_near = toward_reader @ circle >= 0
        ax.plot(*np.where(is_near, circle, np.nan), color=GREY, lw=0.7, zorder=5)
        ax.plot(*np.where(is_near, np.nan, circle), color=GREY, lw=0.4, ls=HIDDEN, zorder=2)
