"""Reading a family of subspaces, and its weights."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Real
from ..base.arguments import read_list
from ..base.numbers.algebraic.conversion import exact_form, has_irrationals
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.numbers.rationals import read_number
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames

Family = Iterable[ArrayLike]

ORTHONORMAL_TOLERANCE = 1e-9
"""How far a basis of doubles may miss being orthonormal. One saved with ten digits passes."""


def read_basis(basis: Any, name: str) -> Frames:
    if np.ndim(basis) != 2:
        raise ValueError(
            f"{name} must be an array (M, K) of orthonormal columns, but has shape {np.shape(basis)}"
        )
    columns = read_frames(basis)
    error = np.abs(columns.conj().T @ columns - np.eye(columns.shape[1])).max()
    if error > threshold_for(epsilon_of(basis), ORTHONORMAL_TOLERANCE):
        raise ValueError(
            f"the columns of {name} miss being orthonormal by {error:.2g}: numpy.linalg.qr gives a basis of their span"
        )
    return columns


def read_family(subspaces: Family) -> list[Frames]:
    if not np.iterable(subspaces):
        raise ValueError("the subspaces must be a list of arrays (M, K), or one array (N, M, K)")
    bases = [read_basis(basis, f"subspace {j}") for j, basis in enumerate(subspaces, 1)]
    if not bases:
        raise ValueError("the list of subspaces is empty: give at least one")
    for j, basis in enumerate(bases, 1):
        if len(basis) != len(bases[0]):
            raise ValueError(
                f"subspace {j} lies in dimension {len(basis)}, but the first in dimension {len(bases[0])}"
            )
    return bases


def listed_weights(weights: Iterable[Real] | None, count: int) -> list[Any]:
    """As they were given, once they are known to be numbers that are not negative."""
    listed = [1] * count if weights is None else read_list(weights, "weight")
    if len(listed) != count:
        raise ValueError(f"there are {count} subspaces but {len(listed)} weights: give as many of each")
    for j, weight in enumerate(listed, 1):
        if _as_float(weight, f"weight {j}") < 0:
            raise ValueError(f"weight {j} is negative")
    return listed


def read_weights(weights: Iterable[Real] | None, count: int) -> Floats:
    return np.array([_as_float(weight, "a weight") for weight in listed_weights(weights, count)])


def _as_float(weight: Any, name: str) -> float:
    return float(exact_form(weight, name) if has_irrationals([weight]) else read_number(weight, name))
