"""Starts for subspaces that are unions of long and short orbits of a random group."""

import numpy as np

from ....construction.fields import gaussian
from ....eigensteps.vocabulary import Frames
from ..constraints.orthonormal_groups import OrthonormalGroups
from .cycles import leading_subspace, subspaces_for_orbits
from .groups import Symmetry, affine_group, monomial_group
from .hops import deep_hole
from .orbits import DOUBLINGS, GROUPS_TRIED, MONOMIAL_SHARE, MOST_LOOSE, SAME_LINE
from .start import Start, View

ORBITS_TRIED = 6
"""The orbits that may fail to fit before a group is given up."""

SHORT_SHARE = 0.5
"""The share of orbits whose first subspace is fixed by some element. One that must be short to fit is so anyway."""

LONGEST_WORD, MAX_ORDER = 4, 60
"""Such an element is a product of up to so many generators. Its powers are followed this far."""

MOST_EXTRA = 0.25
"""An orbit may pass N by this share. Some of its subspaces are then deleted."""


def subspace_orbits(view: View, number: int, rng: np.random.Generator) -> Start | None:
    constraint = subspaces_for_orbits(view)
    if constraint is None:
        return None
    M = constraint.space_dimension
    N = view.problem.shape[1]
    for _ in range(GROUPS_TRIED):
        if rng.random() < MONOMIAL_SHARE:
            generators = monomial_group(M, 2 if constraint.dtype.kind == "f" else 4, constraint.dtype, rng)
        else:
            generators = affine_group(M, N, constraint.dtype, rng)
        bases = _union(constraint, generators, N, rng)
        if len(bases) >= N * (1 - MOST_LOOSE):
            vectors = constraint.directions(np.array(bases[:N]))
            while vectors.shape[1] < N:
                vectors = np.column_stack([vectors, deep_hole(constraint, vectors, rng)])
            return Start(vectors=vectors, doublings=DOUBLINGS)
    return None


def _union(
    constraint: OrthonormalGroups, generators: list[Symmetry], N: int, rng: np.random.Generator
) -> list[Frames]:
    most = N + int(rng.random() < 1 / 2) * int(MOST_EXTRA * N)
    bases: list[Frames] = []
    failures = 0
    while len(bases) < N and failures < ORBITS_TRIED:
        is_short = failures > 0 or rng.random() < SHORT_SHARE
        first = _fixed_subspace(constraint, _element(generators, rng) if is_short else None, rng)
        orbit = _orbit(first, generators, most - len(bases))
        if orbit and not _is_among(first, np.array(bases)):
            bases += orbit
        else:
            failures += 1
    return bases


def _element(generators: list[Symmetry], rng: np.random.Generator) -> Symmetry:
    first, *others = rng.integers(len(generators), size=rng.integers(LONGEST_WORD) + 1)
    element = generators[first]
    for other in others:
        element = generators[other].after(element)
    return element


def _fixed_subspace(
    constraint: OrthonormalGroups, element: Symmetry | None, rng: np.random.Generator
) -> Frames:
    """The leading eigenvectors of a random Hermitian matrix, once that is averaged over the element's powers."""
    M = constraint.space_dimension
    images = [gaussian((M, M), constraint.dtype, rng)]
    while element is not None and len(images) < MAX_ORDER:
        image = element(images[-1])
        if abs(np.vdot(image, images[0])) > SAME_LINE * np.vdot(image, image).real:
            break
        images.append(image)
    return leading_subspace(np.hstack(images), constraint.group_size)


def _is_among(basis: Frames, bases: Frames) -> bool:
    if not len(bases):
        return False
    overlaps = (np.abs(basis.conj().T @ bases) ** 2).sum(axis=(1, 2))
    return bool(overlaps.max() > SAME_LINE * basis.shape[1])


def _orbit(first: Frames, generators: list[Symmetry], most: int) -> list[Frames]:
    """It is empty if it has more than `most` subspaces."""
    bases = np.empty((most, *first.shape), first.dtype)
    bases[0] = first
    count = 1
    done = 0
    while done < count:
        for generator in generators:
            image = generator(bases[done])
            if not _is_among(image, bases[:count]):
                if count == most:
                    return []
                bases[count] = image
                count += 1
        done += 1
    return list(bases[:count])
