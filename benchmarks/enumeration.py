"""`vertices`, with its facets, child process, exact check and sorting, beside the bare engines and lrs."""

import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import cdd
import PyNormaliz
from measuring import Row, best_times, duration

from framespace.eigensteps import Polytope, facets, vertices
from framespace.files import write_ine


def bare_cddlib(rows):
    matrix = cdd.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
    return cdd.copy_generators(cdd.polyhedron_from_matrix(matrix, row_order=cdd.RowOrderType.MIN_INDEX)).array


def bare_normaliz(rows):
    return PyNormaliz.Cone(inequalities=rows).ExtremeRays()


def lrs_time(polytope):
    with tempfile.TemporaryDirectory() as folder:
        write_ine(Path(folder, "p.ine"), facets(polytope))
        return best_times(
            partial(subprocess.run, ["lrs", "p.ine"], cwd=folder, capture_output=True, check=True), repeats=1
        )[0]


def rows():
    for M, N in [(3, 7), (3, 8), (4, 8), (2, 13), (3, 10)]:
        polytope = Polytope.untf(M, N)
        ours, peer = best_times(
            *(partial(vertices, polytope, engine=name) for name in ("cddlib", "normaliz"))
        )
        measure = f"{M} x {N}, of dimension {polytope.dimension}, cddlib"
        yield Row(measure, duration(ours), f"{duration(peer)} (Normaliz)", ours / peer)
    for M, N in [(3, 11), (4, 10)]:
        polytope = Polytope.untf(M, N)
        system = facets(polytope).integer_rows()
        for engine, bare in [("cddlib", bare_cddlib), ("normaliz", bare_normaliz)]:
            ours, peer = best_times(
                partial(vertices, polytope, engine=engine), partial(bare, system), repeats=3
            )
            yield Row(
                f"{M} x {N}, {engine}", duration(ours), f"{duration(peer)} (bare)", ours / peer, at_most=1.5
            )
        if shutil.which("lrs"):
            ours, peer = best_times(partial(vertices, polytope))[0], lrs_time(polytope)
            yield Row(
                f"{M} x {N}, auto", duration(ours), f"{duration(peer)} (lrs)", ours / peer, at_most=0.06
            )
