"""The Markov chains. Offers hit-and-run and the rotations as modules, with their schedules and costs."""

from . import completions, hit_and_run, rotation_pilot, rotations
from .costs import eigensteps_seconds, hit_and_run_sweep_seconds
from .few_correlations import are_few_and_small, correlations
from .infinite_mass import check_finite_mass, has_infinite_mass
from .mixing import Schedule
from .moves import swept
from .start import ScaledPart, first_frame

__all__ = [
    "ScaledPart",
    "Schedule",
    "are_few_and_small",
    "check_finite_mass",
    "completions",
    "correlations",
    "eigensteps_seconds",
    "first_frame",
    "has_infinite_mass",
    "hit_and_run",
    "hit_and_run_sweep_seconds",
    "rotation_pilot",
    "rotations",
    "swept",
]
