"""Thresholds follow the type of the input, and exact input is decided exactly."""

from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from support import PENTAGON, harmonic

import framespace as fs
from framespace.eigensteps import Polytope

ROTATION = np.linalg.qr(np.random.default_rng(0).standard_normal((3, 3)))[0]
VANDERMONDE = np.vander(np.arange(1, 15), 10).T


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64])
def test_each_type_is_judged_at_its_own_precision(kind):
    untf = fs.random_untf(3, 5, rng=0).astype(kind)
    assert fs.naimark_complement(untf).shape == (2, 5)
    assert Polytope.of_frame(untf) == PENTAGON and Polytope.of_frame(untf).contains(fs.eigensteps_of(untf))
    assert fs.count_orthogonal_parts(ROTATION.astype(kind)) == 3
    assert fs.count_nonzero(ROTATION.astype(kind).T @ ROTATION.astype(kind)) == 3
    flat = (ROTATION[:, :2] @ harmonic([0, 1], 5).real).astype(kind)
    assert not fs.is_full_spark(flat) and fs.frame_bounds(flat)[0] == 0
    assert fs.mean_squared_error(flat) == fs.erasure_condition(list(flat)) == np.inf
    with pytest.raises(ValueError, match="span 2 of the 3"):
        fs.canonical_dual(flat)


def test_tables_in_single_precision():
    table = np.asarray(PENTAGON.table([0, "1/2"]), np.float32)
    assert PENTAGON.contains(table) and fs.face_dimension(PENTAGON, table) == 1
    assert not PENTAGON.contains(table.astype(float))
    assert fs.build_exact_frame(table)[0, 1] == sympy.Rational(1, 2)
    table[3, 0] = np.nextafter(table[3, 0], 2)
    assert fs.residual(PENTAGON, fs.build_frame(table, ROTATION.astype(np.float32))) < 1e-6
    with pytest.raises(ValueError, match="does not interlace"):
        fs.build_frame(table.astype(float))


@pytest.mark.slow
@pytest.mark.parametrize(
    "frame",
    [VANDERMONDE, VANDERMONDE.tolist(), VANDERMONDE * 1.0, VANDERMONDE * (1 + 1j), VANDERMONDE * F(1, 3)],
)
def test_distinct_nodes_give_full_spark(frame):
    frame = np.array(frame)
    assert fs.is_full_spark(frame) is True
    frame[:, -1] = frame[:, 0] - 3 * frame[:, 5]
    assert fs.is_full_spark(frame) is False


def test_exact_entries_that_floats_cannot_tell_apart():
    tiny, root = F(1, 10**30), sympy.sqrt(2)
    assert fs.is_full_spark([[[1, 1], [1, 1 + tiny]], [[1, 1], [1, 1]]]).tolist() == [True, False]
    assert fs.is_full_spark(sympy.Matrix([[root, 2], [1, root + tiny]]))
    assert not fs.is_full_spark(sympy.Matrix([[root, 2], [1, root]]))
    assert fs.count_nonzero([[1, tiny], [0, 1]]) == 3 and fs.count_orthogonal_parts([[1, tiny], [0, 1]]) == 1
    assert fs.count_orthogonal_parts([[10**15, 1], [0, 10**15]]) == 1
