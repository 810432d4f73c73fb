"""A survey as files: the inequalities to read, the arrays to load, and the measures for a spreadsheet."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arguments import expect
from ..construction.result import Result
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import show_entry
from ..files.results import save_result
from ..files.sheets import bracketed, column_name
from ..files.writing import check_free, write_columns, write_text
from ..sampling.jobs import job_record
from .surveying import Points, Survey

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
    polytope = survey.polytope
    listed = survey.exact_corners
    write_text(inequalities, _inequalities_text(polytope), overwrite)

    arrays = _arrays(survey.corners)
    columns = _columns(polytope, survey.corners)
    if listed is not None:
        arrays["exact_eigensteps"] = np.asarray(listed)
        columns["exact_coordinates"] = list(map(bracketed, listed.points))
    corner_result = Result(polytope, arrays, _corner_method(survey), survey.seed, {"choices": "identity"})
    save_result(corners, corner_result, overwrite=overwrite)
    write_columns(corner_sheet, columns, overwrite)

    record = job_record(survey.job, survey.seed)
    settings = record.settings | {"choices": survey.choices}
    save_result(
        samples, replace(record, arrays=_arrays(survey.samples), settings=settings), overwrite=overwrite
    )
    write_columns(sample_sheet, _columns(polytope, survey.samples), overwrite)
    return paths


def _corner_method(survey: Survey) -> str:
    if survey.vertices is not None:
        return "vertices"
    return "lp" if survey.exact_corners is None else "random_vertices"


def _arrays(points: Points) -> dict[str, Any]:
    return {"eigensteps": points.tables, "frames": points.frames, **points.measures}


def _columns(polytope: Polytope, points: Points) -> dict[str, Any]:
    names = map(column_name, polytope.coordinates)
    return dict(zip(names, polytope.point(points.tables).T, strict=True)) | points.measures


def _inequalities_text(polytope: Polytope) -> str:
    inequalities = polytope.inequalities()
    lines = [
        f"# {polytope.describe()}",
        "# λ(n;m) is the m-th largest eigenvalue of the frame operator of the first n vectors.",
        f"# Coordinates: {', '.join(map(show_entry, polytope.coordinates)) or 'none, as there is one table'}",
        f"# {len(inequalities)} interlacing inequalities: each as two entries, then in the coordinates.",
    ]
    lines += [f"{show_entry(row.lower)} ≤ {show_entry(row.upper)}    ⇔    {row}" for row in inequalities]
    return "\n".join(lines) + "\n"
