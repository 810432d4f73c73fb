"""A call gives the natural law of its field, or another law by name, or an error that names the way out."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from support import agrees, completions, integer_polytopes, random_completion, squared_inner, standard_error

import framespace as fs
from framespace import Polytope
from framespace.sampling.density import real_factors
from framespace.sampling.walks.infinite_mass import has_infinite_mass

pytestmark = pytest.mark.filterwarnings("error")

THIN_COMPLETION = Polytope([5, 4, 3, 2], ["2", "2", "3.9999", "2.0001"], initial_spectrum=[1] * 4)


def is_near(values, mean, error):
    return abs(values.mean() - mean) <= 4.5 * np.hypot(standard_error(values), error)


def test_a_survey_follows_the_real_law():
    found = fs.survey(Polytope.untf(3, 7), 40_000, rng=0)
    uniform = fs.survey(Polytope.untf(3, 7), 40_000, method="hit-and-run", rng=0)
    for survey, is_natural in ((found, True), (uniform, False)):
        frames = survey.samples.frames
        assert is_near(squared_inner(frames, 0, 1) < 0.05**2, 0.071, 0.001) == is_natural
        assert (survey.law == "the natural law") == is_natural
        np.testing.assert_allclose(fs.eigensteps_of(frames[:50]), survey.samples.tables[:50], atol=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "law", "method"),
    [
        ("--untf 3 7", "the natural law", "real hit-and-run"),
        ("--untf 3 5 --field complex", "the natural law", "hit-and-run"),
        ("--untf 3 5 --identity", "uniform eigensteps, not the natural law", "hit-and-run"),
        ("--untf 2 4", "uniform eigensteps, not the natural law", "hit-and-run"),
    ],
)
def test_explore_states_its_law(data, law, method, command):
    facts = command.json(f"explore {data} --samples 50 --seed 0")
    assert (facts["law"], facts["method"]) == (law, method)
    assert fs.load_result("out/samples.npz").settings["law"] == law


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "rotations"])
@pytest.mark.parametrize(
    ("initial", "spectrum", "count", "mean"),
    [([3, 1], ["9/2", "5/2"], 3, 0.8429), ([2, 1, 0], ["7/2", "9/4", "5/4"], 4, 0.8318)],
)
def test_real_completions_against_rejection_from_the_definition(initial, spectrum, count, mean, method):
    polytope = Polytope(spectrum, [1] * count, initial_spectrum=initial)
    for chosen, is_natural in ((method, True), ("hit-and-run", False)):
        frames = fs.random_frames(polytope, 20_000, method=chosen, rng=0)
        assert is_near(fs.coherence(frames), mean, 0.0006) == is_natural


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_rotations_and_hit_and_run_agree_on_completions_with_ties_and_parts(field):
    compared = 0
    for polytope in map(random_completion, range(60)):
        if polytope.dimension and not has_infinite_mass(polytope):
            frames = fs.random_frames(polytope, 4000, field=field, method="rotations", rng=0)
            tables = fs.sample_eigensteps(polytope, 4000, field=field, rng=1)
            built = fs.build_random_frame(tables, field=field, rng=2)
            assert fs.residual(polytope, frames).max() < 1e-12
            for column in range(polytope.N):
                heights = [np.abs(f[:, :, column]) ** 2 @ np.arange(polytope.M) for f in (frames, built)]
                assert np.allclose(*heights) or agrees(*heights)
            compared += 1
    assert compared > 10


def test_many_vectors_added_to_a_frame_are_alike():
    """Each half of 600 natural vectors has nearly the operator 75·I. Its entries vary by about 3."""
    have = np.random.default_rng(0).standard_normal((4, 4))
    spectra = []
    for seed in (1, 2):
        half = fs.complete_frame(have, [1] * 600, rng=seed)[:, 4:304]
        spectra.append(np.linalg.eigvalsh(half @ half.T))
    assert np.abs(np.array(spectra) - 75).max() < 15
    assert np.abs(spectra[0] - spectra[1]).max() > 0.1


@pytest.mark.slow
def test_many_vectors_that_reach_an_uneven_spectrum_are_alike():
    polytope = Polytope([60, 40, 23], [1] * 120, initial_spectrum=[2, 1, 0])
    frames = fs.random_frames(polytope, 400, rng=0)
    first, last = (np.linalg.svdvals(half)[:, 0] for half in np.split(frames, 2, axis=2))
    assert agrees(first, last)
    assert fs.residual(polytope, frames).max() < 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("first", ["1", "1.00001"])
def test_thin_completions(first):
    """With the longest vectors first, hit-and-run mixes, and the coherence does not depend on the order."""
    lengths = ["2", "2", "3.9999", f"{3.0001 - float(first):.5f}"]
    thin = Polytope([5, 4, 3, 2], lengths, initial_spectrum=[first, 1, 1, 1])
    coherences = fs.coherence(fs.random_frames(thin, 4000, field="complex", rng=0))
    assert is_near(coherences, 0.417, 0.001)
    in_order = Polytope([5, 4, 3, 2], sorted(lengths, reverse=True), initial_spectrum=[first, 1, 1, 1])
    others = fs.random_frames(in_order, 4000, field="complex", method="hit-and-run", rng=0)
    assert agrees(coherences, fs.coherence(others))


def test_a_named_walk_that_does_not_mix_is_refused():
    with pytest.raises(ValueError, match=r"does not mix.*'auto'"):
        fs.random_frames(THIN_COMPLETION, 10, field="complex", method="hit-and-run", rng=0)


@pytest.mark.parametrize(
    "draw",
    [
        lambda **how: fs.random_correlation([1.5, 1, 0.5], rng=0, **how),
        lambda **how: fs.random_hermitian([1, 0, -1], [0, 0, 0], rng=0, **how),
        lambda **how: fs.random_untf(2, 4, rng=0, **how),
        lambda **how: fs.complete_frame(np.eye(2), [1] * 4, rng=0, **how),
        lambda **how: fs.random_frames(
            Polytope([2, 1], ["3/4", "5/4"], initial_spectrum=[1, 0]), rng=0, **how
        ),
    ],
)
def test_infinite_mass_is_refused_and_the_way_out_works(draw):
    with pytest.raises(ValueError, match=r"infinite mass.*hit-and-run"):
        draw()
    assert np.isfinite(draw(method="hit-and-run")).all()


def diverges_on_a_face(polytope):
    """At the distance r from a face of codimension k, the mass is r^(k − 1) times the powers of the gaps that close."""
    tables = np.asarray(fs.vertices(polytope), float)
    points = polytope.point(tables)
    sides = fs.facets(polytope)
    facets = {frozenset(np.flatnonzero(row)) for row in np.abs(sides.A @ points.T - sides.b[:, None]) < 1e-9}
    faces = set(facets)
    while smaller := {face & facet for face in faces for facet in facets} - faces - {frozenset()}:
        faces |= smaller
    first, second, powers = real_factors(polytope)
    flat = tables.reshape(len(tables), -1)
    are_closed = np.abs(flat[:, first] - flat[:, second]) < 1e-9
    for face in map(list, faces):
        codimension = polytope.dimension - np.linalg.matrix_rank(points[face] - points[face[0]], 1e-9)
        if codimension + powers[are_closed[face].all(axis=0)].sum() <= 0:
            return True
    return False


@given(completions | integer_polytopes(5))
def test_infinite_mass_against_the_order_of_the_density_on_every_face(polytope):
    assume(0 < polytope.dimension <= 5)
    assert has_infinite_mass(polytope) == diverges_on_a_face(polytope)


def test_tables_have_one_default_law_with_or_without_weights(command):
    words = "sample --untf 3 5 --keep eigensteps --samples 20 --seed 0"
    for more, law in (("", "uniform on the polytope"), (" --field real", "the real natural law")):
        assert command.json(words + more)["law"] == law
        assert command.json(f"{words}{more} --independent")["law"].startswith(law)
    with pytest.raises(TypeError, match="field"):
        fs.weighted_eigensteps(Polytope.untf(3, 5), 10)


def test_a_random_completion_states_its_law(command):
    np.savetxt("have.csv", np.eye(2), delimiter=",")
    assert command.json("complete have.csv --add 5 --seed 0 --out five.npz")["law"] == "the natural law"
    assert fs.load_result("five.npz").settings["law"] == "the natural law"
    assert "--method hit-and-run" in command.error("complete have.csv --add 4 --random")
    assert "not the natural" in command.json("complete have.csv --add 4 --method hit-and-run --seed 0")["law"]


def test_a_run_of_another_law_resumes_only_by_its_name(command):
    command.text("sample --untf 3 5 --method hit-and-run --samples 5 --seed 0 --out run")
    assert "method hit-and-run" in command.error("sample --untf 3 5 --samples 5 --out run --resume")
    assert "not the natural law" in command.json("sample --out run --resume")["law"]
    command.text("sample --untf 3 5 --keep eigensteps --field real --samples 5 --seed 0 --out real")
    assert command.json("sample --out real --resume")["method"] == "real hit-and-run"


def test_stored_draws_of_a_walk_that_had_not_mixed_open_but_do_not_go_on(tmp_path):
    record = fs.save_run(tmp_path / "run", THIN_COMPLETION, 5, field="complex", rng=0)
    settings = record.settings | {"law": "unknown, because the walk has not mixed"}
    fs.save_result(tmp_path / "old.npz", replace(fs.load_result(tmp_path / "run"), settings=settings))
    with pytest.warns(fs.MixingWarning):
        assert fs.load_result(tmp_path / "old.npz")["frames"].shape == (5, 4, 4)
    manifest = tmp_path / "run" / "run.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"settings": settings}))
    with pytest.warns(fs.MixingWarning), pytest.raises(ValueError, match="had not mixed"):
        fs.save_run(tmp_path / "run", THIN_COMPLETION, 5, field="complex", resume=True)
