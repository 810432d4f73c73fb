"""The explorer: one HTML file that holds a survey and the scripts that show it."""

import html
import re
from importlib.resources import files

from numpy.typing import ArrayLike

from ..base.numbers.notation import decimals
from ..figures.region import data_title
from ..files.writing import to_json
from .bundling import joined
from .content import page_data
from .findings import Findings

INLINE_HEIGHT = 900
"""The pixels of a notebook's frame, which show the region and the frame without scrolling."""


def inline_explorer(survey: Findings) -> str:
    """The page in a frame of its own, so that its styles and names stay out of the notebook's."""
    page = html.escape(page_of(survey, None, None))
    style = f"width: 100%; height: {INLINE_HEIGHT}px; border: 0"
    return f'<iframe title="framespace explorer" allow="clipboard-write" style="{style}" srcdoc="{page}"></iframe>'


def page_of(survey: Findings, title: str | None, mark: ArrayLike | None) -> str:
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
