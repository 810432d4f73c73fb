"""How far long work has come.

Work names itself with `stage`, and counts what it has done. That shows only inside `show_progress`. A `progress=`
argument of a public function is a listener on that function's stage.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TextIO

FIRST_SHOWN = 1.0
"""Seconds before anything shows, so that quick work stays quiet."""

REDRAWN = 0.25
"""Seconds between redraws on a terminal, which is often enough to look alive."""

LOG_SPACING, MAX_LOG_SPACING = 3, 60.0
"""Off a terminal, each line comes this many times later than the last, up to this many seconds apart."""


@dataclass(eq=False)
class Stage:
    description: str
    total: int | None = None
    listener: Callable[[Any], object] | None = None
    done: int = 0
    is_urgent: bool = False

    def advance(self, amount: int, news: object = None) -> None:
        """Count some more work as done. The listener is told the news if there is any, and otherwise the amount."""
        self.done += amount
        if self.listener is not None:
            self.listener(amount if news is None else news)


_stages: list[Stage] = []  # the innermost last


@contextmanager
def stage(
    description: str, total: int | None = None, listener: Callable[[Any], object] | None = None
) -> Iterator[Callable[..., None]]:
    """Name the work in hand. This yields the stage's `advance`."""
    entry = Stage(description, total, listener)
    _stages.append(entry)
    try:
        yield entry.advance
    finally:
        _stages.remove(entry)


@contextmanager
def urgent_stage(description: str) -> Iterator[None]:
    """A wait that holds up all other work, and so is shown in place of any count."""
    entry = Stage(description, is_urgent=True)
    _stages.append(entry)
    try:
        yield
    finally:
        _stages.remove(entry)


def _status(seconds: float) -> str:
    from tqdm import tqdm

    stages = list(_stages) or [Stage("working")]
    # The outermost count that has begun says most. Until one has, the innermost stage does.
    shown = next((entry for entry in stages if entry.done and entry.total), stages[-1])
    shown = next((entry for entry in stages if entry.is_urgent), shown)
    description = stages[0].description
    if shown.description != description:
        description += f": {shown.description}"
    if not shown.total:
        return f"{description} [{tqdm.format_interval(seconds)}]"
    layout = "{desc}: {percentage:.0f}%|{bar:20}| {n_fmt}/{total_fmt} [{elapsed}]"
    done = min(shown.done, shown.total)
    return tqdm.format_meter(
        done, shown.total, seconds, prefix=description, bar_format=layout, unit_scale=shown.total > 999
    )


def _redraw_a_bar(stream: TextIO, finished: threading.Event) -> None:
    start = time.monotonic()
    pause = FIRST_SHOWN
    width = 0
    with suppress(OSError, ValueError):  # the stream may have been closed
        while not finished.wait(pause):
            text = _status(time.monotonic() - start)
            print(f"\r{text:<{width}}", end="\r", file=stream, flush=True)
            pause = REDRAWN
            width = len(text)
        if width:
            print(" " * width, end="\r", file=stream)


def _log_lines(stream: TextIO, finished: threading.Event) -> None:
    start = time.monotonic()
    pause = FIRST_SHOWN
    with suppress(OSError, ValueError):  # the stream may have been closed
        while not finished.wait(pause):
            stream.write(f"framespace: {_status(time.monotonic() - start)}\n")
            stream.flush()
            pause = min(LOG_SPACING * pause, MAX_LOG_SPACING)


@contextmanager
def show_progress() -> Iterator[None]:
    """Inside this `with` block, work that takes over a second shows its progress on standard error.

    A terminal or a notebook gets a bar. A file or a pipe gets a line from time to time.

    Yields
    ------
    None
        Nothing.

    Examples
    --------
    >>> import framespace as fs
    >>> with fs.show_progress():
    ...     pentagon = fs.Polytope.untf(3, 5)
    """
    stream = sys.stderr
    can_redraw = stream.isatty() or "ipykernel" in type(stream).__module__
    finished = threading.Event()
    watcher = threading.Thread(
        target=_redraw_a_bar if can_redraw else _log_lines, args=(stream, finished), daemon=True
    )
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
