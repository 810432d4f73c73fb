"""The arrays of .npy and .npz files, and SciPy's sparse matrices in the latter. Nothing is ever unpickled."""

import math
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from typing import IO

import numpy as np

from ....base.limits import check_memory
from ..cells import is_number
from ..options import Variable, read_as, unreadable, variable_of
from ..sparse_forms import checked_dense

Opener = Callable[[], AbstractContextManager[IO[bytes]]]
_KIND = "a NumPy file"


def numpy_variables(path: Path) -> dict[str, Variable]:
    with path.open("rb") as stream, read_as(_KIND):
        if stream.read(2) != b"PK":
            return {"array": _variable("it", partial(path.open, "rb"))}
        with zipfile.ZipFile(stream) as archive:
            names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
        variables = {name: _variable(name, partial(_open_member, path, name)) for name in names}
        if {"format", "shape", "data"} <= set(names) and variables["format"].holds == "other":
            return {"array": Variable(partial(_sparse_matrix, path))}
        return variables


def stored_variable(name: str, array: np.ndarray) -> Variable:
    """An array that has been loaded. Text counts as numbers if it starts with one, such as 5/3."""
    if array.size and (array.dtype.kind in "fciub" or (array.dtype.kind == "U" and is_number(array.flat[0]))):
        return variable_of(array)
    if array.dtype.kind in "Ufciub":
        return Variable(lambda: array, "other")
    return unreadable(f"{name} is not an array of numbers")


@contextmanager
def _open_member(path: Path, name: str) -> Iterator[IO[bytes]]:
    with zipfile.ZipFile(path) as archive, archive.open(f"{name}.npy") as member:
        yield member


def _variable(name: str, opener: Opener) -> Variable:
    npy = np.lib.format
    with opener() as stream:
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        )
        shape, _, dtype = read_header(stream)

    def read() -> np.ndarray:
        check_memory(math.prod(shape) * dtype.itemsize, f"its array of shape {shape}", "split the file")
        with read_as(_KIND), opener() as stream:
            array = npy.read_array(stream, allow_pickle=False)
            stream.read(1)  # an archive checks a member's CRC once its end is reached
        return array

    if dtype.hasobject:
        return unreadable(f"{name} holds pickled objects, which are never loaded: save an array of numbers")
    if dtype.kind not in "fciub":
        return stored_variable(name, read())
    return Variable(read, "number" if math.prod(shape) == 1 else "array")


def _sparse_matrix(path: Path) -> np.ndarray:
    import scipy.sparse

    with read_as("a sparse matrix of SciPy's"):
        with zipfile.ZipFile(path) as archive:
            check_memory(
                sum(member.file_size for member in archive.infolist()), "its arrays", "split the file"
            )
        return checked_dense(scipy.sparse.load_npz(path))
