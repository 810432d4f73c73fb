"""Work that is done is not lost: if it cannot be saved where it was asked for, it goes somewhere else."""

import secrets
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from ..construction.result import Result
from ..files.results import save_result
from .interrupt import save_before_stopping

NAME_BYTES = 4
"""The random part of a rescued file's name, which keeps it apart from any other."""


def rescue(save: Callable[[Path], object], suffix: str) -> str:
    """Save in the working folder, or else in the one for temporary files. Says in words how that went."""
    name = f"framespace-rescued-{secrets.token_hex(NAME_BYTES)}{suffix}"
    for folder in (Path.cwd, tempfile.gettempdir):
        with suppress(OSError, ValueError):
            path = Path(folder()) / name
            save(path)
            return f"The result is saved as {path} instead"
    return "Nor could the result be saved anywhere else"


@contextmanager
def rescuing(save: Callable[[Path], object], suffix: str, seed: int | None) -> Iterator[None]:
    """If the saving in this block fails, `save` is called with another path, and the error says so."""
    save_before_stopping()
    try:
        yield
    except (OSError, ValueError) as error:
        cause = (
            f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else error
        )
        with_seed = "" if seed is None else f". Its seed is {seed}"
        raise OSError(f"{cause}. {rescue(save, suffix)}{with_seed}") from None


def save_or_rescue(path: Path, result: Result, *, overwrite: bool) -> None:
    with rescuing(partial(save_result, result=result), ".npz", result.seed):
        save_result(path, result, overwrite=overwrite)
