"""Tables of eigensteps and frames as arrays: checking them, and going from a frame to its table."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Booleans, Floats, Numbers
from ..base.arguments import plain_array, whole_number
from ..base.limits import LimitError
from ..base.numbers.algebraic.conversion import exact_form, has_irrationals, stand_ins_for
from ..base.numbers.notation import align_in_blocks, decimals, show_number
from ..base.numbers.precision import (
    DOUBLE_EPSILON,
    DOUBLE_TOLERANCE,
    MAX_EXPONENT,
    SINGLE_EPSILON,
    threshold_for,
)
from ..base.numbers.rationals import parse_fraction, read_number
from .limits import check_shape
from .vocabulary import MAX_DISPLAYED_ENTRIES, Entry, Frames, Tables, show_entry, table_cells

ROUNDING = 1e-10
"""How far a table of doubles may miss interlacing, relative to its largest entry, and still be accepted."""
PRINTED_ROUNDING = 0.01
"""How far the entries of a printed table may be off, relative to the largest. It allows for two digits."""

FEWEST_TELLING_ROWS = 4
"""A smaller matrix of whole numbers can look like a table by chance."""

FRAME_HINT = "If it is a frame, eigensteps_of(frame) gives its table"
TABLE_HINT = "build_frame gives the frame over a table"


class Table(np.ndarray):
    """An ordinary array of eigensteps, (N+1, M) or a batch. A notebook shows one in the paper's layout."""

    decimal = False  # whether its data were typed as decimals
    is_rounded = False  # whether its data were rounded, so that its fractions are not exact

    def __array_finalize__(self, source: Any) -> None:
        if isinstance(source, Table):
            self.decimal = source.decimal
            self.is_rounded = source.is_rounded

    def __getitem__(self, index: Any) -> Any:
        item = super().__getitem__(index)
        is_a_part = isinstance(item, Table) and item.shape[-2:] != self.shape[-2:]
        return item.view(np.ndarray) if is_a_part else item

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        # What is computed from a table is not a table.
        return array[()] if return_scalar else array.view(np.ndarray)

    def __repr__(self) -> str:
        return repr(self.view(np.ndarray))

    def _repr_latex_(self) -> str | None:
        if self.ndim != 2 or not 0 < self.size <= 2 * MAX_DISPLAYED_ENTRIES:
            return None
        with decimals(self.decimal):
            head, *rows = (" & ".join(row) for row in table_cells(self, latex=True))
        body = r" \\ ".join(rows)
        columns = "c" * len(self)
        return rf"$\begin{{array}}{{c|{columns}}} {head} \\ \hline {body} \end{{array}}$"


def show_table(table: ArrayLike) -> str:
    """One table as text, in the paper's layout.

    Parameters
    ----------
    table
        One table (N+1, M).

    Returns
    -------
    str
        Aligned lines, with n across and the largest eigenvalue at the bottom.

    Raises
    ------
    ValueError
        If it is not a table of eigensteps.
    """
    entries = _as_array(table, "a table of eigensteps", "(N+1, M)")
    if entries.ndim != 2:
        raise ValueError(f"show_table takes one table, not a batch of shape {entries.shape}")
    if not any(getattr(entry, "free_symbols", None) for entry in entries.flat):
        check_shown_table(read_tables(table))
    with decimals(getattr(table, "decimal", False)):
        return align_in_blocks(table_cells(np.asarray(table)))


def read_entry(name: object, shape: tuple[int, ...]) -> Entry:
    """Check that `name` is a pair (n, m) in a table of the given shape."""
    if isinstance(name, str) or not isinstance(name, Iterable) or len(pair := tuple(name)) != 2:
        raise ValueError(f"an entry is a pair (n, m), such as (3, 2), not {name!r}")
    n = whole_number(pair[0], "n in an entry (n, m)")
    m = whole_number(pair[1], "m in an entry (n, m)", 1)
    if n >= shape[0] or m > shape[1]:
        raise ValueError(f"there is no {show_entry((n, m))}: n runs to {shape[0] - 1} and m to {shape[1]}")
    return n, m


def pick(tables: Tables, entries: Iterable[Entry]) -> Numbers:
    """The given entries of a table, or of each in a batch, along the last axis."""
    n, m = np.array(list(entries), dtype=np.intp).reshape(-1, 2).T
    return tables[..., n, m - 1]


