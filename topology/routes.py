"""A route between two frames of one orthogonal part, in that part's own coordinates and up to a rotation."""

import itertools
from collections.abc import Iterable

import numpy as np

from ..base.aliases import Booleans, Floats
from ..base.running.progress import stage
from ..construction.fields import polar
from ..construction.matching import unit_phases
from ..design.columns import inner_products
from ..eigensteps.polytope import Polytope
from ..eigensteps.schur_horn import Part
from ..eigensteps.vocabulary import Frames
from .crossing import Sheets
from .curves import Curve, FrameSet
from .rotations import best_rotation
from .signs import changes_that_give, effects_of_signs, negative_signs
from .tiles import loose_tiles, zones

DETOURS = (0.03, 0.1, 0.3, 0.5, 1.0, 1.0)
"""If bisection fails, it is tried by way of a midpoint whose vectors are moved by each of these shares in turn."""

ROUNDS = 8
"""How often the detours, and then a route planned in the polytope, are tried with fresh random numbers."""

OFF_THE_FACES = 0.03
"""An end is moved by this share to make it generic, so that it lies on one sheet alone."""

MATCHING_ROUNDS = 10
"""The turns of choosing the end's rotation and then its signs. They settle in about three."""


class PartRoutes:
    """Frames (rank, K) of one part."""

    def __init__(self, part: Part, is_real: bool, rng: np.random.Generator) -> None:
        self.polytope = Polytope(part.spectrum[: part.rank], part.squared_lengths)
        self.space = FrameSet(self.polytope, rng)
        self.is_real = is_real
        no_zones = np.zeros((self.polytope.N + 1, part.rank), dtype=np.intp)
        self.labels = zones(self.polytope) if is_real else no_zones
        self.loose = loose_tiles(self.labels, up_to_rotation=False)
        self.reflected = self.loose == self.labels[0, 0]  # the zone whose sign a reflection changes, if any

    def differences(self, start: Frames, end: Frames) -> Booleans:
        """The zones whose signs differ. The two frames lie in one component if there are none."""
        return negative_signs(start, self.labels, self.loose) ^ negative_signs(end, self.labels, self.loose)

    def matched(self, start: Frames, end: Frames) -> Frames:
        """The end, turned and with its vectors' signs or phases changed, to be near the start and in its component."""
        # If the two differ only in that way, the leading eigenvector of this matrix has the phases.
        phases = np.linalg.eigh((end.conj().T @ end) * (start.conj().T @ start).conj())[1][:, -1]
        for _ in range(MATCHING_ROUNDS):
            end = end * unit_phases(phases)
            end = polar(start @ end.conj().T) @ end
            phases = np.vecdot(end.T, start.T)
        if not (differences := self.differences(start, end)).any():
            return end
        order = np.argsort(np.abs(inner_products(start, end)))  # the cheapest changes first
        effects = np.column_stack([effects_of_signs(self.labels, self.loose)[:, order], self.reflected])
        changed = changes_that_give(effects, differences)
        assert changed is not None  # changes of sign and a reflection reach every component
        end[:, order[changed[:-1]]] *= -1
        return mirrored(end) if changed[-1] else end

    def route(self, start: Frames, end: Frames) -> Curve:
        """A curve from the start to a rotated copy of the end, which must lie in its component."""
        if curve := self._through(start, [end]):
            return curve
        with stage("looking for a route"):
            for _ in range(ROUNDS):
                if curve := self._by_detour(start, end) or self._by_sheets(start, end):
                    return self.space.shortened(curve)
        raise ValueError(
            "the two frames lie in one component, but no path was found. Its necks may be too thin for floats, as when "
            "the data are very close to a split"
        )

    def _through(self, start: Frames, waypoints: Iterable[Frames | None]) -> Curve | None:
        curve = [start]
        for waypoint in waypoints:
            leg = None if waypoint is None else self._leg(curve[-1], waypoint)
            if leg is None:
                return None
            curve += leg[1:]
        return curve

    def _leg(self, start: Frames, end: Frames) -> Curve | None:
        return self.space.join(start, best_rotation(end, start) @ end)

    def _by_detour(self, start: Frames, end: Frames) -> Curve | None:
        middle = (start + best_rotation(end, start) @ end) / 2
        for share in DETOURS:
            if curve := self._through(start, [self.space.restored(self.space.nudged(middle, share)), end]):
                return curve
        return None

    def _by_sheets(self, start: Floats, end: Floats) -> Curve | None:
        if not (self.is_real and self.polytope.dimension):
            return None
        first, last = (self.space.restored(self.space.nudged(frame, OFF_THE_FACES)) for frame in (start, end))
        if (
            first is None
            or last is None
            or (waypoints := Sheets(self.polytope).waypoints(first, last)) is None
        ):
            return None
        return self._through(start, itertools.chain([first], waypoints, [last, end]))


def mirrored(frame: Frames) -> Frames:
    """With its last row negated."""
    return np.vstack([frame[:-1], -frame[-1:]])
