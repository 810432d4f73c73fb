"""The best frames over tables: their quality against known values and a grid, and their time against SciPy's L-BFGS."""

import tempfile
from functools import partial

import numpy as np
from measuring import Row, best_times, duration, in_child, timed
from scipy.optimize import minimize

import framespace as fs
from framespace.construction.measures.gradients import coherence_objective
from framespace.construction.over_tables.measuring import JobOverTables
from framespace.construction.over_tables.scores import FIRST_ROUNDS, LAST_ROUNDS, Score
from framespace.construction.over_tables.searching import Effort, lowest_angles
from framespace.design.search.descents.descent import norm_weights

# The least coherence over any corner, real and complex, that a separate prototype found by plain descent.
KNOWN = {
    (3, 5): (0.643951, 0.471406),
    (2, 7): (0.96593, 0.85234),
    (3, 7): (0.57735, 0.54433),
    (3, 8): (0.74285, 0.57736),
}
TABLES, GRID = 3000, 200
PEER_STRIDE = {"tables": 100, "corners": 16}  # SciPy takes every so-manyth table, and its time is scaled up


class ScipyScore(Score):
    """The same starts and rounds as the kernel has, by L-BFGS with exact gradients."""

    def descended(self, turns, angles):
        ends = [descent(turns[k : k + 1], angles[k], FIRST_ROUNDS[k % 3]) for k in range(len(angles))]
        return np.array(ends), self.at(turns, np.array(ends)[:, None])[:, 0]

    def refined(self, turns, angles):
        return np.array([descent(turns[k : k + 1], angles[k], LAST_ROUNDS[0]) for k in range(len(angles))])


def descent(turns, angles, rounds):
    terms_of = coherence_objective(1.0).terms

    def loss(angles, p):
        frame = turns.turned(angles[None, None])[0, 0]
        terms, pullback = terms_of(frame)
        value, weights = norm_weights(terms, p)
        return value, turns.slopes(angles, frame, pullback(weights / terms.max()))

    for doublings in rounds:
        p = 2 ** int(doublings)
        angles = minimize(loss, angles, args=(p,), jac=True, method="L-BFGS-B", options={"ftol": 2e-3 / p}).x
    return angles


def by_scipy(tables):
    job = JobOverTables(tables, "coherence", "complex", "best")
    for pattern in job.patterns:
        if pattern.turns:
            turns = pattern.on(job.tables[pattern.members], job.identity_frames[pattern.members], job.dtype)
            effort = Effort.needed(0, len(pattern.turns), has_kernel=True)
            rng = np.random.default_rng(np.random.default_rng(0).integers(2**63))
            lowest_angles(turns, ScipyScore(job.measure, 1.0), effort, rng)


def least_on_the_grid(table):
    """At an inner table of 3 x 5, each inner product is a sum of four terms in the two phases. Four frames fix them."""
    angles = np.zeros((4, 6, 3))
    angles[:, 2, 1] = [0, 0, np.pi, np.pi]
    angles[:, 3, 2] = [0, np.pi, 0, np.pi]
    frames = fs.build_frame(table, angles=angles)
    products = (frames.mT @ frames)[:, *np.triu_indices(5, 1)].reshape(2, 2, 10)
    phases = np.exp(2j * np.pi * np.arange(GRID) / GRID)
    shares = np.array([1 + phases, 1 - phases]).T / 2
    return np.abs(shares @ products.transpose(2, 0, 1) @ shares.T).max(axis=0).min()


def rows():
    for shape, values in KNOWN.items():
        corners = fs.vertices(fs.Polytope.untf(*shape))
        for field, known in zip(("real", "complex"), values, strict=True):
            least = fs.measure_over(corners, field=field, rng=0).min()
            name = "the best corner of {} {} x {}, above the known value by".format(field, *shape)
            yield Row(name, f"{least:.7f}", str(known), max(least - known, 0), at_most=1e-5)

    tables = fs.sample_eigensteps(fs.Polytope.untf(3, 5), TABLES, rng=0)
    ours = fs.measure_over(tables, field="complex", rng=0)
    grid = np.array([least_on_the_grid(table) for table in tables])
    share = np.mean(ours <= grid + 1e-9)
    yield Row(
        "complex 3 x 5, as good as the grid",
        f"{ours.mean():.5f}",
        f"{grid.mean():.5f} (grid)",
        share,
        at_least=0.99,
    )

    corners = np.asarray(fs.vertices(fs.Polytope.untf(3, 8)), float)
    for name, kind, batch, target in [
        ("3,000 tables of complex 3 x 5", "tables", tables, 130),
        ("333 corners of complex 3 x 8", "corners", corners, 70),
    ]:
        (seconds,) = best_times(partial(fs.measure_over, batch, field="complex", rng=0), repeats=3)
        some = batch[:: PEER_STRIDE[kind]]
        peer = timed(partial(by_scipy, some))[0] * len(batch) / len(some)
        yield Row(name, duration(seconds), f"{duration(peer)} (SciPy)", peer / seconds, at_least=target)

    with tempfile.TemporaryDirectory() as folder:
        shared = ["--untf", 3, 5, "--overwrite", "--seed", 0, "--out", folder]
        commands = [["plot", "--kind", "map", "--field", "complex"], ["explore"]]
        seconds, peer = best_times(
            *(partial(in_child, "-m", "framespace", *words, *shared) for words in commands), repeats=2
        )
    yield Row(
        "the map of complex 3 x 5",
        duration(seconds),
        f"{duration(peer)} (explore)",
        seconds / peer,
        at_most=1.8,
    )
