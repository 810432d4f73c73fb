"""The whole TikZ picture: its styles, its panels with their axes, and its headings."""

from itertools import product
from string import ascii_uppercase
from typing import Any

import numpy as np

from ..geometry import Geometry
from ..style import BLUE, FILL, GREY, VERMILLION
from ..texts import POINTS_PER_INCH, axes_of, box_of, panels_of, ticks_in_view
from .coordinates import Coordinates, offset, short
from .shapes import font_of, shapes
from .words import as_latex

COLOURS = {"fsblue": BLUE, "fstint": FILL, "fsgrey": GREY, "fsred": VERMILLION}
STYLES = r"""
  inner sep=0pt, align=center, line join=round,
  points/.style={font=\fontsize{#1}{\the\dimexpr#1pt*6/5\relax}\selectfont},
  tint/.style={fill=fstint},
  side/.style={draw=fsblue, line width=1.4bp},
  hidden/.style={draw=fsblue, line width=0.7bp, dashed},
  corner/.style={circle, fill=fsred, draw=white, minimum size=5bp},
  given/.style={scale=2},
  boundary/.style={draw=fsgrey, line width=1bp},
  allowed/.style={sloped, allow upside down, anchor=south, fill=fsgrey, minimum width=0.5bp, minimum height=3bp},
  axis/.style={draw=black, line width=0.8bp},
"""

TICK_POINTS = 3.5
"""The length of a tick, and its distance from its label, as matplotlib has them."""

WRITTEN = {"region", "faces", "edges", "corners", "samples", "mark", "boundary", "leader"}
"""The names of the shapes that go into TikZ."""


def as_tikz(figure: Any) -> str:
    figure.draw_without_rendering()
    geometries = {ax: ax.findobj(Geometry) for ax in panels_of(figure)}
    if not all(len(found) == 1 for found in geometries.values()):
        raise ValueError("only a plain region and Figure 1 can be written as TikZ: save this figure as PDF")
    size = offset(figure.get_size_inches() * POINTS_PER_INCH)
    body = [rf"\useasboundingbox (0, 0) rectangle {size};"]
    body += [rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:]}}}" for name, colour in COLOURS.items()]
    body += [r"\thickmuskip=3mu \medmuskip=2mu  % narrow formulas, which the labels were placed for"]
    body += _on_the_page(figure.texts)
    for number, (ax, [geometry]) in enumerate(geometries.items()):
        if any(
            artist.get_gid() not in WRITTEN
            for artist in [*ax.lines, *ax.patches, *ax.collections, *ax.images]
        ):
            raise ValueError(
                "shapes that were added to the axes cannot be written as TikZ: save this figure as PDF"
            )
        coordinates = Coordinates(ax)
        opening, *remarks = coordinates.scope()
        letter = ascii_uppercase[number % len(ascii_uppercase)]
        inside = [*remarks, *_axes(ax, coordinates), *shapes(ax, geometry, coordinates, letter)]
        body += ["", opening, *(f"  {line}" for line in inside), r"\end{scope}"]
        names = [text for axis in axes_of(ax) for text in (axis.label, axis.offsetText)]
        body += _on_the_page([ax.title, *names, *(text for text in ax.texts if text.get_gid() is None)])
        if ax.get_legend() is not None:
            body += _on_the_page(ax.get_legend().get_texts(), r"$\star$ ")
    lines = [r"% This needs \usepackage{tikz}.", rf"\begin{{tikzpicture}}[{STYLES}]"]
    return "\n".join([*lines, *(f"  {line}".rstrip() for line in body), r"\end{tikzpicture}%", ""])


def _on_the_page(texts: Any, prefix: str = "") -> list[str]:
    lines = []
    for text in texts:
        if text.get_visible() and text.get_text():
            turn = f", rotate={short(text.get_rotation())}" if text.get_rotation() else ""
            place = offset(_centre(text))
            lines.append(rf"\node[{font_of(text)[2:]}{turn}] at {place} {{{prefix}{as_latex(text)}}};")
    return lines


def _centre(text: Any) -> Any:
    return box_of(text).get_points().mean(axis=0) * POINTS_PER_INCH / text.get_figure(root=True).dpi


def _axes(ax: Any, coordinates: Coordinates) -> list[str]:
    lines = []
    for number, axis in enumerate(axes_of(ax)):
        if ax.name != "3d" and not ax.spines[("bottom", "left")[number]].get_visible():
            continue
        start, end = _ends_of_axis(ax, number, coordinates)
        lines.append(rf"\draw[axis] {coordinates.point(start)} -- {coordinates.point(end)};")
        if not (ticks := ticks_in_view(axis)):
            continue
        value, label = ticks[0]
        foot = coordinates.on_page([[*start[:number], value, *start[number + 1 :]]])[0]
        x, y = _centre(label) - foot
        angle = round(np.degrees(np.arctan2(y, x))) if ax.name == "3d" else (270, 180)[number]
        place = [coordinates.number(value, other) for other, value in enumerate(start)]
        place[number] = r"\at"
        listed = ", ".join(
            f"{coordinates.number(value, number)}/{{{as_latex(label) if label.get_visible() else ''}}}"
            for value, label in ticks
        )
        lines += [
            rf"\foreach \at/\words in {{{listed}}}",
            rf"  \draw[axis] ({', '.join(place)}) -- ++({angle}:{TICK_POINTS}bp) ++({angle}:{TICK_POINTS}bp)",
            rf"    node[anchor={(angle + 180) % 360}{font_of(label)}] {{\words}};",
        ]
    return lines


def _ends_of_axis(ax: Any, number: int, coordinates: Coordinates) -> list[list[float]]:
    """In a solid it is that edge of the box along which matplotlib has put the ticks."""
    choices = [limits[:1] if ax.name != "3d" else limits for limits in coordinates.limits.tolist()]
    choices[number] = [0.0]
    edges = [
        [[*corner[:number], limit, *corner[number + 1 :]] for limit in coordinates.limits[number].tolist()]
        for corner in product(*choices)
    ]
    if ax.name != "3d":
        return edges[0]
    drawn = ax.transData.transform(axes_of(ax)[number].line.get_xydata()) * POINTS_PER_INCH / ax.figure.dpi
    return min(edges, key=lambda edge: np.hypot(*(coordinates.on_page(edge) - drawn).mean(axis=0)))
