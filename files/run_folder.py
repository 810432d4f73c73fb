"""A long run on disk: run.json, and one saved result for each chunk."""

import bisect
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.limits import check_memory
from ..construction.result import Result
from .formats.containers import read_json
from .formats.options import FileFormatError, naming
from .locking import sole_writer
from .metadata import check_format, describe, restore
from .results import damage_reported, iter_sheet, read_result, save_result
from .sheets import DELIMITERS
from .writing import PARTIAL_SUFFIX, check_writable, to_json, write_text


class ForeignChunkError(FileFormatError):
    """A chunk is whole, but was not drawn for the place where it lies."""


@dataclass(frozen=True)
class RunFolder:
    path: Path

    @property
    def manifest(self) -> Path:
        return self.path / "run.json"

    def chunk_path(self, index: int) -> Path:
        return self.path / f"chunk-{index:08d}.npz"

    def finished(self) -> set[int]:
        """The chunks that are there. One takes its name only once it is written."""
        names = (re.fullmatch(r"chunk-(\d{8,})\.npz", path.name) for path in self.path.glob("chunk-*.npz"))
        return {int(match[1]) for match in names if match}

    def header(self) -> Result:
        """What the run was started with, as a result without arrays."""
        with naming(self.manifest), damage_reported():
            metadata = read_json(self.manifest)
            check_format(metadata)
            settings = metadata["settings"]
            if not (
                isinstance(settings["samples"], int)
                and isinstance(settings["chunk_size"], int)
                and settings["chunk_size"] > 0
                and settings["keep"]
            ):
                raise FileFormatError("it is damaged: the sizes are not whole numbers")
            return restore(metadata, {})

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Be the folder's one writer. A folder that this makes is removed again if it stays empty."""
        check_writable(self.manifest)
        made = [folder for folder in (self.path, *self.path.parents) if not folder.exists()]
        self.path.mkdir(parents=True, exist_ok=True)
        try:
            with sole_writer(self.path):
                yield
        finally:
            for folder in made:
                with suppress(OSError):  # only a folder that stayed empty goes
                    folder.rmdir()

    def read(self, index: int, header: Result) -> Result:
        """A chunk, checked to be whole and to be this run's at this place."""
        chunk = load_result(self.chunk_path(index))
        settings = header.settings
        length = min(settings["chunk_size"], settings["samples"] - index * settings["chunk_size"])
        same = all(getattr(chunk, name) == getattr(header, name) for name in ("polytope", "seed", "method"))
        # Chunks in format 1 may lack their number.
        if not same or {"chunk": index} | chunk.settings != {"chunk": index} | settings:
            raise ForeignChunkError(
                f"{self.chunk_path(index)} belongs to another run, or to another place in this one"
            )
        names = [*settings["keep"], "weights"] if header.is_weighted else settings["keep"]
        if {name: len(array) for name, array in chunk.arrays.items()} != dict.fromkeys(names, length):
            raise FileFormatError(
                f"{self.chunk_path(index)} is damaged: it does not hold its {max(length, 0):,} samples"
            )
        return chunk

    def set_aside(self, index: int) -> Path:
        """Take a chunk out of the run, and keep it."""
        path = self.chunk_path(index)
        aside = path.with_stem(f"other-{path.stem}")
        number = 1
        while aside.exists():
            number += 1
            aside = path.with_stem(f"other-{path.stem}_{number}")
        return path.rename(aside)

    def begin(self, header: Result) -> None:
        """Start afresh. The old chunks go first, so that no stop can leave them under the new header."""
        for index in self.finished():
            self.chunk_path(index).unlink()
        write_text(self.manifest, to_json(describe(header)), overwrite=True)

    def sweep(self) -> None:
        """Remove what a killed run was in the middle of writing."""
        for pattern in (f".chunk-*{PARTIAL_SUFFIX}", f".run.json.*{PARTIAL_SUFFIX}"):
            for path in self.path.glob(pattern):
                path.unlink(missing_ok=True)

    def write(self, index: int, header: Result, arrays: dict[str, Any]) -> Result:
        """Returns the chunk as it is saved."""
        chunk = replace(header, arrays=arrays, settings=header.settings | {"chunk": index})
        save_result(self.chunk_path(index), chunk, overwrite=True)
        return chunk


def iter_run(path: str | Path, *, partial: bool = False) -> Iterator[Result]:
    """The chunks of a saved run, one at a time.

    Parameters
    ----------
    path
        The run's folder. A CSV or other text result with a row for each item, such as a long list of corners, will
        do too.
    partial
        Whether to read an unfinished run as far as it goes.

    Returns
    -------
    iterator of Result
        The chunks in order.

    Raises
    ------
    FileFormatError
        If a chunk is damaged or belongs to another run, or the run is unfinished and `partial` is not set.
    """
    if Path(path).suffix.lower() in DELIMITERS and Path(path).is_file():
        return iter_sheet(Path(path))
    folder = RunFolder(Path(path))
    header = folder.header()
    finished = sorted(folder.finished())
    expected = -(-header.settings["samples"] // header.settings["chunk_size"])
    if bisect.bisect_left(finished, expected) < expected and not partial:
        raise FileFormatError(
            f"{path} has {len(finished):,} of its {expected:,} chunks: finish it with resume=True, or "
            "read what is there with iter_run(path, partial=True)"
        )
    return (_checked(folder, index, header) for index in finished)


def _checked(folder: RunFolder, index: int, header: Result) -> Result:
    try:
        return folder.read(index, header)
    except FileFormatError as error:
        raise FileFormatError(f"{error}; resume=True mends the run") from None


def load_result(path: str | Path) -> Result:
    """A result that framespace saved.

    Parameters
    ----------
    path
        A file that `save_result` wrote, or the folder of a finished run.

    Returns
    -------
    Result
        The arrays, in the types and shapes that were saved.

    Raises
    ------
    FileFormatError
        If it is damaged, unfinished or not such a result.
    LimitError
        If the result would pass the limit on memory.
    """
    path = Path(path)
    if not path.is_dir():
        with naming(path):
            return read_result(path)
    header = RunFolder(path).header()
    done = 0
    size = header.settings["samples"]
    for chunk in iter_run(path):
        if done == 0:
            each = sum(array[0].nbytes for array in chunk.arrays.values())
            check_memory(size * each, f"the run in {path}", "read it in chunks with iter_run")
            header.arrays.update(
                {n: np.empty_like(a, order="C", shape=(size, *a.shape[1:])) for n, a in chunk.arrays.items()}
            )
        length = min(header.settings["chunk_size"], size - done)
        for name, array in header.arrays.items():
            array[done : done + length] = chunk[name]
        done += length
    if header.is_weighted:
        header.arrays["weights"] /= header.arrays["weights"].sum()
    return header
