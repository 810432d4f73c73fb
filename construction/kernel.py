"""Theorem 7 in floats, for one table at a time or for lanes of them.

U_n is held transposed, one eigenvector to a row. A complex row is its real parts followed by its imaginary
parts: W_n is real, so one loop serves both fields. Complex arguments arrive as real arrays with a last
axis of length 2; real ones have a last axis of length 1.

Tables can share lanes if they have the same ties, because the ties alone decide I_n and J_n.
"""

import numpy as np

from ..base.aliases import Floats, Indices, Numbers
from ..base.compiling.kernels import compiled, inlined, leaf
from ..base.compiling.lanes import LANES, blas_product, empty_of, lanes_of, sqrt
from . import steps
from .settling_kernel import have_the_same_ties, load_scaled, settle

NOT_BUILT = -1.0
"""What `build_in_lanes` reports, in place of a change, for a table that it left out."""


cancel_common = leaf(steps.cancel_common)


@inlined
def _residues(poles: Numbers, zeros: Numbers, count: int, out: Numbers) -> None:
    """As `steps.residues`, with two ratios to a division, since those take most of its time. Settling keeps the gaps
    wide enough for that.
    """
    for r in range(count):
        out[r] = 1
    for s in range(0, count - 1, 2):
        pole, next_pole = poles[s], poles[s + 1]
        zero, next_zero = zeros[s], zeros[s + 1]
        for r in range(count):
            gap = pole - poles[r]
            next_gap = next_pole - poles[r]
            gaps = (gap if r != s else 1) * (next_gap if r != s + 1 else 1)
            out[r] *= (zero - poles[r]) * (next_zero - poles[r]) / gaps
    if count % 2 == 1:
        s = count - 1
        for r in range(count):
            gap = poles[s] - poles[r]
            out[r] *= (zeros[s] - poles[r]) / (gap if r != s else 1)


@leaf
def fill_coefficients(beta: Numbers, gamma: Numbers, R: int, v: Numbers, w: Numbers, out: Numbers) -> None:
    """Steps B.3 and B.5: `out`, read as (R + 1, R), gets the transpose of W_n and then v_n."""
    _residues(beta, gamma, R, v)
    _residues(gamma, beta, R, w)
    for r in range(R):
        v[r] = sqrt(v[r])
        w[r] = sqrt(-w[r])
        out[R * R + r] = v[r]
    for s in range(R):
        row = out[s * R :]
        weight = w[s]
        eigenvalue = gamma[s]
        for r in range(R):
            row[r] = v[r] * weight / (eigenvalue - beta[r])


@compiled
def _multiply(coefficients: Numbers, R: int, rows: Numbers, out: Numbers, blas_from: int | None) -> None:
    """The first R + 1 rows of `out` become the coefficients times the first R of `rows`.

    BLAS multiplies if R is at least `blas_from`.
    """
    # Numba drops this branch for lanes only if its test stands alone.
    if blas_from is not None:  # noqa: SIM102
        if blas_from <= R:
            blas_product(coefficients[: (R + 1) * R].reshape(R + 1, R), rows[:R], out[: R + 1])
            return
    for s in range(R + 1):
        for k in range(rows.shape[1]):
            total = 0.0
            for r in range(R):
                total += coefficients[s * R + r] * rows[r, k]
            out[s, k] = total


@inlined
def _copy_row(source: Numbers, i: int, target: Numbers, j: int) -> None:
    for k in range(source.shape[1]):
        target[j, k] = source[i, k]


@leaf
def _rotate(basis: Numbers, rotation: Floats, spare: Numbers) -> None:
    """Step B.1 with a given V_n: U_n becomes U_n V_n."""
    M = len(basis)
    for j in range(M):
        for k in range(basis.shape[1]):
            spare[j, k] = 0.0
        for i in range(M):
            real = rotation[i, j, 0]
            imaginary = rotation[i, j, 1] if rotation.shape[2] == 2 else 0.0
            if real != 0:
                for k in range(basis.shape[1]):
                    spare[j, k] += real * basis[i, k]
            if imaginary != 0:
                for k in range(M):
                    spare[j, k] -= imaginary * basis[i, M + k]
                    spare[j, M + k] += imaginary * basis[i, k]
    for j in range(M):
        _copy_row(spare, j, basis, j)


