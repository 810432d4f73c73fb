"""The states after each group, coming from one end of the chain.

Cut a face of the polytope off at a group. All that the later groups need to know of it is its image in that
group's variables, a relatively open polytope, which is its state. Equal states merge, and their counts add.
"""

import operator
import sys
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ....base.aliases import Indices, Integers
from ....base.compiling.kernels import PYTHON_OPERATION_SECONDS, Kernel, interpreted
from ....base.numbers.rationals import integer_array
from ....base.running.progress import stage
from .budget import UNBOUNDED_SLOWDOWN
from .chain import Chain
from .meeting_kernel import corners_of, meet
from .step_kernel import step

Key = bytes | tuple[int, ...]


class Arithmetic:
    """The kernels in 64-bit integers, or in Python's own."""

    def __init__(self, unbounded: bool, nominal_seconds: float) -> None:
        """`nominal_seconds` is the least that all the steps will take in machine code."""
        operations = nominal_seconds * UNBOUNDED_SLOWDOWN / PYTHON_OPERATION_SECONDS

        def adapted(kernel: Kernel, operations: float) -> Callable[..., Any]:
            if unbounded:
                return interpreted(kernel, times=operator.mul, bit=lambda place: 1 << place)
            # The estimate is rough, so the choice is made again at each call.
            return lambda *arguments: kernel.for_work(operations)(*arguments)

        self.unbounded = unbounded
        self.dtype = np.dtype(object if unbounded else np.int64)
        self.step = adapted(step, operations)
        self.corners_of = adapted(corners_of, 0)
        self.meet = adapted(meet, 0)

    def keys(self, states: Integers, starts: Indices) -> list[Key]:
        """Each of a run of states in a form that a dict can hold."""
        if self.unbounded:
            return [tuple(states[start:stop]) for start, stop in pairwise(starts.tolist())]
        flat = states.tobytes()
        return [flat[start:stop] for start, stop in pairwise((starts * states.itemsize).tolist())]

    def state(self, key: Key) -> Integers:
        return np.array(key, dtype=object) if self.unbounded else np.frombuffer(bytearray(key), np.int64)


@dataclass(frozen=True)
class Layer:
    """The states at one group, and the edges that lead to them, sorted by their targets."""

    group: int | None  # None before the first
    states: list[Key]
    counts: Integers  # (states, dimensions lost): the faces that lead to each state
    on_bounds: list[int]  # for each state, the set of the group's bounds that are tight on it
    sources: Indices
    maps: Integers | None  # from this group's variables back to the last one's, as `step` gives them
    targets: Indices

    @property
    def size(self) -> int:
        """About how many bytes it takes, with as many again for making it."""
        arrays = (self.counts, self.sources, self.targets, self.maps)
        array_bytes = sum(array.nbytes for array in arrays if array is not None)
        return 2 * (array_bytes + len(self.states) * sys.getsizeof(self.states[-1]))


def first_layer(arithmetic: Arithmetic) -> Layer:
    """One state, with no variables."""
    states = arithmetic.keys(np.zeros(2, arithmetic.dtype), np.array([0, 2]))
    edges = np.empty(0, np.intp)
    return Layer(None, states, np.ones((1, 1), dtype=object), [0], edges, None, edges)


def next_layer(
    chain: Chain,
    layer: Layer,
    group: int,
    arithmetic: Arithmetic,
    *,
    lossy: bool = False,
    with_maps: bool = False,
) -> Layer:
    """With `lossy`, also follow the faces on which this group does not determine the one before."""
    old = layer.group
    width = 0 if old is None else len(chain.groups[old])
    links = np.array(chain.links(old, group), dtype=arithmetic.dtype)
    sums = np.array([0 if old is None else chain.sums[old], chain.sums[group]], dtype=arithmetic.dtype)
    numbers: dict[Key, int] = {}
    edges = []
    with stage("states of a row", len(layer.states)) as advance:
        for key in layer.states:
            states, starts, tight, lost, maps = arithmetic.step(
                arithmetic.state(key), links, width, sums, lossy
            )
            reached = [numbers.setdefault(new, len(numbers)) for new in arithmetic.keys(states, starts)]
            if not with_maps:
                maps = maps[:0]
            # Copies let go of the larger arrays that these are slices of.
            edges.append((np.array(reached, dtype=np.intp), tight.copy(), lost.copy(), maps.copy()))
            advance(1)
    targets, tight, lost, maps = map(np.concatenate, zip(*edges, strict=True))
    sources = np.repeat(np.arange(len(edges)), [len(reached) for reached, *_ in edges])
    order = np.argsort(targets, kind="stable")
    first_edges = order[np.searchsorted(targets[order], np.arange(len(numbers)))]
    # The first links are the two bounds on each new variable.
    bound_bits = 2 ** (2 * len(chain.groups[group])) - 1
    return Layer(
        group=group,
        states=list(numbers),
        counts=_passed_on(layer.counts, sources, targets, lost),
        on_bounds=[links & bound_bits for links in tight[first_edges].tolist()],
        sources=sources[order],
        maps=maps[order] if with_maps else None,
        targets=targets[order],
    )


def _passed_on(counts: Integers, sources: Indices, targets: Indices, lost: Indices) -> Integers:
    """Each edge adds the counts of its source to its target, shifted by the dimensions that it loses."""
    before = integer_array(counts, headroom=len(targets))
    losses = before.shape[1]
    after = np.zeros((targets.max() + 1, losses + int(lost.max())), dtype=before.dtype)
    for loss in np.unique(lost).tolist():
        np.add.at(after[:, loss : loss + losses], targets[lost == loss], before[sources[lost == loss]])
    return after
