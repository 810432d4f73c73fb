"""Random Schur-Horn matrices: Gram matrices of random frames, shifted."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

import numpy as np

from ..base.aliases import Numbers, Real, Seed, Size
from ..base.arguments import batch_shape, generator, read_list
from ..base.limits import check_memory
from ..base.numbers.algebraic.conversion import exact_form
from ..base.numbers.rationals import read_number
from ..base.running.blas_threads import blas_limit_for
from ..base.running.workers import worker_count
from ..construction.fields import Field, field_type, haar
from ..eigensteps.data.given_values import read_data
from ..eigensteps.polytope import Polytope, feasible_polytope
from ..eigensteps.schur_horn import check_majorization
from .draws import random_frames
from .plan import Method


def random_hermitian(
    spectrum: Iterable[Real],
    diagonal: Iterable[Real] | None = None,
    size: Size = None,
    *,
    field: Field = "real",
    method: Method = "auto",
    rng: Seed = None,
    workers: int = 1,
    tolerance: float | None = None,
) -> Numbers:
    """Random symmetric or Hermitian matrices with a given spectrum and diagonal.

    The law is that of Q Λ Q* for Haar Q, conditioned on the diagonal, in the limit of a long walk.

    Parameters
    ----------
    spectrum
        The N eigenvalues, of any sign, in any order.
    diagonal
        The N diagonal entries, in order. Without them Q is not conditioned, and the draws are independent.
    size
        The number of draws, a tuple for several batch axes, or None for one draw without any.
    field
        "real" or "complex".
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
        The matrices (size, N, N), or one.

    Raises
    ------
    InfeasibleError
        If the eigenvalues do not majorize the diagonal.
    ValueError
        If the real law has infinite mass for these data, unless `method` names another.

    Notes
    -----
    Adding a multiple of the identity makes the matrix a Gram matrix. Its frame is drawn by `random_frames`, and the
    multiple is taken off again.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> np.linalg.eigvalsh(fs.random_hermitian([-2, 0.5, 3], [1, 0, 0.5], field="complex", rng=0)).round(9).tolist()
    [-2.0, 0.5, 3.0]
    """
    if diagonal is None:
        if method != "auto":
            raise ValueError("without a diagonal no walk is needed, so leave out the method")
        worker_count(workers)  # which checks it, though these draws need only one
        return _rotated(read_list(spectrum, "eigenvalue"), size, field, generator(rng))
    data = read_data(spectrum, diagonal, tolerance, diagonal_name="diagonal entry", signed=True)
    return matrices_with(*data, size, field, method, rng, workers)


def _rotated(spectrum: list[Real], size: Size, field: Field, rng: np.random.Generator) -> Numbers:
    values = np.array(
        [float(read_number(exact_form(value, "an eigenvalue"), "an eigenvalue")) for value in spectrum]
    )
    N = len(values)
    shape = batch_shape(size)
    count = math.prod(shape)
    dtype = field_type(field)
    check_memory(count * N * N * dtype.itemsize, f"{count:,} matrices")
    with blas_limit_for(N * N):
        rotations = haar(count, N, N, dtype, rng)
        matrices = (rotations * values) @ rotations.conj().mT
    return ((matrices + matrices.conj().mT) / 2).reshape(*shape, N, N)


def matrices_with(
    spectrum: tuple[Fraction, ...],
    diagonal: tuple[Fraction, ...],
    size: Size,
    field: Field,
    method: Method,
    rng: Seed,
    workers: int,
) -> Numbers:
    N = len(diagonal)
    if len(spectrum) != N:
        raise ValueError(
            f"there are {len(spectrum)} eigenvalues but {N} diagonal entries: give as many of each"
        )
    check_majorization(spectrum, diagonal, matrix=True)
    count = math.prod(batch_shape(size))
    check_memory(count * N * N * field_type(field).itemsize, f"{count:,} matrices")
    polytope = shifted_polytope(spectrum, diagonal)
    frames = random_frames(polytope, size, field=field, method=method, rng=rng, workers=workers)
    matrices = np.triu(frames.conj().mT @ frames, 1)
    matrices += matrices.conj().mT
    matrices[..., range(N), range(N)] = np.array(diagonal, dtype=float)
    return matrices


def shifted_polytope(spectrum: Sequence[Fraction], diagonal: Sequence[Fraction]) -> Polytope:
    """The polytope of a Hermitian matrix less its least eigenvalue times I, which is a Gram matrix.

    `spectrum` is the matrix's whole spectrum, largest first, and it majorizes the diagonal.
    """
    least = spectrum[-1]
    shifted = tuple(filter(None, (value - least for value in spectrum)))
    # A diagonal is often constant, and a difference of fractions is slow.
    lengths = tuple(length for value, run in groupby(diagonal) for length in [value - least] * len(list(run)))
    return feasible_polytope(shifted or (Fraction(0),), lengths)
