"""The choices that Theorem 7 leaves open, U_1 and the V_n: given in full, or by name."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ..base.aliases import Floats, Seed
from ..eigensteps.vocabulary import Frames
from .build import build_frame, build_random_frame

ChoiceName = Literal["identity", "real", "complex"]
"""U_1 and every V_n are the identity, or Haar-random over this field."""


class Choices(NamedTuple):
    """The arguments of `build_frame`, each with a first axis more for a batch.

    Attributes
    ----------
    table
        The eigensteps (N+1, M).
    first_basis
        U_1, (M, M).
    rotations
        The V_n, (N−1, M, M).
    """

    table: Floats
    first_basis: Frames
    rotations: Frames


def describe_choices(choices: str) -> str:
    """Which U_1 and V_n a frame was built with, in words."""
    if choices == "identity":
        return "U₁ and every Vₙ the identity"
    if choices == "angles":
        return "U₁ the identity, and each Vₙ diagonal with the given angles"
    return f"Haar-random {'unitary' if choices == 'complex' else 'orthogonal'} U₁ and Vₙ"


def build_with(tables: Floats, choices: ChoiceName, rng: Seed) -> Frames:
    """Frames with U_1 and V_n the identity, or Haar-random over the field that `choices` names."""
    if choices not in ("identity", "real", "complex"):
        raise ValueError(f"field must be 'identity', 'real' or 'complex', not {choices!r}")
    if choices == "identity":
        return build_frame(tables)
    return build_random_frame(tables, field=choices, rng=rng)
