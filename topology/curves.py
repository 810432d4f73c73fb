"""Curves among the frames with one spectrum and one list of lengths: drawing, shortening and spacing them.

A curve is a list of frames, so close together that the set is nearly flat between neighbours.
"""

import math
from itertools import pairwise

import numpy as np

from ..base.aliases import Floats
from ..base.running.progress import stage
from ..construction.fields import gaussian, polar
from ..design.manifold import Manifold
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames

FLAT = 0.025
"""A chord counts as part of a curve if its midpoint is within this share of its length from the set."""

LONGEST_MOVE = 0.5
"""Nor may it move any vector by more than this share of the vector's own length, however short that is."""

TOUCHING = 1e-5
"""Frames whose vectors all agree to this share count as joined. That lets a curve turn a corner where the set crosses
itself. Rounding blurs such a place to about 1e-7.
"""

SHRINKING, PATIENCE = 0.85, 3
"""A half should be at most this share of its whole. Bisection gives up once that has failed more than this often."""

NUDGES = (0.0, 1e-6, 1e-3, 0.1)
"""Random changes to a point that cannot be restored, such as one that splits, as shares of the chord that it is on."""

WORTHWHILE, MAX_PASSES = 3e-3, 12
"""Shortening goes on with pieces of one size while a pass gains this share of the length, up to this many times."""

KNOTS, MAX_SWEEPS = 5, 25
"""A curve is first pulled tight by this many of its frames alone, in up to this many sweeps over them."""

SMOOTHING_PIECES = (4, 8)
"""The first of these has its pieces' middles at the knots, and the second at the first one's cuts."""

LEAST_PIECE = 6
"""A piece with fewer frames than this is too nearly straight to shorten."""

EVEN, MAX_SPACINGS = 5e-3, 12
"""The steps are made equal to within this share, in up to this many tries."""

Curve = list[Frames]


