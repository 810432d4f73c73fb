"""A panel's region, lines, dots and labels as TikZ."""

import textwrap
from typing import Any

import numpy as np

from ...base.numbers.notation import exact_text
from ..geometry import Boundary, Geometry
from ..texts import POINTS_PER_INCH, box_of
from .coordinates import Coordinates, can_compute, offset, short
from .words import as_latex

MAX_DOTS = 3000
"""More take TeX long, and can fill its memory."""

TICK_SPACING = 7
"""Between the ticks on the allowed side of a line, in points, as in the other formats."""

LINE_LENGTH = 110

ANCHORS = {"top": "north", "bottom": "south", "left": "west", "right": "east"}


def shapes(ax: Any, geometry: Geometry, coordinates: Coordinates, letter: str) -> list[str]:
    """The corners are named by the letter and a number."""
    names = [f"{letter}{number}" for number in range(1, len(geometry.outline.points) + 1)]
    lines = _corners(geometry, coordinates, names)
    if geometry.boundaries is not None:
        lines.append(rf"\fill[tint] {_path(names)} -- cycle;")
        drawn = [
            _boundary(boundary, coordinates, drawn_as(ax, f"line-{number}"))
            for number, boundary in enumerate(geometry.boundaries)
        ]
        return lines + [line for line, _ in drawn] + [label for _, labels in drawn for label in labels]
    lines += _region(ax, geometry, names) + _dots(ax, coordinates)
    lines += _wrapped(rf"\foreach \corner in {{{', '.join(names)}}} \node[corner] at (\corner) {{}};")
    for number, name in enumerate(names):
        lines += [line for label in drawn_as(ax, f"point-{number}") for line in _corner_label(label, name)]
    for mark in drawn_as(ax, "mark"):
        place = np.ravel(mark.get_data_3d() if ax.name == "3d" else mark.get_data())
        lines.append(rf"\node[given] at {coordinates.point(place.tolist())} {{$\star$}};")
    return lines


def drawn_as(ax: Any, name: str) -> list[Any]:
    return [artist for artist in ax.get_children() if artist.get_gid() == name and artist.get_visible()]


def _corners(geometry: Geometry, coordinates: Coordinates, names: list[str]) -> list[str]:
    exact = geometry.outline.exact
    lines = [] if exact is not None else ["% These corners come from linear programs, and are rounded."]
    for name, corner in zip(
        names, (geometry.outline.points if exact is None else exact).tolist(), strict=True
    ):
        line = rf"\coordinate ({name}) at {coordinates.point([*corner, 0] if len(corner) == 1 else corner)};"
        if exact is not None and not all(can_compute(str(value)) for value in corner):
            line += f"  % exactly ({', '.join(map(exact_text, corner))})"
        lines.append(line)
    return lines


def _path(names: list[str]) -> str:
    return " -- ".join(f"({name})" for name in names)


def _region(ax: Any, geometry: Geometry, names: list[str]) -> list[str]:
    faces = [[names[corner] for corner in face] for face in geometry.outline.faces]
    if not faces:
        return [rf"\draw[side, line width=2.5bp] {_path(names)};"]
    if ax.name != "3d":
        return _wrapped(rf"\filldraw[side, fill=fstint] {_path(faces[0])} -- cycle;")
    lines = [rf"\fill[tint] {_path(face)} -- cycle;" for face in faces]
    for edges in drawn_as(ax, "edges"):
        for pair, is_seen in zip(edges.corner_pairs, edges.are_seen(ax.get_proj()), strict=True):
            lines.append(rf"\draw[{'side' if is_seen else 'hidden'}] {_path([names[end] for end in pair])};")
    return lines


def _dots(ax: Any, coordinates: Coordinates) -> list[str]:
    lines = []
    for dots in drawn_as(ax, "samples"):
        points = np.array(dots._offsets3d).T if ax.name == "3d" else np.array(dots.get_offsets())  # noqa: SLF001
        if len(points) > MAX_DOTS:
            raise ValueError(f"a TikZ picture takes at most {MAX_DOTS:,} dots: draw fewer, or save it as PDF")
        listed = ", ".join(coordinates.point(point).replace(" ", "") for point in points.tolist())
        lines += _wrapped(rf"\foreach \place in {{{listed}}} \fill[fsblue] \place circle[radius=1bp];")
    return lines


def _wrapped(line: str) -> list[str]:
    return textwrap.wrap(
        line, LINE_LENGTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def _corner_label(label: Any, name: str) -> list[str]:
    sides = [ANCHORS[side] for side in (label.get_va(), label.get_ha()) if side in ANCHORS]
    shift = offset(label.get_position())
    options = f"anchor={' '.join(sides) or 'center'}, shift={{{shift}}}{font_of(label)}"
    options += ", fill=white" if label.get_bbox_patch() else ""
    has_leader = any(
        tuple(line.get_xydata()[1]) == label.get_position() for line in drawn_as(label.axes, "leader")
    )
    leader = [rf"\draw[fsgrey] ({name}) -- ++{shift};"] if has_leader else []
    return [*leader, rf"\node[{options}] at ({name}) {{{as_latex(label)}}};"]


def _boundary(boundary: Boundary, coordinates: Coordinates, labels: list[Any]) -> tuple[str, list[str]]:
    """The line and its labels. Both ends lie exactly on it: one coordinate is rounded, and the other is solved for."""
    import sympy

    a = [sympy.sympify(value) for value in boundary.a]
    start, end = coordinates.on_page(boundary.ends)
    along = end - start
    free = int(abs(along[1]) > abs(along[0]))
    ends = []
    for drawn in boundary.ends:
        chosen = coordinates.rounded(drawn[free], free)
        solved = (sympy.sympify(boundary.b) - a[free] * chosen) / a[1 - free]
        ends.append(coordinates.point([solved, chosen] if free else [chosen, solved]))
    ticks = max(2, round(np.hypot(*along) / TICK_SPACING))
    segment = " -- ".join(ends)
    marks = rf"node foreach \k in {{1, ..., {ticks}}} [allowed, pos={{(\k - 0.5)/{ticks}}}] {{}}"
    nodes = []
    for label in labels:
        box = box_of(label)
        place = box.get_points().mean(axis=0) * POINTS_PER_INCH / label.figure.dpi - start
        angle = np.radians(label.get_rotation())
        height = short(place @ [-np.sin(angle), np.cos(angle)])
        options = f"pos={short(place @ along / (along @ along))}, rotate={short(label.get_rotation())}"
        options += f", yshift={height}bp, fill=white{font_of(label)}"
        nodes.append(rf"\path {segment} node[{options}] {{{as_latex(label)}}};")
    return rf"\draw[boundary] {segment} {marks};", nodes


def font_of(text: Any) -> str:
    return f", points={short(text.get_fontsize())}"
