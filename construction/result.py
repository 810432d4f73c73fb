"""The one container for tables, frames and measures."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import __version__
from ..base.aliases import Floats, Numbers
from ..eigensteps.points import tables_of
from ..eigensteps.tables import Table, pick
from ..eigensteps.vocabulary import Frames, Tables, column_name

WEIGHTED = "draws_are_weighted"
"""The setting that marks a result whose draws count only with its array of weights."""


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Named arrays, with the record of how they were made.

    `result["frames"]` is short for `result.arrays["frames"]`. `pandas.DataFrame(result.columns)` has a row for each
    item.

    Attributes
    ----------
    polytope
        The exact data, as a `Polytope` or as a slice or a face of one.
    arrays
        The arrays by name.
    method
        What produced them.
    seed
        The seed, or None if nothing was random.
    settings
        Whatever else the method depended on, such as the field.
    version
        The version of framespace that made them.
    """

    polytope: Any  # a Polytope, or a slice or a face of one
    arrays: dict[str, Numbers]
    method: str
    seed: int | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    version: str = __version__

    @property
    def is_weighted(self) -> bool:
        """Whether these are draws that follow their law only with the array `weights`."""
        return self.settings.get(WEIGHTED) is True

    @property
    def law(self) -> str | None:
        """The distribution of the items in words, or None if they are not random draws."""
        return self.settings.get("law")

    @property
    def tables(self) -> Floats:
        """The tables (size, N+1, M). If only frames were kept, these are their eigensteps."""
        for name in ("eigensteps", "table", "exact_eigensteps"):
            if name in self.arrays:
                return _as_batch(np.asarray(self.arrays[name], float)).view(Table)
        return tables_of(self.polytope.whole, self.frames)

    @property
    def frames(self) -> Frames:
        """The frames (size, M, N)."""
        for name in ("frames", "frame"):
            if name in self.arrays:
                return _as_batch(self.arrays[name])
        raise AttributeError(f"this result keeps only {', '.join(self.arrays) or 'its record'}")

    @property
    def measures(self) -> dict[str, Numbers]:
        """The arrays that have one number for each item, apart from the weights of weighted draws."""
        return {
            name: array
            for name, array in self.arrays.items()
            if array.ndim == 1 and not (self.is_weighted and name == "weights")
        }

    @property
    def columns(self) -> dict[str, Numbers]:
        """Flat arrays with a value for each item: the coordinates, the measures and any weights.

        The coordinate λ(n;m) is named `lambda_n_m`. A result that keeps neither tables nor frames has no coordinates.
        """
        columns: dict[str, Numbers] = {}
        if self.arrays.keys() & {"eigensteps", "table", "exact_eigensteps", "frames", "frame"}:
            entries = self.polytope.coordinates
            points = np.asarray(pick(self.tables, entries))
            columns = dict(zip(map(column_name, entries), points.T, strict=True))
        return columns | {name: array for name, array in self.arrays.items() if array.ndim == 1}

    def __getitem__(self, name: str) -> Tables:
        return self.arrays[name]

    def __repr__(self) -> str:
        arrays = ", ".join(f"{name} {array.shape}" for name, array in self.arrays.items())
        return f"<Result of {self.method!r} with seed {self.seed} for {self.polytope.describe()}: {arrays}>"


@dataclass(frozen=True, repr=False, eq=False)
class Chunk(Result, dict[str, Numbers]):
    """A piece of a stream of draws. It is also a dict of its arrays."""

    def __post_init__(self) -> None:
        self.update(self.arrays)


def _as_batch(matrices: Numbers) -> Numbers:
    return matrices[None] if matrices.ndim == 2 else matrices
