"""The frames at the vertices of the polytope, alone or as a catalogue."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, overload

import numpy as np

from ..base.aliases import Booleans, Floats, Indices, Numbers, Seed
from ..base.numbers.notation import counted
from ..base.running.progress import stage
from ..eigensteps.corners.engine_choice import Engine, MaxDimension
from ..eigensteps.corners.vertices import vertices
from ..eigensteps.limits import MAX_SECONDS
from ..eigensteps.polytope import check_polytope, of_one_polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.vocabulary import Frames, Tables
from .build import build_frame
from .choices import describe_choices
from .families import family_dimension
from .fields import Field
from .measures.inner_products import coherence, count_nonzero, count_orthogonal_pairs, count_orthogonal_parts
from .measures.names import AnyMeasure, find_measure
from .over_tables.measuring import JobOverTables
from .result import Result

SORT_KEYS = ("index", "coherence", "nonzero_entries", "splits", "orthogonal_pairs", "family_dimension")
SORTED_DIGITS = 12
"""Measures that agree to the construction's accuracy tie, so that rounding does not order them."""


@dataclass(frozen=True)
class FrameChoice:
    """Which of the frames over each corner is taken."""

    over: str = "identity"
    measure: AnyMeasure = "coherence"
    field: Field = "real"
    rng: Seed = None
    workers: int = 1
    max_seconds: float | None = MAX_SECONDS

    def __post_init__(self) -> None:
        if self.over not in ("identity", "best", "worst"):
            raise ValueError(f"over must be 'identity', 'best' or 'worst', not {self.over!r}")
        if self.over == "identity" and (self.measure, self.field) != ("coherence", "real"):
            raise ValueError("the measure and the field are those of a search, so they go with over='best'")

    def frames_over(self, corners: Vertices) -> Frames:
        check_polytope(corners.polytope.whole)
        if self.over == "identity":
            return build_frame(corners)
        job = JobOverTables(corners, self.measure, self.field, self.over)
        return job.frames(self.rng, self.workers, self.max_seconds)

    @property
    def settings(self) -> dict[str, str]:
        """What a saved result says of it."""
        if self.over == "identity":
            return {"choices": "identity"}
        return {"choices": self.over, "measure": find_measure(self.measure).name, "field": self.field}

    def __str__(self) -> str:
        if self.over == "identity":
            return describe_choices("identity")
        return f"the {self.over} {self.field} frame found over each, by {find_measure(self.measure).label}"


IDENTITY = FrameChoice()


@of_one_polytope
def corner_frames(
    polytope: Region,
    *,
    engine: Engine = "auto",
    max_dimension: MaxDimension = "auto",
    over: Literal["identity", "best", "worst"] = "identity",
    measure: AnyMeasure = "coherence",
    field: Field = "real",
    rng: Seed = None,
    workers: int = 1,
    max_seconds: float | None = MAX_SECONDS,
) -> Frames:
    """The frame at each of `vertices(polytope)`. By default U_1 and every V_n are the identity.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        The enumerator, as in `vertices`.
    max_dimension
        The limit, as in `vertices`.
    over
        "identity" takes the paper's frame at each corner. "best" or "worst" takes the frame that `measure_over` finds.
    measure
        What "best" and "worst" go by: a name from `MEASURES`, or your own function.
    field
        "real" or "complex", for that search.
    rng
        A seed or a NumPy Generator for it. None takes a fresh seed.
    workers
        The number of cores that it uses, or -1 for all. It does not change the result.
    max_seconds
        The limit on its nominal time, as in `measure_over`.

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
    choice = FrameChoice(over, measure, field, rng, workers, max_seconds)
    return choice.frames_over(vertices(polytope, engine=engine, max_dimension=max_dimension))


@dataclass(frozen=True, eq=False)
class Corner:
    """One vertex with its frame.

    Attributes
    ----------
    index
        Its place in `vertices(polytope)`.
    table, frame
        Its exact table (N+1, M), and the catalogue's frame (M, N) over it.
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
    frame: Frames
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
    choice
        Which frame was taken over each corner. It prints in words.
    """

    indices: Indices
    vertices: Vertices
    frames: Frames
    coherence: Floats
    nonzero_entries: Indices
    splits: Booleans
    choice: FrameChoice = IDENTITY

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
    def polytope(self) -> Region:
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
        settings = {"engine": self.vertices.engine, **self.choice.settings}
        return Result(self.polytope, arrays, "vertices", settings=settings)

    @property
    def columns(self) -> dict[str, Numbers]:
        """The coordinates and the measures, with a value for each corner, as in `Result.columns`."""
        return self.result.columns

    def sorted(self, by: str, *, reverse: bool = False) -> Catalogue:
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
    def __getitem__(self, index: slice | Numbers) -> Catalogue: ...
    def __getitem__(self, index: Any) -> Any:
        columns = [getattr(self, field.name)[index] for field in fields(self) if field.name != "choice"]
        if isinstance(index, int | np.integer):
            return Corner(*(value.item() if isinstance(value, np.generic) else value for value in columns))
        return Catalogue(*columns, choice=self.choice)

    def __iter__(self) -> Iterator[Corner]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Catalogue of {counted(len(self), 'corner')} of {self.vertices.polytope!r}>"


@of_one_polytope
def corner_catalogue(
    polytope: Region,
    *,
    engine: Engine = "auto",
    max_dimension: MaxDimension = "auto",
    over: Literal["identity", "best", "worst"] = "identity",
    measure: AnyMeasure = "coherence",
    field: Field = "real",
    rng: Seed = None,
    workers: int = 1,
    max_seconds: float | None = MAX_SECONDS,
) -> Catalogue:
    """Every corner with its table, its frame and its measures. By default U_1 and every V_n are the identity.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    engine
        The enumerator, as in `vertices`.
    max_dimension
        The limit, as in `vertices`.
    over
        "identity" takes the paper's frame at each corner. "best" or "worst" takes the frame that `measure_over` finds.
    measure
        What "best" and "worst" go by: a name from `MEASURES`, or your own function.
    field
        "real" or "complex", for that search.
    rng
        A seed or a NumPy Generator for it. None takes a fresh seed.
    workers
        The number of cores that it uses, or -1 for all. It does not change the result.
    max_seconds
        The limit on its nominal time, as in `measure_over`.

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
    choice = FrameChoice(over, measure, field, rng, workers, max_seconds)
    return catalogue_of(vertices(polytope, engine=engine, max_dimension=max_dimension), choice=choice)


def catalogue_of(corners: Vertices, first_index: int = 0, choice: FrameChoice = IDENTITY) -> Catalogue:
    with stage("frames at the corners"):
        frames = choice.frames_over(corners)
        splits = count_orthogonal_parts(frames) > 1
        return Catalogue(
            first_index + np.arange(len(corners)),
            corners,
            frames,
            coherence(frames),
            count_nonzero(frames),
            splits,
            choice,
        )
