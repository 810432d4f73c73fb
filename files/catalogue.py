"""The catalogue of corners as a result that can be saved."""

from pathlib import Path

import numpy as np

from ..base.arguments import expect
from ..construction.corners import Catalogue
from ..construction.result import Result
from .results import save_result


def catalogue_result(catalogue: Catalogue) -> Result:
    corners = catalogue.vertices
    arrays = {
        "index": catalogue.indices,
        "coherence": catalogue.coherence,
        "nonzero_entries": catalogue.nonzero_entries,
        "splits": catalogue.splits,
        "exact_eigensteps": np.asarray(corners),
        "eigensteps": np.asarray(corners, float),
        "frames": catalogue.frames,
        "orthogonal_pairs": catalogue.orthogonal_pairs,
        "family_dimension": catalogue.family_dimension,
        "complex_family_dimension": catalogue.complex_family_dimension,
    }
    return Result(
        corners.polytope, arrays, "vertices", settings={"engine": corners.engine, "choices": "identity"}
    )


def save_catalogue(path: str | Path, catalogue: Catalogue, *, overwrite: bool = False) -> None:
    """Save each corner's measures, table and frame.

    Parameters
    ----------
    path
        The file, in any format of `save_result` but .npy.
    catalogue
        The corners, from `corner_catalogue`.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(catalogue, Catalogue, "catalogue", "corner_catalogue(polytope)")
    save_result(path, catalogue_result(catalogue), overwrite=overwrite)
