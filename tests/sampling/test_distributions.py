"""The samplers against exact moments and independent calculations. Each test also fails a biased sampler."""

import dataclasses
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
import scipy.stats
from reference import FOURTH_MOMENTS, PENTAGON_MOMENTS
from support import PENTAGON, THIN, UNEQUAL, agrees, graded, squared_inner

import framespace as fs
from framespace.construction import coherence
from framespace.eigensteps import Polytope, eigensteps_of, entry_ranges
from framespace.sampling import (
    diagnose,
    random_correlation,
    random_frames,
    random_hermitian,
    random_untf,
    sample_eigensteps,
)
from framespace.sampling.jobs import make_job
from framespace.sampling.walks import hit_and_run
from framespace.sampling.walks.infinite_mass import has_infinite_mass
from framespace.sampling.walks.mixing import Schedule

pytestmark = pytest.mark.filterwarnings("error")


def has_pentagon_moments(tables):
    x, y = tables[:, 3, 2], tables[:, 2, 1]
    return all(map(agrees, [x, y, x * x, y * y, x * y], PENTAGON_MOMENTS))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "hit-and-run", "rotations"])
def test_uniform_on_the_pentagon(method):
    assert has_pentagon_moments(sample_eigensteps(PENTAGON, 200_000, method=method, rng=1))


def test_lp_and_real_frames_are_not_uniform():
    assert not has_pentagon_moments(sample_eigensteps(PENTAGON, 20_000, method="lp", rng=1))
    assert not has_pentagon_moments(eigensteps_of(random_untf(3, 5, 20_000, rng=1)))


def has_natural_moments(frames, field):
    M = frames.shape[1]
    pairs = [squared_inner(frames, i, j) for i, j in [(0, 1), (2, 3), (3, 4)]]
    return all(agrees(g, (5 / M - 1) / 4) and agrees(g**2, FOURTH_MOMENTS[field, M]) for g in pairs)


@pytest.mark.slow
@pytest.mark.parametrize("M", [2, 3])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_natural_moments(M, field):
    assert has_natural_moments(random_untf(M, 5, 200_000, field=field, rng=2), field)
    on_uniform_eigensteps = fs.build_random_frame(
        sample_eigensteps(Polytope.untf(M, 5), 200_000, rng=2), field=field, rng=3
    )
    assert has_natural_moments(on_uniform_eigensteps, field) == (field == "complex")


def same_means(one, other):
    """Whether every column has the same mean in two sets of nearly independent draws."""
    errors = np.hypot(*(draws.std(axis=0) / np.sqrt(len(draws)) for draws in (one, other)))
    return (np.abs(one.mean(axis=0) - other.mean(axis=0)) <= 4.5 * errors).all()


def plan_for(polytope, keep, field, method):
    return make_job(polytope, 10**6, keep, field, method, 0).plan


def without_burn_in(plan):
    return replace(plan, schedules=tuple(replace(schedule, burn_in=0) for schedule in plan.schedules))


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_first_draws_have_the_exact_moments(field):
    rng = np.random.default_rng(3)
    assert has_natural_moments(
        np.array([random_untf(3, 5, field=field, rng=rng) for _ in range(1500)]), field
    )


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_first_rotated_frames_are_burnt_in(field):
    polytope, rng = graded(4, 24, 2), np.random.default_rng(3)

    def overlaps(frames):
        return np.log(np.abs(frames.conj().mT @ frames)[:, *np.triu_indices(polytope.N, 1)])

    later = overlaps(random_frames(polytope, 12_000, field=field, rng=rng))
    firsts = np.array([random_frames(polytope, field=field, rng=rng) for _ in range(3000)])
    assert same_means(overlaps(firsts), later)
    hasty = replace(plan_for(polytope, "frames", field, "auto"), schedules=(Schedule(0, 4),))
    assert not same_means(
        overlaps(np.concatenate([hasty.draw(1, rng)["frames"] for _ in range(3000)])), later
    )


