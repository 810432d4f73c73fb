"""Saving a result in any supported format, and loading it again. docs/files.md gives the formats."""

import json
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..base.aliases import Numbers
from ..base.arguments import expect
from ..base.limits import LimitError
from ..base.numbers.notation import counted
from ..construction.corners import Catalogue
from ..construction.result import Result
from .formats.binary.matlab import matlab_variables
from .formats.binary.numpy_files import numpy_variables
from .formats.containers import MAX_BINARY_BYTES, MAX_TEXT_BYTES, check_size, read_json
from .formats.options import FileFormatError, naming
from .metadata import check_format, describe, restore, stored_algebraic, stored_arrays, stored_fraction
from .sheets import DELIMITERS, read_delimited, split_items, split_line, write_delimited
from .writing import atomic, check_free, is_record_of, sidecar, to_json

MAX_MAT_BYTES = 2**31 - 2**10
"""MATLAB's limit on one variable in the format that SciPy writes, less room for its header."""

BINARY_SUFFIXES = (".npy", ".npz", ".mat")
SELF_CONTAINED = (".npz", ".mat", ".json")
SUFFIXES = (*SELF_CONTAINED, ".npy", *DELIMITERS)

LATER_KEYS = {"initial_spectrum", "decimal_notation"}
"""Format 1 let arrays have these names, so they still may. In JSON such an array's key starts with an underscore."""
BINARY_BYTES_PER_NUMBER, TEXT_BYTES_PER_NUMBER = 9, 26
"""A float with room for the headers, and the longest float in text with its separator."""


SHEET_ROWS = 4096
"""The rows of a long text file that are written or read together, in some tens of megabytes."""

DEFLATE_LEVEL = 1
"""zlib's quickest, which is enough to remove the padding of fractions."""


def result_paths(path: Path) -> list[Path]:
    """The files that saving under this name writes."""
    if path.suffix.lower() not in SUFFIXES:
        raise ValueError(f"{path}: the name must end in one of {', '.join(SUFFIXES)}")
    return [path] if path.suffix.lower() in SELF_CONTAINED else [path, sidecar(path)]


def check_fits(path: Path, arrays: int, numbers: int, largest: int = 0) -> None:
    """Refuse what the format cannot hold, or what would be too large to load again.

    `largest` is the size in bytes of the largest array. The default is that of all the numbers as doubles.
    """
    suffix = path.suffix.lower()
    largest = largest or 8 * numbers
    if suffix == ".mat" and largest > MAX_MAT_BYTES:
        raise LimitError(
            f"{path} would hold an array of {largest / 2**30:,.1f} GiB, past the limit of 2 GiB for a .mat file: "
            f"use .npz, or a folder for a run of any length"
        )
    if suffix == ".npy" and arrays != 1:
        raise ValueError(f"{path}: a .npy file holds one array, but there are {arrays}: use .npz")
    limit = (
        MAX_BINARY_BYTES // BINARY_BYTES_PER_NUMBER
        if suffix in BINARY_SUFFIXES
        else MAX_TEXT_BYTES // TEXT_BYTES_PER_NUMBER
    )
    if numbers > limit:
        raise LimitError(
            f"{path} would hold {numbers:,} numbers, past the limit of {limit:,} for that format: ask for fewer, or "
            "give a folder, which takes a run of any length in chunks"
        )


def save_result(path: str | Path, result: Result | Catalogue, *, overwrite: bool = False) -> None:
    """Write a result atomically and at full precision.

    Parameters
    ----------
    path
        The file. Its ending picks the format: .npz, .mat, .json, .npy, .csv, .tsv or .txt.
    result
        What to save: any `Result`, such as weighted draws, a chunk or a survey's samples, or a catalogue.
    overwrite
        Whether to replace a file that is already there.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    LimitError
        If the format cannot hold so much.
    ValueError
        If the format does not suit the arrays.
    """
    result = result.result if isinstance(result, Catalogue) else result
    expect(result, Result, "result", "Result(polytope, {name: array}, method)")
    path = Path(path)
    check_free(result_paths(path), overwrite)
    suffix = path.suffix.lower()
    if result.is_weighted and "weights" not in result.arrays:
        raise ValueError("weighted draws cannot be saved without their array 'weights'")
    metadata = describe(result)
    named = stored_arrays(result)
    reserved = {*metadata, "metadata"} - LATER_KEYS
    if taken := [name for name in result.arrays if name in reserved or not _is_name(name)]:
        raise ValueError(f"{taken[0]!r} cannot name an array: use letters, digits and _, and no metadata key")
    arrays = result.arrays.values()
    check_fits(
        path, len(arrays), sum(array.size for array in arrays), max((a.nbytes for a in arrays), default=0)
    )
    with atomic(path, overwrite, None if suffix in SELF_CONTAINED else metadata) as stream:
        unpacked = 0
        if suffix == ".json":
            members = {_json_key(name): array for name, array in named.items()}
            stream.write(to_json(metadata | members).encode())
        elif suffix in DELIMITERS:
            metadata["layout"] = write_delimited(stream, path, named)
        else:
            unpacked = _write_binary(stream, suffix, named, to_json(metadata))
        if max(stream.tell(), unpacked) > (MAX_BINARY_BYTES if suffix in BINARY_SUFFIXES else MAX_TEXT_BYTES):
            raise LimitError(f"{path} would be too large to load again: save fewer items in each file")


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
    save_result(path, catalogue, overwrite=overwrite)


def _is_name(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z](\w|(?<=\d)\.(?=\d)){0,30}", name, re.ASCII))


def _matlab_name(name: str) -> str:
    """MATLAB allows no point in a name such as frame_potential_1.5."""
    return name.replace(".", "_")


