"""The Schur-Horn test, and the orthogonal parts into which equal partial sums split every frame."""

import bisect
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from ..base.numbers.notation import show_number
from ..base.numbers.rationals import over_one_denominator
from .data.balancing import integer_gaps
from .data.completing import completion_gaps
from .data.hints import last_place, tolerance_to_be_feasible
from .data.stretches import Stretch, rises

MAX_SUGGESTED_DENOMINATOR = 1000
"""A fraction with a longer denominator is no more likely to be meant than its decimal."""
PRINTED_FLOAT_ERROR = Fraction(1, 10**14)
"""A float printed in full can be wrong in its last two digits."""


class InfeasibleError(ValueError):
    """No frame or matrix has the given data."""


@dataclass(frozen=True)
class Part:
    """K vectors that are orthogonal to the others in every frame, and do not split further by force.

    `spectrum` has their K rises, largest first; with no initial spectrum it is that of their Gram matrix. `vectors` are
    their columns, from 0. `stretches` are the levels that some but not all of them cross, with `crossing` counted
    among them alone.
    """

    spectrum: tuple[Fraction, ...]
    squared_lengths: tuple[Fraction, ...]
    vectors: tuple[int, ...]
    stretches: tuple[Stretch, ...] = ()

    @cached_property
    def rank(self) -> int:
        return sum(map(bool, self.spectrum))

    @cached_property
    def dimension(self) -> int:
        """The entries that may lie on each stretch, less those that neighbours share, less one sum for each row."""
        K = len(self.vectors)
        total = sum(s.crossing * (len(self.vectors) - s.crossing) for s in self.stretches)
        for lower, upper in pairwise(self.stretches):
            passed = lower.above - upper.above
            total -= max(upper.crossing - passed, 0) * max(K - lower.crossing - passed, 0)
        return total - (K - 1)

    def own_data(self) -> tuple[list[Fraction], list[Fraction], list[Fraction]]:
        """The spectrum, squared lengths and initial spectrum that remain when all other levels are cut out."""
        tops = [Fraction(0), *accumulate(stretch.top - stretch.bottom for stretch in self.stretches)]
        before = [-s.above for s in self.stretches]
        after = [-s.above - s.crossing for s in self.stretches]
        spectrum, initial = (
            [tops[bisect.bisect(counts, -m)] for m in range(1, 1 - after[0])] for counts in (after, before)
        )
        return spectrum, [length - self.spectrum[-1] for length in self.squared_lengths], initial


def check_majorization(
    spectrum: Sequence[Fraction], diagonal: Sequence[Fraction], *, matrix: bool = False
) -> None:
    """Raise InfeasibleError, naming the sum that fails, unless the sorted spectrum majorizes `diagonal`.

    The data are those of a frame, or else of a Hermitian `matrix`.
    """
    names = ("diagonal entry", "diagonal entries") if matrix else ("squared length", "squared lengths")
    size = max(len(spectrum), len(diagonal))
    padded = ([*values, *[Fraction(0)] * (size - len(values))] for values in (spectrum, diagonal))
    margins = integer_gaps(*padded)[0]
    is_feasible = margins[-1] == 0 == min(margins)
    if is_feasible or not (fault := _failed_sum(spectrum, diagonal, *names)):
        return
    if tolerance := tolerance_to_be_feasible(spectrum, diagonal, signed=matrix):
        sentence = fault if fault.endswith("?") else f"{fault}."
        fault = f"{sentence} {tolerance_advice(tolerance)}"
    raise InfeasibleError(f"no such {'matrix' if matrix else 'frame'}: {fault}")


def tolerance_advice(tolerance: float) -> str:
    return f"If the values are rounded, tolerance={tolerance:g} would do, with decimals"


def _failed_sum(
    spectrum: Sequence[Fraction], diagonal: Sequence[Fraction], one: str, many: str
) -> str | None:
    if sum(spectrum) != sum(diagonal):
        return (
            f"the eigenvalues sum to {show_number(sum(spectrum))} but the {many} sum to "
            f"{show_number(sum(diagonal))}, and the two must be equal{_suggestion(spectrum, diagonal)}"
        )
    if any(spectrum[len(diagonal) :]):
        count = sum(value > 0 for value in spectrum)
        N = len(diagonal)
        return (
            f"{count} eigenvalues are nonzero, but {N} vectors give at most {N} (the {many} "
            f"sum to {show_number(sum(diagonal))}, the {N} largest eigenvalues to {show_number(sum(spectrum[:N]))})"
        )
    sums = zip(accumulate(spectrum), accumulate(sorted(diagonal, reverse=True)), strict=False)
    for k, (allowed, needed) in enumerate(sums, 1):
        if needed > allowed:
            has = f"the largest {one} is" if k == 1 else f"the {k} largest {many} sum to"
            bound = "the largest eigenvalue" if k == 1 else f"the {k} largest eigenvalues"
            return f"{has} {show_number(needed)}, more than {bound} ({show_number(allowed)})"
    return None


