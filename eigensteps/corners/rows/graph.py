"""The vertices as paths through a layered graph: counted, and found by their number."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ....base.aliases import Indices, Integers
from ....base.limits import check_memory
from ....base.numbers.rationals import SAFE_INTEGER, integer_array
from ...polytope import Polytope
from ...regions.region import check_exact_corners
from .budget import STILL_WORKS, Budget, least_seconds
from .chain import Chain, chain_of
from .layers import Arithmetic, Layer, first_layer, next_layer
from .meeting import Meetings, meetings
from .step_kernel import step

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Graph:
    """Vertex number k belongs to the meeting with starts[meeting] ≤ k, and to one path back from it on each side."""

    chain: Chain
    sides: tuple[list[Layer], list[Layer]]
    met: Meetings
    starts: Integers

    @property
    def count(self) -> int:
        return int(self.starts[-1])

    def variables(self, numbers: Integers) -> tuple[Integers, int]:
        """The variables of the vertices with these numbers, as numerators over one denominator."""
        numbers = numbers.astype(self.starts.dtype)
        meeting = np.searchsorted(self.starts, numbers, side="right") - 1
        # Within its meeting, a vertex's number has two digits: its path on the one side and on the other.
        within = numbers - self.starts[meeting]
        backward_paths = self.sides[1][-1].counts[self.met.backward[meeting], 0].astype(self.starts.dtype)
        halves = [
            (self.sides[0], self.met.forward, within // backward_paths),
            (self.sides[1], self.met.backward, within % backward_paths),
        ]
        pieces = []
        for layers, states, paths in halves:
            # Many vertices share a half, which is traced once.
            _, distinct, spread = np.unique(
                self.starts[meeting] + paths, return_index=True, return_inverse=True
            )
            traced = _trace(
                layers, states[meeting[distinct]], paths[distinct], self.met.points[meeting[distinct]]
            )
            pieces += [(self.chain.groups[group], points, spread) for group, points in traced]
        denominator = math.lcm(*(d for _, points, _ in pieces for d in np.unique(points[:, -1]).tolist()))
        dtype = integer_array([max(self.chain.sums)], headroom=2 * denominator).dtype
        values = np.empty((len(self.chain.bounds), len(numbers)), dtype)
        for group, points, spread in pieces:
            points = points.astype(dtype)
            numerators = points[:, :-1] * (denominator // points[:, -1:])
            values[group.start : group.stop] = np.take(numerators.T, spread, axis=1)
        return values.T, denominator


def _trace(
    layers: list[Layer], states: Indices, paths: Integers, points: Integers
) -> Iterator[tuple[int, Integers]]:
    """Each group's values, from the middle outwards, along the paths with these numbers into these states."""
    for before, layer in reversed(list(pairwise(layers))):
        assert layer.group is not None and layer.maps is not None
        yield layer.group, points
        if before.group is None:
            return
        weights = integer_array(before.counts[:, 0], headroom=len(layer.sources))[layer.sources]
        starts = np.cumsum(weights) - weights
        places = starts[np.searchsorted(layer.targets, states)] + paths.astype(starts.dtype)
        edges = np.searchsorted(starts, places, side="right") - 1
        states = layer.sources[edges]
        paths = places - starts[edges]
        points = _mapped(layer.maps[edges], points)


