"""Run folders on a file system that has no flock."""

import errno
import subprocess
import sys

import pytest
from support import PENTAGON

import framespace as fs

fcntl = pytest.importorskip("fcntl")


@pytest.fixture(params=[errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP], ids=errno.errorcode.get)
def without_flock(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, "no locks here")

    monkeypatch.setattr(fcntl, "flock", refuse)
    return request.param


def test_a_run_is_written_and_a_second_writer_is_told_what_to_do(without_flock, tmp_path):
    refusals = []

    def write_too(_):
        with pytest.raises(FileExistsError, match=r"If no other process .* delete .*run") as refusal:
            fs.save_run(tmp_path / "run", PENTAGON, 5, resume=True)
        refusals.append(refusal)

    fs.save_run(tmp_path / "run", PENTAGON, 5, rng=0, progress=write_too)
    assert refusals
    assert sorted(path.name for path in (tmp_path / "run").iterdir()) == ["chunk-00000000.npz", "run.json"]


@pytest.mark.slow
def test_a_writer_that_died_does_not_hold_the_folder(without_flock, tmp_path):
    code = f"""if True:
        import fcntl, os, pathlib
        from framespace.files.locking import sole_writer
        def refuse(*_):
            raise OSError({without_flock}, "no locks here")
        fcntl.flock = refuse
        with sole_writer(pathlib.Path()):
            os._exit(0)
    """
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    assert list(tmp_path.iterdir())
    fs.save_run(tmp_path, PENTAGON, 5, rng=0)
    assert fs.load_result(tmp_path)["frames"].shape == (5, 3, 5)
