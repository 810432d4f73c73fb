"""Batched build_frame on random UNTF tables, beside a batched QR of N x M matrices."""

from functools import partial

import numpy as np
from measuring import Row, best_times, duration
from threadpoolctl import threadpool_info

import framespace as fs
from framespace.construction import build_frame
from framespace.eigensteps import Polytope
from framespace.sampling import sample_eigensteps

AVX512_KERNELS = {"SkylakeX", "Cooperlake", "SapphireRapids"}
"""OpenBLAS's names for its kernels that use AVX-512."""

LARGE_WITH_AVX512 = 5.5
"""The most QRs that a 64 x 256 frame may cost with those kernels. We measured 3.8 to 4.5."""

LARGE_WITH_AVX2 = 9
"""The same with OpenBLAS's other kernels. We measured 7.3 to 7.6."""


def large_target():
    """A large frame's time goes to products of matrices, which gain far more from AVX-512 than a QR does."""
    kernels = {library.get("architecture") for library in threadpool_info()}
    return LARGE_WITH_AVX512 if kernels & AVX512_KERNELS else LARGE_WITH_AVX2


def erasure_row():
    """The peer is the same frame with one entry moved by 1e-9, which is not tight and so takes the general way."""
    frame = fs.random_untf(32, 128, rng=0)
    moved = frame.copy()
    moved[0, 0] += 1e-9
    ours, peer = best_times(
        lambda: fs.erasure_condition(frame, 2), lambda: fs.erasure_condition(moved, 2), repeats=2
    )
    return Row(
        "two erasures of a 32 x 128 UNTF",
        duration(ours),
        f"{duration(peer)} (any frame)",
        peer / ours,
        at_least=85,
    )


def rows():
    yield erasure_row()
    for M, N, size, target in [(4, 10, 20_000, 0.6), (10, 30, 4000, 1.5), (64, 256, 32, large_target())]:
        tables = sample_eigensteps(Polytope.untf(M, N), size, method="rotations", rng=0)
        matrices = np.random.default_rng(0).standard_normal((size, N, M))
        ours, peer = best_times(partial(build_frame, tables), partial(np.linalg.qr, matrices), repeats=7)
        yield Row(
            f"time per frame, {M} x {N}",
            duration(ours / size),
            duration(peer / size),
            ours / peer,
            at_most=target,
        )
