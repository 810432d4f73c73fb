"""Labels that keep clear of each other, of the region and of the edge of the axes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, ScaledTranslation
from mpl_toolkits.mplot3d.proj3d import proj_transform
from scipy.spatial import KDTree

from ..base.aliases import Floats
from ..base.numbers.precision import TINIEST
from .page import PAGE, Labels
from .style import GREY, INK, UNSEEN_RANGE
from .texts import POINTS_PER_INCH, box_of, panels_of, shown_texts

Restyle = Callable[[Any], None]

DISTANCES = (7, 20, 36, 56)
"""How far from its point a label is tried, in points. Past the first, a line joins the two."""

TURNS = (0, 1, -1, 2, -2, 3, -3, 4)
"""The eighths of a turn away from the best direction, in the order tried."""

DOT_POINTS, CLEAR_POINTS = 2, 0.7
"""The radius of a corner's dot, and the space that a label keeps round itself."""

LEADER_PROBES, PARALLEL = 32, 0.99
"""The points at which a leader is tested against other corners, and the cosine from which lines look parallel."""

LINE_GAP = 0.012
"""Between a line and its label, as a share of the axes."""

TICK_POINTS = 3
"""The ticks on the inward side of a line, which a label there must clear."""

BACKING = {"facecolor": "white", "edgecolor": "none", "boxstyle": "round,pad=0.05"}
"""A label may have to lie over a line or an edge, and is read more easily on this."""


def label_points(ax: Any, points: Floats, texts: Sequence[str], centre: Floats | None = None) -> None:
    """Label the corners of a convex outline from outside, or else any points on their side away from `centre`."""
    tags = [rf"$\mathrm{{{letter}}}$" for letter in ascii_uppercase[: len(texts)]]
    PAGE.get().labels.append(Labels(ax, texts, tags, partial(_place_at_points, ax, points, centre)))


def label_tips(ax: Any, vectors: Floats) -> None:
    """Name the columns f_1, f_2, … beyond their tips. Only equal vectors share a label."""
    names = defaultdict(list)
    for n, vector in enumerate(vectors.T):
        is_equal = np.abs(vectors.T - vector).max(axis=1) <= UNSEEN_RANGE * np.abs(vectors).max()
        names[int(is_equal.argmax())].append(f"f_{{{n + 1}}}")
    texts = [f"${' = '.join(equal)}$" for equal in names.values()]
    label_points(ax, vectors.T[list(names)], texts, np.zeros(len(vectors)))


def label_lines(ax: Any, segments: Floats, outward: Floats, texts: Sequence[str]) -> None:
    """Write along each line, on its outward side, where it is furthest from the other lines and labels.

    `segments` (count, 2, 2) and the unit normals `outward` are in the coordinates of square axes.
    """
    tags = [f"${number}$" for number in range(1, len(texts) + 1)]
    PAGE.get().labels.append(Labels(ax, texts, tags, partial(_place_along_lines, ax, segments, outward)))


def as_seen(ax: Any, points: Floats) -> Floats:
    """Points of the data in the plane of the picture, as `ax.transData` takes them."""
    if points.shape[1] == 2:
        return points
    return np.array(proj_transform(points[:, 0], points[:, 1], points[:, 2], ax.get_proj())[:2]).T


def _place_at_points(
    ax: Any, points: Floats, centre: Floats | None, texts: Sequence[str], restyle: Restyle
) -> list[Any]:
    """Each label takes the first free place, or else the least crowded."""
    figure = ax.get_figure(root=True)
    pixels_per_point = figure.dpi / POINTS_PER_INCH
    seen = as_seen(ax, points)
    pixels = ax.transData.transform(seen)
    outline = Path(np.vstack([pixels, pixels[:1]])) if centre is None else None
    outward = (
        _outward(pixels) if centre is None else pixels - ax.transData.transform(as_seen(ax, centre[None]))
    )
    taken = [Bbox([pixel, pixel]).padded(DOT_POINTS * pixels_per_point) for pixel in pixels]
    taken += map(box_of, shown_texts(figure))
    taken += [other.bbox for other in panels_of(figure) if other is not ax]
    taken += [ax.get_legend().get_window_extent()] if ax.get_legend() else []
    artists = []
    for number, (point, text, (x, y)) in enumerate(zip(seen, texts, outward, strict=True)):
        label = _annotation(ax, point, text, f"point-{number}")
        restyle(label)
        tried = []
        for distance, turn in product(DISTANCES, TURNS):
            angle = (round(np.arctan2(y, x) / (np.pi / 4)) + turn) * np.pi / 4
            _move(label, angle, distance)
            box = label.get_window_extent().padded(CLEAR_POINTS * pixels_per_point)
            is_cut_off = not all(figure.bbox.contains(*corner) for corner in box.corners())
            is_outside = box.x0 < ax.bbox.x0 or box.y0 < ax.bbox.y0  # where the axes are drawn
            is_over_region = outline is not None and outline.intersects_bbox(box)
            misleads = _misleads(box, pixels, number, distance, pixels_per_point)
            strays = distance > DISTANCES[0] and box.y0 > ax.bbox.y1  # among the titles
            # The worst kind of fault comes first.
            faults = (is_cut_off, misleads, box.count_overlaps(taken), strays, is_over_region, is_outside)
            tried.append((faults, len(tried), angle, distance, box))
            if not any(faults):
                break
        _, _, angle, distance, box = min(tried)
        _move(label, angle, distance)
        taken.append(box)
        artists += [label, _leader(ax, label)] if distance > DISTANCES[0] else [label]
    return artists


