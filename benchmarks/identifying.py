"""Symmetries, equivalence, digits and exact forms of our own search results, each beside its allowance of time."""

import sys
from pathlib import Path

import numpy as np
from measuring import Row, duration, timed
from scipy.stats import unitary_group

import framespace as fs

PUBLISHED = Path(__file__).parent.parent / "docs" / "packings"
ETFS = [(3, 6), (3, 9), (4, 8), (4, 16)]
DEGREES = {(2, 7): 3, (2, 8): 2, (2, 10): 3, (3, 5): 2, (4, 6): 1, (4, 9): 2, (6, 8): 2, (5, 7): 15}
"""The degree of the squared coherence of the best known packing. The tests compare the coefficients."""


def disguised(frame, rng):
    M, N = frame.shape
    phases = np.exp(2j * np.pi * rng.random(N))
    return unitary_group.rvs(M, random_state=rng) @ frame[:, rng.permutation(N)] * phases


def seconds_to_match(frame, rng):
    other = disguised(frame, rng)
    seconds, found = timed(lambda: fs.find_equivalence(frame, other))
    if found is None:
        sys.exit(f"no equivalence was found for a frame of shape {frame.shape}")
    return seconds


def slowest(name, times, allowed):
    return Row(name, duration(max(times)), f"{allowed} s", max(times) / allowed, at_most=1)


def rows():
    rng = np.random.default_rng(0)
    small = {
        size: fs.best_packing(*size, field="complex", starts=150, rng=0).frame for size in [*DEGREES, *ETFS]
    }
    packings = [*small.values(), *map(fs.read_frame, PUBLISHED.glob("*.txt"))]
    packings.append(fs.best_packing(8, 64, field="complex", seconds=10, rng=0).frame)
    yield slowest(
        "symmetry group, up to 8 x 64", [timed(lambda f=f: fs.symmetry_group(f))[0] for f in packings], 0.4
    )
    yield slowest("equivalence, up to 8 x 64", [seconds_to_match(frame, rng) for frame in packings], 0.25)
    large = [fs.random_untf(64, 256, field="complex", rng=0), fs.harmonic_frame(64, 256, field="complex")]
    yield slowest(
        "equivalence, random and harmonic 64 x 256", [seconds_to_match(frame, rng) for frame in large], 0.2
    )
    yield slowest(
        "100 digits", [timed(lambda f=f: fs.refine_packing(f, 100))[0] for f in small.values()], 0.4
    )

    exact = {size: timed(lambda f=frame: fs.exact_packing(f)) for size, frame in small.items()}
    polynomials = {size: exact[size][1].polynomial for size in DEGREES}
    right = sum(bool(polynomials[size]) and polynomials[size].degree() == DEGREES[size] for size in DEGREES)
    yield Row("minimal polynomials", str(right), f"{len(DEGREES)} sizes", right, len(DEGREES))
    proven = [seconds for seconds, found in exact.values() if found.is_proven]
    yield Row("proven Gram matrices", str(len(proven)), f"{len(exact)} sizes", len(proven) / len(exact), 0.9)
    yield slowest("one proof", proven, 15)
