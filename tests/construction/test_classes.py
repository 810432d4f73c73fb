"""Classes of corner frames, and the families of frames that share a table."""

from collections import defaultdict
from fractions import Fraction as F
from itertools import permutations, product

import numpy as np
import pytest
import scipy.linalg
from hypothesis import example, given, settings, strategies as st
from support import PENTAGON, integer_polytopes

import framespace as fs
from framespace import Polytope
from framespace.construction.classes import class_labels


@pytest.mark.parametrize(("M", "N", "count"), [(3, 5, 2), (3, 6, 2), (3, 7, 12), (3, 9, 46), (4, 9, 304)])
def test_published_numbers_of_classes(M, N, count):
    classes = fs.corner_classes(Polytope.untf(M, N))
    members = np.concatenate([found.members for found in classes])
    assert len(classes) == count and sorted(members) == list(range(fs.count_vertices(Polytope.untf(M, N))))
    assert all(found.representative.index in found.members for found in classes)


def least_gram(frame):
    """The least Gram matrix over every order and every choice of signs."""
    gram, N = frame.T @ frame, frame.shape[1]
    signs = np.array(list(product([1, -1], repeat=N)))
    forms = (
        gram[np.ix_(order, order)] * signs[:, :, None] * signs[:, None] for order in permutations(range(N))
    )
    return min(min(map(tuple, form.round(8).reshape(len(signs), -1).tolist())) for form in forms)


@pytest.mark.slow
@settings(max_examples=25)
@given(integer_polytopes(5).filter(lambda polytope: polytope.N <= 5))
@example(Polytope([7, 5, 3], [4, 1, 5, 2, 3]))
@example(Polytope([2.2360679, 1.7320508, 1.0318813], [1] * 5))
def test_classes_agree_with_trying_everything(polytope):
    groups = defaultdict(list)
    for index, frame in enumerate(fs.corner_frames(polytope)):
        groups[least_gram(frame)].append(index)
    assert [found.members.tolist() for found in fs.corner_classes(polytope)] == list(groups.values())


def test_a_corner_drawn_twice_is_in_one_class():
    corners = fs.vertices(Polytope([7, 5, 3], [4, 1, 5, 2, 3]))[np.array([2, 0, 2, 1])]
    assert class_labels(corners, fs.build_frame(np.array(corners, dtype=float))).tolist() == [0, 1, 0, 2]


def test_frames_that_floats_cannot_tell_apart():
    def sizes(e):
        return [
            len(found.members) for found in fs.corner_classes(Polytope([4, 3, 2, 1], [4 - e, 2 + e, 2, 2]))
        ]

    assert sizes(F(1, 10**40)) == sizes(F(1, 100))


def test_published_family_dimensions():
    tables = [PENTAGON.table(point) for point in (["1/3", 1], ["2/3", "2/3"], [0, "1/3"], [0.25, 0.6])]
    assert [fs.family_dimension(table) for table in tables] == [1, 1, 0, 0]
    assert [fs.family_dimension(table, field="complex") for table in tables] == [2, 2, 0, 2]
    catalogue = fs.corner_catalogue(Polytope.untf(3, 7))
    assert np.bincount(catalogue.family_dimension).tolist() == [30, 36, 13, 2]
    assert np.bincount(catalogue.complex_family_dimension).tolist() == [30, 0, 28, 8, 10, 2, 3]
    computed = fs.eigensteps_of(catalogue.frames)
    assert np.array_equal(fs.family_dimension(computed), catalogue.family_dimension)


@pytest.mark.slow
@settings(max_examples=30)
@given(integer_polytopes(), st.sampled_from(["real", "complex"]), st.integers(0, 99))
def test_the_dimension_is_the_rank_of_a_derivative(polytope, field, seed):
    """Moduli and triple products of the Gram matrix tell generic frames apart, and ignore phases."""
    table = np.asarray(fs.random_vertices(polytope, 1 + seed % 2, rng=seed), float).mean(axis=0)
    rng, blocks = np.random.default_rng(seed), np.isclose(table[1:-1, :, None], table[1:-1, None, :])

    def skew():
        matrices = (
            rng.standard_normal(blocks.shape)
            + (1j * rng.standard_normal(blocks.shape) if field == "complex" else 0)
        ) * blocks
        return matrices - matrices.conj().mT

    def invariants(generators):
        frame = fs.build_frame(table, None, scipy.linalg.expm(generators) if len(generators) else None)
        gram = frame.conj().T @ frame
        cycles = np.einsum("ij,jk,kl,li->ijkl", gram, gram, gram, gram) / (np.trace(gram).real or 1) ** 4
        return np.append(cycles.real, cycles.imag)

    start, h = skew() / 2, 1e-6
    slopes = [
        (invariants(start + h * d) - invariants(start - h * d)) / h for d in (skew() for _ in range(25))
    ]
    assert np.linalg.matrix_rank(slopes, tol=1e-9) == fs.family_dimension(table, field=field)


def test_orthogonal_pairs_and_parts_need_no_basis_and_no_whole_gram_matrix():
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((3, 3)))[0]
    frame = np.hstack([np.tile(np.eye(3), 300), np.zeros((3, 1)), [[1], [1], [0]]])
    assert fs.count_orthogonal_pairs(rotation @ frame) == 3 * 300**2 + 300
    assert fs.count_orthogonal_parts(rotation @ frame) == 2
