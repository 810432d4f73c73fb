"""`weighted_untf` beside the ideal of equal weights, the walk, and weighted tables that are drawn row by row."""

from functools import partial

import numpy as np
from measuring import Row, best_times, timed

import framespace as fs
from framespace.sampling.independent.proposals import by_removal, effective_size

SIZE = 20_000


def rows():
    for M, N, size in ((10, 30, 4000), (64, 256, 100)):
        for field in ("real", "complex"):
            draws = fs.weighted_untf(M, N, size, field=field, rng=0)
            share = draws.ess / size
            yield Row(
                f"effective samples a draw, {field} {M} x {N}",
                f"{share:.3f}",
                "1 (equal weights)",
                share,
                0.9,
            )
    for M, N, target in ((5, 12, 0.13), (9, 28, 0.12)):
        draws = [partial(draw, M, N, SIZE, rng=0) for draw in (fs.weighted_untf, fs.random_untf)]
        effective = draws[0]().ess
        ours, peer = np.divide([effective, SIZE], best_times(*draws))
        name = f"effective frames a second, real {M} x {N}"
        yield Row(name, f"{ours:,.0f}", f"{peer:,.0f} (the walk)", ours / peer, target)
    polytope = fs.Polytope.untf(10, 30)
    rng = np.random.default_rng(0)
    proposal = by_removal(polytope, "real")
    proposal(10, rng)
    seconds, (_, logs) = timed(lambda: proposal(20_000, rng))
    peer = effective_size(logs) / seconds
    for name, draw, target in (
        ("frames", lambda: fs.weighted_untf(10, 30, 4000, rng=0), 45),
        ("tables", lambda: fs.weighted_eigensteps(polytope, 4000, field="real", rng=0), 8),
    ):
        draw()
        seconds, draws = timed(draw)
        ours = draws.ess / seconds
        yield Row(
            f"effective {name} a second, real 10 x 30",
            f"{ours:,.0f}",
            f"{peer:,.0f} (row by row)",
            ours / peer,
            target,
        )
