"""The names for frames, tables and their entries, and how an entry and a table are written."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.numbers.notation import show_plainly

Frames = NDArray[Any]
"""One frame (M, N) or a batch (size, M, N), in real or complex floats. A direction of change has the same type."""


Tables = NDArray[Any]
"""One table of eigensteps (N+1, M) or a batch (size, N+1, M), in floats or in Fractions."""

Entry = tuple[int, int]
"""The entry λ(n;m) of a table as (n, m): the m-th largest eigenvalue after n vectors, m from 1."""


MAX_DISPLAYED_ENTRIES = 300
"""A notebook shows a table of up to this many formulas, or twice as many numbers. More would not fit a screen."""


COMPUTED_ZERO = 1e-15
"""An eigensolver's error for each dimension, relative to the largest eigenvalue."""


def show_entry(entry: Entry, latex: bool = False) -> str:
    n, m = entry
    return rf"\lambda_{{{n};{m}}}" if latex else f"λ({n};{m})"


def table_cells(table: Tables, latex: bool = False) -> list[list[str]]:
    """The cells of a table in the paper's layout: n across, the largest eigenvalue at the bottom."""
    steps, M = table.shape
    if table.dtype.kind == "f":
        table = np.where(abs(table) > COMPUTED_ZERO * M * abs(table).max(), table, 0.0)
    rows = [["n", *map(str, range(steps))]]
    for m in range(M, 0, -1):
        name = rf"\lambda_{{n;{m}}}" if latex else f"λ(n;{m})"
        rows.append([name, *(show_plainly(value, latex) for value in table[:, m - 1].tolist())])
    return rows


def column_name(entry: Entry) -> str:
    """An entry in plain ASCII, for file headers."""
    return f"lambda_{entry[0]}_{entry[1]}"
