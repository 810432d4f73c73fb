"""One-line notes on how the command read its data."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ..base.numbers.notation import counted
from ..eigensteps.data.hints import as_rounded, last_place, least_tolerance
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames

UNSEEN_CHANGE = 1e-12
"""A value that moves by less than this share of the largest has only lost the rounding of a double."""

LEAST_ROUNDED_PLACE = Fraction(1, 1000)
"""Data with fewer places than this are more likely meant as they stand than rounded from tight ones."""

FRAME_ROUNDING = 1e-3
"""The rounding of a frame printed with four decimals, as MATLAB does, with room for its sums."""


def note(message: str) -> None:
    with suppress(OSError):  # the terminal may have closed
        print(f"framespace: note: {message}", file=sys.stderr)


def note_changes(
    polytope: Polytope, spectrum: Sequence[Any], squared_lengths: Sequence[Any], initial: Sequence[Any] = ()
) -> None:
    """Say so if the polytope's data are not the values given."""
    pairs = [
        *zip(
            sorted(map(float, spectrum), reverse=True), map(float, polytope.fractions.spectrum), strict=False
        ),
        *zip(map(float, squared_lengths), map(float, polytope.fractions.squared_lengths), strict=True),
        *zip(
            sorted(map(float, initial), reverse=True),
            map(float, polytope.fractions.initial_spectrum),
            strict=False,
        ),
    ]
    moved = [(old, new) for old, new in pairs if abs(old - new) > UNSEEN_CHANGE * pairs[0][0]]
    if moved:
        most = max(abs(old - new) / max(abs(old), new) for old, new in moved)
        note(
            f"the data are read as {polytope.describe()}; {counted(len(moved), 'value')} moved, "
            f"by at most {most:.1e} of their size"
        )


def tightness_advice(tolerance: float) -> str:
    return f"If the values are rounded, --tolerance {tolerance:g} reads them as tight"


def _spread(polytope: Polytope) -> float:
    return (
        float(1 - polytope.fractions.spectrum[-1] / polytope.fractions.spectrum[0])
        if polytope.fractions.spectrum[0]
        else 0.0
    )


def tolerance_to_be_tight(polytope: Polytope, frame: Frames | None = None) -> float | None:
    """A tolerance at which nearly tight data, or the frame that they came from, would be tight."""
    spread = _spread(polytope)
    place = max(map(last_place, polytope.fractions.spectrum))
    if not spread or (frame is None and not 0 < place <= LEAST_ROUNDED_PLACE):
        return None

    def is_tight(tolerance: float) -> bool:
        if frame is not None:
            return not _spread(Polytope.of_frame(frame, tolerance=tolerance))
        return not _spread(
            Polytope(
                as_rounded(polytope.fractions.spectrum),
                as_rounded(polytope.fractions.squared_lengths),
                tolerance=tolerance,
            )
        )

    most = FRAME_ROUNDING if frame is not None else 2 * float(place / polytope.fractions.spectrum[0])
    return least_tolerance(is_tight, spread, most) if spread <= 2 * most else None
