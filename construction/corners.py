"""The frames at the vertices of the polytope, alone or as a catalogue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, overload

import numpy as np

from ..base.aliases import Booleans, Floats, Indices, Numbers
from ..base.numbers.notation import counted
from ..base.running.progress import stage
from ..eigensteps.corners.engine_choice import Engine, MaxDimension
from ..eigensteps.corners.vertices import Vertices, vertices
from ..eigensteps.polytope import Polytope, of_one_polytope
from ..eigensteps.vocabulary import Tables
from .build import build_frame
from .families import family_dimension
from .measures.inner_products import coherence, count_nonzero, count_orthogonal_pairs, count_orthogonal_parts
from .result import Result

SORT_KEYS = ("index", "coherence", "nonzero_entries", "splits", "orthogonal_pairs", "family_dimension")
SORTED_DIGITS = 12
"""Measures that agree to the construction's accuracy tie, so that rounding does not order them."""


@of_one_polytope
def corner_frames(
    polytope: Polytope, *, engine: Engine = "auto", max_dimension: MaxDimension = "auto"
) -> Floats:
    """The frame at each of `vertices(polytope)`, with U_1 and every V_n the identity.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        The enumerator, as in `vertices`.
    max_dimension
        The limit, as in `vertices`.

    Returns
    -------
    ndarray
        The frames (count, M, N).

    Raises
    ------
    LimitError
        If the polytope is past a limit.
    EngineError
        If the engine is missing or fails.

    See Also
    --------
    corner_catalogue : The same frames with their tables and measures.
    corner_classes : The frames that differ by more than a symmetry.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.corner_frames(fs.Polytope.untf(3, 5)).shape
    (5, 3, 5)
    """
    return build_frame(vertices(polytope, engine=engine, max_dimension=max_dimension))


@dataclass(frozen=True, eq=False)
class Corner:
    """One vertex with its frame.

    Attributes
    ----------
    index
        Its place in `vertices(polytope)`.
    table, frame
        Its exact table (N+1, M), and the frame (M, N) built with U_1 and every V_n the identity.
    coherence, nonzero_entries
        The frame's measures of those names. The nonzero entries depend on the basis, which U_1 fixes.
    splits
        Whether the nonzero vectors fall into mutually orthogonal sets.
    orthogonal_pairs
        The pairs of nonzero vectors that are orthogonal. This does not depend on the basis.
    family_dimension, complex_family_dimension
        The dimensions of the families of real and of complex frames with this table, of which `frame` is one.
    """

    index: int
    table: Tables
    frame: Floats
    coherence: float
    nonzero_entries: int
    splits: bool

    @property
    def orthogonal_pairs(self) -> int:
        return count_orthogonal_pairs(self.frame)

    @property
    def family_dimension(self) -> int:
        return family_dimension(self.table)

    @property
    def complex_family_dimension(self) -> int:
        return family_dimension(self.table, field="complex")


@dataclass(frozen=True, repr=False, eq=False)
class Catalogue(Sequence[Corner]):
    """A sequence of corners, stored column by column. It is a layer on a `Result`, which `save_result` can write.

    Attributes
    ----------
    indices, vertices, frames
        The `index`, `table` and `frame` of every corner.
    coherence, nonzero_entries, splits, orthogonal_pairs, family_dimension, complex_family_dimension
        The other columns, each (count,).
    """

    indices: Indices
    vertices: Vertices
    frames: Floats
    coherence: Floats
    nonzero_entries: Indices
    splits: Booleans

    @cached_property
    def orthogonal_pairs(self) -> Indices:
        return count_orthogonal_pairs(self.frames)

    @cached_property
    def family_dimension(self) -> Indices:
        return family_dimension(self.vertices)

    @cached_property
    def complex_family_dimension(self) -> Indices:
        return family_dimension(self.vertices, field="complex")

    @property
    def polytope(self) -> Polytope:
        """The polytope whose corners these are."""
        return self.vertices.polytope

    @property
    def result(self) -> Result:
        """The tables, the frames and all the measures, as a `Result`."""
        arrays = {
            "index": self.indices,
            "coherence": self.coherence,
            "nonzero_entries": self.nonzero_entries,
            "splits": self.splits,
            "exact_eigensteps": np.asarray(self.vertices),
            "eigensteps": np.asarray(self.vertices, float),
            "frames": self.frames,
            "orthogonal_pairs": self.orthogonal_pairs,
            "family_dimension": self.family_dimension,
            "complex_family_dimension": self.complex_family_dimension,
        }
        settings = {"engine": self.vertices.engine, "choices": "identity"}
        return Result(self.polytope, arrays, "vertices", settings=settings)

    @property
    def columns(self) -> dict[str, Numbers]:
        """The coordinates and the measures, with a value for each corner, as in `Result.columns`."""
        return self.result.columns

    def sorted(self, by: str, *, reverse: bool = False) -> "Catalogue":
        """The catalogue in another order. Corners that tie keep theirs.

        Parameters
        ----------
        by
            "index", or the name of a column of measures.
        reverse
            Whether the largest comes first.

        Returns
        -------
        Catalogue
            A reordered copy.

        Raises
        ------
        ValueError
            If there is no such column.
        """
        if by not in SORT_KEYS:
            raise ValueError(f"corners sort by {', '.join(SORT_KEYS)}, not by {by!r}")
        keys = getattr(self, "indices" if by == "index" else by).astype(float).round(SORTED_DIGITS)
        return self[np.argsort(-keys if reverse else keys, kind="stable")]

    def __len__(self) -> int:
        return len(self.indices)

    @overload
    def __getitem__(self, index: int) -> Corner: ...
    @overload
    def __getitem__(self, index: slice | Numbers) -> "Catalogue": ...
    def __getitem__(self, index: Any) -> Any:
        columns = [getattr(self, field.name)[index] for field in fields(self)]
        if isinstance(index, int | np.integer):
            return Corner(*(value.item() if isinstance(value, np.generic) else value for value in columns))
        return Catalogue(*columns)

    def __iter__(self) -> Iterator[Corner]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Catalogue of {counted(len(self), 'corner')} of {self.vertices.polytope!r}>"


@of_one_polytope
def corner_catalogue(
    polytope: Polytope, *, engine: Engine = "auto", max_dimension: MaxDimension = "auto"
) -> Catalogue:
    """Every corner with its table, its frame (U_1 and every V_n the identity) and its measures.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        The enumerator, as in `vertices`.
    max_dimension
        The limit, as in `vertices`.

    Returns
    -------
    Catalogue
        A sequence of `Corner`s, in the order of `vertices(polytope)`.

    Raises
    ------
    LimitError
        If the polytope is past a limit.
    EngineError
        If the engine is missing or fails.

    Examples
    --------
    >>> import framespace as fs
    >>> best = fs.corner_catalogue(fs.Polytope.untf(3, 5)).sorted("nonzero_entries")[0]
    >>> best.nonzero_entries, best.splits
    (10, False)
    """
    return catalogue_of(vertices(polytope, engine=engine, max_dimension=max_dimension))


def catalogue_of(corners: Vertices, first_index: int = 0) -> Catalogue:
    with stage("frames at the corners"):
        frames = build_frame(corners)
        splits = count_orthogonal_parts(frames) > 1
        return Catalogue(
            first_index + np.arange(len(corners)),
            corners,
            frames,
            coherence(frames),
            count_nonzero(frames),
            splits,
        )
