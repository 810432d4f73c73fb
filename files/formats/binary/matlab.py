"""The variables of a MATLAB file: through SciPy up to -v7, and through h5py for -v7.3.

A field of a struct and an element of a cell array are variables too, named as in MATLAB: s.F and c{2}.
"""

import io
import math
import re
import struct
import zlib
from collections.abc import Container, Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from ....base.limits import LimitError, check_memory
from ..options import FileFormatError, Variable, read_as, unreadable
from ..sparse_forms import checked_dense
from .numpy_files import stored_variable

MAX_NESTING = 20
"""Deeper than any workspace needs, so that a loop of links cannot trap the reader."""

MAX_MEMBERS = 10_000
"""The elements of a cell array that are listed. A longer one holds single numbers or text, and not frames."""

HEADER_BYTES, COMPRESSED = 128, 15
"""From MathWorks' description of the format: the length of a file's header, and the tag miCOMPRESSED."""

_NUMERIC_CLASS = re.compile(r"double|single|u?int\d+|logical|sparse")
_KIND = "a MATLAB file"

Named = Iterator[tuple[str, Variable]]


def matlab_variables(path: Path, wanted: Container[str] = ()) -> dict[str, Variable]:
    """If one of the `wanted` names is a plain array, no struct or cell array is opened."""
    with path.open("rb") as stream, read_as(_KIND):
        head = stream.read(520)
        stream.seek(0)
        if b"\x89HDF" in (head[:4], head[512:516]):
            return dict(_from_hdf5(path))
        return dict(_from_scipy(stream, wanted))


def _from_scipy(stream: IO[bytes], wanted: Container[str]) -> Named:
    import scipy.io

    listed = []
    if scipy.io.matlab.matfile_version(stream)[0] == 0:
        whole = io.BytesIO(stream.read())
        listed = [(*description, whole) for description in scipy.io.whosmat(whole)]
    else:
        # Each variable becomes a file of its own, so that one which SciPy cannot read harms no other.
        for name, alone in scipy.io.matlab.varmats_from_mat(stream):
            try:
                listed.append((*scipy.io.whosmat(alone)[0], alone))
            except (TypeError, ValueError):
                yield name, unreadable(f"{name} is an object, not an array of numbers")
    is_settled = any(name in wanted and _NUMERIC_CLASS.fullmatch(kind) for name, _, kind, _ in listed)
    for name, shape, kind, alone in listed:
        if _NUMERIC_CLASS.fullmatch(kind):
            yield name, _lazy(partial(_load_array, alone, name, shape), shape)
        elif name.startswith("__") or (is_settled and kind != "char"):
            continue
        else:
            try:
                check_memory(_unpacked_size(alone), f"its variable {name}", "save the array by itself")
                with read_as(_KIND):
                    members = list(_members(name, _load(alone, name), 0))
            except (FileFormatError, LimitError) as error:
                members = [(name, unreadable(f"{name} cannot be read: {error}"))]
            yield from members


def _lazy(read: Any, shape: tuple[int, ...]) -> Variable:
    def guarded() -> np.ndarray:
        with read_as(_KIND):
            return read()

    count = math.prod(shape)
    if count > 1:
        return Variable(guarded, "array")
    return Variable(guarded, "number" if count else "other")


def _load(stream: io.BytesIO, name: str) -> Any:
    import scipy.io

    return scipy.io.loadmat(stream, variable_names=[name])[name]


def _load_array(stream: io.BytesIO, name: str, shape: tuple[int, ...]) -> np.ndarray:
    check_memory(8 * math.prod(shape), f"its array of shape {shape}", "split the file")
    return checked_dense(_load(stream, name))


def _unpacked_size(stream: io.BytesIO) -> int:
    """The bytes of a file's one variable, as its first tag gives them."""
    content = stream.getbuffer()
    order = "<" if content[HEADER_BYTES - 2 : HEADER_BYTES] == b"IM" else ">"
    if (
        len(content) < HEADER_BYTES + 8
        or struct.unpack_from(order + "I", content, HEADER_BYTES)[0] != COMPRESSED
    ):
        return len(content)
    return struct.unpack(order + "II", zlib.decompressobj().decompress(content[HEADER_BYTES + 8 :], 8))[1]


def _members(name: str, value: Any, depth: int) -> Named:
    if hasattr(value, "toarray"):
        yield name, _lazy(partial(checked_dense, value), value.shape)
    elif type(value) is not np.ndarray or not value.dtype.hasobject:
        yield name, stored_variable(name, np.asarray(value))
    elif depth > MAX_NESTING or value.size > MAX_MEMBERS:
        yield name, unreadable(f"{name} has too many members: save the array by itself")
    else:
        yield name, unreadable(f"{name} is a struct or a cell array: name one of its members")
        for place, item in enumerate(value.ravel("F"), 1):
            if not value.dtype.names:
                yield from _members(f"{name}{{{place}}}", item, depth + 1)
            for field in value.dtype.names or ():
                owner = name if value.size == 1 else f"{name}({place})"
                yield from _members(f"{owner}.{field}", item[field], depth + 1)


def _from_hdf5(path: Path) -> Named:
    import h5py

    with h5py.File(path, "r") as file:
        yield from _hdf5_members(path, "", file, ())


def _hdf5_members(path: Path, name: str, item: Any, ancestors: tuple[Any, ...]) -> Named:
    import h5py

    kind = np.asarray(item.attrs.get("MATLAB_class", "double")).astype(str).item()
    if item in ancestors or len(ancestors) > MAX_NESTING:
        return
    ancestors = (*ancestors, item)
    read = partial(_hdf5_array, path, item.name)
    if "MATLAB_sparse" in item.attrs:
        yield name, _lazy(read, (2,))
    elif isinstance(item, h5py.Group):
        for key in map(str, item):
            # A link would read some other file.
            if not key.startswith("#") and isinstance(item.get(key, getlink=True), h5py.HardLink):
                yield from _hdf5_members(path, f"{name}.{key}".lstrip("."), item[key], ancestors)
    elif h5py.check_ref_dtype(item.dtype) and item.size <= MAX_MEMBERS:
        for place, reference in enumerate(_dense(item).flat, 1):
            yield from _hdf5_members(path, f"{name}{{{place}}}", item.file[reference], ancestors)
    elif _NUMERIC_CLASS.fullmatch(kind) and "MATLAB_empty" not in item.attrs:
        yield name, _lazy(read, item.shape)
    else:
        yield name, unreadable(f"{name} is a {kind}, not an array of numbers")


def _hdf5_array(path: Path, place: str) -> np.ndarray:
    import h5py

    with h5py.File(path, "r") as file:
        item = file[place]
        if "MATLAB_sparse" in item.attrs:
            return _sparse(item)
        return _dense(item).T  # MATLAB stores columns first


def _dense(dataset: Any) -> np.ndarray:
    if dataset.external or dataset.is_virtual:
        raise ValueError(f"{dataset.name} is stored in another file")
    check_memory(
        dataset.size * dataset.dtype.itemsize, f"its array of shape {dataset.shape}", "split the file"
    )
    values = np.asarray(dataset[()])
    return values["real"] + 1j * values["imag"] if values.dtype.names else values


def _sparse(group: Any) -> np.ndarray:
    from scipy.sparse import csc_array

    starts = _dense(group["jc"]).astype(np.int64)
    values, rows = (_dense(group[name]) if name in group else np.empty(0) for name in ("data", "ir"))
    shape = int(group.attrs["MATLAB_sparse"]), len(starts) - 1
    return checked_dense(csc_array((values, rows.astype(np.int64), starts), shape=shape))
