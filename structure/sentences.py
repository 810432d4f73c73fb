"""The record of what a frame is, and the sentences in which it prints."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from ..base.aliases import Floats, Indices
from ..base.numbers.notation import counted, first_few
from ..base.numbers.rationals import simple_multiple
from ..construction.fields import Field
from ..eigensteps.vocabulary import Entry, show_entry

MAX_SHOWN = 8
"""The angles, vectors or equalities that a sentence lists."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FrameDescription:
    """What a frame is, to a tolerance. Zero vectors are left out of all that concerns angles.

    Attributes
    ----------
    M, N, field
        The dimension, the number of vectors, and "complex" if any entry is.
    tolerance
        How far a cosine may be off in a verdict, or a length or an eigenvalue as a share of the largest.
    is_tight, has_equal_lengths, is_equiangular
        Whether all the eigenvalues are equal, all the lengths, and all the angles.
    rank, is_tight_for_span
        The dimension of the span, and whether all the eigenvalues on it are equal.
    is_etf, is_sic
        Whether it is tight, of equal lengths and equiangular, and whether it then has M² vectors.
    unbiased_bases
        The number of mutually unbiased bases whose union the lines are. It is 0 unless there are two or more.
    is_real
        Whether a unitary matrix and phases make it real.
    cosines, counts
        The distinct absolute cosines in rising order, and the number of pairs at each.
    design_strength
        The greatest t for which the lines form a projective t-design over the field. It is infinite for M = 1.
    coherence, bound, bound_name
        The largest cosine, and the best lower bound on it over the field, with its name.
    dimension, face_dimension, is_corner
        The dimension of its polytope, that of the least face which holds its eigensteps, and whether that is 0. The
        last two are None for a polytope of over 20,000 dimensions.
    face_equalities, face_tolerance
        The pairs of entries that are equal on that face, and how closely, as a share of the largest eigenvalue.
    contacts, rattlers
        The pairs (count, 2) at the largest cosine, and the vectors that can move away from all of theirs. Both count
        from 0.
    is_stationary
        Whether no motion lowers the coherence at first order. It is None if there are too many contacts to decide.
    """

    M: int
    N: int
    field: Field
    tolerance: float
    is_tight: bool
    rank: int
    is_tight_for_span: bool
    has_equal_lengths: bool
    is_equiangular: bool
    unbiased_bases: int
    is_real: bool
    cosines: Floats
    counts: Indices
    design_strength: float
    coherence: float
    bound: float
    bound_name: str
    dimension: int
    face_dimension: int | None
    face_equalities: tuple[tuple[Entry, Entry], ...]
    face_tolerance: float
    contacts: Indices
    rattlers: Indices
    is_stationary: bool | None

    @property
    def is_etf(self) -> bool:
        return self.is_tight and self.has_equal_lengths and self.is_equiangular

    @property
    def is_sic(self) -> bool:
        return self.is_etf and self.N == self.M**2 > 1

    @property
    def is_corner(self) -> bool | None:
        return None if self.face_dimension is None else self.face_dimension == 0

    def __repr__(self) -> str:
        head = f"This is a {self.field} {self.M} x {self.N} frame. To a tolerance of {self.tolerance:g}:"
        return "\n".join([head, *sentences_of(self)])


def sentences_of(found: FrameDescription) -> list[str]:
    lines = [
        _kind(found),
        _angles(found),
        _strength(found),
        _coherence(found),
        *_packing(found),
        _face(found),
    ]
    if found.field == "complex":
        lines.insert(1, f"It is {'' if found.is_real else 'not '}equivalent to a real frame.")
    return lines


def changed_sentences(found: FrameDescription, other: FrameDescription) -> list[str]:
    """What the other description says differently. The angles and the face count only if their numbers differ."""
    same = sentences_of(found)
    if len(found.cosines) == len(other.cosines):
        same.append(_angles(other))
    if (found.dimension, found.face_dimension) == (other.dimension, other.face_dimension):
        same.append(_face(other))
    return [sentence for sentence in sentences_of(other) if sentence not in same]


