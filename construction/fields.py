"""The real and the complex field, and Gaussian, orthonormal and Haar matrices over each."""

import math
from typing import Literal

import numpy as np

from ..base.aliases import Floats, Numbers
from ..base.compiling.lanes import LANES
from ..eigensteps.vocabulary import Frames
from .haar_kernel import fill_haar

Field = Literal["real", "complex"]

FIELDS = {"real": np.dtype(np.float64), "complex": np.dtype(np.complex128)}
LAPACK_FROM, MAX_KERNEL_ENTRIES, MIN_KERNEL_BATCH = 80, 2**16, 4
"""The kernel works on a batch at once, in cache. With this many columns, more entries or fewer matrices, QR wins."""


GAUSSIANS_AT_ONCE = 2**15
"""This many stay in the cache until the kernel reads them."""
REFLECTION_OPERATIONS = 6
"""What one reflection costs, on average, for each float of a matrix."""


def field_type(field: Field) -> np.dtype:
    if not isinstance(field, str) or field not in FIELDS:
        raise ValueError(f"field must be 'real' or 'complex', not {field!r}")
    return FIELDS[field]


def real_view(array: Numbers) -> Floats:
    """A real view of a contiguous array, with a new last axis for the real and any imaginary part."""
    return array[..., None].view(np.float64)


def gaussian(shape: tuple[int, ...], dtype: np.dtype, rng: np.random.Generator) -> Frames:
    values = np.empty(shape, dtype)
    rng.standard_normal(out=real_view(values))
    return values


def polar(matrix: Frames) -> Frames:
    """The nearest matrix with orthonormal columns, or with orthonormal rows if it is wide."""
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    return left @ right


def haar(size: int, M: int, R: int, dtype: np.dtype, rng: np.random.Generator) -> Frames:
    """The first R columns of independent Haar-distributed M x M matrices, (size, M, R)."""
    if size < MIN_KERNEL_BATCH or R >= LAPACK_FROM or M * R > MAX_KERNEL_ENTRIES:
        q, r = np.linalg.qr(gaussian((size, M, R), dtype, rng))
        q *= np.sign(np.diagonal(r, axis1=1, axis2=2))[:, None, :]
        return q
    matrices = np.empty((size, M, R), dtype)
    out = real_view(matrices)
    components = out.shape[-1]
    gaussians_each = R * M - R * (R - 1) // 2
    fill = fill_haar.for_work(out.size * (2 + REFLECTION_OPERATIONS * R / LANES))
    stride = LANES * max(1, GAUSSIANS_AT_ONCE // (LANES * gaussians_each * components))
    for start in range(0, size, stride):
        piece = out[start : start + stride]
        fill(rng.standard_normal((math.ceil(len(piece) / LANES), gaussians_each, components, LANES)), piece)
    return matrices
