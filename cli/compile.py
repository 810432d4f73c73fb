"""framespace compile"""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

import numpy as np

from .. import construction, design, eigensteps, sampling
from ..base.compiling.kernels import always_compiling, entry_kernels
from ..base.compiling.lanes import LANES
from ..base.running.progress import stage
from ..construction.batch_building import BLAS_FROM
from ..eigensteps.polytope import Polytope
from ..sampling.scaling.in_lanes import FEWEST_IN_LANES
from ..subspaces.far_apart import best_subspaces
from .report import Report

SUMMARY = "compile everything now, so that no later job waits for the compiler"
EXAMPLES = ["framespace compile"]


def add_arguments(parser: ArgumentParser) -> None:
    """It has none of its own."""


def run(arguments: Namespace) -> Report:
    start = time.perf_counter()
    with always_compiling(), stage("preparing the machine code", len(EXERCISES)) as advance:
        for exercise in EXERCISES:
            exercise()
            advance(1)
    files = [kernel.files for kernel in entry_kernels()]
    if not files:
        raise ValueError("nothing was compiled, since NUMBA_DISABLE_JIT is set")
    if not all(cache.exist() for cache in files):
        raise OSError(
            "the machine code could not be saved: set NUMBA_CACHE_DIR to a folder that can be written to"
        )
    seconds = time.perf_counter() - start
    report = Report("All the machine code for this processor is compiled and saved.")
    report.add("kernels", len(files))
    report.add("seconds", seconds, f"{seconds:.1f}")
    return report


# Numba compiles a kernel once for each set of argument types. These small jobs meet every set that any job can.


def _build() -> None:
    for M in (3, BLAS_FROM):
        table = eigensteps.top_kill(Polytope.untf(M, M + 2))
        frame = construction.build_frame(table)
        construction.decompose(frame)
        construction.family_dimension(table)
    construction.build_random_frame(
        np.tile(eigensteps.top_kill(Polytope.untf(3, 5)).astype(float), (LANES, 1, 1))
    )


def _sample() -> None:
    pentagon = Polytope.untf(3, 5)
    for field in ("real", "complex"):
        for size in (1, LANES**2):
            sampling.random_frames(pentagon, size, field=field, rng=0)
    for size in (1, LANES):
        sampling.random_correlation(np.linspace(0.5, 1.5, 12), size, rng=0)
    for field in ("real", "complex"):
        sampling.weighted_untf(5, 12, FEWEST_IN_LANES, field=field, rng=0)
        sampling.sample_eigensteps(pentagon, field=field, rng=0)
    sampling.sample_eigensteps(pentagon.slice({(2, 2): "1/2"}), rng=0)
    sampling.weighted_eigensteps(Polytope([5, 3, 2], [4, 3, 2, 1]), 1, field="complex", rng=0)


def _list_corners() -> None:
    eigensteps.vertices(Polytope.untf(3, 7), engine="rows")


def _search() -> None:
    construction.measure_over(eigensteps.vertices(Polytope.untf(3, 5)), field="complex", rng=0)
    design.best_packing(3, 20, starts=2, rng=0)
    best_subspaces(4, 2, 9, starts=1, rng=0)
    design.best_frame(
        Polytope.untf(2, 5), "frame_potential_6", field="complex", starts=1, rng=0, peak_power=1.5
    )


EXERCISES: tuple[Callable[[], None], ...] = (_build, _sample, _list_corners, _search)
