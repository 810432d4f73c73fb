"""What the entries between two square brackets amount to.

With a semicolon anywhere, the text is MATLAB's or Julia's, and inner matrices are blocks. Without one, inner lists are
the rows of a matrix, as in Python. Where that leaves two readings, the text is refused.
"""

from typing import Any, NamedTuple

import numpy as np

from ....base.numbers.formulas.arithmetic import Number
from ....base.numbers.notation import counted


class CommaList(list[Any]):
    """Entries with only commas between them. This is a list in Python, a row in MATLAB and a column in Julia."""


class Rule(NamedTuple):
    """Mathematica's place -> value."""

    place: Any
    value: Any


class Separated(NamedTuple):
    """Entries, with the separator before each and the one after the last."""

    items: list[Any]
    separators: list[str]

    @property
    def between(self) -> list[str]:
        return self.separators[1:-1]

    def split(self, *marks: str) -> list["Separated"]:
        """The runs of entries between the separators that hold any of these marks."""
        runs: list[Separated] = []
        for item, separator in zip(self.items, self.separators, strict=False):
            if not runs or any(mark in separator for mark in marks):
                runs.append(Separated([], []))
            runs[-1].items.append(item)
            runs[-1].separators.append(separator)
        return [Separated(run.items, [*run.separators, ""]) for run in runs]


def stacked(value: Any) -> np.ndarray:
    """Nested lists of numbers as an array of Python objects."""
    if isinstance(value, np.ndarray):
        return value
    if isinstance(value, Number) or (
        isinstance(value, list) and all(isinstance(item, Number) for item in value)
    ):
        return np.array(value, dtype=object)
    if not isinstance(value, list):
        raise ValueError(f"{value!r:.40} is not a number")
    rows = list(map(stacked, value))
    for place, row in enumerate(rows, 1):
        if row.shape != rows[0].shape:
            raise ValueError(f"row {place} has {counted(row.size, 'column')}, but row 1 has {rows[0].size}")
    return np.stack(rows)


def nested(entries: Separated, wraps: bool, is_argument: bool) -> Any:
    """A bracket with no semicolon. With `wraps`, a line of numbers goes on in the next, as NumPy prints a long one."""
    with_commas = ["," in separator for separator in entries.between]
    if "," in entries.separators[0]:
        raise ValueError("an entry is missing before the first comma")
    if not all(isinstance(item, Number) for item in entries.items):
        return _of_lists(entries, all(with_commas))
    lines = entries.split("\n")
    if all(with_commas):
        if (
            not (wraps or is_argument)
            and len(lines) > 1
            and {len(line.items) for line in lines} == {len(lines[0].items)} != {1}
        ):
            raise ValueError(
                "lines that end in a comma are rows in MATLAB, but one list in Python: end them with ;"
            )
        return CommaList(entries.items)
    gaps = {separator for separator in entries.between if "," not in separator and "\n" not in separator}
    if any(with_commas) and gaps and gaps <= {" +", " -"}:
        raise ValueError(
            "[1, 2 -3] has three entries in MATLAB and two in Python: put a comma between all entries"
        )
    if len(lines) == 1 or (wraps and not any(with_commas)):
        return stacked(entries.items)
    return stacked([line.items for line in lines])


def _of_lists(entries: Separated, with_commas: bool) -> Any:
    has_spaced_rows = any(isinstance(item, np.ndarray) for item in entries.items)
    if with_commas and not has_spaced_rows:
        return CommaList(entries.items)
    if not with_commas and not all("\n" in separator for separator in entries.between):
        raise ValueError(
            "lists side by side are joined differently in each language: put ; or a comma between rows"
        )
    return stacked(entries.items)


def concatenated(entries: Separated) -> Any:
    """A bracket of MATLAB's or Julia's, whose entries may be matrices themselves."""
    if any(";;" in separator for separator in entries.separators):
        if not all(separator.strip("\n") in ("", ";", ";;") for separator in entries.separators):
            raise ValueError("Julia's ;; is read only between columns whose entries ; separates")
        return _joined([_rows(column) for column in entries.split(";;")], axis=1)
    if all(separator == "," for separator in entries.between) and all(
        isinstance(item, Number) for item in entries.items
    ):
        return CommaList(entries.items)
    return _rows(entries)


def _rows(entries: Separated) -> np.ndarray:
    rows = []
    for line in entries.split(";", "\n"):
        if len(line.items) > 1 and any(isinstance(item, CommaList) for item in line.items):
            raise ValueError(
                "a list with commas is a row in MATLAB and a column in Julia: leave out the commas"
            )
        if all(isinstance(item, Number) for item in line.items):
            rows.append(stacked(line.items)[None])
        else:
            rows.append(_joined([np.atleast_2d(stacked(item)) for item in line.items], axis=1))
    return _joined(rows, axis=0)


def _joined(blocks: list[np.ndarray], axis: int) -> np.ndarray:
    block, across = ("row", "columns") if axis == 0 else ("block", "rows")
    sizes = [array.shape[1 - axis] for array in blocks]
    for place, size in enumerate(sizes, 1):
        if size != sizes[0]:
            raise ValueError(f"{block} {place} has {size} {across}, but {block} 1 has {sizes[0]}")
    return np.concatenate(blocks, axis) if blocks else np.empty((0, 0), dtype=object)
