"""Data that are linear in one parameter, and how their polytope changes with it."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, combinations, islice, pairwise
from typing import Any

import numpy as np

from ...base.aliases import Real
from ...base.arguments import read_list
from ...base.limits import LimitError
from ...base.numbers.notation import LONGEST_LIST, first_few
from ...base.numbers.rationals import over_one_denominator, read_number
from ...base.running.progress import stage
from ..engines.child import run_engine
from ..engines.normaliz import normaliz_vertices
from ..geometry.facets import facets
from ..limits import MAX_SECONDS
from ..polytope import Polytope
from ..schur_horn import InfeasibleError
from .lines import Line, on_line, read_lines
from .pieces import (
    Piece,
    as_expression,
    as_piecewise,
    check_seconds,
    interpolated,
    joined,
    points_between,
    volumes_of,
    volumes_seconds,
)

ESTIMATE = "estimate some members with estimate_volume"

TYPICAL_STRETCHES = 10
"""Before the walls are known, the limit on time is checked for so many stretches between them."""

MAX_FAMILY_VALUES = 200
"""Every two values may cross, and the stretches between all the crossings are tested one by one."""


class Family:
    """A spectrum and squared lengths that are linear in one symbol.

    Parameters
    ----------
    spectrum
        The eigenvalues, as numbers, SymPy expressions or text such as "5/3+t". They may cross.
    squared_lengths
        The squared lengths, in the same way.
    max_seconds
        The walls and the volume are refused at once if they would take longer than this, by a nominal estimate. None
        lifts the limit.

    Attributes
    ----------
    symbol
        The parameter, as a SymPy symbol.
    interval
        The least and the greatest value at which frames exist, as Fractions. An end may be infinite.
    intervals
        The intervals of all such values. There is more than one only if crossing values leave a gap.
    walls
        The values at which the polytope changes its shape, from the least up. The finite ends are among them.
    volume
        A SymPy Piecewise of polynomials, which is 0 where there are no frames. It is the volume in the family's
        largest dimension, and so is also 0 at a member that has fewer dimensions.

    Raises
    ------
    ValueError
        If a value is not linear in the one symbol, with rational coefficients.
    InfeasibleError
        If frames exist for no interval of values.

    Notes
    -----
    With the parameter as one more coordinate the tables form a polyhedron, and its corners give the walls. Between two
    walls the volume is a polynomial of at most the dimension's degree, which is interpolated from exact volumes.

    Examples
    --------
    >>> import framespace as fs
    >>> family = fs.Family(["5/3"] * 3, ["1+t", 1, 1, 1, "1-t"])
    >>> [str(wall) for wall in family.walls]
    ['-2/3', '-1/3', '0', '1/3', '2/3']
    >>> family.volume.args[1]
    (5/18 - t**2, (t >= -1/3) & (t <= 1/3))
    """

    def __init__(
        self,
        spectrum: Iterable[Any],
        squared_lengths: Iterable[Any],
        *,
        max_seconds: float | None = MAX_SECONDS,
    ) -> None:
        lists = {
            "eigenvalue": read_list(spectrum, "eigenvalue"),
            "squared length": read_list(squared_lengths, "squared length"),
        }
        if sum(map(len, lists.values())) > MAX_FAMILY_VALUES:
            raise LimitError(f"a family has at most {MAX_FAMILY_VALUES} eigenvalues and lengths together")
        self.symbol, (self._spectrum, self._lengths) = read_lines(lists)
        self._max_seconds = max_seconds
        if (excess := _sum(self._spectrum, self._lengths)) != (0, 0):
            raise InfeasibleError(
                f"the eigenvalues and the squared lengths must have one sum for every {self.symbol}, but the sums "
                f"differ by {as_expression(excess, self.symbol)}"
            )
        stretches = pairwise([-math.inf, *_crossings(self._spectrum + self._lengths), math.inf])
        feasible = [(low, high, ()) for ends in stretches for low, high in self._feasible_within(*ends)]
        self.intervals = [(low, high) for low, high, _ in joined(feasible)]
        if not any(low < high for low, high in self.intervals):
            points = ", ".join(str(low) for low, _ in self.intervals)
            raise InfeasibleError(
                f"frames exist only where {self.symbol} is {points}"
                if points
                else f"no {self.symbol} gives a frame"
            )
        self.interval = (self.intervals[0][0], self.intervals[-1][1])

    def at(self, value: Real) -> Polytope:
        """The member of the family at one value of the parameter.

        Parameters
        ----------
        value
            A number, which is exact if it is a fraction or text such as "1/6".

        Returns
        -------
        Polytope
            The polytope of eigensteps.

        Raises
        ------
        InfeasibleError
            If no frame has the data at this value.
        """
        point: Any = read_number(value, str(self.symbol))
        try:
            return Polytope(
                *([on_line(line, point) for line in lines] for lines in (self._spectrum, self._lengths))
            )
        except ValueError:
            where = " and ".join(f"from {low} to {high}" for low, high in self.intervals)
            raise InfeasibleError(f"frames exist for {self.symbol} {where}, and not at {value}") from None

    def _feasible_within(self, low: Any, high: Any) -> list[tuple[Any, Any]]:
        """No values cross in here, so the conditions of Schur and Horn are linear."""
        (middle,) = points_between(low, high, 1)
        spectrum, lengths = (_falling(lines, middle) for lines in (self._spectrum, self._lengths))
        sums = [_sum(spectrum[:k], lengths[:k]) for k in range(1, max(len(spectrum), len(lengths)))]
        for constant, slope in [spectrum[-1], lengths[-1], *sums]:
            if slope > 0:
                low = max(low, -constant / slope)
            elif slope < 0:
                high = min(high, -constant / slope)
            elif constant < 0:
                return []
        return [(low, high)] if low <= high else []

    @cached_property
    def walls(self) -> list[Fraction]:
        """The values at which the polytope changes its shape."""
        walls = set()
        for start, stop in self.intervals:
            inner = [point for point in _crossings(self._spectrum) if start < point < stop]
            walls |= {end for end in (start, *inner, stop) if math.isfinite(end)}
            for low, high in pairwise([start, *inner, stop] if start < stop else []):
                (middle,) = points_between(low, high, 1)
                self._check_time(TYPICAL_STRETCHES, self.at(middle).dimension)
                with stage("finding the walls"):
                    rays = run_engine(normaliz_vertices, self._lifted(low, high, middle))
                walls |= {Fraction(ray[1], ray[0]) for ray in rays if ray[0]}
        return sorted(walls)

    def _check_time(self, stretches: int, dimension: int) -> None:
        seconds = volumes_seconds(stretches * (dimension + 1), dimension)
        check_seconds(seconds, self._max_seconds, "the walls and the volume of this family", ESTIMATE)

    def _lifted(self, low: Any, high: Any, middle: Fraction) -> list[list[int]]:
        """The inequalities on (1, parameter, entries). Row n has min(n, M) entries. Its sum gives the first."""
        M, N = len(self._spectrum), len(self._lengths)
        free = [(n, m) for n in range(1, N) for m in range(1, min(n, M))]
        table = np.zeros((N + 1, M + 1, 2 + len(free)), dtype=object)
        table[N, :M, :2] = _falling(self._spectrum, middle)
        for place, (n, m) in enumerate(free, 2):
            table[n, m, place] = 1
            table[n, 0, place] = -1
        for n in range(1, N):
            table[n, 0, :2] = _sum(self._lengths[:n], [])
        rows = [*(table[1:, :M] - table[:-1, :M]), *(table[:-1, :M] - table[1:, 1:])]
        padding = [0] * len(free)
        ends = [[1, 0, *padding]]
        ends += [[-sign * end, sign, *padding] for end, sign in ((low, 1), (high, -1)) if math.isfinite(end)]
        return [over_one_denominator(list(row))[0] for row in chain(*rows, ends) if any(row)]

    @cached_property
    def stretches(self) -> list[tuple[Any, Any, Fraction]]:
        """For each stretch between walls that has frames: its two ends, and a value inside it."""
        found = []
        for low, high in pairwise([-math.inf, *self.walls, math.inf]):
            if any(start <= low and high <= stop for start, stop in self.intervals):
                found.append((low, high, points_between(low, high, 1)[0]))
        return found

    @cached_property
    def pieces(self) -> list[Piece]:
        """The volume as ends and coefficients."""
        dimensions = [self.at(middle).dimension for *_, middle in self.stretches]
        d = max(dimensions)
        self._check_time(len(dimensions), d)
        widest = [
            ends for (*ends, _), dimension in zip(self.stretches, dimensions, strict=True) if dimension == d
        ]
        points = [points_between(low, high, d + 1) for low, high in widest]
        members = [self.at(point) for point in chain(*points)]
        in_units = volumes_of([facets(member).integer_rows() for member in members])
        volumes = (volume * member.layout.unit**d for volume, member in zip(in_units, members, strict=True))
        return joined(
            (low, high, interpolated(nodes, list(islice(volumes, d + 1))))
            for (low, high), nodes in zip(widest, points, strict=True)
        )

    @cached_property
    def volume(self) -> Any:
        """The volume, as a SymPy Piecewise."""
        return as_piecewise(self.pieces, self.symbol)

    def describe(self) -> str:
        """The data in a few words.

        Returns
        -------
        str
            Such as "spectrum t + 3, 3 - t; squared lengths 2, 2, 2".
        """
        spectrum, lengths = (
            first_few([str(as_expression(line, self.symbol)) for line in lines], LONGEST_LIST)
            for lines in (self._spectrum, self._lengths)
        )
        return f"spectrum {spectrum}; squared lengths {lengths}"

    def __repr__(self) -> str:
        return f"<Family for {self.symbol} from {self.interval[0]} to {self.interval[1]}: {self.describe()}>"


def _sum(added: list[Line], taken: list[Line]) -> Line:
    constant, slope = (
        sum((line[k] for line in added), Fraction(0)) - sum(line[k] for line in taken) for k in (0, 1)
    )
    return constant, slope


def _falling(lines: list[Line], point: Fraction) -> list[Line]:
    return sorted(lines, key=partial(on_line, point=point), reverse=True)


def _crossings(lines: list[Line]) -> list[Fraction]:
    pairs = combinations(set(lines), 2)
    return sorted({(b[0] - a[0]) / (a[1] - b[1]) for a, b in pairs if a[1] != b[1]})