@leaf
def _aim(basis: Numbers, ties: Floats, first: int, direction: Numbers) -> None:
    """Step B.1 at random: rotate the eigenspace that starts at `first` so that it starts with `direction`.

    Only the first vector of an eigenspace enters f_{n+1}, and later steps rotate the rest again, so a
    Gaussian direction has the effect of a Haar V_n.
    """
    M = len(basis)
    length = 0.0
    for i in range(first, M):
        if ties[i] != ties[first]:
            break
        size = direction[i, 0]
        if direction.shape[1] == 2:
            # A phase on this eigenvector makes its component real.
            size = sqrt(direction[i, 0] * direction[i, 0] + direction[i, 1] * direction[i, 1])
            cosine = direction[i, 0] / size
            sine = direction[i, 1] / size
            for k in range(M):
                real = cosine * basis[i, k] - sine * basis[i, M + k]
                basis[i, M + k] = sine * basis[i, k] + cosine * basis[i, M + k]
                basis[i, k] = real
        # A plane rotation then passes that component on to the first eigenvector.
        longer = sqrt(length * length + size * size)
        cosine = length / longer
        sine = size / longer
        for k in range(basis.shape[1]):
            leading = cosine * basis[first, k] + sine * basis[i, k]
            basis[i, k] = cosine * basis[i, k] - sine * basis[first, k]
            basis[first, k] = leading
        length = longer


@leaf
def _put_back(moved: Numbers, old: Indices, new: Indices, R: int, basis: Numbers) -> None:
    """The permutations of step B.5: each γ_r rises past eigenvalues that stay, and they shift down."""
    for r in range(R):
        for m in range(old[r], new[r], -1):
            _copy_row(basis, m - 1, basis, m)
        _copy_row(moved, r, basis, new[r])


@compiled
def _workspace(table: Numbers, width: int) -> tuple[Numbers, ...]:
    """The arrays that `_construct` works in, for the table's kind of number."""
    M = table.shape[1]
    number = table[0, 0]
    indices = np.empty((2, M), np.intp)
    lists = empty_of(number, (5, (M + 1) * M))
    matrices = empty_of(number, (3, M + 1, width))
    return indices, lists, matrices


@compiled
def _construct(
    table: Numbers,
    ties: Floats,
    rotations: Floats | None,
    directions: Numbers,
    vectors: Numbers,
    workspace: tuple[Numbers, ...],
    blas_from: int | None,
) -> None:
    """Step B from U_1 = I. Row n of `vectors` gets f_{n+1}. `ties` is one table of floats with the ties of `table`."""
    M = table.shape[1]
    indices, lists, matrices = workspace
    old, new = indices[0], indices[1]
    beta, gamma, v, w, coefficients = lists[0], lists[1], lists[2], lists[3], lists[4]
    basis, moving, moved = matrices[0, :M], matrices[1], matrices[2]
    for m in range(M):
        for k in range(basis.shape[1]):
            basis[m, k] = 1.0 if m == k else 0.0
    for n in range(len(vectors)):
        R = cancel_common(ties[n], ties[n + 1], old, new)
        if rotations is not None:  # noqa: SIM102
            if n > 0:
                _rotate(basis, rotations[n - 1], moving)
        for r in range(R):
            if n > 0 and len(directions) > 0:
                _aim(basis, ties[n], old[r], directions[n - 1])
            beta[r] = table[n, old[r]]
            gamma[r] = table[n + 1, new[r]]
        fill_coefficients(beta, gamma, R, v, w, coefficients)
        # Inside the polytope the moving eigenvectors are neighbours, and need no copy.
        are_neighbours = R > 0 and old[R - 1] - old[0] == R - 1
        for r in range(0 if are_neighbours else R):
            _copy_row(basis, old[r], moving, r)
        _multiply(coefficients, R, basis[old[0] :] if are_neighbours else moving, moved, blas_from)
        _put_back(moved, old, new, R, basis)
        _copy_row(moved, R, vectors, n)


