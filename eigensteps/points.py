"""Points of the polytope found without a solver, by stepping back from the spectrum one row at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, product

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Integers
from ..base.numbers.precision import TINIEST
from ..base.numbers.rationals import as_floats, integer_array
from ..base.numbers.stand_ins import exact_values
from .data.stretches import rises, stretches_between
from .frame_tables import eigensteps_of
from .geometry.ranges import Levels, places_in_whole
from .layout import common_unit
from .polytope import Polytope, check_polytope, of_one_polytope
from .regions.region import Region, as_table, check_region
from .tables import clamp, pick
from .vocabulary import Frames, Tables


@of_one_polytope
def top_kill(polytope: Polytope) -> Tables:
    """The exact table in which every row keeps its largest entries as large as it can.

    With an initial spectrum, each step back takes its length from the levels that the most vectors still cross.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.

    Returns
    -------
    Table
        A vertex (N+1, M), in Fractions, or in SymPy numbers if the data are irrational.

    See Also
    --------
    center : A table well inside the polytope.

    References
    ----------
    Fickus, Mixon, Poteet and Strawn, "Constructing all self-adjoint matrices with prescribed spectrum and diagonal",
    arXiv:1107.2173.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.top_kill(fs.Polytope(["7/4", "3/4", "1/2"], [1, 1, 1])).astype(float).tolist()[1:]
    [[1.0, 0.0, 0.0], [1.5, 0.5, 0.0], [1.75, 0.75, 0.5]]
    """
    check_polytope(polytope)
    unit = common_unit([value for values in polytope.fractions for value in values])
    spectrum, lengths, initial = (
        [value.numerator * unit.denominator // value.denominator // unit.numerator for value in values]
        for values in polytope.fractions
    )
    values, places = np.unique(chopped(spectrum, lengths, initial), return_inverse=True)
    return as_table(
        polytope, exact_values(values.astype(object) * unit)[places].reshape(polytope.N + 1, polytope.M)
    )


def chopped(spectrum: Sequence[int], lengths: Sequence[int], initial: Sequence[int]) -> Integers:
    """Top Kill's table for integer data."""
    M = len(spectrum)
    rows = [integer_array(spectrum, headroom=M)]
    # From place M − p on, this is the highest that p vectors can raise the initial eigenvalues.
    ceilings = np.array([*[spectrum[0]] * M, *initial], dtype=rows[0].dtype)

    def chop(row: Integers, p: int) -> Integers:
        """The row without one crossing of every level that more than p vectors cross."""
        lowest = np.append(row[1:], np.zeros(1, row.dtype))
        return np.maximum(lowest, np.minimum(row, ceilings[M - p : 2 * M - p]))

    p = M
    for length in reversed(lengths):
        row = rows[-1]
        total = row.sum() - length
        # Find the p for which the new row lies between two chops. It changes little from step to step.
        while p < M and chop(row, p).sum() < total:
            p += 1
        while (low := chop(row, max(p - 1, 0))).sum() > total:
            p -= 1
        high = chop(row, p)
        taken = np.minimum(np.cumsum(high - low), high.sum() - total)
        rows.append(high - np.diff(taken, prepend=0))
    return np.array(rows[::-1])


def interior_table(polytope: Polytope) -> Floats:
    """A table strictly inside, in floats, without a solver."""
    layout = polytope.layout
    variables = np.empty(layout.variable_count)
    for part in (part for part in polytope.parts if part.dimension):
        levels = Levels.of_part(part, layout.unit)
        table, denominator = _interior_of_part(levels)
        for (n, m), (node, shift) in places_in_whole(layout, part, levels).items():
            if node >= 0:
                numerator = table[n, m - 1] + shift * denominator
                variables[node] = numerator * layout.unit.numerator / (denominator * layout.unit.denominator)
    return layout.tables(variables[None], as_floats(layout.constants, layout.unit))[0]


def _interior_of_part(levels: Levels) -> tuple[Integers, int]:
    """An interior table, as numerators and their denominator.

    Take a pattern that is strictly inside the interlacing inequalities whatever its row sums. Mix as much of it as the
    lengths allow with Top Kill's table for the lengths that remain.
    """
    pattern, scale = _strict_pattern(levels)
    pattern_lengths = np.diff(pattern.sum(axis=1))
    lengths = np.array(levels.lengths, dtype=object) * scale
    sums_of_rises = accumulate(rises(stretches_between(levels.initial, levels.spectrum), levels.K))
    allowed = np.array([int(total) * scale for total in sums_of_rises], dtype=object)
    # The pattern is one of this many shares. The lengths left for the others must still be majorized.
    shares = 2
    while (np.cumsum(np.sort(shares * lengths - pattern_lengths)[::-1]) > (shares - 1) * allowed).any():
        shares *= 2
    spectrum, initial = (
        [(shares - 1) * scale * v for v in values] for values in (levels.spectrum, levels.initial)
    )
    rest = chopped(spectrum, (shares * lengths - pattern_lengths).tolist(), initial)
    return pattern + rest.astype(object), shares * scale


