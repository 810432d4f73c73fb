"""The functions that build a matrix in each language, with the arguments that we understand. Any other is refused."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ....base.limits import LimitError
from ....base.numbers.formulas.arithmetic import whole
from ....base.numbers.formulas.grammar import plain_name
from ..options import FileFormatError, pages_first
from ..sparse_forms import place_entries
from .joining import CommaList, stacked

IGNORED_KEYWORDS = ("device", "requires_grad", "grad_fn", "dimnames", ".Dimnames")
"""These say nothing about the numbers."""

_R_TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False}


def call(name: str, arguments: list[Any], keywords: dict[str, Any]) -> np.ndarray:
    function = CALLS[plain_name(name)]
    if name != plain_name(name):
        function = _FROM_A_PYTHON_MODULE.get(plain_name(name), function)
    try:
        return function(*arguments, **keywords)
    except (LimitError, FileFormatError):
        raise
    except (TypeError, ValueError, IndexError, KeyError, AttributeError):
        raise ValueError(f"the arguments of {name} are not understood") from None


def _sizes(*values: Any) -> list[int]:
    return [whole(size) for value in values for size in stacked(value).flat]


def _array(data: Any, dim: Any = None, *, dtype: str = "") -> np.ndarray:
    """NumPy's array, and R's array and structure. A type that would change the numbers is refused."""
    array = stacked(data)
    if isinstance(dim, str):
        dtype = dim
        dim = None
    if dtype and not re.search("float|complex|double|object", dtype):
        integers = np.array(_sizes(array))
        if (integers.astype(plain_name(dtype)) != integers).any():
            raise ValueError
    return array if dim is None else _by_columns(array, dim)


def _by_columns(data: Any, *shape: Any) -> np.ndarray:
    """Reshape as MATLAB, Julia and R do. They count the matrices of a batch along the last axis."""
    array = stacked(data).reshape(_sizes(*shape), order="F")
    return pages_first(array)


def _reshape(data: Any, *shape: Any) -> np.ndarray:
    if len(shape) == 1 and isinstance(shape[0], CommaList) and isinstance(data, CommaList):
        raise FileFormatError(
            "reshape fills rows in NumPy and columns elsewhere: write np.reshape or reshape(x, M, N)"
        )
    return _by_columns(data, *shape)


def _numpy_reshape(data: Any, *shape: Any, order: Any = "C") -> np.ndarray:
    return stacked(data).reshape(_sizes(*shape), order=order)


def _r_matrix(data: Any, nrow: Any = None, ncol: Any = None, byrow: str = "FALSE") -> np.ndarray:
    if isinstance(data, list) and nrow is ncol is None:  # NumPy prints its own matrix class so
        return stacked(data)
    M = -1 if nrow is None else whole(nrow)
    N = -1 if ncol is None else whole(ncol)
    if nrow is ncol is None:
        N = 1
    return stacked(data).ravel("F").reshape((M, N), order="C" if _R_TRUTH[byrow] else "F")


def _in_julia(block: Any) -> np.ndarray:
    """There [1, 2] is a column and [1 2] a row."""
    return stacked(block)[:, None] if isinstance(block, CommaList) else np.atleast_2d(stacked(block))


def _sparse(*arguments: Any) -> np.ndarray:
    if len(arguments) == 1:
        return stacked(arguments[0])
    rows, columns, values, *shape = arguments
    return _r_sparse(rows, columns, x=values, dims=shape or None)


def _r_sparse(i: Any, j: Any, *, x: Any, dims: Any = None) -> np.ndarray:
    rows = _sizes(i)
    values = np.broadcast_to(stacked(x).ravel(), len(rows))
    return place_entries(rows, _sizes(j), values, None if dims is None else _sizes(dims))


def _sparse_array(rules: Any, shape: Any = None, background: Any = 0, compressed: Any = None) -> np.ndarray:
    """Mathematica's list of rules, or the compressed rows that its InputForm writes."""
    if background != 0:
        raise ValueError
    if compressed is not None:
        _, (starts, columns), values = compressed
        rows = np.searchsorted(_sizes(starts), np.arange(len(columns)), side="right")
        return place_entries(rows.tolist(), _sizes(columns), stacked(values), _sizes(shape))
    if shape is None and isinstance(rules[0], list):
        return stacked(rules)
    rows, columns = stacked([rule.place for rule in rules]).T
    return _r_sparse(rows, columns, x=[rule.value for rule in rules], dims=shape)


def _transpose(data: Any) -> np.ndarray:
    array = stacked(data)
    if array.ndim > 2:  # the languages permute three axes differently
        raise ValueError
    return array.T


CALLS: dict[str, Callable[..., np.ndarray]] = {
    **dict.fromkeys(("array", "asarray", "tensor", "structure"), _array),
    **dict.fromkeys(
        ("Matrix", "Array", "MatrixForm", "N", "single", "double", "sym", "full", "as.matrix"), stacked
    ),
    **dict.fromkeys(("t", "transpose", "Transpose"), _transpose),
    "c": lambda *values: np.concatenate([stacked(value).ravel("F") for value in values]),
    "rbind": lambda *rows: np.vstack(list(map(stacked, rows))),
    "cbind": lambda *columns: np.column_stack(list(map(stacked, columns))),
    "vcat": lambda *blocks: np.vstack(list(map(_in_julia, blocks))),
    "hcat": lambda *blocks: np.hstack(list(map(_in_julia, blocks))),
    "matrix": _r_matrix,
    "reshape": _reshape,
    "sparse": _sparse,
    "sparseMatrix": _r_sparse,
    "SparseArray": _sparse_array,
}
_FROM_A_PYTHON_MODULE: dict[str, Callable[..., np.ndarray]] = {"reshape": _numpy_reshape, "matrix": _array}
