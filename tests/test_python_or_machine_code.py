"""Small jobs run as plain Python and large ones as machine code, and no result shows which."""

import os
import subprocess

import pytest
from support import COMMAND, in_fresh_process

import framespace as fs

JOBS = """
    import contextlib, hashlib, sys, numpy as np, framespace as fs
    from framespace.base.compiling.kernels import Kernel, always_compiling
    {setting}
    pentagon, unequal = fs.Polytope.untf(3, 5), fs.Polytope([5, 3, 2], [4, 3, 2, 1])
    with {context}:
        tables = fs.sample_eigensteps(pentagon, 40, rng=0)
        mixed = np.concatenate([np.asarray(fs.vertices(pentagon), float), tables])
        wide = fs.random_untf(9, 20, field="complex", rng=0)
        results = [
            *(fs.random_untf(3, 7, size, field=f, rng=1) for size in (1, 70) for f in ("real", "complex")),
            fs.random_untf(18, 20, rng=0),
            fs.sample_eigensteps(fs.Polytope.untf(4, 8), 20, field="real", rng=0),
            fs.random_frames(fs.Polytope([4, 2.5, 0.5], [4, 1, 1, 1]), 40, rng=0),
            fs.build_frame(mixed),
            fs.build_random_frame(mixed, field="complex", rng=0),
            fs.build_frame(*fs.decompose(wide)),
            fs.build_frame(fs.eigensteps_of(fs.harmonic_frame(23, 27))),
            fs.random_correlation(np.linspace(0.3, 1.7, 11), rng=0),
            fs.random_correlation([[2.5, 0.3, 0.2, 1], [2, 1.5, 0.5, 0]], 2, rng=0),
            *(array for f in ("real", "complex") for array in fs.weighted_untf(3, 7, 300, field=f, rng=0)),
            fs.family_dimension(mixed),
            fs.sample_eigensteps(pentagon.slice({{(2, 2): "1/2"}}), 20, rng=0),
            *(fs.measure_over(mixed[3:7], field=f, rng=0) for f in ("real", "complex")),
            *(fs.weighted_eigensteps(unequal, 30, field=f, rng=0).weights for f in ("real", "complex")),
            fs.best_packing(3, 5, field="complex", starts=3, rng=0).frame,
            fs.best_frame(pentagon, starts=1, rng=0, peak_power=2.5).frame,
            np.asarray(fs.random_vertices(fs.Polytope.untf(2, 15), 5, rng=0), float),
        ]
    print("numba" in sys.modules, *(hashlib.sha1(result.tobytes()).hexdigest() for result in results))
"""
NEVER = "Kernel.is_worth_compiling = lambda *_: False"


def with_cache(folder):
    return os.environ | {"NUMBA_CACHE_DIR": str(folder)}


@pytest.fixture(scope="module")
def warm_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    subprocess.run([*COMMAND, "compile"], env=with_cache(folder), check=True, capture_output=True)
    return folder


@pytest.mark.slow
def test_a_seed_gives_the_same_bits_however_the_kernels_run(warm_cache, tmp_path):
    def digests(cache, setting="", context="contextlib.nullcontext()"):
        return in_fresh_process(JOBS.format(setting=setting, context=context), env=with_cache(cache)).split()

    in_python = digests(tmp_path, NEVER)
    loaded = digests(warm_cache, context="always_compiling()")
    assert (in_python[0], loaded[0]) == ("False", "True")
    assert in_python[1:] == loaded[1:] == digests(warm_cache)[1:]


@pytest.mark.slow
def test_long_runs_with_an_empty_cache_a_warm_one_and_two_workers(warm_cache, tmp_path):
    code = """
        import hashlib, framespace as fs
        for _ in range(2):
            print(hashlib.sha1(fs.random_untf(10, 30, 8000, rng=0, workers={}).tobytes()).hexdigest())
    """
    runs = [(tmp_path, 1), (warm_cache, 1), (warm_cache, 2)]
    outputs = [in_fresh_process(code.format(workers), env=with_cache(cache)) for cache, workers in runs]
    assert len(set("".join(outputs).split())) == 1