def _as_array(values: Any, what: str, shape: str) -> Numbers:
    values = plain_array(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{what} must be rectangular, but its rows differ in length") from None
    if array.ndim not in (2, 3) or 0 in array.shape[-2:]:
        raise ValueError(f"{what} has shape {shape}, or a batch (size, …), but this has shape {array.shape}")
    return array


def _entry_name(index: tuple[int, ...]) -> str:
    name = show_entry((index[-2], index[-1] + 1))
    return f"{name} of table {index[0] + 1}" if len(index) == 3 else name


def _first(mask: Booleans) -> tuple[int, ...]:
    return tuple(int(i) for i in np.unravel_index(np.argmax(mask), mask.shape))


def read_tables(values: Any) -> Tables:
    """One table or a batch: Fractions if every entry is exact, which may be stand-ins, and else finite floats."""
    array = _as_array(values, "a table of eigensteps", "(N+1, M)")
    if array.shape[-2] < 2:
        raise ValueError("a table of eigensteps needs row 0 and at least one row after it")
    if array.dtype.kind == "c" and np.imag(array).any():
        raise ValueError(f"a table of eigensteps is real, but this is complex. {FRAME_HINT}")
    if array.dtype.kind == "f":
        if not np.isfinite(array).all():
            index = _first(~np.isfinite(array))
            raise ValueError(f"{_entry_name(index)} is {array[index]}, not a finite number")
        return array.astype(float, copy=False)
    table = np.array(plain_array(values), dtype=object)
    # A formula in a file is read as the float that it gives.
    if not any(isinstance(value, float) for value in table.flat) and has_irrationals(table.flat):
        table = _with_stand_ins(table)
    for index, value in np.ndenumerate(table):
        if not isinstance(value, Fraction):
            table[index] = read_number(value, _entry_name(index))
    return table.astype(float) if any(isinstance(value, float) for value in table.flat) else table


def _with_stand_ins(tables: Tables) -> Tables:
    """Stand-ins of one span for all the entries. If there are none, each entry is left as a number."""
    for index, value in np.ndenumerate(tables):
        tables[index] = exact_form(value, _entry_name(index))
    with suppress(LimitError):
        # The most that is asked of a table is the difference of two row sums.
        if stand_ins := stand_ins_for(list(tables.flat), headroom=2 * tables.shape[-1]):
            return np.array(stand_ins, dtype=object).reshape(tables.shape)
    return tables


def _number(value: Any) -> complex:
    return complex(parse_fraction(value, "an entry") if isinstance(value, str) and "/" in value else value)


def plain_frames(values: Any) -> Any:
    """`plain_array` for what should be a frame. The library's own tables and corners are refused."""
    first = values[0] if isinstance(values, list | tuple) and values else values
    if isinstance(first, Table) or hasattr(type(values), "integer_tables"):
        raise _no_frame()
    return plain_array(values)


def read_frames(values: Any, name: str = "frame") -> Frames:
    """One frame or a batch, as finite floats or complex numbers. `name` is what errors call another kind of matrix."""
    a_frame = f"{'an' if name[0] in 'aeiou' else 'a'} {name}"
    array = _as_array(plain_frames(values), a_frame, "(M, N)")
    check_shape(*array.shape[-2:])
    try:
        if array.dtype.kind not in "fciub":
            array = np.vectorize(_number, otypes=[complex])(array)
            array = array if np.imag(array).any() else np.real(array)
    except (TypeError, ValueError, OverflowError):
        bad = next((value for value in array.flat if not isinstance(value, numbers.Complex)), array.flat[0])
        raise ValueError(f"{a_frame} holds numbers, but this one holds {bad!r}") from None
    array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    parts = (np.real(array), np.imag(array)) if array.dtype == complex else (array,)
    largest = np.max([(part.max(initial=0), -part.min(initial=0)) for part in parts])
    if not np.isfinite(largest):
        *batch, row, column = index = _first(~np.isfinite(array))
        frame = f"{name} {batch[0] + 1}" if batch else f"the {name}"
        raise ValueError(
            f"row {row + 1}, column {column + 1} of {frame} is {array[index]}, not a finite number"
        )
    if largest and abs(np.log10(largest)) > MAX_EXPONENT / 2 + 2:
        raise LimitError(f"the {name}'s largest entry, {largest:g}, cannot be squared in floats: rescale it")
    if _can_only_be_tables(array):
        raise _no_frame()
    return array


def _no_frame() -> ValueError:
    return ValueError(f"this takes a frame, but was given eigensteps. {TABLE_HINT}")


def _can_only_be_tables(array: Frames) -> bool:
    """Whether a plain array starts with a row of zeros, and then interlaces and grows, as no frame does by chance."""
    rows, columns = array.shape[-2:]
    if (
        array.dtype != float
        or not array.size
        or rows < FEWEST_TELLING_ROWS
        or columns < 2
        or array[..., 0, :].any()
    ):
        return False
    return interlaces(array) and bool((np.diff(array.sum(axis=-1)) > 0).all())


def check_interlacing(tables: Tables, epsilon: float = DOUBLE_EPSILON) -> None:
    """Raise a ValueError that names the entry, unless the tables are nonnegative and interlace.

    `epsilon` is that of the floats in which they were given.
    """
    if fault := _interlacing_fault(tables, epsilon):
        if not _has_the_outline_of_a_table(tables):
            fault += f". This does not look like a table of eigensteps. {FRAME_HINT}"
        raise ValueError(fault)


def interlaces(tables: Tables) -> bool:
    """Whether the tables do so to the rounding of a print."""
    return tables.shape[-2] > 1 and _interlacing_fault(tables.astype(float), SINGLE_EPSILON) is None


def check_shown_table(table: Tables) -> None:
    """Refuse what is no table at all. A table outside the polytope is worth a look, so it gets only a warning."""
    if not _has_the_outline_of_a_table(table):
        check_interlacing(table)
    elif fault := _interlacing_fault(table, SINGLE_EPSILON):
        warnings.warn(f"no frame has these eigensteps: {fault}", stacklevel=3)


def _has_the_outline_of_a_table(tables: Tables) -> bool:
    """Whether the first and last rows are spectra and the sums grow, which holds outside the polytope too."""
    values = tables.astype(float)
    slack = PRINTED_ROUNDING * np.abs(values[..., -1, :]).max()
    first, last = values[..., 0, :], values[..., -1, :]
    margins = (first, last - first, -np.diff(first), -np.diff(last), np.diff(values.sum(axis=-1)))
    return all((margin >= -slack).all() for margin in margins)


def _interlacing_fault(tables: Tables, epsilon: float) -> str | None:
    share = threshold_for(epsilon, ROUNDING)
    slack = 0 if tables.dtype == object else share * np.abs(tables).max(axis=(-2, -1), keepdims=True)
    if (fault := tables < -slack).any():
        index = _first(fault)
        return f"{_entry_name(index)} is negative ({tables[index]})"
    earlier, later = tables[..., :-1, :], tables[..., 1:, :]
    for fault, lower_shift, upper_shift in (
        (earlier > later + slack, (0, 0), (1, 0)),
        (later[..., 1:] > earlier[..., :-1] + slack, (1, 1), (0, 0)),
    ):
        if fault.any():
            *batch, n, m = _first(fault)
            lower, upper = ((*batch, n + down, m + right) for down, right in (lower_shift, upper_shift))
            return (
                f"the table does not interlace: {_entry_name(lower)} = {_shown(tables[lower])} is more than "
                f"{_entry_name(upper)} = {_shown(tables[upper])}"
            )
    return None


def _shown(value: Any) -> str:
    return show_number(value) if isinstance(value, Fraction) else str(value)


def initial_rank(tables: Tables) -> int:
    """The most nonzero entries in row 0 of any of the tables. A row of nothing but rounding error has none."""
    rounding = 0 if tables.dtype == object else DOUBLE_TOLERANCE * tables[..., -1, :1]
    started = tables[..., 0, :1] > rounding
    return int((started & (tables[..., 0, :] > 0)).sum(axis=-1).max(initial=0))


def clamp(tables: Floats, tie: float | Floats = 0.0) -> Floats:
    """Remove, in place, the rounding errors that break interlacing. The last row stays.

    An entry within `tie` of one of its two bounds is put on it.
    """
    np.maximum(tables, 0, out=tables)
    rank = initial_rank(tables)
    has_ties = np.any(tie)
    for n in range(tables.shape[-2] - 2, -1, -1):
        row, above = tables[..., n, :], tables[..., n + 1, :]
        row[..., n + rank :] = 0
        np.minimum(row, above, out=row)
        np.maximum(row[..., :-1], above[..., 1:], out=row[..., :-1])
        if has_ties:
            np.copyto(row, above, where=above - row <= tie)
            np.copyto(row[..., :-1], above[..., 1:], where=row[..., :-1] - above[..., 1:] <= tie)
            row[row <= tie] = 0
    return tables
