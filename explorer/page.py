"""The explorer: one HTML file that holds a survey and the scripts that show it."""

import html
import re
from importlib.resources import files
from pathlib import Path

from numpy.typing import ArrayLike

from ..base.arguments import expect
from ..base.numbers.notation import decimals
from ..figures.region import data_title
from ..files.writing import check_free, to_json, write_text
from .bundling import joined
from .content import page_data
from .surveying import Survey

INLINE_HEIGHT = 900
"""The pixels of a notebook's frame, which show the region and the frame without scrolling."""


def write_explorer(
    path: str | Path,
    survey: Survey,
    *,
    title: str | None = None,
    overwrite: bool = False,
    mark: ArrayLike | None = None,
) -> None:
    """Write a page that works offline, where the reader moves a point through the polytope and watches its frame.

    Parameters
    ----------
    path
        The file to write.
    survey
        What `survey` returned.
    title
        The page's heading, as plain text. The default describes the data.
    overwrite
        Whether to replace a file that is already there.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(survey, Survey, "survey", "survey(polytope)")
    check_free([Path(path)], overwrite)
    write_text(path, _page(survey, title, mark), overwrite)


def inline_explorer(survey: Survey) -> str:
    """The page in a frame of its own, so that its styles and names stay out of the notebook's."""
    page = html.escape(_page(survey, None, None))
    style = f"width: 100%; height: {INLINE_HEIGHT}px; border: 0"
    return f'<iframe title="framespace explorer" allow="clipboard-write" style="{style}" srcdoc="{page}"></iframe>'


def _page(survey: Survey, title: str | None, mark: ArrayLike | None) -> str:
    folder = files(__package__ or __name__)
    with decimals(survey.polytope.in_decimals):
        data = page_data(survey, mark)
    pieces = {
        "title": html.escape(data_title(survey.polytope, typeset=False) if title is None else title),
        # JSON needs no "<" outside its strings, and inside them the escape keeps "</script>" inert.
        "data": to_json(data).replace("<", r"\u003c"),
        "style": (folder / "page.css").read_text("utf-8"),
        "script": joined(folder / "scripts", "main.js"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda match: pieces[match[1]], (folder / "page.html").read_text("utf-8"))
