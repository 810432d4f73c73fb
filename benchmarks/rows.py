"""The row-by-row engine beside Normaliz. Ours is the best of three, and Normaliz runs once."""

import numpy as np
from measuring import Row, best_times, duration, timed

import framespace as fs
from framespace.eigensteps.engines.child import run_engine
from framespace.eigensteps.engines.normaliz import normaliz_f_vector


def normaliz_listing(M, N):
    return timed(lambda: fs.vertices(fs.Polytope.untf(M, N), engine="normaliz"))


def ours(work, M, N):
    """Each run starts from fresh data, so that nothing is remembered."""
    return best_times(lambda: work(fs.Polytope.untf(M, N)), repeats=3)[0]


def rows():
    for M, N, target in [(3, 13, 105), (10, 13, 110), (4, 11, 25), (7, 11, 25)]:
        seconds, (peer, expected) = ours(fs.vertices, M, N), normaliz_listing(M, N)
        assert np.array_equal(np.asarray(expected, float), np.asarray(fs.vertices(expected.polytope), float))
        yield Row(f"listing {M} x {N}", duration(seconds), duration(peer), peer / seconds, at_least=target)
    system = fs.facets(fs.Polytope.untf(3, 11)).integer_rows()
    seconds = ours(fs.f_vector, 3, 11)
    peer, expected = timed(lambda: run_engine(normaliz_f_vector, system))
    assert tuple(expected[1:]) == fs.f_vector(fs.Polytope.untf(3, 11))
    yield Row("f-vector of 3 x 11", duration(seconds), duration(peer), peer / seconds, at_least=340)
    seconds, peer = ours(fs.count_vertices, 3, 20), normaliz_listing(3, 12)[0]
    yield Row(
        "counting 3 x 20",
        duration(seconds),
        f"{duration(peer)} (listing 3 x 12)",
        peer / seconds,
        at_least=2.6,
    )
