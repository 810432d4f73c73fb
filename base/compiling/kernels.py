"""A kernel runs as it stands until the work done and asked for would pay for loading or compiling it.

The switch never shows in a result, because both ways make the same IEEE operations in the same order. So a kernel
must not use `fastmath`, or a NumPy reduction such as `sum`, whose order is NumPy's own.
"""

import functools
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from types import FunctionType
from typing import Any

import numpy as np

from ..running.deadline import seconds_left
from ..running.interrupts import keeping_interrupts
from .cache_files import CacheFiles
from .fingerprint import fingerprint

NANOSECOND = 1e-9


CALL_SECONDS = 0.2
"""The longest that one compiled call should last. Ctrl-C is felt only between calls."""


PYTHON_OPERATION_SECONDS = 3e-7
"""One operation in plain Python, on a NumPy float or on lanes."""


IMPORT_NUMBA_SECONDS = 0.4
"""Importing Numba and setting it up."""


LOAD_KERNEL_SECONDS = 0.02
"""Loading one kernel from the cache after that."""


COMPILE_SECONDS = 1.5
"""Compiling a kernel of the usual size. A larger one states its own time."""

FURTHER_WORK = 4
"""A process that has needed machine code once is no small command, so its work is taken to go on this much longer."""

_MACHINE = f"{__package__}.machine"
_ENTRIES: list["Kernel"] = []
_ALWAYS: ContextVar[bool] = ContextVar("always_compiling", default=False)
_MAKING = threading.RLock()  # two threads must not each make, and then compile, a dispatcher of their own


class Kernel:
    """A function with two ways to run. Calling it runs machine code, and `for_work` chooses."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any], compile_seconds: float) -> None:
        self.py_func = function
        self.options = options
        self.compile_seconds = compile_seconds
        self.seconds_without = 0.0  # that this process has spent for want of the machine code
        self._entry: Callable[..., Any] | None = None
        self._callee: Any = None

    def __call__(self, *arguments: Any) -> Any:
        return self.machine_code()(*arguments)

    def for_work(self, operations: float, beside: "Kernel | None" = None) -> Callable[..., Any]:
        """The better way to run a job of about this many operations on floats or lanes, in one call or in several.

        A helper that runs `beside` another kernel gets machine code as soon as that one has it.
        """
        follows = beside is not None and beside._entry is not None  # noqa: SLF001
        if follows or self.is_worth_compiling(operations * PYTHON_OPERATION_SECONDS):
            return self.machine_code()
        return self._run_in_python

    def is_worth_compiling(self, seconds: float) -> bool:
        """Whether to get the machine code, if the work in hand would take this long without it."""
        if _is_switched_off():
            return False
        if self._entry is not None or _ALWAYS.get():
            return True
        if self.seconds_to_get() > seconds_left():
            return False
        further = FURTHER_WORK if _MACHINE in sys.modules else 1
        return (self.seconds_without + seconds) * further > self.seconds_to_get()

    def seconds_to_get(self) -> float:
        """About how long the first call of the machine code will wait."""
        if self._entry is not None or _ALWAYS.get():
            return 0.0
        seconds = LOAD_KERNEL_SECONDS if self._was_cached else self.compile_seconds
        return seconds if _MACHINE in sys.modules else seconds + IMPORT_NUMBA_SECONDS

    @cached_property
    def files(self) -> CacheFiles:
        return CacheFiles(self.py_func, fingerprint(self.py_func, self.options))

    @cached_property
    def _was_cached(self) -> bool:
        return self.files.exist()

    @cached_property
    def _python(self) -> Callable[..., Any]:
        return interpreted(self)

    def _run_in_python(self, *arguments: Any) -> Any:
        start = time.perf_counter()
        with np.errstate(all="ignore"):  # as in machine code, where a division by zero is no error
            result = self._python(*arguments)
        self.seconds_without += time.perf_counter() - start
        return result

    def machine_code(self) -> Callable[..., Any]:
        """Numba's dispatcher for calls from Python. It loads or compiles when it is first called."""
        if _is_switched_off():
            return self._run_in_python
        if self._entry is None:
            with keeping_interrupts():
                from .machine import entry_dispatcher

            with _MAKING:
                if self._entry is None:
                    self._entry = entry_dispatcher(self.py_func, self.options, self.files)
                    _ENTRIES.append(self)
        assert self._entry is not None
        return self._entry

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this when another kernel calls this one."""
        from .machine import callee_type

        with _MAKING:
            self._callee = self._callee or callee_type(self.py_func, self.options)
        return self._callee[0]


def _is_switched_off() -> bool:
    """Numba's own setting, with which it would hand back functions that cannot work on lanes."""
    return os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")


def compiled(
    function: Callable[..., Any] | None = None, /, *, compile_seconds: float = COMPILE_SECONDS, **options: Any
) -> Any:
    """Make a function a `Kernel`. As a decorator this works with or without options, which go to `numba.njit`."""
    if function is None:
        return functools.partial(compiled, compile_seconds=compile_seconds, **options)
    return Kernel(function, {"nogil": True, "error_model": "numpy", **options}, compile_seconds)


leaf = compiled(_nrt=False)
"""For a kernel that allocates nothing, and so need count no references."""

inlined = compiled(_nrt=False, forceinline=True)
"""For such a kernel that is called from an inner loop."""


def interpreted(kernel: Kernel, **replacements: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel as plain Python, with the same for all that it calls. It then works on unbounded integers too."""
    function = kernel.py_func
    scope = dict(function.__globals__)
    for name in function.__code__.co_names:
        if name in replacements:
            scope[name] = replacements[name]
        elif isinstance(scope.get(name), Kernel):
            scope[name] = interpreted(scope[name], **replacements)
    return FunctionType(function.__code__, scope, function.__name__)


def entry_kernels() -> list[Kernel]:
    """The kernels whose machine code Python has asked for in this process."""
    return list(_ENTRIES)


@contextmanager
def always_compiling() -> Iterator[None]:
    """Inside this block, even the smallest job of this thread gets machine code."""
    token = _ALWAYS.set(True)
    try:
        yield
    finally:
        _ALWAYS.reset(token)
