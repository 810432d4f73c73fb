"""Which descent a problem gets. Neither the budget nor what is compiled has a say."""

from ..problem import Problem
from .descent import Descent
from .general import GeneralDescent
from .kernel_descent import KernelDescent, line_rows
from .signs import SignDescent
from .turning import CoherenceTurningDescent, TurningDescent

MAX_KERNEL_WORK = 1_000_000
"""The rank times N², up to which the kernel was measured to beat NumPy's products of matrices."""

LOW_RANK = 8
"""Up to this rank the products are the smaller part of the work, so the kernel wins at any N."""

MAX_KERNEL_VECTORS = 1500
"""The kernel's arrays then take 90 MB for each descent that is kept."""


def descent_for(problem: Problem) -> type[Descent]:
    rank, N = problem.shape
    if problem.constraint.fixes_the_table:
        return CoherenceTurningDescent if problem.objective.is_coherence else TurningDescent
    if not problem.objective.is_coherence or problem.moves_rotation or problem.constraint.splits:
        return GeneralDescent
    if problem.constraint.has_only_signs:
        return SignDescent
    if problem.constraint.group_size > 1:
        return KernelDescent if line_rows(problem) * N * N <= MAX_KERNEL_WORK else GeneralDescent
    if rank * N * N <= MAX_KERNEL_WORK or (rank <= LOW_RANK and N <= MAX_KERNEL_VECTORS):
        return KernelDescent
    return GeneralDescent
