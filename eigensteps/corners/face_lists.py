"""The faces of one dimension, from which corners lie on which facets."""

import numpy as np

from ...base.aliases import Booleans
from ...base.arguments import whole_number
from ...base.limits import LimitError
from ...base.running.progress import stage
from ..geometry.facets import facets
from ..regions.region import Region, check_region
from ..regions.section import Section, as_pairs
from .vertices import vertices

MAX_LISTED_FACES = 300_000
"""So many faces of one dimension take about a minute, and some hundreds of megabytes."""

MAX_LISTING_DIMENSION = 16
"""Past this, the corners alone can number a hundred thousand."""


def faces(polytope: Region, dimension: int) -> list[Section]:
    """All the faces of one dimension.

    Parameters
    ----------
    polytope
        The polytope of eigensteps, a slice, a face, or a `GelfandTsetlin`.
    dimension
        0 for the corners, 1 for the edges, and so on up to the polytope's own.

    Returns
    -------
    list of Section
        In the order of their corners. Each is as from `Polytope.face`, with its `dimension`, its `tight` facets, and
        its `corners` as places in `vertices(polytope)`.

    Raises
    ------
    LimitError
        If the polytope's dimension is over 16, or if over 300,000 faces of one dimension lie on the way.

    See Also
    --------
    f_vector : Their numbers alone.

    Examples
    --------
    >>> import framespace as fs
    >>> [edge.corners for edge in fs.faces(fs.Polytope.untf(3, 5), 1)]
    [[0, 1], [0, 2], [1, 3], [2, 4], [3, 4]]
    """
    check_region(polytope)
    if (dimension := whole_number(dimension, "dimension")) > polytope.dimension:
        raise ValueError(f"the faces have dimensions from 0 to {polytope.dimension}, not {dimension}")
    if polytope.dimension > MAX_LISTING_DIMENSION:
        raise LimitError(
            f"dimension {polytope.dimension} is past the limit of {MAX_LISTING_DIMENSION} for listing faces: f_vector "
            "counts them, and polytope.face gives one"
        )
    sides = facets(polytope)
    tables = vertices(polytope).integer_tables[:, sides.pairs[..., 0], sides.pairs[..., 1] - 1]
    incidence = np.asarray(tables[..., 0] == tables[..., 1], bool)  # (corners, facets)
    # The faces of the dual polytope are the same ones, with the corners and the facets in each other's places.
    if 2 * dimension < polytope.dimension:
        tight_sets = _descended(incidence, dimension + 1)
    else:
        tight_sets = [
            incidence[held].all(axis=0) for held in _descended(incidence.T, polytope.dimension - dimension)
        ]
    found = []
    for is_tight in tight_sets:
        tight = sides[np.flatnonzero(is_tight).tolist()]
        face = Section(polytope, tied=as_pairs(tight.pairs))
        corners = np.flatnonzero(incidence[:, is_tight].all(axis=1)).tolist()
        vars(face).update(dimension=dimension, tight=tight, corners=corners)
        found.append(face)
    return sorted(found, key=lambda face: face.corners)


def _descended(members: Booleans, steps: int) -> list[Booleans]:
    """Each row is a set. From the set of everything, pass so many times to the largest proper intersections with them.

    The sets are the bits of integers.
    """
    width = members.shape[1]
    masks = [int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in members]
    level = {(1 << width) - 1}
    for _ in range(steps if width else 0):
        below: set[int] = set()
        with stage("faces", len(level)) as advance:
            for face in level:
                below.update(_largest({face & mask for mask in masks} - {face}))
                if len(below) > MAX_LISTED_FACES:
                    raise LimitError(
                        f"there are over {MAX_LISTED_FACES:,} faces of one dimension: f_vector counts them"
                    )
                advance(1)
        level = below
    packed = (np.frombuffer(face.to_bytes(width // 8 + 1, "little"), np.uint8) for face in level)
    return [np.unpackbits(bits, count=width, bitorder="little").astype(bool) for bits in packed]


def _largest(sets: set[int]) -> list[int]:
    """Those that lie in no other."""
    largest: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        if all(candidate & other != candidate for other in largest):
            largest.append(candidate)
    return largest
