"""What is known exactly of a packing, and how it is known."""

from dataclasses import dataclass
from typing import Any

from ...base.numbers.notation import counted

MAX_FORMULA = 100
"""A longer formula for the coherence only repeats the polynomial."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ExactPacking:
    """A packing's coherence and Gram matrix as algebraic numbers, as far as they were found.

    With a Gram matrix, it is proven that a packing of exactly this coherence exists. Without one, the polynomial is
    only recognised from digits. Neither proves that the packing is the best.

    Attributes
    ----------
    polynomial
        The minimal polynomial of the squared coherence s, as a SymPy Poly, or None if none was found.
    coherence
        The coherence as a SymPy number, in radicals if they are short, or None.
    gram
        The Gram matrix (N, N) of unit vectors in the frame's order, as a SymPy matrix. It is None unless it is proven
        to be positive semidefinite, of rank M, and of that coherence. The vectors' phases are not the frame's.
    is_proven
        Whether there is such a matrix.
    certificate
        The same matrix as a dict for JSON, which can be checked without framespace, or None.
    digits
        The digits of the coherence that were computed.
    parameters
        If the packing moves in a family, the number of its parameters that were set to nearby fractions.
    distance
        The most by which a cosine of the Gram matrix differs from the frame's. It is None without the matrix.
    """

    polynomial: Any = None
    coherence: Any = None
    gram: Any = None
    certificate: dict[str, Any] | None = None
    digits: int
    parameters: int = 0
    distance: float | None = None

    @property
    def is_proven(self) -> bool:
        return self.gram is not None

    def __repr__(self) -> str:
        if self.polynomial is None:
            return (
                f"No polynomial for the squared coherence was found in {self.digits:,} digits. Its degree may be high, "
                "and more seconds may help."
            )
        lines = [
            f"The squared coherence s is a root of {self.polynomial.as_expr()}.",
            f"The coherence is {self.coherence}." if len(str(self.coherence)) < MAX_FORMULA else "",
            *self._how_known(),
        ]
        return "\n".join(filter(None, lines))

    def _how_known(self) -> list[str]:
        if self.certificate is None:
            return [
                f"That is recognised, and not proven: it holds to {self.digits:,} digits, of which at most half were "
                "used to find it. No exact Gram matrix was found."
            ]
        degree = len(self.certificate["polynomial"]) - 1
        lines = [
            "That is proven for an exact Gram matrix, whose real and imaginary parts lie in a field of "
            f"degree {degree}. "
            f"It is positive semidefinite of rank {self.certificate['rank']}.",
            f"Its cosines are within {self.distance:.0e} of the frame's. This does not prove that the "
            "packing is the best.",
        ]
        if self.parameters:
            lines.append(
                "The packing moves in a family, and one member was picked by setting "
                f"{counted(self.parameters, 'parameter')}."
            )
        return lines
