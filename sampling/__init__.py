"""Random eigensteps, frames and matrices; linear programs; diagnostics; long runs."""

from .diagnostics import Diagnostics, diagnose
from .draws import iter_samples, random_frames, random_untf, sample_eigensteps
from .linear_programs import center, optimize, random_corners
from .matrices import random_correlation, random_hermitian
from .mixing import MixingWarning
from .runs import save_run
from .survey import Survey, survey
from .survey_files import save_survey

__all__ = [
    "Diagnostics",
    "MixingWarning",
    "Survey",
    "center",
    "diagnose",
    "iter_samples",
    "optimize",
    "random_corners",
    "random_correlation",
    "random_frames",
    "random_hermitian",
    "random_untf",
    "sample_eigensteps",
    "save_run",
    "save_survey",
    "survey",
]
