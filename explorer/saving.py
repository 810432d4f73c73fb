"""A survey as files: the inequalities to read, the arrays to load, and the measures for a spreadsheet."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arguments import expect
from ..eigensteps.regions.region import Region
from ..eigensteps.vocabulary import show_entry
from ..files.results import save_result
from ..files.sheets import bracketed
from ..files.writing import check_free, write_columns, write_text
from .surveying import Survey

SURVEY_FILES = ("inequalities.txt", "corners.npz", "corners.csv", "samples.npz", "samples.csv")


def save_survey(path: str | Path, survey: Survey, *, overwrite: bool = False) -> list[Path]:
    """Write a survey's inequalities, and its corners and samples as .npz and CSV.

    Parameters
    ----------
    path
        The folder.
    survey
        What `survey` returned.
    overwrite
        Whether to replace a file that is already there.

    Returns
    -------
    list of Path
        The files written.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(survey, Survey, "survey", "survey(polytope)")
    paths = [Path(path) / name for name in SURVEY_FILES]
    check_free(paths, overwrite)
    inequalities, corners, corner_sheet, samples, sample_sheet = paths
    write_text(inequalities, _inequalities_text(survey.polytope), overwrite)
    arrays = dict(survey.corners.arrays)
    columns: dict[str, Any] = survey.corners.columns
    if survey.exact_corners is not None:
        arrays["exact_eigensteps"] = np.asarray(survey.exact_corners)
        columns["exact_coordinates"] = list(map(bracketed, survey.exact_corners.points))
    save_result(corners, replace(survey.corners, arrays=arrays), overwrite=overwrite)
    write_columns(corner_sheet, columns, overwrite)
    save_result(samples, survey.samples, overwrite=overwrite)
    write_columns(sample_sheet, survey.samples.columns, overwrite)
    return paths


def write_explorer(
    path: str | Path,
    survey: Survey,
    *,
    title: str | None = None,
    overwrite: bool = False,
    mark: ArrayLike | None = None,
) -> None:
    """Write a page that works offline, where the reader moves a point through the polytope and watches its frame.

    Parameters
    ----------
    path
        The file to write.
    survey
        What `survey` returned.
    title
        The page's heading, as plain text. The default describes the data.
    overwrite
        Whether to replace a file that is already there.
    mark
        A frame (M, N) of the polytope, whose place is marked by a star.

    Raises
    ------
    FileExistsError
        If the file is there and `overwrite` is not set.
    """
    expect(survey, Survey, "survey", "survey(polytope)")
    from .page import page_of

    check_free([Path(path)], overwrite)
    write_text(path, page_of(survey, title, mark), overwrite)


def _inequalities_text(polytope: Region) -> str:
    inequalities = polytope.inequalities()
    lines = [
        f"# {polytope.describe()}",
        "# λ(n;m) is the m-th largest eigenvalue of the frame operator of the first n vectors.",
        f"# Coordinates: {', '.join(map(show_entry, polytope.coordinates)) or 'none, as there is one table'}",
        f"# {len(inequalities)} interlacing inequalities: each as two entries, then in the coordinates.",
    ]
    lines += [f"{show_entry(row.lower)} ≤ {show_entry(row.upper)}    ⇔    {row}" for row in inequalities]
    return "\n".join(lines) + "\n"
