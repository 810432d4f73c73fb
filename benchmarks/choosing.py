"""`best_frame` beside published records and alternating projection, and `nearest_frame` beside SVDs."""

import time
from functools import partial

import numpy as np
from measuring import Row, best_times, duration

import framespace as fs
from framespace.construction.measures.gradients import coherence_objective
from framespace.design.search.constraints.unit_vectors import UnitVectors
from framespace.design.search.descents.general import GeneralDescent
from framespace.design.search.descents.kernel_descent import KernelDescent
from framespace.design.search.problem import Problem

SECONDS, MARGIN = 10, 1e-6

# Tight complex packings from the Game of Sloanes (John Jasper, Emily J. King and Dustin G. Mixon, CC BY 4.0).
COMPLEX = {
    (2, 4): 0.577350269,
    (2, 8): 0.794104488,
    (2, 12): 0.850650808,
    (2, 16): 0.897857065,
    (2, 24): 0.928191378,
    (2, 32): 0.946999634,
    (2, 38): 0.955662927,
    (3, 7): 0.471404521,
    (3, 12): 0.577350269,
    (3, 21): 0.687971699,
    (4, 7): 0.353553391,
    (4, 13): 0.433012702,
    (4, 20): 0.500000000,
    (5, 10): 0.333333333,
    (5, 21): 0.400000000,
    (5, 30): 0.447213595,
    (6, 9): 0.250000000,
    (6, 12): 0.301511345,
    (6, 31): 0.372677996,
    (6, 37): 0.408248290,
    (7, 15): 0.285714286,
    (8, 15): 0.250000000,
    (9, 13): 0.192450090,
    (9, 37): 0.293972368,
    (10, 25): 0.250000000,
    (12, 16): 0.149071198,
    (16, 21): 0.125000000,
}
# The least that an earlier, separate search found. Those at 6 x 16 and 7 x 28 meet the Welch bound.
REAL = {
    (3, 5): 0.539345,
    (3, 7): 0.577350,
    (4, 9): 0.488876,
    (6, 16): 1 / 3,
    (7, 28): 1 / 3,
    (10, 30): 0.307747,
}
PROJECTIONS = 3000
"""The steps of alternating projection before it starts again."""


def alternating_projection(M, N, field):
    """Clip the Gram matrix at the lower bound and make it tight, in turn. Each end is then made exactly a UNTF."""
    rng, deadline, best = np.random.default_rng(0), time.perf_counter() + SECONDS, 1.0
    bound = fs.coherence_bound(M, N, field=field)[0]
    while time.perf_counter() < deadline and best > bound + MARGIN / 10:
        frame = fs.random_untf(M, N, field=field, rng=rng)
        for _ in range(PROJECTIONS):
            gram = frame.conj().T @ frame
            gram *= bound / np.maximum(np.abs(gram), bound)
            np.fill_diagonal(gram, 1)
            frame = np.sqrt(N / M) * np.linalg.eigh(gram)[1][:, -M:].conj().T
        best = min(best, fs.coherence(fs.nearest_frame(frame)))
    return best


def descents():
    """The compiled descent beside SciPy's L-BFGS, from the same starts and through the same norms."""
    for M, N, target in ((3, 12, 20), (6, 40, 16)):
        problem = Problem(
            name="coherence",
            objective=coherence_objective(1.0),
            constraint=UnitVectors(M, N, np.dtype(complex)),
        )
        starts = fs.random_untf(M, N, 10, field="complex", rng=0)

        def descend(kind, problem=problem, starts=starts):
            for start in starts:
                descent = kind(problem, start)
                descent.last_doublings = GeneralDescent.last_doublings
                descent.descend(2)

        ours, peer = best_times(partial(descend, KernelDescent), partial(descend, GeneralDescent), repeats=3)
        yield Row(
            f"one descent, complex {M} x {N}",
            duration(ours / 10),
            f"{duration(peer / 10)} (SciPy)",
            peer / ours,
            at_least=target,
        )


def rows():
    yield from descents()
    for field, records, target in (("complex", COMPLEX, 26), ("real", REAL, len(REAL))):
        ours = {
            shape: fs.best_frame(fs.Polytope.untf(*shape), field=field, seconds=SECONDS, rng=0).value
            for shape in records
        }
        missed = [
            f"{M} x {N} by {ours[M, N] - record:.0e}"
            for (M, N), record in records.items()
            if ours[M, N] > record + MARGIN
        ]
        peer = sum(
            alternating_projection(*shape, field) <= record + MARGIN for shape, record in records.items()
        )
        reached = len(records) - len(missed)
        said = f"{reached}" + f" (missed: {', '.join(missed)})" * bool(missed)
        yield Row(
            f"{field} records reached, of {len(records)}",
            said,
            f"{peer} (alternating projection)",
            reached,
            at_least=target,
        )
    for field in ("real", "complex"):
        frame = fs.random_untf(64, 256, field=field, rng=0) + 0.01 * np.random.default_rng(0).standard_normal(
            (64, 256)
        )
        ours, svd = best_times(
            partial(fs.nearest_frame, frame), partial(np.linalg.svd, frame, full_matrices=False)
        )
        yield Row(
            f"nearest {field} UNTF, 64 x 256",
            duration(ours),
            f"{duration(svd)} (one SVD)",
            ours / svd,
            at_most=60,
        )
