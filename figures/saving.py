"""Writing a figure to a file."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.text import Text

from ..files.writing import atomic, write_text
from .texts import make_printable
from .tikz.picture import as_tikz

PICTURE_SUFFIXES = (".png", ".svg", ".pdf", ".eps", ".tex")

SCREEN_DPI = 150
"""The least resolution of a saved picture, which is sharp on a screen."""

SETTINGS: Any = {"svg.hashsalt": "framespace", "pdf.fonttype": 42, "ps.fonttype": 42}
"""Fixed names inside an SVG, and TrueType fonts in place of the Type 3 ones that journals refuse."""

NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def picture_format(path: Path) -> str:
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        raise ValueError(f"{path}: a picture's name must end in one of {', '.join(PICTURE_SUFFIXES)}")
    return path.suffix.lower()[1:]


def save_figure(path: str | Path, axes: Any, *, overwrite: bool = False) -> None:
    """Write a figure atomically. The same figure gives the same file.

    Parameters
    ----------
    path
        The file, whose ending picks PNG, SVG, PDF or EPS. With .tex it is a TikZ picture, for a region or Figure 1.
    axes
        One or several axes of the figure, as the plotting functions return them.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    ValueError
        If the ending is another, or if this kind of figure has no TikZ form.
    """
    kind = picture_format(Path(path))
    figure = next(ax for ax in np.ravel(axes) if ax is not None).get_figure(root=True)
    for text in figure.findobj(Text):
        make_printable(text)
    if kind == "tex":
        write_text(path, as_tikz(figure), overwrite)
        return
    # The picture is made in memory, since matplotlib's PDF writer hides a failure to write behind an error of its own.
    with atomic(path, overwrite) as stream, _without_font_remarks(), plt.rc_context(SETTINGS):
        stream.write(_as_eps(figure) if kind == "eps" else _as_bytes(figure, kind))


def _as_bytes(figure: Any, kind: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, dpi=max(SCREEN_DPI, figure.dpi), metadata=NO_DATE.get(kind))
    return stream.getvalue()


def _as_eps(figure: Any) -> bytes:
    """Nothing is turned into pixels, which in EPS would have an opaque background."""
    rasterized = figure.findobj(lambda artist: artist.get_rasterized())
    try:
        for artist in rasterized:
            artist.set_rasterized(False)
        picture = _as_bytes(figure, "eps")
    finally:
        for artist in rasterized:
            artist.set_rasterized(True)
    return re.sub(rb"%%CreationDate:.*\n", b"", picture, count=1)


@contextmanager
def _without_font_remarks() -> Iterator[None]:
    """Embedding the maths font in a PDF makes fontTools remark on that font's dates."""

    def is_error(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.ERROR

    logger = logging.getLogger("fontTools.ttLib.tables._h_e_a_d")
    logger.addFilter(is_error)
    try:
        yield
    finally:
        logger.removeFilter(is_error)
