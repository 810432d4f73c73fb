"""The scaling of `frames.py` for lanes of matrices. It needs no logarithm, which lanes do not have.

A complex matrix comes as a real one with twice the rows and columns, in which each row x is followed by ix.
Every array has groups of lanes on its first axis.
"""

from ...base.aliases import Floats, Numbers
from ...base.compiling.kernels import compiled, inlined, leaf
from ...base.compiling.lanes import all_lanes, empty_of, lanes_of, maximum, minimum, sqrt, where
from .algebra_kernel import WORK_ROWS, apply_root, dot, orthonormalise, solve

DIAGONAL_STEPS, MAX_STEPS = 3, 12
"""The first steps take the Hessian to be diagonal, and are cheap. Newton's method then seldom needs over five."""

FULL_STEP = 0.5
"""Over a step with at most this range the Hessian changes so little that the whole step is safe."""


@inlined
def _transpose(rows: Numbers, columns: Numbers, diagonal: Numbers) -> None:
    """Also finds the diagonal of the projection."""
    for n in range(len(columns)):
        for m in range(len(rows)):
            columns[n, m] = rows[m, n]
    for n in range(len(diagonal)):
        diagonal[n] = dot(columns[n], columns[n], len(rows))


@leaf
def _fill_hessian(columns: Numbers, diagonal: Numbers, hessian: Numbers) -> None:
    """With the term of `hessians.py` that makes it invertible."""
    N = len(diagonal)
    components = len(columns) // N
    height = columns.shape[1]
    for j in range(N):
        share = diagonal[j] * (components / height)
        for k in range(j + 1):
            entry = share * diagonal[k]
            for component in range(components):
                part = dot(columns[j], columns[component * N + k], height)
                entry = entry - part * part
            hessian[j, k] = entry
        hessian[j, j] = hessian[j, j] + diagonal[j]


@leaf
def _fill_newton_factors(hessian: Numbers, diagonal: Numbers, share: float, factors: Numbers) -> None:
    """A long step is cut as in `frames.py`. For e^(s/2) stands s/2 + √(1 + s²/4), which is right to second order."""
    for n in range(len(factors)):
        factors[n] = share - diagonal[n]
    solve(hessian, factors)
    low = 0.0
    high = 0.0
    for n in range(len(factors)):
        low = minimum(low, factors[n])
        high = maximum(high, factors[n])
    half = where(high - low <= FULL_STEP, 0.5, 1 / (2 + high - low))
    for n in range(len(factors)):
        step = half * factors[n]
        factors[n] = step + sqrt(1 + step * step)


@inlined
def _scale_columns(rows: Numbers, factors: Numbers) -> None:
    for m in range(len(rows)):
        for start in range(0, rows.shape[1], len(factors)):
            for n in range(len(factors)):
                rows[m, start + n] = rows[m, start + n] * factors[n]


@compiled
def _balance(rows: Numbers, scales: Numbers, norms: Numbers, settled: float, errors: Numbers) -> None:
    height, width = rows.shape[0], rows.shape[1]
    N = len(scales)
    share = height / width
    columns = empty_of(rows[0, 0], (width, height))
    hessian = empty_of(rows[0, 0], (N, N))
    lists = empty_of(rows[0, 0], (3, width))
    diagonal, factors, new_norms = lists[0, :N], lists[1, :N], lists[2]
    orthonormalise(rows, new_norms)
    for taken in range(MAX_STEPS + 1):
        _transpose(rows, columns, diagonal)
        error = 0.0
        for n in range(N):
            error = maximum(abs(diagonal[n] / share - 1), error)  # in this order a NaN is kept
        errors[0] = error
        is_done = error <= settled
        if all_lanes(is_done) or taken == MAX_STEPS:
            return
        if taken < DIAGONAL_STEPS:
            for n in range(N):
                factors[n] = sqrt(share * (1 - diagonal[n]) / ((1 - share) * diagonal[n]))
        else:
            _fill_hessian(columns, diagonal, hessian)
            _fill_newton_factors(hessian, diagonal, share, factors)
        _scale_columns(rows, factors)
        orthonormalise(rows, new_norms)
        # A lane that is done keeps its bits, whichever others share its group.
        for n in range(N):
            scales[n] = where(is_done, scales[n], scales[n] * factors[n])
        for m in range(height):
            norms[m] = where(is_done, norms[m], norms[m] * new_norms[m])
            for n in range(width):
                rows[m, n] = where(is_done, columns[n, m], rows[m, n])


@compiled(compile_seconds=4.0)
def balance(rows: Floats, scales: Floats, norms: Floats, settled: float, errors: Floats) -> None:
    """Scale the columns until the orthonormal rows have a projection whose diagonal is constant to `settled`.

    The scales of the columns and the norms that the rows have lost start at 1. `errors` gets what is left.
    """
    for group in range(len(rows)):
        _balance(
            lanes_of(rows)[group],
            lanes_of(scales)[group],
            lanes_of(norms)[group],
            settled,
            lanes_of(errors)[group],
        )


@compiled(compile_seconds=3.0)
def root_of_hessian(rows: Floats, vectors: Floats, quadrature: Floats, pivots: Floats) -> None:
    """Apply the square root of each Hessian to its vector, in place. The pivots multiply to its determinant."""
    height, width, N = rows.shape[1], rows.shape[2], vectors.shape[1]
    example = lanes_of(rows)[0, 0, 0]
    columns = empty_of(example, (width, height))
    hessian = empty_of(example, (N, N))
    work = empty_of(example, (WORK_ROWS, N))
    for group in range(len(rows)):
        _transpose(lanes_of(rows)[group], columns, work[0])
        _fill_hessian(columns, work[0], hessian)
        apply_root(hessian, lanes_of(vectors)[group], quadrature, lanes_of(pivots)[group], work)
