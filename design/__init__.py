"""Frames chosen for a purpose: the best, the nearest, completions, and the classical ones."""

from .best import best_frame
from .classical import harmonic_frame, spectral_tetris
from .completion import complete_frame, vectors_to_tight
from .nearest import nearest_frame
from .packing import best_packing
from .search.best_frame import BestFrame

__all__ = [
    "BestFrame",
    "best_frame",
    "best_packing",
    "complete_frame",
    "harmonic_frame",
    "nearest_frame",
    "spectral_tetris",
    "vectors_to_tight",
]
