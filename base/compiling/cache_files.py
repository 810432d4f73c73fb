"""Where a kernel's machine code is kept. This needs no Numba, so a small job can ask whether there is any."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .fingerprint import digest


class CacheFiles:
    """The files of one kernel. A name holds a digest of the sources and one of the target, so none is ever stale."""

    def __init__(self, function: Callable[..., Any], sources: str) -> None:
        module = function.__module__.rpartition(".")[2]
        self.kernel = f"{module}.{function.__name__}"
        self.sources = sources
        self.folders = _folders(Path(function.__code__.co_filename).absolute().parent)

    def name(self, target: str, sources: str | None = None) -> str:
        return f"{self.kernel}-{target}-{sources or self.sources}.nbc"

    def exist(self) -> bool:
        """Whether these sources have been compiled, for any target."""
        pattern = self.name("*")
        return any(os.path.isdir(folder) and any(folder.glob(pattern)) for folder in self.folders)


def _folders(source_folder: Path) -> list[Path]:
    """Code is read from any of these, and written to the first that allows it."""
    own_name = f"{source_folder.name}-{digest(str(source_folder))}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, own_name)]
    user_cache = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    )
    return [source_folder / "__pycache__", Path(user_cache, "framespace", own_name)]
