"""The vertices and the faces of the small polytope that two neighbouring groups of variables span."""

import numpy as np

from ....base.aliases import Integers
from ....base.compiling.kernels import compiled, leaf
from .integers_kernel import FIRST_CAPACITY, bit, combine, copy_row, dot, grown, intersect, is_subset


@leaf
def _is_edge(masks: Integers, count: int, a: int, b: int, needed: int) -> bool:
    """Whether two vertices share enough tight rows, and no third vertex has them all."""
    common = rest = masks[a] & masks[b]
    for _ in range(needed):
        if not rest:
            return False
        rest &= rest - 1
    sharing = 0
    for c in range(count):
        if masks[c] & common == common:
            sharing += 1
        if sharing > 2:
            return False
    return True


@compiled
def vertices_of(rows: Integers, equalities: int, width: int, sums: Integers) -> tuple[Integers, Integers]:
    """The double description method. Returns the vertices, and for each the set of its tight inequalities.

    The first `width` variables add up to sums[0], and the others to sums[1].
    """
    size = rows.shape[1] - 1
    points, masks = _enclosing_simplices(rows, len(rows) - equalities, width, sums)
    for i in range(len(rows)):
        own_bit = bit(i - equalities) if i >= equalities else 0
        # Two sums and the equalities so far lower the dimension. An edge lies on one facet fewer than that.
        tight_on_edge = size - 3 - min(i, equalities)
        points, masks = _cut(points, masks, rows, i, own_bit, tight_on_edge)
    return points, masks


@compiled
def _enclosing_simplices(
    rows: Integers, first_bit: int, width: int, sums: Integers
) -> tuple[Integers, Integers]:
    """The product of a simplex x ≥ −1 for each group. At a vertex, one variable of each takes the whole sum."""
    size = rows.shape[1] - 1
    new_width = size - width
    count = max(width, 1) * new_width
    points = np.zeros((count, size + 1), rows.dtype)
    masks = np.zeros(count, rows.dtype)
    for p in range(count):
        points[p, size] = 1
        for k in range(size):
            if k < width and k == p // new_width:
                points[p, k] = sums[0] + width - 1
            elif k == width + p % new_width:
                points[p, k] = sums[1] + new_width - 1
            else:
                points[p, k] = -1
                masks[p] |= bit(first_bit + k)
    return points, masks


@compiled
def _cut(
    points: Integers, masks: Integers, rows: Integers, i: int, own_bit: int, tight_on_edge: int
) -> tuple[Integers, Integers]:
    """What row i leaves of a polytope. The row is an equality if it has no bit of its own."""
    count = len(points)
    slacks = np.zeros(count, rows.dtype)
    for p in range(count):
        slacks[p] = dot(rows, i, points, p)
    # Each edge from a vertex inside to one outside gives a new vertex.
    ends = np.zeros(FIRST_CAPACITY, np.intp)
    crossings = 0
    for outside in range(count):
        if slacks[outside] >= 0:
            continue
        for inside in range(count):
            if slacks[inside] > 0 and _is_edge(masks, count, inside, outside, tight_on_edge):
                ends = grown(ends, 2 * crossings + 2)
                ends[2 * crossings] = inside
                ends[2 * crossings + 1] = outside
                crossings += 1
    cut = np.zeros((count + crossings, rows.shape[1]), rows.dtype)
    cut_masks = np.zeros(count + crossings, rows.dtype)
    direction = np.zeros((1, rows.shape[1]), rows.dtype)
    for c in range(crossings):
        inside, outside = ends[2 * c], ends[2 * c + 1]
        combine(points[inside, -1], points, outside, -points[outside, -1], points, inside, direction, 0)
        combine(-dot(rows, i, direction, 0), points, inside, slacks[inside], direction, 0, cut, c)
        cut_masks[c] = masks[inside] & masks[outside] | own_bit
    kept = crossings
    for p in range(count):
        if slacks[p] == 0 or (slacks[p] > 0 and own_bit):
            copy_row(points, p, cut, kept)
            cut_masks[kept] = masks[p] if slacks[p] else masks[p] | own_bit
            kept += 1
    return cut[:kept], cut_masks[:kept]


@compiled
def inner_faces(on: Integers, masks: Integers, facets: int) -> tuple[Integers, Integers]:
    """Each face on which none of the first `facets` inequalities is tight, as its vertices and its tight rows.

    `on` has the vertices on each inequality, and last all of them. A face is reached once, by making its tight
    rows tight in their order.
    """
    count = len(on) - 1
    words = on.shape[1]
    # The faces form a queue, which starts with the whole polytope.
    sets = on[count].copy()
    closures = np.zeros(1, on.dtype)
    closures[0] = -1
    for mask in masks:
        closures[0] &= mask
    next_rows = np.zeros(1, np.intp)
    next_rows[0] = facets
    is_inner = len(masks) > 0 and closures[0] & (bit(facets) - 1) == 0
    found = 1 if is_inner else 0
    parent = 0
    while parent < found:
        sets = grown(sets, (found + count) * words)
        closures = grown(closures, found + count)
        next_rows = grown(next_rows, found + count)
        faces = sets[: (found + count) * words].reshape(found + count, words)
        for row in range(int(next_rows[parent]), count):
            if closures[parent] & bit(row) or not intersect(faces, parent, on, row, faces, found):
                continue
            closure = _closure(faces, found, on, closures[parent], row)
            if closure != 0:
                closures[found] = closure
                next_rows[found] = row + 1
                found += 1
        parent += 1
    return sets[: found * words].reshape(found, words), closures[:found]


@leaf
def _closure(faces: Integers, face: int, on: Integers, known: int, row: int) -> int:
    """All the rows that are tight on a face. It is 0 if a new one comes before `row`, as that one leads here too."""
    closure = known
    for other in range(len(on) - 1):
        if not closure & bit(other) and is_subset(faces, face, on, other):
            if other < row:
                return 0
            closure |= bit(other)
    return closure
