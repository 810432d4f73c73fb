"""The density of the natural law on the polytope. The manual's page on random frames derives it."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Indices
from ..base.limits import check_memory
from ..base.running.progress import stage
from ..construction.fields import Field, field_type
from ..eigensteps.points import interior_table
from ..eigensteps.polytope import Polytope, check_polytope

BYTES_PER_PAIR = 64
"""About what sorting the pairs of entries takes."""

GAPS_AT_ONCE = 2**22
"""The tables are taken in pieces with about this many gaps, which is 32 MiB."""

LARGEST_LOG = math.log(np.finfo(float).max)


class Factors(NamedTuple):
    """The real density as a product of powers of the gaps between entries. An entry is a place in the flat table."""

    first: Indices
    second: Indices
    powers: Floats


def eigenstep_density(
    polytope: Polytope, tables: ArrayLike, *, field: Field, log: bool = False
) -> float | Floats:
    """The density of the eigensteps of natural random frames, up to a constant factor.

    It is flat for complex frames. For real frames it is the product of the gaps within each row, over the square root
    of the product of the gaps between neighbouring rows. Gaps that are constant on the polytope are left out. For
    the few real data that have no natural law, this function has no finite integral.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    tables
        One table (N+1, M), or a batch (size, N+1, M).
    field
        "real" or "complex".
    log
        Whether to give the natural logarithm. Large sizes need that, as their densities leave the range of floats.

    Returns
    -------
    float or ndarray
        One value for each table. It is 1 at a fixed table of the interior, and 0 where `polytope.contains` is false.
        On the boundary it is 0 or infinite if the powers of the closed gaps add up to more or less than zero. If they
        add up to zero, the limit depends on the direction, and those gaps are left out.

    Raises
    ------
    ValueError
        If a table has another shape than the polytope's, or if a value needs `log=True`.

    See Also
    --------
    random_frames : Frames from this law.

    Notes
    -----
    For real frames the density is a product over the steps. Each has the gaps within its new row, over the square
    root of the gaps between its two rows. The manual's page on random frames derives it.

    References
    ----------
    Needham and Shonkwiler, "Toric symplectic geometry and full spark frames", arXiv:2110.11295, for the complex law.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> middle, near_a_facet = fs.eigenstep_density(pentagon, pentagon.table([[0.25, 0.6], [0.01, 0.6]]), field="real")
    >>> round(float(near_a_facet / middle), 2)
    5.27
    """
    check_polytope(polytope)
    is_real = field_type(field).kind == "f"
    are_inside = np.atleast_1d(polytope.contains(tables))
    given = polytope.read_tables(tables)
    logs = np.where(are_inside, 0.0, -np.inf)
    if is_real:
        factors = real_factors(polytope)
        flat = given.astype(float).reshape(len(logs), polytope.layout.nodes.size)
        reference = _log_product(factors, interior_table(polytope).reshape(1, -1))
        if not np.isfinite(reference[0]):
            raise ValueError("this polytope is too thin for its density to be computed in floats")
        logs[are_inside] = _log_product(factors, flat[are_inside]) - reference
    if not log and (np.abs(logs[np.isfinite(logs)]) > LARGEST_LOG).any():
        raise ValueError("the density at these tables is beyond the range of floats: pass log=True")
    values = logs if log else np.exp(logs)
    return values if given.ndim == 3 else float(values[0])


def real_factors(polytope: Polytope) -> Factors:
    """Entries that are equal throughout the polytope share a node, so the powers of their gaps are added up."""
    nodes, places, numbered = np.unique(polytope.layout.nodes, return_index=True, return_inverse=True)
    rows = [np.unique(row, return_counts=True) for row in numbered.reshape(polytope.layout.nodes.shape)]
    pair_count = 2 * sum(len(members) ** 2 for members, _ in rows)
    check_memory(BYTES_PER_PAIR * pair_count, "the factors of the density")
    # A pair within a row comes up in both orders, so it gets a half each time.
    terms = [(row, row, 0.5) for row in rows[1:]] + [(old, new, -0.5) for old, new in pairwise(rows)]
    keys = []
    powers = []
    for (left, left_counts), (right, right_counts), power in terms:
        keys.append((np.minimum.outer(left, right) * len(nodes) + np.maximum.outer(left, right)).ravel())
        powers.append(power * np.outer(left_counts, right_counts).ravel())
    pairs, positions = np.unique(np.concatenate(keys), return_inverse=True)
    totals = np.bincount(positions, np.concatenate(powers))
    first, second = np.divmod(pairs, len(nodes))
    has_a_variable = nodes[second] >= 0  # the constants are negative, and so are sorted first
    varies = has_a_variable & (first != second) & (totals != 0)
    return Factors(places[first[varies]], places[second[varies]], totals[varies].astype(float))


def _log_product(factors: Factors, flat_tables: Floats) -> Floats:
    logs = np.empty(len(flat_tables))
    stride = max(1, GAPS_AT_ONCE // max(1, len(factors.powers)))
    with stage("densities", len(flat_tables)) as advance:
        for start in range(0, len(flat_tables), stride):
            piece = flat_tables[start : start + stride]
            gaps = np.abs(piece[:, factors.first] - piece[:, factors.second])
            are_closed = gaps == 0
            order = are_closed @ factors.powers
            finite_part = np.log(np.where(are_closed, 1.0, gaps)) @ factors.powers
            logs[start : start + stride] = np.select([order > 0, order < 0], [-np.inf, np.inf], finite_part)
            advance(len(piece))
    return logs
