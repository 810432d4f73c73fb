"""Sparse square systems of linear equations, solved in exact arithmetic."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..aliases import Exact

Sparse = dict[int, Exact]
"""The nonzero entries of a row or a vector, by index."""


class _Pivot(NamedTuple):
    row_number: int
    column: int
    row: Sparse
    multiples: Sparse  # of this row, that were taken from each later row


class Factors:
    """Gaussian elimination that always takes the shortest row, so that rows such as x − y cause no fill."""

    def __init__(self, matrix: Sequence[Sparse], allow_singular: bool = False) -> None:
        """With `allow_singular`, a row that depends on the others is ignored."""
        rows = {i: dict(row) for i, row in enumerate(matrix)}
        holders: dict[int, set[int]] = defaultdict(set)  # for each column, the rows that have an entry in it
        for i, row in rows.items():
            for column in row:
                holders[column].add(i)
        waiting = sorted((len(row), i) for i, row in rows.items())
        self.pivots: list[_Pivot] = []
        while waiting:
            length, i = heapq.heappop(waiting)
            is_outdated = i not in rows or len(rows[i]) != length
            if is_outdated or (length == 0 and allow_singular):
                continue
            if length == 0:
                raise ZeroDivisionError("the matrix is singular")
            pivot = _eliminate(rows, holders, i)
            self.pivots.append(pivot)
            for k in pivot.multiples:
                heapq.heappush(waiting, (len(rows[k]), k))

    def solve(self, right: Sequence[Exact]) -> list[Exact]:
        """The x with A x = right."""
        right = list(right)
        solution: list[Exact] = [0] * len(right)
        for i, _, _, multiples in self.pivots:
            for k, multiple in multiples.items():
                right[k] -= multiple * right[i]
        for i, column, row, _ in reversed(self.pivots):
            solution[column] = _quotient(right[i] - sparse_dot(row, solution), row[column])
        return solution

    def solve_transposed(self, right: Sparse) -> list[Exact]:
        """The y with Aᵀ y = right."""
        rest: Sparse = defaultdict(int, right)
        solution: list[Exact] = [0] * len(self.pivots)
        for i, lead, row, _ in self.pivots:
            solution[i] = _quotient(rest[lead], row[lead])
            for column, value in row.items():
                rest[column] -= value * solution[i]
        for i, _, _, multiples in reversed(self.pivots):
            solution[i] -= sparse_dot(multiples, solution)
        return solution


def _eliminate(rows: dict[int, Sparse], holders: dict[int, set[int]], i: int) -> _Pivot:
    """Take row i out, and clear its rarest column from the other rows."""
    row = rows.pop(i)
    for column in row:
        holders[column].remove(i)
    lead = min(row, key=lambda column: len(holders[column]))
    multiples = {k: _quotient(rows[k][lead], row[lead]) for k in holders[lead]}
    for k, multiple in multiples.items():
        for column, value in row.items():
            rows[k][column] = rows[k].get(column, 0) - multiple * value
            holders[column].add(k)
            if not rows[k][column]:
                del rows[k][column]
                holders[column].remove(k)
    return _Pivot(i, lead, row, multiples)


def sparse_dot(row: Sparse, vector: Sequence[Exact]) -> Exact:
    return sum(value * vector[column] for column, value in row.items())


def _quotient(top: Exact, bottom: Exact) -> Exact:
    """An integer where it can be, as those are many times faster than Fractions."""
    return top * bottom if bottom in (1, -1) else Fraction(top, bottom)
