"""The `sample` command from start to exit: two workers beside one, and peak memory as the count grows."""

import tempfile
from concurrent.futures import ThreadPoolExecutor

from measuring import Row, best_times, duration, in_child

REPEATS = 3
"""Each time is the best of this many, taken in turns, since a shared host is seldom quiet for long."""


def sample(*flags):
    with tempfile.TemporaryDirectory() as folder:
        return in_child("-m", "framespace", "sample", "--seed", 0, "--out", folder, *flags)


def halves_in_two_processes(count, flags):
    """They share nothing but the machine, so their gain is about the most that two workers could have."""
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: sample(*flags, "--samples", count // 2), range(2)))


def worker_rows(M, N, count):
    flags = ("--untf", M, N, "--keep", "coherence")
    one, two, apart = best_times(
        lambda: sample(*flags, "--samples", count),
        lambda: sample(*flags, "--samples", count, "--workers", 2),
        lambda: halves_in_two_processes(count, flags),
        repeats=REPEATS,
    )
    peer = f"{duration(one)} (one)"
    yield Row(f"two workers, {count:,} coherences of {M} x {N}", duration(two), peer, one / two, 1.5)
    yield Row("the same, as halves in two processes", duration(apart), peer, one / apart)


def rows():
    sample("--untf", 3, 5, "--samples", "2e6", "--keep", "coherence")  # compiles, if that is still to do
    yield from worker_rows(3, 5, 40_000_000)
    yield from worker_rows(10, 30, 5_000_000)
    for keep in ("coherence", "frames"):
        few, many = (
            sample("--untf", 3, 5, "--samples", count, "--keep", keep)[1] for count in ("1e6", "1e7")
        )
        measure = f"peak memory at 1e7, keeping {keep} of 3 x 5"
        yield Row(measure, f"{many / 1e6:.0f} MB", f"{few / 1e6:.0f} MB (at 1e6)", many / few, at_most=1.1)
