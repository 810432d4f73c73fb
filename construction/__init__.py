"""From eigensteps to frames and back, by Theorem 7, and what is measured on a frame.

`__all__` is public. The other folders also get the two fields, Haar matrices and the named choices of U_1 and V_n.
"""

from .build import build_frame, build_random_frame
from .choices import Choices
from .classes import CornerClass, corner_classes
from .corners import Catalogue, Corner, corner_catalogue, corner_frames
from .decompose import AccuracyWarning, decompose
from .duals import canonical_dual, naimark_complement
from .exact import build_exact_frame, explain
from .families import family_dimension
from .gram import frame_from_gram
from .measures import (
    MEASURES,
    coherence,
    coherence_bound,
    count_nonzero,
    count_orthogonal_pairs,
    count_orthogonal_parts,
    erasure_condition,
    frame_bounds,
    frame_potential,
    is_full_spark,
    mean_squared_error,
    measure,
    residual,
    welch_bound,
)
from .trace import Step

# isort: split
# For the other folders only. These are not public.
from .batch_building import BLAS_FROM as BLAS_FROM
from .build import haar_on_eigenspaces as haar_on_eigenspaces
from .choices import ChoiceName as ChoiceName, build_with as build_with, describe_choices as describe_choices
from .classes import class_labels as class_labels, classes_of as classes_of
from .corners import SORT_KEYS as SORT_KEYS, catalogue_of as catalogue_of
from .fields import field_type as field_type, gaussian as gaussian, haar as haar, real_view as real_view
from .gram import looks_like_gram as looks_like_gram
from .matching import (
    Matcher as Matcher,
    clusters as clusters,
    phases_between as phases_between,
    spanning_tree as spanning_tree,
    unit_phases as unit_phases,
)
from .measures import measure_label as measure_label
from .trace import show_matrix as show_matrix

__all__ = [
    "MEASURES",
    "AccuracyWarning",
    "Catalogue",
    "Choices",
    "Corner",
    "CornerClass",
    "Step",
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
    "naimark_complement",
    "residual",
    "welch_bound",
]
