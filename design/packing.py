"""Line packings: unit vectors of least coherence, with any spectrum."""

from __future__ import annotations

import time
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Seed
from ..base.arguments import whole_number
from ..base.limits import check_memory
from ..base.numbers.precision import epsilon_of
from ..base.running.blas_threads import one_blas_thread
from ..construction.fields import Field, field_type, gaussian
from ..construction.measures.batches import zero_vectors
from ..construction.measures.bounds import coherence_bound
from ..construction.measures.gradients import coherence_objective
from ..construction.measures.record import Bound
from ..eigensteps.limits import check_shape
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames
from .best import BYTES_PER_PAIR
from .columns import with_lengths
from .search.best_frame import BestFrame
from .search.constraints.peak_power import limited
from .search.constraints.unit_vectors import UnitVectors
from .search.driver import Search, make_budget
from .search.problem import Problem
from .search.standings import Standings

DEFAULT_PACKING_STARTS, DEFAULT_PACKING_WORK = 2000, 40_000_000
"""By default a search makes this many starts, or fewer if M·N² times them would pass this: seconds at 7 x 49."""

LEAST_PACKING_STARTS = 2
"""However large the frame, one start goes on from the first quick gain, and one is symmetric."""


def best_packing(
    M: int,
    N: int,
    *,
    field: Field | None = None,
    starts: int | None = None,
    seconds: float | None = None,
    rng: Seed = None,
    workers: int = 1,
    frame: ArrayLike | None = None,
    progress: Callable[[BestFrame], object] | None = None,
    peak_power: float | None = None,
) -> BestFrame:
    """Search for N unit vectors in dimension M with the least coherence. Their spectrum is free.

    Without `starts`, the search ends early if a bound proves a packing optimal.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.
    field
        "real" or "complex". The default is that of `frame`, or else real.
    starts
        The number of local searches. The default is as many as `seconds` allows, or else up to 2,000. More never give
        a worse result.
    seconds
        The time after which to stop, which includes setting up. The result then depends on the machine.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. With `starts` it does not change the result.
    frame
        A packing (M, N) to go on from. Its vectors are normalised, and the result is never worse than it.
    progress
        Called with the best so far: at the outset, after each start, and once more on Ctrl-C.
    peak_power
        The greatest ratio that an entry's squared size may have to the mean of its vector. With 1 all the entries of
        a vector have one size. It holds to 1e-12, and a `frame` is first clipped to it.

    Returns
    -------
    BestFrame
        The unit vectors, their coherence, and the best lower bound on it.

    Raises
    ------
    ValueError
        If `frame` has another shape or a zero vector, or is complex while the field is real.

    See Also
    --------
    best_frame : The least coherence among frames with a given spectrum and lengths.
    coherence_bound : The bounds that can prove a packing optimal.

    Notes
    -----
    Each start minimises a p-norm of the squared cosines by L-BFGS, for growing p. Most starts change the current
    packing a little, and some are orbits of a group. The result is a local optimum unless it meets a bound.

    References
    ----------
    Jasper, King and Mixon keep the best known complex packings at https://github.com/gnikylime/GameofSloanes.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.best_packing(3, 6, seconds=1, rng=0)
    <BestFrame with coherence 0.4472136, optimal: it meets the Welch bound>
    """
    M = whole_number(M, "M", 1)
    N = whole_number(N, "N", 1)
    check_shape(M, N)
    budget = make_budget(starts, seconds, workers, rng, default_starts(M, N))
    check_memory(BYTES_PER_PAIR * N**2, f"a search among {N:,} vectors")
    given = None if frame is None else _given_packing(frame, (M, N), field)
    field = field or ("complex" if given is not None and np.iscomplexobj(given) else "real")
    dtype = field_type(field)
    constraint = limited(UnitVectors(M, N, dtype), peak_power)
    bound = Bound(*coherence_bound(M, N, field=field))
    problem = Problem(
        name="coherence",
        objective=coherence_objective(1.0),
        constraint=constraint,
        bound=bound,
        least_coherence=bound.value,
    )
    with one_blas_thread():
        began = time.time()
        standings = Standings(problem)
        if given is not None:
            given = given.astype(dtype)
            standings.consider(constraint.restore(given))
        if given is None or N <= M:
            first = _first_packing(M, N, dtype, peak_power is not None, np.random.default_rng(budget.entropy))
            standings.consider(constraint.restore(first))
        return Search(standings, budget, time.time() - began).run(progress, given)


def default_starts(M: int, N: int) -> int:
    return min(max(DEFAULT_PACKING_WORK // (M * N * N), LEAST_PACKING_STARTS), DEFAULT_PACKING_STARTS)


def _first_packing(M: int, N: int, dtype: np.dtype, is_limited: bool, rng: np.random.Generator) -> Frames:
    """Orthonormal vectors where there is room for them, and equally spaced lines in the plane. Both are optimal."""
    if N <= M and not is_limited:
        return np.eye(M, N, dtype=dtype)
    if N <= M and dtype.kind == "c":
        return np.fft.fft(np.eye(M))[:, :N]
    if M == 2 and dtype.kind == "f":
        angles = np.pi * np.arange(N) / N
        return np.array([np.cos(angles), np.sin(angles)])
    return gaussian((M, N), dtype, rng)


def _given_packing(frame: ArrayLike, shape: tuple[int, int], field: Field | None) -> Frames:
    vectors = read_frames(frame)
    if vectors.shape != shape:
        raise ValueError(
            f"the frame to go on from has shape {vectors.shape}, but the packing is to have {shape}"
        )
    if len(zeros := np.flatnonzero(zero_vectors(vectors, epsilon_of(frame)))):
        raise ValueError(f"vector {zeros[0] + 1} of the frame to go on from is zero, so it has no direction")
    if field == "real":
        if np.imag(vectors).any():
            raise ValueError("the frame to go on from is complex, so the field cannot be real")
        vectors = np.real(vectors)
    return with_lengths(vectors / np.abs(vectors).max(axis=0), 1)
