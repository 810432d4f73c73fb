"""The whole Gelfand-Tsetlin polytope, in which the row sums are free."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ..base.aliases import Floats, Indices, Real, Seed, Size
from ..base.arguments import batch_shape, generator, read_list
from ..base.limits import check_memory
from ..base.numbers.notation import show_list
from ..base.numbers.rationals import has_decimals
from ..base.numbers.stand_ins import StandIn, exact_value
from ..base.running.progress import stage
from ..construction.fields import haar
from ..eigensteps.data.algebraic import exact_lists, lists_to_round
from ..eigensteps.data.given_values import read_data
from ..eigensteps.layout import ZERO, Layout, common_unit
from ..eigensteps.limits import check_shape
from ..eigensteps.regions.region import Equation, Fractions
from ..eigensteps.regions.section import Section, check_section_size
from ..eigensteps.vocabulary import Entry

ENTRIES_AT_ONCE = 2**20
"""The matrices are drawn in pieces of about this many entries, so that Ctrl-C is felt."""


class GelfandTsetlin(Section):
    """All interlacing patterns with a given top row, whatever the sums of their other rows.

    A `Polytope` is a slice of this one, in which those sums are fixed. This one works in `vertices`, `facets`
    and their like, as a slice does. Its tables are (n+1, n), with zeros where a row has no entry.

    Parameters
    ----------
    top_row
        The n numbers of the longest row, of any sign and in any order. They are read as in `Polytope`.

    Attributes
    ----------
    top_row
        The same as a tuple of Fractions or SymPy numbers, largest first.
    dimension
        The dimension of the polytope, which is the number of unequal pairs in the top row.

    Raises
    ------
    ValueError
        If a value is not a finite real number.

    References
    ----------
    Baryshnikov, "GUEs and queues", Probability Theory and Related Fields 119 (2001), for the law of the draws.

    Examples
    --------
    >>> import framespace as fs
    >>> patterns = fs.GelfandTsetlin([4, 2, 0])
    >>> patterns.volume, patterns.integer_points
    (Fraction(8, 1), 27)
    >>> patterns.sample(100, rng=0).shape
    (100, 4, 3)
    """

    def __init__(self, top_row: Iterable[Real]) -> None:
        values = read_list(top_row, "eigenvalue")
        check_shape(len(values), len(values))
        lists = exact_lists([values, values]) or lists_to_round([values, values])
        self._fractions = read_data(lists[0], lists[1], signed=True)[0]
        self.top_row = tuple(map(exact_value, self._fractions))
        self.dimension = sum(high != low for high, low in combinations(self._fractions, 2))
        self.M = self.N = len(values)
        self.fractions = Fractions(self._fractions, (), ())
        self.scale = float(max(map(abs, self._fractions)))
        self.in_decimals = has_decimals(values)
        self.parent = self
        self.fixed, self.tied, self._own = {}, (), ({}, ())

    @property
    def whole(self) -> GelfandTsetlin:
        """It is no part of a larger polytope."""
        return self

    @cached_property
    def _preferred(self) -> tuple[Entry, ...]:
        return tuple((k, m) for k in range(self.N - 1, 0, -1) for m in range(1, k + 1))

    def _posed(self) -> tuple[Layout, list[Equation], Indices]:
        """Every entry under the top row is a variable, and there is no equation."""
        n = self.N
        count = n * (n - 1) // 2
        check_section_size(count)
        unit = common_unit(self._fractions)
        nodes = np.full((n + 1, n), ZERO)
        nodes[:n][np.tril_indices(n, -1)] = np.arange(count)
        nodes[n] = np.arange(-n - 1, ZERO)
        constants = np.array([*(int(value / unit) for value in self._fractions), 0], dtype=object)
        none = np.empty(0, np.intp)
        layout = Layout(unit, nodes, constants, np.array([0, count]), none.astype(object), none, none, none)
        sides = [[((k, m), (k + 1, m)), ((k + 1, m + 1), (k, m))] for k, m in self._preferred]
        return layout, [], np.array(sides, np.intp).reshape(-1, 2, 2)

    def describe(self) -> str:
        """The top row in a few words.

        Returns
        -------
        str
            Such as "Gelfand-Tsetlin patterns under 2, 1, 0".
        """
        return f"Gelfand-Tsetlin patterns under {show_list(self._fractions)}"

    @cached_property
    def volume(self) -> Any:
        """The volume, as a Fraction or a SymPy number. A cell of the integer lattice in the affine hull has volume 1.

        It is the product of (λ_i − λ_j)/(j − i) over the unequal pairs, which is the leading term of Weyl's formula.
        """
        factors = [gap / distance for gap, distance in self._gaps() if gap]
        if not isinstance(self._fractions[0], StandIn):
            return math.prod(factors, start=Fraction(1))
        import sympy

        volume = sympy.Integer(1)
        for factor in factors:
            volume = sympy.expand(volume * sympy.sympify(factor))
        return volume

    @cached_property
    def integer_points(self) -> int:
        """The number of patterns of integers, by Weyl's dimension formula. It is 0 unless the top row has integers."""
        if any(value != round(value) for value in self._fractions):
            return 0
        pairs = self._gaps()
        shifted_gaps = math.prod(round(gap) + distance for gap, distance in pairs)
        return shifted_gaps // math.prod(distance for _, distance in pairs)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Floats:
        """Independent uniform patterns: the spectra of the leading blocks of Q Λ Q*, for a Haar unitary Q.

        Parameters
        ----------
        size
            The number of draws, a tuple for several batch axes, or None for one draw without any.
        rng
            A seed or a NumPy Generator. None takes a fresh seed.

        Returns
        -------
        ndarray
            Tables (size, n+1, n), or one. Row k has k values, largest first, and then zeros. If the top row has no
            negative value, these are tables of eigensteps.

        Raises
        ------
        LimitError
            If the result would pass the limit on memory.
        """
        shape = batch_shape(size)
        count = math.prod(shape)
        n = len(self._fractions)
        check_memory(8 * count * n * (n + 1), f"{count:,} patterns")
        rng = generator(rng)
        tables = np.zeros((count, n + 1, n))
        tables[:, n] = np.array(self._fractions, dtype=float)
        stride = max(1, ENTRIES_AT_ONCE // n**2)
        with stage("rows of patterns", count * (n - 1)) as advance:
            for start in range(0, count, stride):
                piece = tables[start : start + stride]
                unitaries = haar(len(piece), n, n, np.dtype(complex), rng)
                matrices = (unitaries * piece[:, n, None, :]) @ unitaries.conj().mT
                for k in range(n - 1, 0, -1):
                    spectra = np.linalg.eigvalsh(matrices[:, :k, :k])[:, ::-1]
                    # Rounding must not break the interlacing.
                    piece[:, k, :k] = np.clip(spectra, piece[:, k + 1, 1 : k + 1], piece[:, k + 1, :k])
                    advance(len(piece))
        return tables.reshape(*shape, n + 1, n)

    def _gaps(self) -> list[tuple[Fraction, int]]:
        """λ_i − λ_j and j − i, for each i < j."""
        return [(high - low, j - i) for (i, high), (j, low) in combinations(enumerate(self._fractions), 2)]

    def __repr__(self) -> str:
        return f"<GelfandTsetlin of dimension {self.dimension}: top row {show_list(self._fractions)}>"
