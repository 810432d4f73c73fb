"""Starts that are whole orbits of an abelian group, or of the Weyl-Heisenberg group.

Many best frames are unions of such orbits, and lie in basins too small to hit by chance. A descent keeps the symmetry
of its start, so in effect it searches a much smaller space. A packing may start with too many vectors, because
deleting some from a very good packing often gives the best smaller one.
"""

import functools
import math

import numpy as np

from ....base.aliases import Floats, Indices, Numbers
from ....base.numbers.precision import DOUBLE_TOLERANCE
from ....construction.fields import gaussian
from ....eigensteps.vocabulary import Frames
from ...columns import with_lengths
from .start import Start, View

MAX_SWAPS = 30
"""The most swaps by which a set of characters is improved. It bounds the time of one start."""

MAX_SWAP_ENTRIES = 2**19
"""The correlations that one round of swaps may compare, which takes a few milliseconds."""

HEISENBERG_SHARE = 0.5
"""Where the number of vectors suits the Weyl-Heisenberg group, this share of the starts take it."""

PRODUCT_SHARE = 0.3
"""The share of groups that are products of cyclic ones, where their order allows."""

SIZE_CHANCES = (0.4, 0.2, 0.25, 0.15)
"""The number of vectors: N, a few more, nearly the most that the bounds allow, or any number between."""

CAREFUL_STARTS = 32
"""The first starts compare many sets of characters, since a short search has no others."""

CAREFUL_TRIES = 20
"""With so many, the search finds the difference sets of `benchmarks/hard_packings.py`."""


