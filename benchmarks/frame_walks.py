"""Random UNTFs beside SciPy's correlation matrices and beside Gaussian matrices, and one very large frame."""

from functools import partial

import numpy as np
import scipy.stats
from measuring import Row, best_times, duration, in_child

from framespace.construction import coherence
from framespace.sampling import diagnose, random_untf

SIZES = [(10, 30, 20_000, 42), (64, 256, 1000, 20)]
BESIDE_NOISE = [
    (4, 10, 100_000, "real", 3),
    (10, 30, 20_000, "real", 2.1),
    (64, 256, 1000, "real", 2.1),
    (4, 10, 100_000, "complex", 1.9),
    (10, 30, 20_000, "complex", 1.55),
    (64, 256, 1000, "complex", 2),
]
PEER_DRAWS = 50


def correlations(M, N, rng):
    for _ in range(PEER_DRAWS):
        scipy.stats.random_correlation.rvs([N / M] * M + [0] * (N - M), random_state=rng, tol=1e-9)


def rows():
    rng = np.random.default_rng(0)
    for M, N, size, target in SIZES:
        ours, peer = best_times(partial(random_untf, M, N, size, rng=0), partial(correlations, M, N, rng))
        ours, peer = size / ours, PEER_DRAWS / peer
        yield Row(
            f"real UNTFs per second, {M} x {N}", f"{ours:,.0f}", f"{peer:,.0f} (SciPy)", ours / peer, target
        )
    for M, N, size, field, target in BESIDE_NOISE:
        draw = partial(random_untf, M, N, size, field=field, rng=0)
        shape = (size, M, N, 2 if field == "complex" else 1)
        ours, peer = best_times(draw, partial(rng.standard_normal, shape), repeats=7)
        peer_text = f"{duration(peer / size)} (Gaussian)"
        yield Row(
            f"time per {field} UNTF, {M} x {N}", duration(ours / size), peer_text, ours / peer, at_most=target
        )
    for M, N, size in [(10, 30, 20_000), (64, 256, 4000)]:
        for field in ("real", "complex"):
            ess = diagnose(coherence(random_untf(M, N, size, field=field, rng=0))).ess
            yield Row(
                f"ESS of coherence, {field} {M} x {N}", f"{ess:,.0f}", f"{size:,} draws", ess / size, 0.9
            )
    for field, itemsize in [("real", 8), ("complex", 16)]:
        large, small = best_times(
            *(partial(random_untf, M, 4 * M, field=field, rng=0) for M in (640, 160)), repeats=3
        )
        peer_text = f"{duration(64 * small)} (160 x 640, scaled by M²N)"
        yield Row(
            f"time of one {field} 640 x 2560", duration(large), peer_text, large / (64 * small), at_most=0.5
        )
        # Both processes load the machine code, which a small draw would otherwise do without.
        code = (
            "import framespace as fs; from framespace.base.compiling.kernels import always_compiling\n"
            "with always_compiling(): fs.random_untf({}, {}, field={!r})"
        )
        peak = in_child("-c", code.format(640, 2560, field))[1] - in_child("-c", code.format(4, 16, field))[1]
        result = 640 * 2560 * itemsize
        yield Row(
            "its added peak memory",
            f"{peak / 1e6:.0f} MB",
            f"{result / 1e6:.0f} MB (the frame)",
            peak / result,
            at_most=5,
        )
