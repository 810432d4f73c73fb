"""Saving a frame by itself, without its data or its seed."""

from __future__ import annotations

from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import ArrayLike

from ..base.numbers.precision import DOUBLE_EPSILON, FLOAT_BYTES, epsilon_of
from ..construction.gram import looks_like_gram
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .formats.game_of_sloanes import pack, packing_shape
from .reading import in_own_precision
from .results import SUFFIXES, check_fits
from .sheets import DELIMITERS
from .writing import atomic, to_json, write_rows

PLAIN_SUFFIXES = (*SUFFIXES, ".mtx")
MATRIX_SUFFIXES = (*DELIMITERS, ".mtx")
"""These hold one matrix, and no batch."""

NAMING_SUFFIXES = (".npz", ".mat")
"""These hold the name and the type of an array."""


def save_frame(path: str | Path, frame: ArrayLike, *, overwrite: bool = False) -> None:
    """Write a frame as a plain array, atomically and at full precision. `read_frame` reads it back.

    Most formats cannot show that a frame is in single precision, has more rows than columns, or only looks like a Gram
    matrix. Such a frame gets a small record beside it, in NAME.meta.json.

    Parameters
    ----------
    path
        The file. Its ending picks the format: .csv, .tsv, .txt, .mtx, .npy, .npz, .mat or .json. In .npz and .mat the
        array is named `frame`. A name such as 3x7_mine.txt gets the format of the Game of Sloanes.
    frame
        The frame (M, N). The last four formats also take a batch (size, M, N).
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    ValueError
        If the format cannot hold the array.

    See Also
    --------
    save_result : Save arrays together with their data, method and seed.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    array = in_own_precision(read_frames(frame), frame)
    if suffix not in PLAIN_SUFFIXES:
        raise ValueError(f"{path}: the name must end in one of {', '.join(PLAIN_SUFFIXES)}")
    if suffix in MATRIX_SUFFIXES and array.ndim != 2:
        raise ValueError(
            f"{path} can hold one frame, but not a batch of {len(array):,}: use .npy, .npz, .mat or .json"
        )
    check_packing_name(path, array.shape)
    check_fits(path, 1, array.nbytes // FLOAT_BYTES)
    is_in_doubt = (
        epsilon_of(array) > DOUBLE_EPSILON or array.shape[-2] > array.shape[-1] or looks_like_gram(array)
    )
    kinds = {"frame": {"shape": array.shape, "type": array.dtype.name}}
    record = {"arrays": kinds} if is_in_doubt and suffix not in NAMING_SUFFIXES else None
    with atomic(path, overwrite, record) as stream:
        if suffix in DELIMITERS:
            write_rows(
                stream, [], (pack(array) if packing_shape(path) else array).tolist(), DELIMITERS[suffix]
            )
        else:
            _write_array(stream, suffix, array)


def check_packing_name(path: Path, shape: tuple[int, ...]) -> None:
    if (named := packing_shape(path)) not in (None, shape):
        raise ValueError(f"{path} is named as a packing of shape {named}, but the frame has shape {shape}")


def _write_array(stream: IO[bytes], suffix: str, array: Frames) -> None:
    if suffix == ".npy":
        np.save(stream, array, allow_pickle=False)
    elif suffix == ".npz":
        np.savez(stream, frame=array)
    elif suffix == ".json":
        stream.write(to_json(array).encode())
    else:
        import scipy.io

        if suffix == ".mat":
            scipy.io.savemat(stream, {"frame": array})
        else:
            scipy.io.mmwrite(stream, array, symmetry="general")