@pytest.mark.slow
def test_first_tables_of_hit_and_run_are_burnt_in():
    polytope, rng, chains = Polytope.untf(3, 24), np.random.default_rng(3), hit_and_run.CHAINS["complex"]
    later = polytope.point(sample_eigensteps(polytope, 30_000, method="rotations", rng=rng))
    firsts = [sample_eigensteps(polytope, chains, method="hit-and-run", rng=rng) for _ in range(600)]
    assert same_means(polytope.point(np.concatenate(firsts)), later)
    hasty = without_burn_in(plan_for(polytope, "eigensteps", None, "hit-and-run"))
    assert not same_means(
        polytope.point(np.concatenate([hasty.draw(chains, rng)["eigensteps"] for _ in range(600)])), later
    )


def same_gram_moments(one, other, pairs):
    return all(
        agrees(squared_inner(one, *p) ** k, squared_inner(other, *p) ** k) for p in pairs for k in (1, 2)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "polytope",
    [
        UNEQUAL,
        Polytope([7, 4, 2], [1, 4, 2, 3, "5/2", "1/2"]),
        Polytope([6, 5, 4, 3, 2, 1], [5, 2] * 3),
        THIN,
    ],
    ids=str,
)
def test_rotations_and_hit_and_run_agree_on_complex_frames(polytope):
    rotated, built = (
        random_frames(polytope, 40_000, field="complex", method=m, rng=4)
        for m in ("rotations", "hit-and-run")
    )
    pairs = [(0, 2), (1, 3)]
    assert same_gram_moments(rotated, built, pairs)
    assert not same_gram_moments(
        rotated,
        fs.build_random_frame(
            sample_eigensteps(polytope, 40_000, method="lp", rng=4), field="complex", rng=4
        ),
        pairs,
    )


def test_real_walk_against_rejection_sampling():
    """Independent directions in the plane, kept when the two eigenvalues are within 0.01 of those wanted."""
    lengths, rng = np.array([3, 2, 1.5, 1, 0.5]), np.random.default_rng(5)
    angles = rng.uniform(0, 2 * np.pi, (3_000_000, 5)).astype(np.float32)
    gaps = np.hypot(np.cos(2 * angles) @ lengths, np.sin(2 * angles) @ lengths)
    angles = angles[np.abs(gaps - 2.6) < 0.02]
    accepted = np.sqrt(lengths) * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    polytope, pairs = Polytope([5.3, 2.7], lengths), [(0, 1), (1, 2), (3, 4), (0, 4)]
    assert same_gram_moments(random_frames(polytope, 100_000, rng=rng), accepted, pairs)
    assert not same_gram_moments(
        random_frames(polytope, 100_000, method="hit-and-run", rng=rng), accepted, pairs
    )


def test_real_walk_against_quadrature():
    """For three vectors, λ(2;1) has the density of a corner of a random orthogonal conjugation."""
    spectrum, lengths = np.array([6, 3, 1]), [4.5, 3.3, 2.2]
    low, high = 4.8, 6
    x = (low + high) / 2 + (high - low) / 2 * np.cos((np.arange(2000) + 0.5) * np.pi / 2000)
    y = 7.8 - x
    poles = np.abs((x[:, None] - spectrum) * (y[:, None] - spectrum)).prod(axis=1) * (x - 4.5) * (4.5 - y)
    mean = np.average(x, weights=(x - y) * np.sqrt((x - low) * (high - x) / poles))
    polytope = Polytope(spectrum, lengths)
    assert agrees(eigensteps_of(random_frames(polytope, 200_000, rng=6))[:, 2, 0], mean)
    assert not agrees(sample_eigensteps(polytope, 200_000, rng=6)[:, 2, 0], mean)


