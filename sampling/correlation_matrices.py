"""Random correlation matrices, for one spectrum or for each of a batch."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..base.aliases import Floats, Real, Seed, Size
from ..base.arguments import batch_shape, generator, plain_array, read_list
from ..base.compiling.lanes import LANES
from ..base.limits import check_memory
from ..base.numbers.precision import FLOAT_BYTES, epsilon_of, threshold_for
from ..base.running.blas_threads import blas_limit_for
from ..base.running.progress import stage
from ..base.running.workers import keep_freed_memory, run_in_order, worker_count
from ..eigensteps.data.generic import CLEARANCE
from ..eigensteps.data.given_values import Data, clear_spectra, read_data
from ..eigensteps.schur_horn import check_majorization
from .matrices import matrices_with, shifted_polytope
from .plan import CHUNK_ENTRIES, UNIFORM_TABLES_FOR_FRAMES, Method
from .walks.correlations import fill_correlations
from .walks.infinite_mass import are_near_infinite_mass, check_finite_mass


def random_correlation(
    spectrum: Iterable[Real] | Iterable[Iterable[Real]],
    size: Size = None,
    *,
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
    tolerance: float | None = None,
) -> Floats:
    """Random correlation matrices with a given spectrum.

    The law is that of `random_hermitian`, which treats all variables alike. That of
    `scipy.stats.random_correlation` does not.

    Parameters
    ----------
    spectrum
        The N eigenvalues, which sum to N. They may be zero. An array (…, N) is a batch of spectra, but one row or one
        column is a single spectrum.
    size
        The number of draws for each spectrum, a tuple for several batch axes, or None for one draw without any.
    method
        How to draw, as in `random_frames`. "hit-and-run" and "lp" give other laws.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.
    tolerance
        The relative tolerance for floats, as in `Polytope`.

    Returns
    -------
    ndarray
        The matrices (size, N, N), or one. The axes of a batch of spectra come after those of `size`.

    Raises
    ------
    InfeasibleError
        If the eigenvalues do not sum to N.
    ValueError
        If the real law has infinite mass for these data, unless `method` names another.

    See Also
    --------
    random_hermitian : The same for any diagonal.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.random_correlation([2.5, 1.2, 0.3, 0], 10, rng=0).shape
    (10, 4, 4)
    >>> fs.random_correlation([[2.5, 0.3, 0.2], [1.8, 1.2, 0]], rng=0).shape
    (2, 3, 3)
    """
    rows, batch, N = _listed_spectra(spectrum)
    shape = batch_shape(size)
    count = math.prod(shape)
    check_memory(count * len(rows) * N * N * FLOAT_BYTES, f"{count * len(rows):,} matrices")
    workers = worker_count(workers)
    if method == "auto" and count <= LANES:
        spectra = _checked_spectra(rows, batch, N, tolerance)
        matrices = _one_for_each(np.tile(spectra, (count, 1)), generator(rng), workers)
    elif not batch:
        # Many draws of one spectrum share their chains, and so one burn-in.
        matrices = matrices_with(*_exact_data(rows[0], tolerance), count, "real", method, rng, workers)
    else:
        rng = generator(rng)
        matrices = np.empty((count, len(rows), N, N))
        with stage("spectra", len(rows)) as advance:
            for index, row in enumerate(rows):
                with _naming(index, batch):
                    matrices[:, index] = matrices_with(
                        *_exact_data(row, tolerance), count, "real", method, rng, workers
                    )
                advance(1)
    return matrices.reshape(*shape, *batch, N, N)


def _listed_spectra(spectrum: Any) -> tuple[Any, tuple[int, ...], int]:
    """The spectra as rows, their batch axes, and their length. One row or one column is a single spectrum."""
    values: Any = plain_array(spectrum)
    if (
        isinstance(values, list | tuple)
        and values
        and np.iterable(values[0])
        and not isinstance(values[0], str)
    ):
        try:
            shape = np.shape(values)
        except ValueError:
            raise ValueError("the spectra of a batch must all have the same number of eigenvalues") from None
        if len(shape) == 2 and min(shape) > 1:
            return values, shape[:1], shape[1]
        values = np.array(values) if len(shape) > 2 else values
    if isinstance(values, np.ndarray) and values.ndim > 1 and values.shape[-1]:
        *batch, N = values.shape
        if len(batch) > 1 or 1 not in values.shape:
            return values.reshape(-1, N), tuple(batch), N
    listed = read_list(values, "eigenvalue")
    return [listed], (), len(listed)


@contextmanager
def _naming(index: int, batch: tuple[int, ...]) -> Iterator[None]:
    """An error in this block says which spectrum of a batch it is about."""
    try:
        yield
    except ValueError as error:
        if batch:
            place = ", ".join(map(str, np.unravel_index(index, batch)))
            error.args = (f"spectrum[{place}]: {error}",)
        raise


def _exact_data(row: Any, tolerance: float | None) -> Data:
    return read_data(row, [1] * len(row), tolerance, diagonal_name="diagonal entry")


def _checked_spectra(rows: Any, batch: tuple[int, ...], N: int, tolerance: float | None) -> Floats:
    """The spectra as falling floats that add up to N. Fractions decide about those that floats leave in doubt."""
    spectra = np.zeros((len(rows), N))
    are_clear = np.zeros(len(rows), bool)
    given = np.asarray(rows)
    if tolerance is None and given.dtype.kind in "fiu" and np.isfinite(given).all():
        epsilon = epsilon_of(given)
        spectra = -np.sort(-given.astype(float), axis=1)
        margin = CLEARANCE * threshold_for(epsilon)
        are_clear = clear_spectra(spectra, epsilon) & ~are_near_infinite_mass(spectra, margin)
    for index in np.flatnonzero(~are_clear).tolist():
        with _naming(index, batch):
            data = _exact_data(rows[index], tolerance)
            check_majorization(*data, matrix=True)
            check_finite_mass(shifted_polytope(*data), UNIFORM_TABLES_FOR_FRAMES)
        spectra[index] = data[0]
    np.maximum(spectra, 0, out=spectra)
    return spectra * (N / spectra.sum(axis=1, keepdims=True))


def _one_for_each(spectra: Floats, rng: np.random.Generator, workers: int) -> Floats:
    """The spectra are cut into chunks with seeds of their own, so the number of workers changes nothing."""
    count, N = spectra.shape
    matrices = np.empty((count, N, N))
    chunk_size = LANES * math.ceil(CHUNK_ENTRIES / (LANES * N * N))
    seeds = rng.integers(2**63, size=math.ceil(count / chunk_size)).tolist()

    def fill(index: int) -> None:
        chunk = slice(index * chunk_size, (index + 1) * chunk_size)
        with blas_limit_for(N * N):
            fill_correlations(
                spectra[chunk], np.random.Generator(np.random.SFC64(seeds[index])), matrices[chunk], advance
            )

    if count > LANES:
        keep_freed_memory()
    with stage("sampling", count) as advance:
        list(run_in_order(fill, range(len(seeds)), min(workers, max(len(seeds), 1)), None))
    return matrices
