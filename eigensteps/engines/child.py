"""Run an engine's task, in this process or in a child that Ctrl-C can stop.

The child runs this file as a script, so it imports nothing from the package. Inequalities are integer
rows [b, −A], meaning A x ≤ b, and a vertex is an integer row [denominator, numerators…].
"""

import importlib.util
import inspect
import os
import pickle
import runpy
import shutil
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

Rows = list[list[int]]
Answer = TypeVar("Answer")

IN_PROCESS_COLUMNS = 7
"""cddlib solves a system of dimension 6 in less time than starting a child takes."""
IN_PROCESS_ROWS = 24
"""That holds for up to this many inequalities."""
PR_SET_PDEATHSIG = 1
"""From Linux's prctl.h: send this process a signal when its parent ends."""
ANSWER_MARK = b"\0framespace answers\0"
"""The child writes this first. It shows that Python has started, and ends whatever sitecustomize may have printed."""


class EngineError(RuntimeError):
    """An engine is missing or has failed."""


def installed(module: str) -> bool:
    return importlib.util.find_spec(module) is not None


def has_cddlib(module: str = "cdd") -> bool:
    """Whether the module is there with the interface of pycddlib 3. The user may have another, or parts of two."""
    try:
        return hasattr(importlib.import_module(module), "polyhedron_from_matrix")
    except (ImportError, AttributeError, ValueError):
        return False


def run_engine(task: Callable[[Any], Answer], rows: Any) -> Answer:
    """Run a task. Neither engine stops promptly on a signal, so larger ones get a child.

    Normaliz always gets one: its OpenMP threads would make any later fork of this process hang.
    """
    normaliz = task.__module__.endswith("normaliz")
    if normaliz and not installed("PyNormaliz"):
        raise EngineError("this needs PyNormaliz, which has wheels for Linux and macOS but is not installed")
    if not normaliz and len(rows[0]) <= IN_PROCESS_COLUMNS and len(rows) <= IN_PROCESS_ROWS:
        return task(rows)
    for interpreter in _interpreters():
        if (answer := _ask_child(interpreter, task, rows)) is not None:
            return pickle.loads(answer)  # from our own child, never from a file
    # No child can be started, so the engine runs here. On one thread it leaves later forks unharmed.
    if normaliz:
        importlib.import_module("PyNormaliz").NmzSetNumberOfNormalizThreads(1)
    return task(rows)


def _interpreters() -> list[str]:
    """Programs that may be this version of Python. Where Python is embedded, `sys.executable` is the host program."""
    name = f"python{sysconfig.get_python_version()}"
    candidates = [sys.executable]
    for prefix in (sys.exec_prefix, sys.base_exec_prefix):
        candidates += [Path(prefix, "bin", name), Path(prefix, "python.exe")]
    programs = [str(path) for path in candidates if path and Path(path).name.lower().startswith("python")]
    return [program for program in dict.fromkeys(programs) if shutil.which(program)]


def _ask_child(interpreter: str, task: Callable[[Rows], Answer], rows: Rows) -> bytes | None:
    """The pickled answer, or None if the program did not start as Python."""
    command = [interpreter, "-P", __file__, inspect.getfile(task), task.__name__, str(os.getpid())]
    folders = [entry or os.curdir for entry in sys.path if isinstance(entry, str)]  # imports skip the others
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    pipe = subprocess.PIPE
    try:
        child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment)
    except OSError:
        return None
    with child:
        try:
            output, complaint = child.communicate(pickle.dumps(rows))
        finally:
            child.kill()
            child.wait()
    _, started, answer = output.partition(ANSWER_MARK)
    if not started:
        return None
    if child.returncode:
        lines = complaint.decode(errors="replace").strip().splitlines()
        cause = lines[-1] if lines else f"it ended with status {child.returncode}, perhaps out of memory"
        raise EngineError(f"the engine failed: {cause}")
    return answer


def _serve(source: str, task: str, parent: int) -> None:
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            return
    # The engines may print, so the answer leaves by a copy of the pipe.
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)
        answer.write(ANSWER_MARK)
        answer.flush()
        pickle.dump(runpy.run_path(source)[task](pickle.load(sys.stdin.buffer)), answer)


if __name__ == "__main__":
    _serve(sys.argv[1], sys.argv[2], int(sys.argv[3]))
