"""Random eigensteps, frames and matrices, and their diagnostics. Nothing here opens a file."""

from .density import eigenstep_density
from .diagnostics import Diagnostics, diagnose
from .draws import iter_samples, random_frames, random_untf, sample_eigensteps
from .independent.estimates import VolumeEstimate, estimate_volume
from .independent.untfs import WeightedFrames, weighted_untf
from .independent.weighted import WeightedEigensteps, weighted_eigensteps
from .matrices import random_correlation, random_hermitian
from .patterns import GelfandTsetlin
from .weights import WeightedMean

__all__ = [
    "Diagnostics",
    "GelfandTsetlin",
    "VolumeEstimate",
    "WeightedEigensteps",
    "WeightedFrames",
    "WeightedMean",
    "diagnose",
    "eigenstep_density",
    "estimate_volume",
    "iter_samples",
    "random_correlation",
    "random_frames",
    "random_hermitian",
    "random_untf",
    "sample_eigensteps",
    "weighted_eigensteps",
    "weighted_untf",
]
