"""Reorderings that carry one Gram matrix to another, up to the vectors' signs or phases.

Two frames differ by a unitary matrix, a reordering and phases just when their Gram matrices differ by the last two
(Chien and Waldron, arXiv:1312.5393). The method is that of graph isomorphism: label the vectors by what they look like,
refine the labels by those of their neighbours, and match one pair by trial where that leaves a choice. Once a vector is
matched, the phases of its neighbours are fixed, and the inner products among those then tell more vectors apart.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.aliases import Booleans, Indices, Numbers
from ..base.graphs import component_labels
from ..base.running.deadline import check_time

Hashes = NDArray[np.uint64]
"""Labels. Two that should differ may agree by chance, once in 2^64 times, which costs only a wasted trial."""

MULTIPLIERS = (np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB))
"""Those of the generator SplitMix64, which spread each bit of a number over all the others."""


def scrambled(numbers: Numbers) -> Hashes:
    hashes = numbers.astype(np.uint64) + MULTIPLIERS[1]
    for multiplier in MULTIPLIERS:
        hashes = (hashes ^ (hashes >> np.uint64(30))) * multiplier
    return hashes ^ (hashes >> np.uint64(31))


def clusters(values: Numbers, gap: float) -> Indices:
    """For each value the number of its cluster, in rising order. Values within the gap of each other share one."""
    distinct = np.sort(values, axis=None)
    return np.searchsorted(distinct[1:][np.diff(distinct) > gap], values, side="right")


def spanning_tree(weights: Numbers) -> list[tuple[int, int]]:
    """The edges (parent, child) of a heaviest tree from vertex 0, by Prim's method. Earlier parents win ties."""
    best = weights[0].astype(float)
    parents = np.zeros(len(weights), np.intp)
    is_waiting = np.arange(len(weights)) > 0
    edges = []
    for _ in range(len(weights) - 1):
        child = int(np.where(is_waiting, best, -np.inf).argmax())
        edges.append((int(parents[child]), child))
        is_waiting[child] = False
        is_better = weights[child] > best
        best[is_better] = weights[child, is_better]
        parents[is_better] = child
    return edges


def unit_phases(numbers: Numbers) -> Numbers:
    return np.where(numbers == 0, 1, np.sign(numbers))


def phases_between(first: Numbers, second: Numbers) -> Numbers:
    """The p for which conj(p_i)·first_ij·p_j is nearest to second_ij, as the largest entries decide it."""
    ratios = first.conj() * second
    steps = unit_phases(ratios)
    phases = np.ones(len(first), steps.dtype)
    for parent, child in spanning_tree(np.abs(ratios)):
        phases[child] = phases[parent] * steps[parent, child]
    return unit_phases(phases @ ratios)  # which averages out the noise along the tree


class _Node(NamedTuple):
    """A partial matching. Each array has one half for the first matrix and one for the second."""

    labels: Hashes  # (2, N): vectors can be matched only if their labels agree
    phases: Numbers  # (2, N): 0 where the phase is still free
    edges: Hashes  # (2, N, N)
    drift: float = 0.0  # a bound on the error of the phases