@pytest.mark.parametrize("field", ["real", "complex"])
def test_frames_point_every_way(field):
    frames = random_frames(UNEQUAL, 20_000, field=field, rng=7)
    assert agrees(np.abs(frames[:, 0, 0]) ** 2, 4 / 3) and not agrees(np.abs(frames[:, 0, 0]) ** 2, 1.4)
    assert agrees(np.vecdot(frames[:, :, 0], frames[:, :, 1]).real, 0)


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(
    "polytope",
    [
        *(Polytope.untf(*shape) for shape in [(2, 5), (3, 6), (4, 8), (5, 10), (4, 12), (10, 30)]),
        UNEQUAL,
        THIN,
        graded(6, 60, 3),
    ],
    ids=lambda polytope: f"{polytope.M}x{polytope.N}",
)
def test_draws_are_practically_independent(polytope, field):
    """Symmetric functions are the strict test, since the shuffle and the final rotation cannot help them."""
    frames = random_frames(polytope, 12_000, field=field, rng=8)
    fourth_powers = (np.abs(frames.conj().mT @ frames) ** 4).sum(axis=(1, 2))
    values = np.column_stack([coherence(frames), fourth_powers, squared_inner(frames, 0, -1)])
    assert diagnose(values).ess > 0.7 * len(frames)
    assert diagnose(values.repeat(2, axis=0)).ess < 0.7 * 2 * len(frames)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(3, 6), (4, 8), (2, 12), (6, 16)])
def test_real_hit_and_run_is_thinned_enough_and_agrees_with_rotations(shape):
    polytope = Polytope.untf(*shape)
    walked, rotated, uniform = (
        polytope.point(sample_eigensteps(polytope, 16_000, rng=9, **how))
        for how in ({"field": "real"}, {"field": "real", "method": "rotations"}, {})
    )
    assert diagnose(walked).ess > 0.7 * 16_000
    assert same_means(walked, rotated) and not same_means(uniform, rotated)


@pytest.mark.parametrize("shape", [(2, 12), (4, 10), (3, 24), (8, 16)])
def test_hit_and_run_is_thinned_enough(shape):
    assert (
        diagnose(sample_eigensteps(Polytope.untf(*shape), 8000, method="hit-and-run", rng=9)).ess > 0.7 * 8000
    )


def test_a_walk_that_cannot_mix_is_refused_and_auto_avoids_it():
    """Here two rows are tied to within 1e-10, so a move in either alone is as short as that."""
    polytope = Polytope([4, 3, 2, 1], [2, 2, 4 - 1e-10, 2 + 1e-10])
    for _ in range(2):
        with pytest.raises(ValueError, match="does not mix"):
            sample_eigensteps(polytope, 3, method="hit-and-run", rng=0)
    assert diagnose(sample_eigensteps(polytope, 8000, rng=0)).ess > 0.7 * 8000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spectrum", "lengths"),
    [
        ([2, 2], [1] * 4),
        ([3, 2, 1], [2] * 3),
        ([5, 5], [1, 2, 3, 4]),
        ([5, 3, 3, 1], [4, 3, "5/2", "5/2"]),
        ([2, 1], [1] * 3),
    ],
)
def test_infinite_mass_is_refused_and_hit_and_run_shuffles_frames_on_uniform_eigensteps(spectrum, lengths):
    polytope = Polytope(spectrum, lengths)
    with pytest.raises(ValueError, match="infinite mass"):
        random_frames(polytope, rng=0)
    frames = random_frames(polytope, 20_000, method="hit-and-run", rng=0)
    box = np.random.default_rng(0).uniform(
        *np.array(list(entry_ranges(polytope, polytope.coordinates).values()), float).T,
        (40_000, polytope.dimension),
    )
    built, rng = (
        fs.build_random_frame(polytope.table(box[polytope.contains(polytope.table(box))]), rng=1),
        np.random.default_rng(2),
    )
    orders = [order for order in permutations(range(polytope.N)) if [lengths[n] for n in order] == lengths]
    uniform = polytope.point(
        eigensteps_of(np.take_along_axis(built, rng.choice(orders, len(built))[:, None], axis=2))
    )

    def moments(points):
        return np.hstack([points, (points - uniform.mean(axis=0)) ** 2])

    assert same_means(moments(polytope.point(eigensteps_of(frames))), moments(uniform))
    mixtures = random_frames(polytope, 20_000, method="lp", rng=0)
    assert not same_means(moments(polytope.point(eigensteps_of(mixtures))), moments(uniform))
    random_frames(polytope, field="complex")


