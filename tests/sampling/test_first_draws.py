"""The law of the first draw on new data, and correlation matrices for a batch of spectra."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, signal, stats

import framespace as fs
from framespace.sampling.walks.mixing import Schedule, longest_time

LEAST_P_VALUE = 1e-3
STANDARD_ERRORS = 4.5


def agree(one, other):
    """Whether paired rows have the same means."""
    differences = one - other
    errors = differences.std(axis=0) / np.sqrt(len(differences))
    return (np.abs(differences.mean(axis=0)) <= STANDARD_ERRORS * errors).all()


def independent_vectors(count, M, lengths, field="real"):
    parts = np.random.default_rng(0).standard_normal((2, count, M, len(lengths)))
    vectors = parts[0] + 1j * parts[1] if field == "complex" else parts[0]
    return vectors * np.sqrt(lengths) / np.linalg.norm(vectors, axis=1, keepdims=True)


def shapes_of(matrices):
    sizes = np.abs(matrices[:, *np.triu_indices(matrices.shape[1], 1)])
    return np.column_stack(
        [sizes[:, 0], sizes.max(axis=1), (sizes**4).sum(axis=1), np.log(sizes.min(axis=1))]
    )


def cut_short(monkeypatch):
    monkeypatch.setattr("framespace.sampling.walks.rotation_pilot.schedule", lambda *_: Schedule(0, 1))


def one_by_one(spectra, rng):
    return np.array([fs.random_correlation(spectrum, rng=rng) for spectrum in spectra])


def as_a_batch(spectra, rng):
    return fs.random_correlation(spectra, rng=rng)


@pytest.mark.slow
@pytest.mark.parametrize("draw", [one_by_one, as_a_batch])
@pytest.mark.parametrize(("dimension", "size"), [(4, 3), (3, 5), (12, 10), (5, 30)])
def test_an_lkj_matrix_keeps_its_law_when_it_is_redrawn_from_its_spectrum(dimension, size, draw):
    vectors = independent_vectors(3000, dimension, np.ones(size))
    originals = vectors.mT @ vectors
    spectra = np.linalg.eigvalsh(originals)
    rng = np.random.default_rng(1)
    ours = draw(spectra, rng)
    assert agree(shapes_of(ours), shapes_of(originals))
    # This is the law of the inner product of two independent unit vectors.
    law = stats.beta((dimension - 1) / 2, (dimension - 1) / 2, loc=-1, scale=2)
    assert stats.kstest(ours[:, 0, 1], law.cdf).pvalue > LEAST_P_VALUE
    biased = np.array([stats.random_correlation.rvs(row, rng, tol=1e-10) for row in np.abs(spectra)])
    assert not agree(shapes_of(biased), shapes_of(originals))


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_independent_vectors_of_graded_lengths_keep_their_law_when_they_are_redrawn(field, monkeypatch):
    originals = independent_vectors(250, 4, 3.0 ** -np.arange(9), field)
    polytopes = [fs.Polytope.of_frame(frame) for frame in originals]
    rng = np.random.default_rng(1)

    def log_cosines(frames):
        units = frames / np.linalg.norm(frames, axis=1, keepdims=True)
        return np.log(np.abs(units.conj().mT @ units)[:, *np.triu_indices(9, 1)])

    def redrawn():
        return np.array([fs.random_frames(polytope, field=field, rng=rng) for polytope in polytopes])

    assert agree(log_cosines(redrawn()), log_cosines(originals))
    cut_short(monkeypatch)
    assert not agree(log_cosines(redrawn()), log_cosines(originals))


def first_tables(polytope, field, count):
    rng = np.random.default_rng(1)
    return fs.eigensteps_of(
        np.array([fs.random_frames(polytope, field=field, rng=rng) for _ in range(count)])
    )


@pytest.mark.slow
def test_first_complex_draws_on_data_that_nearly_split_have_the_exact_centroid(monkeypatch):
    gap = Fraction(1, 10**7)
    polytope = fs.Polytope([10, 6 + gap, 3, 2 - gap], [9, 7, 2, 1, 1, 1])
    centroid = polytope.point(fs.centroid(polytope).astype(float))
    assert agree(polytope.point(first_tables(polytope, "complex", 800)), centroid)
    cut_short(monkeypatch)
    assert not agree(polytope.point(first_tables(polytope, "complex", 800)), centroid)


@pytest.mark.slow
def test_first_real_draws_on_data_that_nearly_split_have_the_arcsine_law():
    """The one free entry has a range of the gap, and the density has an inverse square root at each end."""
    gap = Fraction(1, 10**7)
    polytope = fs.Polytope([6, 3, 1], [5, 4 - gap, 1 + gap])
    real, complex_ = (
        (6 - first_tables(polytope, field, 800)[:, 2, 0]) / float(gap) for field in ("real", "complex")
    )
    assert stats.kstest(real, "arcsine").pvalue > LEAST_P_VALUE > stats.kstest(complex_, "arcsine").pvalue


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(
    ("spectrum", "lengths"),
    [
        ([4, 2], ["3.9999999999", "0.5000000001", "1/2", "1/2", "1/2"]),
        ([1, "1e-7"], ["0.9999999", "1e-7", "6e-8", "4e-8"]),
        ([1, 1, 1], ["0.9", "0.8", "0.7", "0.599999", "0.000001"]),
    ],
)
def test_the_rounding_of_a_fixed_quantity_is_not_taken_for_slow_mixing(spectrum, lengths, field):
    polytope = fs.Polytope(spectrum, lengths)
    chunk = next(fs.iter_samples(polytope, 1, field=field, method="rotations", rng=0))
    assert chunk.settings["thinning"][0] < 200


@pytest.mark.slow
def test_the_turning_of_long_vectors_in_a_large_eigenspace_is_not_taken_for_slow_mixing():
    """The longest vectors are nearly eigenvectors. How they lie within their eigenspace is drawn afresh each time."""
    lengths = np.linspace(0.995, 0.3, 90)
    spectrum = [1] * 50 + [(lengths.sum() - 50) / 12] * 12
    chunk = next(
        fs.iter_samples(fs.Polytope(spectrum, lengths), 1, field="complex", method="rotations", rng=0)
    )
    assert chunk.settings["thinning"][0] < 600


def law_of_the_log_of_the_least_correlation(spectrum):
    """Three correlations are uniform, given their sum of squares p and their product q. This integrates two out."""
    offsets = np.array(spectrum) - 1
    p = (offsets**2).sum() / 2
    q = abs(offsets.prod()) / 2

    def root(equation):
        return optimize.brentq(lambda log: equation(np.exp(log)) - q, np.log(q), np.log(p / 3) / 2)

    # The least, c, is smallest when the other two are equal, and largest when it equals one of them.
    lowest = root(lambda c: c * (p - c * c) / 2)
    highest = root(lambda c: c * c * np.sqrt(p - 2 * c * c))
    # The density of log c is 1/√((p − c²)² − 4q²/c²). Squared steps take away its pole at the lower end.
    steps = (np.arange(20_000) + 0.5) / 20_000
    logs = lowest + (highest - lowest) * steps**2
    squares = np.exp(2 * logs)
    mass = np.cumsum(steps / np.sqrt((p - squares) ** 2 - 4 * q**2 / squares))
    return lambda values: np.interp(values, logs, mass / mass[-1])


def from_random_frames(spectra, rng):
    polytope = fs.Polytope(spectra[0], [1, 1, 1])
    frames = np.array([fs.random_frames(polytope, rng=rng) for _ in spectra])
    return frames.mT @ frames


@pytest.mark.slow
@pytest.mark.parametrize("draw", [one_by_one, as_a_batch, from_random_frames])
@pytest.mark.parametrize("gap", [1e-3, 1e-9])
def test_first_draws_near_infinite_mass(gap, draw):
    spectra = np.tile([1.5, 1 + gap, 0.5 - gap], (2000, 1))
    law = law_of_the_log_of_the_least_correlation(spectra[0])

    def p_value(matrices):
        return stats.kstest(np.log(np.abs(matrices).min(axis=(1, 2))), law).pvalue

    on_uniform_tables = fs.random_correlation(spectra[0], len(spectra), method="hit-and-run", rng=0)
    assert p_value(draw(spectra, np.random.default_rng(0))) > LEAST_P_VALUE > p_value(on_uniform_tables)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.8])
def test_the_pilot_finds_the_time_of_an_autoregression(correlation):
    noise = np.random.default_rng(0).standard_normal((1, 16, 1000))
    series = signal.lfilter([1], [1, -correlation], noise)
    # Sokal's error for a window of five such times is 14% at the largest.
    assert longest_time(series) == pytest.approx((1 + correlation) / (1 - correlation), rel=0.25)


def test_chains_that_disagree_are_slow_and_rounding_is_no_movement():
    noise = np.random.default_rng(0).standard_normal((1, 16, 64))
    assert longest_time(noise + np.arange(16)[:, None] % 2) > 10
    assert longest_time(1 + 1e-15 * noise) == 0


KINDS = [
    [2.5, 1.2, 0.3, 0, 1],
    [1, 1, 1, 1, 1],
    [5, 0, 0, 0, 0],
    [1.25, 1.25, 1.25, 1.25, 0],
    [3, 0.5, 0.5, 0.5, 0.5 + 1e-15],
    [2.5, 2.5, 0, 0, -1e-16],
    [1 + 3e-9, 1 + 2e-9, 1 - 1e-9, 1 - 1.5e-9, 1 - 2.5e-9],
]


@pytest.mark.parametrize("draw", [one_by_one, as_a_batch])
def test_each_matrix_has_its_own_spectrum(draw):
    matrices = draw(KINDS, np.random.default_rng(0))
    assert np.abs(np.linalg.eigvalsh(matrices) - np.sort(KINDS)).max() < 1e-12
    assert (matrices == matrices.mT).all() and (np.diagonal(matrices, axis1=1, axis2=2) == 1).all()


@pytest.mark.parametrize(
    ("spectra", "size", "method", "shape"),
    [
        ([[1.0]], None, "auto", (1, 1)),
        ([[1.5, 0.5]], None, "auto", (2, 2)),
        ([[1.5], [0.5]], None, "auto", (2, 2)),
        ([[1.5, 0.5], [2, 0], [1, 1]], None, "auto", (3, 2, 2)),
        ([["5/2", "1/3", "1/6"], [2, "1/2", "1/2"]], (4, 1), "auto", (4, 1, 2, 3, 3)),
        ([[2.5, 0.3, 0.2], [1.8, 1.2, 0]], 20, "auto", (20, 2, 3, 3)),
        ([[1.5, 1, 0.5], [1.8, 1.2, 0]], None, "hit-and-run", (2, 3, 3)),
        (np.tile(np.float32([2.1, 0.7, 0.2]), (2, 1, 1)), None, "auto", (2, 1, 3, 3)),
        (np.empty((0, 3)), 2, "auto", (2, 0, 3, 3)),
        ([2.5, 0.3, 0.2], 0, "auto", (0, 3, 3)),
    ],
)
def test_the_axes_of_a_batch_follow_those_of_the_size(spectra, size, method, shape):
    matrices = fs.random_correlation(spectra, size, method=method, rng=0)
    assert matrices.shape == shape
    wanted = np.vectorize(lambda value: float(Fraction(str(value))), otypes=[float])(spectra)
    wanted = wanted.ravel() if len(shape) == 2 else wanted
    assert np.allclose(np.linalg.eigvalsh(matrices), np.sort(wanted), atol=1e-6)


@pytest.mark.parametrize("size", [None, 20])
@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ([2, 1, 1], r"spectrum\[1\]: .*sum to 4"),
        ([3, 1, -1], r"spectrum\[1\]: eigenvalue 3 is negative"),
        ([np.nan, 1, 1], r"spectrum\[1\]: eigenvalue 1"),
        ([1.5, 1, 0.5], r"spectrum\[1\]: .*infinite mass"),
        ([1, 1], "the same number of eigenvalues"),
    ],
)
def test_a_bad_spectrum_in_a_batch_is_named(second, cause, size):
    with pytest.raises(ValueError, match=cause):
        fs.random_correlation([[2.5, 0.3, 0.2], second], size)


@pytest.mark.slow
def test_workers_do_not_change_a_batch():
    spectra = np.random.default_rng(0).dirichlet(np.ones(130), 150) * 130
    matrices = fs.random_correlation(spectra, rng=0)
    assert (matrices == fs.random_correlation(spectra, rng=0, workers=2)).all()
    assert np.abs(np.linalg.eigvalsh(matrices) - np.sort(spectra)).max() < 1e-12
