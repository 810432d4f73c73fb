import errno
import json
import os
import tempfile
from fractions import Fraction as F

import numpy as np
import pytest
from support import PENTAGON, ROOT, THIN

import framespace as fs
from framespace import Polytope
from framespace.construction import corner_catalogue
from framespace.construction.result import Result
from framespace.eigensteps import top_kill
from framespace.files import FileFormatError, load_result, read_frame, read_table, save_catalogue, save_result
from framespace.files.writing import atomic

SUFFIXES = [".npz", ".mat", ".json", ".npy", ".csv", ".TSV", ".txt"]
RANDOM = np.random.default_rng(0).standard_normal((4, 2, 3, 2)) * [1e-30, 1]
ARRAYS = {
    "frame": RANDOM[0, ..., 0],
    "frames": RANDOM @ [1, 1j],
    "table": np.asarray(top_kill(THIN)),
    "coherence": np.array([0.1, np.inf]),
    "splits": np.array([True, False]),
    "eigensteps": np.empty((0, 6, 3)),
}


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("name", ARRAYS)
def test_round_trip(suffix, name, tmp_path):
    path, array = tmp_path / f"result{suffix}", ARRAYS[name]
    saved = Result(THIN, {name: array}, "rotations", 2**80, {"field": "complex"})
    save_result(path, saved)
    loaded = load_result(path)
    assert loaded[name].dtype == array.dtype and np.array_equal(loaded[name], array)
    for field in ("polytope", "method", "seed", "settings", "version"):
        assert getattr(loaded, field) == getattr(saved, field)
    if name in ("frame", "frames", "table"):
        assert np.array_equal((read_table if name == "table" else read_frame)(path), array)


def test_a_packing_is_written_as_one(tmp_path):
    path, frame = tmp_path / "2x3_mine.txt", ARRAYS["frames"][0]
    save_result(path, Result(PENTAGON, {"frame": frame}, "build"))
    assert np.array_equal(
        np.loadtxt(path)[[0, 1, 2, 6]], [*frame.real[:, 0], frame.real[0, 1], frame.imag[0, 0]]
    )
    assert np.array_equal(load_result(path)["frame"], frame) and np.array_equal(read_frame(path), frame)


@pytest.mark.parametrize("suffix", [".csv", ".json", ".mat", ".txt"])
def test_catalogue(suffix, tmp_path):
    catalogue = corner_catalogue(PENTAGON).sorted("nonzero_entries")
    save_catalogue(tmp_path / f"corners{suffix}", catalogue)
    loaded = load_result(tmp_path / f"corners{suffix}")
    assert loaded["index"].tolist() == [2, 3, 0, 1, 4]
    assert loaded["exact_eigensteps"][0, 3].tolist() == [F(5, 3), 1, F(1, 3)]
    assert np.array_equal(loaded["frames"], catalogue.frames)


@pytest.mark.parametrize(
    "name", ["corners.csv", "corners.json", "corners.mat", "corners.npz", "frames.npy", "run"]
)
def test_files_of_format_1_still_load(name):
    """The files in tests/format_1 stand for what users have stored. They are never written again."""
    result = load_result(ROOT / "tests" / "format_1" / name)
    assert result.polytope == PENTAGON and result["frames"].shape == (5, 3, 5)
    assert np.allclose(result["frames"] @ result["frames"].conj().mT, 5 / 3 * np.eye(3), rtol=0, atol=1e-14)
    if name.startswith("corners"):
        assert result["exact_eigensteps"][0, 2, 1] == F(1, 3)
    else:
        assert (result.seed, result.method) == (1, "rotations")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 6}, "upgrade framespace"),
        ({"format": None}, "not a result"),
        ({"frame": [1]}, "damaged"),
        ({"arrays": 3}, "damaged"),
    ],
)
def test_foreign_and_damaged_results(change, message, tmp_path):
    path = tmp_path / "a.json"
    save_result(path, Result(PENTAGON, {"frame": np.eye(2)}, "build"))
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(FileFormatError, match=message):
        load_result(path)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("old")
    with pytest.raises(FileExistsError):
        save_result(path, Result(PENTAGON, {}, "build"))
    with pytest.raises(KeyboardInterrupt), atomic(path, overwrite=True) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_arrays_may_share_names_with_numpys_arguments(tmp_path):
    arrays = {"file": np.arange(3), "allow_pickle": np.eye(2)}
    fs.save_result(tmp_path / "a.npz", fs.Result(PENTAGON, arrays, "mine"))
    for stored in (np.load(tmp_path / "a.npz"), load_result(tmp_path / "a.npz")):
        assert all(np.array_equal(stored[name], array) for name, array in arrays.items())


