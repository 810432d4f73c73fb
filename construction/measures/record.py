"""The one record that says all about a measure. Tables, plots, the explorer and the search all read it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from ...base.aliases import Numbers
from ...eigensteps.polytope import Polytope
from ...eigensteps.vocabulary import Frames
from ..fields import Field

Pullback = Callable[[Numbers], Frames]
"""From weights on some terms to the gradient G of their weighted sum. A change D adds Re Σ conj(G)·D to that sum."""

Terms = Callable[[Frames], tuple[Numbers, Pullback]]
"""From one frame to an array of terms, and their pullback."""


@dataclass(frozen=True, kw_only=True)
class Objective:
    """A measure in the form that a descent follows. The descent minimises the largest of the terms, or the only one.

    The measure is `constant` plus `varying(frame)`, or less that if higher values are better. Frames are compared by
    the varying part alone, which may be far too small to show in the sum. Where there are many terms, they lie between
    0 and 1.
    """

    varying: Callable[[Frames], float]
    terms: Terms
    constant: float = 0.0
    has_many_terms: bool = False
    depends_on_basis: bool = False
    is_coherence: bool = False  # whether the terms are the squared cosines, which have special descents
    is_own: bool = False  # whether it is the user's, and so may be negative or have kinks


class Bound(NamedTuple):
    """A value under which the varying part of a measure cannot go."""

    value: float
    name: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Measure:
    """A number that is computed from a frame. Calling the record computes it, for one frame or a batch."""

    name: str
    label: str  # for an axis or a menu
    value: Callable[..., Any]
    direction: Literal["lower", "higher"]  # which values are the better ones
    takes_tolerance: bool = False
    is_spectral: bool = False  # whether the spectrum alone decides it
    is_unbounded: bool = False  # whether it is positive, and grows without bound near some frames
    is_own: bool = False  # whether it is the user's function
    subsets: Callable[[int, int], int] = lambda M, N: (
        0
    )  # that it decomposes for one frame, which is its main cost
    gradient: Callable[[Polytope], Objective] | None = None  # None if there is no slope to follow
    bound: Callable[[Polytope, Field], Bound] | None = None

    def __call__(self, frame: ArrayLike, *arguments: Any, **options: Any) -> Any:
        return self.value(frame, *arguments, **options)

    def __repr__(self) -> str:
        return f"<Measure {self.name}: {self.direction} is better>"
