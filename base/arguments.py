"""The containers in which users hold numbers, and the check that an argument is of the kind expected."""

import inspect
import math
import numbers
import warnings
from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from .aliases import Seed
from .limits import LimitError, check_memory

_PACKAGE = __name__.partition(".")[0]

MAX_LIST_LENGTH = 100_000
"""Reading this many exact numbers takes about a second."""


def plain_array(values: Any) -> Any:
    """A pandas, SciPy sparse, SymPy or masked array as a NumPy array. Anything else passes as it is."""
    if type(values) is np.ndarray:
        return values
    if isinstance(values, np.ndarray):
        if hasattr(values, "mask") and np.ma.is_masked(values):
            raise ValueError("the array has masked entries: fill them or leave them out")
        return np.asarray(values)
    if type(values).__module__.startswith("cvxpy"):
        if values.value is None:
            raise ValueError(
                "this cvxpy expression has no value: solve its problem first, and check its status"
            )
        return values.value
    if hasattr(values, "toarray"):
        check_memory(
            math.prod(values.shape) * values.dtype.itemsize, f"a dense array of shape {values.shape}"
        )
        return values.toarray()
    if hasattr(values, "to_numpy"):
        return values.to_numpy()
    return np.array(values.tolist(), dtype=object) if getattr(values, "is_Matrix", False) else values


def read_list(values: Any, name: str) -> list[Any]:
    """The items of a sequence, a row or a column. `name` is what one of them is called in errors."""
    values = plain_array(values)
    if isinstance(values, str | bytes | Mapping | set) or not np.iterable(values):
        raise ValueError(f"the {name}s must be a list of numbers, not {values!r}")
    listed = list(islice(values, MAX_LIST_LENGTH + 1))
    if listed and all(isinstance(item, list | tuple) or getattr(item, "ndim", 0) == 1 for item in listed):
        widths = [len(row) for row in listed if len(row) != 1]
        if len(listed) > 1 and widths:
            raise ValueError(
                f"the {name}s must be one row or one column, but this has {len(listed)} rows and {widths[0]} columns"
            )
        listed = [item for row in listed for item in row]
    if not listed:
        raise ValueError(f"the list of {name}s is empty: give at least one")
    if len(listed) > MAX_LIST_LENGTH:
        raise LimitError(f"the list of {name}s is past the limit of {MAX_LIST_LENGTH:,} values")
    return listed


def batch_shape(size: Any) -> tuple[int, ...]:
    """The leading axes of a batch of draws: none for None, one for a number, or those of a tuple."""
    if size is None:
        return ()
    sizes = size if isinstance(size, tuple | list) else (size,)
    return tuple(whole_number(length, "size") for length in sizes)


def expect(value: Any, kind: type, name: str, source: str) -> None:
    """Refuse an argument of another class. `source` says how to make the right one."""
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a {kind.__name__}, from {source}, not {type(value).__name__}")


def generator(rng: Seed) -> np.random.Generator:
    """`numpy.random.default_rng`, with an error that names the argument."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            f"rng must be a nonnegative integer, a NumPy Generator or None, not {rng!r}"
        ) from None


def whole_number(value: Any, name: str, least: int = 0) -> int:
    """Return `value` as an int. Whole floats such as 1e6 pass."""
    whole = value.is_integer() if isinstance(value, float) else isinstance(value, numbers.Integral)
    if not whole or isinstance(value, bool):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def warn_caller(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn from the first caller outside the package. Python shows a warning once for each line that it is from."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
