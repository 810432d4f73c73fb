"""Packings of subspaces: those with the greatest least chordal distance."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from ..base.aliases import Seed
from ..base.arguments import whole_number
from ..base.limits import check_memory
from ..base.running.blas_threads import one_blas_thread
from ..construction.fields import Field, field_type
from ..construction.measures.bounds import coherence_bound
from ..construction.measures.record import Bound
from ..design.best import BYTES_PER_PAIR
from ..design.packing import best_packing, default_starts
from ..design.search.best_frame import BestFrame
from ..design.search.constraints.orthonormal_groups import OrthonormalGroups
from ..design.search.driver import Search, make_budget
from ..design.search.problem import Problem
from ..design.search.standings import Standings
from ..eigensteps.limits import check_shape
from ..eigensteps.vocabulary import Frames
from .families import Family, read_family

MEASURE = "squared_distance"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BestSubspaces(BestFrame):
    """The best subspaces found. It has the attributes of a `BestFrame`, but here a greater value is better.

    Attributes
    ----------
    subspaces
        Their orthonormal bases (N, M, K). `frame` has the same side by side, as (M, N·K).
    value
        The least squared chordal distance, K − tr(PQ), between two of them.
    bound, bound_name
        The least known upper bound on that value, and its name.
    """

    subspaces: Frames
    _words: ClassVar = {"past": "over", "best": "greatest", "better": "greater"}


def distance_bound(M: int, K: int, N: int, field: Field) -> tuple[float, str]:
    """The most that the least squared chordal distance can be, and the bound's name."""
    K = min(K, M - K)
    if K == 1:
        coherence, name = coherence_bound(M, N, field=field)
        return 1 - coherence**2, name
    if N * K <= M:
        return K, "trivial"
    most_in_a_simplex = M * M if field == "complex" else M * (M + 1) // 2
    if most_in_a_simplex < N:
        return K * (M - K) / M, "orthoplex"
    return K * (M - K) / M * N / (N - 1), "simplex"


def best_subspaces(
    M: int,
    K: int,
    N: int,
    *,
    field: Field | None = None,
    starts: int | None = None,
    seconds: float | None = None,
    rng: Seed = None,
    workers: int = 1,
    subspaces: Family | None = None,
    progress: Callable[[BestSubspaces], object] | None = None,
) -> BestSubspaces:
    """Search for N subspaces of dimension K in dimension M whose least chordal distance is greatest.

    Without `starts`, the search ends early if a bound proves a packing optimal.

    Parameters
    ----------
    M
        The dimension of the space.
    K
        The dimension of each subspace, from 1 to M − 1. With 1 this is the search of `best_packing`.
    N
        The number of subspaces, at least 2.
    field
        "real" or "complex". The default is that of `subspaces`, or else real.
    starts
        The number of local searches. The default is as many as `seconds` allows, or else up to 2,000. More never give
        a worse result.
    seconds
        The time after which to stop, which includes setting up. The result then depends on the machine.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. With `starts` it does not change the result.
    subspaces
        A packing (N, M, K) to go on from. The result is never worse than it.
    progress
        Called with the best so far: at the outset, after each start, and once more on Ctrl-C.

    Returns
    -------
    BestSubspaces
        The subspaces, their least squared distance, and the best upper bound on it.

    Raises
    ------
    ValueError
        If K or N is out of range, or `subspaces` has another shape or field.

    See Also
    --------
    chordal_distances : All the distances.
    fusion_frame : Subspaces with a given spectrum.

    Notes
    -----
    The projections, over √K, are unit vectors among the Hermitian matrices, and the search lowers their coherence.
    Orthogonal complements have the same distances, so it works with the smaller of K and M − K.

    References
    ----------
    Conway, Hardin and Sloane, "Packing lines, planes, etc.: packings in Grassmannian spaces", arXiv:math/0208004, for
    the simplex and orthoplex bounds.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.best_subspaces(4, 2, 6, rng=0)
    <BestSubspaces with squared_distance 1.2, optimal: it meets the simplex bound>
    """
    M, K, N = whole_number(M, "M", 2), whole_number(K, "K", 1), whole_number(N, "N", 2)
    if K >= M:
        raise ValueError(
            f"K must be less than M, or all the subspaces would be the whole space, but it is {K}"
        )
    check_shape(M, N * K)
    given = None if subspaces is None else _given(subspaces, (N, M, K), field)
    field = field or ("complex" if given is not None and np.iscomplexobj(given) else "real")
    rank = min(K, M - K)
    groups = OrthonormalGroups(M, rank, N, field_type(field))
    start = None
    if given is not None:
        start = groups.normalised(
            groups.directions(given if rank == K else _complements(given)).astype(groups.dtype)
        )

    def converted(best: BestFrame) -> BestSubspaces:
        bases = groups.orthonormal_bases(best.frame)
        return _as_subspaces(
            best, bases if rank == K else _complements(bases), distance_bound(M, K, N, field)
        )

    listener = None if progress is None else lambda best: progress(converted(best))
    if rank == 1:
        budget = {"starts": starts, "seconds": seconds, "rng": rng, "workers": workers}
        return converted(best_packing(M, N, field=field, frame=start, progress=listener, **budget))
    budget = make_budget(starts, seconds, workers, rng, default_starts(M * rank, N))
    check_memory(BYTES_PER_PAIR * N * (N + M * M), f"a search among {N:,} subspaces")
    distance, name = distance_bound(M, K, N, field)
    bound = Bound(1 - distance / rank, name)
    problem = Problem(
        name=MEASURE,
        objective=groups.objective(),
        constraint=groups,
        bound=bound,
        least_coherence=bound.value,
    )
    with one_blas_thread():
        began = time.time()
        standings = Standings(problem)
        standings.consider(start)
        if start is None or N * rank <= M:
            standings.consider(_first(groups, np.random.default_rng(budget.entropy)))
        return converted(Search(standings, budget, time.time() - began).run(listener, start))


def _first(groups: OrthonormalGroups, rng: np.random.Generator) -> Frames:
    """Orthogonal subspaces, where there is room for them."""
    M, K, N = groups.space_dimension, groups.group_size, groups.shape[1]
    if N * K > M:
        return groups.normalised(groups.random_point(rng))
    return groups.normalised(np.eye(N * K, M, dtype=groups.dtype).reshape(N, -1).T)


def _complements(bases: Frames) -> Frames:
    return np.linalg.qr(bases, mode="complete").Q[:, :, bases.shape[2] :]


def _given(subspaces: Family, shape: tuple[int, int, int], field: Field | None) -> Frames:
    bases = read_family(subspaces)
    if [basis.shape for basis in bases] != [shape[1:]] * shape[0]:
        raise ValueError(f"the subspaces to go on from must be {shape[0]} arrays of shape {shape[1:]}")
    if field != "real":
        return np.array(bases)
    if np.imag(bases).any():
        raise ValueError("the subspaces to go on from are complex, so the field cannot be real")
    return np.real(bases)


def _as_subspaces(best: BestFrame, bases: Frames, bound: tuple[float, str]) -> BestSubspaces:
    """The search's value is a coherence: of the lines themselves, or of the projections."""
    _, M, K = bases.shape
    rank = min(K, M - K)
    value = 1 - best.value**2 if rank == 1 else rank * (1 - best.value)
    changed = {
        "frame": np.hstack(list(bases)),
        "measure": MEASURE,
        "value": value,
        "bound": bound[0],
        "bound_name": bound[1],
    }
    kept = {field.name: getattr(best, field.name) for field in fields(best)}
    return BestSubspaces(subspaces=bases, **kept | changed)
