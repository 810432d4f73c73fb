"""The counts of sheets and components beside `facets`, and `frame_path` beside `nearest_frame`."""

from functools import partial

import numpy as np
from measuring import Row, best_times, duration, timed

import framespace as fs


def rows():
    peer = timed(lambda: fs.facets(fs.Polytope.untf(64, 256)))[0]
    for count, target in [(fs.count_sheets, 0.003), (fs.count_components, 0.03)]:
        ours = timed(partial(count, fs.Polytope.untf(64, 256)))[0]
        yield Row(
            f"{count.__name__}, 64 x 256",
            duration(ours),
            f"{duration(peer)} (facets)",
            ours / peer,
            at_most=target,
        )
    for field in ("real", "complex"):
        start, end = fs.random_untf(10, 30, 2, field=field, rng=0)
        near = start + 0.01 * np.random.default_rng(0).standard_normal(start.shape)
        ours, peer = best_times(partial(fs.frame_path, start, end, 100), partial(fs.nearest_frame, near))
        yield Row(
            f"a {field} path of 100 steps, 10 x 30",
            duration(ours),
            f"{duration(peer)} (nearest_frame, from 0.01 away in each entry)",
            ours / peer,
            at_most=65,
        )
