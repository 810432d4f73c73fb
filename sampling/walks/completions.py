"""The rotation walks for vectors that are added to an initial operator.

Rotations keep the added vectors' own operator. Often the data fix that operator, and the usual walk is then enough.
Otherwise each step builds new frames on the present tables, which changes the operator, and then rotates their vectors,
which changes the tables.
"""

import functools
import math

import numpy as np

from ...base.aliases import Floats
from ...base.compiling.lanes import LANES
from ...base.running.progress import stage
from ...construction.build import build_frame, build_random_frame, haar_on_eigenspaces
from ...construction.fields import Field
from ...eigensteps.points import tables_of, top_kill
from ...eigensteps.polytope import Polytope
from ...eigensteps.tables import pick
from ...eigensteps.vocabulary import Frames
from . import hit_and_run
from .costs import eigensteps_seconds, rotation_sweep_seconds
from .mixing import WARM_UP, Schedule, calibrate
from .moves import MAX_RANK_IN_LANES, swept
from .rotation_pilot import PILOT_STARTS

FEWEST_SWEEPS, MOST_SWEEPS = 6, 200
"""A step rotates for as long as it takes to find the tables, within the thinnings that equal lengths ever need."""

TABLE_COSTS_PER_STEP = 3
"""Building the frames and rotating them each cost about as much as finding their tables."""

TABLE_COSTS_PER_DRAW = 2 * TABLE_COSTS_PER_STEP
"""Pilot runs mostly ask for two steps a draw."""


def has_fixed_operator(polytope: Polytope) -> bool:
    """Whether all the frames have one operator, up to a rotation that keeps the initial one.

    That is so if each part starts from a multiple of the identity, or ends at one. The rises are then its spectrum.
    """
    return all(
        len({stretch.above for stretch in part.stretches}) <= 1
        or len({stretch.above + stretch.crossing for stretch in part.stretches}) == 1
        for part in polytope.parts
    )


def turned_onto_the_operator(polytope: Polytope, diagonal: Frames, rng: np.random.Generator) -> Frames:
    """Draws of `diagonal_frames` as completions, for data with a fixed operator."""
    initial = np.broadcast_to(
        np.array(polytope.fractions.initial_spectrum, dtype=float), (len(diagonal), polytope.M)
    )
    return haar_on_eigenspaces(initial, diagonal.dtype, rng) @ (_eigenvectors(polytope) @ diagonal)


@functools.lru_cache(maxsize=4)
def _eigenvectors(polytope: Polytope) -> Floats:
    """Those of the fixed operator, as a column for each row of `diagonal_frames`. Any one frame shows them."""
    frame = build_frame(top_kill(polytope).astype(float))
    columns = [
        np.linalg.svd(frame[:, part.vectors], full_matrices=False).U[:, : part.rank]
        for part in polytope.parts
        if part.rank
    ]
    return np.hstack(columns or [np.zeros((polytope.M, 1))])


def stirred(
    polytope: Polytope, tables: Floats, field: Field, sweeps: int, rng: np.random.Generator
) -> Floats:
    """The tables of random frames on these tables, after some sweeps of rotations. This keeps the field's law."""
    frames = build_random_frame(tables, field=field, rng=rng)
    for part in polytope.parts:
        if part.dimension:
            lengths = np.array(part.squared_lengths, dtype=float)
            frames[..., part.vectors] = swept(frames[..., part.vectors], lengths, sweeps, rng)
    return tables_of(polytope, frames)


class Chains:
    """Walks on the tables of any completion.

    Each step ends with a sweep of hit-and-run, since two real vectors have no rotation.
    """

    def __init__(self, polytope: Polytope, field: Field, count: int, rng: np.random.Generator) -> None:
        self.walk = hit_and_run.Chains(polytope, field, count, rng)
        self.variables = self.walk.draw(1, 1)[:, 0]
        self.entries = polytope.layout.free_entries()
        seconds = sum(rotation_sweep_seconds(part, field) for part in polytope.parts)
        self.sweeps = int(np.clip(eigensteps_seconds(polytope) / seconds, FEWEST_SWEEPS, MOST_SWEEPS))

    def draw(self, burn_in: int, thinning: int, records: int) -> Floats:
        """The variables after every `thinning` steps, (chains, records, variables)."""
        out = np.empty((self.walk.count, records, len(self.entries)))
        with stage("steps", burn_in + thinning * records) as advance:
            for record in range(records):
                for _ in range(thinning if record else burn_in + thinning):
                    self._step()
                    advance(1)
                out[:, record] = self.variables
        return out

    def _step(self) -> None:
        walk = self.walk
        polytope = walk.polytope
        tables = hit_and_run.as_tables(polytope, self.variables)
        tables = stirred(polytope, tables, walk.field, self.sweeps, walk.rng)
        walk.move_to(pick(tables, self.entries) / polytope.scale)
        self.variables = walk.draw(1, 1)[:, 0]


def _suits_lanes(polytope: Polytope) -> bool:
    return polytope.M <= MAX_RANK_IN_LANES


@functools.lru_cache(maxsize=64)
def schedule(polytope: Polytope, field: Field) -> Schedule:
    """Burn-in and thinning, in steps. They depend on the data alone."""
    rng = np.random.default_rng(0)
    count = LANES if _suits_lanes(polytope) else PILOT_STARTS

    def pilot(stride: int, records: int) -> Floats:
        variables = Chains(polytope, field, count, rng).draw(WARM_UP * stride, stride, records)
        # The slowest quantities can be those of the added vectors' operator, which no single entry shows.
        spectra = [
            np.linalg.svdvals(
                build_random_frame(hit_and_run.as_tables(polytope, chain), field=field, rng=rng)
            )
            for chain in variables
        ]
        return np.concatenate([hit_and_run.probed(variables), hit_and_run.probed(np.array(spectra))])

    return calibrate(pilot, count, TABLE_COSTS_PER_STEP * count * eigensteps_seconds(polytope))


def draw_tables(
    polytope: Polytope, field: Field, steps: Schedule, size: int, rng: np.random.Generator
) -> Floats:
    """Chains in lanes share the cost of a step, which pays once the draws take longer than the burn-in."""
    is_long = size * steps.thinning > LANES * steps.burn_in
    count = LANES if is_long and _suits_lanes(polytope) else 1
    variables = Chains(polytope, field, count, rng).draw(
        steps.burn_in, steps.thinning, math.ceil(size / count)
    )
    return hit_and_run.as_tables(polytope, variables)[:size]
