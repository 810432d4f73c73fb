"""From a frame back to the choices that build it.

A fresh eigendecomposition of each partial frame operator will not do: where eigenvalues repeat, rounding
splits them and its eigenvectors are arbitrary. So this retraces the construction. It writes the next vector
in the basis built so far, reads V_n off the result, and takes the next row from that rank-one update.
"""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Numbers
from ..base.limits import check_memory
from ..eigensteps.tables import Table, read_frames
from ..eigensteps.vocabulary import Frames
from .batch_building import OPERATIONS_PER_SQUARED_RANK
from .build import build_frame
from .choices import Choices
from .fields import gaussian
from .retrace_kernel import step_matrices, updated_spectrum

GOOD_RESIDUAL = 1e-11
"""What a generic frame comes back to. No further attempt is made below it."""
WARNING_RESIDUAL = 1e-6
"""A hundred times the square root of rounding, which is all that a float table can resolve."""
NUDGE_ERROR = 3
"""A Gaussian nudge moves some entry by about this many times its size."""
BISECTIONS = 53
"""One for each bit of an eigenvalue."""


NEGLIGIBLE_LENGTH = 1e-100
"""The construction takes eigenvalues this small for zero."""

# Each attempt is a distance within which a new eigenvalue takes an old one's value, and a random nudge to
# the frame. Snapping restores ties that rounding split. Nudging pulls apart eigenvalues that truly differ
# by less than floats can tell, as those of harmonic frames do, at the price of an error of its own size.
SNAPS = (2e-15, 0.0, 1e-13, 1e-11, 1e-9, 1e-7)
NUDGES = (1e-8, 3e-8, 6e-8, 1e-7, 1e-7, 1.5e-7, 1.5e-7, 2e-7, 2e-7, 2e-7, 1e-6, 1e-5)
ATTEMPTS = [(tolerance, 0.0) for tolerance in SNAPS] + [(0.0, nudge) for nudge in NUDGES]


class AccuracyWarning(UserWarning):
    """A result is less accurate than its documentation leads one to expect."""


def decompose(frame: ArrayLike) -> Choices:
    """The eigensteps, U_1 and V_n for which `build_frame` gives this frame.

    A float table resolves a component of a vector only down to about 1e-8, the square root of rounding, so a
    frame with nearly repeated eigensteps comes back less exactly than a generic one.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).

    Returns
    -------
    Choices
        The arguments of `build_frame`.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.
    LimitError
        If the result would pass the limit on memory.

    Warns
    -----
    AccuracyWarning
        If the choices rebuild the frame to worse than 1e-6 of its longest vector. It gives the residual.

    See Also
    --------
    build_frame : The inverse.
    eigensteps_of : The table alone.

    Notes
    -----
    A component of size ε moves an eigenvalue by only ε², so a table of floats cannot record one below about 1e-8
    beside a repeated eigenvalue. Several ways of settling near ties are tried, and the one that rebuilds the frame
    best is kept.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Theorem 7.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> frame = np.array([[1, 0, 1j], [0, 2, 1]])
    >>> np.allclose(fs.build_frame(*fs.decompose(frame)), frame)
    True
    """
    frames = read_frames(frame)
    *batch, M, N = frames.shape
    check_memory(frames.nbytes * M, "the matrices V_n")
    choices = Choices(
        table=np.empty((*batch, N + 1, M)),
        first_basis=np.empty((*batch, M, M), frames.dtype),
        rotations=np.empty((*batch, N - 1, M, M), frames.dtype),
    )
    worst = 0.0
    for index in np.ndindex(*batch):
        residual, best = _best_attempt(frames[index])
        worst = max(worst, residual)
        for whole, piece in zip(choices, best, strict=True):
            whole[index] = piece
    if worst > WARNING_RESIDUAL:
        message = f"these choices rebuild the frame only to {worst:.1e}: its eigensteps are very nearly tied"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return choices if batch else choices._replace(table=choices.table.view(Table))


def _best_attempt(frame: Frames) -> tuple[float, Choices]:
    # Scaling by a power of 2 changes no digit, and brings the largest eigenvalue into [1/4, 1).
    scale = 2.0 ** np.frexp(np.linalg.norm(frame, 2))[1]
    frame = frame / scale
    longest = np.linalg.norm(frame, axis=0).max() or 1.0
    rng = np.random.default_rng(0)
    best = None
    for tolerance, nudge in ATTEMPTS:
        if best and best[0] <= max(GOOD_RESIDUAL, NUDGE_ERROR * nudge):
            break
        choices = _retrace(frame + nudge * longest * gaussian(frame.shape, frame.dtype, rng), tolerance)
        residual = float(np.abs(build_frame(*choices) - frame).max() / longest)
        if best is None or residual < best[0]:
            best = residual, choices._replace(table=choices.table * scale * scale)
    assert best
    return best


def _retrace(frame: Frames, tolerance: float) -> Choices:
    M, N = frame.shape
    find_spectrum = updated_spectrum.for_work(N * M * BISECTIONS * 4 * M)
    find_matrices = step_matrices.for_work(N * OPERATIONS_PER_SQUARED_RANK * M * M)
    table = np.zeros((N + 1, M))
    rotations = np.zeros((N, M, M), frame.dtype)
    basis = np.eye(M, dtype=frame.dtype)
    for n in range(N):
        row = table[n]
        components = basis.conj().T @ frame[:, n]
        starts = np.flatnonzero(np.diff(row, prepend=np.inf))
        weights = np.add.reduceat(np.abs(components) ** 2, starts)
        for start, stop in zip(starts, [*starts[1:], M], strict=True):
            rotations[n, start:stop, start:stop] = _unitary_towards(components[start:stop])
        table[n + 1] = row
        table[n + 1, starts] = find_spectrum(row[starts], weights, tolerance)
        old, new, coefficients = find_matrices(row, table[n + 1])
        rotated = basis @ rotations[n]
        basis[:, np.delete(np.arange(M), new)] = np.delete(rotated, old, axis=1)
        basis[:, new] = rotated[:, old] @ coefficients[:-1].T
    # Row 0 is one eigenspace, and its rotation is U_1.
    return Choices(table, rotations[0], rotations[1:])


def _unitary_towards(vector: Frames) -> Numbers:
    """A unitary matrix whose first column points along `vector`."""
    length = np.linalg.norm(vector)
    if length < NEGLIGIBLE_LENGTH:
        return np.eye(len(vector))
    if len(vector) == 1:
        return vector / length
    q, r = np.linalg.qr(vector[:, None], mode="complete")
    q[:, 0] *= np.sign(r[0, 0])
    return q
