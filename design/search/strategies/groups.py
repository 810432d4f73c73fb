"""Random finite groups that act on lines, as lists of generators."""

import math
from typing import NamedTuple

import numpy as np

from ....base.aliases import Numbers
from ....eigensteps.vocabulary import Frames

MAX_FILLING_TRIES = 30
"""The blocks of characters that are tried before the rest of the space is left fixed."""

CONJUGATING_SHARE = 0.3
"""The share of complex groups that hold an antiunitary map, which is a mirror."""

CYCLIC_SHARE, DIHEDRAL_SHARE = 0.3, 0.3
"""The shares of affine groups whose multiplier is 1, and is −1. The others have any."""

SECOND_FACTOR_SHARE = 0.3
"""The share of affine groups that get a commuting generator as well."""


class Symmetry(NamedTuple):
    matrix: Numbers
    conjugates: bool = False  # whether the vector is conjugated first

    def __call__(self, vectors: Frames) -> Frames:
        return self.matrix @ (vectors.conj() if self.conjugates else vectors)

    def after(self, first: "Symmetry") -> "Symmetry":
        return Symmetry(self(first.matrix), self.conjugates != first.conjugates)


def affine_group(M: int, longest: int, dtype: np.dtype, rng: np.random.Generator) -> list[Symmetry]:
    """The maps x → r·x + b of the residues modulo n, acting on some of the Fourier modes.

    These are the cyclic and dihedral groups, and the Frobenius groups behind many equiangular lines.
    """
    is_real = dtype.kind == "f"
    n = int(math.exp(rng.uniform(math.log(2), math.log(longest + 1))))
    if is_real and rng.random() < 1 / 2:
        n *= 2  # lines come back after half a turn
    units = [r for r in range(1, n) if math.gcd(r, n) == 1]
    r = int(
        rng.choice(
            [1, n - 1, rng.choice(units)], p=[CYCLIC_SHARE, DIHEDRAL_SHARE, 1 - CYCLIC_SHARE - DIHEDRAL_SHARE]
        )
    )
    powers = {pow(r, k, n) for k in range(len(units))}
    second_order = 2 if is_real else int(rng.integers(2, 5))
    shift, multiply, second = np.array([np.eye(M, dtype=dtype)] * 3)
    filled = 0
    unused = rng.permutation(n).tolist()
    for attempt in range(MAX_FILLING_TRIES):
        modes = sorted({unused[attempt % n] * power % n for power in powers})
        basis = _fourier_basis(modes, n, is_real)
        block = slice(filled, filled + basis.shape[1])
        if block.stop <= M:
            adjoint = basis.conj().T
            shift[block, block] = adjoint @ np.roll(basis, 1, axis=0)
            twist = _root_of_unity(2 if is_real else len(powers), dtype, rng) if r > 1 else 1
            multiply[block, block] = twist * adjoint @ basis[np.arange(n) * r % n]
            second[block, block] *= _root_of_unity(second_order, dtype, rng)
            filled = block.stop
        if filled == M:
            break
    conjugates = not is_real and rng.random() < CONJUGATING_SHARE
    generators = [Symmetry(np.linalg.matrix_power(shift, 3**k)) for k in range(math.ceil(math.log(n, 3)))]
    if r > 1 or conjugates:
        generators.append(Symmetry(multiply, conjugates))
    if rng.random() < SECOND_FACTOR_SHARE:
        generators.append(Symmetry(second))
    return generators


def _fourier_basis(modes: list[int], n: int, is_real: bool) -> Numbers:
    """Orthonormal columns that span these modes, and for real vectors their negatives too."""
    if not is_real:
        return np.exp(2j * np.pi / n * np.outer(np.arange(n), modes)) / math.sqrt(n)
    halves = sorted({min(mode, n - mode) for mode in modes})
    waves = np.exp(2j * np.pi / n * np.outer(np.arange(n), halves))
    columns = np.hstack([np.real(waves), np.imag(waves)[:, [0 < 2 * mode < n for mode in halves]]])
    return columns / np.linalg.norm(columns, axis=0)


def monomial_group(M: int, roots: int, dtype: np.dtype, rng: np.random.Generator) -> list[Symmetry]:
    """Permutations of the coordinates, with signs or other roots of unity. The group may be huge."""
    moved = M if rng.random() < 2 / 3 else int(rng.integers(min(2, M), M + 1))
    cycle = np.array([*np.roll(np.arange(moved), 1), *range(moved, M)])
    orders = [cycle if rng.random() < 2 / 3 else rng.permutation(M)]
    if rng.random() < 1 / 2:
        swap = np.array([1, 0, *range(2, M)])
        orders.append(swap if rng.random() < 1 / 2 else rng.permutation(M))
    generators = [Symmetry(np.eye(M, dtype=dtype)[order]) for order in orders]
    diagonal = [_root_of_unity(roots, dtype, rng) for _ in range(M)]
    return [*generators, Symmetry(np.diag(diagonal))]


def _root_of_unity(order: int, dtype: np.dtype, rng: np.random.Generator) -> complex:
    root = np.exp(2j * np.pi * rng.integers(order) / order)
    return root if dtype.kind == "c" else round(root.real)
