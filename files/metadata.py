"""The record of a result as it is stored, and its migration from earlier formats."""

import re
from fractions import Fraction
from typing import Any

from .. import __version__
from ..base.aliases import Numbers
from ..base.arguments import warn_caller
from ..base.numbers.algebraic.conversion import has_irrationals
from ..base.numbers.formulas.symbolic import read_formula
from ..base.numbers.notation import exact_text
from ..base.numbers.rationals import is_formula
from ..construction.result import WEIGHTED, Result
from ..eigensteps.polytope import Polytope, check_polytope, stored_polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.section import Section
from ..eigensteps.tables import Table, read_entry
from .formats.options import FileFormatError

FORMAT = "framespace"

WEIGHTED_VERSION = 3
"""The first version that has draws with weights."""

FORMAT_VERSION = 5
"""The version that is written. docs/files.md says what each of the earlier ones lacks."""


ROUNDED = "rounded data"
"""The key that marks data which were rounded. No array can have a name with a space, so none clashes with it."""

SECTION = "slice or face"
"""The key for the equations of one, which has a space for the same reason."""

WEIGHTED_NAMES = {"frames": "weighted_frames", "eigensteps": "weighted_eigensteps"}
"""What such draws are called in a file. A reader of any array called frames would not look at the version."""


TABLE_NAMES = ("table", "exact_eigensteps", "eigensteps")

UNMIXED = "unknown, because the walk has not mixed"
"""The law that formats 1 to 4 record for draws which are now refused."""


class MixingWarning(UserWarning):
    """Stored draws come from a walk that had not mixed, so their law is not known."""


def stored_arrays(result: Result) -> dict[str, Numbers]:
    """The arrays, under their names in a file."""
    names = WEIGHTED_NAMES if result.is_weighted else {}
    return {names.get(name, name): array for name, array in result.arrays.items()}


def describe(result: Result) -> dict[str, Any]:
    """The metadata of a result, ready for JSON."""
    rounded = {ROUNDED: True} if result.polytope.is_rounded else {}
    check_polytope(result.polytope.whole)
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "version": result.version,
        "spectrum": [exact_text(value) for value in result.polytope.fractions.spectrum],
        "squared_lengths": [exact_text(value) for value in result.polytope.fractions.squared_lengths],
        "initial_spectrum": [exact_text(value) for value in result.polytope.fractions.initial_spectrum],
        "decimal_notation": result.polytope.in_decimals,
        **rounded,
        **_equations(result.polytope),
        "method": result.method,
        "seed": result.seed,
        "settings": result.settings,
        "arrays": {
            name: {
                "shape": list(array.shape),
                "type": _type_name(array),
            }
            for name, array in stored_arrays(result).items()
        },
    }


def _equations(region: Region) -> dict[str, Any]:
    if not isinstance(region, Section):
        return {}
    fixed = [[*entry, str(value)] for entry, value in region.fixed.items()]
    return {SECTION: {"fixed": fixed, "tied": region.tied, "coordinates": region.coordinates}}


def _stored_section(polytope: Polytope, equations: dict[str, Any]) -> Section:
    shape = polytope.layout.nodes.shape
    fixed = {read_entry((n, m), shape): stored_fraction(value) for n, m, value in equations["fixed"]}
    tied = [(read_entry(lower, shape), read_entry(upper, shape)) for lower, upper in equations["tied"]]
    return Section(polytope, fixed, tied).with_coordinates(equations["coordinates"])


def _type_name(array: Numbers) -> str:
    if array.dtype != object:
        return array.dtype.name
    return "algebraic" if has_irrationals(array.flat) else "fraction"


def check_format(metadata: Any) -> None:
    if not isinstance(metadata, dict) or metadata.get("format") != FORMAT:
        raise FileFormatError(
            "it is not a result saved by framespace; read_frame and read_table take other files"
        )
    if metadata.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise FileFormatError(
            f"it has format version {metadata.get('format_version')}, but framespace {__version__} reads "
            f"only up to {FORMAT_VERSION}: upgrade framespace"
        )


def restore(metadata: dict[str, Any], arrays: dict[str, Numbers]) -> Result:
    """The inverse of `describe`."""
    if metadata["format_version"] == 1:  # where an array could have the name of a later key
        metadata = metadata | {"initial_spectrum": ["0"], "decimal_notation": False}
    if metadata["format_version"] >= WEIGHTED_VERSION and metadata["settings"].get(WEIGHTED):
        plain_names = {stored: name for name, stored in WEIGHTED_NAMES.items()}
        arrays = {plain_names.get(name, name): array for name, array in arrays.items()}
    if metadata["settings"].get("law") == UNMIXED:
        warn_caller("these draws were stored from a walk that had not mixed: draw them again", MixingWarning)
    arrays = {name: array.view(Table) if name in TABLE_NAMES else array for name, array in arrays.items()}
    spectrum, lengths, initial = (
        [stored_algebraic(text) if is_formula(text) else stored_fraction(text) for text in metadata[key]]
        for key in ("spectrum", "squared_lengths", "initial_spectrum")
    )
    polytope = stored_polytope([spectrum, lengths, initial] if any(initial) else [spectrum, lengths])
    polytope.in_decimals = bool(metadata["decimal_notation"])
    polytope.is_rounded = metadata.get(ROUNDED) is True
    region = _stored_section(polytope, metadata[SECTION]) if SECTION in metadata else polytope
    return Result(
        region, arrays, metadata["method"], metadata["seed"], metadata["settings"], metadata["version"]
    )


def stored_fraction(text: str) -> Fraction:
    """A fraction as `str` wrote it, which may be longer than a typed number is allowed to be."""
    if not re.fullmatch(r"\s*-?\d+(/0*[1-9]\d*)?\s*", text):
        raise FileFormatError(f"it is damaged: {text[:40]!r} is not a fraction")
    return Fraction(text)


def stored_algebraic(text: str) -> Any:
    """A SymPy number as `exact_text` wrote it."""
    try:
        return read_formula(text, "a value")
    except ValueError as error:
        raise FileFormatError(f"it is damaged: {error}") from None
