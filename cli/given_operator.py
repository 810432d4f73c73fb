"""The flag --operator: a frame operator from a file, which also gives the spectrum."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.aliases import Numbers
from ..base.numbers.precision import epsilon_of, threshold_for
from ..construction.fields import Field
from ..construction.given_operator import MATCH_TOLERANCE, read_hermitian
from ..eigensteps.polytope import Polytope
from ..files.formats.options import Request
from ..files.reading import read_expected_frame
from .flags import refuse
from .inputs import file_options, list_file, polytope_of

FOR_FRAMES_ALONE = {"transpose": False, "shape": None, "batch_axis": None}
"""The options of a frame's file that say nothing about the operator's. A transpose would conjugate it."""


def add_operator(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--operator",
        metavar="FILE",
        help="the frame operator FF* itself, in place of --spectrum; give the lengths with it",
    )


def polytope_and_operator(arguments: Namespace) -> tuple[Polytope, Numbers | None]:
    """The data, and the operator if one is given. It has the polytope's spectrum, which a tolerance may have moved."""
    if arguments.operator is None:
        return polytope_of(arguments), None
    refuse(
        arguments,
        "does not go with --operator, which gives the spectrum",
        "untf",
        "spectrum",
        "initial_spectrum",
    )
    if not (arguments.squared_lengths or arguments.lengths):
        raise ValueError(
            "--operator gives the spectrum, but the lengths are missing: add --squared-lengths or --lengths"
        )
    path, choice = list_file([arguments.operator]) or (arguments.operator, {})
    options: dict[str, Any] = file_options(arguments) | FOR_FRAMES_ALONE | choice
    matrix = read_expected_frame(Path(path), None, False, None, Request(**options))
    epsilon = epsilon_of(matrix)
    rounding = max(threshold_for(epsilon, MATCH_TOLERANCE), arguments.tolerance or 0)
    values, vectors = np.linalg.eigh(read_hermitian(matrix, rounding))
    values[np.abs(values) <= max(threshold_for(epsilon), arguments.tolerance or 0) * np.abs(values).max()] = 0
    if values[0] < 0:
        raise ValueError(
            f"the operator has the negative eigenvalue {values[0]:.3g}, so no frame has it: "
            "if its entries are rounded, give --tolerance"
        )
    polytope = polytope_of(arguments, spectrum=list(values.astype(np.real(matrix).dtype)))
    rising = np.array(polytope.fractions.spectrum[::-1], dtype=float)
    return polytope, (vectors * rising) @ vectors.conj().T


def field_for(operator: Numbers | None, arguments: Namespace) -> Field | None:
    """The field that was asked for. No real frame has a complex operator, so that one makes the default complex."""
    return arguments.field or ("complex" if operator is not None and np.iscomplexobj(operator) else None)
