"""From eigensteps to frames, in floats."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers, Seed
from ..base.arguments import generator, plain_array
from ..base.limits import check_memory
from ..base.numbers.precision import DOUBLE_TOLERANCE, epsilon_of, threshold_for
from ..eigensteps.limits import check_shape
from ..eigensteps.regions.vertex_list import Vertices
from ..eigensteps.tables import check_interlacing, clamp, initial_rank, read_tables
from ..eigensteps.vocabulary import Frames
from .batch_building import build_batch
from .fields import Field, field_type, gaussian, haar

UNITARY_TOLERANCE = 1e-9
"""How far a given matrix may miss being unitary. One saved with ten digits passes."""

EIGENVALUE_ROUNDING = 5e-14
"""What LAPACK may leave between equal eigenvalues, as a share of the largest."""

REAL_PHASE = 1e-13
"""A phase with no more imaginary part than this is a sign. The sine of a small multiple of π in floats is less."""


def build_frame(
    table: ArrayLike,
    first_basis: ArrayLike | None = None,
    rotations: ArrayLike | None = None,
    *,
    angles: ArrayLike | None = None,
) -> Frames:
    """The frame that Theorem 7 builds on a table of eigensteps.

    If row 0 is not zero, these are the vectors to add to the operator U_1 diag(row 0) U_1*.

    Parameters
    ----------
    table
        Eigensteps, (N+1, M) or (size, N+1, M).
    first_basis
        The unitary U_1, (M, M) or (size, M, M). The default is the identity.
    rotations
        The unitaries V_1 … V_{N−1}, (N−1, M, M) or (size, N−1, M, M). V_n may mix only eigenvectors whose
        eigenvalues in row n are equal. The default is the identity.
    angles
        In place of `rotations`: radians in an array shaped like a table, or a batch of those, as from `angles_of`. Row
        n has the phases of a diagonal V_n. If all are multiples of π, the frame is real.

    Returns
    -------
    ndarray
        The frame (M, N) or batch (size, M, N), which is complex if U_1 or the V_n are.

    Raises
    ------
    ValueError
        If a table does not interlace, or if U_1 or a V_n is not such a unitary.

    See Also
    --------
    build_random_frame : The same with random U_1 and V_n.
    build_exact_frame : The same in radicals.
    decompose : The inverse.
    angles_of : The angles of a frame.

    Notes
    -----
    Each vector is found from two neighbouring rows of the table. Its squared components on the eigenspaces so far are
    the residues of the ratio of the two rows' characteristic polynomials.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Theorem 7.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.build_frame([[0, 0], [1, 0], [1.5, 0.5], [1.5, 1.5]]).round(3).tolist()
    [[1.0, 0.5, -0.5], [0.0, 0.866, 0.866]]
    """
    tables = float_tables(table)
    epsilon = epsilon_of(table)
    N = tables.shape[-2] - 1
    M = tables.shape[-1]
    if angles is not None:
        if rotations is not None:
            raise ValueError("the angles give the V_n, so leave out the rotations")
        rotations = _diagonal_rotations(angles, N, M)
        tables = _with_ties_restored(tables, epsilon)
    bases = None if first_basis is None else _unitaries(first_basis, (M, M), "first_basis")
    unitaries = None if rotations is None else _unitaries(rotations, (N - 1, M, M), "rotations")
    axes_of_a_batch = ((tables, 3), (bases, 3), (unitaries, 4))
    sizes = {len(array) for array, axes in axes_of_a_batch if array is not None and array.ndim == axes}
    if len(sizes) > 1:
        raise ValueError(
            f"the tables, first_basis and rotations are batches of different sizes: {sorted(sizes)}"
        )
    if tables.ndim == 2:
        tables = np.broadcast_to(tables, (max(sizes, default=1), N + 1, M))
    if unitaries is None:
        frames = build_batch(tables, np.dtype(float), epsilon)
    else:
        unitaries = unitaries if unitaries.ndim == 4 else unitaries[None]
        frames = build_batch(tables, unitaries.dtype, epsilon, rotations=unitaries)
        _check_blocks(tables, unitaries, max(epsilon, epsilon_of(rotations)))
    if bases is not None:
        frames = bases[..., : frames.shape[1]] @ frames
    elif frames.shape[1] < M:
        frames = np.pad(frames, ((0, 0), (0, M - frames.shape[1]), (0, 0)))
    return frames if sizes else frames[0]


def build_random_frame(table: ArrayLike, *, field: Field = "real", rng: Seed = None) -> Frames:
    """A frame with the given eigensteps, from Haar-distributed U_1 and V_n, drawn exactly.

    If row 0 is not zero, U_1 is Haar among those that keep the initial operator diagonal.

    Parameters
    ----------
    table
        One table of eigensteps (N+1, M), or a batch (size, N+1, M).
    field
        "real" or "complex".
    rng
        A seed or a NumPy Generator. None takes a fresh seed.

    Returns
    -------
    ndarray
        The frame (M, N), or a batch (size, M, N).

    Raises
    ------
    ValueError
        If a table does not interlace.

    See Also
    --------
    random_frames : Random frames whose tables are random too.

    References
    ----------
    Cahill, Fickus, Mixon, Poteet and Strawn, "Constructing finite frames of a given spectrum and set of lengths",
    arXiv:1106.0921, Theorem 7.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.build_random_frame([[0, 0], [1, 0], [1.5, 0.5], [1.5, 1.5]], field="complex", rng=0).shape
    (2, 3)
    """
    dtype = field_type(field)
    rng = generator(rng)
    tables = float_tables(table)
    batch = tables.reshape(-1, *tables.shape[-2:])
    frames = build_batch(batch, dtype, epsilon_of(table), rng=rng)
    if initial_rank(batch):
        frames = haar_on_eigenspaces(batch[:, 0], dtype, rng)[..., : frames.shape[1]] @ frames
    else:
        frames = haar(len(frames), tables.shape[-1], frames.shape[1], dtype, rng) @ frames
    return frames if tables.ndim == 3 else frames[0]


def haar_on_eigenspaces(spectra: Floats, dtype: np.dtype, rng: np.random.Generator) -> Frames:
    """For each spectrum, a Haar matrix among those that commute with its diagonal matrix."""
    size, M = spectra.shape
    apart = np.diff(spectra, prepend=spectra[:, :1]) < -DOUBLE_TOLERANCE * spectra[:, :1]
    blocks = np.cumsum(apart, axis=1)
    in_one_block = blocks[:, :, None] == blocks[:, None, :]
    q, r = np.linalg.qr(np.where(in_one_block, gaussian((size, M, M), dtype, rng), 0))
    return q * np.sign(np.diagonal(r, axis1=1, axis2=2))[:, None, :]


def float_tables(table: Any) -> Floats:
    """One table or a batch in floats. An exact table must interlace exactly."""
    tables = np.asarray(table, float) if isinstance(table, Vertices) else read_tables(table)
    check_shape(tables.shape[-1], tables.shape[-2] - 1)
    if tables.dtype == object:
        check_interlacing(tables)
    return tables.astype(float, copy=False)


def _with_ties_restored(tables: Floats, epsilon: float) -> Floats:
    """Data that split have ties even inside the polytope. A frame's own eigensteps miss those by some rounding."""
    check_interlacing(tables, epsilon)
    return clamp(tables.copy(), tie=EIGENVALUE_ROUNDING * tables[..., -1, :1])