def _mapped(maps: Integers, points: Integers) -> Integers:
    """The old variables of each point [numerators, denominator].

    They come from its own rows [d, a, c] with d·old + a·new + c = 0.
    """
    width = maps.shape[1]
    divisors = integer_array(maps[:, :, 0], headroom=int(maps[:, :, 0].max()) ** (width - 1))
    common = np.lcm.reduce(divisors, axis=1, keepdims=True)
    largest_coefficients = np.abs(maps[:, :, 1:]).max(axis=(0, 1)).astype(object)
    largest_sum = largest_coefficients @ np.abs(points).max(axis=0).astype(object)
    dtype = integer_array([largest_sum + int(points[:, -1].max())], headroom=int(common.max())).dtype
    maps, points, common = (array.astype(dtype, copy=False) for array in (maps, points, common))
    numerators = -(maps[:, :, 1:] * points[:, None, :]).sum(axis=2) * (common // maps[:, :, 0])
    mapped = np.hstack([numerators, common * points[:, -1:]])
    return mapped // np.gcd.reduce(mapped[:, ::-1], axis=1, keepdims=True)


def _exactly(
    polytope: Polytope, max_seconds: float | None, work: Callable[[Chain, Arithmetic, Budget], Answer]
) -> Answer:
    """Do the work in 64-bit integers, or again in unbounded ones."""
    if max_seconds is not None and not (isinstance(max_seconds, int | float) and max_seconds >= 0):
        raise ValueError(f"max_seconds must be a number from 0 up, or None, not {max_seconds!r}")
    check_exact_corners(polytope)
    seconds = least_seconds(polytope)
    Budget(max_seconds, polytope.dimension).refuse_past(seconds)
    chain = chain_of(polytope)
    with suppress(OverflowError):
        if max(chain.sums) < SAFE_INTEGER:
            return work(chain, Arithmetic(False, seconds), Budget(max_seconds, polytope.dimension))
    return work(chain, Arithmetic(True, seconds), Budget(max_seconds, polytope.dimension, unbounded=True))


def _sides(
    chain: Chain, arithmetic: Arithmetic, budget: Budget, with_maps: bool
) -> tuple[list[Layer], list[Layer]]:
    """Grow the smaller side, until both have reached the same group."""
    forward, backward = [first_layer(arithmetic)], [first_layer(arithmetic)]
    count = len(chain.groups)
    widths = [len(group) for group in chain.groups]

    def size(side: list[Layer]) -> tuple[int, int]:
        """A side that has not begun is the smallest."""
        return (len(side[-1].states), len(side)) if len(side) > 1 else (0, 0)

    # The middle group is reached from both ends, so there is one step more than there are groups.
    for _ in range(count + 1):
        budget.check(
            [[len(layer.states) for layer in side] for side in (forward, backward)], [widths, widths[::-1]]
        )
        if size(backward) < size(forward):
            side, group = backward, count - len(backward)
        else:
            side, group = forward, len(forward) - 1
        side.append(next_layer(chain, side[-1], group, arithmetic, with_maps=with_maps))
        check_memory(sum(layer.size for layer in forward + backward), "the graph of states", STILL_WORKS)
    return forward, backward


def _products(sides: tuple[list[Layer], list[Layer]], met: Meetings) -> Integers:
    """The number of vertices at each meeting."""
    forward = sides[0][-1].counts[met.forward, 0]
    backward = sides[1][-1].counts[met.backward, 0]
    return integer_array(forward, headroom=int(backward.max(initial=0)) * len(backward)) * backward


def count_paths(polytope: Polytope, max_seconds: float | None) -> int:
    def work(chain: Chain, arithmetic: Arithmetic, budget: Budget) -> int:
        sides = _sides(chain, arithmetic, budget, with_maps=False)
        return sum(
            int(_products(sides, met).sum())
            for met in meetings(chain, sides[0][-1], sides[1][-1], arithmetic)
        )

    return _exactly(polytope, max_seconds, work)


def graph_of(polytope: Polytope, max_seconds: float | None) -> Graph:
    def work(chain: Chain, arithmetic: Arithmetic, budget: Budget) -> Graph:
        sides = _sides(chain, arithmetic, budget, with_maps=True)
        found = []
        size = 0
        for met in meetings(chain, sides[0][-1], sides[1][-1], arithmetic):
            found.append(met)
            size += 3 * sum(array.nbytes for array in met)
            check_memory(size, "the graph of states", "count the vertices, which takes less")
        met = Meetings(*map(np.concatenate, zip(*found, strict=True)))
        return Graph(chain, sides, met, np.cumsum(np.append(0, _products(sides, met))))

    return _exactly(polytope, max_seconds, work)


def count_faces(polytope: Polytope, max_seconds: float | None) -> list[int]:
    """The f-vector. A face's dimension is what it has lost on the way, and that of its last state."""

    def work(chain: Chain, arithmetic: Arithmetic, budget: Budget) -> list[int]:
        layer = first_layer(arithmetic)
        sizes = [1]
        widths = [len(group) for group in chain.groups]
        for group in range(len(widths)):
            budget.check([sizes], [widths])
            layer = next_layer(chain, layer, group, arithmetic, lossy=True)
            sizes.append(len(layer.states))
        counts = [0] * (polytope.dimension + 1)
        for key, by_loss in zip(layer.states, layer.counts.tolist(), strict=True):
            equalities = int(arithmetic.state(key)[0])
            for dimension, count in enumerate(by_loss, widths[-1] - equalities):
                if count:
                    counts[dimension] += count
        return counts

    return _exactly(polytope, max_seconds, work)


def is_worth_compiling(seconds_without: float) -> bool:
    """Whether to use this engine for work that another would do in this time. If not, that time counts toward it."""
    if step.is_worth_compiling(seconds_without):
        return True
    step.seconds_without += seconds_without
    return False
