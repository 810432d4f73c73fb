"""Every way to draw or to list gives the one container, and an argument works wherever it makes sense."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import PENTAGON

import framespace as fs

UNEVEN = fs.Polytope([5, 3, 2], [4, 3, 2, 1])
SOURCES = {
    "samples": lambda: fs.survey(PENTAGON, 5, rng=0).samples,
    "corners": lambda: fs.survey(PENTAGON, 5, rng=0).corners,
    "catalogue": lambda: fs.corner_catalogue(PENTAGON),
    "weighted frames": lambda: fs.weighted_untf(3, 5, 5, rng=0),
    "chunk": lambda: next(fs.iter_samples(PENTAGON, 5, keep=["frames", "coherence"], rng=0)),
}


@pytest.mark.parametrize("name", SOURCES)
def test_each_container_is_a_table_with_a_row_for_each_item(name, tmp_path):
    result = SOURCES[name]()
    sheet = pd.DataFrame(result.columns)
    first_three = result.frames[:, :, :3]
    assert len(sheet) == 5 and result.polytope == PENTAGON
    assert_allclose(sheet["lambda_3_3"], np.linalg.eigvalsh(first_three @ first_three.mT)[:, 0], atol=1e-12)
    assert ("weights" if name == "weighted frames" else "coherence") in sheet
    fs.save_result(tmp_path / "saved.npz", result)
    assert pd.DataFrame(fs.load_result(tmp_path / "saved.npz").columns).equals(sheet)


def test_a_chunk_is_a_dict_that_knows_its_law_and_its_seed():
    chunk = pickle.loads(pickle.dumps(next(fs.iter_samples(PENTAGON, 4, keep="coherence"))))
    assert isinstance(chunk, dict) and list(chunk) == list(chunk.columns) == ["coherence"]
    assert chunk.law == "the natural law"
    assert_allclose(chunk["coherence"], fs.coherence(fs.random_frames(PENTAGON, 4, rng=chunk.seed)))


def test_a_generator_gives_a_seed_that_repeats_a_survey_and_a_run(tmp_path):
    rng = np.random.default_rng(0)
    first, second = (fs.survey(PENTAGON, 3, rng=rng) for _ in range(2))
    assert first.seed != second.seed
    assert_array_equal(fs.survey(PENTAGON, 3, rng=first.seed).samples.frames, first.samples.frames)
    record = fs.save_run(tmp_path, PENTAGON, 3, rng=rng)
    assert_array_equal(fs.load_result(tmp_path).frames, fs.random_frames(PENTAGON, 3, rng=record.seed))


@pytest.mark.slow
def test_streamed_independent_draws_have_the_mean_of_the_uniform_law():
    """The centroid of the pentagon has λ(3;3) = 13/45."""
    chunks = list(fs.iter_samples(PENTAGON, 40_000, keep="eigensteps", method="independent", rng=0))
    sheet = pd.concat(pd.DataFrame(chunk.columns) for chunk in chunks)
    weights = sheet["weights"] / sheet["weights"].sum()
    deviations = weights * (sheet["lambda_3_3"] - 13 / 45)
    assert len(chunks) > 1 and abs(deviations.sum()) < 4 * np.linalg.norm(deviations)


@pytest.mark.slow
def test_independent_frames_of_any_data_resume_as_if_never_stopped(tmp_path):
    settings = {"keep": ["frames", "eigensteps"], "field": "complex", "method": "independent", "rng": 1}
    fs.save_run(tmp_path, UNEVEN, 25_000, workers=2, **settings)
    whole = fs.load_result(tmp_path)
    assert whole.is_weighted and fs.residual(UNEVEN, whole.frames).max() < 1e-12
    (tmp_path / "chunk-00000001.npz").unlink()
    fs.save_run(tmp_path, UNEVEN, 25_000, resume=True, **settings)
    assert_array_equal(fs.load_result(tmp_path)["weights"], whole["weights"])
