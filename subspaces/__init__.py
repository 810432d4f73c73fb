"""Frames of subspaces: fusion frames, packings of subspaces, and their measures.

A family of subspaces is a list of arrays (M, K_j) with orthonormal columns, or one array (N, M, K).
"""

from .distances import chordal_distances, fusion_frame_bounds, principal_angles, spectral_distances
from .far_apart import BestSubspaces, best_subspaces
from .fusion import fusion_frame

__all__ = [
    "BestSubspaces",
    "best_subspaces",
    "chordal_distances",
    "fusion_frame",
    "fusion_frame_bounds",
    "principal_angles",
    "spectral_distances",
]
