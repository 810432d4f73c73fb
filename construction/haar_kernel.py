"""Small Haar matrices, as products of random reflections, in lanes.

The first column is a uniform unit vector g. The rest are a smaller Haar matrix, carried into the complement
of g by the reflection along g + (g_1/|g_1|) e_1. This takes half the Gaussians and half the work of a QR
factorisation. A vector is held as (M, components), where there are 2 components for the complex field.
"""

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.compiling.kernels import compiled, inlined, leaf
from ..base.compiling.lanes import LANES, Number, lanes_of, sqrt


@compiled
def fill_haar(gaussians: Floats, out: Floats) -> None:
    """Fill `out` (size, M, R, components) with the first R columns of Haar matrices.

    `gaussians` is (blocks of lanes, M + (M − 1) + … for R terms, components, LANES).
    """
    size, M, R, components = out.shape
    room = np.empty((R + 1, M, components, LANES))  # for the columns, and last the mirror
    for block in range(len(gaussians)):
        _fill_columns(lanes_of(gaussians)[block], lanes_of(room))
        for lane in range(min(LANES, size - block * LANES)):
            for i in range(M):
                for j in range(R):
                    out[block * LANES + lane, i, j, 0] = room[j, i, 0, lane]
                    if components == 2:
                        out[block * LANES + lane, i, j, 1] = room[j, i, 1, lane]


@leaf
def _fill_columns(gaussians: Numbers, room: Numbers) -> None:
    """From the last column back. Column k starts as a unit vector in the rows from k on."""
    R = len(room) - 1
    M = room.shape[1]
    mirror = room[R]
    used = 0
    for k in range(R - 1, -1, -1):
        weight = _start_column(gaussians[used : used + M - k], k, room[k], mirror)
        used += M - k
        for j in range(k + 1, R):
            if room.shape[2] == 2:
                _reflect_complex(room[j], mirror, k, weight)
            else:
                _reflect_real(room[j], mirror, k, weight)


@inlined
def _start_column(gaussians: Numbers, k: int, column: Numbers, mirror: Numbers) -> Number:
    """Write g and the mirror's normal. Returns 2 over the normal's squared length."""
    components = gaussians.shape[1]
    square = 0.0
    for i in range(len(gaussians)):
        for c in range(components):
            square += gaussians[i, c] * gaussians[i, c]
    shrink = 1 / sqrt(square)
    for i in range(len(gaussians)):
        for c in range(components):
            column[k + i, c] = gaussians[i, c] * shrink
            mirror[k + i, c] = column[k + i, c]
    head_square = 0.0
    for c in range(components):
        head_square += column[k, c] * column[k, c]
    head = sqrt(head_square)
    for c in range(components):
        mirror[k, c] = column[k, c] + column[k, c] / head
    return 1 / (1 + head)


@inlined
def _reflect_real(column: Numbers, mirror: Numbers, k: int, weight: Number) -> None:
    """Reflect a column that is zero up to row k."""
    column[k, 0] = 0.0
    product = 0.0
    for i in range(k + 1, len(column)):
        product += mirror[i, 0] * column[i, 0]
    product = weight * product
    for i in range(k, len(column)):
        column[i, 0] -= mirror[i, 0] * product


@inlined
def _reflect_complex(column: Numbers, mirror: Numbers, k: int, weight: Number) -> None:
    column[k, 0] = 0.0
    column[k, 1] = 0.0
    real = 0.0
    imaginary = 0.0
    for i in range(k + 1, len(column)):
        real += mirror[i, 0] * column[i, 0] + mirror[i, 1] * column[i, 1]
        imaginary += mirror[i, 0] * column[i, 1] - mirror[i, 1] * column[i, 0]
    real = weight * real
    imaginary = weight * imaginary
    for i in range(k, len(column)):
        column[i, 0] -= mirror[i, 0] * real - mirror[i, 1] * imaginary
        column[i, 1] -= mirror[i, 0] * imaginary + mirror[i, 1] * real