def test_overwriting_keeps_the_permissions(tmp_path):
    path = tmp_path / "a.npz"
    path.touch(0o600)
    fs.save_result(path, fs.Result(PENTAGON, {}, "mine"), overwrite=True)
    assert path.stat().st_mode & 0o777 == 0o600 and load_result(path).method == "mine"


def test_a_name_taken_during_the_work_is_left_alone(tmp_path):
    with pytest.raises(FileExistsError, match="overwrite="), atomic(tmp_path / "a"):
        (tmp_path / "a").write_text("theirs")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["theirs"]


@pytest.mark.parametrize(
    "words", ["sample --out a/b.npz", "sample --out run", "explore", "vertices --out a", "plot"]
)
def test_an_output_that_cannot_be_written_is_refused_before_the_work(words, command, monkeypatch):
    def refuse(**_):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    monkeypatch.setattr(Polytope, "layout", property(pytest.fail))
    assert "cannot be written (Read-only" in command.error(f"{words} --untf 3 5")


@pytest.mark.parametrize(
    "name", ["corners.csv", "corners.json", "corners.mat", "corners.npz", "frames.npy", "run"]
)
def test_files_of_format_2_still_load(name):
    result = load_result(ROOT / "tests" / "format_2" / name)
    assert result.polytope == Polytope([9, 5, 1], [4, 4], initial_spectrum=[5, 2, 0])
    operators = np.diag([5, 2, 0]) + result["frames"] @ result["frames"].conj().mT
    assert len(operators) == 4 and np.allclose(np.linalg.eigvalsh(operators), [1, 5, 9], rtol=0, atol=1e-13)


@pytest.mark.parametrize("name", ["draws.csv", "draws.json", "draws.mat", "draws.npz", "run"])
def test_files_of_format_3_still_load(name):
    result = load_result(ROOT / "tests" / "format_3" / name)
    assert result.is_weighted and result.polytope == PENTAGON
    assert result["weights"] == pytest.approx([0.32914308, 0.06199918, 0.35505758, 0.25380015])
    assert np.allclose(result["frames"] @ result["frames"].mT, [np.eye(3) * 5 / 3] * 4, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    "name", ["corners.csv", "corners.json", "corners.mat", "corners.npz", "frames.npy", "run"]
)
def test_files_of_format_4_still_load(name):
    result = load_result(ROOT / "tests" / "format_4" / name)
    assert result.polytope == Polytope(["2+sqrt(2)", "2-sqrt(2)"], [1] * 4)
    spectra = np.linalg.eigvalsh(result["frames"] @ result["frames"].mT)
    assert len(spectra) == 3 and np.allclose(spectra, [2 - 2**0.5, 2 + 2**0.5], rtol=0, atol=1e-13)
    if name.startswith("corners"):
        assert {str(table[2, 0]) for table in result["exact_eigensteps"]} == {"2", "sqrt(2)"}


def test_an_array_may_keep_a_name_that_format_2_took(tmp_path):
    fs.save_result(tmp_path / "a.json", fs.Result(PENTAGON, {"initial_spectrum": np.arange(3)}, "mine"))
    result = load_result(tmp_path / "a.json")
    assert result.polytope == PENTAGON and result["initial_spectrum"].tolist() == [0, 1, 2]
