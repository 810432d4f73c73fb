"""The product of small matrices in which a large construction spends its time, for when BLAS is not at its best."""

import functools

import numpy as np

from ..base.aliases import Floats
from ..base.compiling.kernels import compiled
from ..base.compiling.lanes import LANES, lanes_of
from ..base.running.blas_threads import blas_architectures

BLOCK_WIDTH = 2 * LANES
"""Four rows of this many sums fill half of the registers of AVX-512."""

BLAS_WITHOUT_AVX512 = {"Haswell", "Zen"}
"""OpenBLAS's names for its kernels that use AVX2."""


@functools.cache
def beats_blas() -> bool:
    """Whether the processor has AVX-512 and BLAS does not use it. This product was then measured 2.7 times as fast.

    It fuses no product with a sum, since plain Python could not give those bits. So it does not beat a BLAS that has
    registers of the same width.
    """
    extensions = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    has_avx512 = any(name.startswith(("AVX512", "X86_V4")) for name in extensions)
    return has_avx512 and bool(blas_architectures() & BLAS_WITHOUT_AVX512)


@compiled
def product_in_lanes(coefficients: Floats, R: int, rows: Floats, out: Floats) -> None:
    """As `_multiply` in `kernel.py`, for rows whose length is a multiple of BLOCK_WIDTH."""
    pieces = rows.shape[1] // LANES
    source = lanes_of(rows.reshape(len(rows), pieces, LANES))
    target = lanes_of(out.reshape(len(out), pieces, LANES))
    for a in range(0, R + 1, 4):
        # Past the last row, that one is done again.
        b, c, d = min(a + 1, R), min(a + 2, R), min(a + 3, R)
        row_a, row_b = coefficients[a * R :], coefficients[b * R :]
        row_c, row_d = coefficients[c * R :], coefficients[d * R :]
        for p in range(0, pieces, 2):
            left_a = left_b = left_c = left_d = right_a = right_b = right_c = right_d = 0.0
            for r in range(R):
                left, right = source[r, p], source[r, p + 1]
                left_a, right_a = left_a + row_a[r] * left, right_a + row_a[r] * right
                left_b, right_b = left_b + row_b[r] * left, right_b + row_b[r] * right
                left_c, right_c = left_c + row_c[r] * left, right_c + row_c[r] * right
                left_d, right_d = left_d + row_d[r] * left, right_d + row_d[r] * right
            target[a, p], target[a, p + 1] = left_a, right_a
            target[b, p], target[b, p + 1] = left_b, right_b
            target[c, p], target[c, p + 1] = left_c, right_c
            target[d, p], target[d, p + 1] = left_d, right_d
