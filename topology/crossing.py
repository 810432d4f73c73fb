"""A route between two real frames that is planned in the polytope, for when bisection finds none.

It follows the proof of the count of components. Within a sheet the frame is a continuous function of the table. To
change the signs of two neighbouring tiles, go to a table in which they meet, and come back on the other sheet.
"""

from collections.abc import Iterator

import numpy as np

from ..base.aliases import Booleans, Floats, Indices
from ..base.running.progress import stage
from ..construction.build import build_frame
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.points import interior_table, repair
from ..eigensteps.polytope import Polytope
from .signs import changes_that_give, negative_signs
from .tiles import generic_tiles, loose_tiles

INSIDE = 1e-6
"""A table on a face is moved this share of the way to the middle, where the solver's error cannot take it outside."""

LEG_FRAMES = 24
"""The frames along one straight leg in the polytope. Bisection fills the gaps between them."""

SCALE_COST = 1e-7
"""In the linear program, the small cost of magnifying the polytope. It keeps the table away from the face's rim."""


class Sheets:
    """The sheets of a polytope of one part and full rank, each named by which of its tiles' signs are changed."""

    def __init__(self, polytope: Polytope) -> None:
        self.polytope = polytope
        self.labels = generic_tiles(polytope)
        self.tiles = loose_tiles(self.labels, up_to_rotation=False)
        self.middle = interior_table(polytope)
        self.plain_signs = negative_signs(build_frame(self.middle), self.labels, self.tiles)

    def sheet_of(self, frame: Floats) -> Booleans:
        return negative_signs(frame, self.labels, self.tiles) ^ self.plain_signs

    def frames(self, tables: Floats, sheet: Booleans) -> Floats:
        """Negating one eigenvector of a tile, in U_1 or a V_n, changes that tile's sign and no other."""
        signs = np.ones(self.labels.shape)
        for tile in self.tiles[sheet]:
            signs.flat[np.flatnonzero(self.labels == tile)[-1]] = -1
        diagonals = signs[:-1, :, None] * np.eye(self.polytope.M)
        return build_frame(tables, diagonals[0], diagonals[1:])

    def waypoints(self, start: Floats, end: Floats) -> Iterator[Floats] | None:
        """Frames that lead from one generic frame to another, each near the last up to a rotation."""
        sheet = self.sheet_of(start)
        gates, effects = self._gates()
        crossed = changes_that_give(effects, sheet ^ self.sheet_of(end))
        if crossed is None:
            return None
        first, last = repair(self.polytope, eigensteps_of(np.array([start, end])))
        return self._walk([first, *gates[crossed], last], sheet, effects.T[crossed])

    def _walk(self, stops: list[Floats], sheet: Booleans, changes: Booleans) -> Iterator[Floats]:
        # A frame moves like the square root of the distance to a facet, so the steps shrink toward each stop.
        shares = np.maximum(np.sin(np.linspace(0, np.pi / 2, LEG_FRAMES)) ** 2, INSIDE)[:, None, None]
        for place, stop in enumerate(stops):
            outward = stop + shares * (self.middle - stop)
            if place > 0:
                yield from self.frames(outward[::-1], sheet)
            if 0 < place < len(stops) - 1:
                sheet = sheet ^ changes[place - 1]
            if place < len(stops) - 1:
                yield from self.frames(outward, sheet)

    def _gates(self) -> tuple[Floats, Booleans]:
        """A table for each link that can be tight, those on the largest faces first, and the signs that it changes."""
        inequalities = self.polytope.inequalities()
        matrix = inequalities.A.toarray()
        scale = self.polytope.scale
        found = []
        with stage("finding where sheets meet", len(inequalities)) as advance:
            for row, pair in enumerate(inequalities.pairs):
                if face := _inside_face(matrix, inequalities.b / scale, row):
                    found.append((*face, self._changed_by(pair)))
                advance(1)
        found.sort(key=lambda gate: gate[0])
        _, points, changes = zip(*found, strict=True)
        return repair(self.polytope, self.polytope.table(scale * np.array(points))), np.array(changes).T

    def _changed_by(self, pair: Indices) -> Booleans:
        lower, upper = self.labels[pair[:, 0], pair[:, 1] - 1]
        return (self.tiles == lower) ^ (self.tiles == upper)


def _inside_face(matrix: Floats, bounds: Floats, row: int) -> tuple[int, Floats] | None:
    """For A x ≤ b with one row tight: how many rows are then always tight, and a point at which no others are.

    The polytope is magnified until every slack that can be positive reaches 1.
    """
    import scipy.optimize

    count, dimension = matrix.shape
    homogeneous = np.column_stack([matrix, -bounds, np.eye(count)])
    tight = np.append(homogeneous[row, : dimension + 1], np.zeros(count))
    solution = scipy.optimize.linprog(
        np.concatenate([np.zeros(dimension), [SCALE_COST], -np.ones(count)]),
        A_ub=homogeneous,
        b_ub=np.zeros(count),
        A_eq=tight[None],
        b_eq=[0],
        bounds=[(None, None)] * dimension + [(1, None)] + [(0, 1)] * count,
    ).x
    if solution is None:
        return None
    return int((solution[-count:] < 1 / 2).sum()), solution[:dimension] / solution[dimension]
