"""From a file to its bytes, its text or its JSON: unpacked, decoded, and within the limits on size."""

import bz2
import gzip
import json
import lzma
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ...base.limits import LimitError
from .options import FileFormatError, read_as

# Parsed text takes about eight times its size, so either limit comes to the limit on a result in memory.
MAX_TEXT_BYTES = 2**29


MAX_BINARY_BYTES = 2**32

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
_DECOMPRESSORS = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
"""One Windows code page stands for all. They differ in their letters, and agree on digits and dashes."""

_INVISIBLE = str.maketrans("\u00a0\u2007\u2009\u202f\u3000", "     ", "\ufeff\u200b\u200e\u200f\x1a")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def inner_name(path: Path) -> Path:
    """The name that a compressed file would have when unpacked."""
    return path.with_suffix("") if path.suffix.lower() in COMPRESSED_SUFFIXES else path


def check_size(size: int, limit: int, kind: str) -> None:
    if size > limit:
        raise LimitError(
            f"it has {size / 2**20:,.0f} MiB or more, past the limit of {limit // 2**20:,} MiB for {kind}"
        )


def read_bytes(path: Path) -> bytes:
    """The content, unpacked if it is compressed. A pipe reports no size, so the limit is also checked afterwards."""
    kind = "a text file; use .npy or .npz"
    check_size(path.stat().st_size, MAX_TEXT_BYTES, kind)
    with path.open("rb") as stream:
        start = stream.peek()
        unpack = next((opener for mark, opener in _DECOMPRESSORS.items() if start.startswith(mark)), None)
        if unpack:
            with read_as("a compressed file"):
                content = unpack(stream).read(MAX_TEXT_BYTES + 1)
        else:
            content = stream.read() if path.is_file() else stream.read(MAX_TEXT_BYTES + 1)
    check_size(len(content), MAX_TEXT_BYTES, kind)
    return content


def read_text(path: Path) -> str:
    import chardet

    content = read_bytes(path)
    if content.startswith(b"Octave-1-"):
        raise FileFormatError(
            "Octave's own binary format is not read: save it again with save -v7 or save -text"
        )
    encoding = chardet.detect(content, include_encodings=ENCODINGS, max_bytes=len(content) + 1)["encoding"]
    text = content.decode(encoding or "utf-8", errors="replace")
    if "\0" in text and "# type: " not in text:  # a string that Octave saved may hold any character
        raise FileFormatError("this is not a text file; save it as CSV, .npy, .npz, .mat or JSON")
    return _TERMINAL_COLOUR.sub("", text).translate(_INVISIBLE)


def read_json(path: Path, *, as_text: bool = False) -> Any:
    """With `as_text`, every number stays as it was written, to be read like a cell."""
    number = str if as_text else None
    try:
        return json.loads(
            read_text(path),
            parse_float=number,
            parse_int=number,
            parse_constant=number,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        raise FileFormatError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise FileFormatError("its lists are nested too deeply: a frame is a list of rows") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FileFormatError(f"an object has the key {twice!r} twice: remove or rename one")
    return members
