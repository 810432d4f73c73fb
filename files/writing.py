"""Atomic writes, and arrays as text at full precision."""

import cmath
import codecs
import csv
import errno
import hashlib
import io
import json
import math
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.notation import exact_text

PARTIAL_SUFFIX = ".partial"

DIGEST = "sha256"
"""The key under which a record beside a file has the digest of that file."""


def check_free(paths: Iterable[Path], overwrite: bool) -> None:
    """Refuse, before any work is done, to write where something already is or where nothing can be written."""
    for path in paths:
        if path.exists() and not path.is_file():
            raise FileExistsError(f"{path} is not an ordinary file: choose another name")
        if path.exists() and not overwrite:
            raise _taken(path)
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only", str(path))
        check_writable(path)


def _taken(path: str | Path) -> FileExistsError:
    return FileExistsError(f"{path} exists: choose another name, or use overwrite=True")


def check_writable(path: Path) -> None:
    """Try the nearest folder that exists. Permissions alone do not show a read-only disk or a full one."""
    target = Path(os.path.realpath(path))
    if not (folder := next(parent for parent in target.parents if parent.exists())).is_dir():
        raise NotADirectoryError(f"{folder} is a file, so it cannot hold {path.name}")
    try:
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b" ")
        for name in target.relative_to(folder).parts:
            with suppress(FileNotFoundError):
                (folder / name).stat()  # which fails if the name is too long
    except OSError as error:
        raise OSError(error.errno, f"it cannot be written ({error.strerror})", str(path)) from None


def sidecar(path: Path) -> Path:
    """Where the metadata go for a format that has no room for them."""
    return path.with_name(path.name + ".meta.json")


def digest_of(path: Path, is_text: bool) -> str:
    """What ties a record to its file. Text keeps its digest when an editor changes the line endings."""
    with path.open("rb") as stream:
        if not is_text:
            return hashlib.file_digest(stream, "sha256").hexdigest()
        digest = hashlib.sha256()
        for line in stream:
            if content := line.removeprefix(codecs.BOM_UTF8).rstrip():
                digest.update(content + b"\n")
        return digest.hexdigest()


def is_record_of(record: dict[str, Any], path: Path) -> bool:
    """Whether a file is as it was when the record beside it was written. Records of 0.3.0 and before cannot tell."""
    return DIGEST not in record or record[DIGEST] == digest_of(path, path.suffix.lower() != ".npy")


@contextmanager
def atomic(
    path: str | Path, overwrite: bool = False, record: dict[str, Any] | None = None
) -> Iterator[IO[bytes]]:
    """A stream whose content appears under `path` whole, or not at all.

    The `record`, as it stands when the block ends, goes beside the file. Without one, any earlier record is removed.
    """
    path = Path(path)
    check_free([path], overwrite)
    with _replacing(path, overwrite) as stream:
        yield stream
        if record is not None:
            stream.flush()
            digest = digest_of(Path(stream.name), path.suffix.lower() != ".npy")
            with _replacing(sidecar(path), overwrite=True) as beside:
                beside.write(to_json(record | {DIGEST: digest}).encode())
    if record is None and os.path.lexists(sidecar(path)):
        sidecar(path).unlink()


@contextmanager
def _replacing(path: Path, overwrite: bool) -> Iterator[IO[bytes]]:
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        with partial.open("xb") as stream:
            _take_permissions(partial, target)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if not overwrite and not _claim(partial, target):
            raise _taken(path)
        if overwrite:
            partial.replace(target)
    except OSError as error:
        if error.errno is None and isinstance(error, FileExistsError):
            raise
        raise type(error)(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def _take_permissions(partial: Path, target: Path) -> None:
    """A file that replaces another keeps its mode, and its owner and group as far as that is allowed."""
    if target.exists():
        old = target.stat()
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError, AttributeError):  # Windows has no chown
                os.chown(partial, owner, group)
        with suppress(OSError):  # nor has every file system modes
            shutil.copymode(target, partial)


def _claim(partial: Path, target: Path) -> bool:
    """Give a file its name, unless another writer has taken that meanwhile."""
    try:
        os.link(partial, target)
    except OSError:  # the name is taken, or the file system has no links
        if target.exists():
            return False
        partial.replace(target)
    return True


def write_text(path: str | Path, text: str, overwrite: bool = False) -> None:
    with atomic(path, overwrite) as stream:
        stream.write(text.encode())


def write_cell(value: object) -> str:
    """A number at full precision, as the readers take it."""
    if isinstance(value, complex) and cmath.isfinite(value):
        return f"{value.real!r}{value.imag:+}j"
    if isinstance(value, Fraction) or getattr(value, "is_number", False):
        return exact_text(value)
    return str(int(value) if isinstance(value, bool) else value)


def write_rows(
    stream: IO[bytes], header: Sequence[str], rows: Iterable[Iterable[Any]], delimiter: str
) -> None:
    text = io.TextIOWrapper(stream, encoding="utf-8", newline="")
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    if header:
        writer.writerow(header)
    writer.writerows(map(write_cell, row) for row in rows)
    text.detach()


def write_columns(path: str | Path, columns: Mapping[str, Any], overwrite: bool = False) -> None:
    """A plain CSV file with a header, for spreadsheets."""
    with atomic(path, overwrite) as stream:
        rows = zip(*(np.asarray(column).tolist() for column in columns.values()), strict=True)
        write_rows(stream, list(columns), rows, ",")


def to_json(value: Any) -> str:
    """Strict JSON. Fractions, complex numbers and infinities become text, such as "5/3", "1.0+2.0j" and "inf"."""
    return json.dumps(_plain(value), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        array: Numbers = np.asarray(value)
        simple = array.dtype.kind in "iub" or (array.dtype.kind == "f" and np.isfinite(array).all())
        return array.tolist() if simple else _plain(array.tolist())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    is_unbounded = isinstance(value, float) and not math.isfinite(value)
    if is_unbounded or isinstance(value, Fraction | complex | Path) or getattr(value, "is_number", False):
        return write_cell(value)
    return value
