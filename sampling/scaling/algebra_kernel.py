"""Small dense algebra for lanes of matrices. Of a symmetric matrix only the lower triangle is used."""

from ...base.aliases import Floats, Numbers
from ...base.compiling.kernels import inlined, leaf
from ...base.compiling.lanes import Number, copysign, maximum, sqrt

TINY = 1e-300
"""It stands in for a square that is zero, so that a reflection of nothing is the identity."""

NODES_AT_ONCE = 4
"""The nodes of the quadrature that are worked on together, so that their divisions overlap."""

WORK_ROWS = 2 + 2 * NODES_AT_ONCE
"""The rows of the array in which `apply_root` works."""


@inlined
def dot(first: Numbers, second: Numbers, count: int) -> Number:
    """Of the first `count` entries."""
    total = 0.0
    for k in range(count):
        total = total + first[k] * second[k]
    return total


@leaf
def orthonormalise(rows: Numbers, norms: Numbers) -> None:
    """Gram and Schmidt's method, in its stable order. `norms` gets what each row was divided by."""
    width = rows.shape[1]
    for i in range(len(rows)):
        for j in range(i):
            along = dot(rows[i], rows[j], width)
            for k in range(width):
                rows[i, k] = rows[i, k] - along * rows[j, k]
        norms[i] = sqrt(dot(rows[i], rows[i], width))
        shrink = 1 / norms[i]
        for k in range(width):
            rows[i, k] = rows[i, k] * shrink


@leaf
def solve(matrix: Numbers, vector: Numbers) -> None:
    """By Cholesky's factor, which replaces the matrix, with its diagonal inverted. The solution replaces the vector."""
    size = len(vector)
    for i in range(size):
        for j in range(i):
            matrix[i, j] = (matrix[i, j] - dot(matrix[i], matrix[j], j)) * matrix[j, j]
        matrix[i, i] = 1 / sqrt(matrix[i, i] - dot(matrix[i], matrix[i], i))
        vector[i] = (vector[i] - dot(matrix[i], vector, i)) * matrix[i, i]
    for i in range(size - 1, -1, -1):
        vector[i] = vector[i] * matrix[i, i]
        for j in range(i):
            vector[j] = vector[j] - matrix[i, j] * vector[i]


@leaf
def tridiagonalise(matrix: Numbers, beside: Numbers, work: Numbers) -> None:
    """Householder's reduction, from the last row up.

    The diagonal stays in the matrix, and beside[i] joins i to i − 1. Row i keeps the v of its reflection I − vvᵀ.
    """
    beside[0] = 0.0
    for i in range(len(matrix) - 1, 0, -1):
        v = matrix[i]
        norm = copysign(sqrt(dot(v, v, i)), v[i - 1])
        v[i - 1] = v[i - 1] + norm
        beside[i] = -norm
        stretch = 1 / sqrt(maximum(norm * v[i - 1], TINY))
        for j in range(i):
            v[j] = v[j] * stretch
        for j in range(i):
            work[j] = dot(matrix[j], v, j + 1)
            for k in range(j):
                work[k] = work[k] + matrix[j, k] * v[j]
        half = dot(work, v, i) / 2
        for j in range(i):
            work[j] = work[j] - half * v[j]
            for k in range(j + 1):
                matrix[j, k] = matrix[j, k] - (v[j] * work[k] + work[j] * v[k])


@inlined
def _reflect(matrix: Numbers, i: int, vector: Numbers) -> None:
    along = dot(matrix[i], vector, i)
    for k in range(i):
        vector[k] = vector[k] - along * matrix[i, k]


@inlined
def _add_nodes(matrix: Numbers, vector: Numbers, nodes: Floats, work: Numbers) -> None:
    """Solve the shifted tridiagonal systems, and add their terms to the total."""
    beside, total = work[0], work[1]
    inverses, solved = work[2 : 2 + NODES_AT_ONCE], work[2 + NODES_AT_ONCE :]
    for k in range(len(nodes)):
        inverses[k, 0] = 1 / (matrix[0, 0] + nodes[k, 0])
        solved[k, 0] = vector[0] * inverses[k, 0]
    for i in range(1, len(vector)):
        square = beside[i] * beside[i]
        for k in range(len(nodes)):
            inverses[k, i] = 1 / (matrix[i, i] + nodes[k, 0] - square * inverses[k, i - 1])
            solved[k, i] = (vector[i] - beside[i] * solved[k, i - 1]) * inverses[k, i]
    for i in range(len(vector) - 1, -1, -1):
        terms = total[i]
        for k in range(len(nodes)):
            if i + 1 < len(vector):
                solved[k, i] = solved[k, i] - beside[i + 1] * inverses[k, i] * solved[k, i + 1]
            terms = terms + nodes[k, 1] * (vector[i] - nodes[k, 0] * solved[k, i])
        total[i] = terms


@leaf
def apply_root(matrix: Numbers, vector: Numbers, quadrature: Floats, pivots: Numbers, work: Numbers) -> None:
    """Replace the vector by the square root of a positive matrix times it. The pivots multiply to the determinant.

    The root is the sum of weight·H(H + shift)⁻¹ over the rows (shift, weight) of the quadrature.
    """
    size = len(vector)
    beside, total = work[0], work[1]
    tridiagonalise(matrix, beside, total)
    for i in range(size - 1, 0, -1):
        _reflect(matrix, i, vector)
    pivots[0] = matrix[0, 0]
    for i in range(1, size):
        pivots[i] = matrix[i, i] - beside[i] * beside[i] / pivots[i - 1]
    for i in range(size):
        total[i] = 0.0
    for first in range(0, len(quadrature), NODES_AT_ONCE):
        _add_nodes(matrix, vector, quadrature[first : first + NODES_AT_ONCE], work)
    for i in range(size):
        vector[i] = total[i]
    for i in range(1, size):
        _reflect(matrix, i, vector)
