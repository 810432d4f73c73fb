"""A time limit that deep loops can notice."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_DEADLINE: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTimeError(Exception):
    """The time given to a search has run out."""


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """The deadline is by `time.time`, which other processes share."""
    token = _DEADLINE.set(deadline)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def seconds_left() -> float:
    deadline = _DEADLINE.get()
    return deadline - time.time() if deadline < math.inf else deadline


def check_time() -> None:
    if time.time() > _DEADLINE.get():
        raise OutOfTimeError
