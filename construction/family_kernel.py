"""The parameters that a table leaves free, counted step by step on a generic frame of its family.

The new vector has a component of fixed length in each eigenspace that it moves. Say the earlier vectors reach k
dimensions of that eigenspace. If that is all of it, the component lies on a sphere: k − 1 real parameters, or
2k − 1 complex. Otherwise a rotation of the rest absorbs one direction's worth, which leaves k or 2k. For complex
frames a phase absorbs one more each time that two orthogonal sets of vectors are joined.
"""

import numpy as np

from ..base.aliases import Indices
from ..base.compiling.kernels import compiled, inlined
from .kernel import cancel_common

UNREACHED = -1
"""The owner of an eigenvector to which all vectors so far are orthogonal."""


@compiled
def family_dimensions(tables: Indices, is_complex: bool) -> Indices:
    """The dimension of the family over each table of a batch, whose entries are integer labels."""
    size, steps, M = tables.shape
    dimensions = np.zeros(size, np.intp)
    old = np.empty(M, np.intp)
    new = np.empty(M, np.intp)
    values = np.empty(M, np.intp)
    owners = np.empty(
        M, np.intp
    )  # of each eigenvector: the last vector of the orthogonal set that reaches it
    for item in range(size):
        for m in range(M):
            values[m] = tables[item, 0, m]
            owners[m] = UNREACHED
        for n in range(steps - 1):
            for r in range(cancel_common(tables[item, n], tables[item, n + 1], old, new)):
                value = tables[item, n, old[r]]
                next_value = tables[item, n + 1, new[r]]
                dimensions[item] += _move_eigenvalue(values, owners, value, next_value, n, is_complex)
    return dimensions


@inlined
def _move_eigenvalue(
    values: Indices, owners: Indices, value: int, next_value: int, n: int, is_complex: bool
) -> int:
    """Let vector n raise one eigenvalue of an eigenspace. Returns the number of parameters that this adds."""
    reached = 0
    joined = 0
    last_reached = 0
    last_unreached = -1
    for m in range(len(values)):
        if values[m] != value:
            continue
        owner = owners[m]
        if owner == UNREACHED:
            last_unreached = m
            continue
        reached += 1
        last_reached = m
        if owner != n:
            joined += 1
            for other in range(len(values)):
                if owners[other] == owner:
                    owners[other] = n
    parameters = 2 * reached - joined if is_complex else reached
    moved = last_unreached
    if last_unreached < 0:
        parameters -= 1
        moved = last_reached
    values[moved] = next_value
    owners[moved] = n
    return parameters
