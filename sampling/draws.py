"""Random eigensteps and random frames."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers, Seed, Size
from ..base.arguments import batch_shape
from ..construction.fields import Field
from ..construction.measures.names import Measures
from ..construction.result import Chunk
from ..eigensteps.polytope import Polytope
from ..eigensteps.regions.region import Region
from ..eigensteps.tables import Table
from ..eigensteps.vocabulary import Frames
from .jobs import draw, make_job
from .plan import Method


def _batch(
    polytope: Region,
    size: Size,
    what: str,
    field: Field | None,
    method: Method,
    rng: Seed,
    workers: int,
    operator: ArrayLike | None = None,
) -> Numbers:
    """One array of draws, with the batch axes that `size` asks for."""
    batch = batch_shape(size)
    draws = draw(
        polytope,
        math.prod(batch),
        what,
        field=field,
        method=method,
        rng=rng,
        workers=workers,
        operator=operator,
    )[what]
    return draws.reshape(*batch, *draws.shape[1:])


def sample_eigensteps(
    polytope: Region,
    size: Size = None,
    *,
    field: Field | None = None,
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
) -> Floats:
    """Random tables of eigensteps.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws, a tuple for several batch axes, or None for one draw without any.
    field
        "real" or "complex", for the eigensteps of that field's natural frames. Those of complex frames are uniform on
        the polytope, and so are the tables without a field.
    method
        "auto" takes the fastest walk that mixes, and "rotations" takes that walk. "hit-and-run" is always uniform. "lp"
        mixes random corners with the centre, which is not uniform. The last two do not go with the real field.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.

    Returns
    -------
    ndarray
        The tables (size, N+1, M), or one.

    Raises
    ------
    ValueError
        If the real natural law has infinite mass for these data, or if the method that is named does not mix.
    LimitError
        If the result would pass the limit on memory, or if no walk mixes within the limit on a pilot run.

    See Also
    --------
    weighted_eigensteps : Independent tables with weights.
    diagnose : How well the draws have mixed.

    Notes
    -----
    A move of hit-and-run adds t to one free entry of a row and takes it from another. For the real law a Metropolis
    test accepts or refuses each move. The rotation walks give tables too, as the eigensteps of their frames.

    References
    ----------
    Smith, "Efficient Monte Carlo procedures for generating points uniformly distributed over bounded regions",
    Operations Research 32 (1984), for hit-and-run.

    Examples
    --------
    >>> import framespace as fs
    >>> pentagon = fs.Polytope.untf(3, 5)
    >>> bool(pentagon.contains(fs.sample_eigensteps(pentagon, 100, rng=0)).all())
    True
    """
    tables = _batch(polytope, size, "eigensteps", field, method, rng, workers)
    return tables.view(Table)


def random_frames(
    polytope: Region,
    size: Size = None,
    *,
    field: Field = "real",
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
    operator: ArrayLike | None = None,
) -> Frames:
    """Random frames with the polytope's spectrum and lengths.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws, a tuple for several batch axes, or None for one draw without any.
    field
        "real" or "complex".
    method
        "auto" and "rotations" draw from the natural law, in the limit of a long walk: independent vectors,
        each uniform on its sphere, conditioned on the spectrum. "hit-and-run" builds on uniform eigensteps
        with Haar U_1 and V_n, which is the natural law for complex frames only. "lp" builds on eigensteps
        that are not uniform. Both shuffle the vectors of equal length.
    rng
        A seed or a Generator. One seed gives the same frames for any number of workers.
    workers
        The number of cores to use, or -1 for all.
    operator
        A Hermitian matrix (M, M) with the polytope's spectrum. The result then has FF* equal to it, to 1e-12 of the
        largest eigenvalue. Without it, each frame is rotated at random.

    Returns
    -------
    ndarray
        The frames (size, M, N), or one.

    Raises
    ------
    ValueError
        If the real natural law has infinite mass for these data, or if the method that is named does not mix.
    LimitError
        If the result would pass the limit on memory, or if no walk mixes within the limit on a pilot run.

    See Also
    --------
    random_untf : The same for unit norm tight frames.
    iter_samples : The same draws in chunks.
    weighted_eigensteps : Independent draws with weights.

    Notes
    -----
    The usual walk rotates two complex vectors, or three real ones, within their span. Each move keeps the spectrum,
    the lengths and the natural law. That much is proven, but how fast the walk mixes is only measured, by a pilot
    run.

    References
    ----------
    Needham and Shonkwiler, "Toric symplectic geometry and full spark frames", arXiv:2110.11295, show why uniform
    eigensteps give the complex natural law.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.random_frames(fs.Polytope([5, 3, 2], [4, 3, 2, 1]), 10, field="complex", rng=0).shape
    (10, 3, 4)
    """
    return _batch(polytope, size, "frames", field, method, rng, workers, operator)


def random_untf(
    M: int,
    N: int,
    size: Size = None,
    *,
    field: Field = "real",
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
) -> Frames:
    """Random unit norm tight frames, by default from the natural law in the limit.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.
    size
        The number of draws, a tuple for several batch axes, or None for one draw without any.
    field
        "real" or "complex".
    method
        How to draw, as in `random_frames`.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.

    Returns
    -------
    ndarray
        The frames (size, M, N), or one.

    Raises
    ------
    InfeasibleError
        If N is less than M.
    ValueError
        For real 2 x 4 frames, whose natural law has infinite mass, unless the method is "hit-and-run" or "lp".
    LimitError
        If the result would pass the limit on memory.

    See Also
    --------
    random_frames : The same for any spectrum and lengths.

    Notes
    -----
    This is the walk of `random_frames`, with a burn-in and a thinning that are fixed in advance. Each draw ends with
    random signs or phases, a shuffle and a uniformly random rotation.

    References
    ----------
    Faldet and Shonkwiler, "Sampling finite unit norm tight frames using symplectic geometry", arXiv:2505.22847,
    draw complex frames as `method="hit-and-run"` does.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> frame = fs.random_untf(3, 5, rng=0)
    >>> np.allclose(frame @ frame.T, 5 / 3 * np.eye(3))
    True
    """
    return random_frames(Polytope.untf(M, N), size, field=field, method=method, rng=rng, workers=workers)


def iter_samples(
    polytope: Region,
    size: int,
    *,
    keep: Measures = "frames",
    field: Field | None = None,
    method: Method | Literal["independent"] = "auto",
    rng: Seed = None,
    workers: int = 1,
    scheduler: str | None = None,
    operator: ArrayLike | None = None,
) -> Iterator[Chunk]:
    """The draws of `random_frames` or `sample_eigensteps` in chunks, in memory that does not grow with `size`.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws.
    keep
        What each chunk holds: any of "eigensteps", "frames", the names in `MEASURES` and your own
        functions of a frame or a batch.
    field
        "real" or "complex", whose natural law is drawn. By default frames are real. Eigensteps that are kept alone are
        by default uniform, as those of complex frames are.
    method
        How to draw, as in `random_frames`. Or "independent", as in `weighted_untf` and `weighted_eigensteps`:
        each chunk then has `weights` too, on one scale for the whole stream.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    scheduler
        The address of a Dask scheduler whose workers should draw the chunks.
    operator
        The operator FF* of every frame, as in `random_frames`.

    Returns
    -------
    iterator of Result
        The chunks. Each is also a dict of its arrays, which have the draws along their first axes.

    Raises
    ------
    ConnectionError
        If the cluster cannot be reached, or cannot finish.

    Examples
    --------
    >>> import framespace as fs
    >>> chunks = fs.iter_samples(fs.Polytope.untf(3, 5), 100_000, keep="coherence", rng=0)
    >>> sum(len(chunk["coherence"]) for chunk in chunks)
    100000
    """
    job = make_job(polytope, size, keep, field, method, rng, may_weigh=True, operator=operator)
    record = Chunk(**vars(job.record))
    return (replace(record, arrays=arrays) for arrays in job.chunks(workers, scheduler))