def _diagonal_rotations(angles: ArrayLike, N: int, M: int) -> Numbers:
    try:
        radians = np.asarray(plain_array(angles)).astype(
            float, casting="unsafe" if np.isrealobj(angles) else "safe"
        )
    except (TypeError, ValueError):
        raise ValueError("angles must be an array of real numbers") from None
    if (N + 1, M) not in (radians.shape, radians.shape[1:]):
        raise ValueError(
            f"angles must have the table's shape, {(N + 1, M)}, or be a batch, not {radians.shape}"
        )
    if not np.isfinite(radians).all():
        *_, n, m = np.argwhere(~np.isfinite(radians))[0]
        raise ValueError(
            f"the angle of λ({n};{m + 1}) is not defined, as happens on the boundary. Put a number in its place, "
            "or use decompose, which keeps any frame"
        )
    if radians[..., [0, N], :].any():
        raise ValueError(f"rows 0 and {N} of the angles must be zero, since there is no V_0 or V_{N}")
    check_memory(2 * radians.nbytes * M, "the matrices V_n")
    phases: Any = np.exp(1j * radians[..., 1:N, :])
    if np.abs(phases.imag).max(initial=0) <= REAL_PHASE:
        phases = np.sign(phases.real)
    return phases[..., None] * np.eye(M)


def _unitaries(values: ArrayLike, shape: tuple[int, ...], name: str) -> Numbers:
    try:
        matrices = np.asarray(plain_array(values))
        matrices = matrices.astype(float if matrices.dtype.kind in "fiub" else complex, copy=False)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of numbers of shape {shape}") from None
    if matrices.size == 0 == shape[0]:
        return np.empty(shape)
    if shape not in (matrices.shape, matrices.shape[1:]):
        raise ValueError(f"{name} must have shape {shape}, or be a batch of those, not {matrices.shape}")
    if not np.isfinite(matrices).all():
        raise ValueError(f"{name} holds a value that is not a finite number")
    errors = np.abs(matrices.conj().mT @ matrices - np.eye(shape[-1])).max(axis=(-2, -1))
    if errors.max(initial=0) > threshold_for(epsilon_of(values), UNITARY_TOLERANCE):
        which = "U_1" if len(shape) == 2 else f"V_{np.argmax(errors) % shape[0] + 1}"
        raise ValueError(f"{name}: {which} is not unitary (its columns are off by {errors.max():.2g})")
    return matrices


def _check_blocks(tables: Floats, rotations: Frames, epsilon: float) -> None:
    """Each V_n must commute with the diagonal matrix of row n."""
    allowed = threshold_for(epsilon, UNITARY_TOLERANCE) * tables[:, -1, :1, None]
    for n in range(1, tables.shape[1] - 1):
        mixing = np.abs(rotations[:, n - 1] * (tables[:, n, :, None] - tables[:, n, None, :])) > allowed
        if mixing.any():
            item, i, j = np.argwhere(mixing)[0]
            raise ValueError(
                f"rotations: V_{n} mixes the eigenvectors of λ({n};{i + 1}) = {tables[item, n, i]:g} and "
                f"λ({n};{j + 1}) = {tables[item, n, j]:g}, but it may mix only those of equal eigenvalues"
            )
