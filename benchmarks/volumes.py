"""Exact volumes beside Normaliz, and estimates beside their stated aim."""

import math
from functools import partial

from measuring import Row, best_times, duration, timed

import framespace as fs
from framespace.eigensteps.engines.child import run_engine
from framespace.eigensteps.engines.normaliz import normaliz_volume


def rows():
    polytope = fs.Polytope.untf(3, 12)
    peer, normalised = timed(partial(run_engine, normaliz_volume, fs.facets(polytope).integer_rows()))
    ours = best_times(lambda: fs.volume(fs.Polytope.untf(3, 12)))[0]
    assert fs.volume(polytope) * math.factorial(polytope.dimension) == normalised
    yield Row(
        "exact volume, 3 x 12", duration(ours), f"{duration(peer)} (Normaliz)", peer / ours, at_least=250
    )
    fs.estimate_volume(polytope, rng=0)
    seconds, found = timed(partial(fs.estimate_volume, fs.Polytope.untf(20, 60), rng=0))
    yield Row(
        "error of the estimate, 20 x 60",
        f"{found.error:.3f} in {duration(seconds)}",
        "0.05",
        found.error / 0.05,
        at_most=0.6,
    )
