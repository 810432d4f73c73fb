"""Which corner frames are the same frame, up to a rotation, a reordering and signs.

That is decided on the Gram matrix. Its entries get whole numbers as codes, and `matching.py` then looks for an
order and signs that carry one matrix of codes to another.
"""

from __future__ import annotations

import decimal
import functools
import math
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.aliases import Floats, Indices, Numbers
from ..base.limits import check_memory
from ..base.numbers.notation import counted
from ..base.numbers.stand_ins import StandIn
from ..base.running.progress import stage
from ..eigensteps.corners.engine_choice import Engine, MaxDimension
from ..eigensteps.polytope import Polytope, of_one_polytope
from ..eigensteps.regions.vertex_list import Vertices
from .corners import SORTED_DIGITS, Catalogue, Corner, corner_catalogue
from .matching import Matcher, phases_between, scrambled
from .measures.names import measure
from .trace import run_steps

SAME, DISTINCT = 5e-14, 1e-11
"""Gram entries in floats, relative to the largest eigenvalue, that differ by the construction's rounding or
surely by more.
"""

SIMPLE_DATA = 10**5
"""Data with more steps than this to the largest eigenvalue may have entries that differ by less than floats show."""

DECAY = -1 / 16
"""Its exponential is transcendental, and near enough to 1 that many powers of it stay large."""

BASE_DIGITS, DIGITS_PER_DIGIT = 40, 8
"""The digits in which such entries are compared: these, and more for each digit of the data. Twice as many are
carried.
"""

BYTES_PER_GRAM_ENTRY = 40
"""Coding the Gram matrices takes five arrays of floats of their shape."""


REMEMBERED_ROOTS = 2**16
"""Corners share most of their steps, and square roots are most of the work. This many take tens of megabytes."""


@dataclass(frozen=True, repr=False, eq=False)
class CornerClass:
    """The corners whose frames, built with the identity choices, differ only by a rotation, a reordering and signs.

    Attributes
    ----------
    representative
        The `Corner` with the fewest nonzero entries, and of those the first.
    members
        The places of all of them in `vertices(polytope)`.
    measures
        The "coherence", "orthogonal_pairs" and "orthogonal_parts" that they share.
    """

    representative: Corner
    members: Indices
    measures: dict[str, Any]

    def __repr__(self) -> str:
        members = counted(len(self.members), "corner")
        return f"<CornerClass of {members} with coherence {self.measures['coherence']:.6f}>"


@of_one_polytope
def corner_classes(
    polytope: Polytope, *, engine: Engine = "auto", max_dimension: MaxDimension = "auto"
) -> list[CornerClass]:
    """The distinct frames among the corner frames, built with U_1 and every V_n the identity.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        The enumerator, as in `vertices`.
    max_dimension
        The limit, as in `vertices`.

    Returns
    -------
    list of CornerClass
        In the order of their first members.

    Raises
    ------
    LimitError
        If the polytope is past a limit.

    Notes
    -----
    The Gram matrices of the corner frames are matched as in `find_equivalence`. Entries that floats cannot tell apart
    are computed again in high precision.

    Examples
    --------
    >>> import framespace as fs
    >>> sorted(len(found.members) for found in fs.corner_classes(fs.Polytope.untf(3, 5)))
    [1, 4]
    """
    return classes_of(corner_catalogue(polytope, engine=engine, max_dimension=max_dimension))


def classes_of(catalogue: Catalogue) -> list[CornerClass]:
    labels = class_labels(catalogue.vertices, catalogue.frames)
    groups = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    sparsest = catalogue[np.array([group[catalogue.nonzero_entries[group].argmin()] for group in groups])]
    shared = measure(sparsest.frames, ["coherence", "orthogonal_pairs", "orthogonal_parts"])
    classes = []
    for number, (corner, group) in enumerate(zip(sparsest, groups, strict=True)):
        measures = {name: values[number].item() for name, values in shared.items()}
        classes.append(CornerClass(corner, catalogue.indices[group], measures))
    return classes


def class_labels(corners: Vertices, frames: Floats) -> Indices:
    """For each corner the number of its class, counted in order of appearance."""
    if len(set(corners.polytope.fractions.squared_lengths)) == corners.polytope.N:
        # No two vectors can change places, and neither rotations nor signs change a table.
        forms = map(tuple, corners.numerators.tolist())
    else:
        forms = _first_equivalents(_presorted(_gram_codes(corners, frames)))
    numbers = {}
    return np.array([numbers.setdefault(form, len(numbers)) for form in forms], dtype=np.intp)


def _first_equivalents(codes: NDArray[np.int32]) -> list[int]:
    """For each matrix, the place of the first that is equivalent to it."""
    known: dict[bytes, int] = {}
    firsts_by_invariant: dict[int, list[int]] = defaultdict(list)
    found = []
    with stage("classes of corners", len(codes)) as advance:
        for place, code in enumerate(codes):
            if (key := code.tobytes()) not in known:
                rivals = firsts_by_invariant[_invariant(code)]
                known[key] = next((first for first in rivals if _are_equivalent(codes[first], code)), place)
                if known[key] == place:
                    rivals.append(place)
            found.append(known[key])
            advance(1)
    return found


