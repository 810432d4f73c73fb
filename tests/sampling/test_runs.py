"""Workers, streaming, and stopping and resuming for real."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from support import COMMAND, PENTAGON, ROOT, agrees, wait_for

from framespace.base.running import workers
from framespace.construction import coherence
from framespace.eigensteps import Polytope
from framespace.files import FileFormatError, iter_run, load_result
from framespace.files.runs import save_run
from framespace.sampling import iter_samples, random_frames, sample_eigensteps

POLYTOPE = Polytope.untf(10, 30)  # 3,495 samples to a chunk


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_any_number_of_workers_and_the_iterator_give_the_same_draws():
    frames = random_frames(POLYTOPE, 12_000, rng=1)
    assert np.array_equal(frames, random_frames(POLYTOPE, 12_000, rng=1, workers=3))
    assert len(np.unique(frames[:, 0, 0])) == 12_000
    chunks = list(iter_samples(POLYTOPE, 12_000, keep=["coherence"], rng=1, workers=2))
    assert len(chunks) == 4 and list(chunks[0]) == ["coherence"]
    assert np.array_equal(np.concatenate([chunk["coherence"] for chunk in chunks]), coherence(frames))
    assert np.array_equal(*(sample_eigensteps(PENTAGON, 150_000, rng=1, workers=count) for count in (1, 2)))


def test_workers_do_not_run_ahead_of_the_reader():
    started, before = [], threading.active_count()
    results = workers.run_in_order(started.append, range(10**9), 2, None)
    next(results)
    wait_for(lambda: len(started) >= 5)
    results.close()
    wait_for(lambda: threading.active_count() <= before)
    assert len(started) == 5


def test_an_error_in_a_worker_reaches_the_caller():
    with pytest.raises(ValueError, match="cannot erase"):
        list(iter_samples(POLYTOPE, 10**6, keep="erasure_condition_31", workers=2))


@pytest.mark.slow
def test_a_program_can_end_in_the_middle_of_a_stream():
    code = (
        "from framespace import eigensteps, sampling;"
        "chunks = sampling.iter_samples(eigensteps.Polytope.untf(3, 5), 10**9, workers=2);"
        "print(len(next(chunks)['frames']))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stdout, run.stderr) == (0, "69905\n", "")


def test_unseeded_runs_differ_and_record_their_seed(tmp_path):
    for name in "ab":
        save_run(tmp_path / name, PENTAGON, 10)
    one, other = load_result(tmp_path / "a"), load_result(tmp_path / "b")
    assert not np.allclose(one["frames"], other["frames"])
    assert np.array_equal(one["frames"], random_frames(PENTAGON, 10, rng=one.seed))


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_resumes_to_the_same_bytes(how, tmp_path):
    folder = tmp_path / "stopped"
    command = [*COMMAND, *"sample --untf 10 30 --samples 1.5e5 --keep coherence --out".split(), folder]
    with subprocess.Popen([*command, "--workers", "2"], stderr=subprocess.PIPE, text=True) as process:
        wait_for((folder / "chunk-00000001.npz").exists)
        with pytest.raises(FileExistsError, match="another process is writing"):
            save_run(folder, PENTAGON, 5, overwrite=True)
        process.send_signal(how)
        assert "Traceback" not in process.communicate()[1]
    assert 2 <= len(list(iter_run(folder, partial=True))) < 43
    with pytest.raises(FileFormatError, match="of its 43 chunks"):
        load_result(folder)
    (folder / ".chunk-00000040.npz.0000.partial").write_bytes(b"half a chunk")
    subprocess.run([*command, "--resume"], check=True, capture_output=True)
    save_run(tmp_path / "whole", POLYTOPE, 150_000, keep="coherence", rng=load_result(folder).seed)
    assert contents(folder) == contents(tmp_path / "whole")


@pytest.mark.parametrize("lost", [[], [1], [0, 3]])
def test_a_listener_gets_every_chunk_in_order_also_on_resuming(lost, tmp_path):
    settings = {"keep": "coherence", "rng": 0, "workers": 2}
    fresh = []
    resumed = []
    save_run(tmp_path, POLYTOPE, 12_000, on_chunk=fresh.append, **settings)
    for index in lost:
        (tmp_path / f"chunk-{index:08d}.npz").unlink()
    save_run(tmp_path, POLYTOPE, 12_000, on_chunk=resumed.append, resume=True, **settings)
    on_disk = np.concatenate([np.load(path)["coherence"] for path in sorted(tmp_path.glob("chunk-*"))])
    for chunks in (fresh, resumed):
        np.testing.assert_array_equal(np.concatenate([chunk["coherence"] for chunk in chunks]), on_disk)


def test_a_full_disk(command, monkeypatch, tmp_path):
    words, calls = "sample --untf 10 30 --samples 15000 --keep coherence --seed 1 --out", []

    def fill_up(descriptor):
        calls.append(descriptor)
        if len(calls) > 3:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        assert "No space left" in command.error(f"{words} full")
    assert sorted(contents(tmp_path / "full")) == ["chunk-00000000.npz", "chunk-00000001.npz", "run.json"]
    assert "started with samples 15000, not 9" in command.error("sample --out full --resume --samples 9")
    command.text("sample --out full --resume")
    command.text(f"{words} whole")
    assert contents(tmp_path / "full") == contents(tmp_path / "whole")


@pytest.mark.parametrize(
    "change",
    [
        {"rng": 2},
        {"size": 11},
        {"field": "complex"},
        {"keep": "coherence"},
        {"method": "lp"},
        {"polytope": POLYTOPE},
    ],
    ids=lambda change: next(iter(change)),
)
def test_resuming_with_other_settings_is_refused(change, tmp_path):
    settings = {"polytope": PENTAGON, "size": 10, "rng": 1}
    save_run(tmp_path, **settings)
    before = contents(tmp_path)
    with pytest.raises(ValueError, match="cannot resume"):
        save_run(tmp_path, **(settings | change), resume=True)
    with pytest.raises(FileExistsError, match="overwrite=True"):
        save_run(tmp_path, **(settings | change))
    assert contents(tmp_path) == before


def test_overwriting_removes_the_old_chunks_and_nothing_else(tmp_path):
    save_run(tmp_path, POLYTOPE, 8000, keep="coherence")
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="cannot erase"):
        save_run(tmp_path, PENTAGON, 5, keep="erasure_condition_9", overwrite=True)
    assert len(load_result(tmp_path)["coherence"]) == 8000
    save_run(tmp_path, PENTAGON, 5, overwrite=True)
    assert sorted(contents(tmp_path)) == ["chunk-00000000.npz", "notes.txt", "run.json"]


@pytest.fixture
def dask(tmp_path):
    """Starts `dask scheduler` or `dask worker` on loopback, and stops them after the test."""
    processes = []

    def start(*words):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        processes.append(
            subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *local], cwd=tmp_path, stderr=subprocess.DEVNULL
            )
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(dask, tmp_path, monkeypatch):
    from distributed import Client

    card = tmp_path / "scheduler.json"
    dask("scheduler", "--port", "0", "--scheduler-file", card)
    address = json.loads(wait_for(lambda: card.exists() and card.read_text()))["address"]
    with monkeypatch.context() as patch, pytest.raises(ConnectionError, match="no workers"):
        patch.setattr(workers, "PATIENCE", 2)
        save_run(tmp_path / "cluster", POLYTOPE, 10, scheduler=address)
    doomed, last = (dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2))
    with Client(address) as client:
        client.wait_for_workers(2, timeout=120)
    written = []

    def lose_a_worker(count):
        written.append(count)
        if len(written) == 6:
            doomed.kill()

    settings = {"polytope": POLYTOPE, "size": 70_000, "keep": "coherence", "rng": 1}
    save_run(tmp_path / "cluster", **settings, scheduler=address, progress=lose_a_worker)
    save_run(tmp_path / "here", **settings)
    assert doomed.wait() == -signal.SIGKILL
    assert contents(tmp_path / "cluster") == contents(tmp_path / "here")

    monkeypatch.setattr(workers, "PATIENCE", 2)
    with pytest.raises(ConnectionError, match="every Dask worker has been lost"):
        save_run(tmp_path / "lost", **settings, scheduler=address, progress=lambda _: last.kill())
    save_run(tmp_path / "lost", **settings, resume=True)
    assert contents(tmp_path / "lost") == contents(tmp_path / "here")


@pytest.mark.slow
@pytest.mark.parametrize("harm", ["cut", "flipped", "empty", "another run", "another place"])
def test_a_bad_chunk_is_named_and_drawn_again(harm, tmp_path):
    settings = {"polytope": POLYTOPE, "size": 8000, "keep": "coherence"}
    for name, seed in (("run", 1), ("other", 2)):
        save_run(tmp_path / name, **settings, rng=seed)
    folder, name = tmp_path / "run", "chunk-00000001.npz"
    before = contents(folder)
    bad = {
        "cut": before[name][:-100],
        "flipped": before[name][:9000] + b"abc" + before[name][9003:],
        "empty": b"",
        "another run": contents(tmp_path / "other")[name],
        "another place": before["chunk-00000000.npz"],
    }[harm]
    (folder / name).write_bytes(bad)
    with pytest.raises(FileFormatError, match=name):
        list(iter_run(folder))
    with pytest.warns(UserWarning, match=name):
        save_run(folder, **settings, resume=True)
    assert contents(folder) == before | ({f"other-{name}": bad} if "another" in harm else {})


@pytest.mark.filterwarnings("ignore:.*was started by")
@pytest.mark.parametrize(
    "data",
    ["", "--spectrum 30.5,20" + ",10" * 8 + " --squared-lengths 4.5" + ",4" * 9 + ",2" * 20 + ",1" * 50],
)
def test_a_run_of_format_1_resumes_with_its_own_schedule(data, command, monkeypatch):
    folder = Path(shutil.copytree(ROOT / "tests" / "format_1" / "unfinished", "run"))
    before = contents(folder)
    monkeypatch.setattr("framespace.sampling.plan.CHUNK_ENTRIES", 1000)
    monkeypatch.setattr("framespace.sampling.walks.rotation_pilot.schedule", pytest.fail)
    command.text(f"sample --out run --resume {data} {'--samples 3000 --keep coherence' * bool(data)}")
    values = load_result(folder)["coherence"]
    assert before.items() < contents(folder).items() and len(np.unique(values)) == 3000
    assert agrees(values[:1310], values[1310:])


def test_a_run_of_format_3_resumes_with_weights_on_its_own_scale(command):
    folder = Path(shutil.copytree(ROOT / "tests" / "format_3" / "run", "run"))
    chunk = folder / "chunk-00000000.npz"
    stored = np.load(chunk)["weights"]
    chunk.unlink()
    command.text("sample --out run --resume")
    assert np.load(chunk)["weights"] == pytest.approx(stored)


@pytest.mark.parametrize(("version", "size"), [(2, 2000), (4, 400)])
def test_runs_of_formats_2_and_4_resume(version, size, command):
    folder = Path(shutil.copytree(ROOT / "tests" / f"format_{version}" / "unfinished", "run"))
    before = contents(folder)
    first = load_result(folder / "chunk-00000000.npz")["coherence"]
    command.text("sample --out run --resume")
    values = load_result(folder)["coherence"]
    assert before.items() < contents(folder).items() and len(np.unique(values)) == size
    assert np.array_equal(values[: len(first)], first) and agrees(first, values[len(first) :])
