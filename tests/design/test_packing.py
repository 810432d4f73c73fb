"""Packings against known optima, and the published ones against plain NumPy."""

import csv
import itertools
import re

import numpy as np
import pytest
from support import ROOT

import framespace as fs

FOLDER = ROOT / "docs" / "packings"
with (FOLDER / "index.csv").open(newline="") as stream:
    PUBLISHED = list(csv.DictReader(stream))


# The complex values are records of the Game of Sloanes (Jasper, King and Mixon, CC BY 4.0).
@pytest.mark.parametrize(
    ("M", "N", "field", "record", "bound"),
    [
        (2, 7, "real", np.cos(np.pi / 7), None),
        (3, 5, "real", 5**-0.5, None),
        (3, 6, "real", 5**-0.5, "Welch"),
        (2, 5, "complex", 0.70710678, "orthoplex"),
        (3, 5, "complex", 0.43425855, None),
        (6, 8, "complex", 0.22400924, "Bukh-Cox"),
        (4, 3, "complex", 0, "Welch"),
    ],
)
def test_known_packings(M, N, field, record, bound):
    best = fs.best_packing(M, N, field=field, starts=120, rng=0)
    assert best.value == pytest.approx(record, abs=2e-8) and best.value == pytest.approx(
        fs.coherence(best.frame)
    )
    assert (
        np.linalg.norm(best.frame, axis=0) == pytest.approx(1, abs=1e-14) and best.bound <= best.value + 1e-12
    )
    assert bound is None or (best.optimal and best.bound_name == bound)
    assert np.iscomplexobj(best.frame) == (field == "complex")


def test_workers_do_not_change_the_result():
    one, two = (fs.best_packing(3, 14, field="complex", starts=60, rng=3, workers=count) for count in (1, 2))
    assert np.array_equal(one.frame, two.frame) and not one.optimal


def test_more_starts_never_give_a_worse_result():
    values = [
        fs.best_packing(3, 14, field="complex", starts=count, rng=1).value for count in (1, 4, 12, 35, 36, 80)
    ]
    assert values == sorted(values, reverse=True)
    assert values[-1] < values[0]


@pytest.mark.parametrize(("M", "N", "square"), [(4, 16, 1 / 5), (3, 9, 1 / 4), (4, 8, 1 / 7)])
def test_a_frame_that_meets_welchs_bound_has_all_its_digits(M, N, square):
    frame = fs.best_packing(M, N, field="complex", rng=0).frame
    expected = square + (1 - square) * np.eye(N)
    np.testing.assert_allclose(np.abs(frame.conj().T @ frame) ** 2, expected, rtol=0, atol=1e-13)
    np.testing.assert_allclose(frame @ frame.conj().T, N / M * np.eye(M), rtol=0, atol=1e-13)


def test_unbiased_bases_have_all_their_digits():
    frame = fs.best_packing(3, 12, field="complex", rng=0).frame
    assert fs.coherence(frame) == pytest.approx(3**-0.5, abs=1e-13)
    assert fs.count_orthogonal_pairs(frame) == 12


def test_only_independent_starts_can_agree():
    best = fs.best_packing(3, 5, field="complex", starts=60, rng=0)
    assert 1 < best.agreed <= best.independent < 45
    assert f"{best.agreed} of {best.independent} independent starts" in best.verdict


@pytest.mark.slow
def test_many_lines_are_judged_by_their_angle():
    """All these starts end within 0.1% of each other in coherence, but not in angle."""
    best = fs.best_packing(3, 150, starts=4, rng=0)
    assert best.agreed < best.independent
    assert np.degrees(np.arccos(fs.best_packing(2, 200, rng=0).value)) == pytest.approx(0.9)


@pytest.mark.slow
def test_a_packing_of_signed_permutations():
    """The axes and the lines with three entries ±1 have squared cosines up to 4/9."""
    assert fs.best_packing(5, 45, starts=600, rng=0).value == pytest.approx(2 / 3, abs=1e-7)


def test_going_on_from_a_packing(command):
    angles = np.pi / 7 * np.arange(7) + 0.02 * np.random.default_rng(0).standard_normal(7)
    np.save("mine.npy", 3 * np.array([np.cos(angles), np.sin(angles)]))
    facts = command.json("pack 2 7 --from mine.npy --starts 1 --out better.csv")
    assert facts["value_before"] > facts["value"] == pytest.approx(np.cos(np.pi / 7))
    assert fs.coherence(fs.read_frame("better.csv")) == pytest.approx(facts["value"])
    assert "shape" in command.error("pack 2 8 --from mine.npy")


def published_vectors(row):
    M, N = int(row["M"]), int(row["N"])
    real, imaginary = np.loadtxt(FOLDER / f"{M}x{N}_frsp.txt").reshape(2, N, M)
    vectors = real + 1j * imaginary
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def plain_coherence(vectors):
    return np.abs(vectors @ vectors.conj().T - np.eye(len(vectors))).max()


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['M']}x{row['N']}")
def test_each_published_packing_beats_its_record(row):
    coherence = plain_coherence(published_vectors(row))
    assert coherence == pytest.approx(float(row["coherence"]), abs=1e-10)
    assert coherence < float(row["published"]) - 1e-5


def test_no_published_packing_is_beaten_by_a_larger_one():
    for smaller, larger in itertools.combinations(PUBLISHED, 2):
        if smaller["M"] == larger["M"]:
            assert int(smaller["N"]) < int(larger["N"])
            assert float(smaller["coherence"]) <= float(larger["coherence"]), smaller


def test_the_manual_and_the_readme_list_just_those_packings():
    page = (ROOT / "docs" / "packings.md").read_text("utf-8")
    assert len(list(FOLDER.glob("*.txt"))) == len(PUBLISHED) == len(re.findall(r"_frsp\.txt\)", page))
    for row in PUBLISHED:
        assert "| {published} | {source} | {coherence} | {symmetries} | {exact} |".format(**row) in page
    assert f"{len(PUBLISHED)} packings" in (ROOT / "README.md").read_text("utf-8")