def _write_binary(stream: IO[bytes], suffix: str, arrays: dict[str, Numbers], metadata: str) -> int:
    """Gives the bytes that the arrays will take when they are read."""
    stored: dict[str, Any] = {name: a.astype(str) if a.dtype == object else a for name, a in arrays.items()}
    if suffix == ".npz":
        # numpy.savez would take arrays named "file" or "allow_pickle" for its own arguments.
        with zipfile.ZipFile(stream, "w", compresslevel=DEFLATE_LEVEL) as archive:
            for name, array in {"metadata": metadata, **stored}.items():
                # Fractions are padded to one width at four bytes a character. Floats would hardly shrink.
                padded = name in arrays and arrays[name].dtype == object
                archive.compression = zipfile.ZIP_DEFLATED if padded else zipfile.ZIP_STORED
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, np.asarray(array), allow_pickle=False)
    elif suffix == ".mat":
        import scipy.io

        scipy.io.savemat(
            stream, {"metadata": metadata, **{_matlab_name(name): a for name, a in stored.items()}}
        )
    else:
        np.save(stream, *stored.values(), allow_pickle=False)
    return sum(array.nbytes for array in stored.values())


def record_beside(path: Path) -> dict[str, Any] | None:
    """The record beside a file, if there is one and the file has not changed since."""
    if not sidecar(path).is_file():
        return None
    record = read_json(sidecar(path))
    return record if isinstance(record, dict) and "arrays" in record and is_record_of(record, path) else None


def _required_record(path: Path) -> dict[str, Any]:
    record = read_json(sidecar(path))
    if isinstance(record, dict) and not is_record_of(record, path):
        raise FileFormatError(
            f"it has changed since its record, {sidecar(path).name}, was written, so that record is not about it: "
            "read_frame and read_table read the file as it is"
        )
    return record


@contextmanager
def damage_reported() -> Iterator[None]:
    try:
        yield
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        raise FileFormatError(f"it is damaged: {type(error).__name__} at {error}") from None


def read_binary(path: Path) -> dict[str, Numbers]:
    """All the arrays of a .npy, .npz or .mat file, by name."""
    check_size(path.stat().st_size, MAX_BINARY_BYTES, "a binary file")
    variables = matlab_variables(path) if path.suffix.lower() == ".mat" else numpy_variables(path)
    if path.suffix.lower() != ".npy" and "metadata" not in variables:
        return {}
    return {name: variable.read() for name, variable in variables.items()}


def read_result(path: Path) -> Result:
    suffix = path.suffix.lower()
    if suffix not in SELF_CONTAINED and path.exists() and not sidecar(path).exists():
        raise FileFormatError(f"its metadata, {sidecar(path).name}, are not beside it; read_frame needs none")
    with damage_reported():
        if suffix == ".json":
            metadata = read_json(path)
            stored = (
                metadata | {name: metadata[f"_{name}"] for name in LATER_KEYS if f"_{name}" in metadata}
                if isinstance(metadata, dict)
                else {}
            )
        elif suffix in SELF_CONTAINED:
            stored = read_binary(path)
            metadata = json.loads(str(stored["metadata"].flat[0])) if "metadata" in stored else None
        else:
            metadata = _required_record(path)
            stored = None
        check_format(metadata)
        assert metadata
        if suffix == ".mat" and stored is not None:
            stored = {name: stored[_matlab_name(name)] for name in metadata["arrays"]}
        if stored is None and suffix == ".npy":
            stored = dict(zip(metadata["arrays"], read_binary(path).values(), strict=True))
        elif stored is None:
            stored = read_delimited(path, metadata)
        return restore(
            metadata, {name: _typed(stored[name], **kind) for name, kind in metadata["arrays"].items()}
        )


def _typed(values: Any, shape: list[int], type: str) -> Numbers:
    """Stored values as the array that was saved."""
    array = np.asarray(values, dtype=object if isinstance(values, list) else None)
    if array.size != math.prod(shape):
        raise FileFormatError(
            f"it is damaged: an array of shape {tuple(shape)} has {counted(array.size, 'value')}"
        )
    if type == "fraction":
        return np.array([stored_fraction(str(value)) for value in array.flat], dtype=object).reshape(shape)
    if type == "algebraic":
        texts, places = np.unique(array.astype(str), return_inverse=True)
        return np.array([stored_algebraic(str(text)) for text in texts], dtype=object)[places].reshape(shape)
    return (array.astype(int) if type == "bool" else array).astype(type, copy=False).reshape(shape)


def iter_sheet(path: Path) -> Iterator[Result]:
    """A text result with a row for each item, in chunks, however long it is."""
    with naming(path), damage_reported():
        check_format(metadata := _required_record(path))
        kinds = metadata["arrays"]
        done = 0
        if metadata.get("layout") != "rows":
            raise FileFormatError(
                "it is neither a run nor a text file with a row for each item: use load_result"
            )
    with path.open(newline="", encoding="utf-8") as stream:
        rows = (split_line(line, DELIMITERS[path.suffix.lower()]) for line in islice(stream, 1, None))
        while some := list(islice(rows, SHEET_ROWS)):
            with naming(path), damage_reported():
                stored = split_items(some, kinds)
                arrays = {
                    n: _typed(stored[n], [len(some), *k["shape"][1:]], k["type"]) for n, k in kinds.items()
                }
            done += len(some)
            yield restore(metadata, arrays)
    if done != (expected := next(iter(kinds.values()))["shape"][0]):
        raise FileFormatError(f"{path} is damaged: it has {done:,} of its {expected:,} rows")


def _json_key(name: str) -> str:
    """An array's key beside the metadata, where a few names are taken."""
    return f"_{name}" if name in LATER_KEYS else name
