"""Whether two frames are the same up to a unitary matrix, a reordering and phases, and a frame's own symmetries."""

from __future__ import annotations

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Indices, Numbers
from ..base.numbers.notation import counted
from ..base.numbers.precision import DOUBLE_TOLERANCE
from ..base.running.progress import stage
from ..construction.decompose import AccuracyWarning
from ..construction.fields import polar
from ..construction.matching import Matcher, clusters, phases_between
from .lines import Lines, tolerance_for

PROCRUSTES_FACTOR = 1 / math.sqrt(2 * (math.sqrt(2) - 1))
"""It turns a change in a Gram matrix into a bound on the change in the vectors."""

NEAR_MISS = 10
"""An answer that would change at this many times the tolerance gives a warning."""

LONG_ORDER = 10**24
"""An order from here up is too long to read."""

MAX_REFUSALS = 200
"""A frame that is nearly very symmetric has a great many orders that just fail. The search stops after this many."""


@dataclass(frozen=True, repr=False, eq=False)
class Equivalence:
    """How one frame becomes another: `second = unitary @ first[:, order] * phases`.

    Attributes
    ----------
    unitary
        The matrix (M, M). It is real if both frames are.
    order
        For each vector of the second frame, the place of its vector in the first (N,).
    phases
        Numbers of size 1 (N,). They are signs if both frames are real.
    conjugated
        Whether the first frame must be conjugated before all that.
    error
        How far a vector is then off, as a share of its length.
    tolerance
        The most that the error was allowed to be.
    """

    unitary: Numbers
    order: Indices
    phases: Numbers
    conjugated: bool
    error: float
    tolerance: float

    def __repr__(self) -> str:
        after = ", after conjugating" if self.conjugated else ""
        return f"<Equivalence of two {len(self.unitary)} x {len(self.order)} frames{after}, to {self.tolerance:g}>"


@dataclass(frozen=True, repr=False, eq=False)
class SymmetryGroup:
    """The reorderings of a frame's vectors that a unitary matrix carries out, up to phases.

    Attributes
    ----------
    order
        Their number. Vectors that are repeated or zero can change places too.
    generators
        Some of them (count, N), from which all the others follow. For each, `frame[:, generator]` is the frame turned
        by a unitary matrix and with other phases.
    tolerance
        How far a generator may leave a vector off, as a share of its length.
    """

    order: int
    generators: Indices
    tolerance: float

    @property
    def shown_order(self) -> str:
        """The order in words. A huge one is given by its power of 10."""
        return f"{self.order:,}" if self.order < LONG_ORDER else f"about 10^{round(math.log10(self.order))}"

    def __repr__(self) -> str:
        generators = counted(len(self.generators), "generator")
        return f"<SymmetryGroup of order {self.shown_order} with {generators}, to {self.tolerance:g}>"


def find_equivalence(
    first: ArrayLike, second: ArrayLike, *, tolerance: float | None = None, conjugate: bool = False
) -> Equivalence | None:
    """A unitary matrix, a reordering and signs or phases that turn one frame into another, if there are any.

    Parameters
    ----------
    first
        A frame (M, N). Its vectors may differ in length, repeat, be zero or split.
    second
        Another frame. One of another shape is not equivalent.
    tolerance
        How far each vector may be off, as a share of its length. The default is 1e-6, or 1e-5 for float32.
    conjugate
        Whether the first frame may be conjugated too, if nothing else will do.

    Returns
    -------
    Equivalence or None
        What turns the first frame into the second, or None if nothing does.

    Warns
    -----
    UserWarning
        If only the conjugate is equivalent, and `conjugate` is not set.
    AccuracyWarning
        If the frames are equivalent at ten times the tolerance, but were not found to be at the tolerance.

    See Also
    --------
    symmetry_group : The equivalences of a frame with itself.

    Notes
    -----
    The Gram matrices are matched as graphs are, by refining labels and by trial. Each match is then checked on the
    vectors themselves.

    References
    ----------
    Chien and Waldron, arXiv:1312.5393, state this test by Gram matrices, and give invariants that decide it.

    Examples
    --------
    >>> import framespace as fs
    >>> frame = fs.random_untf(3, 5, rng=0)
    >>> fs.find_equivalence(frame, -frame[::-1, ::-1]).order.tolist()
    [4, 3, 2, 1, 0]
    """
    tolerance = tolerance_for(tolerance, first, second)
    one = Lines(first, "first")
    other = Lines(second, "second")
    if one.frame.shape != other.frame.shape:
        return None
    with stage("matching the vectors"):
        found = _equivalence(one, other, tolerance)
        if found is not None or not (np.iscomplexobj(one.frame) and np.iscomplexobj(other.frame)):
            return found
        found = _equivalence(Lines(one.frame.conj()), other, tolerance)
    if found is not None and conjugate:
        return replace(found, conjugated=True)
    if found is not None:
        warnings.warn(
            "only the conjugate of the first frame is equivalent: conjugate=True gives that", stacklevel=2
        )
    return None


def _equivalence(first: Lines, second: Lines, tolerance: float) -> Equivalence | None:
    near = _Trial(first, second, NEAR_MISS * tolerance).equivalence()
    if near is None:
        return None
    if near.error <= tolerance:
        return replace(near, tolerance=tolerance)
    # Noise that both frames share tells their vectors apart, but only to a finer search.
    for finer in (tolerance, NEAR_MISS * DOUBLE_TOLERANCE):
        if found := _Trial(first, second, min(finer, tolerance)).equivalence():
            return replace(found, tolerance=tolerance)
    message = (
        f"the frames are equivalent to {near.error:.1e}, which just misses the tolerance of {tolerance:g}"
    )
    warnings.warn(message, AccuracyWarning, stacklevel=3)
    return None