def _kind(found: FrameDescription) -> str:
    if found.is_sic:
        return "It is a SIC: an equiangular tight frame (ETF) of M² vectors."
    if found.is_etf:
        return "It is an equiangular tight frame (ETF), but no SIC."
    span = f"for its span, which has dimension {found.rank}"
    if found.is_tight_for_span and found.has_equal_lengths and found.is_equiangular:
        return f"It is an equiangular tight frame (ETF) {span}."
    tight = "tight" if found.is_tight else "not tight"
    if found.is_tight_for_span and not found.is_tight:
        tight = f"tight only {span}"
    equiangular = "equiangular" if found.is_equiangular else "not equiangular"
    lengths = "are equal" if found.has_equal_lengths else "differ"
    bases = f"{found.unbiased_bases} mutually" if found.unbiased_bases else "no union of"
    return f"It is {tight}. It is {equiangular}. Its lengths {lengths}. Its lines are {bases} unbiased bases."


def _angles(found: FrameDescription) -> str:
    if not len(found.cosines):
        return "It has no pair of lines, and so no angle."
    shown = [
        f"{_squared(cosine, found.tolerance)} ({counted(int(count), 'pair')})"
        for cosine, count in zip(found.cosines[::-1][: MAX_SHOWN + 1], found.counts[::-1], strict=False)
    ]
    angles = counted(len(found.cosines), "distinct angle")
    return f"It has {angles}. From the largest down, the squared cosines are {first_few(shown, MAX_SHOWN)}."


def _squared(cosine: float, tolerance: float) -> str:
    """With the simple fraction that it is within the tolerance of, if there is one."""
    if cosine <= tolerance:
        return "0"
    simple = simple_multiple(Fraction(cosine**2), Fraction(1), tolerance)
    return f"{cosine**2:.7g}" if simple is None else str(simple)


def _strength(found: FrameDescription) -> str:
    if found.design_strength == 0:
        return "Its lines are no projective design."
    if math.isinf(found.design_strength):
        return "Its lines are a projective design of every strength."
    return f"Its lines are a {found.field} projective design of strength {found.design_strength}."


def _coherence(found: FrameDescription) -> str:
    if found.coherence <= found.bound + found.tolerance:
        return f"Its coherence, {found.coherence:.8f}, meets the {found.bound_name} bound."
    return f"Its coherence is {found.coherence:.8f}. The best bound on it is {found.bound:.8f} ({found.bound_name})."


def _packing(found: FrameDescription) -> list[str]:
    numbers = first_few([str(n + 1) for n in found.rattlers[: MAX_SHOWN + 1]], MAX_SHOWN)
    loose = f"These vectors are free to rattle: {numbers}." if numbers else "No vector is free to rattle."
    verdicts = {
        True: "It is stationary: no motion lowers its coherence at first order.",
        False: "It is not stationary: a small motion lowers its coherence.",
        None: "It has too many contacts to tell whether it is stationary.",
    }
    return [
        f"As a packing it has {counted(len(found.contacts), 'pair')} in contact. {loose}",
        verdicts[found.is_stationary],
    ]


def _face(found: FrameDescription) -> str:
    polytope = f"its polytope, which has dimension {found.dimension:,}"
    if found.face_dimension is None:
        return f"Its face is not computed in {polytope}."
    if found.is_corner:
        place = f"are a corner of {polytope}"
    elif found.face_dimension == found.dimension:
        place = f"lie inside {polytope}"
    else:
        equalities = [" = ".join(map(show_entry, pair)) for pair in found.face_equalities[: MAX_SHOWN + 1]]
        place = f"lie on a face of dimension {found.face_dimension:,} of {polytope}. "
        place += f"There {first_few(equalities, MAX_SHOWN)}"
    return f"To {found.face_tolerance:.0e}, its eigensteps {place}."
