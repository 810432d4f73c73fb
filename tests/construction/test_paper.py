"""The worked example of Cahill, Fickus, Mixon, Poteet and Strawn, in floats and exactly."""

from collections import Counter
from fractions import Fraction as F
from itertools import pairwise

import numpy as np
import pytest
import sympy
from support import PENTAGON
from sympy import Matrix, sqrt

from framespace.construction import build_exact_frame, build_frame, corner_frames, explain
from framespace.eigensteps import vertices

r2, r3, r5, r6, r8 = map(sqrt, (2, 3, 5, 6, 8))
third, sixth = sympy.Rational(1, 3), sympy.Rational(1, 6)
x, y = sympy.symbols("x y")

PRINTED_FRAMES = {
    (0, F(1, 3)): [
        [1, 2 * third, -1 / r6, -sixth, sixth],
        [0, r5 / 3, r5 / r6, r5 / 6, -r5 / 6],
        [0, 0, 0, r5 / r6, r5 / r6],
    ],
    (0, F(2, 3)): [
        [1, third, -1 / r3, third, -third],
        [0, r8 / 3, r2 / r3, third / r2, -third / r2],
        [0, 0, 0, r5 / r6, r5 / r6],
    ],
    (F(1, 3), F(1, 3)): [
        [1, 2 * third, 0, -third, -third],
        [0, r5 / 3, 0, r5 / 3, r5 / 3],
        [0, 0, 1, 1 / r3, -1 / r3],
    ],
    (F(1, 3), 1): [
        [1, 0, 0, 1 / r3, -1 / r3],
        [0, 1, 2 * third, -third, -third],
        [0, 0, r5 / 3, r5 / 3, r5 / 3],
    ],
    (F(2, 3), F(2, 3)): [
        [1, third, third, -third, -1 / r3],
        [0, r8 / 3, third / r2, -third / r2, r2 / r3],
        [0, 0, r5 / r6, r5 / r6, 0],
    ],
}
INTERIOR = [(0.25, 0.6), (0.1, 0.4), (0.5, 0.7), (0.3, 0.9), (0.01, 0.66)]


def table_one(x, y):
    """Table 1, with a letter for the root of each factor."""
    a, b, c, d, e = np.sqrt([3 * y - 1, 2 + 3 * x - 3 * y, 2 - x - y, 5 - 3 * y, 4 - 3 * x - 3 * y])
    f, g, h, k, m, X, Y = np.sqrt([y - x, 1 - y, 2 - y, 4 - 3 * x, 2 - 3 * x, x, y])
    s3, s5 = np.sqrt([3, 5])
    third_vector = [
        (a * b * c - d * e * f) / (6 * g),
        (Y / h * a * b * c + h / Y * d * e * f) / (6 * g),
        s5 * X * k / (3 * Y * h),
    ]
    flipped = np.array(
        [
            -k * (a * c * e + d * f * b) / (12 * m * g),
            k * (h / Y * d * f * b - Y / h * a * c * e) / (12 * m * g),
            s5 * X * b * e / (6 * m * Y * h),
        ]
    )
    shared = np.array(
        [
            X * (d * c * e - a * f * b) / (4 * s3 * m * g),
            -X * (Y / h * a * f * b + h / Y * d * c * e) / (4 * s3 * m * g),
            s5 * k * f * c / (2 * s3 * m * Y * h),
        ]
    )
    return np.column_stack([[1, 0, 0], [1 - y, Y * h, 0], third_vector, shared + flipped, shared - flipped])


def test_the_eleven_inequalities():
    chains = [
        [x, 2 * third, 4 * third - x, 5 * third],
        [0, x, y, 4 * third - x, 2 - y, 5 * third],
        [0, y, 1, 2 - y],
    ]
    printed = [upper - lower for chain in chains for lower, upper in pairwise(chain)]
    names = {(3, 3): x, (2, 2): y}
    ours = [
        row.bound - sum(c * names[e] for e, c in row.coefficients.items()) for row in PENTAGON.inequalities()
    ]
    assert len(ours) == 11
    assert Counter(ours) == Counter(printed)


def test_the_pentagon():
    assert list(map(tuple, vertices(PENTAGON).points)) == list(PRINTED_FRAMES)


def test_the_five_frames_with_their_signs():
    printed = np.array(list(PRINTED_FRAMES.values()), dtype=float)
    assert np.abs(corner_frames(PENTAGON) - printed).max() < 1e-13
    typed = PENTAGON.table(np.array(list(PRINTED_FRAMES), dtype=float))
    assert np.abs(build_frame(typed) - printed).max() < 1e-13


@pytest.mark.parametrize("point", PRINTED_FRAMES)
def test_the_five_frames_exactly(point):
    frame = build_exact_frame(PENTAGON.table(point))
    assert frame == Matrix(PRINTED_FRAMES[point])
    assert frame * frame.T == 5 * third * sympy.eye(3)


@pytest.mark.parametrize("point", INTERIOR)
def test_table_one(point):
    assert np.abs(build_frame(PENTAGON.table(point)) - table_one(*point)).max() < 1e-13


@pytest.mark.slow
def test_table_one_symbolically():
    frame = build_exact_frame(PENTAGON.table([x, y]), at={x: "1/4", y: "3/5"})
    assert frame[:, 1] == Matrix([1 - y, sqrt(y) * sqrt(2 - y), 0])
    assert (frame * frame.T).expand().applyfunc(sympy.cancel) == 5 * third * sympy.eye(3)
    for point in INTERIOR:
        assert np.abs(sympy.lambdify((x, y), frame)(*point) - table_one(*point)).max() < 1e-13


@pytest.mark.parametrize("exact", [True, False])
def test_the_trace_and_the_last_basis(exact):
    steps = explain(PENTAGON.table([0, "1/3" if exact else 1 / 3]))
    assert [(s.I, s.J) for s in steps] == [((1, 2), (1, 2)), ((2,), (2,)), ((2, 3), (1, 3)), ((3,), (1,))]
    turn = [[r5 / r6, -1 / r6], [1 / r6, r5 / r6]]
    second = [[r5 / r6, -1 / r6, 0], [1 / r6, r5 / r6, 0], [0, 0, 1]]
    printed = [
        (steps[0].v, [2 * third, r5 / 3]),
        (steps[0].w, [r5 / r6, 1 / r6]),
        (steps[0].W, turn),
        (steps[0].next_basis, second),
        (steps[1].v, [1]),
        (steps[1].w, [1]),
        (steps[1].next_basis, second),
        (steps[2].v, [1 / r6, r5 / r6]),
        (steps[2].w, [r5 / 3, 2 * third]),
        (steps[2].W, turn),
        (steps[2].next_vector, [-sixth, r5 / 6, r5 / r6]),
        (
            steps[2].next_basis,
            [[-r5 / 6, r5 / r6, sixth], [5 * sixth, 1 / r6, -r5 / 6], [1 / r6, 0, r5 / r6]],
        ),
        (
            steps[3].next_basis,
            [[sixth, -r5 / 6, r5 / r6], [-r5 / 6, 5 * sixth, 1 / r6], [r5 / r6, 1 / r6, 0]],
        ),
    ]
    for ours, theirs in printed:
        assert (
            ours.tolist() == theirs if exact else np.abs(ours - np.array(theirs, dtype=float)).max() < 1e-13
        )