@pytest.mark.parametrize(
    "lengths", [[2, 2, 2], [2.5, 2, 1.5], [2.6, 1.8, 1.6], [2.2, 2.2, 1.6], [1.5, 2.5, 2]]
)
def test_the_mass_is_called_infinite_where_the_density_has_no_integral(lengths):
    """For three vectors the density of x = λ(2;1) is explicit. A sum that grows with its nodes diverges."""
    spectrum, trace = np.array([3, 2, 1]), lengths[0] + lengths[1]
    low, high = max(2, trace - 2, *lengths[:2]), min(3, trace - 1)

    def mass(nodes):
        x = (low + high) / 2 + (high - low) / 2 * np.cos((np.arange(nodes) + 0.5) * np.pi / nodes)
        y = trace - x
        poles = np.abs((x[:, None] - spectrum) * (y[:, None] - spectrum)).prod(axis=1)
        return np.mean(
            (x - y) * np.sqrt((x - low) * (high - x) / (poles * (x - lengths[0]) * (lengths[0] - y)))
        )

    assert has_infinite_mass(Polytope(spectrum, lengths)) == (mass(10_000) > 1.1 * mass(100))


def test_correlation_matrices_treat_all_pairs_alike_where_scipy_does_not():
    spectrum, rng = [5 / 3] * 3 + [0, 0], np.random.default_rng(10)
    ours = random_correlation(spectrum, 50_000, rng=rng)
    assert agrees(ours[:, 0, 1] ** 2, 1 / 6) and agrees(ours[:, 3, 4] ** 4, FOURTH_MOMENTS["real", 3])
    theirs = np.array([scipy.stats.random_correlation.rvs(spectrum, random_state=rng) for _ in range(2000)])
    assert not agrees(theirs[:, 0, 1] ** 2, 1 / 6)


def test_hermitian_matrices_are_shifted_gram_matrices():
    matrices = random_hermitian([-1, 2 / 3, 2 / 3, -1, 2 / 3], [0] * 5, 50_000, field="complex", rng=11)
    assert agrees(np.abs(matrices[:, 0, 4]) ** 4, FOURTH_MOMENTS["complex", 3])
    assert not agrees(np.abs(matrices[:, 0, 4]) ** 4, FOURTH_MOMENTS["real", 3])


def test_frames_on_uniform_tables_treat_equal_vectors_alike():
    polytope = Polytope.untf(2, 4)
    matrices = np.abs(random_correlation([1.5, 1, 0.5], 40_000, method="hit-and-run", rng=0))
    drawn = random_frames(polytope, 40_000, method="hit-and-run", rng=0)
    assert agrees(matrices[:, 0, 1], matrices[:, 1, 2]) and agrees(matrices[:, 0, 1], matrices[:, 0, 2])
    unshuffled = fs.build_random_frame(sample_eigensteps(polytope, 40_000, rng=0), rng=0)
    for frames, alike in ((drawn, True), (unshuffled, False)):
        assert agrees(squared_inner(frames, 0, 1) ** 2, squared_inner(frames, 0, 2) ** 2) == alike


@pytest.mark.slow
def test_real_frames_close_to_a_split_are_thinned_enough():
    spectrum = "5 201/50 401/100 3 3 101/100 7/100 1/25 3/100 1/50".split()
    lengths = (
        ["478111/120000"] * 4
        + ["182893/120000", "12379/12000", "1498/1875", "94981/120000"]
        + ["701/24000"] * 4
    )
    polytope, size = Polytope(spectrum, lengths), 6000
    plan = plan_for(polytope, "frames", "real", "auto")
    hasty = dataclasses.replace(
        plan, schedules=tuple(dataclasses.replace(s, thinning=100) for s in plan.schedules)
    )
    for drawing, enough in ((plan, True), (hasty, False)):
        slowest = eigensteps_of(drawing.draw(size, np.random.default_rng(0))["frames"])[:, 8, 7]
        assert (np.corrcoef(slowest[1:], slowest[:-1])[0, 1] < 0.04 + 3 / size**0.5) == enough
