"""Machine code on disk, in files that are named for everything that the code depends on.

Numba's own cache watches one source file, and keeps an index that can fall out of step with its data files. Here a
name holds a digest of the sources and one of the processor, so there is no index and no file is ever out of date.

This leans on Numba's private classes. Any failure in them means only that the kernel is compiled again.
"""

import os
import pickle
import secrets
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from .cache_files import CacheFiles
from .fingerprint import digest

CHECKSUM_BYTES = 4
"""A CRC-32 follows the pickle in each file, because damaged machine code may unpickle and then crash the process."""


class KernelCache(NullCache):
    """The cache of one kernel, in the form that Numba's dispatcher expects."""

    def __init__(self, files: CacheFiles) -> None:
        self.files = files

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        for folder in self.files.folders:
            with suppress(Exception):
                target_context.refresh()
                path = folder / self.files.name(_target(sig, target_context.codegen()))
                stored = path.read_bytes()
                content = stored[:-CHECKSUM_BYTES]
                if stored[-CHECKSUM_BYTES:] == _checksum(path, content):
                    return CompileResult._rebuild(target_context, *pickle.loads(content))  # noqa: SLF001
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        for folder in self.files.folders:
            with suppress(Exception):
                if cres.library.has_dynamic_globals:  # it holds addresses of this process
                    return
                target = _target(sig, cres.codegen)
                path = folder / self.files.name(target)
                content = dumps(cres._reduce())  # noqa: SLF001
                # What earlier sources gave for this target will not be asked for again.
                for outdated in folder.glob(self.files.name(target, sources="*")):
                    outdated.unlink(missing_ok=True)
                _write_whole(path, content + _checksum(path, content))
                return


def _target(signature: Any, code_generator: Any) -> str:
    """A digest of the argument types, the processor and the versions that machine code is made for."""
    processor = code_generator.magic_tuple()
    versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    return digest(str(signature), processor, versions)


def _checksum(path: Path, content: bytes) -> bytes:
    """The name counts too, so that code is never loaded under a name that it was not saved under."""
    return zlib.crc32(content, zlib.crc32(path.name.encode())).to_bytes(CHECKSUM_BYTES)


def _write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(f".{secrets.token_hex(4)}.partial")
    try:
        partial.write_bytes(content)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)
