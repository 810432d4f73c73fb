"""Subspaces in a file: a saved result whose frame is their bases side by side."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..base.aliases import Floats, Real
from ..construction.result import Result
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from ..subspaces.families import Family, read_family, read_weights
from .formats.options import FileFormatError
from .results import SELF_CONTAINED, save_result
from .run_folder import load_result

DIMENSIONS, WEIGHTS = "subspace_dimensions", "subspace_weights"
"""The keys in a result's settings."""


def save_subspaces(
    path: str | Path, subspaces: Family, *, weights: Iterable[Real] | None = None, overwrite: bool = False
) -> None:
    """Write subspaces atomically and at full precision.

    Parameters
    ----------
    path
        The file, which ends in .npz, .mat or .json.
    subspaces
        A list of arrays (M, K_j) with orthonormal columns, or one array (N, M, K).
    weights
        One for each subspace. The default is 1.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    ValueError
        If the ending is another, or the columns of a subspace are not orthonormal.
    """
    check_subspace_name(Path(path))
    save_result(path, as_result(subspaces, weights, "subspaces", None, {}), overwrite=overwrite)


def load_subspaces(path: str | Path) -> tuple[list[Frames], Floats]:
    """Read what `save_subspaces` wrote, or a saved packing of subspaces.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    tuple
        The list of bases (M, K_j), and the array of their weights.

    Raises
    ------
    FileFormatError
        If the file holds no subspaces, or is damaged.
    """
    result = load_result(path)
    if DIMENSIONS not in result.settings:
        raise FileFormatError(f"{path} holds no subspaces: read_frame reads a frame of vectors")
    try:
        dimensions = result.settings[DIMENSIONS]
        if sum(dimensions) != result["frame"].shape[1]:
            raise ValueError("the dimensions do not add up to the number of vectors")
        bases = read_family(np.split(result["frame"], np.cumsum(dimensions)[:-1], axis=1))
        return bases, read_weights(result.settings[WEIGHTS], len(bases))
    except (LookupError, TypeError, ValueError) as error:
        raise FileFormatError(f"the subspaces in {path} are damaged: {error}") from None


def check_subspace_name(path: Path) -> None:
    if path.suffix.lower() not in SELF_CONTAINED:
        raise ValueError(
            f"{path}: the name of a file of subspaces must end in one of {', '.join(SELF_CONTAINED)}"
        )


def holds_subspaces(path: Path) -> bool:
    if path.suffix.lower() in SELF_CONTAINED:
        with suppress(FileFormatError):
            return DIMENSIONS in load_result(path).settings
    return False


def as_result(
    subspaces: Family, weights: Iterable[Real] | None, method: str, seed: int | None, settings: dict[str, Any]
) -> Result:
    bases = read_family(subspaces)
    frame = np.hstack(bases)
    layout = {
        DIMENSIONS: [basis.shape[1] for basis in bases],
        WEIGHTS: read_weights(weights, len(bases)).tolist(),
    }
    return Result(Polytope.of_frame(frame), {"frame": frame}, method, seed, settings | layout)
