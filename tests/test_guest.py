"""The library leaves its user's process as it found it. Each test runs in a fresh one."""

import os
import subprocess

import pytest
from support import COMMAND, in_fresh_process

UNLIMITED = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}


@pytest.mark.slow
def test_a_fork_after_the_engines_have_run():
    code = """
        import multiprocessing, framespace as fs
        def work(N):
            p = fs.Polytope.untf(3, N)
            thin = fs.Polytope([3.1234567, 2, 1, 0.8765433], ["7/4"] * 4)
            found = len(fs.vertices(p, engine="normaliz")), fs.f_vector(p)[0], fs.volume(p), fs.volume(thin) > 0
            return *found, fs.center(p).shape, fs.optimize(p, {}).shape, fs.random_untf(3, N, rng=0).shape
        here = work(6)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply_async(work, [6]).get(60) == here)
    """
    assert in_fresh_process(code, env=UNLIMITED) == "True\n"


@pytest.mark.slow
def test_the_users_own_numba_function():
    code = """
        import numba, framespace.base.compiling.machine
        scope = {}
        exec("def double(x): return 2 * x", scope)
        print(scope["double"].__module__, numba.njit(scope["double"])(2))
    """
    assert in_fresh_process(code) == "None 4\n"


@pytest.mark.slow
@pytest.mark.parametrize("before", ["", "threadpoolctl.threadpool_limits(2).__enter__()"])
def test_blas_has_one_thread_in_every_worker_and_is_given_back(before):
    code = f"""
        import numpy as np, scipy.linalg, threadpoolctl, framespace as fs
        from framespace.sampling.plan import Plan
        counts = lambda: [pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"]
        {before}
        usual, seen, draw = counts(), set(), Plan.draw
        Plan.draw = lambda *arguments: seen.update(counts()) or draw(*arguments)
        one, two = (fs.random_untf(100, 300, 100, rng=0, workers=count) for count in (1, 2))
        print(seen, np.array_equal(one, two), counts() == usual)
    """
    assert in_fresh_process(code, env=UNLIMITED) == "{1} True True\n"


@pytest.mark.slow
def test_a_backend_that_is_not_installed(tmp_path):
    environment = os.environ | {"MPLBACKEND": "inline_that_is_not_there"}
    subprocess.run([*COMMAND, "plot", "--untf", "2", "4"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "figure.png").stat().st_size > 1000


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs CPU affinity")
def test_all_workers_means_those_allowed():
    code = """
        import os
        from framespace.base.running.workers import worker_count
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        print(worker_count(-1))
    """
    assert in_fresh_process(code) == "1\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting",
    [
        "sys.path.append(pathlib.Path('/nowhere'))",
        "pathlib.Path('sitecustomize.py').write_text('print(1, flush=True); print(2)')",
        "sys.executable = os.path.abspath('host')",
        "sys.executable = os.path.abspath('python-launcher')",
        "sys.executable = None",
        "sys.executable = sys.exec_prefix = sys.base_exec_prefix = ''",
    ],
)
def test_normaliz_in_an_unusual_python(setting, tmp_path):
    for name, script in [("host", "touch started"), ("python-launcher", "echo usage")]:
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    code = f"""
        import os, pathlib, sys, framespace as fs
        polytope = fs.Polytope.untf(3, 7)
        {setting}
        print(len(fs.vertices(polytope, engine="normaliz")))
    """
    assert in_fresh_process(code, cwd=tmp_path) == "81\n"
    assert not (tmp_path / "started").exists()


def test_with_neither_engine_installed():
    """So it is on Windows with Python 3.14."""
    code = """
        import sys, framespace as fs
        sys.modules.update(cdd=None, PyNormaliz=None)
        pentagon = fs.Polytope.untf(3, 5)
        print(len(fs.vertices(pentagon)), len(fs.vertices(pentagon, engine="cddlib")), fs.volume(pentagon))
    """
    assert in_fresh_process(code) == "5 5 5/18\n"


@pytest.mark.slow
def test_other_libraries_keep_their_settings(tmp_path):
    code = """
        import csv, logging, matplotlib, numpy as np, framespace as fs
        import matplotlib.pyplot
        matplotlib.use("agg")
        fonts = logging.getLogger("fontTools.ttLib.tables._h_e_a_d")
        settings = lambda: (csv.field_size_limit(), fonts.level, list(fonts.filters), dict(matplotlib.rcParams))
        before, polytope = settings(), fs.Polytope.untf(2, 40_000)
        fs.save_figure("a.pdf", fs.plot_region(fs.Polytope.untf(3, 5)))
        tables = np.asarray(fs.top_kill(polytope))[None]
        fs.save_result("long_cell.txt", fs.Result(polytope, {"exact_eigensteps": tables}, "top kill"))
        print(np.array_equal(fs.load_result("long_cell.txt")["exact_eigensteps"], tables), settings() == before)
    """
    assert in_fresh_process(code, cwd=tmp_path) == "True True\n"


@pytest.mark.slow
@pytest.mark.parametrize("content", ["class Matrix: ...", "raise ImportError('half of another build')"])
def test_beside_another_cdd_module(content, tmp_path):
    (tmp_path / "cdd.py").write_text(content)
    code = """
        import framespace as fs
        for engine in ("auto", "cddlib"):
            found = fs.vertices(fs.Polytope.untf(3, 5), engine=engine)
            print(len(found), found.engine != "cddlib")
    """
    assert in_fresh_process(code, cwd=tmp_path) == "5 True\n" * 2