class Matcher:
    """A search for orders such that vector j of the second matrix is vector order[j] of the first.

    Entries within `gap` of each other are never told apart, so `accepts` has the last word on each order.
    """

    def __init__(
        self, grams: Numbers, kinds: Indices, gap: float, accepts: Callable[[Indices], bool]
    ) -> None:
        """`grams` is (2, N, N). Only vectors of one kind can be matched, and `kinds` is (2, N)."""
        self.grams = grams
        self.gap = gap
        self.accepts = accepts
        self.largest = np.abs(grams).max()
        self.sizes = clusters(np.append(np.abs(grams), 0), gap)[:-1].reshape(grams.shape)  # 0 is orthogonal
        is_alone = np.count_nonzero(self.sizes, axis=2) <= 1
        labels = scrambled(scrambled(kinds) + np.diagonal(self.sizes, axis1=1, axis2=2).astype(np.uint64))
        self.root = self._refined(_Node(labels, is_alone.astype(grams.dtype), scrambled(self.sizes)))

    def first_order(self) -> Indices | None:
        return self._search(self.root)

    def group(self, surely_accepts: Callable[[Indices], bool] | None = None) -> tuple[int, list[Indices]]:
        """For two equal matrices: the number of orders, and some that generate them.

        It is the product of the orbits' lengths down a chain of stabilisers. `surely_accepts` is a quick test that
        may miss an order. With it, each step of a search first tries to leave all the other vectors where they are.
        """
        assert self.root is not None
        chain = []
        node = self.root
        while (vector := self._next_vector(node)) is not None:
            chain.append((node, vector))
            node = self._matched(node, vector, vector)
            assert node is not None
        N = self.grams.shape[1]
        count = 1
        generators: list[Indices] = []
        orbits = np.arange(N)
        for node, vector in reversed(chain):
            out_of_reach: list[int] = []
            for image in np.flatnonzero(node.labels[1] == node.labels[0, vector]).tolist():
                if orbits[image] in orbits[[vector, *out_of_reach]]:
                    continue
                if (order := self._search(self._matched(node, vector, image), surely_accepts)) is None:
                    out_of_reach.append(image)
                else:
                    generators.append(order)
                    orbits = component_labels(N, np.column_stack([orbits, orbits[order]]))[orbits]
            count *= int((orbits == orbits[vector]).sum())
        return count, generators

    def _search(
        self, start: _Node | None, surely_accepts: Callable[[Indices], bool] | None = None
    ) -> Indices | None:
        """Depth first. A stack holds the trials that are left, since there can be more levels than Python allows."""
        stack: list[Iterator[_Node | None]] = [iter([start])]
        while stack:
            check_time()
            node = next((trial for trial in stack[-1] if trial is not None), None)
            if node is None:
                stack.pop()
            elif surely_accepts and (guess := _moving_few(node.labels)) is not None and surely_accepts(guess):
                return guess
            elif (vector := self._next_vector(node)) is not None:
                # Orthogonal parts that match are alike, so no other way to match the earlier ones could help.
                if not node.phases[0, vector]:
                    stack.clear()
                stack.append(self._trials(node, vector))
            else:
                order = np.empty(node.labels.shape[1], np.intp)
                order[np.argsort(node.labels[1])] = np.argsort(node.labels[0])
                if self.accepts(order):
                    return order
        return None

    def _trials(self, node: _Node, vector: int) -> Iterator[_Node | None]:
        tried: list[int] = []
        for image in np.flatnonzero(node.labels[1] == node.labels[0, vector]).tolist():
            is_a_repeat = (self.sizes[1, image, tried] == self.sizes[1, image, image]).any()
            if not is_a_repeat:
                tried.append(image)
                yield self._matched(node, vector, image)

    def _next_vector(self, node: _Node) -> int | None:
        """One with the fewest choices. A new orthogonal part is begun only when the earlier ones are matched."""
        choices = _cell_sizes(node.labels[0])
        is_fixed = node.phases[0] != 0
        for is_open in (is_fixed & (choices > 1), ~is_fixed):
            if is_open.any():
                return int(np.where(is_open, choices, math.inf).argmin())
        return None

    def _matched(self, node: _Node, vector: int, image: int) -> _Node | None:
        pair = ([0, 1], [vector, image])
        labels = node.labels.copy()
        labels[pair] = scrambled(~labels[pair])
        phases = node.phases.copy()
        phases[pair] = unit_phases(phases[pair])
        return self._refined(node._replace(labels=labels, phases=phases))

    def _refined(self, node: _Node) -> _Node | None:
        """The node with all that follows from it, or None if the two halves then differ."""
        while True:
            labels = _stable_labels(node.labels, node.edges)
            if labels is None:
                return None
            node = node._replace(labels=labels)
            is_anchor = (node.phases[0] != 0) & (_cell_sizes(labels[0]) == 1)
            if not self.sizes[0][is_anchor][:, node.phases[0] == 0].any():
                return node
            node = self._with_more_phases(node, is_anchor)

    def _with_more_phases(self, node: _Node, is_anchor: Booleans) -> _Node:
        """Each free neighbour of a matched vector gets the phase that makes their inner product positive."""
        phases = node.phases.copy()
        places = is_anchor[np.argsort(node.labels[0])]
        weakest = math.inf
        for half in range(2):
            anchors = np.argsort(node.labels[half])[places]
            sizes = self.sizes[half, anchors]
            reached = np.flatnonzero((phases[half] == 0) & sizes.any(axis=0))
            chosen = anchors[sizes[:, reached].argmax(axis=0)]
            products = self.grams[half, chosen, reached]
            phases[half, reached] = phases[half, chosen] * unit_phases(products).conj()
            weakest = min(weakest, np.abs(products).min(initial=math.inf))
        turned = phases.conj()[:, :, None] * self.grams * phases[:, None]
        if np.iscomplexobj(turned):
            drift = node.drift + self.gap / weakest
            gap = self.gap + 2 * drift * self.largest
            real_codes = clusters(np.real(turned), gap)
            imaginary_codes = clusters(np.imag(turned), gap)
            codes = scrambled(real_codes) + imaginary_codes.astype(np.uint64)
        else:
            drift = 0.0
            codes = scrambled(np.sign(turned).astype(np.int64) * (self.sizes > 0))
        labels = node.labels + (phases != 0)
        return _Node(labels, phases, scrambled(codes + self.sizes.astype(np.uint64) * MULTIPLIERS[0]), drift)


def _moving_few(labels: Hashes) -> Indices | None:
    """An order that matches the labels, and moves only the vectors that it must. None if those are most of them."""
    order = np.arange(labels.shape[1])
    moved = np.flatnonzero(labels[0] != labels[1])
    if 2 * len(moved) > len(order):
        return None
    order[moved[np.argsort(labels[1, moved], kind="stable")]] = moved[
        np.argsort(labels[0, moved], kind="stable")
    ]
    return order


def _cell_sizes(labels: Hashes) -> Indices:
    """For each vector, how many have its label."""
    ordered = np.sort(labels)
    return np.searchsorted(ordered, labels, side="right") - np.searchsorted(ordered, labels)


def _stable_labels(labels: Hashes, edges: Hashes) -> Hashes | None:
    """Mix each label with those of the other vectors, until that tells no more apart."""
    count = -1
    while True:
        labels = scrambled(labels * MULTIPLIERS[0] + (edges @ labels[:, :, None])[:, :, 0])
        ordered = np.sort(labels, axis=1)
        if (ordered[0] != ordered[1]).any():
            return None
        earlier, count = count, int(np.count_nonzero(np.diff(ordered[0]))) + 1
        if count in (earlier, len(ordered[0])):
            return labels
