"""Measure framespace beside its peers and print Markdown tables. Name some sections to run only those.

Every target is a ratio to a peer timed in the same run. The exit status is 1 if one is missed.
"""

import importlib
import os
import sys

SECTIONS = (
    "building",
    "eigenstep_walks",
    "frame_walks",
    "independent",
    "error_bars",
    "enumeration",
    "linear_programs",
    "rows",
    "volumes",
    "formulas",
    "choosing",
    "over_tables",
    "hard_packings",
    "identifying",
    "shape",
    "first_draws",
    "first_runs",
    "long_runs",
    "costs",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - {*SECTIONS, "reach"}:
        sys.exit(f"no section {', '.join(unknown)}: choose from {', '.join(SECTIONS)}")
    # These must be set before NumPy loads. Child processes inherit them.
    os.environ |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    from framespace.base.compiling.kernels import always_compiling

    missed = 0
    for name in sys.argv[1:] or SECTIONS:
        print(f"\n### {name}\n\n| measure | framespace | peer | ratio | target |\n|---|---|---|---|---|")
        with always_compiling():
            for row in importlib.import_module(name).rows():
                print(row, flush=True)
                missed += not row.met
    sys.exit(1 if missed else 0)
