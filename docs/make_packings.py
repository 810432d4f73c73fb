"""Search again for the packings in docs/packings, keep those that are records, and rewrite their table.

    python docs/make_packings.py BOARD.csv LATER.csv [--pool FOLDER] [--seconds 20] [--seed 0]

Both tables have the columns M, N and coherence. The pool is a folder from `benchmarks/packings.py --keep`. Each size
goes on from the best packing in hand, which may be a larger one with vectors deleted.
"""

import argparse
import csv
import re
from pathlib import Path

import numpy as np

import framespace as fs
from framespace.files.formats.game_of_sloanes import pack

DOCS = Path(__file__).parent
FOLDER = DOCS / "packings"
TAG = "frsp"
"""The leaderboard wants three or four letters."""

MARGIN = 1e-5
"""A packing is kept only if it beats every published value by more than this. Less can be a matter of polish."""

WITHIN_REACH = 3e-5
"""A packing that is no further than this above the published value is worth a longer search."""

EXACT_SECONDS = 3
"""Enough for a polynomial of low degree. Most of these packings have none that can be found."""

COLUMNS = ("M", "N", "published", "source", "coherence", "symmetries", "exact")
HEADER = "| M x N | Published | Source | Ours | Symmetries | Exact coherence |\n|---|---|---|---|---|---|\n"


def published(board, later):
    """For each size the least published coherence, and the letter of its source."""
    best = {}
    for source, path in (("A", board), ("B", later)):
        with path.open(newline="") as stream:
            for row in csv.DictReader(stream):
                size = (int(row["M"]), int(row["N"]))
                if size not in best or float(row["coherence"]) < float(best[size][0]):
                    best[size] = (row["coherence"], source)
    return best


def searched_again(frames, records, seconds, seed):
    """From the largest size down, so that each can go on from the one above it."""
    found = {}
    for M, N in sorted(records, reverse=True):
        larger = [frame for frame in [*frames, *found.values()] if len(frame) == M and frame.shape[1] >= N]
        best = min((frame[:, :N] for frame in larger), key=fs.coherence, default=None)
        if best is not None and fs.coherence(best) < float(records[M, N][0]) + WITHIN_REACH:
            if seconds:
                best = fs.best_packing(M, N, frame=best, seconds=seconds, rng=seed).frame
            found[M, N] = best
    return found


def polished(frame):
    """With all its digits, where its equations can be solved. Also gives its exact coherence, if one is found."""
    try:
        refined = fs.refine_packing(frame, 20).frame.astype(complex)
    except ValueError:
        return frame, ""
    exact = fs.exact_packing(refined, seconds=EXACT_SECONDS)
    formula = "" if exact.coherence is None else str(exact.coherence)
    if "CRootOf" in formula:
        formula = f"degree {exact.polynomial.degree()} in its square"
    return min(refined, frame, key=lambda one: round(fs.coherence(one), 12)), formula


def publish(found, records):
    rows = []
    for old in FOLDER.glob("*.txt"):
        old.unlink()
    for (M, N), frame in sorted(found.items()):
        record, source = records[M, N]
        if fs.coherence(frame) < float(record) - MARGIN:
            frame, formula = polished(frame)
            np.savetxt(FOLDER / f"{M}x{N}_{TAG}.txt", pack(frame), fmt="%.15f")
            values = (
                M,
                N,
                record,
                source,
                f"{fs.coherence(frame):.10f}",
                fs.symmetry_group(frame).order,
                formula,
            )
            rows.append(dict(zip(COLUMNS, values, strict=True)))
    with (FOLDER / "index.csv").open("w", newline="") as stream:
        writer = csv.DictWriter(stream, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    line = "| [{M} x {N}](packings/{M}x{N}_{tag}.txt) | {published} | {source} "
    line += "| {coherence} | {symmetries} | {exact} |\n"
    table = HEADER + "".join(line.format(tag=TAG, **row) for row in rows)
    page = DOCS / "packings.md"
    page.write_text(re.sub(re.escape(HEADER) + r"(\|.*\n)*", table, page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("board", type=Path)
    parser.add_argument("later", type=Path)
    parser.add_argument("--pool", type=Path, default=FOLDER)
    parser.add_argument("--seconds", type=float, default=20, help="for each size; 0 makes no search")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    records = published(arguments.board, arguments.later)
    frames = [fs.read_frame(path) for path in {*FOLDER.glob("*.txt"), *arguments.pool.glob("*.txt")}]
    publish(searched_again(frames, records, arguments.seconds, arguments.seed), records)
