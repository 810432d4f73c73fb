"""The family of frames that share one table."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Indices
from ..base.numbers.precision import epsilon_of, tolerance_or_default
from ..eigensteps.membership import TABLE_TOLERANCE
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.tables import check_interlacing, clamp, read_tables
from ..eigensteps.vocabulary import Tables
from .family_kernel import family_dimensions
from .fields import Field, field_type
from .measures.batches import UnknownShape

OPERATIONS_PER_ENTRY = 10
"""Each entry of a table is compared with its neighbours, and then with its whole row."""


@overload
def family_dimension(table: UnknownShape, *, field: Field = ..., tolerance: float | None = ...) -> Any: ...
@overload
def family_dimension(table: Vertices, *, field: Field = ..., tolerance: float | None = ...) -> Indices: ...
@overload
def family_dimension(
    table: ArrayLike, *, field: Field = ..., tolerance: float | None = ...
) -> int | Indices: ...
def family_dimension(
    table: ArrayLike, *, field: Field = "real", tolerance: float | None = None
) -> int | Indices:
    """The dimension of the set of frames with these eigensteps, up to a rotation and the vectors' signs or phases.

    It is 0 where the table leaves only finitely many frames.

    Parameters
    ----------
    table
        One table of eigensteps (N+1, M), or a batch (size, N+1, M).
    field
        "real" or "complex".
    tolerance
        Floats within this fraction of the largest eigenvalue count as equal. The default is 1e-12, or 1e-6 for
        float32. Exact tables need none.

    Returns
    -------
    int or ndarray
        One dimension, or an array (size,) for a batch.

    Raises
    ------
    ValueError
        If a table does not interlace.

    Examples
    --------
    >>> import framespace as fs
    >>> corner = fs.Polytope.untf(3, 5).table(["1/3", 1])
    >>> fs.family_dimension(corner), fs.family_dimension(corner, field="complex")
    (1, 2)
    """
    is_complex = field_type(field).kind == "c"
    epsilon = epsilon_of(table)
    tolerance = tolerance_or_default(tolerance, epsilon, TABLE_TOLERANCE)
    if isinstance(table, Vertices):
        tables = table.integer_tables
    else:
        tables = read_tables(table)
        check_interlacing(tables, epsilon)
    labels = tie_labels(tables.reshape(-1, *tables.shape[-2:]), tolerance if tables.dtype == float else 0)
    M = labels.shape[2]
    dimensions = family_dimensions.for_work(labels.size * (OPERATIONS_PER_ENTRY + M))(labels, is_complex)
    return dimensions if tables.ndim == 3 else int(dimensions[0])


def tie_labels(tables: Tables, tolerance: float) -> Indices:
    """Integers that are in the order of each table's entries, and are equal where those are."""
    if tables.dtype == np.int64:
        return np.ascontiguousarray(tables)
    values = clamp(tables.copy()) if tables.dtype == float else tables
    values = values.reshape(len(tables), tables.shape[1] * tables.shape[2])
    order = np.argsort(values, axis=1)
    rising = np.take_along_axis(values, order, axis=1)
    labels = np.empty_like(order)
    is_new_value = np.diff(rising, prepend=0) > tolerance * rising[:, -1:]
    np.put_along_axis(labels, order, np.cumsum(is_new_value, axis=1), axis=1)
    return labels.reshape(tables.shape)
