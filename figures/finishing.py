"""What every plot ends with: the page's font and width, and then the labels that had to wait for those."""

import functools
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast, get_args

from matplotlib.text import Text

from ..base.numbers.notation import decimals, first_few
from .fitting import fit, set_texts
from .page import PAGE, Font, Labels, Page, Width, read_width
from .texts import box_of, clashes, set_for, shown_texts

Drawing = TypeVar("Drawing", bound=Callable[..., Any])

MAX_NAMED_CLASHES = 2
"""Enough for a warning to show where the trouble is."""


WIDEST_LABEL = 0.4
"""A label that is wider than this share of its panel hides what it names, so it goes into the key."""


def plotting(draw: Drawing) -> Drawing:
    """For a public plot. This obeys its `width` and `font`, and keeps decimals that were typed as decimals."""

    @functools.wraps(draw)
    def wrapped(*arguments: Any, **options: Any) -> Any:
        width, font = options.get("width"), options.get("font", "sans")
        if options.get("ax") is not None and (width is not None or font != "sans"):
            raise ValueError("width and font are those of a new figure, so they do not go with ax")
        data = next(iter(arguments), options.get("polytope", options.get("survey")))
        with decimals(getattr(getattr(data, "polytope", data), "in_decimals", False)), on_page(width, font):
            return draw(*arguments, **options)

    return cast(Drawing, wrapped)


@contextmanager
def on_page(width: Width = None, font: Font = "sans") -> Iterator[None]:
    """What is drawn inside this block is finished at its end. Of nested blocks, the outermost decides."""
    if PAGE.get(None) is not None:
        yield
        return
    if font not in get_args(Font):
        raise ValueError(f"the font must be 'sans' or 'serif', not {font!r}")
    page = Page(read_width(width), font)
    token = PAGE.set(page)
    try:
        yield
    finally:
        PAGE.reset(token)
    for figure in page.figures:
        if page.width is not None or font != "sans":
            set_texts(page, figure)
    if page.width is None:
        for labels in page.labels:
            _place(page, labels, labels.texts)
    else:
        for figure in page.figures:
            _finish_for_print(page, figure)


def _place(page: Page, labels: Labels, texts: Any) -> list[Any]:
    labels.ax.get_figure(root=True).draw_without_rendering()
    return labels.place(texts, functools.partial(set_for, page))


def _finish_for_print(page: Page, figure: Any) -> None:
    """Labels that find no room become tags, with a key under the figure."""
    groups = [labels for labels in page.labels if labels.ax.figure is figure]
    keyed: list[Labels] = []
    while True:
        fit(figure)
        artists = [_place(page, group, group.tags if group in keyed else group.texts) for group in groups]
        in_the_way = clashes(shown_texts(figure), shown_texts(figure))
        crowded = [
            group
            for group, placed in zip(groups, artists, strict=True)
            if group not in keyed and any(artist in in_the_way or _is_too_wide(artist) for artist in placed)
        ]
        if not crowded:
            break
        for placed in artists:
            for artist in placed:
                artist.remove()
        keyed += crowded
        set_for(page, figure.supxlabel("\n".join(map(_key, keyed))))
    if in_the_way:
        examples = first_few([repr(Text.get_text(text)) for text in in_the_way], MAX_NAMED_CLASHES)
        warnings.warn(f"at {page.width:.3g} inches some labels have no room ({examples})", stacklevel=2)


def _is_too_wide(artist: Any) -> bool:
    return (
        isinstance(artist, Text) and box_of(artist).width > WIDEST_LABEL * cast(Any, artist.axes).bbox.width
    )


def _key(labels: Labels) -> str:
    pairs = zip(labels.tags, labels.texts, strict=True)
    return "; ".join(rf"{tag[:-1]}{{:}}\ {text[1:]}" for tag, text in pairs)