def _strict_pattern(levels: Levels) -> tuple[Integers, int]:
    """Numerators and a denominator. Each entry lies some way from its least value to its greatest."""
    K, M = levels.K, len(levels.spectrum)
    entries = list(product(range(K + 1), range(1, M + 1)))
    least = np.array(list(map(levels.least, entries)), dtype=object).reshape(K + 1, M)
    greatest = np.array(list(map(levels.greatest, entries)), dtype=object).reshape(K + 1, M)
    # The way is n + 2(M − m) + 1, which grows along every inequality.
    way = np.arange(K + 1)[:, None] + 2 * np.arange(M)[::-1] + 1
    scale = K + 2 * M + 1
    return least * scale + (greatest - least) * way.astype(object), scale


def _toward_the_interior(polytope: Polytope, tables: Floats) -> Floats:
    inequalities = polytope.inequalities()
    inner = polytope.point(interior_table(polytope))
    points = np.atleast_2d(polytope.point(tables))
    room = np.maximum(inequalities.b - inequalities.A @ inner, TINIEST)
    used = (inequalities.A @ (points - inner).T).T
    # The share of the way from the interior point to each given one that stays inside.
    shares = np.divide(room, used, out=np.ones_like(used), where=used > room).min(axis=1, initial=1)
    return clamp(polytope.table(points + (1 - shares[:, None]) * (inner - points))).reshape(tables.shape)


def repair(polytope: Region, table: ArrayLike) -> Floats:
    """Move a nearly valid table, such as a solver's, into the polytope to rounding.

    Each row moves just enough to interlace with the next, to have its sum, and to majorize the squared
    lengths so far. The last condition is what lets the rows before it do the same. With an initial spectrum
    that condition is not linear, and the table moves straight toward an interior one instead.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    table
        One table of eigensteps (N+1, M), or a batch (size, N+1, M).

    Returns
    -------
    ndarray
        Tables of floats, in the shape given.

    Raises
    ------
    ValueError
        If a table has another shape than the polytope's.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> pentagon.contains(fs.repair(pentagon, pentagon.table([-1e-6, 0.5])))
    True
    """
    check_region(polytope)
    check_polytope(polytope.whole)
    tables = polytope.read_tables(table).astype(float)
    if polytope.whole.is_completion:
        return _toward_the_interior(polytope.whole, tables)
    lengths = np.array(polytope.fractions.squared_lengths, dtype=float)
    tables[..., 0, :] = 0
    tables[..., -1, :] = np.array(polytope.fractions.spectrum, dtype=float)
    for n in range(polytope.N - 1, 0, -1):
        width = min(n, polytope.M)
        tables[..., n, width:] = 0
        row, high = tables[..., n, :width], tables[..., n + 1, :width]
        low = np.concatenate([tables[..., n + 1, 1:], np.zeros_like(row[..., :1])], axis=-1)[..., :width]
        needed = np.cumsum(np.sort(lengths[:n])[::-1])
        needed = np.append(needed[: width - 1], needed[-1])
        # Bounds on each partial sum of the row, given what the entries after it can add.
        most, least = np.cumsum(high, axis=-1), np.cumsum(low, axis=-1)
        floor = most + np.maximum.accumulate((needed - most)[..., ::-1], axis=-1)[..., ::-1]
        ceiling = needed[-1] - least[..., -1:] + least
        total = 0.0
        for m in range(width):
            value = np.clip(row[..., m], floor[..., m] - total, ceiling[..., m] - total)
            row[..., m] = np.clip(value, low[..., m], high[..., m])
            total = total + row[..., m]
    return clamp(tables)


def tables_of(polytope: Polytope, frames: Frames) -> Floats:
    """The eigensteps of the polytope's frames, with the constant entries and the row sums made exact."""
    initial = polytope.fractions.initial_spectrum if polytope.is_completion else None
    tables = eigensteps_of(frames, initial_spectrum=initial)
    return polytope.table(pick(tables, polytope.coordinates))
