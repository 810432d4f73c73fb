"""Ctrl-C that cannot be swallowed.

Python drops an exception that is raised in a finaliser, or in a call back from C. The compiler and the import system
make many of those, and Ctrl-C can land in any of them.
"""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

RETRY_SECONDS = 0.02
"""By then the finaliser has ended, and nobody has noticed the wait."""


class Interrupt(KeyboardInterrupt):
    """What a stopping signal raises in the command.

    If a plain KeyboardInterrupt leaves `exec` or `eval`, as used to make a dataclass, CPython remembers it as unhandled
    and ends the process by SIGINT, even if it was caught. It does not remember a subclass.
    """


class Deafness:
    """A time during which stopping signals are only noted, so that a second one cannot spoil the stopping."""

    until = 0.0

    def last_for(self, seconds: float) -> None:
        self.until = time.monotonic() + seconds

    def __bool__(self) -> bool:
        return time.monotonic() < self.until


DEAFNESS = Deafness()


@contextmanager
def keeping_interrupts() -> Iterator[None]:
    """If Ctrl-C raises inside this block, the block ends with KeyboardInterrupt, whatever became of the first one."""
    is_main = threading.current_thread() is threading.main_thread()
    handlers: dict[int, Any] = {
        number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)
    }
    handlers = {number: handler for number, handler in handlers.items() if callable(handler)}
    if not (is_main and handlers):
        yield
        return
    was_interrupted = False

    def handle(number: int, frame: Any) -> None:
        nonlocal was_interrupted
        try:
            handlers[number](number, frame)
        except KeyboardInterrupt:
            was_interrupted = True
            raise

    for number in handlers:
        signal.signal(number, handle)
    try:
        with repeating_dropped_interrupts(next(iter(handlers))):
            yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if was_interrupted and not isinstance(sys.exception(), KeyboardInterrupt):
            raise Interrupt


@contextmanager
def repeating_dropped_interrupts(number: int) -> Iterator[None]:
    """Send this signal again shortly after Python reports that it has dropped a KeyboardInterrupt."""
    hook = sys.unraisablehook
    retries: list[threading.Timer] = []

    def on_dropped(dropped: Any) -> None:
        if not isinstance(dropped.exc_value, KeyboardInterrupt):
            return hook(dropped)
        DEAFNESS.last_for(0)
        retries.append(threading.Timer(RETRY_SECONDS, signal.raise_signal, [number]))
        retries[-1].start()

    sys.unraisablehook = on_dropped
    try:
        yield
    finally:
        sys.unraisablehook = hook
        for retry in retries:
            retry.cancel()