def _invariant(code: NDArray[np.int32]) -> int:
    """A number that no reordering or change of signs alters. It sums over the closed walks of three steps."""
    odd = scrambled(np.abs(code)) * np.sign(code).astype(np.uint64)
    return int(scrambled((odd @ odd * odd).sum(axis=1)).sum())


def _are_equivalent(first: NDArray[np.int32], second: NDArray[np.int32]) -> bool:
    grams = np.array([first, second], dtype=float)

    def accepts(order: Indices) -> bool:
        moved = grams[0][np.ix_(order, order)]
        signs = phases_between(moved, grams[1])
        return np.array_equal(moved * np.outer(signs, signs), grams[1])

    return Matcher(grams, np.zeros(grams.shape[:2], np.intp), 0.0, accepts).first_order() is not None


def _presorted(codes: NDArray[np.int32]) -> NDArray[np.int32]:
    """Equivalent matrices, reordered and signed by rules of thumb. Most of a class then agree, and are matched
    only once.
    """
    size, N, _ = codes.shape
    weights = np.sin(1 + np.abs(codes))
    keys = np.ones((size, N, 1))
    for _ in range(2):
        keys = np.cos(weights @ keys).round(SORTED_DIGITS // 2)
    order = np.argsort(keys[..., 0], axis=1, kind="stable")
    codes = np.take_along_axis(codes, order[:, :, None], axis=1)
    items = np.arange(size)
    codes = np.take_along_axis(codes, order[:, None, :], axis=2)
    for n in range(1, N):
        flipped = codes[items, (codes[:, :n, n] != 0).argmax(axis=1), n] < 0
        codes[flipped, n] *= -1
        codes[flipped, :, n] *= -1
    return codes


def _gram_codes(corners: Vertices, frames: Floats) -> NDArray[np.int32]:
    """Signed integers that are equal where the Gram entries are, and zero where they are."""
    polytope = corners.polytope
    check_memory(
        BYTES_PER_GRAM_ENTRY * len(frames) * polytope.N**2, f"the Gram matrices of {len(frames):,} corners"
    )
    steps = max(int(polytope.fractions.spectrum[0] / polytope.layout.unit), 1)
    if steps > SIMPLE_DATA:
        digits = BASE_DIGITS + DIGITS_PER_DIGIT * len(str(steps))
        with decimal.localcontext(prec=2 * digits):
            return _codes(_precise_grams(corners), Decimal(10) ** -digits)[0]
    weighted = _weights(polytope, math.exp(DECAY))[:, None] * frames
    grams = frames.mT @ weighted / float(polytope.fractions.spectrum[0] or 1)
    codes, gaps = _codes(grams, SAME)
    close = np.flatnonzero(gaps < DISTINCT)
    doubtful = np.flatnonzero(np.isin(np.abs(codes), [*close, *close + 1]).any(axis=(1, 2)))
    if len(doubtful):
        with decimal.localcontext(prec=BASE_DIGITS):
            grams[doubtful] = _precise_grams(corners[doubtful])
        codes = _codes(grams, SAME)[0]
    return codes


def _weights(polytope: Polytope, transcendental: Any) -> Numbers:
    """A rotation must keep each initial eigenspace. Powers of this number weigh them so that no two can be confused."""
    values = sorted(set(polytope.fractions.initial_spectrum))
    return np.array([transcendental ** values.index(value) for value in polytope.fractions.initial_spectrum])


def _codes(grams: Numbers, same: Any) -> tuple[NDArray[np.int32], Numbers]:
    """The codes, and the gap from the values of each code to those of the next."""
    values = np.unique(np.append(np.abs(grams), 0))
    gaps = np.diff(values)
    codes = np.searchsorted(values[1:][gaps > same], np.abs(grams), side="right")
    return np.where(grams < 0, -codes, codes).astype(np.int32), gaps[gaps > same]


def _as_decimal(value: Fraction) -> Decimal:
    """A stand-in gives its true number, as equal Gram entries may rest on a relation such as √2·√2 = 2."""
    if isinstance(value, StandIn):
        return Decimal(str(value.exact.evalf(decimal.getcontext().prec)))
    return Decimal(value.numerator) / value.denominator


def _precise_grams(corners: Vertices) -> Numbers:
    """Gram matrices over the largest eigenvalue, in decimals of the precision in force."""
    scale = _as_decimal(corners.polytope.fractions.spectrum[0])
    grams = []
    weights = _weights(corners.polytope, Decimal(DECAY).exp())
    as_decimal = np.frompyfunc(_as_decimal, 1, 1)
    root = functools.lru_cache(REMEMBERED_ROOTS)(Decimal.sqrt)
    with stage("frames in high precision", len(corners)) as advance:
        for integers in corners.integer_tables:
            table = np.asarray(as_decimal(integers.astype(object) * corners.unit) / scale)
            steps = run_steps(table, integers, root, Decimal)
            vectors = np.array([step.next_vector for step in steps])
            grams.append(vectors * weights @ vectors.T)
            advance(1)
    return np.array(grams)