class FrameSet:
    """The frames (M, N) of a polytope, as a set in which to draw curves."""

    def __init__(self, polytope: Polytope, rng: np.random.Generator) -> None:
        self.manifold = Manifold(polytope)
        self.rng = rng
        lengths = np.sqrt(np.array(polytope.fractions.squared_lengths, dtype=float))
        self.lengths = np.where(lengths > 0, lengths, np.inf)
        self.noise = lengths / math.sqrt(polytope.M)  # entries of this size make a vector of each length
        self.is_one_block = len(self.manifold.blocks) == 1 and self.manifold.shape[0] == polytope.M

    def restored(self, near: Frames) -> Frames | None:
        """A frame of the set that is close to a matrix, or None if Newton's method stalls."""
        if self.is_one_block:
            return self.manifold.retract(near)
        point = self.manifold.retract(self.manifold.in_own_rows(near))
        return None if point is None else polar(near @ point.conj().T) @ point

    def nudged(self, frame: Frames, share: float) -> Frames:
        return frame + share * self.noise * gaussian(frame.shape, frame.dtype, self.rng)

    def move(self, start: Frames, end: Frames) -> float:
        """How far any vector moves, as a share of its length."""
        return float((np.linalg.norm(end - start, axis=0) / self.lengths).max())

    def between(self, start: Frames, end: Frames, share: float = 0.5) -> Frames | None:
        """The frame over a point of a chord."""
        point = start + share * (end - start)
        for nudge in NUDGES:
            near = self.nudged(point, nudge * self.move(start, end)) if nudge else point
            # A vector that the chord takes through zero has lost its direction.
            has_directions = (np.linalg.norm(near, axis=0) >= TOUCHING * self.noise).all()
            if has_directions and (frame := self.restored(near)) is not None:
                return frame
        return None

    def join(self, start: Frames, end: Frames, patience: int = PATIENCE) -> Curve | None:
        """A curve by bisection: restore the midpoint, and do the same with both halves. None if they do not shrink."""
        move = self.move(start, end)
        if move <= TOUCHING:
            return [start, end]
        middle = self.between(start, end)
        if middle is None:
            return None
        chord = _distance(start, end)
        if move <= LONGEST_MOVE and _distance(middle, (start + end) / 2) <= FLAT * chord:
            return [start, middle, end]
        halves = [(start, middle), (middle, end)]
        curves: dict[int, Curve] = {}
        # The longer half is the more likely to fail, so it goes first.
        for place in sorted(range(2), key=lambda place: -_distance(*halves[place])):
            has_shrunk = _distance(*halves[place]) <= SHRINKING * chord
            left = patience if has_shrunk else patience - 1
            if left < 0 or (curve := self.join(*halves[place], left)) is None:
                return None
            curves[place] = curve
        return curves[0] + curves[1][1:]

    def shortened(self, curve: Curve) -> Curve:
        """Birkhoff's shortening: cut the curve into pieces, redraw each, and cut it next at their middles.

        Long pieces gain most. Shorter ones are tried as long as some piece gains or cannot be redrawn.
        """
        count = 2
        with stage("shortening the path"):
            curve = min(curve, self._pulled_tight(curve) or curve, key=length_of)
            while len(curve) >= LEAST_PIECE * count:
                for turn in range(MAX_PASSES):
                    before = length_of(curve)
                    offset = 1 / 2 if turn % 2 == 0 else 0
                    curve, are_all_redrawn = self._redrawn(curve, count, offset)
                    if length_of(curve) < before * (1 - WORTHWHILE):
                        continue
                    if are_all_redrawn and turn == 0:
                        return curve
                    break
                count *= 2
        return curve

    def smoothed(self, curve: Curve) -> Curve:
        """Round off the corners where pieces meet. They cost almost no length, so shortening leaves them."""
        for count in SMOOTHING_PIECES:
            curve = self._redrawn(curve, count, offset=1 / 2)[0]
        return curve

    def _pulled_tight(self, curve: Curve) -> Curve | None:
        """The same on a few knots, without drawing the pieces until the end. That is quick, but it may fail."""
        along = arc_lengths(curve)
        inner = np.searchsorted(along, np.linspace(0, along[-1], KNOTS)[1:-1])
        knots = [curve[0], *(curve[place] for place in inner), curve[-1]]
        for _ in range(MAX_SWEEPS):
            before = length_of(knots)
            for place in range(1, KNOTS - 1):
                middle = self.between(knots[place - 1], knots[place + 1])
                knots[place] = knots[place] if middle is None else middle
            if length_of(knots) >= before * (1 - WORTHWHILE / KNOTS):
                break
        result = curve[:1]
        for start, end in pairwise(knots):
            if (piece := self.join(start, end, patience=1)) is None:
                return None
            result += piece[1:]
        return result

    def _redrawn(self, curve: Curve, count: int, offset: float) -> tuple[Curve, bool]:
        """The curve with each piece replaced if that shortens it, and whether every piece had a replacement."""
        along = arc_lengths(curve)
        cuts = np.searchsorted(along, (np.arange(count) + offset) / count * along[-1])
        result = curve[:1]
        are_all_redrawn = True
        for first, last in pairwise(np.unique([0, *cuts, len(curve) - 1]).tolist()):
            old = curve[first : last + 1]
            new = self.join(old[0], old[-1], patience=1)
            are_all_redrawn &= new is not None
            result += (old if new is None else min(new, old, key=length_of))[1:]
        return result, are_all_redrawn

    def evenly_spaced(self, curve: Curve, steps: int) -> Frames:
        """An array of frames on the curve, with both its ends, and with equal distances between neighbours."""
        along = arc_lengths(curve)
        places = np.linspace(0, along[-1], steps)
        best = (math.inf, np.empty(0))
        with stage("spacing the frames", steps) as advance:
            for _ in range(MAX_SPACINGS):
                frames = [curve[0]]
                for place in places[1:-1]:
                    frames.append(self._at(curve, along, place))
                    advance(1)
                frames.append(curve[-1])
                reached = arc_lengths(frames)
                spread = np.ptp(np.diff(reached))
                if spread < best[0]:
                    best = (spread, np.array(frames))
                if spread <= EVEN * reached[-1] / (steps - 1):
                    break
                places = np.interp(np.linspace(0, reached[-1], steps), reached, places)
        return best[1]

    def _at(self, curve: Curve, along: Floats, place: float) -> Frames:
        after = min(int(np.searchsorted(along, place, side="right")), len(curve) - 1)
        start = curve[after - 1]
        end = curve[after]
        chord = along[after] - along[after - 1]
        frame = self.between(start, end, (place - along[after - 1]) / chord) if chord else None
        return start if frame is None else frame


def _distance(start: Frames, end: Frames) -> float:
    return float(np.linalg.norm(end - start))


def arc_lengths(curve: Curve | Frames) -> Floats:
    """The distance along the curve from its start to each frame."""
    return np.cumsum([0, *(_distance(start, end) for start, end in pairwise(curve))])


def length_of(curve: Curve | Frames) -> float:
    return float(arc_lengths(curve)[-1])