def symmetry_group(frame: ArrayLike, *, tolerance: float | None = None) -> SymmetryGroup:
    """The reorderings of a frame's vectors that some unitary matrix carries out, up to signs or phases.

    Parameters
    ----------
    frame
        A frame (M, N). Its vectors may differ in length, repeat, be zero or split.
    tolerance
        How far each vector may be off, as a share of its length. The default is 1e-6, or 1e-5 for float32.

    Returns
    -------
    SymmetryGroup
        Its order and generators. Maps that conjugate the frame are not counted.

    Warns
    -----
    AccuracyWarning
        If the group is larger at ten times the tolerance.

    See Also
    --------
    find_equivalence : The unitary matrix and the phases of a symmetry, from `frame` and `frame[:, generator]`.

    Notes
    -----
    The frame is matched with itself as in `find_equivalence`. The order is the product of the lengths of the orbits
    down a chain of stabilisers.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.symmetry_group(fs.harmonic_frame(3, 7, field="complex", frequencies=[1, 2, 4])).order
    21
    """
    tolerance = tolerance_for(tolerance, frame)
    lines = Lines(frame)
    with stage("matching the vectors"):
        near = _Trial(lines, lines, NEAR_MISS * tolerance)
        wide = near.group()
        if near.worst_error <= tolerance and wide is not None:
            return replace(wide, tolerance=tolerance)
        group = _Trial(lines, lines, tolerance).group()
        is_sure = group is not None
        group = group or _Trial(lines, lines, DOUBLE_TOLERANCE).group()
    group = group or SymmetryGroup(1, np.empty((0, lines.N), np.intp), tolerance)
    if not is_sure or wide is None or wide.order != group.order:
        at_least = "" if is_sure else "at least "
        larger = "may be larger" if wide is None else f"is {wide.shown_order}"
        warnings.warn(
            f"the frame is close to a more symmetric one: the order is {at_least}{group.shown_order} at "
            "the tolerance "
            f"of {tolerance:g}, but {larger} at {NEAR_MISS * tolerance:g}",
            AccuracyWarning,
            stacklevel=2,
        )
    return replace(group, tolerance=tolerance)


class _TooManyRefusalsError(Exception):
    pass


class _Trial:
    """One search, at one tolerance."""

    def __init__(self, first: Lines, second: Lines, tolerance: float) -> None:
        self.first = first
        self.second = second
        self.tolerance = tolerance
        self.accepted: Equivalence | None = None
        self.worst_error = 0.0  # of the orders that were accepted
        self.refusals = 0
        lengths = np.array([first.lengths, second.lengths])
        logarithms = np.log(lengths, out=np.zeros_like(lengths), where=lengths > 0)
        # Two vectors that are each off by the tolerance change their inner product by twice that.
        grams = np.array([first.gram, second.gram])
        self.matcher = Matcher(grams, clusters(logarithms, 2 * tolerance), 2 * tolerance, self._accepts)

    def equivalence(self) -> Equivalence | None:
        with suppress(_TooManyRefusalsError):
            self.matcher.first_order()
        return self.accepted

    def group(self) -> SymmetryGroup | None:
        """None if the search was given up."""
        try:
            order, generators = self.matcher.group(self._surely_accepts)
        except _TooManyRefusalsError:
            return None
        return SymmetryGroup(order, np.array(generators, np.intp).reshape(-1, self.first.N), self.tolerance)

    def _surely_accepts(self, order: Indices) -> bool:
        """For a frame and itself. The best unitary matrix misses by at most 1.1·‖ΔG‖/σ, for the least singular value σ.

        The bound is from Tu, Boczar, Simchowitz, Soltanolkotabi and Recht, arXiv:1507.03566.
        """
        lines = self.first
        reordered = lines.gram[np.ix_(order, order)]
        allowed = self.tolerance * lines.least_singular_value / PROCRUSTES_FACTOR
        if np.linalg.norm(np.abs(reordered) - np.abs(lines.gram)) >= allowed:
            return False
        phases = phases_between(reordered, lines.gram)
        change = np.linalg.norm(phases.conj()[:, None] * reordered * phases - lines.gram)
        ratios = np.divide(lines.lengths[order], lines.lengths, out=np.ones(lines.N), where=lines.is_nonzero)
        error = float(self.tolerance * change / allowed + np.abs(ratios - 1).max())
        # The bound must be far inside the tolerance, since it also decides whether a finer search is needed.
        return error <= self.tolerance / NEAR_MISS**2

    def _accepts(self, order: Indices) -> bool:
        first = self.first
        second = self.second
        phases = phases_between(first.gram[np.ix_(order, order)], second.gram)
        moved = first.units[:, order] * phases
        unitary = polar(second.units @ moved.conj().T)
        ratios = np.divide(
            first.lengths[order], second.lengths, out=np.ones(first.N), where=second.is_nonzero
        )
        error = float(np.linalg.norm(unitary @ moved * ratios - second.units, axis=0).max())
        if error > self.tolerance:
            self.refusals += 1
            if self.refusals > MAX_REFUSALS:
                raise _TooManyRefusalsError
            return False
        self.accepted = Equivalence(unitary, order, phases, False, error, self.tolerance)
        self.worst_error = max(self.worst_error, error)
        return True
