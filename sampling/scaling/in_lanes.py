"""Scaling many small matrices side by side."""

import functools
import math
from typing import NamedTuple

import numpy as np

from ...base.aliases import Booleans, Floats
from ...base.compiling.kernels import Kernel, interpreted
from ...base.compiling.lanes import LANES
from ...eigensteps.vocabulary import Frames
from .hessians import hessian_width
from .scaling_kernel import balance, root_of_hessian

FEWEST_IN_LANES, OPERATIONS_PER_DRAW = 256, 60
"""In plain Python all the draws are the lanes of one group. They must be this many, and one for each so many
operations of a step, to keep up with LAPACK.
"""

MAX_OPERATIONS = 50_000
"""Those of one step. Past this the lanes overflow the cache."""

LOW_RANK_FROM = 4
"""Where N is this many times the width of the low-rank Hessian, that form is the faster one."""

STEPS = 8
"""About how many a draw takes."""

CALL_SECONDS, LANE_SECONDS = 1e-6, 1e-9
"""What a product and a sum cost in plain Python: once, and for each lane."""

QUADRATURE_STEP, QUADRATURE_ENDS = 0.45, (-12.0, 6.5)
"""The trapezoid rule in log t, for √x = (2/π) ∫ x/(x + t²) dt. It is right to about 1e-9 for x from 1e-7 to 1."""

LEAST_PIVOT = 1e-4
"""Below this a frame all but splits, and its Hessian is outside the range of that rule."""


class Balanced(NamedTuple):
    rows: Frames  # an orthonormal basis of the row space of X e^(u/2)
    gain: Floats  # log det(X X*) − log det(X e^u X*)
    rooted: Floats  # the square root of the Hessian times u
    log_determinants: Floats  # of the Hessians


def _operations(rank: int, N: int, dtype: np.dtype) -> int:
    components = 2 if dtype.kind == "c" else 1
    return components**3 * rank**2 * N + components**2 * rank * N**2 // 2 + N**3 // 6


def suit_lanes(count: int, rank: int, N: int, dtype: np.dtype) -> bool:
    operations = _operations(rank, N, dtype)
    is_dense = rank >= 2 and LOW_RANK_FROM * hessian_width(rank, N, dtype) > N
    return (
        is_dense
        and operations <= MAX_OPERATIONS
        and count >= max(FEWEST_IN_LANES, operations / OPERATIONS_PER_DRAW)
    )


@functools.cache
def _quadrature() -> Floats:
    """The rows that `apply_root` takes. The nodes past each end form a series, and one more row stands for it."""
    nodes = np.exp(np.arange(*QUADRATURE_ENDS, QUADRATURE_STEP))
    weight = 2 / math.pi * QUADRATURE_STEP
    ratio = math.exp(-QUADRATURE_STEP)
    tails = [power / (1 - power) for power in (ratio, ratio**3)]
    # Each such row has the shift and the weight that match the first two terms of its series.
    low_shift = nodes[0] ** 2 * tails[1] / tails[0]
    high_shift = nodes[-1] ** 2 * tails[0] / tails[1]
    shifts = np.append(nodes**2, [low_shift, high_shift])
    weights = np.append(nodes, [nodes[0] * tails[0], high_shift * tails[0] / nodes[-1]])
    return np.column_stack([shifts, weight * weights])


def _into_groups(array: Floats, lanes: int) -> Floats:
    """(count, …) becomes (groups, …, lanes). Any spare lanes repeat the first draws."""
    if len(array) % lanes:
        array = np.concatenate([array, array[: -len(array) % lanes]])
    return np.ascontiguousarray(np.moveaxis(array.reshape(-1, lanes, *array.shape[1:]), 1, -1))


def _out_of_groups(array: Floats, count: int) -> Floats:
    """Always in one layout, since the order of NumPy's sums depends on that."""
    return np.ascontiguousarray(np.moveaxis(array, -1, 1)).reshape(-1, *array.shape[1:-1])[:count]


def _as_real(matrices: Frames) -> Floats:
    """Each row x is followed by ix, and each is its real parts and then its imaginary ones."""
    count, rank, N = matrices.shape
    doubled = np.stack([matrices, 1j * matrices], axis=2).reshape(count, 2 * rank, N)
    return np.concatenate([np.real(doubled), np.imag(doubled)], axis=2)


def balanced_in_lanes(matrices: Frames, settled: float) -> tuple[Balanced, Booleans]:
    """Also says which matrices did settle. What it gives for the others means nothing."""
    count, rank, N = matrices.shape
    is_complex = np.iscomplexobj(matrices)
    seconds = STEPS * _operations(rank, N, matrices.dtype) * (CALL_SECONDS + count * LANE_SECONDS)
    is_compiled = balance.is_worth_compiling(seconds)
    if not is_compiled:
        balance.seconds_without += seconds
    lanes = LANES if is_compiled else count
    rows = _into_groups(_as_real(matrices) if is_complex else matrices, lanes)
    groups, height = rows.shape[:2]
    scales, norms, errors, pivots = (np.ones((groups, length, lanes)) for length in (N, height, 1, N))

    def run(kernel: Kernel, *arguments: Floats | float) -> None:
        (kernel if is_compiled else interpreted(kernel))(*arguments)

    with np.errstate(all="ignore"):  # a lane that fails is only left out
        run(balance, rows, scales, norms, settled, errors)
        exponents = 2 * np.log(_out_of_groups(scales, count))
        mean = exponents.mean(axis=1)
        gain = rank * (mean - 2 * np.log(_out_of_groups(norms, count)).mean(axis=1))
        rooted = _into_groups(exponents - mean[:, None], lanes)
        run(root_of_hessian, rows, rooted, _quadrature(), pivots)
        pivots = _out_of_groups(pivots, count)
        log_determinants = np.log(pivots).sum(axis=1)
    rows = _out_of_groups(rows[:, :: height // rank], count)
    found = Balanced(
        rows=rows[:, :, :N] + 1j * rows[:, :, N:] if is_complex else rows,
        gain=gain,
        rooted=_out_of_groups(rooted, count),
        log_determinants=log_determinants,
    )
    return found, (_out_of_groups(errors, count)[:, 0] <= settled) & (pivots.min(axis=1) > LEAST_PIVOT)