@pytest.mark.slow
def test_after_the_compile_command_nothing_is_compiled(warm_cache):
    code = """
        import numba.core.event, numpy as np, framespace as fs
        from framespace.base.compiling.kernels import always_compiling
        unequal = fs.Polytope([7, 4, 2], [1, 4, 2, 3, "5/2", "1/2"])
        with numba.core.event.install_recorder("numba:compile") as recorder, always_compiling():
            for field in ("real", "complex"):
                for size in (1, 5, 500):
                    frames = fs.random_frames(unequal, size, field=field, rng=0)
                    fs.random_frames(unequal, size, field=field, method="hit-and-run", rng=0)
                    fs.sample_eigensteps(unequal, size, field=field, rng=0)
                    fs.build_frame(*fs.decompose(frames[:5]))
                fs.build_random_frame(fs.eigensteps_of(fs.random_untf(30, 70, 20, field=field, rng=0)), field=field)
            fs.corner_catalogue(fs.Polytope.untf(4, 9)).family_dimension
            fs.f_vector(fs.Polytope.untf(3, 10))
            fs.estimate_volume(fs.Polytope.untf(4, 9), 100, rng=0)
        print(len(recorder.buffer))
    """
    assert in_fresh_process(code, env=with_cache(warm_cache)) == "0\n"


def test_the_compile_command_says_when_it_cannot_save(command, monkeypatch):
    monkeypatch.setattr("framespace.cli.compile.EXERCISES", [lambda: fs.build_frame([[0], [1]])])
    monkeypatch.setattr("framespace.base.compiling.cache_files.CacheFiles.exist", lambda _: False)
    assert "NUMBA_CACHE_DIR" in command.error("compile")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "also_unneeded"),
    [
        ("vertices --untf 3 5", ["scipy"]),
        ("build --untf 3 5 --random", ["scipy"]),
        ("sample --untf 3 5 --samples 100", ["scipy"]),
        ("complete have.csv", []),
        ("explore --untf 3 5", []),
    ],
)
def test_small_commands_do_not_import_numba(words, also_unneeded, tmp_path):
    (tmp_path / "have.csv").write_text("1,0\n0,2\n")
    code = f"""
        import sys, framespace.cli.main
        status = framespace.cli.main.main({words.split()})
        print(status, [name for name in ["numba", *{also_unneeded}] if name in sys.modules])
    """
    assert in_fresh_process(code, cwd=tmp_path, env=with_cache(tmp_path)).endswith("\n0 []\n")


@pytest.mark.slow
def test_a_loop_of_small_calls_ends_up_compiled(warm_cache):
    code = """
        import sys, framespace as fs
        loaded = []
        for seed in range(500):
            fs.random_untf(3, 5, rng=seed)
            loaded.append("numba" in sys.modules)
        print(loaded[0], loaded[-1])
    """
    assert in_fresh_process(code, env=with_cache(warm_cache)) == "False True\n"


def test_the_progress_line_names_the_compiler(tmp_path):
    code = """
        import numba.core.event, framespace as fs
        import framespace.base.compiling.kernels, framespace.base.compiling.machine
        from framespace.base.running import progress
        class Watcher(numba.core.event.Listener):
            on_start = lambda self, event: print(progress._status(0))
            on_end = lambda self, event: None
        with progress.stage("sampling", 10) as advance, numba.core.event.install_listener("numba:compile", Watcher()):
            advance(1)
            with framespace.base.compiling.kernels.always_compiling():
                fs.family_dimension([[0], [1]])
            print(progress._status(0))
    """
    *during, after = in_fresh_process(code, env=with_cache(tmp_path)).splitlines()
    assert during and all(line.startswith("sampling: compiling") for line in during)
    assert "10%" in after
