"""A linear objective in each form that a user may give, as exact weights on the layout's nodes."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Real
from ...base.arguments import generator, plain_array
from ...base.numbers.elimination import Sparse
from ...base.numbers.rationals import read_number
from ..regions.region import Region
from ..tables import read_entry
from ..vocabulary import Entry, show_entry

Objective = Mapping[Entry, Real] | ArrayLike | Callable[[Floats], float]


LINEARITY = 1e-9
"""How far a function may miss its linear model, relative to its size, and still count as linear."""


def _weights_of(polytope: Region, function: Callable[[Floats], float]) -> Floats:
    """Read the weights off a function of a table, and check at one more point that it is linear."""
    scale = polytope.scale or 1.0
    d = polytope.dimension
    constant = float(function(polytope.table(np.zeros(d))))
    weights = np.array([function(polytope.table(scale * np.eye(1, d, j)[0])) - constant for j in range(d)])
    probe = generator(0).uniform(0, 1, d)
    miss = function(polytope.table(scale * probe)) - constant - weights @ probe
    if not abs(miss) <= LINEARITY * (abs(constant) + np.abs(weights).sum()):
        raise ValueError("the objective is not a linear function of the table")
    return weights / scale


def on_nodes(polytope: Region, objective: Objective) -> Sparse:
    """The objective's weight on each node of the layout."""
    weights = defaultdict(Fraction)
    for node, value, name in _terms(polytope, objective):
        weights[node] += Fraction(read_number(value, name))
    return dict(weights)


def _terms(polytope: Region, objective: Objective) -> Iterator[tuple[int, Real, str]]:
    """Each term's node, its weight as given, and what to call that weight in an error."""
    nodes = polytope.layout.nodes
    if isinstance(objective, Mapping):
        for entry, value in objective.items():
            n, m = read_entry(entry, nodes.shape)
            yield int(nodes[n, m - 1]), value, f"the weight of {show_entry((n, m))}"
        return
    given = _weights_of(polytope, objective) if callable(objective) else plain_array(objective)
    array = np.array(given, dtype=object)
    if array.shape not in ((polytope.dimension,), nodes.shape):
        raise ValueError(
            "an objective is a dict from entries (n, m) to weights, or finite weights for the "
            f"{polytope.dimension} coordinates or for a whole table {nodes.shape}"
        )
    weighted_nodes = polytope.chart.kept if array.ndim == 1 else nodes.ravel()
    for node, value in zip(weighted_nodes.tolist(), array.flat, strict=True):
        weight = int(value) if isinstance(value, bool) else value
        yield node, weight, "an objective is made of finite weights, and one"


def on_coordinates(polytope: Region, objective: Objective) -> tuple[Floats, float]:
    """The same in floats, as weights on the coordinates and a constant."""
    if isinstance(objective, np.ndarray) and objective.shape == (polytope.dimension,):
        return objective, 0.0
    weights = np.zeros(polytope.dimension)
    constant = 0.0
    for node, weight in on_nodes(polytope, objective).items():
        coefficients, offset = polytope.chart.form(node)
        weights[list(coefficients)] += float(weight) * np.array(list(coefficients.values()), float)
        constant += float(weight * offset * polytope.layout.unit)
    return weights, constant
