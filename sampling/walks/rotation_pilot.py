"""Burn-in and thinning for the rotation walks."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.lanes import LANES
from ...construction.fields import Field, field_type
from ...eigensteps.polytope import Polytope
from ...eigensteps.schur_horn import Part
from .costs import probe_seconds, rotation_sweep_seconds
from .mixing import WARM_UP, Schedule, calibrate
from .moves import MAX_RANK_IN_LANES
from .probes import probes_of
from .rotations import Chains
from .start import ScaledPart, first_frame

# Equal norm tight frames mix alike at every size measured, so they need no pilot run. With 6 to 9
# vectors the walks linger near frames that split into orthogonal parts.
TIGHT, LINGERING_TIGHT = Schedule(24, 3), Schedule(48, 6)
LINGERING_SIZES = range(6, 10)

PILOT_STARTS, LARGE_PILOT_STARTS, LARGE_RANK = 4, 2, 100
"""Several starts show a walk that stays near its own. Above this rank, finding each takes most of the time."""
PROBED_ENTRIES = 2**18
"""The entries of frames that are probed at once, which bounds a pilot's memory."""


SLOW_THINNING = 50
"""A real walk that needs more lingers near splits. Its correlations then fall more slowly than the pilot assumes, and
twice the thinning was measured to bring them to the aim.
"""

UNPILOTED, UNPILOTED_DRAWS = Schedule(0, 200), 16
"""With equal lengths, no spectrum that was tried needed a burn-in of over 50 sweeps. For this few draws, making four
times that before each is quicker than a pilot run.
"""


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


def schedule(part: Part, field: Field, size: float = math.inf) -> Schedule:
    """Burn-in and thinning for one part. They depend on the data and the number of draws, not on a seed."""
    if part.dimension == 0:
        return Schedule(0, 0)  # one frame, up to signs or phases and a rotation
    K = len(part.vectors)
    if is_equal_norm_tight(part):
        return LINGERING_TIGHT if K in LINGERING_SIZES else TIGHT
    if size <= UNPILOTED_DRAWS and _all_equal(part.squared_lengths) and LINGERING_SIZES.stop <= K:
        return UNPILOTED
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
            [_watch(Chains(scaled, group, rng, sweeps), stride, records) for group in groups]
        )

    chains = sum(map(len, groups))
    seconds = len(groups) * rotation_sweep_seconds(part, field, len(groups[0]))
    record_seconds = probe_seconds(part, chains * rotation_sweep_seconds(part, field))
    found = calibrate(pilot, chains, seconds, record_seconds=record_seconds)
    if field == "real" and found.mixed and found.thinning > SLOW_THINNING:
        return replace(found, thinning=2 * found.thinning)
    return found


def _watch(chains: Chains, stride: int, records: int) -> Floats:
    """The probes after each stride that follows a warm-up, (chains, records, probes)."""
    part = chains.part
    chains.advance(WARM_UP * stride)
    pieces = []
    at_once = max(1, PROBED_ENTRIES // chains.state.size)
    for done in range(0, records, at_once):
        count = min(at_once, records - done)
        vectors = np.empty((chains.count * count, len(part.lengths), part.rank), chains.dtype)
        chains.draw(stride, vectors, shuffle=False)  # a shuffle would hide slow mixing
        pieces.append(probes_of(vectors.mT, part).reshape(chains.count, count, -1))
    return np.concatenate(pieces, axis=1)
