"""Running the construction over a batch of tables: in pieces, and in lanes where the tables allow it."""

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.compiling.lanes import LANES
from ..base.limits import check_memory
from ..eigensteps.tables import ROUNDING, check_interlacing, initial_rank
from ..eigensteps.vocabulary import Frames
from .fields import gaussian, real_view
from .kernel import NOT_BUILT, build_in_lanes, build_one_by_one

WORK_PER_CALL, STEP_OVERHEAD = 2**31, 8
"""A step costs (rank + overhead)³ operations, and a compiled call does this many: a fraction of a second."""

BLAS_FROM = 7
"""From this many moving eigenvectors, BLAS is faster than a plain loop over floats."""


MAX_RANK_IN_LANES = 22
"""Past this the lanes of one step overflow the cache, and one table at a time by BLAS was measured to be faster."""

OPERATIONS_PER_ENTRY, OPERATIONS_PER_SQUARED_RANK = 40, 12
"""Beside its product of matrices, a step settles and copies each entry of a row, and finds v, w and W."""


def build_batch(
    tables: Floats,
    dtype: np.dtype,
    epsilon: float,
    rotations: Frames | None = None,
    rng: np.random.Generator | None = None,
) -> Frames:
    """Frames with U_1 = I. The V_n are given, or random, or else the identity.

    Unless the V_n are given, the rows past the greatest possible rank are left out.
    """
    size = len(tables)
    N = tables.shape[1] - 1
    M = tables.shape[2]
    check_memory(size * M * N * dtype.itemsize, f"{size:,} frames", "build fewer at a time")
    rank = min(M, N + initial_rank(tables)) if rotations is None else M
    frames = np.empty((size, rank, N), dtype)
    changes = np.zeros(size)
    stride = max(1, WORK_PER_CALL // (N * (rank + STEP_OVERHEAD) ** 3))  # short calls let Ctrl-C be felt
    for start in range(0, size, stride):
        piece = slice(start, start + stride)
        count = len(frames[piece])
        own_rotations = None
        directions = np.empty((count, 0, 0), dtype)
        if rotations is not None:
            own_rotations = real_view(_writable(rotations[piece] if len(rotations) > 1 else rotations))
        if rng is not None:
            directions = gaussian((count, N - 1, rank), dtype, rng)
        rows = _writable(tables[piece, :, :rank])
        changes[piece] = _build_piece(rows, own_rotations, real_view(directions), real_view(frames[piece]))
    # A table that settling hardly changed must interlace, so only the others need the slower check.
    if rank < M or changes.max(initial=0) > ROUNDING:
        check_interlacing(tables[0] if size == 1 else tables, epsilon)
    return frames


def _writable(array: Numbers) -> Numbers:
    """Numba would compile anew for an array that is read-only or not contiguous."""
    return np.require(array, requirements=["C", "W"])


def _build_piece(tables: Floats, rotations: Floats | None, directions: Floats, frames: Floats) -> Floats:
    """Fill the frames, and return how far each table had to be changed."""
    size, rank, N, components = frames.shape
    operations = N * (
        OPERATIONS_PER_ENTRY * rank + OPERATIONS_PER_SQUARED_RANK * rank**2 + 3 * components * rank**3
    )
    changes = np.empty(size)
    blas_from = BLAS_FROM if rank >= BLAS_FROM else None
    if rotations is not None or not _suit_lanes(tables):
        build_one_by_one.for_work(size * operations)(
            tables, rotations, directions, frames, changes, blas_from
        )
        return changes
    copies = 2 * frames.size  # into the lanes and out of them, one float at a time
    build_in_lanes.for_work(size / LANES * operations + copies)(tables, directions, frames, changes)
    rest = np.flatnonzero(changes == NOT_BUILT)
    if len(rest):
        rest_frames = frames[rest]
        rest_changes = changes[rest]
        build = build_one_by_one.for_work(len(rest) * operations)
        build(tables[rest], rotations, directions[rest], rest_frames, rest_changes, blas_from)
        frames[rest] = rest_frames
        changes[rest] = rest_changes
    return changes


def _suit_lanes(tables: Floats) -> bool:
    """Interior tables share their ties, and corners do not. A few from the middle of the batch speak for the rest."""
    if len(tables) < LANES // 2 or tables.shape[2] > MAX_RANK_IN_LANES:
        return False
    middle = len(tables) // 2
    some = tables[middle - LANES // 4 : middle + LANES // 4]
    ties = (some[:, :-1] == some[:, 1:], some[:, :-1, :-1] == some[:, 1:, 1:])
    return all((is_tight == is_tight[0]).all() for is_tight in ties)
