"""Metadata that lie beside a file belong to that file."""

import json
from pathlib import Path

import numpy as np
import pytest

import framespace as fs

pytestmark = pytest.mark.filterwarnings("error")

PLAIN_NAMES = ["a.csv", "a.txt", "a.mtx", "a.npy", "a.npz", "a.mat", "a.json"]


@pytest.mark.parametrize("name", ["a.csv", "a.npy"])
def test_a_file_that_was_replaced_by_hand_does_not_get_the_old_record(name, command):
    command.text(f"pack 2 3 --seed 0 --out {name}")
    assert fs.load_result(name).settings["optimal"]
    other = np.array([[1, 0, 0.6], [0, 1, 0.8]])
    np.save(name, other) if name.endswith("npy") else np.savetxt(name, other, delimiter=",")
    with pytest.raises(fs.FileFormatError, match="has changed since its record"):
        fs.load_result(name)
    np.testing.assert_array_equal(fs.read_frame(name), other)


def test_a_sheet_that_was_edited_is_refused_in_chunks_too(command):
    command.text("vertices --untf 3 5 --out c.csv")
    header, *rows = Path("c.csv").read_text().splitlines()
    Path("c.csv").write_text("\r\n".join([header, *rows, ""]), "utf-8-sig")
    assert len(next(fs.iter_run("c.csv"))["frames"]) == len(fs.load_result("c.csv")["frames"]) == 5
    Path("c.csv").write_text("\n".join([header, *rows[::-1]]))
    with pytest.raises(fs.FileFormatError, match="has changed"):
        list(fs.iter_run("c.csv"))


def test_every_writer_removes_the_record_of_what_it_replaces(command):
    for replace in (
        lambda: command.text("refine a.txt --digits 20 --out a.txt --overwrite"),
        lambda: command.text("inspect --untf 3 5 --out a.txt --overwrite"),
        lambda: fs.save_frame("a.txt", np.eye(2), overwrite=True),
    ):
        command.text("pack 2 3 --seed 0 --out a.txt --overwrite")
        replace()
        assert not Path("a.txt.meta.json").exists()


def test_a_record_without_a_digest_still_opens(command):
    command.text("pack 2 3 --seed 0 --out a.csv")
    record = json.loads(Path("a.csv.meta.json").read_text())
    del record["sha256"]
    Path("a.csv.meta.json").write_text(json.dumps(record))
    assert fs.load_result("a.csv").settings["optimal"]


def test_a_long_list_leaves_no_file_of_an_earlier_polytope(command, monkeypatch):
    command.text("vertices --untf 3 5 --out v")
    monkeypatch.setattr("framespace.cli.vertices.MAX_HELD_NUMBERS", 10)
    command.text("vertices --untf 3 7 --out v --overwrite")
    assert not Path("v/corners.json").exists()
    assert len(fs.load_result("v/corners.csv")["frames"]) == 81


@pytest.mark.parametrize("name", PLAIN_NAMES)
@pytest.mark.parametrize("dtype", [np.float32, np.complex64])
def test_single_precision_stays_single(name, dtype, tmp_path):
    frame = fs.random_untf(3, 5, field="real" if dtype is np.float32 else "complex", rng=0).astype(dtype)
    fs.save_frame(tmp_path / name, frame)
    found = fs.read_frame(tmp_path / name)
    assert found.dtype == dtype and (found == frame).all()
    assert len(set(fs.Polytope.of_frame(found).spectrum)) == 1


@pytest.mark.parametrize("name", PLAIN_NAMES)
@pytest.mark.parametrize("frame", [np.arange(6.0).reshape(3, 2), np.array([[1, 0.5], [0.5, 1]])])
def test_a_frame_that_we_saved_is_never_in_doubt(name, frame, tmp_path):
    fs.save_frame(tmp_path / name, frame)
    np.testing.assert_array_equal(fs.read_frame(tmp_path / name), frame)
    if name != "a.mtx":
        result = fs.Result(fs.Polytope.of_frame(frame), {"frame": frame}, "by hand")
        fs.save_result(tmp_path / name, result, overwrite=True)
        np.testing.assert_array_equal(fs.read_frame(tmp_path / name), frame)
