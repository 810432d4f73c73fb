"""A path between two frames with the same spectrum and lengths.

Each orthogonal part gets a route of its own, up to a rotation. The parts then travel together, while the whole frame
rotates so as to arrive at the end itself.
"""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arguments import whole_number
from ..base.limits import check_memory
from ..base.numbers.precision import epsilon_of, tolerance_or_default
from ..base.running.blas_threads import one_blas_thread
from ..construction.measures.spectral import residual
from ..design.nearest import nearest_frame
from ..eigensteps.polytope import Polytope
from ..eigensteps.schur_horn import Part
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .curves import Curve, FrameSet, length_of
from .rotations import best_rotation, powers_of
from .routes import PartRoutes, mirrored

DEFAULT_STEPS = 100

SAME_DATA = 1e-9
"""By default the ends' data may differ by this share of the largest eigenvalue, as after saving with ten digits."""

EXACT = 5e-13
"""An end that misses the data by more than this is first moved onto them, so that all frames are right to 1e-12."""

FRAMES_PER_RADIAN = 8
"""A rotation is cut so finely that its chords are as flat as those of any curve."""


def frame_path(
    start: ArrayLike,
    end: ArrayLike,
    steps: int = DEFAULT_STEPS,
    *,
    free_end: bool = False,
    tolerance: float | None = None,
) -> Frames:
    """Evenly spaced frames that lead from one frame to another, all with their spectrum and lengths.

    The path is shortened toward a geodesic, but a shorter one may exist. It is complex if either end is, and it is the
    same on every call.

    Parameters
    ----------
    start
        The first frame (M, N).
    end
        The last frame (M, N).
    steps
        The number of frames, with both ends. It is at least 2.
    free_end
        Let the path end at a copy of `end` that is rotated or reflected, and whose vectors have other signs or phases.
        There is then always a path.
    tolerance
        How far the ends' entries were rounded, relative to their size. Ends that are not exact are first moved to the
        nearest frames that are, with a warning.

    Returns
    -------
    ndarray
        The frames (steps, M, N).

    Raises
    ------
    ValueError
        If the ends differ in shape, spectrum or lengths, or are real and lie in different components.

    See Also
    --------
    count_components : Whether all the real frames with some data can be joined.
    plot_path : Draw the path's track in the polytope.

    Notes
    -----
    The midpoint of the two ends is restored to a valid frame, and the same is done with both halves until the steps
    are short. If that fails, the route visits one tight inequality after another. The path is then shortened, but it
    need not be the shortest.

    References
    ----------
    Cahill, Mixon and Strawn, "Connectivity and irreducibility of algebraic varieties of finite unit norm tight
    frames", arXiv:1311.4748, for the case of unit norm tight frames.

    Examples
    --------
    >>> import framespace as fs
    >>> start, end = fs.random_untf(3, 5, 2, rng=0)
    >>> path = fs.frame_path(start, end, 50)
    >>> path.shape, bool(fs.residual(fs.Polytope.untf(3, 5), path).max() < 1e-12)
    ((50, 3, 5), True)
    """
    steps = whole_number(steps, "steps", 2)
    polytope, first, last = _read_ends(start, end, tolerance)
    check_memory(2 * steps * first.nbytes, f"a path of {steps:,} frames")
    if not any(polytope.fractions.spectrum):
        return np.zeros((steps, *first.shape), first.dtype)
    rng = np.random.default_rng(0)
    with one_blas_thread():
        legs = [_Leg.of(part, first, last, rng) for part in polytope.parts if part.rank]
        if free_end:
            for leg in legs:
                leg.free_the_end()
        else:
            _orient(legs)
        curve = _together(legs, first, None if free_end else last)
        space = FrameSet(polytope, rng)
        # The rotation may have gone the long way round, which no shortening can mend.
        curve = min(curve, space.join(curve[0], curve[-1], patience=0) or curve, key=length_of)
        return space.evenly_spaced(space.smoothed(space.shortened(curve)), steps)


def _read_ends(start: ArrayLike, end: ArrayLike, tolerance: float | None) -> tuple[Polytope, Frames, Frames]:
    first = read_frames(start)
    last = read_frames(end)
    if first.ndim != 2 or first.shape != last.shape:
        raise ValueError(
            f"the ends must be two frames of one shape, not of shapes {first.shape} and {last.shape}"
        )
    polytope = Polytope.of_frame(start, tolerance=tolerance)
    allowed = tolerance_or_default(tolerance, epsilon_of(start, end), SAME_DATA)
    if (miss := residual(polytope, last)) > 2 * allowed + residual(polytope, first):
        raise ValueError(
            f"the ends have different {_difference(first, last, allowed * polytope.scale)}, by "
            f"{miss:.2g} of the largest eigenvalue. If they are rounded, give tolerance=…; "
            "nearest_frame gives one the data of the other"
        )
    ends = []
    for name, frame in (("start", first), ("end", last)):
        exact = frame.astype(np.result_type(first, last))
        if residual(polytope, exact) > EXACT:
            exact = nearest_frame(exact, polytope)
            message = f"the {name} was moved by {np.linalg.norm(exact - frame):.1e}, to have the data exactly"
            warnings.warn(f"{message}: {polytope.describe()}", stacklevel=3)
        ends.append(exact)
    return polytope, ends[0], ends[1]


