"""From a user's file to the one array that is meant."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..eigensteps.tables import TABLE_HINT
from .formats.binary.matlab import matlab_variables
from .formats.binary.numpy_files import numpy_variables
from .formats.binary.r_files import R_SUFFIXES, r_variables
from .formats.containers import MAX_BINARY_BYTES, check_size, inner_name, read_text
from .formats.options import (
    UNNAMED,
    FileFormatError,
    Oriented,
    Paged,
    Request,
    Variable,
    check_places,
    column_choices,
    remark,
    variable_of,
    weights_would_be_lost,
)
from .formats.tabular.json_lists import from_lists, json_variables
from .formats.tabular.workbooks import workbook_variables
from .formats.text.forms import text_variables
from .metadata import WEIGHTED_NAMES, stored_arrays
from .results import BINARY_SUFFIXES, damage_reported, read_result, record_beside
from .writing import DIGEST

USUAL_NAMES = {
    "frame": ("frame", "frames", "F", WEIGHTED_NAMES["frames"]),
    "table": ("table", "exact_eigensteps", "eigensteps", WEIGHTED_NAMES["eigensteps"]),
    "list": (),
}
"""Of several variables, one with such a name is taken unasked. All but F are the names in our own results."""

OWN_NAMES = {name for names in USUAL_NAMES.values() for name in names} - {"F"}

RECORDED_DATA = {"spectrum", "squared_lengths", "initial_spectrum"}
"""The lists that stand beside the arrays of a result in JSON."""

MAX_LISTED = 30
"""The variables that a message lists."""

_UNREAD = {".pkl": "pickles", ".pickle": "pickles", ".xls": "old workbooks", ".ods": "OpenDocument workbooks"}


def read_array(path: Path, request: Request, one_column: bool = False) -> np.ndarray:
    """The array that is the frame, the table or the list in a file."""
    record = record_beside(path)
    variables = _variables(path, record, request, one_column)
    variable = _choose(variables, request)
    name = next(name for name in variables if variables[name] is variable)
    if name in WEIGHTED_NAMES.values() and not (request.variable or request.takes_one_item):
        raise weights_would_be_lost(name)
    if request.kind == "frame" and name in USUAL_NAMES["table"]:
        raise FileFormatError(f"it holds eigensteps, and not a frame. {TABLE_HINT}")
    array = variable.read()
    if array.dtype.kind == "U":  # fractions, which a binary file holds as text
        array = from_lists(array.tolist(), request.exact)
    is_ours = record is not None or "metadata" in variables or name in OWN_NAMES
    array = _with_the_batch_first(array, _is_binary_matlab(path) and not is_ours, request)
    if is_ours:
        array = array.view(Oriented)
    if record and "format" not in record:  # a plain frame, whose format may not hold its type
        with damage_reported():
            array = array.astype(record["arrays"]["frame"]["type"])
    if request.columns is not None and not variable.picks_columns:
        array = np.atleast_1d(array)
        places = column_choices(request.columns)
        check_places(places, array.shape[-1])
        array = array[..., np.array(places) - 1]
    return array


def _variables(
    path: Path, record: dict[str, Any] | None, request: Request, one_column: bool
) -> dict[str, Variable]:
    suffix = path.suffix.lower()
    if suffix in _UNREAD:
        raise FileFormatError(
            f"{_UNREAD[suffix]} are not read: save it as CSV, .xlsx, .npy, .npz, .mat or JSON"
        )
    _remark_on_unused_options(path, request)
    if record and "format" in record and _has_the_recorded_layout(path, record):
        return {name: variable_of(array) for name, array in stored_arrays(read_result(path)).items()}
    if suffix in BINARY_SUFFIXES:
        check_size(path.stat().st_size, MAX_BINARY_BYTES, "a binary file")
    if _is_binary_matlab(path):
        return matlab_variables(path, [request.variable] if request.variable else USUAL_NAMES[request.kind])
    if suffix in (".npy", ".npz"):
        return numpy_variables(path)
    if suffix in R_SUFFIXES:
        return r_variables(path)
    if suffix in (".xlsx", ".xlsm"):
        return workbook_variables(path, request)
    if inner_name(path).suffix.lower() == ".json":
        return json_variables(path, request)
    text = read_text(path)
    if one_column and request.decimal is None and _has_decimal_commas(text):
        request = replace(request, decimal=",")
    return text_variables(text, request)


def _has_the_recorded_layout(path: Path, record: dict[str, Any]) -> bool:
    """A record without a digest may be stale, so it serves only where the file still starts with its header."""
    if DIGEST in record:
        return True
    return record.get("layout") == "rows" and read_text(path).startswith(next(iter(record["arrays"]), ""))


def _remark_on_unused_options(path: Path, request: Request) -> None:
    """One command may read several files with the same options, so these are not refused."""
    suffix = inner_name(path).suffix.lower()
    if suffix in (".xlsx", ".xlsm"):
        options = ["delimiter"]
    elif suffix in (".npy", ".npz", ".json", *R_SUFFIXES) or _is_binary_matlab(path):
        options = ["delimiter", "decimal", "header", "index", "skip"]
    else:
        return
    for option in options:
        if getattr(request, option):
            remark(f"{option}=… does not apply to a {suffix} file, which is read without it")


def _is_binary_matlab(path: Path) -> bool:
    """Octave saves text by default, or gzipped text, and so does MATLAB with -ascii, whatever the name ends in."""
    if path.suffix.lower() != ".mat":
        return False
    with path.open("rb") as stream:
        return not re.match(
            rb"\x1f\x8b|Octave-1-|(\xef\xbb\xbf)?\s*([#%] |[-+\d][-+\d.eE\s]{3})", stream.read(64)
        )


def _has_decimal_commas(text: str) -> bool:
    """Whether a file that should have one number to a line has lines such as "-0,25"."""
    return "." not in text[-200:] and len(re.findall(r"^[^\w\n]*\d+,\d{2,}[^\w\n]*$", text, re.MULTILINE)) > 2


def _with_the_batch_first(array: np.ndarray, is_from_matlab: bool, request: Request) -> np.ndarray:
    if isinstance(array, Paged):
        return np.moveaxis(np.asarray(array), 0, -1 if request.batch_axis == "first" else 0)
    if array.ndim != 3 or request.batch_axis == "first":
        return array
    if request.batch_axis == "last":
        return np.moveaxis(array, -1, 0)
    if not is_from_matlab or request.kind == "list":
        return array
    first, second, third = array.shape
    if second == 1 and request.kind == "frame":  # a codebook, whose pages are single vectors
        return array[:, 0].view(Oriented)
    raise FileFormatError(
        f"its array may be {third} items of {first} x {second}, stacked as A(:,:,k), or {first} items of "
        f"{second} x {third}: say which with batch_axis='last' or batch_axis='first'"
    )


def _choose(variables: dict[str, Variable], request: Request) -> Variable:
    if list(variables) == [UNNAMED]:
        if request.variable and request.variable not in WEIGHTED_NAMES.values():
            remark(f"it names no variables, so variable={request.variable!r} does not apply to it")
        return variables[UNNAMED]
    name = request.variable or _obvious_name(variables, request.kind)
    numeric = [name for name, variable in variables.items() if variable.holds != "other"]
    if name in numeric or (name in variables and not numeric):
        return variables[name]
    if not numeric:
        raise FileFormatError("it holds no array of numbers")
    if name is None:
        fault = f"it is not clear which array is the {request.kind}"
    else:
        fault = f"{name} is no array of numbers" if name in variables else f"it has no {name!r}"
    listed = ", ".join(numeric if len(numeric) <= MAX_LISTED else [*numeric[:MAX_LISTED], "…"])
    raise FileFormatError(f"{fault}: choose from {listed} with variable=…")


def _obvious_name(variables: dict[str, Variable], kind: str) -> str | None:
    """The usual name, or else the only array. A single number is meant only if it is all that there is."""
    arrays = [name for name, variable in variables.items() if variable.holds == "array"]
    everything = [name for name in variables if name != "metadata"]
    candidates = arrays or [name for name in everything if len(everything) == 1 or name in USUAL_NAMES[kind]]
    for name in USUAL_NAMES[kind]:
        if name in candidates:
            return name
    if kind == "frame" and set(candidates) - RECORDED_DATA <= set(USUAL_NAMES["table"]):
        return next(
            (name for name in USUAL_NAMES["table"] if name in candidates), None
        )  # to be refused as a table
    return candidates[0] if len(candidates) == 1 and candidates[0] not in OWN_NAMES else None
