"""Burn-in and thinning for the rotation walks."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.lanes import LANES
from ...base.limits import LimitError
from ...construction.fields import Field, field_type
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part
from .costs import probe_seconds, rotation_sweep_seconds
from .mixing import (
    LEAST_GROWTH,
    MAX_STRIDE,
    MIXED_TIME,
    WARM_UP,
    Schedule,
    calibrate,
    lengthened,
    longest_time,
    thinning_for,
)
from .moves import MAX_RANK_IN_LANES
from .probes import watch_frames, watch_vectors
from .rotations import Chains
from .start import ScaledPart, first_frame

# Equal norm tight frames mix alike at every size measured, so they need no pilot run. With 6 to 9
# vectors the walks linger near frames that split into orthogonal parts.
TIGHT, LINGERING_TIGHT = Schedule(24, 3), Schedule(48, 6)
LINGERING_SIZES = range(6, 10)

PILOT_STARTS, LARGE_PILOT_STARTS, LARGE_RANK = 4, 2, 100
"""Several starts show a walk that stays near its own. Above this rank, finding each takes most of the time."""

SLOW_THINNING = 50
"""A real walk that needs more lingers near splits. Its correlations then fall more slowly than the pilot assumes, and
twice the thinning was measured to bring them to the aim.
"""

SETTLING_VALUES, FEWEST_RECORDS = 160, 4
"""A chain that is its own pilot records this many values of each probe, over all its vectors."""

MOST_MORE_RECORDS = 8
"""Each further try records more, up to this many times as much, so that noise alone cannot fail them all."""

RECORDS_PER_TIME = 3
"""Such a chain passes once its records span this many autocorrelation times, or by the usual test if they are few."""

SETTLING_THINNINGS = 3
"""After this many thinnings, what such a chain remembers is the aimed correlation to that power: under 1e-4."""


def is_equal_norm_tight(part: Part) -> bool:
    """Whether the Gram matrix is that of an equal norm tight frame, give or take a multiple of I."""
    ends = (part.spectrum[0], part.spectrum[-1])
    has_two_values = ends[0] != ends[1] and all(value in ends for value in part.spectrum)
    return has_two_values and _all_equal(part.squared_lengths)


def sweeps_after_weighing(polytope: Polytope) -> int:
    """The sweeps that an independent draw makes once it has its weight.

    The heaviest draws also have unusual values, which spoils the error of a mean. Sweeps keep the law, and two
    thinnings of them were measured to part the values from the weights.
    """
    is_quick = all(
        is_equal_norm_tight(part) and len(part.vectors) not in LINGERING_SIZES for part in polytope.parts
    )
    return 2 * (TIGHT if is_quick else LINGERING_TIGHT).thinning


def _all_equal(values: Sequence[Fraction]) -> bool:
    return all(value == values[0] for value in values)


def schedule(part: Part, field: Field) -> Schedule:
    """Burn-in and thinning for one part. They depend on the data alone, and not on a seed."""
    if part.dimension == 0:
        return Schedule(0, 0)  # one frame, up to signs or phases and a rotation
    K = len(part.vectors)
    if is_equal_norm_tight(part):
        return LINGERING_TIGHT if K in LINGERING_SIZES else TIGHT
    top = part.spectrum[0]
    lengths = sorted((value / top for value in part.squared_lengths), reverse=True)
    return _calibrated(
        Part(tuple(value / top for value in part.spectrum), tuple(lengths), tuple(range(K))), field
    )


@functools.lru_cache(maxsize=256)
def _calibrated(part: Part, field: Field) -> Schedule:
    rng = np.random.default_rng(0)
    scaled = ScaledPart(part)
    count = LARGE_PILOT_STARTS if scaled.rank > LARGE_RANK else PILOT_STARTS
    starts = [first_frame(scaled, field_type(field), seed) for seed in range(count)]
    # The chains go in groups that move together: all of them in lanes, or else each alone.
    groups = [[start] for start in starts]
    if scaled.rank <= MAX_RANK_IN_LANES:
        groups = [starts * (LANES // count)]

    def pilot(stride: int, records: int) -> Floats:
        sweeps = len(groups) * (WARM_UP + records) * stride
        return np.concatenate(
            [_watch(Chains(scaled, group, rng, sweeps), stride, records) for group in groups], axis=1
        )

    chains = sum(map(len, groups))
    seconds = len(groups) * rotation_sweep_seconds(part, field, len(groups[0]))
    record_seconds = probe_seconds(part, chains * rotation_sweep_seconds(part, field))
    found = calibrate(pilot, chains, seconds, record_seconds=record_seconds)
    if field == "real" and found.mixed and found.thinning > SLOW_THINNING:
        return replace(found, thinning=2 * found.thinning)
    return found


def _watch(chains: Chains, stride: int, records: int) -> Floats:
    """The probes after each stride that follows a warm-up, (probes, chains, records)."""
    chains.advance(WARM_UP * stride)
    return watch_frames(chains, stride, records)


def settle(chains: Chains) -> int:
    """Let chains on equal lengths be their own pilot run. The result is the sweeps that they need before a draw.

    Vectors of one length are alike under the law, so they stand in for the chains of a pilot run. Each chain is
    judged alone, since it may have a spectrum of its own. The slowest decides.
    """
    K = len(chains.part.lengths)
    stride = 1
    records = max(FEWEST_RECORDS, math.ceil(SETTLING_VALUES / K))
    most_records = MOST_MORE_RECORDS * records
    while stride <= MAX_STRIDE:
        time = longest_time(watch_vectors(chains, stride, records).reshape(-1, K, records))
        if time <= max(MIXED_TIME, records / RECORDS_PER_TIME):
            watched = records * stride
            # A chain is likelier to pass while it is in a lively place. As long a run again forgets that choice.
            return max(SETTLING_THINNINGS * thinning_for(time, stride) - watched, watched)
        stride = lengthened(time, stride)
        records = min(math.ceil(LEAST_GROWTH * records), most_records)
    raise LimitError(
        "the walk does not mix on this spectrum, so its draw would be biased: method='hit-and-run' gives another law"
    )
