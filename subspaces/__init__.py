"""Frames of subspaces: fusion frames, packings of subspaces, their measures and their files."""

from .distances import chordal_distances, fusion_frame_bounds, principal_angles, spectral_distances
from .fusion import fusion_frame
from .packing import BestSubspaces, best_subspaces
from .saving import load_subspaces, save_subspaces

__all__ = [
    "BestSubspaces",
    "best_subspaces",
    "chordal_distances",
    "fusion_frame",
    "fusion_frame_bounds",
    "load_subspaces",
    "principal_angles",
    "save_subspaces",
    "spectral_distances",
]
