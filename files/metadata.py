"""A result with the record of how it was made, and that record as it is stored."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .. import __version__
from ..base.algebraic.reading import has_irrationals
from ..base.aliases import Numbers, Tables
from ..base.expressions.exactly import read_formula
from ..base.notation import exact_text
from ..base.rationals import is_formula
from ..base.warning import warn_caller
from ..eigensteps.polytope import Polytope, is_algebraic, stored_polytope
from ..eigensteps.tables import Table
from .formats.options import FileFormatError

FORMAT = "framespace"
PLAIN_VERSION = 2
"""It adds the initial spectrum, which a reader of version 1 would ignore. A result that needs no more is written so."""

WEIGHTED_VERSION = 3
"""It adds draws with weights, which a reader of version 2 would take for plain ones."""

FORMAT_VERSION = 4
"""It adds irrational numbers, as text such as 2+sqrt(2), which a reader of version 3 would call damaged."""

WEIGHTED = "draws_are_weighted"
"""The setting that marks a result whose draws count only with its array of weights."""

ROUNDED = "rounded data"
"""The key that marks data which were rounded. No array can have a name with a space, so none clashes with it."""

WEIGHTED_NAMES = {"frames": "weighted_frames", "eigensteps": "weighted_eigensteps"}
"""What such draws are called in a file. A reader of any array called frames would not look at the version."""


TABLE_NAMES = ("table", "exact_eigensteps", "eigensteps")

UNMIXED = "unknown, because the walk has not mixed"
"""The law that formats 1 to 4 record for draws which are now refused."""


class MixingWarning(UserWarning):
    """Stored draws come from a walk that had not mixed, so their law is not known."""


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Named arrays, with the record of how they were made.

    `result["frames"]` is short for `result.arrays["frames"]`.

    Attributes
    ----------
    polytope
        The exact data.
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

    polytope: Polytope
    arrays: dict[str, Numbers]
    method: str
    seed: int | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    version: str = __version__

    @property
    def is_weighted(self) -> bool:
        """Whether these are draws that follow their law only with the array `weights`."""
        return self.settings.get(WEIGHTED) is True

    def __getitem__(self, name: str) -> Tables:
        return self.arrays[name]

    def __repr__(self) -> str:
        arrays = ", ".join(f"{name} {array.shape}" for name, array in self.arrays.items())
        return f"<Result of {self.method!r} with seed {self.seed} for {self.polytope.describe()}: {arrays}>"


def stored_arrays(result: Result) -> dict[str, Numbers]:
    """The arrays, under their names in a file."""
    names = WEIGHTED_NAMES if result.is_weighted else {}
    return {names.get(name, name): array for name, array in result.arrays.items()}


def describe(result: Result) -> dict[str, Any]:
    """The metadata of a result, ready for JSON."""
    rounded = {ROUNDED: True} if result.polytope.is_rounded else {}
    return {
        "format": FORMAT,
        "format_version": _least_version(result),
        "version": result.version,
        "spectrum": [exact_text(value) for value in result.polytope.fractions.spectrum],
        "squared_lengths": [exact_text(value) for value in result.polytope.fractions.squared_lengths],
        "initial_spectrum": [exact_text(value) for value in result.polytope.fractions.initial_spectrum],
        "decimal_notation": result.polytope.in_decimals,
        **rounded,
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


def _type_name(array: Numbers) -> str:
    if array.dtype != object:
        return array.dtype.name
    return "algebraic" if has_irrationals(array.flat) else "fraction"


def _least_version(result: Result) -> int:
    if is_algebraic(result.polytope) or "algebraic" in map(_type_name, result.arrays.values()):
        return FORMAT_VERSION
    return WEIGHTED_VERSION if result.is_weighted else PLAIN_VERSION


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
    return Result(
        polytope, arrays, metadata["method"], metadata["seed"], metadata["settings"], metadata["version"]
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
