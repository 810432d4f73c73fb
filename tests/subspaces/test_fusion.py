"""Whether fusion frames exist, against other sources, and that those which are built are right."""

import math
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import framespace as fs

HAIR = Fraction(1, 10**40)


def exists(M, dimensions, **options):
    """If it does, the result is checked too."""
    try:
        bases = fs.fusion_frame(M, dimensions, rng=0, **options)
    except fs.InfeasibleError:
        return False
    weights = [float(sympy.sympify(weight)) for weight in options.get("weights", [1] * len(dimensions))]
    found = np.linalg.eigvalsh(
        sum(w * basis @ basis.conj().T for w, basis in zip(weights, bases, strict=True))
    )
    wanted = options.get("spectrum", [np.dot(weights, dimensions) / M] * M)
    assert_allclose(
        found, sorted(float(sympy.sympify(value)) for value in wanted), rtol=0, atol=1e-12 * found.max()
    )
    for basis, K in zip(bases, dimensions, strict=True):
        assert_allclose(basis.conj().T @ basis, np.eye(K), atol=1e-13)
    return True


def by_the_classification(M, K, N):
    """Casazza, Fickus, Mixon, Wang and Zhou's test, which passes to the spatial and the Naimark complement."""
    K = min(K, M - K)
    if K == 0 or M % K == 0:
        return K == 0 or N * K >= M
    if math.ceil(M / K) + 1 != N:
        return math.ceil(M / K) < N
    return by_the_classification(N * K - M, K, N)


@pytest.mark.slow
@pytest.mark.parametrize("M", [3, 4, 5, 7, 8, 11])
def test_equal_dimensions(M):
    for K in range(1, M):
        for N in range(2, 8):
            assert exists(M, [K] * N, field=("real", "complex")[N % 2]) == by_the_classification(M, K, N), (
                K,
                N,
            )


def in_the_product(M, rectangles):
    """The partitions with at most M rows whose Littlewood-Richardson coefficient is positive, by Buch's lrcalc."""
    if not shutil.which("lrcalc"):
        pytest.skip("lrcalc is not installed")
    shapes = {tuple(rectangles[0])}
    for rectangle in rectangles[1:]:
        calls = [["lrcalc", "mult", "-r", *map(str, [M, *shape, "-", *rectangle])] for shape in shapes]
        listed = "".join(subprocess.check_output(call, text=True) for call in calls)
        shapes = {tuple(map(int, found.split(","))) for found in re.findall(r"\((.*)\)", listed)}
    return {shape + (0,) * (M - len(shape)) for shape in shapes}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("M", "dimensions", "weights"), [(4, [2, 2, 1], [3, 2, 2]), (5, [3, 2, 2], [2, 2, 1])]
)
def test_against_littlewood_richardson_coefficients(M, dimensions, weights):
    positive = in_the_product(M, [[weight] * K for K, weight in zip(dimensions, weights, strict=True)])
    total = int(np.dot(dimensions, weights))
    spectra = [
        values for values in combinations_with_replacement(range(total, -1, -1), M) if sum(values) == total
    ]
    assert 5 < len(positive) < len(spectra) - 5
    assert {
        values for values in spectra if exists(M, dimensions, weights=weights, spectrum=values)
    } == positive


@pytest.mark.parametrize(
    ("M", "dimensions", "options", "answer"),
    [
        (5, [3, 2, 2, 2], {}, True),
        (5, [4, 2, 2, 1], {}, False),
        (6, [4, 3, 2, 1], {}, False),
        (12, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], {}, True),
        (3, [2, 1, 2, 1], {"weights": ["sqrt(2)", "sqrt(2)", 1, 1]}, True),
        # The eigenvalues of two projections pair off around 1.
        (4, [2, 2], {"spectrum": [Fraction(3, 2) + HAIR, "5/4", "3/4", Fraction(1, 2) - HAIR]}, True),
        (4, [2, 2], {"spectrum": [Fraction(3, 2) + HAIR, Fraction(5, 4) - HAIR, "3/4", "1/2"]}, False),
        (4, [2, 2], {"spectrum": ["1+sqrt(2)/2", 1, 1, "1-sqrt(2)/2"]}, True),
    ],
)
def test_known_cases(M, dimensions, options, answer):
    assert exists(M, dimensions, **options) == answer


def test_a_measured_spectrum_on_the_edge_of_existence():
    rng = np.random.default_rng(0)
    bases = [np.linalg.qr(rng.standard_normal((6, K))).Q for K in (3, 2)]
    weights = rng.uniform(0.5, 2, 2).tolist()
    spectrum = np.linalg.eigvalsh(sum(w * basis @ basis.T for w, basis in zip(weights, bases, strict=True)))
    assert exists(6, [3, 2], weights=weights, spectrum=spectrum)


def test_the_reason_is_a_true_inequality():
    with pytest.raises(fs.InfeasibleError, match=r"λ_2 \+ λ_3 ≤ 2, but the given spectrum has 1/4 more"):
        fs.fusion_frame(4, [2, 2], spectrum=["3/2", "3/2", "3/4", "1/4"])


def test_the_seed_decides():
    first, again, other = (fs.chordal_distances(fs.fusion_frame(5, [2] * 5, rng=seed)) for seed in (0, 0, 1))
    assert np.array_equal(first, again)
    assert np.abs(first - other).max() > 0.01


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"dimensions": [4]}, "no subspace of dimension 4"),
        ({"dimensions": [1.5]}, "dimension"),
        ({"dimensions": [2, 2], "weights": [1]}, "2 subspaces but 1 weights"),
        ({"dimensions": [2, 2], "weights": [1, -1]}, "negative"),
        ({"dimensions": [2, 2], "spectrum": [2, 2]}, "must have 3 values"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        fs.fusion_frame(3, **arguments)
