"""What is asked of a file, the choices that settle an ambiguous one, and the complaints and remarks that name it."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from ...base.arguments import whole_number
from ...base.limits import LimitError

UNNAMED = "unnamed"
"""The name of an array that has none in its file."""

MAX_QUOTED = 60
"""The characters of a user's text that a message repeats, so that it stays on one line."""

Lines = list[tuple[int, str]]
"""Lines of text, each with its number in the file."""

Columns = Sequence[str | int] | str | int
"""Columns by name, or by place from 1 such as 2 and "4-6"."""

_FILE: ContextVar[Path] = ContextVar("file")


class FileFormatError(ValueError):
    """A file cannot be read as what was asked for. The message names the place and the remedy."""


@dataclass(frozen=True)
class Options:
    """Each is found from the file when left at None."""

    delimiter: str | None = None
    decimal: str | None = None  # "." or ","
    header: bool | None = None  # whether a first row of numbers labels the columns
    index: bool | None = None  # whether the first column labels the rows
    variable: str | None = None  # which array or sheet of several
    shape: tuple[int, int] | None = None  # (M, N) of a frame in the packing format, or of a sparse print
    transpose: bool | None = None
    columns: Columns | None = None
    skip: int | None = None  # lines to pass over at the top
    wrapped: bool | None = None  # whether a block of numbers is one list, read line by line
    batch_axis: str | None = None  # "first" or "last"

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.batch_axis not in (None, "first", "last"):
            raise ValueError(f"batch_axis must be 'first' or 'last', not {self.batch_axis!r}")
        if self.skip is not None:
            whole_number(self.skip, "skip")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise ValueError(f"delimiter must be one character, such as ',' or ';', not {self.delimiter!r}")


@dataclass(frozen=True)
class Request(Options):
    """The options, and what is being read. A frame is read in floats, and a table or a list exactly."""

    kind: Literal["frame", "table", "list"] = "frame"
    takes_one_item: bool = False  # whether one item of a batch will be picked, so that weights do not matter

    @property
    def exact(self) -> bool:
        return self.kind != "frame"


@dataclass(frozen=True)
class Variable:
    """One thing in a file. It is read only if it is chosen, so that no other can get in the way."""

    read: Callable[[], np.ndarray]
    holds: Literal["array", "number", "other"] = "array"
    picks_columns: bool = False  # whether `read` heeds `Options.columns`, as only it sees their names


class Paged(np.ndarray):
    """A batch from a program that counts the matrices along the last axis. That axis has been moved to the front."""


class Oriented(np.ndarray):
    """An array whose file says that its columns are the vectors."""


def pages_first(array: np.ndarray) -> np.ndarray:
    return np.moveaxis(array, -1, 0).view(Paged) if array.ndim == 3 else array


def variable_of(array: np.ndarray) -> Variable:
    return Variable(lambda: array, "number" if array.size == 1 else "array")


def unreadable(reason: str) -> Variable:
    """A thing that holds no numbers, such as an object or some text."""

    def refuse() -> np.ndarray:
        raise FileFormatError(reason)

    return Variable(refuse, "other")


def by_name(variables: Sequence[tuple[str, Variable]]) -> dict[str, Variable]:
    """A name that comes twice becomes F_1 and F_2, so that neither is taken for the only F."""
    totals = Counter(name for name, _ in variables)
    seen: Counter[str] = Counter()
    named = {}
    for name, variable in variables:
        seen[name] += 1
        named[f"{name}_{seen[name]}" if totals[name] > 1 else name] = variable
    return named


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before every complaint about its content."""
    token = _FILE.set(path)
    try:
        yield
    except LimitError as error:
        raise LimitError(f"{path}: {error}") from None
    except ValueError as error:
        raise FileFormatError(f"{path}: {error}") from None
    finally:
        _FILE.reset(token)


@contextmanager
def read_as(kind: str) -> Iterator[None]:
    """Call another library's reader. They fail on damaged files with errors of many types, and remark on trifles."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (LimitError, FileFormatError):
        raise
    except Exception as error:
        raise FileFormatError(f"it is damaged or not {kind} ({error})") from None


def remark(message: str) -> None:
    """Warn of an option that the file has no use for."""
    warnings.warn(f"{_FILE.get('the file')}: {message}", stacklevel=2)


def quoted(text: str) -> str:
    return repr(text.strip()[:MAX_QUOTED])


def shortened(line: int) -> FileFormatError:
    return FileFormatError(
        f"line {line}: the program that printed it left out some entries. Print it in full, or save it to a file"
    )


def weights_would_be_lost(name: str) -> FileFormatError:
    return FileFormatError(
        "it holds weighted draws, which are no fair sample without their weights: load_result gives both, and "
        f"variable={name!r} the draws alone"
    )


def column_choices(columns: Columns) -> list[str | int]:
    """Names as text, and places as integers from 1."""
    items: Iterable[str | int] = [columns] if isinstance(columns, str | int) else columns
    chosen: list[str | int] = []
    for word in ",".join(map(str, items)).split(","):
        if span := re.fullmatch(r"\s*(\d{1,6})(?:[-:](\d{1,6}))?\s*", word):
            chosen += range(int(span[1]), int(span[2] or span[1]) + 1)
        else:
            chosen.append(word.strip())
    return chosen


def check_places(places: Sequence[str | int], width: int) -> None:
    if not places or not all(isinstance(place, int) and 1 <= place <= width for place in places):
        raise FileFormatError(
            f"its columns run from 1 to {width}, but columns=… asks for {', '.join(map(str, places))}"
        )
