"""What a survey has found. Its page and its picture are made from this."""

from dataclasses import dataclass

from ..construction.choices import ChoiceName
from ..construction.result import Result
from ..eigensteps.regions.region import Region
from ..eigensteps.regions.vertex_list import Vertices


@dataclass(frozen=True, repr=False, eq=False)
class Findings:
    """The data of a `Survey`, whose docstring describes them."""

    polytope: Region
    vertices: Vertices | None
    corners: Result
    samples: Result
    choices: ChoiceName
    seed: int
    exact_corners: Vertices | None = None
    corner_count: int | None = None
    named_measures: tuple[str, ...] = ()

    @property
    def law(self) -> str:
        """The distribution of the samples, in words."""
        return self.samples.settings["law"]
