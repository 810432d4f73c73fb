"""The polytope as a chain of groups of variables, in which an inequality joins only neighbours."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ...geometry.ranges import ranges_in_fractions
from ...polytope import Polytope


@dataclass(frozen=True)
class Chain:
    """Groups in order, part after part. Numbers are in the layout's unit."""

    groups: list[range]
    sums: list[int]
    bounds: dict[int, tuple[Fraction, Fraction]]  # for each variable
    above: dict[int, list[int]]  # for each variable, those that interlacing puts directly above it

    def links(self, old: int | None, new: int) -> list[list[int]]:
        """The rows (a, c) of a step between two groups: first the bounds on the new one, then the interlacing.

        The exact ranges are redundant in the whole polytope. Here they cut off states that lead nowhere.
        """
        old_variables = () if old is None else self.groups[old]
        variables = [*old_variables, *self.groups[new]]

        def row(terms: dict[int, int], constant: int) -> list[int]:
            return [*(terms.get(variable, 0) for variable in variables), constant]

        rows = []
        for variable in self.groups[new]:
            low, high = self.bounds[variable]
            rows += [
                row({variable: low.denominator}, -low.numerator),
                row({variable: -high.denominator}, high.numerator),
            ]
        pairs = [
            (lower, upper) for lower in variables for upper in self.above.get(lower, ()) if upper in variables
        ]
        return rows + [row({upper: 1, lower: -1}, 0) for lower, upper in pairs]


def chain_of(polytope: Polytope) -> Chain:
    layout = polytope.layout
    above = defaultdict(list)
    for lower, upper in polytope.inequalities().nodes.tolist():
        if min(lower, upper) >= 0:
            above[lower].append(upper)
    free = layout.free_entries()
    ranges = ranges_in_fractions(polytope, free)
    bounds = {
        v: (ranges[entry][0] / layout.unit, ranges[entry][1] / layout.unit) for v, entry in enumerate(free)
    }
    groups = [range(*ends) for ends in pairwise(layout.group_starts.tolist())]
    order = np.argsort(layout.group_parts, kind="stable").tolist()
    return Chain([groups[g] for g in order], [int(layout.group_sums[g]) for g in order], bounds, dict(above))
