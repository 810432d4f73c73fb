"""A stationary packing to any number of digits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Indices, Numbers
from ..base.arguments import whole_number
from ..base.limits import LimitError
from ..construction.matching import unit_phases
from ..construction.measures.inner_products import coherence
from ..eigensteps.vocabulary import Frames
from .newton import as_balls, working_digits
from .stationary import CONTACT_MARGINS, Stationary, nearest_stationary, read_packing

MAX_REFINED_DIGITS = 50_000
"""Each step gains ten digits, so a small packing takes minutes for this many."""

DEFAULT_DIGITS = 50
"""Enough to recognise a number of low degree by other means."""

SHOWN_DIGITS = 30
"""These fit on a line."""


@dataclass(frozen=True, repr=False, eq=False)
class RefinedPacking:
    """A packing that meets the conditions for a local optimum to many digits. That does not prove it to be one.

    Attributes
    ----------
    frame
        The unit vectors (M, N), as an array of mpmath's numbers. Arithmetic on them needs `mpmath.mp.dps` to be set.
    coherence
        Their coherence, as such a number.
    digits
        The decimal places to which the conditions hold.
    contacts
        The pairs (count, 2) that are held at the coherence.
    rattlers
        The vectors that are free to rattle. Any place in their cages would do, so their digits mean nothing.
    """

    frame: Numbers
    coherence: Any
    digits: int
    contacts: Indices
    rattlers: Indices

    def __repr__(self) -> str:
        import mpmath

        shown = mpmath.nstr(self.coherence, min(self.digits, SHOWN_DIGITS))
        return f"<RefinedPacking with coherence {shown}, stationary to {self.digits:,} digits>"


def refine_packing(frame: ArrayLike, digits: int = DEFAULT_DIGITS) -> RefinedPacking:
    """Solve the conditions for a locally optimal packing, near a given one, to many digits.

    Parameters
    ----------
    frame
        A packing (M, N) that is right to about five digits or more, as from `best_packing`. Its vectors are normalised.
    digits
        The decimal places wanted.

    Returns
    -------
    RefinedPacking
        The vectors and their coherence. If the packing can move in a family, they are a member near the given one.

    Raises
    ------
    ValueError
        If the frame is not near a stationary packing. The message says what to run first.
    LimitError
        If there are more than 4,000 unknowns, or more than 50,000 digits are asked for.

    See Also
    --------
    exact_packing : Recognise those digits as algebraic numbers.
    describe_frame : The contacts, and whether a packing is stationary.

    Notes
    -----
    The conditions are those of Karush, Kuhn and Tucker: the pairs in contact have one cosine, and stresses on them
    balance at every vector. They are solved by Gauss and Newton's method. Where they are singular, as at many
    equiangular tight frames, the entries of the Gram matrix that agree are made to agree exactly.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.refine_packing(fs.best_packing(3, 5, field="complex", starts=4, rng=0).frame, 100)
    <RefinedPacking with coherence 0.434258545910664882186536877912, stationary to 100 digits>
    """
    digits = whole_number(digits, "digits", 1)
    if digits > MAX_REFINED_DIGITS:
        raise LimitError(f"{digits:,} digits are past the limit of {MAX_REFINED_DIGITS:,}")
    units = read_packing(frame)
    N = units.shape[1]
    if is_orthogonal(units):
        with working_digits(digits):
            vectors = _as_mpmath(_orthonormal(units), np.iscomplexobj(units))
        pairs = np.argwhere(np.triu(np.ones((N, N)), 1))
        return RefinedPacking(vectors, vectors[0, 0].real * 0, digits, pairs, np.empty(0, np.intp))
    found = nearest_stationary(units)
    solution = found.solution
    if not solution.reach(digits):
        raise ValueError(f"the equations of this packing are singular, and stall at {solution.digits} digits")
    with working_digits(digits):
        vectors = _as_mpmath(_all_vectors(found, units), np.iscomplexobj(units))
        largest = _exactly(solution.precise[-1].sqrt())
    contacts = np.flatnonzero(~found.is_loose)[solution.conditions.contacts]
    return RefinedPacking(vectors, largest, digits, contacts, np.flatnonzero(found.is_loose))


def is_orthogonal(units: Frames) -> bool:
    """Whether the vectors are near orthonormal ones, which have no contacts to balance."""
    return units.shape[1] <= len(units) and coherence(units) <= CONTACT_MARGINS[0]


def _complex_balls(real: Numbers, imaginary: Numbers) -> Numbers:
    import flint

    return np.asarray(np.frompyfunc(flint.acb, 2, 1)(real, imaginary))


def _from_floats(array: Numbers) -> Numbers:
    return _complex_balls(as_balls(np.real(array)), as_balls(np.imag(array)))


def _normalised(vectors: Numbers) -> Numbers:
    return vectors / np.sqrt((vectors.conj() * vectors).sum(axis=0))


def _orthonormal(units: Frames) -> Numbers:
    """By Gram and Schmidt's method."""
    vectors = _from_floats(units)
    for n in range(units.shape[1]):
        vectors[:, n : n + 1] = _normalised(vectors[:, n : n + 1])
        vectors[:, n + 1 :] -= np.outer(vectors[:, n], vectors[:, n].conj() @ vectors[:, n + 1 :])
    return vectors


def _all_vectors(found: Stationary, given: Frames) -> Numbers:
    """With the loose ones, and with the phases that the user's vectors had."""
    vectors = _from_floats(found.units)
    vectors[:, ~found.is_loose] = _complex_balls(*found.solution.conditions.parts_of(found.solution.precise))
    return _normalised(vectors * _from_floats(unit_phases(np.vecdot(found.units.T, given.T))))


def _exactly(ball: Any) -> Any:
    """The middle of a ball, whatever precision mpmath has been set to."""
    import mpmath.libmp

    mantissa, exponent = ball.mid().man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))


def _as_mpmath(vectors: Numbers, is_complex: bool) -> Numbers:
    import mpmath

    def converted(ball: Any) -> Any:
        if not is_complex:
            return _exactly(ball.real)
        return mpmath.mp.make_mpc((_exactly(ball.real)._mpf_, _exactly(ball.imag)._mpf_))

    return np.frompyfunc(converted, 1, 1)(vectors)
