"""Neither a signal nor a failed save loses a result."""

import errno
import os
import pty
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from support import COMMAND, in_fresh_process

import framespace as fs
from framespace.base.running.interrupts import keeping_interrupts


@pytest.mark.slow
@pytest.mark.parametrize("is_repeated", [False, True])
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_search_that_is_told_to_stop_saves_its_frame_and_seed(number, is_repeated, tmp_path):
    words = ["pack", "5", "17", "--seconds", "600", "--seed", "7", "--out", "a.npz"]
    with subprocess.Popen(
        [*COMMAND, *words],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # under nohup it would stay ignored
    ) as run:
        while "searching" not in (line := run.stderr.readline()):
            assert line
        run.send_signal(number)
        for _ in range(20 if is_repeated else 0):
            time.sleep(0.005)
            run.send_signal(number)
        assert run.wait(60) == 130
    (path,) = tmp_path.glob("*.npz")
    saved = fs.load_result(path)
    assert (saved["frame"].shape, saved.seed) == ((5, 17), 7)


@pytest.mark.parametrize("words", ["pack 2 3", "best --untf 2 5 --starts 1", "sample --untf 3 5 --samples 9"])
def test_a_result_that_cannot_be_saved_goes_elsewhere(words, command, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("framespace.files.results.write_delimited", fail)
    message = command.error(f"{words} --seed 5 --out a.csv")
    assert "No space left" in message
    assert fs.load_result(re.search(r"saved as (\S+) instead", message)[1]).seed == 5


def test_the_name_of_a_packing_is_checked_before_the_search(command):
    assert "named as a packing" in command.error("pack 5 17 --seconds 600 --out 4x9_mine.txt")


def test_an_interrupt_that_is_swallowed_comes_back():
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt), keeping_interrupts(), suppress(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
    assert signal.signal(signal.SIGINT, earlier) is signal.default_int_handler


def test_an_interrupt_in_a_finaliser_is_felt_promptly():
    code = """
        import signal, threading, time
        from framespace.cli.interrupt import prompt_interrupt

        class Interrupted:
            def __del__(self):
                signal.raise_signal(signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            with prompt_interrupt(threading.Event()):
                Interrupted()
                for _ in range(3000):
                    time.sleep(0.01)
        except KeyboardInterrupt:
            print("felt")
    """
    assert in_fresh_process(code) == "felt\n"


@pytest.mark.slow
def test_a_search_whose_terminal_closes_is_saved(tmp_path):
    terminal, ours = pty.openpty()
    words = ["pack", "5", "17", "--seconds", "600", "--seed", "7", "--out", "a.npz"]

    def on_the_terminal():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        os.login_tty(ours)

    with subprocess.Popen(
        [*COMMAND, *words], cwd=tmp_path, preexec_fn=on_the_terminal, close_fds=True
    ) as run:
        os.close(ours)
        shown = b""
        while b"searching" not in shown:
            shown += os.read(terminal, 1000)
        os.close(terminal)
        run.send_signal(signal.SIGHUP)  # as the shell does
        run.wait(60)
    assert [fs.load_result(path).seed for path in tmp_path.glob("*.npz")] == [7]


def test_a_first_signal_does_not_stop_the_saving(command, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
    assert command._run("sample --untf 3 5 --samples 9 --seed 5 --out a.csv")[0] == 130
    assert len(fs.load_result("a.csv")["frames"]) == 9


def test_an_interrupt_inside_exec_leaves_the_exit_status_alone(tmp_path):
    (tmp_path / "stopped.py").write_text(
        "import signal, sys, framespace.cli.main, framespace.cli.compile\n"
        "framespace.cli.compile.run = lambda _: exec('signal.raise_signal(signal.SIGTERM); len([])')\n"
        "sys.exit(framespace.cli.main.main(['compile']))\n"
    )
    assert (
        subprocess.run([sys.executable, "-m", "stopped"], cwd=tmp_path, capture_output=True).returncode == 130
    )


def test_a_proof_is_not_replaced_by_a_failure(command):
    command.text("pack 2 3 --seed 0 --out a.csv")
    command.text("refine a.csv --exact --out proof.json")
    proof = Path("proof.json").read_text()
    assert "nothing was written" in command.error(
        "refine a.csv --exact --seconds 1e-6 --out proof.json --overwrite"
    )
    assert Path("proof.json").read_text() == proof
