"""The texts of a figure: where they are drawn, and how they are set for print."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.cbook import is_math_text
from matplotlib.transforms import Bbox
from mpl_toolkits.mplot3d.art3d import Text3D
from mpl_toolkits.mplot3d.proj3d import proj_transform

from .page import Page

POINTS_PER_INCH = 72

PRINT_POINTS, SCRIPTED_POINTS = 8, 10
"""The sizes of text in print. An index is 0.7 of its text, so neither falls under the 7 points that journals allow."""

SERIF, OTHER_SERIF = "cmr10", ["STIXGeneral", "DejaVu Serif"]
"""LaTeX's own text font, and those that supply the signs which it lacks. All come with matplotlib."""

SERIF_LINE_SPACING = 1.25
"""In heights of the text. That font asks for none between its lines."""

OTHER_GLYPH_IN_SERIF = re.compile(r'["<>\\^_`{|}~]')
"""TeX's text font has other signs in the places of these."""

UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""Control characters, which no font has and which XML forbids."""

FORMULA = re.compile(r"(\$[^$]*\$)")
WORD = re.compile(r"(?:\$[^$]*\$|[^ ])+")
INNERMOST_FRACTION = re.compile(r"\\frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}")


def axes_of(ax: Any) -> list[Any]:
    """The two or three axes with ticks, if they are shown."""
    if ax.name == "3d":
        return [ax.xaxis, ax.yaxis, ax.zaxis] if ax.xaxis.get_visible() else []
    return [ax.xaxis, ax.yaxis] if ax.axison else []


def ticks_in_view(axis: Any) -> list[tuple[float, Any]]:
    """Each tick's value and its label."""
    low, high = sorted(axis.get_view_interval())
    rounding = 1e-10 * (high - low)
    values = axis.get_majorticklocs()
    ticks = zip(values.tolist(), axis.get_major_ticks(len(values)), strict=True)
    return [
        (value, tick.label1 if tick.label1.get_visible() else tick.label2)
        for value, tick in ticks
        if low - rounding <= value <= high + rounding
    ]


def panels_of(figure: Any) -> list[Any]:
    return [ax for ax in figure.axes if ax.get_visible()]


def shown_texts(figure: Any) -> list[Any]:
    texts = list(figure.texts)
    for ax in panels_of(figure):
        texts += [ax.title, *ax.texts, *(ax.get_legend().get_texts() if ax.get_legend() else ())]
        for axis in axes_of(ax):
            texts += [axis.label, axis.offsetText, *(label for _, label in ticks_in_view(axis))]
    return [text for text in texts if text.get_visible() and text.get_text()]


def box_of(text: Any) -> Bbox:
    """In pixels, as last drawn."""
    box = text.get_window_extent()
    if not isinstance(text, Text3D):
        return box
    # Such a text is projected only while it is being drawn.
    ax: Any = text.axes
    x, y, z = text.get_position_3d()
    unprojected, seen = ax.transData.transform([(x, y), proj_transform(x, y, z, ax.get_proj())[:2]])
    return box.translated(*(seen - unprojected))


def clashes(texts: Sequence[Any], others: Sequence[Any]) -> list[Any]:
    """Those of `texts` that leave their figure, or lie on one of `others`."""
    boxes = {other: box_of(other) for other in others}
    found = []
    for text in texts:
        box = box_of(text)
        page = text.get_figure(root=True).bbox
        is_inside = page.contains(*box.min) and page.contains(*box.max)
        if not is_inside or box.count_overlaps([boxes[other] for other in others if other is not text]):
            found.append(text)
    return found


def make_printable(text: Any) -> None:
    if UNPRINTABLE.search(text.get_text()):
        text.set_text(UNPRINTABLE.sub(" ", text.get_text()))


def set_for(page: Page, text: Any) -> None:
    """Give a text the page's font, and in print the sizes that suit it."""
    make_printable(text)
    has_formulas = text.get_parse_math() and is_math_text(text.get_text())
    pieces = FORMULA.split(text.get_text()) if has_formulas else [text.get_text()]
    text.set_math_fontfamily("cm")
    if page.font == "serif":
        is_safe = not OTHER_GLYPH_IN_SERIF.search("".join(pieces[::2]))
        text.set_linespacing(SERIF_LINE_SPACING)
        text.set_fontfamily([SERIF, *OTHER_SERIF] if is_safe else OTHER_SERIF)
    if page.width is not None:
        pieces[1::2] = map(with_slashes, pieces[1::2])
        text.set_text("".join(pieces))
        text.set_fontsize(SCRIPTED_POINTS if re.search("[_^]", "".join(pieces[1::2])) else PRINT_POINTS)


def with_slashes(formula: str) -> str:
    """The digits of a stacked fraction would be too small in print."""

    def slashed(fraction: re.Match[str]) -> str:
        above, below = fraction.groups()
        above = f"({above})" if re.search(r".[+-]", above) else above
        return f"{above}/{below if below.isdigit() else f'({below})'}"

    count = 1
    while count:
        formula, count = INNERMOST_FRACTION.subn(slashed, formula)
    return formula


def wrap(text: Any, whole: str, room: float) -> None:
    """Set `whole` in lines of about equal length that fit so many pixels. A formula is never broken."""
    is_upright = text.get_rotation() % 180 == 0

    def length(words: Sequence[str]) -> float:
        text.set_text(" ".join(words))
        return text.get_window_extent().size[0 if is_upright else 1]

    def filled(words: Sequence[str], limit: float) -> list[list[str]]:
        lines = [list(words[:1])]
        for word in words[1:]:
            if length([*lines[-1], word]) > limit:
                lines.append([])
            lines[-1].append(word)
        return lines

    wrapped = []
    for paragraph in whole.split("\n"):
        words = WORD.findall(paragraph) if text.get_parse_math() else paragraph.split(" ")
        count = 1 if length(words) <= room else len(filled(words, room))
        limits = np.linspace(min(length(words) / count, room), room, 4) if count > 1 else [np.inf]
        wrapped += next(lines for limit in limits if len(lines := filled(words, limit)) <= count)
    text.set_text("\n".join(map(" ".join, wrapped)))
