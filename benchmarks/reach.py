"""The largest N whose UNTF corners can be counted in a minute. It is slow, so it runs only when named."""

import math
import multiprocessing
from decimal import Decimal
from functools import cache, partial

from measuring import Row, duration, timed

import framespace as fs

SECONDS = 60
FIRST_TRIED = {2: (1601, 100), 3: (35, 1), 4: (16, 1), 5: (12, 1), 6: (11, 1)}
"""For each M, where the search starts and its stride. It goes up or down from there."""


@cache
def counted(M, N):
    """The time and the count, or an infinite time if a minute is not enough.

    A size past the reach can take over half an hour, so a child process counts, and is stopped after the minute.
    """
    work = partial(fs.count_vertices, fs.Polytope.untf(M, N), max_seconds=None)
    with multiprocessing.Pool(1) as child:
        try:
            return child.apply_async(timed, [work]).get(SECONDS)
        except multiprocessing.TimeoutError:
            return math.inf, None


def rows():
    counted(3, 10)  # compiles, and saves the machine code for the later children
    for M, (N, stride) in FIRST_TRIED.items():
        while counted(M, N)[0] <= SECONDS:
            N += stride
        while counted(M, N)[0] > SECONDS:
            N -= stride
        seconds, count = counted(M, N)
        yield Row(
            f"{M} x {N}, with {Decimal(count):.6g} corners", duration(seconds), "a minute", seconds / SECONDS
        )
