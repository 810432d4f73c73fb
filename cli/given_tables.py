"""The table of eigensteps that `build` and `best` are given."""

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..base.numbers.notation import prefer_decimals
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.numbers.rationals import has_decimals
from ..eigensteps.linear.centre import center
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import ROUNDING, check_interlacing
from ..eigensteps.vocabulary import Tables
from ..files.formats.options import FileFormatError
from ..files.reading import read_frame, read_table
from ..files.run_folder import load_result
from .inputs import file_options, has_data, polytope_of, table_at


def given_table(
    arguments: Namespace, at_center: bool = False, in_radicals: bool = False
) -> tuple[Polytope | None, Tables]:
    """The table that a file or --point gives, with its polytope where that is known exactly."""
    polytope = polytope_of(arguments) if has_data(arguments) else None
    if arguments.file is None:
        if polytope is None:
            raise ValueError("give a file with a table of eigensteps, or data such as --untf 3 5")
        if at_center and in_radicals:
            return polytope, center(polytope, exact=True)
        return polytope, table_at(polytope, arguments, at_center)
    if arguments.point or at_center:
        raise ValueError("the file gives the table, so leave out --point and --center")
    table = _table_in_file(arguments, in_radicals)
    if len(table) == 0:
        raise ValueError(f"{arguments.file} holds no tables")
    tolerance = arguments.tolerance or threshold_for(epsilon_of(table), ROUNDING)
    if polytope and not np.all(polytope.contains(table, tolerance=tolerance)):
        raise ValueError(f"the table in {arguments.file} does not have the given spectrum and lengths")
    if polytope is None and not _starts_at_zero(table):
        polytope = _saved_polytope(arguments.file)
    if polytope is None and table.dtype == object:
        first = table if table.ndim == 2 else table[0]
        polytope = Polytope(first[-1], np.diff(first.sum(axis=1)))
        prefer_decimals(has_decimals(first.flat))
    return polytope, table


def _table_in_file(arguments: Namespace, in_radicals: bool) -> Tables:
    """The table or the batch. A file that holds a frame is the likeliest mistake, and gets a message of its own."""
    path = arguments.file
    try:
        table = read_table(path, **file_options(arguments))
        check_interlacing(table, epsilon_of(table))
    except ValueError:
        if not _holds_frame(arguments):
            raise
        way_out = f"`framespace inspect {path}` shows its eigensteps"
        if in_radicals:
            way_out += f", and `framespace refine {path} --exact` looks for the exact form of a packing"
        raise ValueError(
            f"{path} seems to hold a frame, but this command takes a table of eigensteps and makes the frame. "
            + way_out
        ) from None
    return table


def _holds_frame(arguments: Namespace) -> bool:
    """A table has a row more than its frame has vectors, so it is tall, and it has no negative or complex entry."""
    try:
        array = read_frame(arguments.file, gram=False, **file_options(arguments))
    except ValueError:
        return False
    rows, columns = array.shape[-2:]
    return rows <= columns and (np.iscomplexobj(array) or bool((array < 0).any()))


def _starts_at_zero(table: Tables) -> bool:
    is_exact = table.dtype == object
    allowed = 0 if is_exact else threshold_for(epsilon_of(table), ROUNDING) * table.max()
    return np.abs(table[..., 0, :]).max() <= allowed


def _saved_polytope(path: Path) -> Polytope:
    """A table from elsewhere whose first row is not zero has more likely lost that row than been meant to complete."""
    with suppress(FileFormatError):
        return load_result(path).polytope
    raise ValueError(
        f"row 0 of the table in {path} must be zero, as it comes before f_1. If it is an initial spectrum, give "
        f"the data too, with --initial-spectrum"
    )
