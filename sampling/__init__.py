"""Random eigensteps, frames and matrices; linear programs; diagnostics; long runs.

`__all__` is public. The other folders also get the compiled linear program and the parts of a survey.
"""

from ..files import MixingWarning
from .density import eigenstep_density
from .diagnostics import Diagnostics, diagnose
from .draws import iter_samples, random_frames, random_untf, sample_eigensteps
from .independent import (
    VolumeEstimate,
    WeightedEigensteps,
    WeightedFrames,
    estimate_volume,
    weighted_eigensteps,
    weighted_untf,
)
from .linear import center, lp_vertices, optimize, random_corners
from .matrices import random_correlation, random_hermitian
from .patterns import GelfandTsetlin
from .runs import save_run
from .survey import Survey, survey
from .survey_files import save_survey
from .weights import WeightedMean

# isort: split
# For the other folders only. These are not public.
from .linear import Program as Program, distinct_lp_vertices as distinct_lp_vertices
from .plan import INDEPENDENT as INDEPENDENT, METHODS as METHODS
from .summaries import Summary as Summary
from .survey import MAX_LP_CORNERS as MAX_LP_CORNERS, Points as Points
from .survey_files import SURVEY_FILES as SURVEY_FILES
from .weights import WeightSummary as WeightSummary

__all__ = [
    "Diagnostics",
    "GelfandTsetlin",
    "MixingWarning",
    "Survey",
    "VolumeEstimate",
    "WeightedEigensteps",
    "WeightedFrames",
    "WeightedMean",
    "center",
    "diagnose",
    "eigenstep_density",
    "estimate_volume",
    "iter_samples",
    "lp_vertices",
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
    "weighted_eigensteps",
    "weighted_untf",
]
