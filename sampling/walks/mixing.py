"""How long a walk must run between draws, found by pilot runs."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...base.aliases import Floats
from ...base.numbers.notation import counted
from ...base.running.progress import stage
from ..autocorrelation import quick_normal_scores
from ..diagnostics import varying
from .probe_kernel import longest_memory

MIXED_TIME = 3.0
"""A pilot is accepted once its records have an autocorrelation time of at most this."""
CORRELATION = 0.04
"""The correlation between successive draws at which the thinning aims."""
WARM_UP = 24
"""The strides that a chain runs before its first record or draw."""
MAX_STRIDE, MAX_LENGTHENING = 2**14, 4
"""A pilot gives up past this many sweeps, or past this multiple of its first stride if that is more."""
LEAST_GROWTH, MOST_GROWTH, AIMED_TIME = 1.5, 8, 2
"""Each new stride aims at this autocorrelation time, within these multiples of the last, as the estimate is rough."""
PILOT_SECONDS = 0.05
"""The nominal time that one try spends on records, within the bounds below."""
MIN_RECORDS_PER_CHAIN, MIN_RECORDS, MAX_RECORDS = 32, 256, 1024
"""Fewer give no usable estimate of the autocorrelation time, and more add little to a test against MIXED_TIME."""
OPERATIONS_PER_VALUE = 40
"""What it costs in plain Python to find an autocorrelation time, for each value of a probe."""
MAX_PILOT_SECONDS = 60.0
"""The nominal seconds that all of a pilot's tries may take. They are counted in operations, so results are
repeatable.
"""


@dataclass(frozen=True)
class Schedule:
    """Sweeps before the first draw and between draws, and whether a pilot run found them enough."""

    burn_in: int
    thinning: int
    mixed: bool = True


def calibrate(
    pilot: Callable[[int, int], Floats],
    chains: int,
    sweep_seconds: float,
    *,
    record_seconds: float = 0.0,
    stride: int = 1,
    max_stride: float = math.inf,
) -> Schedule:
    """Lengthen the stride until the slowest of a walk's probes forgets its past within a few strides.

    `pilot(stride, records)` starts fresh chains, runs WARM_UP strides, and returns the probes after each
    further one, (probes, chains, records). The times are for all chains together.
    """
    max_stride = min(max_stride, max(MAX_STRIDE, MAX_LENGTHENING * stride))
    fewest = max(MIN_RECORDS_PER_CHAIN, MIN_RECORDS // chains)
    most = max(fewest, MAX_RECORDS // chains)
    spent = 0.0
    while True:
        affordable = int(PILOT_SECONDS / (stride * sweep_seconds + record_seconds))
        with stage(f"pilot run with {counted(stride, 'sweep')} a draw"):
            probes = pilot(stride, min(max(affordable, fewest), most))
        probes = probes[varying(probes.reshape(len(probes), -1).T)]
        time = longest_time(quick_normal_scores(probes)) or math.inf  # if nothing varies, the walk is stuck
        if time <= MIXED_TIME:
            return Schedule(WARM_UP * stride, thinning_for(time, stride))
        longer = lengthened(time, stride)
        spent += stride * sweep_seconds * (WARM_UP + fewest)
        if longer > max_stride or spent + longer * sweep_seconds * (WARM_UP + fewest) > MAX_PILOT_SECONDS:
            return Schedule(WARM_UP * stride, stride, mixed=False)
        stride = longer


def longest_time(probes: Floats) -> float:
    """The longest autocorrelation time in strides, or 0 if nothing varies."""
    find = longest_memory.for_work(OPERATIONS_PER_VALUE * probes.size)
    return find(np.ascontiguousarray(probes))


def thinning_for(time: float, stride: int) -> int:
    """The sweeps that bring the correlation down to the aim, if it falls by the same factor in each."""
    correlation = max((time - 1) / (time + 1), CORRELATION)
    return math.ceil(stride * math.log(CORRELATION, correlation))


def lengthened(time: float, stride: int) -> int:
    """The stride to try after one that was too short."""
    return math.ceil(stride * min(max(time / AIMED_TIME, LEAST_GROWTH), MOST_GROWTH))
