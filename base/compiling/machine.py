"""Numba's side of a kernel: its dispatchers, and word to the user when the wait is the compiler."""

import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

import numba
from numba.core import event

from ..running.interrupts import keeping_interrupts
from ..running.progress import urgent_stage
from . import lane_code  # noqa: F401  (teaches Numba the operations on lanes)
from .cache_files import CacheFiles

_PACKAGE = __name__.partition(".")[0] + "."


njit: Any = numba.njit  # whose types leave out the options about wrappers


def entry_dispatcher(function: Callable[..., Any], options: dict[str, Any], files: CacheFiles) -> Any:
    """The dispatcher that Python calls. Its machine code holds all that it calls, and is cached."""
    dispatcher: Any = njit(**options, no_cfunc_wrapper=True)(function)
    # The kernel runs uncached if Numba's private classes have changed.
    with suppress(Exception):
        from .cache import KernelCache

        dispatcher._cache = KernelCache(files)  # noqa: SLF001
    dispatcher.compile = keeping_interrupts()(dispatcher.compile)
    return dispatcher


def callee_type(function: Callable[..., Any], options: dict[str, Any]) -> tuple[Any, Any]:
    """The Numba type of a kernel that another calls, and the dispatcher behind it, which the caller must keep alive.

    It needs no wrapper for Python's calls, which would take as long to compile as a small kernel itself.
    """
    dispatcher = njit(**options, no_cfunc_wrapper=True, no_cpython_wrapper=True)(function)
    return numba.typeof(dispatcher), dispatcher


class _Announcer(event.Listener):
    """Numba sends this event only when it compiles, not when it loads from its cache. It compiles under a lock."""

    def __init__(self) -> None:
        self.has_spoken = False
        self.open_stages: list[ExitStack] = []

    def on_start(self, event: Any) -> None:
        stages = ExitStack()
        self.open_stages.append(stages)
        # The user's own functions come here too, and they need not have a module.
        function = getattr(event.data.get("dispatcher"), "py_func", None)
        if str(getattr(function, "__module__", "")).startswith(_PACKAGE):
            stages.enter_context(urgent_stage("compiling, which is needed only once"))
            if not self.has_spoken:
                self.has_spoken = True
                print("framespace: compiling for first use; later runs load the result", file=sys.stderr)

    def on_end(self, event: Any) -> None:
        if self.open_stages:
            self.open_stages.pop().close()


event.register("numba:compile", _Announcer())
