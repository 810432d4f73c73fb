"""Random eigensteps, frames and matrices, and their diagnostics. Nothing here opens a file."""

from .correlation_matrices import random_correlation
from .density import eigenstep_density
from .diagnostics import Diagnostics, diagnose
from .draws import iter_samples, random_frames, random_untf, sample_eigensteps
from .independent.estimates import VolumeEstimate, estimate_volume
from .matrices import random_hermitian
from .patterns import GelfandTsetlin
from .weighted_draws import WeightedEigensteps, WeightedFrames, weighted_eigensteps, weighted_untf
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
