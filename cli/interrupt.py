"""Ctrl-C, and a request to terminate, that work even while a library is busy in compiled code."""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from ..base.running.interrupts import DEAFNESS, Interrupt, repeating_dropped_interrupts

INTERRUPTED = 130
"""The shell's status for a command ended by SIGINT. The other stopping signals are treated alike."""

GRACE_SECONDS = 1.5
"""How long Python gets to notice Ctrl-C and stop in good order."""


SAVING_SECONDS = 10.0
"""How long finished work may take to be saved before a further signal is heeded again. Nearly all is saved at once."""

STOPPING_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
"""Ctrl-C, the request of `kill` or of a batch system, and a terminal that closes."""

_last_acts: list[Callable[[], object]] = []


@contextmanager
def before_a_forced_exit(act: Callable[[], object]) -> Iterator[None]:
    """If the process has to be ended from another thread during this block, that thread calls `act` first."""
    _last_acts.append(act)
    try:
        yield
    finally:
        _last_acts.remove(act)


def save_before_stopping() -> None:
    """The work is done, so a signal from now on lets the command save it and end."""
    DEAFNESS.last_for(SAVING_SECONDS)


@contextmanager
def prompt_interrupt(felt: threading.Event, owns_the_process: bool = False) -> Iterator[None]:
    """Turn a stopping signal into KeyboardInterrupt, and end the process if Python has not felt it in time.

    Every file is written whole or not at all, so none is harmed. A signal that someone else handles is left alone. If
    the caller `owns_the_process` and is stopping, further signals stay ignored, so that they cannot change its status.
    """
    usual = (signal.default_int_handler, signal.SIG_DFL)
    earlier = {
        number: signal.getsignal(number) for number in STOPPING_SIGNALS if signal.getsignal(number) in usual
    }
    if threading.current_thread() is not threading.main_thread() or not earlier:
        yield
        return
    reader, writer = socket.socketpair()

    def handle(*_: Any) -> None:
        felt.set()
        if not DEAFNESS:
            DEAFNESS.last_for(
                GRACE_SECONDS
            )  # a terminal that closes sends two signals, and so do many scripts
            raise Interrupt

    DEAFNESS.last_for(0)
    writer.setblocking(False)
    earlier_wakeup = signal.set_wakeup_fd(writer.fileno())
    for number in earlier:
        signal.signal(number, handle)
    threading.Thread(target=_watch, args=(reader, set(earlier), felt), daemon=True).start()
    try:
        with repeating_dropped_interrupts(next(iter(earlier))):
            yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, signal.SIG_IGN if owns_the_process and felt.is_set() else handler)
        signal.set_wakeup_fd(earlier_wakeup)
        writer.close()


def _watch(reader: socket.socket, numbers: set[int], felt: threading.Event) -> None:
    with reader:
        while number := reader.recv(1):
            if number[0] in numbers and not felt.wait(GRACE_SECONDS) and not DEAFNESS:
                try:
                    for act in _last_acts:
                        act()
                    os.write(2, b"framespace: interrupted\n")
                finally:
                    os._exit(INTERRUPTED)


def in_background(work: Callable[[], Any]) -> Future[Any]:
    """Start the work in a thread that Ctrl-C does not wait for, as it would for an executor's."""
    future: Future[Any] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
