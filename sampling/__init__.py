"""Random eigensteps, frames and matrices; linear programs; diagnostics; long runs."""

from ..files.metadata import MixingWarning
from .density import eigenstep_density
from .diagnostics import Diagnostics, diagnose
from .draws import iter_samples, random_frames, random_untf, sample_eigensteps
from .independent.estimates import VolumeEstimate, estimate_volume
from .independent.untfs import WeightedFrames, weighted_untf
from .independent.weighted import WeightedEigensteps, weighted_eigensteps
from .linear.centre import center
from .linear.optimum import optimize
from .linear.random_objectives import lp_vertices, random_corners
from .matrices import random_correlation, random_hermitian
from .patterns import GelfandTsetlin
from .runs.saving import save_run
from .survey import Survey, survey
from .survey_files import save_survey
from .weights import WeightedMean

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
