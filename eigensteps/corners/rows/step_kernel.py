"""One step from a state to those that follow it.

A state is a flat list: its numbers of equalities and of facets, then those rows in a canonical form.
"""

import numpy as np

from ....base.aliases import Indices, Integers
from ....base.compiling.kernels import compiled, leaf
from .faces_kernel import inner_faces, vertices_of
from .integers_kernel import (
    FIRST_CAPACITY,
    WORD,
    bit,
    combine,
    copy_row,
    echelon,
    grown,
    intersect,
    is_subset,
    sort_rows,
)


@leaf
def _keep_facets(rows: Integers, tight: Integers, start: int, stop: int) -> int:
    """Keep one inequality for each largest set of tight vertices. Returns the new end of the rows."""
    for i in range(stop - 1, start - 1, -1):
        for j in range(start, stop):
            if j != i and is_subset(tight, i, tight, j):
                stop -= 1
                copy_row(rows, stop, rows, i)
                copy_row(tight, stop, tight, i)
                break
    return stop


@leaf
def _project(rows: Integers, tight: Integers, start: int, stop: int, column: int) -> int:
    """Fourier-Motzkin elimination of one variable from the inequalities. Returns the new end of the rows."""
    end = stop
    for i in range(start, stop):
        if rows[i, column] <= 0:
            continue
        for j in range(start, stop):
            if end == len(rows):
                raise OverflowError
            if rows[j, column] < 0 and intersect(tight, i, tight, j, tight, end):
                combine(-rows[j, column], rows, i, rows[i, column], rows, j, rows, end)
                end += 1
    kept = start
    for i in range(start, end):
        if rows[i, column] == 0:
            copy_row(rows, i, rows, kept)
            copy_row(tight, i, tight, kept)
            kept += 1
    return _keep_facets(rows, tight, start, kept)


@compiled(compile_seconds=10.0)
def step(
    state: Integers, links: Integers, width: int, sums: Integers, lossy: bool
) -> tuple[Integers, Indices, Integers, Indices, Integers]:
    """The states that follow one. `links` are the inequalities on the old `width` variables and the new.

    Returns the states one after another, and where each starts. For each it also gives the tight links, the
    dimensions that its face loses, and the rows [d, a, c] of the map back, d·old + a·new + c = 0. Faces that lose
    any are left out unless `lossy`.
    """
    equalities, facets = int(state[0]), int(state[1])
    columns = links.shape[1]
    inequalities = facets + len(links)
    rows = _joint_system(state, links, width)
    _, masks = vertices_of(rows, equalities, width, sums)
    on = _vertices_on_each_row(masks, inequalities)
    faces, closures = inner_faces(on, masks, facets)

    # Each elimination of a variable may square the number of inequalities.
    room = len(rows) + 2 + (4 * inequalities * inequalities if lossy else 0)
    work = np.zeros((room, columns), links.dtype)
    tight = np.zeros((room, on.shape[1]), links.dtype)
    states = np.zeros(FIRST_CAPACITY, links.dtype)
    starts = np.zeros(len(faces) + 1, np.intp)
    lost = np.zeros(len(faces), np.intp)
    maps = np.zeros((len(faces), width, columns - width + 1), links.dtype)
    found = 0
    for face in range(len(faces)):
        # The face goes into `work`: its equalities up to `first`, and then its facets up to `stop`.
        first = _write_equalities(rows, equalities, closures[face], width, sums[1], work)
        if not lossy and not _may_determine(work, equalities + 1, first, width, width - equalities):
            continue
        stop = first
        for i in range(inequalities):
            if not closures[face] & bit(i) and intersect(faces, face, on, i, tight, stop):
                copy_row(rows, equalities + i, work, stop)
                stop += 1
        stop = _keep_facets(work, tight, first, stop)
        rank = echelon(work, first, stop)
        solved, stop = _eliminate_old_variables(work, tight, rank, first, stop, lossy, maps, found)
        if solved < width and not lossy:
            continue
        sort_rows(work, first, stop)
        states = grown(states, starts[found] + 2 + stop * (columns - width))
        starts[found + 1] = _write_state(work, solved, rank, first, stop, width, states, starts[found])
        closures[found] = closures[face] >> facets
        lost[found] = width - solved
        found += 1
    return states[: starts[found]], starts[: found + 1], closures[:found], lost[:found], maps[:found]


@compiled
def _joint_system(state: Integers, links: Integers, width: int) -> Integers:
    """The rows of the state, widened to the old and the new variables, and then the links."""
    count = int(state[0] + state[1])
    rows = np.zeros((count + len(links), links.shape[1]), links.dtype)
    for i in range(count):
        start = 2 + i * (width + 1)
        for k in range(width):
            rows[i, k] = state[start + k]
        rows[i, -1] = state[start + width]
    for i in range(len(links)):
        copy_row(links, i, rows, count + i)
    return rows


@compiled
def _vertices_on_each_row(masks: Integers, count: int) -> Integers:
    """For each inequality the set of the vertices on it, and last the set of all vertices."""
    on = np.zeros((count + 1, len(masks) // WORD + 1), masks.dtype)
    for vertex in range(len(masks)):
        for i in range(count + 1):
            if i == count or masks[vertex] & bit(i):
                on[i, vertex // WORD] |= bit(vertex % WORD)
    return on


@leaf
def _write_equalities(
    rows: Integers, equalities: int, closure: int, width: int, new_sum: int, work: Integers
) -> int:
    """The sum of the new variables, and the rows that are tight on a face. Returns their number."""
    for k in range(rows.shape[1] - 1):
        work[0, k] = 1 if k >= width else 0
    work[0, -1] = -new_sum
    count = 1
    for i in range(len(rows)):
        if i < equalities or closure & bit(i - equalities):
            copy_row(rows, i, work, count)
            count += 1
    return count


@leaf
def _eliminate_old_variables(
    work: Integers, tight: Integers, rank: int, first: int, stop: int, lossy: bool, maps: Integers, place: int
) -> tuple[int, int]:
    """Record the equality that gives each old variable. With `lossy`, project away any that has none.

    Returns how many have one, and the new end of the rows.
    """
    width = maps.shape[1]
    solved = 0
    for column in range(width):
        if solved < rank and work[solved, column]:
            maps[place, column, 0] = work[solved, column]
            for k in range(1, maps.shape[2]):
                maps[place, column, k] = work[solved, width + k - 1]
            solved += 1
        elif lossy:
            stop = _project(work, tight, first, stop, column)
    return solved, stop


@leaf
def _write_state(
    work: Integers, solved: int, rank: int, first: int, stop: int, width: int, states: Integers, start: int
) -> int:
    """The rows that hold only new variables, as a flat state. Returns where it ends."""
    states[start] = rank - solved
    states[start + 1] = stop - first
    end = start + 2
    for i in range(solved, stop):
        if i < rank or i >= first:  # the equalities between are zero
            for k in range(width, work.shape[1]):
                states[end] = work[i, k]
                end += 1
    return end


@leaf
def _may_determine(rows: Integers, start: int, stop: int, width: int, dimension: int) -> bool:
    """Whether the tight links hold at least as many old variables as the old state has dimensions."""
    for k in range(width):
        for i in range(start, stop):
            if rows[i, k]:
                dimension -= 1
                break
    return dimension <= 0
