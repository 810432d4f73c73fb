"""Coordinates on the tables that meet some equations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ...base.aliases import Indices, Numbers
from ...base.numbers.elimination import Sparse
from ..chart import Chart, Form
from ..layout import Layout
from ..vocabulary import Entry, Tables
from .region import Equation


@dataclass(frozen=True)
class SectionChart(Chart):
    """Each variable is an affine function of the coordinates. Its coefficients need not be integers."""

    forms: list[Any]  # for each variable

    @property
    def sums(self) -> Numbers:
        return np.array([offset for _, offset in self.forms], dtype=object)

    @property
    def denominator(self) -> int:
        return math.lcm(*(value.denominator for terms, _ in self.forms for value in terms.values()))

    @cached_property
    def numerators(self) -> Indices:
        """The coefficients (variables, coordinates), times the denominator."""
        matrix = np.zeros((len(self.forms), len(self.entries)), np.int64)
        denominator = self.denominator
        for variable, (terms, _) in enumerate(self.forms):
            matrix[variable, list(terms)] = [int(value * denominator) for value in terms.values()]
        return matrix

    def tables(self, points: Numbers, constants: Numbers, sums: Numbers) -> Tables:
        variables = np.tile(sums, (len(points), 1))
        if self.entries:
            # Variables that are tied share one product, so that they are equal in floats too.
            distinct, places = np.unique(self.numerators, axis=0, return_inverse=True)
            moved = (points @ distinct.T.astype(points.dtype))[:, places.ravel()]
            if (denominator := self.denominator) > 1:
                is_whole = all(isinstance(value, int | np.integer) for value in moved.flat)
                moved = moved // denominator if is_whole else moved / denominator
            variables = variables + moved
        return self.layout.tables(variables, constants)

    def form(self, node: int) -> Form:
        return ({}, self.layout.constants[node]) if node < 0 else self.forms[node]

    def difference(self, lower: int, upper: int) -> Form:
        """A positive multiple of lower − upper, with integer coefficients."""
        (terms, constant), (others, other_constant) = self.form(lower), self.form(upper)
        terms = _added(terms, others, -1)
        scale = math.lcm(*(value.denominator for value in terms.values()))
        return {place: int(terms[place] * scale) for place in sorted(terms)}, (
            constant - other_constant
        ) * scale


def chart_on(layout: Layout, equations: Sequence[Equation], preferred: Sequence[Entry]) -> SectionChart:
    """Solve consistent equations, keeping the earliest preferred entries as coordinates.

    The chart's layout has a finer unit, in which every constant term is an integer.
    """
    named: dict[int, Entry] = {}
    for n, m in [*preferred, *layout.free_entries()]:
        named.setdefault(int(layout.nodes[n, m - 1]), (n, m))
    ranks = {variable: rank for rank, variable in enumerate(named)}
    solved: dict[int, tuple[Sparse, Any]] = {}
    for equation in equations:
        _eliminate(solved, equation, ranks)
    kept = [variable for variable in named if variable >= 0 and variable not in solved]
    places = {variable: place for place, variable in enumerate(kept)}
    finer = math.lcm(*(offset.denominator for _, offset in solved.values()))
    forms = []
    for variable in range(layout.variable_count):
        terms, offset = solved.get(variable, ({variable: 1}, 0))
        forms.append(({places[other]: value for other, value in terms.items()}, int(offset * finer)))
    layout = replace(
        layout,
        unit=layout.unit / finer,
        constants=layout.constants * finer,
        group_sums=layout.group_sums * finer,
    )
    return SectionChart(layout, tuple(named[variable] for variable in kept), np.array(kept, np.intp), forms)


def _eliminate(solved: dict[int, tuple[Sparse, Any]], equation: Equation, ranks: dict[int, int]) -> None:
    """One step of Gauss and Jordan. A solved variable is a sum over unsolved ones, plus a constant."""
    terms: Sparse = {}
    constant = -Fraction(equation[1])
    for variable, value in equation[0].items():
        others, offset = solved.get(variable, ({variable: 1}, 0))
        terms = _added(terms, others, value)
        constant += value * offset
    if not terms:
        return
    pivot = max(terms, key=ranks.__getitem__)
    factor = Fraction(-1, 1) / terms.pop(pivot)
    terms = _added({}, terms, factor)
    for variable, (others, offset) in solved.items():
        if (value := others.pop(pivot, None)) is not None:
            solved[variable] = _added(others, terms, value), offset + value * factor * constant
    solved[pivot] = terms, factor * constant


def _added(first: dict[int, Any], second: dict[int, Any], factor: Any) -> dict[int, Any]:
    total = {key: first.get(key, 0) + factor * second.get(key, 0) for key in first | second}
    return {key: value for key, value in total.items() if value}
