"""Frames, tables and lists of numbers from users' files, all through one reader."""

from __future__ import annotations

import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.notation import counted
from ..base.numbers.precision import DOUBLE_EPSILON, epsilon_of
from ..base.numbers.rationals import read_number
from ..base.numbers.stand_ins import exact_values
from ..construction.gram import frame_from_gram, looks_like_gram
from ..eigensteps.tables import Table, interlaces, read_frames, read_tables
from ..eigensteps.vocabulary import Frames, Tables
from .finding_the_array import read_array
from .formats.game_of_sloanes import packing_shape, unpack
from .formats.options import FileFormatError, Oriented, Request, naming


def read_frame(
    path: str | Path, *, gram: bool | None = None, tolerance: float | None = None, **options: Any
) -> Frames:
    """A frame from a file in any supported format.

    The vectors are its columns, unless a header such as x, y, z shows that they are its rows. A file that could mean
    two things is refused, such as one with more rows than columns. The message names the option that settles it.

    Parameters
    ----------
    path
        The file. Its ending picks the format.
    gram
        Whether the file holds the frame's Gram matrix. Without it, one that looks like a Gram matrix is refused.
    tolerance
        With `gram`, the eigenvalues that count as zero, as in `frame_from_gram`.
    **options
        What the file leaves open: `delimiter`, `decimal`, `header`, `index`, `variable`, `shape`,
        `transpose`, `columns`, `skip`, `wrapped` and `batch_axis`. docs/files.md explains each.

    Returns
    -------
    ndarray
        The frame (M, N), or a batch (size, M, N).

    Raises
    ------
    FileFormatError
        If the file is damaged or ambiguous. The message names the place and the option to give.

    See Also
    --------
    load_result : A saved result with its data and seed.
    """
    return read_expected_frame(Path(path), None, gram, tolerance, Request(kind="frame", **options))


def read_expected_frame(
    path: Path, expected: tuple[int, int] | None, gram: bool | None, tolerance: float | None, request: Request
) -> Frames:
    """`read_frame` for a caller that may know the shape. One column of the right length is then that frame."""
    if tolerance is not None and not gram:
        raise ValueError("tolerance goes with gram=True")
    with naming(path):
        shape = request.shape or packing_shape(path)
        array = read_array(path, request, one_column=shape is not None)
        is_one_column = array.shape[1:] in ((), (1,))
        if expected and not shape and not gram and is_one_column and expected[1] > 1:
            shape = expected if array.size in (math.prod(expected), 2 * math.prod(expected)) else None
        if shape and array.shape != shape and (request.shape or is_one_column):
            frames = in_own_precision(read_frames(unpack(array, shape)), array)
            return frame_from_gram(frames, tolerance=tolerance) if gram else frames
        frames = in_own_precision(read_frames(np.atleast_2d(array)), array)
        if request.transpose:
            frames = frames.mT
        if gram:
            return frame_from_gram(frames, tolerance=tolerance)
        if not isinstance(array, Oriented):
            _check_not_in_doubt(frames, shape or expected, gram, request)
    return frames


def _check_not_in_doubt(
    frames: Frames, expected: tuple[int, int] | None, gram: bool | None, request: Request
) -> None:
    M, N = frames.shape[-2:]
    if request.transpose is None and M > N and expected != (M, N):
        packed = ", or give shape=(M, N) if it is in the packing format" if N == 1 else ""
        raise FileFormatError(
            f"it has more rows than columns, so it may hold {counted(M, 'vector')} in dimension {N}, or {N} in "
            f"dimension {M}: say whether its rows are the vectors with transpose=True or "
            f"transpose=False{packed}"
        )
    if gram is None and looks_like_gram(frames):
        raise FileFormatError(
            "it is Hermitian with no negative eigenvalue, so it may be a Gram matrix or a frame: say which with "
            "gram=True or gram=False"
        )


def read_table(path: str | Path, **options: Any) -> Tables:
    """A table of eigensteps from a file.

    Parameters
    ----------
    path
        The file.
    **options
        What the file leaves open, as in `read_frame`.

    Returns
    -------
    ndarray
        The table (N+1, M), or a batch, as Fractions if the file is exact.

    Raises
    ------
    FileFormatError
        If the file is damaged or ambiguous. The message names the place and the option to give.
    """
    path = Path(path)
    request = Request(kind="table", **options)
    with naming(path):
        array = read_array(path, request)
        if request.transpose and array.ndim > 1:
            array = array.mT
        tables = in_own_precision(read_tables(array), array)
        if not isinstance(array, Oriented):
            tables = _with_a_row_for_each_step(tables)
    tables = exact_values(tables)
    return tables.view(Table)


def _with_a_row_for_each_step(tables: Tables) -> Tables:
    """The paper prints a table with the steps across, and the least eigenvalue on top."""
    if interlaces(tables):
        return tables
    from_the_paper = tables[..., ::-1, :].mT
    has_step_zero = not tables[..., 0].any()
    if interlaces(from_the_paper):
        if has_step_zero:
            return from_the_paper
        raise FileFormatError(
            "it has the steps across and the least eigenvalue on top, but no step 0: put a column of zeros first. For "
            "an initial spectrum, write a row for each step, with the largest eigenvalue first"
        )
    if has_step_zero and tables[..., 0, :].any():
        raise FileFormatError(
            "its first column is zero, but a table has a row for each step n: use transpose=True"
        )
    return tables


def read_numbers(path: str | Path, **options: Any) -> list[Fraction | float]:
    """One row or one column of real numbers from a file, such as a spectrum.

    Parameters
    ----------
    path
        The file.
    **options
        What the file leaves open, as in `read_frame`.

    Returns
    -------
    list
        Fractions, and floats for decimals of 15 or more digits.

    Raises
    ------
    FileFormatError
        If the file is damaged or ambiguous. The message names the place and the option to give.
    """
    path = Path(path)
    request = Request(kind="list", **options)
    with naming(path):
        array = read_array(path, request)
        if array.size == 0 or not (request.wrapped or array.size == max(array.shape, default=1)):
            remedy = "pick one with columns=…, or say wrapped=True if it is one list over several lines"
            if array.shape[-1] == 2:
                remedy += (
                    "; say decimal=',' if its commas are decimal, or index=True if its "
                    "first column labels the rows"
                )
            raise FileFormatError(
                f"a list is one row or one column, but this has shape {array.shape}: {remedy}"
            )
        numbers = [read_number(value, f"value {place}") for place, value in enumerate(array.flat, 1)]
        return list(np.real(array).flat) if epsilon_of(array) > DOUBLE_EPSILON else numbers


def in_own_precision(values: Numbers, stored: Any) -> Numbers:
    """Floats that were stored in single precision stay so, since the thresholds follow their type."""
    if epsilon_of(stored) <= DOUBLE_EPSILON:
        return values
    return values.astype(np.complex64 if np.iscomplexobj(values) else np.asarray(stored).dtype)
