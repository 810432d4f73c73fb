"""From bases to the lines of their projections and back, for the kernel's descent on subspaces.

A complex subspace is handled as the real one that its vectors b and ib span. Tables say which row of the point gives
each entry of a basis, and which entry of the projection gives each coordinate of a line.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from ....base.aliases import Floats, Indices, Numbers
from ....base.compiling.kernels import inlined, leaf
from ....base.compiling.lanes import Number, lanes_of, maximum, sqrt, zeros_for_lanes

TINY = 1e-280
"""It stands in for zero under a division or a logarithm."""


class Lift(NamedTuple):
    sources: Indices  # (vectors, width): the row of the point that holds each entry of the real basis
    signs: Floats
    places: Indices  # (coordinates, 2): the row and the column in the real projection
    weights: Floats  # which make the line a unit vector
    bases: Floats  # (blocks, vectors, width, LANES), orthonormal
    triangles: (
        Floats  # (blocks, vectors, vectors, LANES), from those to the given ones, with the diagonal inverted
    )
    pulls: Floats  # (vectors, width, LANES)
    lines: Floats  # (coordinates, blocks, LANES)
    slopes: Floats  # the gradient in the lines


def line_length(M: int, is_complex: bool) -> int:
    """The dimension of the symmetric or Hermitian matrices."""
    return M * M if is_complex else M * (M + 1) // 2


@functools.lru_cache(maxsize=8)
def _tables(M: int, K: int, is_complex: bool) -> tuple[Indices, Floats, Indices, Floats]:
    """The first four fields of a `Lift`."""
    sources = np.arange(M * K).reshape(K, M)
    signs = np.ones((K, M))
    places = np.column_stack(np.triu_indices(M))
    if is_complex:
        sources = np.block([[sources, sources + M * K], [sources + M * K, sources]])
        signs = np.block([[signs, signs], [-signs, signs]])
        places = np.vstack([places, np.column_stack(np.triu_indices(M, 1)) + np.array([M, 0])])
    weights = np.where(places[:, 0] == places[:, 1], 1, math.sqrt(2)) / math.sqrt(K)
    return sources, signs, np.ascontiguousarray(places), weights


def lift_for(M: int, K: int, is_complex: bool, blocks: int) -> Lift:
    tables = _tables(M, K, is_complex)
    vectors, width = tables[0].shape
    lines, slopes = zeros_for_lanes(2, line_length(M, is_complex), blocks)
    return Lift(
        *tables,
        bases=zeros_for_lanes(blocks, vectors, width),
        triangles=zeros_for_lanes(blocks, vectors, vectors),
        pulls=zeros_for_lanes(vectors, width),
        lines=lines,
        slopes=slopes,
    )


@inlined
def _dot(first: Numbers, second: Numbers) -> Number:
    total = 0.0
    for m in range(len(first)):
        total = total + first[m] * second[m]
    return total


@inlined
def _subtract(target: Numbers, factor: Number, other: Numbers) -> None:
    for m in range(len(target)):
        target[m] = target[m] - factor * other[m]


@leaf
def fill_lines(point: Floats, lift: Lift) -> None:
    vectors, width = lift.sources.shape
    for block in range(point.shape[1]):
        basis = lanes_of(lift.bases)[block]
        triangle = lanes_of(lift.triangles)[block]
        for k in range(vectors):
            for m in range(width):
                basis[k, m] = lift.signs[k, m] * lanes_of(point)[lift.sources[k, m], block]
            for j in range(k):
                triangle[k, j] = _dot(basis[k], basis[j])
                _subtract(basis[k], triangle[k, j], basis[j])
            triangle[k, k] = 1 / sqrt(maximum(_dot(basis[k], basis[k]), TINY))
            for m in range(width):
                basis[k, m] = basis[k, m] * triangle[k, k]
        for d in range(len(lift.places)):
            entry = 0.0
            for k in range(vectors):
                entry = entry + basis[k, lift.places[d, 0]] * basis[k, lift.places[d, 1]]
            lanes_of(lift.lines)[d, block] = lift.weights[d] * entry


@inlined
def _fill_pulls(lift: Lift, block: int) -> None:
    """The gradient in the orthonormal basis."""
    basis = lanes_of(lift.bases)[block]
    pulls = lanes_of(lift.pulls)
    for k in range(len(pulls)):
        for m in range(pulls.shape[1]):
            pulls[k, m] = 0.0
        for d in range(len(lift.places)):
            a, b = lift.places[d, 0], lift.places[d, 1]
            slope = lift.weights[d] * lanes_of(lift.slopes)[d, block]
            pulls[k, a] = pulls[k, a] + slope * basis[k, b]
            pulls[k, b] = pulls[k, b] + slope * basis[k, a]


@leaf
def pull_back(lift: Lift, gradient: Floats) -> None:
    """Turn the gradient in the lines into one in the point. A move within a subspace changes nothing."""
    vectors, width = lift.sources.shape
    pulls = lanes_of(lift.pulls)
    slope = lanes_of(gradient)
    for block in range(gradient.shape[1]):
        basis = lanes_of(lift.bases)[block]
        triangle = lanes_of(lift.triangles)[block]
        _fill_pulls(lift, block)
        for row in range(len(slope)):
            slope[row, block] = 0.0
        for k in range(vectors - 1, -1, -1):
            for j in range(vectors):
                _subtract(pulls[k], _dot(pulls[k], basis[j]), basis[j])
            for j in range(k + 1, vectors):
                _subtract(pulls[k], triangle[j, k], pulls[j])
            for m in range(width):
                pulls[k, m] = pulls[k, m] * triangle[k, k]
                row = lift.sources[k, m]
                slope[row, block] = slope[row, block] + lift.signs[k, m] * pulls[k, m]
