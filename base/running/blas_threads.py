"""Hold BLAS to one thread while any thread draws, since its rounding depends on how it splits the work.

For most BLAS builds the limit is one for the whole process, and from threadpoolctl 3.8 only the thread that set it
can lift it. So a keeper thread sets it for the first user and lifts it after the last.
"""

import functools
import os
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

NEVER_THREADED = 512
"""OpenBLAS and MKL give one thread to any work on matrices of this many entries."""

MAX_TINY_PRODUCT = 250
"""OpenBLAS takes a lock for each product of matrices. With at most this many multiplications in each, two threads were
measured to spend longer on that lock than on the work, so a batch of such products does without BLAS.
"""


@functools.cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that the controller finds it)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def _is_limited() -> bool:
    return all(library.num_threads in (1, None) for library in _controller().lib_controllers)


class _Keeper:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.lock = threading.Lock()
        self.users = 0
        self.thread: threading.Thread | None = None

    def __enter__(self) -> None:
        with self.lock:
            if self.thread is None and not _is_limited():
                ready, self.finished = threading.Event(), threading.Event()
                self.thread = threading.Thread(target=_keep, args=(ready, self.finished), daemon=True)
                self.thread.start()
                ready.wait()
            self.users += 1

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.users = max(self.users - 1, 0)
            if self.users == 0 and self.thread:
                self.finished.set()
                self.thread.join()
                self.thread = None


def _keep(ready: threading.Event, finished: threading.Event) -> None:
    try:
        with _controller().limit(limits=1):
            ready.set()
            finished.wait()
    finally:
        ready.set()


_KEEPER = _Keeper()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_KEEPER.reset)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The calling thread sets the limit itself where the keeper's does not reach it."""
    with _KEEPER, nullcontext() if _is_limited() else _controller().limit(limits=1):
        yield


def one_blas_thread_for_workers() -> Any:
    """What the thread that starts workers must hold. That is nothing, unless it alone may set the limit."""
    with _KEEPER:
        reached = _is_limited()
    return nullcontext() if reached else one_blas_thread()


def blas_limit_for(entries: int) -> AbstractContextManager[None]:
    """One thread for work on matrices of this size. Small ones need no limit, which saves importing SciPy."""
    return nullcontext() if entries <= NEVER_THREADED else one_blas_thread()
