"""The cache of machine code never runs what the sources no longer say. Each run is a fresh process."""

import os
import shutil

import pytest
from support import in_fresh_process

INNER = """
from framespace.base.compiling.kernels import compiled
from constants import FACTOR

@compiled
def inner(x):
    return FACTOR * x + {offset}
"""
OUTER = """
from framespace.base.compiling.kernels import compiled
from inner import inner

@compiled
def outer(x):
    return inner(x)
"""


@pytest.fixture
def kernels(tmp_path):
    """Writes a kernel that calls one in another file, and gives its value at 1 and whether it was compiled."""

    def run(factor=2, offset=0, before="", **environment):
        (tmp_path / "constants.py").write_text(f"FACTOR = {factor}")
        (tmp_path / "inner.py").write_text(INNER.format(offset=offset))
        code = f"""
            import numba.core.caching, numba.core.ccallback, numba.core.compiler, numba.core.event
            {before}
            from outer import outer
            with numba.core.event.install_recorder("numba:compile") as recorder:
                print(outer(1), bool(recorder.buffer))
        """
        settings = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
        value, compiled = in_fresh_process(
            code, cwd=tmp_path, env=os.environ | settings | environment
        ).split()
        return int(value), compiled == "True"

    (tmp_path / "outer.py").write_text(OUTER)
    return run


def test_a_change_in_another_file_is_noticed(kernels, tmp_path):
    assert kernels() == (2, True)
    assert kernels() == (2, False)
    assert kernels(offset=5) == (7, True)
    assert kernels(offset=5, factor=3) == (8, True)
    assert len(list(tmp_path.rglob("*.nbc"))) == 1


def test_each_processor_has_its_own_code(kernels):
    assert kernels() == (2, True)
    assert kernels(NUMBA_CPU_NAME="generic") == (2, True)
    assert kernels() == (2, False)


def test_damaged_and_misplaced_code_is_not_loaded(kernels, tmp_path):
    kernels()
    old = shutil.copy(next(tmp_path.rglob("outer*.nbc")), tmp_path / "old")
    kernels(offset=5)
    new = next(tmp_path.rglob("outer*.nbc"))
    shutil.copy(old, new)
    assert kernels(offset=5) == (7, True)
    content = new.read_bytes()
    new.write_bytes(content[:500] + b"\7" * 99 + content[599:])
    assert kernels(offset=5) == (7, True)
    assert kernels(offset=5) == (7, False)


@pytest.mark.slow
@pytest.mark.parametrize("gone", ["caching.NullCache", "compiler.CompileResult._reduce"])
def test_kernels_run_uncached_if_numba_changes(gone, kernels, tmp_path):
    assert kernels(before=f"del numba.core.{gone}") == (2, True)
    assert not list(tmp_path.rglob("*.nbc"))
