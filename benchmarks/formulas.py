"""Exact formulas beside the volumes that they generalise, and the walks on a slice and a facet beside hopsy."""

from functools import partial

from eigenstep_walks import hopsy_rate, rate
from measuring import Row, best_times, duration

import framespace as fs
from framespace.eigensteps.engines.child import run_engine
from framespace.eigensteps.engines.normaliz import normaliz_volume

UNTF = fs.Polytope.untf


def by_normaliz(polytope):
    """As `volume` calls it, in a process of its own."""
    return run_engine(normaliz_volume, fs.facets(polytope).integer_rows())


def family():
    return fs.Family(["5/3+t", "5/3", "5/3-t"], [1] * 5)


def rows():
    member = fs.Polytope(["1.9", "1.7", "1.5", "0.9"], ["1.3", "1.25", "1.2", "1.15", "1.1"])
    six = partial(fs.Family, ["1.9+t", "1.7", "1.5", "0.9-t"], member.squared_lengths)
    cases = [
        (
            "the centroid of 3 x 12",
            partial(fs.centroid, UNTF(3, 12)),
            partial(fs.volume, UNTF(3, 12)),
            "volume",
            110,
        ),
        (
            "the Ehrhart polynomial of 4 x 12",
            partial(fs.ehrhart_polynomial, UNTF(4, 12)),
            partial(fs.volume, UNTF(4, 12)),
            "volume",
            1.4,
        ),
        (
            "a marginal of 3 x 7",
            partial(fs.marginal, UNTF(3, 7), (3, 2)),
            partial(by_normaliz, UNTF(3, 7)),
            "Normaliz",
            2.4,
        ),
        (
            "a family of dimension 5",
            lambda: family().volume,
            partial(by_normaliz, family().at("1/4")),
            "Normaliz",
            15,
        ),
        ("a family of dimension 6", lambda: six().volume, partial(by_normaliz, member), "Normaliz", 115),
    ]
    for name, work, peer_work, peer_name, target in cases:
        ours, peer = best_times(work, peer_work, repeats=2)
        yield Row(name, duration(ours), f"{duration(peer)} ({peer_name})", ours / peer, at_most=target)

    polytope = UNTF(4, 10)
    facet = fs.faces(polytope, polytope.dimension - 1)[0]
    for name, region in [("slice", polytope.slice({(5, 2): "8/5"})), ("facet", facet)]:
        peer = max(hopsy_rate(region, rounded) for rounded in (False, True))
        ours = rate(region, 50_000, "complex")
        yield Row(
            f"least ESS per second on a {name} of 4 x 10",
            f"{ours:,.0f}",
            f"{peer:,.0f} (hopsy)",
            ours / peer,
            at_least=8,
        )