def _misleads(box: Bbox, pixels: Floats, own: int, distance: float, pixels_per_point: float) -> bool:
    """Whether a label would be taken for that of another point. Points within a pixel of its own are no others."""
    others = pixels[np.linalg.norm(pixels - pixels[own], axis=1) > 1]
    nearest = np.clip(pixels[own], box.min, box.max)
    gaps = np.linalg.norm(others - np.clip(others, box.min, box.max), axis=1)
    if distance == DISTANCES[0]:
        return bool((gaps < np.linalg.norm(nearest - pixels[own]) - 1).any())
    leader = np.linspace(pixels[own], nearest, LEADER_PROBES)[LEADER_PROBES // 4 :]
    passes = np.linalg.norm(others[:, None] - leader, axis=2) < 2 * DOT_POINTS * pixels_per_point
    return bool(passes.any() or (gaps < DISTANCES[1] * pixels_per_point).any())


def _outward(corners: Floats) -> Floats:
    if len(corners) <= 2:
        return np.array([(0.0, 1.0)] * len(corners))
    sides = np.array([np.roll(corners, shift, axis=0) - corners for shift in (1, -1)])
    return -(sides / np.maximum(np.linalg.norm(sides, axis=2, keepdims=True), TINIEST)).sum(axis=0)


def _annotation(ax: Any, point: Floats, text: str, name: str) -> Any:
    return ax.annotate(
        text,
        point,
        (0, 0),
        textcoords="offset points",
        color=INK,
        fontsize=11,
        in_layout=False,
        annotation_clip=False,
        zorder=6,
        bbox=BACKING if ax.name == "3d" else None,
        gid=name,
    )


def _move(label: Any, angle: float, distance: float) -> None:
    label.set(
        position=(distance * np.cos(angle), distance * np.sin(angle)),
        ha=("right", "center", "left")[round(np.cos(angle)) + 1],
        va=("top", "center", "bottom")[round(np.sin(angle)) + 1],
    )


def _leader(ax: Any, label: Any) -> Any:
    """The line from a point to its label."""
    in_pixels = Affine2D().scale(1 / POINTS_PER_INCH) + ax.get_figure(root=True).dpi_scale_trans
    from_point = in_pixels + ScaledTranslation(label.xy[0], label.xy[1], ax.transData)
    x, y = label.get_position()
    line = Line2D([0, x], [0, y], transform=from_point, color=GREY, lw=0.6, zorder=3, gid="leader")
    ax.add_artist(line).set(clip_on=False, in_layout=False)
    return line


def _place_along_lines(
    ax: Any, segments: Floats, outward: Floats, texts: Sequence[str], restyle: Restyle
) -> list[Any]:
    along = np.linspace(0, 1, 120)[:, None]
    lines = [start + along * (end - start) for start, end in segments]
    grid = np.mgrid[-1:1:9j, -1:1:3j].reshape(2, -1).T
    point = ax.get_figure(root=True).dpi / POINTS_PER_INCH / ax.bbox.width
    clear = CLEAR_POINTS * point
    written = np.empty((0, 2))
    boxes = np.empty((0, 2, 2))  # upright ones, round the labels so far
    labels = []
    for i, ((start, end), normal, text) in enumerate(zip(segments, outward, texts, strict=True)):
        label = ax.text(
            0, 0, text, transform=ax.transAxes, fontsize=10, color=INK, bbox=BACKING, gid=f"line-{i}"
        )
        restyle(label)
        half_width, half_height = np.array(label.get_window_extent().size) / ax.bbox.width / 2
        tangent = (end - start) / np.hypot(*(end - start))
        tangent = -tangent if tangent[0] < -1e-9 or tangent[1] < -1 + 1e-9 else tangent
        footprint = grid @ np.array([half_width * tangent, half_height * normal])
        obstacles = np.vstack([*lines[:i], *lines[i + 1 :], written])
        shifts = half_height + LINE_GAP, -half_height - LINE_GAP - TICK_POINTS * point, 0
        centres = np.vstack([lines[i][::2] + shift * normal for shift in shifts])
        spots = centres[:, None] + footprint
        room = KDTree(obstacles).query(spots)[0].min(axis=1)
        room = np.minimum(room, np.minimum(spots, 1 - spots).min(axis=(1, 2)))
        _, inward, on_the_line = np.split(room, len(shifts))
        np.minimum(inward, LINE_GAP, out=inward)  # only at need
        on_the_line -= 1  # only where both sides mislead
        room -= 2 * _lie_by_another_line(centres, segments, outward, i)
        low, high = spots.min(axis=1) - clear, spots.max(axis=1) + clear
        meetings = ((low[:, None] < boxes[:, 1]) & (high[:, None] > boxes[:, 0])).all(axis=2).sum(axis=1)
        best = int((room - 4 * meetings).argmax())
        angle = np.degrees(np.arctan2(tangent[1], tangent[0]))
        label.set(position=centres[best], rotation=angle, ha="center", va="center", rotation_mode="anchor")
        label.set_in_layout(False)
        written = np.vstack([written, spots[best]])
        boxes = np.vstack([boxes, [[low[best], high[best]]]])
        labels.append(label)
    return labels


def _lie_by_another_line(centres: Floats, segments: Floats, normals: Floats, own: int) -> Any:
    """Which places are nearer to a parallel line than to their own."""
    heights = ((centres[:, None] - segments[:, 0]) * normals).sum(axis=2)
    is_parallel = np.abs(normals @ normals[own]) > PARALLEL
    is_parallel[own] = False
    return (np.abs(heights[:, is_parallel]) < np.abs(heights[:, [own]])).any(axis=1)