def harmonic(view: View, number: int, rng: np.random.Generator) -> Start | None:
    constraint = view.problem.constraint
    M, N = view.problem.shape
    if not constraint.keeps_orbits or N <= M or M == 1:
        return None
    is_careful = number < CAREFUL_STARTS
    size = N if number < CAREFUL_STARTS / 2 else some_size(N, view.most_vectors, rng)
    if constraint.dtype.kind == "c" and size % M**2 == 0 and number > 3 and rng.random() < HEISENBERG_SHARE:
        return Start(vectors=_heisenberg_orbits(M, size // M**2, rng), must_beat_best=size > N)
    shapes, chances = _orbit_shapes(M, size)
    order, fixed = shapes[int(np.searchsorted(chances, rng.random()))]
    if number < 2:  # one orbit
        order, fixed = size, 0
    elif number < 4 and (size - M, M) in shapes:  # one orbit beside a basis
        order, fixed = size - M, M
    orbits = (size - fixed) // order
    tries = CAREFUL_TRIES if is_careful else 1
    if constraint.dtype.kind == "c":
        vectors = _diagonal_orbits(M, _factors(order, rng), orbits, tries, rng)
    elif order.bit_count() == 1 and order > M and (constraint.has_only_signs or rng.random() < PRODUCT_SHARE):
        vectors = np.real(
            _diagonal_orbits(M, (2,) * (order.bit_length() - 1), orbits, tries, rng, is_real=True)
        )
    else:
        vectors = _rotation_orbits(M, order, orbits, tries, rng)
    axes = np.eye(M, dtype=constraint.dtype)[:, M - fixed :]
    return Start(vectors=np.hstack([vectors, axes]), must_beat_best=size > N)


def some_size(N: int, most: int, rng: np.random.Generator) -> int:
    """A larger packing can be better only if it is very good, and the very good ones meet a bound."""
    few = int(rng.geometric(1 / 2))
    sizes = (N, min(N + few, most), max(most + 1 - few, N), int(rng.integers(N, most + 1)))
    return sizes[int(np.searchsorted(np.cumsum(SIZE_CHANCES), rng.random()))]


@functools.lru_cache(maxsize=256)
def _orbit_shapes(M: int, N: int) -> tuple[list[tuple[int, int]], Floats]:
    """Each way to make N vectors from orbits of one length and some fixed basis vectors, as (length, fixed).

    Their cumulative chances favour long orbits, and no basis vectors or all.
    """
    shapes = []
    for fixed in range(min(M, N - M) + 1):  # the orbits alone must span
        shapes += [(order, fixed) for order in range(2, N - fixed + 1) if (N - fixed) % order == 0]
    weights = np.array([math.sqrt(order) / (1 if fixed in (0, M) else M) for order, fixed in shapes])
    return shapes, np.cumsum(weights) / weights.sum()


def _factors(order: int, rng: np.random.Generator) -> tuple[int, ...]:
    """The orders of the cyclic factors of some abelian group."""
    repeated = [k for k in range(2, math.isqrt(order) + 1) if order % k**2 == 0]
    if not repeated or rng.random() > PRODUCT_SHARE:
        return (order,)
    first = int(rng.choice(repeated))
    return (first, *_factors(order // first, rng))


def _characters(factors: tuple[int, ...], chosen: Indices) -> Numbers:
    """Some rows of the group's table of characters."""
    elements = np.indices(factors).reshape(len(factors), -1)
    return np.exp(2j * np.pi * (elements[:, chosen].T / factors) @ elements)


def _orbits_of(characters: Numbers, seeds: Frames) -> Frames:
    """Each column of the seeds, times each column of the characters."""
    return (seeds[:, :, None] * characters[:, None]).reshape(len(characters), -1)


def _seeds(rows: int, orbits: int, dtype: type, rng: np.random.Generator) -> Frames:
    """One orbit is tight only if its entries are of one size."""
    if orbits == 1:
        return np.ones((rows, 1))
    return with_lengths(gaussian((rows, orbits), np.dtype(dtype), rng), 1)


def _diagonal_orbits(
    M: int, factors: tuple[int, ...], orbits: int, tries: int, rng: np.random.Generator, is_real: bool = False
) -> Frames:
    order = math.prod(factors)
    chosen = rng.permutation(order * orbits)[:M] % order
    if order > M and M * order**2 <= MAX_SWAP_ENTRIES and (orbits == 1 or rng.random() < 1 / 2):
        table = _characters(factors, np.arange(order))[:, 1 : order // 2 + 1 if len(factors) == 1 else None]
        chosen = _quiet_rows(table, M, [_by_multiplier(M, order, rng) for _ in range(tries)])
    elif order > M and len(factors) == 1:
        chosen = _by_multiplier(M, order, rng)[:M]
    return _orbits_of(_characters(factors, chosen), _seeds(M, orbits, float if is_real else complex, rng))


def _rotation_orbits(M: int, order: int, orbits: int, tries: int, rng: np.random.Generator) -> Floats:
    """Orbits of rotations in M/2 planes. An odd dimension has one axis that stays."""
    planes, axes = divmod(M, 2)
    # Lines return in half a turn.
    offset = 1 / 2 if not axes and (orbits == 1 == planes or rng.random() < 1 / 2) else 0
    speeds = np.arange(order) + offset
    chosen = rng.permutation(order * orbits)[:planes] % order
    if planes < order and planes * order**2 <= MAX_SWAP_ENTRIES and orbits == 1:
        table = np.cos(2 * np.pi / order * np.outer(speeds, np.arange(1, order // 2 + 1))) + axes / (
            2 * planes
        )
        chosen = _quiet_rows(table, planes, [rng.permutation(order) for _ in range(tries)])
    elif planes == 1 and orbits == 1 and not axes:
        chosen = np.array([0])
    characters = np.exp(2j * np.pi / order * np.outer([*speeds[chosen], *[0] * axes], np.arange(order)))
    seeds = _seeds(planes + axes, orbits, complex, rng)
    seeds[planes:] /= math.sqrt(2)  # an axis is half a plane
    vectors = _orbits_of(characters, seeds)
    return np.vstack([np.real(vectors), np.imag(vectors[:planes])])


def _heisenberg_orbits(M: int, orbits: int, rng: np.random.Generator) -> Frames:
    """All the cyclic shifts of some vectors, each at all M frequencies, as in sets of M² equiangular lines."""
    seeds = gaussian((M, orbits), np.dtype(complex), rng)
    shifted = np.hstack([np.roll(seeds, shift, axis=0) for shift in range(M)])
    return _orbits_of(_characters((M,), np.arange(M)), shifted)


def _quiet_rows(table: Numbers, count: int, orders: list[Indices]) -> Indices:
    """Rows whose sums are all small, by swapping one at a time from the first of each order."""
    for rows in orders:
        _swap_while_better(rows, count, table)
    return min((rows[:count] for rows in orders), key=lambda chosen: _loudness(table[chosen].sum(axis=0)))


def _loudness(sums: Numbers) -> Numbers:
    return ((np.real(sums) ** 2 + np.imag(sums) ** 2) ** 2).sum(axis=-1)


def _swap_while_better(residues: Indices, M: int, table: Numbers) -> None:
    """The first M residues are the chosen ones."""
    for _ in range(MAX_SWAPS):
        sums = table[residues[:M]].sum(axis=0)
        swapped = _loudness(sums - table[residues[:M], None] + table[residues[M:]])
        if swapped.min() >= _loudness(sums) * (1 - DOUBLE_TOLERANCE):
            return
        leaving, entering = np.unravel_index(swapped.argmin(), swapped.shape)
        residues[[leaving, M + entering]] = residues[[M + entering, leaving]]


def _by_multiplier(M: int, order: int, rng: np.random.Generator) -> Indices:
    """The residues in a random order, with whole orbits of a random multiplier first, as in most difference sets."""
    coprime = np.flatnonzero(np.gcd(np.arange(order), order) == 1)
    multiplier = int(coprime[rng.integers(len(coprime))])
    shuffled = rng.permutation(order).tolist()
    powers = [pow(multiplier, k, order) for k in range(M + 1)]
    chosen = {}
    for residue in shuffled:
        with_orbit = chosen | dict.fromkeys(residue * power % order for power in powers)
        if len(with_orbit) <= M:
            chosen = with_orbit
    return np.array([*chosen, *(residue for residue in shuffled if residue not in chosen)])