def _suggestion(spectrum: Sequence[Fraction], diagonal: Sequence[Fraction]) -> str:
    """Name the fractions that rounded decimals stand for, if they would make the sums agree."""
    meant = {value: _unrounded(value) for value in {*spectrum, *diagonal}}
    if sum(meant[value] for value in spectrum) != sum(meant[value] for value in diagonal):
        return ""
    changes = [f"{new} for {show_number(old)}" for old, new in sorted(meant.items()) if new != old]
    return f". Decimals count as written: did you mean {', '.join(changes[:6])}?"


def _unrounded(value: Fraction) -> Fraction:
    unit = last_place(value)
    if not 0 < unit <= Fraction(1, 100):  # one place is too few to tell
        return value
    # Fractions with denominators under 1/√unit are further apart than the unit, so at most one is meant.
    simple = value.limit_denominator(min(MAX_SUGGESTED_DENOMINATOR, math.isqrt(unit.denominator) - 1))
    return simple if abs(simple - value) < max(unit, PRINTED_FLOAT_ERROR) else value


def check_completion(
    spectrum: Sequence[Fraction], lengths: Sequence[Fraction], initial: Sequence[Fraction]
) -> None:
    """Raise InfeasibleError, naming the inequality that fails (Fickus, Marks and Poteet, arXiv:1408.2882)."""
    if not any(initial):
        return check_majorization(spectrum, lengths)
    margins = completion_gaps(spectrum, lengths, initial)
    total = sum(lengths)
    if margins is None:
        m = next(m for m in range(len(initial)) if spectrum[m] < initial[m])
        fault = (
            f"eigenvalue {m + 1} would fall from {show_number(initial[m])} to {show_number(spectrum[m])}, "
            "but adding vectors gives λ_m ≥ α_m"
        )
    elif margins[-1]:
        fault = (
            f"the eigenvalues gain {show_number(total + margins[-1])} in all but the squared lengths sum to "
            f"{show_number(total)}, and the two must be equal"
        )
    elif min(margins) < 0:
        j = next(k for k, gap in enumerate(margins, 2) if gap < 0)
        allowed = sum(sorted(lengths, reverse=True)[j - 1 :])
        fault = (
            f"for j = {j}, the sum over m ≥ j of max(λ_m − α_(m−j+1), 0) is "
            f"{show_number(allowed - margins[j - 2])}, more than the "
            f"sum of all but the {j - 1} largest squared lengths ({show_number(allowed)})"
        )
    else:
        return
    if tolerance := tolerance_to_be_feasible(spectrum, lengths, signed=False, initial=initial):
        fault += f". {tolerance_advice(tolerance)}"
    raise InfeasibleError(f"no such completion: {fault}")


def split_into_parts(stretches: Sequence[Stretch], squared_lengths: Sequence[Fraction]) -> tuple[Part, ...]:
    """Cut feasible data wherever the partial sums of the rises and the sorted lengths agree. Longer vectors come
    first.
    """
    values = rises(stretches, max((stretch.crossing for stretch in stretches), default=0))
    values += [Fraction(0)] * (len(squared_lengths) - len(values))
    integers = over_one_denominator([*squared_lengths, *values])[0]
    order = sorted(range(len(values)), key=integers.__getitem__, reverse=True)
    margins = accumulate(
        value - integers[vector] for value, vector in zip(integers[len(values) :], order, strict=True)
    )
    cuts = [0, *(k for k, gap in enumerate(margins, 1) if gap == 0)]
    owned = defaultdict(list)
    for stretch in stretches:
        start = cuts[bisect.bisect(cuts, stretch.crossing) - 1]
        if stretch.crossing > start:
            owned[start].append(stretch._replace(crossing=stretch.crossing - start))
    parts = []
    for start, stop in pairwise(cuts):
        vectors = tuple(sorted(order[start:stop]))
        parts.append(
            Part(
                tuple(values[start:stop]),
                tuple(squared_lengths[n] for n in vectors),
                vectors,
                tuple(owned[start]),
            )
        )
    return tuple(parts)
