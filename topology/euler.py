"""The Euler characteristic, as a sum over the faces of the polytope.

Over the inside of a face the frames of every table form the same space, the *fibre*. It is a product with a factor for
each value in the table.
"""

import functools
import math
from collections.abc import Iterator

import numpy as np

from ..base.aliases import Booleans, Integers
from ..base.limits import LimitError
from ..base.running.progress import stage
from ..eigensteps.corners.vertices import vertices
from ..eigensteps.geometry.dimension_limit import within_dimension_limit
from ..eigensteps.polytope import Polytope, check_polytope, of_one_polytope
from .tiles import links

MAX_EULER_DIMENSION = 8
"""Every face is visited, and here they number tens of thousands."""


@of_one_polytope
def euler_characteristic(polytope: Polytope, *, max_dimension: int | None = MAX_EULER_DIMENSION) -> int:
    """The exact Euler characteristic of the space of real frames, up to a rotation or reflection.

    Parameters
    ----------
    polytope
        The polytope of eigensteps. With an initial spectrum, only the rotations that keep the initial operator count.
    max_dimension
        Refuse a polytope of higher dimension, since every face is visited. None lifts the limit.

    Returns
    -------
    int
        It is 2 − 2g for an orientable surface of genus g, and 2 − k for the sum of k projective planes.

    Raises
    ------
    LimitError
        If the polytope is past `max_dimension`.

    Notes
    -----
    The frames over one table form a tower of spheres. The result is the sum over all faces of the tower's Euler
    characteristic, with the sign of the face's dimension.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.euler_characteristic(fs.Polytope.untf(3, 5))
    -48
    """
    check_polytope(polytope)
    if not within_dimension_limit(polytope, max_dimension):
        dimension = polytope.dimension
        raise LimitError(
            f"the Euler characteristic is a sum over all faces, and this polytope has dimension {dimension}, past the "
            f"limit of {max_dimension}. Override it with max_dimension={dimension}"
        )
    tables = vertices(polytope, max_dimension=None).integer_tables
    if int(tables.max()) * len(tables) > np.iinfo(np.int64).max:
        tables = tables.astype(object)
    total = 0
    with stage("summing over faces"):
        for dimension, corners in _faces(tables, polytope.dimension):
            # The sum of a face's corners has just the ties of its inside.
            total += (-1) ** dimension * _of_fibre(tables[corners].sum(axis=0))
    return total


def _faces(tables: Integers, dimension: int) -> Iterator[tuple[int, Booleans]]:
    """Each face's dimension, and which corners it has. A set of corners is held as the bits of an integer."""
    count, rows, M = tables.shape
    sides = tables.reshape(count, -1)[:, links(rows - 1, M)]
    is_tight = (sides[..., 0] == sides[..., 1]).T
    walls = {int.from_bytes(np.packbits(on, bitorder="little").tobytes(), "little") for on in is_tight}
    faces = {2**count - 1}
    for level in range(dimension, -1, -1):
        below: set[int] = set()
        for face in faces:
            packed = np.frombuffer(face.to_bytes(math.ceil(count / 8), "little"), np.uint8)
            yield level, np.unpackbits(packed, count=count, bitorder="little").astype(bool)
            below.update(_largest({face & wall for wall in walls} - {face}))
        faces = below


def _largest(sets: set[int]) -> list[int]:
    """Those that lie in no other."""
    kept: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        if all(candidate & other != candidate for other in kept):
            kept.append(candidate)
    return kept


def _of_fibre(table: Integers) -> int:
    multiplicities = (table[None] == np.unique(table)[:, None, None]).sum(axis=2)
    return math.prod(_of_value(tuple(widths), widths[0]) for widths in multiplicities.tolist())


@functools.lru_cache(maxsize=2**16)
def _of_value(widths: tuple[int, ...], unreached: int) -> int:
    """The Euler characteristic of the choices in one eigenspace, whose dimension in each row is given.

    Where it shrinks, the new vector's component in it is any point of a sphere. No vector has yet touched `unreached`
    of its dimensions, and rotating those changes nothing. That folds the sphere into a disc. Inside the disc the vector
    uses up an unreached dimension, and on its rim it does not.
    """
    shrinking = next((n for n in range(len(widths) - 1) if widths[n + 1] < widths[n]), None)
    if shrinking is None:
        return 1
    rest = widths[shrinking + 1 :]
    reached = widths[shrinking] - unreached
    rim = 2 * _of_value(rest, unreached) if reached % 2 else 0  # a sphere of odd dimension counts 0
    inside = (-1) ** reached * _of_value(rest, unreached - 1) if unreached else 0
    return rim + inside
