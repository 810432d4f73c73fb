"""Labels that keep clear of each other, of the region and of the edge of the axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray
from scipy.spatial import KDTree

from .style import INK


def label_corners(ax: Any, points: NDArray[np.float64], texts: Sequence[str]) -> None:
    """Label each corner of a convex outline from outside. A label that finds no room is left out."""
    ax.get_figure(root=True).draw_without_rendering()
    pixels = ax.transData.transform(points)
    outline, taken = Path(np.vstack([pixels, pixels[:1]])), []
    for i, (point, text) in enumerate(zip(points, texts, strict=True)):
        inward = [pixels[j % len(pixels)] - pixels[i] for j in (i - 1, i + 1)]
        x, y = (
            -np.sum([side / (np.hypot(*side) or 1) for side in inward], axis=0) if len(points) > 2 else (0, 1)
        )
        for turn in (0, 1, -1, 2, -2, 3, -3, 4):
            angle = (round(np.arctan2(y, x) / (np.pi / 4)) + turn) * np.pi / 4
            dx, dy = round(np.cos(angle)), round(np.sin(angle))
            label = ax.annotate(
                text,
                point,
                (7 * np.cos(angle), 7 * np.sin(angle)),
                textcoords="offset points",
                ha=("right", "center", "left")[dx + 1],
                va=("top", "center", "bottom")[dy + 1],
                color=INK,
                fontsize=11,
                math_fontfamily="cm",
                in_layout=False,
            )
            box = label.get_window_extent().padded(2)
            inside = all(ax.bbox.contains(*corner) for corner in box.corners())
            if inside and not outline.intersects_bbox(box) and not box.count_overlaps(taken):
                taken.append(box)
                break
            label.remove()


def label_lines(
    ax: Any, segments: NDArray[np.float64], outward: NDArray[np.float64], texts: Sequence[str]
) -> None:
    """Write along each line, on its outward side, where it is furthest from the other lines and labels.

    `segments` (count, 2, 2) and the unit normals `outward` are in the coordinates of square axes.
    """
    ax.get_figure(root=True).draw_without_rendering()
    along = np.linspace(0, 1, 120)[:, None]
    lines = [start + along * (end - start) for start, end in segments]
    written = np.empty((0, 2))
    for i, ((start, end), normal, text) in enumerate(zip(segments, outward, texts, strict=True)):
        label = ax.text(0, 0, text, transform=ax.transAxes, fontsize=10, color=INK, math_fontfamily="cm")
        half_width, half_height = np.array(label.get_window_extent().size) / ax.bbox.width / 2
        tangent = (end - start) / np.hypot(*(end - start))
        tangent = -tangent if tangent[0] < -1e-9 or tangent[1] < -1 + 1e-9 else tangent
        grid = np.mgrid[-1:1:9j, -1:1:3j].reshape(2, -1).T
        footprint = grid @ np.array([half_width * tangent, half_height * normal])
        obstacles = np.vstack([*lines[:i], *lines[i + 1 :], written])
        centres = np.vstack([lines[i][::2] + side * (half_height + 0.012) * normal for side in (1, -1)])
        spots = centres[:, None] + footprint
        room = KDTree(obstacles).query(spots)[0].min(axis=1)
        room = np.minimum(room, np.minimum(spots, 1 - spots).min(axis=(1, 2)))
        room[len(room) // 2 :] = np.minimum(room[len(room) // 2 :], 0.012)  # the inward side, only at need
        best = int(room.argmax())
        angle = np.degrees(np.arctan2(tangent[1], tangent[0]))
        label.set(position=centres[best], rotation=angle, ha="center", va="center", rotation_mode="anchor")
        label.set_in_layout(False)
        written = np.vstack([written, spots[best]])
