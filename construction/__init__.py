"""From eigensteps to frames and back, and what is measured on a frame."""

from .build import build_frame, build_random_frame
from .corners import Catalogue, Corner, corner_catalogue, corner_frames
from .decompose import AccuracyWarning, Choices, decompose
from .duals import canonical_dual, naimark_complement
from .exact import build_exact_frame, explain
from .measures import (
    coherence,
    count_nonzero,
    count_orthogonal_parts,
    erasure_condition,
    frame_bounds,
    frame_potential,
    is_full_spark,
    mean_squared_error,
    residual,
    welch_bound,
)
from .named_measures import MEASURES, measure
from .trace import Step

__all__ = [
    "MEASURES",
    "AccuracyWarning",
    "Catalogue",
    "Choices",
    "Corner",
    "Step",
    "build_exact_frame",
    "build_frame",
    "build_random_frame",
    "canonical_dual",
    "coherence",
    "corner_catalogue",
    "corner_frames",
    "count_nonzero",
    "count_orthogonal_parts",
    "decompose",
    "erasure_condition",
    "explain",
    "frame_bounds",
    "frame_potential",
    "is_full_spark",
    "mean_squared_error",
    "measure",
    "naimark_complement",
    "residual",
    "welch_bound",
]
