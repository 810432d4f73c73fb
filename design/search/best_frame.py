"""What a search returns, and what can be said of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from ...base.numbers.notation import counted
from ...construction.measures.record import Bound
from ...eigensteps.vocabulary import Frames

MET = 1e-8
"""A bound is met by a value within this share above it."""

MET_TO_ROUNDING = 1e-12
"""A value within this share of the bound equals it, as far as floats can tell."""

UNDER_BY_ROUNDING = 1e-10
"""A frame holds its data to 1e-12, which a high power can magnify to this. A value further under shows a bug."""


def gap_to_bound(value: float, bound: Bound) -> float:
    """How far a value is above a bound, as a share of it. Above a bound of 0 it is the value itself."""
    return (value - bound.value) / (bound.value or 1)


def meets_bound(value: float, bound: Bound | None) -> bool:
    if bound is None:
        return False
    return -UNDER_BY_ROUNDING <= gap_to_bound(value, bound) <= (MET if bound.value else MET_TO_ROUNDING)


@dataclass(frozen=True, repr=False, eq=False)
class BestFrame:
    """The best frame found. It is known to be the best possible only if `optimal` is set.

    Attributes
    ----------
    frame
        The frame (M, N).
    measure, value
        The measure's name, and its value for this frame.
    bound, bound_name
        The best known lower bound for any frame with these data, and its name. Both are None for your own measure.
    optimal
        Whether the value meets the bound, to 1e-8 of it. A frame potential is judged without its constant diagonal.
    starts, independent
        The starts that were finished, and how many of them began afresh, and not at a change to an earlier result.
    agreed
        How many of the independent starts converged to within 0.1% of the best. A coherence near 1 is judged by its
        angle. For your own measure that is 0.1% of its range over random frames.
    gap
        How far the value is above the bound, as a share of it. It is None without a bound.
    """

    frame: Frames
    measure: str
    value: float
    bound: float | None
    bound_name: str | None
    optimal: bool
    starts: int
    agreed: int
    independent: int | None = None
    gap: float | None = None
    _words: ClassVar = {"past": "under", "best": "least", "better": "lower"}

    @property
    def is_under_the_bound(self) -> bool:
        """Whether the value is under a bound that should hold for every frame, which shows a bug."""
        return self.gap is not None and self.gap < -UNDER_BY_ROUNDING

    @property
    def verdict(self) -> str:
        """In words, what is known about the value."""
        if self.is_under_the_bound:
            return f"{self._words['past']} the {self.bound_name} bound, which cannot be: please report this as a bug"
        if self.optimal and self.gap is not None and self.gap > MET_TO_ROUNDING:
            return (
                f"optimal to within {self.gap:.0e} of its value: it is that near the {self.bound_name} bound"
            )
        if self.optimal:
            return f"optimal: it meets the {self.bound_name} bound"
        if self.starts == 0:
            return "where the search stood when it was stopped, as no start finished; a longer one should do better"
        independent = counted(
            self.starts if self.independent is None else self.independent, "independent start"
        )
        agreement = f"to which {self.agreed or 'none'} of {independent} converged"
        return f"the {self._words['best']} found, {agreement}; a {self._words['better']} value may exist"

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with {self.measure} {self.value:.8g}, {self.verdict}>"