@leaf
def _store(vectors: Floats, root: float, frame: Floats) -> None:
    """Undo the scaling, and write the vectors as columns."""
    M, N, components = frame.shape
    for component in range(components):
        for m in range(M):
            for n in range(N):
                frame[m, n, component] = root * vectors[n, component * M + m]


@compiled(compile_seconds=4.0)
def build_one_by_one(
    tables: Floats,
    rotations: Floats | None,
    directions: Floats,
    frames: Floats,
    changes: Floats,
    blas_from: int | None,
) -> None:
    """Fill `frames` (size, M, N, components) from `tables`, and `changes` with how far settling moved each table.

    `rotations` is (size or 1, N−1, M, M, components) or None. `directions` is (size, N−1, M, components), or has a
    second axis of length 0. With neither, every V_n is the identity. An argument that is None drops its code, which
    saves compiling that.
    """
    size, M, N, components = frames.shape
    table = np.empty((N + 1, M))
    width = components * M
    vectors = np.empty((N, width))
    workspace = _workspace(table, width)
    for item in range(size):
        root = load_scaled(tables[item], table)
        changes[item] = settle(table)
        if rotations is None:
            _construct(table, table, None, directions[item], vectors, workspace, blas_from)
        else:
            own_rotations = rotations[item if len(rotations) > 1 else 0]
            _construct(table, table, own_rotations, directions[item], vectors, workspace, blas_from)
        _store(vectors, root, frames[item])


@leaf
def _load_lanes(
    tables: Floats, directions: Floats, start: int, lanes: tuple[Floats, Floats], roots: Floats
) -> None:
    """Copy the tables and directions from `start` on into lanes. Any spare lanes repeat the last."""
    table_lanes, direction_lanes = lanes
    for lane in range(LANES):
        item = min(start + lane, len(tables) - 1)
        roots[lane] = load_scaled(tables[item], table_lanes[:, :, lane])
        for n in range(directions.shape[1]):
            for m in range(directions.shape[2]):
                for component in range(directions.shape[3]):
                    direction_lanes[n, m, component, lane] = directions[item, n, m, component]


@compiled(compile_seconds=3.0)
def build_in_lanes(tables: Floats, directions: Floats, frames: Floats, changes: Floats) -> None:
    """The same for LANES tables at a time, without given V_n. Tables whose neighbours have other ties are NOT_BUILT."""
    size, M, N, components = frames.shape
    table_lanes = np.empty((N + 1, M, LANES))
    direction_lanes = np.empty((directions.shape[1], M, components, LANES))
    vector_lanes = np.empty((N, components * M, LANES))
    roots = np.empty(LANES)
    change_lanes = np.empty((1, LANES))
    ties = np.empty((N + 1, M))
    table = lanes_of(table_lanes)
    workspace = _workspace(table, components * M)
    for start in range(0, size, LANES):
        _load_lanes(tables, directions, start, (table_lanes, direction_lanes), roots)
        lanes_of(change_lanes)[0] = settle(table)
        are_alike = have_the_same_ties(table)
        if are_alike:
            for n in range(N + 1):
                for m in range(M):
                    ties[n, m] = table_lanes[n, m, 0]
            _construct(table, ties, None, lanes_of(direction_lanes), lanes_of(vector_lanes), workspace, None)
        for lane in range(min(LANES, size - start)):
            changes[start + lane] = change_lanes[0, lane] if are_alike else NOT_BUILT
            if are_alike:
                _store(vector_lanes[:, :, lane], roots[lane], frames[start + lane])
