"""`best_packing` beside a table of records, such as the Game of Sloanes (Jasper, King and Mixon, CC BY 4.0).

    python benchmarks/packings.py RECORDS.csv [--every 10] [--offset 0] [--seconds 10] [--seed 0] [--keep FOLDER]

A table of complex records has the columns M, N and coherence. A table of real ones has M, K, N and squared_distance,
and its rows with K = 1 are taken. All 261 complex sizes take about half an hour, so `--every` takes a sample. With
`--keep`, each packing that beats its record is saved in that folder, for `docs/make_packings.py`.
"""

import argparse
import csv
import math
import os
import sys
from pathlib import Path

REACHED = 1e-6
BEATEN = 1e-7
TARGETS = {"complex": (261, 243, 55), "real": (30, 28, 0)}
"""The sizes in the whole table, and how many are to be reached and to be beaten. A sample has its share of each."""


def read_records(path):
    """The field, and the published coherence of each size."""
    with path.open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    if "coherence" in rows[0]:
        return "complex", {(int(row["M"]), int(row["N"])): float(row["coherence"]) for row in rows}
    lines = [row for row in rows if row["K"] == "1"]
    return "real", {
        (int(row["M"]), int(row["N"])): math.sqrt(1 - float(row["squared_distance"])) for row in lines
    }


def compare(records, field, arguments):
    """Yields for each size the amount by which the search misses its record."""
    import framespace as fs
    from framespace.base.compiling.kernels import always_compiling

    with always_compiling():
        fs.best_packing(2, 7, field="complex", starts=2)
    for (M, N), published in records:
        best = fs.best_packing(M, N, field=field, seconds=arguments.seconds, rng=arguments.seed)
        miss = best.value - published
        print(
            f"{M} x {N}: {best.value:.8f}, {miss:+.1e} from the record, {best.starts} starts", file=sys.stderr
        )
        if arguments.keep and miss < -BEATEN:
            fs.save_frame(arguments.keep / f"{M}x{N}_seed{arguments.seed}.txt", best.frame, overwrite=True)
        yield miss


def main():
    from measuring import Row

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("records", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every so many sizes")
    parser.add_argument("--offset", type=int, default=0, help="the first size to take, from 0")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    field, records = read_records(arguments.records)
    misses = list(compare(list(records.items())[arguments.offset :: arguments.every], field, arguments))
    sizes, to_reach, to_beat = TARGETS[field]
    counts = [
        ("reached", sum(miss <= REACHED for miss in misses), to_reach),
        ("beaten", sum(miss < -BEATEN for miss in misses), to_beat),
    ]
    rows = [
        Row(
            f"{field} records {verb}",
            str(count),
            f"{len(misses)} records",
            count,
            round(target * len(misses) / sizes),
        )
        for verb, count, target in counts
    ]
    print("| measure | framespace | peer | ratio | target |\n|---|---|---|---|---|", *rows, sep="\n")
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    # These must be set before NumPy loads.
    os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    sys.exit(main())
