"""From eigensteps to frames and back, by Theorem 7; what is measured on a frame; and the Result that holds both."""

from .angles import angles_of
from .build import build_frame, build_random_frame
from .choices import Choices
from .classes import CornerClass, corner_classes
from .corners import Catalogue, Corner, corner_catalogue, corner_frames
from .decompose import AccuracyWarning, decompose
from .duals import canonical_dual, naimark_complement
from .exact import build_exact_frame, explain
from .families import family_dimension
from .gram import frame_from_gram
from .measures.bounds import coherence_bound, welch_bound
from .measures.inner_products import (
    coherence,
    count_nonzero,
    count_orthogonal_pairs,
    count_orthogonal_parts,
    frame_potential,
)
from .measures.names import MEASURES, measure
from .measures.spectral import frame_bounds, mean_squared_error, residual
from .measures.subsets import erasure_condition, is_full_spark
from .over_tables.measuring import measure_over
from .result import Result
from .trace import Step

__all__ = [
    "MEASURES",
    "AccuracyWarning",
    "Catalogue",
    "Choices",
    "Corner",
    "CornerClass",
    "Result",
    "Step",
    "angles_of",
    "build_exact_frame",
    "build_frame",
    "build_random_frame",
    "canonical_dual",
    "coherence",
    "coherence_bound",
    "corner_catalogue",
    "corner_classes",
    "corner_frames",
    "count_nonzero",
    "count_orthogonal_pairs",
    "count_orthogonal_parts",
    "decompose",
    "erasure_condition",
    "explain",
    "family_dimension",
    "frame_bounds",
    "frame_from_gram",
    "frame_potential",
    "is_full_spark",
    "mean_squared_error",
    "measure",
    "measure_over",
    "naimark_complement",
    "residual",
    "welch_bound",
]
