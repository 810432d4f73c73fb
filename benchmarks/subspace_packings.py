"""`best_subspaces` beside a table of records and beside Pymanopt, and the time of a large `fusion_frame`.

    python benchmarks/subspace_packings.py RECORDS.csv [--seconds 10] [--seed 0] [--keep FOLDER] [--without-peer]

The table has the columns M, K, N and squared_distance, and its rows with K > 1 are taken. With `--keep`, each packing
that beats its record is saved in that folder.
"""

import argparse
import csv
import os
import sys
import time
from functools import partial
from pathlib import Path

REACHED = 1e-6
TARGETS = {"sizes": 30, "reached": 20, "as good": 28}
DOUBLINGS = range(2, 13)
"""The peer minimises the same p-norms as our descent, up to the hardest."""


def least_distance(bases):
    import numpy as np

    overlaps = (np.einsum("imk,jml->ijkl", bases, bases) ** 2).sum(axis=(2, 3))
    np.fill_diagonal(overlaps, 0)
    return bases.shape[2] - overlaps.max()


def by_pymanopt(M, K, N, seconds, seed):
    """Conjugate gradients on the product of Grassmannians, from random starts until the time is up."""
    import numpy as np
    import pymanopt

    manifold = pymanopt.manifolds.Grassmann(M, K, k=N)
    rng = np.random.default_rng(seed)

    def problem(p):
        def parts(bases):
            flat = (bases @ bases.mT).reshape(N, -1)
            overlaps = flat @ flat.T
            np.fill_diagonal(overlaps, 0)
            top = overlaps.max()
            weights = np.maximum(overlaps / top, np.exp(-70 / p)) ** (2 * p - 1)
            return flat, top, weights, (weights * overlaps).sum() / top

        @pymanopt.function.numpy(manifold)
        def cost(bases):
            _, top, _, total = parts(bases)
            return 2 * np.log(top) + np.log(total) / p

        @pymanopt.function.numpy(manifold)
        def gradient(bases):
            flat, top, weights, total = parts(bases)
            return 8 / (top * total) * (weights @ flat).reshape(N, M, M) @ bases

        return pymanopt.Problem(manifold, cost, euclidean_gradient=gradient)

    deadline = time.time() + seconds
    best = 0
    while time.time() < deadline:
        bases = np.linalg.qr(rng.standard_normal((N, M, K))).Q
        for doublings in DOUBLINGS:
            if (left := deadline - time.time()) > 0:
                optimiser = pymanopt.optimizers.ConjugateGradient(
                    max_iterations=300, max_time=left, verbosity=0
                )
                bases = optimiser.run(problem(2**doublings), initial_point=bases).point
        best = max(best, least_distance(bases))
    return best


def fusion_row():
    import numpy as np
    from measuring import Row, duration, timed

    import framespace as fs

    rng = np.random.default_rng(0)
    families = [rng.integers(1, most + 1, 20) for most in (6, 15, 29)]
    slowest = max(timed(partial(fs.fusion_frame, 30, dimensions, rng=0))[0] for dimensions in families)
    return Row("20 mixed subspaces in dimension 30", duration(slowest), "10 s", slowest / 10, at_most=1)


def main():
    from measuring import Row

    import framespace as fs
    from framespace.base.compiling.kernels import always_compiling

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("records", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    parser.add_argument("--without-peer", action="store_true")
    arguments = parser.parse_args()
    with arguments.records.open(newline="") as stream:
        records = [row for row in csv.DictReader(stream) if row["K"] != "1"]
    with always_compiling():
        fs.best_subspaces(4, 2, 9, starts=2)
    counts = {"reached": 0} if arguments.without_peer else {"reached": 0, "as good": 0}
    for record in records:
        M, K, N = (int(record[name]) for name in "MKN")
        best = fs.best_subspaces(M, K, N, seconds=arguments.seconds, rng=arguments.seed)
        value = least_distance(best.subspaces)
        gain = value - float(record["squared_distance"])
        counts["reached"] += gain >= -REACHED
        line = f"{M}, {K}, {N}: {value:.9f}, {gain:+.1e} from the record, {best.starts} starts"
        if not arguments.without_peer:
            lead = value - by_pymanopt(M, K, N, arguments.seconds, arguments.seed)
            counts["as good"] += lead >= -REACHED
            line += f", {lead:+.1e} from Pymanopt"
        print(line, file=sys.stderr)
        if arguments.keep and gain > REACHED:
            fs.save_subspaces(arguments.keep / f"{M}x{N}_rank{K}.json", best.subspaces, overwrite=True)
    names = {"reached": "records reached", "as good": "at least as good as Pymanopt"}
    rows = [
        Row(
            names[key],
            str(count),
            f"{len(records)} sizes",
            count,
            round(TARGETS[key] * len(records) / TARGETS["sizes"]),
        )
        for key, count in counts.items()
    ]
    rows.append(fusion_row())
    print("| measure | framespace | peer | ratio | target |\n|---|---|---|---|---|", *rows, sep="\n")
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    # These must be set before NumPy loads.
    os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    sys.exit(main())
