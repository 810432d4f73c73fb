"""The exact form of a packing, as far as the time allows."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base.running.deadline import OutOfTimeError, until
from ...base.running.progress import stage
from ...eigensteps.vocabulary import Frames
from ..newton import Solution, working_digits
from ..refining import is_orthogonal
from ..stationary import nearest_stationary, read_packing
from .exact_packing import ExactPacking
from .families import isolated_members
from .forms import as_matrix, as_poly, as_root, certificate_of, polynomial_of
from .number_fields import Complex, RealField
from .proof import ProvenGram, proven_gram
from .relations import minimal_polynomial

DEFAULT_SECONDS = 60.0
"""Most packings that can be done at all take a few."""

FIRST_DIGITS, MAX_DIGITS = 100, 12_800
"""The digits are doubled from the first number until something is recognised. Past the last, no reduction is quick."""


def exact_packing(frame: ArrayLike, *, seconds: float = DEFAULT_SECONDS) -> ExactPacking:
    """The minimal polynomial of a packing's squared coherence, and where possible a Gram matrix that proves it.

    Parameters
    ----------
    frame
        A packing (M, N) that is near a stationary one, as for `refine_packing`.
    seconds
        The time after which to settle for what has been found. A step that has begun is finished first.

    Returns
    -------
    ExactPacking
        It prints what was found, and says which parts are proven and which are only recognised from digits.

    Raises
    ------
    ValueError
        If the frame is not near a stationary packing. The message says what to run first.

    See Also
    --------
    refine_packing : The digits alone.

    Notes
    -----
    Lattice reduction finds integer relations among the powers of a number. One is accepted only if it holds to twice
    the digits that found it. The Gram matrix is then checked in exact arithmetic over its number field, and the signs
    of the field's elements are decided in interval arithmetic.

    References
    ----------
    Lenstra, Lenstra and Lovász, "Factoring polynomials with rational coefficients", Mathematische Annalen 261 (1982),
    for lattice reduction.

    Examples
    --------
    >>> import framespace as fs
    >>> found = fs.exact_packing(fs.best_packing(3, 5, field="complex", starts=4, rng=0).frame)
    >>> found.polynomial.as_expr(), found.is_proven
    (9*s**2 - 7*s + 1, True)
    """
    if not (isinstance(seconds, Real) and 0 < float(seconds) < math.inf):
        raise ValueError(f"seconds must be a positive number, not {seconds!r}")
    units = read_packing(frame)
    if is_orthogonal(units):
        return _with_gram(_identity(units.shape[1]), units, digits=0, parameters=0)
    known = ExactPacking(digits=0)
    with until(time.time() + seconds), suppress(OutOfTimeError), stage("making the packing exact"):
        for known in _ever_more_exact(units):  # noqa: B007  (the last is kept)
            pass
    return known


def _ever_more_exact(units: Frames) -> Iterator[ExactPacking]:
    """Each result says more than the one before."""
    found = nearest_stationary(units)
    polynomial = None
    for digits in _rising_digits(found.solution):
        yield ExactPacking(digits=digits)
        with working_digits(digits):
            square = found.solution.precise[-1]
            if (polynomial := minimal_polynomial(square, digits)) is not None:
                yield ExactPacking(digits=digits, **_coherence(polynomial, square))
                break
    for member, parameters in isolated_members(found) if polynomial is not None else ():
        for digits in _rising_digits(member.solution):
            gram = proven_gram(member, digits)
            if gram is not None and polynomial_of(gram.square, gram.field) == polynomial:
                yield _with_gram(gram, units, digits, parameters)
                return


def _rising_digits(solution: Solution) -> Iterator[int]:
    digits = FIRST_DIGITS
    while digits <= MAX_DIGITS and solution.reach(digits):
        yield digits
        digits *= 2


def _coherence(polynomial: Any, square: Any) -> dict[str, Any]:
    import sympy

    root = sympy.sqrtdenest(sympy.sqrt(as_root(polynomial, square)))
    return {
        "polynomial": as_poly(polynomial, "s"),
        "coherence": min(root, root.expand(), key=sympy.count_ops),
    }


def _with_gram(gram: ProvenGram, units: Frames, digits: int, parameters: int) -> ExactPacking:
    field = gram.field
    precision = gram.sign_digits + FIRST_DIGITS

    def size(entry: Complex) -> float:
        return math.hypot(field.value(entry.real, precision), field.value(entry.imag, precision))

    cosines = np.array([list(map(size, row)) for row in gram.entries])
    return ExactPacking(
        **_coherence(polynomial_of(gram.square, field), field.value(gram.square, precision)),
        gram=as_matrix(gram),
        certificate=certificate_of(gram),
        digits=digits,
        parameters=parameters,
        distance=float(np.abs(cosines - np.abs(units.conj().T @ units)).max()),
    )


def _identity(N: int) -> ProvenGram:
    import flint

    rationals = RealField(flint.fmpz_poly([-1, 1]), flint.arb(1))
    zero = flint.fmpq_poly()
    entries = np.frompyfunc(lambda value: Complex(zero + value, zero, rationals), 1, 1)(np.eye(N, dtype=int))
    return ProvenGram(rationals, np.asarray(entries), N, zero, FIRST_DIGITS)
