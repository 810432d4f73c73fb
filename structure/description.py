"""Finding out what kind of frame this is."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers
from ..base.graphs import component_labels
from ..base.limits import LimitError
from ..base.running.deadline import check_time
from ..base.running.progress import stage
from ..construction.matching import clusters, phases_between
from ..construction.measures.bounds import coherence_bound
from ..construction.measures.spectral import residual
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.geometry.faces import face_dimension
from ..eigensteps.polytope import Polytope
from .contacts import contacts_of, is_stationary, rattlers
from .lines import Lines, tolerance_for
from .sentences import FrameDescription

FACE_TOLERANCE = 1e-10
"""Eigensteps move with the square of a small inner product, so by default their ties are judged more finely."""

FACE_ROOM = 4
"""Data that were tidied are off by up to three tolerances, and the table must still count as theirs."""

MAX_FACE_DIMENSION = 20_000
"""Past this dimension the face is left out, as the inequalities alone take seconds."""


def describe_frame(frame: ArrayLike, *, tolerance: float | None = None) -> FrameDescription:
    """Say what kind of frame this is: tight, equiangular, a design, a stationary packing, a corner, and more.

    Parameters
    ----------
    frame
        One frame (M, N).
    tolerance
        How far a cosine may be off, or a length or an eigenvalue as a share of the largest. The default is 1e-6, or
        1e-5 for float32. Without one, the face is judged as finely as the frame's own data allow, down to 1e-10.

    Returns
    -------
    FrameDescription
        The verdicts, which print as sentences.

    Raises
    ------
    LimitError
        If the Gram matrix would not fit in memory.

    See Also
    --------
    symmetry_group : Its symmetries.
    exact_packing : Its exact form.

    Examples
    --------
    >>> import framespace as fs
    >>> found = fs.describe_frame(fs.harmonic_frame(3, 7, field="complex", frequencies=[1, 2, 4]))
    >>> found.is_etf, found.is_real, found.design_strength
    (True, False, 1)
    """
    face_tolerance = FACE_TOLERANCE if tolerance is None else tolerance_for(tolerance)
    tolerance = tolerance_for(tolerance, frame)
    lines = Lines(frame)
    field = "complex" if np.iscomplexobj(lines.frame) else "real"
    gram = lines.gram[np.ix_(lines.is_nonzero, lines.is_nonzero)]
    pair_cosines = np.minimum(np.abs(gram[np.triu_indices(len(gram), 1)]), 1)
    angles = clusters(pair_cosines, tolerance)
    counts = np.bincount(angles)
    coherence = float(pair_cosines.max(initial=0))
    bound, bound_name = coherence_bound(lines.M, len(gram), field=field)
    eigenvalues = np.linalg.svdvals(lines.frame) ** 2
    spanned = eigenvalues[eigenvalues > tolerance**2 * eigenvalues[0]]
    with stage("describing the frame"):
        return FrameDescription(
            M=lines.M,
            N=lines.N,
            field=field,
            tolerance=tolerance,
            is_tight=_is_tight(lines.frame, tolerance),
            rank=len(spanned),
            is_tight_for_span=bool(len(spanned) and np.ptp(spanned) <= tolerance * spanned[0]),
            has_equal_lengths=bool(np.ptp(lines.lengths) <= tolerance * lines.lengths.max()),
            is_equiangular=bool(coherence - pair_cosines.min(initial=coherence) <= tolerance),
            unbiased_bases=_count_unbiased_bases(np.abs(gram), lines.M, tolerance),
            is_real=_is_real(lines.gram, tolerance),
            cosines=np.bincount(angles, pair_cosines) / counts,
            counts=counts,
            design_strength=_design_strength(lines, np.abs(gram) ** 2, tolerance),
            coherence=coherence,
            bound=bound,
            bound_name=bound_name,
            **_as_a_packing(lines, coherence, tolerance),
            **_in_its_polytope(lines, tolerance, face_tolerance),
        )


def _is_tight(frame: Numbers, tolerance: float) -> bool:
    values = np.linalg.svdvals(frame) ** 2
    return bool(len(values) == len(frame) and values[0] > 0 and np.ptp(values) <= tolerance * values[0])


def _count_unbiased_bases(cosines: Floats, M: int, tolerance: float) -> int:
    N = len(cosines)
    if M == 1 or N % M or N < 2 * M:
        return 0
    bases = component_labels(N, np.argwhere(cosines <= tolerance))
    expected = np.where(bases[:, None] == bases, np.eye(N), 1 / math.sqrt(M))
    is_union = (np.bincount(bases) == M).all() and np.abs(cosines - expected).max() <= tolerance
    return N // M if is_union else 0


def _is_real(gram: Numbers, tolerance: float) -> bool:
    """A Gram matrix can be made real just when phases carry it to its conjugate."""
    phases = phases_between(gram, gram.conj())
    return bool(np.abs(phases.conj()[:, None] * gram * phases - gram.conj()).max() <= 2 * tolerance)


def _design_strength(lines: Lines, squares: Floats, tolerance: float) -> float:
    """In a t-design, the zonal polynomials of degree 1 to t have the mean 0 from each vector.

    They are Jacobi's, in the squared cosine. One of degree t changes at most 2t times as fast as the angle.
    """
    if not _is_tight(lines.units, tolerance):
        return 0
    if lines.M == 1:
        return math.inf
    half_beta = 1 if np.iscomplexobj(lines.frame) else 1 / 2
    polynomials = _jacobi_polynomials(
        half_beta * (lines.M - 1) - 1, half_beta - 1, np.append(2 * squares - 1, 1)
    )
    for degree, values in enumerate(itertools.islice(polynomials, len(squares)), 2):
        means = values[:-1].reshape(squares.shape).mean(axis=1) / values[-1]
        if np.abs(means).max() > 2 * degree * tolerance:
            return degree - 1
    return len(squares)


def _jacobi_polynomials(a: float, b: float, x: Floats) -> Iterator[Floats]:
    """Their values from degree 2 up, by the recurrence of three terms."""
    earlier = np.ones_like(x)
    values = (a + 1) + (a + b + 2) * (x - 1) / 2
    for n in itertools.count(2):
        check_time()
        c = 2 * n + a + b
        following = (c - 1) * (c * (c - 2) * x + a * a - b * b) * values - 2 * (n + a - 1) * (
            n + b - 1
        ) * c * earlier
        earlier = values
        values = following / (2 * n * (n + a + b) * (c - 2))
        yield values


def _as_a_packing(lines: Lines, coherence: float, tolerance: float) -> dict[str, Any]:
    contacts = contacts_of(lines.units, tolerance)
    if coherence <= tolerance or lines.M == 1:  # it can go no lower
        return {"contacts": contacts, "rattlers": np.empty(0, np.intp), "is_stationary": True}
    is_loose = rattlers(lines.units, contacts, tolerance)
    try:
        # Parallel vectors part only at second order, but they do.
        stationary = coherence < 1 - tolerance and is_stationary(lines.units, contacts, tolerance)
    except LimitError:
        stationary = None
    return {"contacts": contacts, "rattlers": np.flatnonzero(is_loose), "is_stationary": stationary}


def _in_its_polytope(lines: Lines, tolerance: float, least_tolerance: float) -> dict[str, Any]:
    polytope = Polytope.of_frame(lines.frame, tolerance=tolerance)
    face_tolerance = max(least_tolerance, FACE_ROOM * residual(polytope, lines.frame))
    facts = {"dimension": polytope.dimension, "face_tolerance": face_tolerance}
    if polytope.dimension > MAX_FACE_DIMENSION:
        return facts | {"face_dimension": None, "face_equalities": ()}
    table = eigensteps_of(lines.frame)
    pairs = polytope.inequalities().pairs
    lower, upper = table[pairs[..., 0], pairs[..., 1] - 1].T
    equal = pairs[upper - lower <= face_tolerance * polytope.scale].tolist()
    return facts | {
        "face_dimension": face_dimension(polytope, table, tolerance=face_tolerance),
        "face_equalities": tuple((tuple(one), tuple(other)) for one, other in equal),
    }
