"""Figures, which each take and return matplotlib axes."""

from .frames import plot_bloch, plot_eigensteps, plot_gram, plot_vectors
from .half_planes import plot_figure_one, plot_half_planes
from .histograms import plot_histogram
from .maps import plot_map
from .paths import plot_path
from .region import plot_pairs, plot_region
from .saving import save_figure

__all__ = [
    "plot_bloch",
    "plot_eigensteps",
    "plot_figure_one",
    "plot_gram",
    "plot_half_planes",
    "plot_histogram",
    "plot_map",
    "plot_pairs",
    "plot_path",
    "plot_region",
    "plot_vectors",
    "save_figure",
]
