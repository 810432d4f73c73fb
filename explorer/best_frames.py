"""The best and the worst frames over a survey's tables, as far as a page can wait for them."""

from dataclasses import dataclass

import numpy as np

from ..base.aliases import Indices, Numbers
from ..construction.fields import Field
from ..construction.measures.names import find_measure
from ..construction.over_tables.measuring import JobOverTables
from ..construction.result import Result
from .findings import Findings

PAGE_SECONDS = 4.0
"""The nominal time of all the searches for one page. Those that do not fit are left out."""

SAME_DIGITS = 7
"""Corners whose searches agree to so many digits tie, and the first of them is taken."""


@dataclass
class BestOfMeasure:
    """Each part is None if it did not fit the time."""

    corner_values: Numbers | None = None
    sample_values: Numbers | None = None
    # The frames with the least and the greatest value, and their corners' `index`.
    extremes: Result | None = None


def field_of(survey: Findings) -> Field:
    return "complex" if survey.choices == "complex" else "real"


def best_of_measures(survey: Findings, corners: Indices, samples: Indices) -> dict[str, BestOfMeasure]:
    """For the given corners and samples, and each named measure that has a slope to follow."""
    left = PAGE_SECONDS

    def search(tables: Numbers, name: str, over: str) -> tuple[Numbers, Numbers] | None:
        nonlocal left
        if not len(tables) or (job := JobOverTables(tables, name, field_of(survey), over)).seconds > left:
            return None
        left -= job.seconds
        frames = job.frames(survey.seed, 1, None)
        return frames, np.asarray(job.measure(frames))

    found = {}
    corner_tables = survey.corners.tables[corners]
    for name in dict.fromkeys(survey.named_measures):
        if find_measure(name).gradient is None:
            continue
        best = found[name] = BestOfMeasure()
        if least := search(corner_tables, name, "best"):
            best.corner_values = least[1]
        if least and (greatest := search(corner_tables, name, "worst")):
            index = np.array([least[1].round(SAME_DIGITS).argmin(), greatest[1].round(SAME_DIGITS).argmax()])
            frames = np.array([least[0][index[0]], greatest[0][index[1]]])
            arrays = {"index": index, "eigensteps": corner_tables[index], "frames": frames}
            best.extremes = Result(survey.polytope, arrays, "search")
        if over_samples := search(survey.samples.tables[samples], name, "best"):
            best.sample_values = over_samples[1]
    return found
