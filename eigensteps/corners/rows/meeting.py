"""The vertices' values in the middle group, where the states from the two ends meet."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise, product
from typing import NamedTuple

import numpy as np

from ....base.aliases import Floats, Indices, Integers
from ....base.running.progress import stage
from .chain import Chain
from .layers import Arithmetic, Layer
from .meeting_kernel import overlapping

PAIRS_AT_ONCE = 2**21
"""The pairs of states that one compiled call looks at, which takes a fraction of a second."""

STATES_AT_ONCE = 4096
"""The states whose vertices are held together, in a few megabytes."""


class Meetings(NamedTuple):
    """Pairs of states, one from each end, and their common points as rows [numerators, denominator]."""

    forward: Indices
    backward: Indices
    points: Integers


def meetings(chain: Chain, forward: Layer, backward: Layer, arithmetic: Arithmetic) -> Iterator[Meetings]:
    """Two states give vertices exactly when their affine hulls meet in one point, and it lies inside both."""
    assert forward.group is not None
    width = len(chain.groups[forward.group])
    # The states from both ends are numbered in one list, the forward ones first.
    states = [arithmetic.state(key) for key in forward.states + backward.states]
    flat = np.concatenate(states)
    starts = np.cumsum([0, *map(len, states)])
    boxes = _boxes(states, width, chain.sums[forward.group], arithmetic)
    forward_kinds = _by_kind(forward, states, 0)
    backward_kinds = _by_kind(backward, states, len(forward.states))
    # Both must lie on the same bounds, and between them have enough equalities.
    blocks = []
    for on_bounds, by_equalities in forward_kinds.items():
        for (here, ours), (there, theirs) in product(
            by_equalities.items(), backward_kinds[on_bounds].items()
        ):
            if here + there > width:
                blocks.append((np.array(ours), np.array(theirs)[np.argsort(boxes[theirs, 0])]))
    with stage("pairs of states", sum(len(ours) * len(theirs) for ours, theirs in blocks)) as advance:
        for ours, theirs in blocks:
            their_boxes = boxes[theirs]
            for some in np.array_split(ours, math.ceil(len(ours) * len(theirs) / PAIRS_AT_ONCE)):
                find_overlaps = overlapping.for_work(len(some) * their_boxes.size)
                i, j = np.divmod(find_overlaps(boxes[some], their_boxes), len(theirs))
                chosen, points = arithmetic.meet(flat, starts[some[i]], starts[theirs[j]], width)
                yield Meetings(some[i[chosen]], theirs[j[chosen]] - len(forward.states), points.copy())
                advance(len(some) * len(theirs))


def _by_kind(layer: Layer, states: list[Integers], first_number: int) -> dict[int, dict[int, list[int]]]:
    """The numbers of a layer's states, by the bounds that they lie on and then by their number of equalities."""
    kinds: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, on_bounds in enumerate(layer.on_bounds, first_number):
        kinds[on_bounds][int(states[number][0])].append(number)
    return kinds


def _boxes(states: list[Integers], width: int, total: int, arithmetic: Arithmetic) -> Floats:
    """For each state the least value of some linear forms, then the negative of their greatest, as shares of the sum.

    Beside the variables, the forms are their sums and gaps, which rule out most pairs that plain boxes let through.
    """
    sums = np.array([0, total], dtype=arithmetic.dtype)
    axes = np.eye(width)
    forms = list(axes)
    # In narrower groups the fixed total makes these redundant.
    if width > 3:
        forms += [a + b for a, b in combinations(axes, 2)]
    if width > 2:
        forms += [a - b for a, b in pairwise(axes)]
    boxes = []
    for start in range(0, len(states), STATES_AT_ONCE):
        corners = [
            arithmetic.corners_of(state, width, sums) for state in states[start : start + STATES_AT_ONCE]
        ]
        points = np.concatenate(corners)
        values = (points[:, :-1] / total / points[:, -1:]).astype(float) @ np.transpose(forms)
        first_corners = np.cumsum([0, *map(len, corners[:-1])])
        boxes.append(np.minimum.reduceat(np.hstack([values, -values]), first_corners))
    return np.concatenate(boxes)
