"""The one container for tables, frames and measures."""

from dataclasses import dataclass, field
from typing import Any

from .. import __version__
from ..base.aliases import Numbers
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Tables

WEIGHTED = "draws_are_weighted"
"""The setting that marks a result whose draws count only with its array of weights."""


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