def _difference(first: Frames, last: Frames, allowed: float) -> str:
    """What differs, in words."""
    lengths = np.linalg.norm([first, last], axis=1) ** 2
    n = int(np.ptp(lengths, axis=0).argmax())
    if np.ptp(lengths[:, n]) > allowed:
        return f"squared lengths, {lengths[0, n]:.12g} and {lengths[1, n]:.12g} for vector {n + 1}"
    spectra = np.linalg.svdvals(np.array([first, last])) ** 2
    m = int(np.ptp(spectra, axis=0).argmax())
    return f"spectra, {spectra[0, m]:.12g} and {spectra[1, m]:.12g} for eigenvalue {m + 1}"


@dataclass
class _Leg:
    """One part of both ends: an orthonormal basis (M, rank) of its span in each, and its coordinates in that basis."""

    routes: PartRoutes
    columns: list[int]
    start_basis: Frames
    start: Frames
    end_basis: Frames
    end: Frames

    @classmethod
    def of(cls, part: Part, first: Frames, last: Frames, rng: np.random.Generator) -> _Leg:
        columns = list(part.vectors)
        routes = PartRoutes(part, not np.iscomplexobj(first), rng)
        start_basis, end_basis = (
            np.linalg.svd(frame[:, columns], full_matrices=False).U[:, : part.rank] for frame in (first, last)
        )
        start = start_basis.conj().T @ first[:, columns]
        return cls(routes, columns, start_basis, start, end_basis, end_basis.conj().T @ last[:, columns])

    def free_the_end(self) -> None:
        self.end = self.routes.matched(self.start, self.end)

    def mirror_the_end(self) -> None:
        """The same end, in a basis of the other orientation."""
        self.end = mirrored(self.end)
        self.end_basis = mirrored(self.end_basis.T).T


def _orient(legs: list[_Leg]) -> None:
    """Orient the bases of a real end so that each part's coordinates can be reached, and the bases too, or refuse."""
    if np.iscomplexobj(legs[0].start):
        return
    remedy = "With free_end=True the path may end at a copy with other signs"
    for leg in legs:
        differences = leg.routes.differences(leg.start, leg.end)
        if (differences & ~leg.routes.reflected).any():
            raise ValueError(
                f"the ends lie in different components of the real frames, so no path joins them. {remedy}"
            )
        if differences.any():
            leg.mirror_the_end()
    either_way = [leg for leg in legs if not leg.routes.reflected.any()]
    for leg in either_way:  # take the orientation in which the part has less far to go
        if np.linalg.slogdet(leg.start @ leg.end.T).sign < 0:
            leg.mirror_the_end()
    overlap = np.hstack([leg.start_basis for leg in legs]).T @ np.hstack([leg.end_basis for leg in legs])
    if len(overlap) == len(legs[0].start_basis) and np.linalg.det(overlap) < 0:
        if not either_way:
            raise ValueError(
                "the ends lie in different components of the real frames: the start can reach only a mirror image of "
                f"the end. {remedy}"
            )
        either_way[0].mirror_the_end()


def _together(legs: list[_Leg], first: Frames, last: Frames | None) -> Curve:
    """The curve of the whole frame. It ends at `last`, or else wherever the parts' routes do."""
    routes = [leg.routes.route(leg.start, leg.end) for leg in legs]
    frame = first.copy()
    curve = [first]
    # The part that is least far along moves next.
    moves = sorted(
        (k / len(route), place, k) for place, route in enumerate(routes) for k in range(1, len(route))
    )
    for _, place, k in moves:
        frame[:, legs[place].columns] = legs[place].start_basis @ routes[place][k]
        curve.append(frame.copy())
    if last is None:
        return curve
    rotation_by = powers_of(best_rotation(frame, last, sum(len(leg.start) for leg in legs)))
    # Stopping at each frame to rotate would make corners, so short curves get more frames and both happen at once.
    repeats = math.ceil(FRAMES_PER_RADIAN * math.pi / len(curve))
    shares = np.linspace(0, 1, repeats * len(curve))
    rotated = [rotation_by(share) @ curve[k // repeats] for k, share in enumerate(shares)]
    return [first, *rotated[1:-1], last]
