import json
import random
import signal

import matplotlib
import pytest
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

from framespace.cli.main import main

# A shell's background job ignores Ctrl-C, and so would the commands that the tests start and then interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

matplotlib.use("agg")
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread_for_each_worker(worker_id):
    """BLAS threads that wait for a busy core make some tests a hundred times slower."""
    import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS)

    with threadpool_limits(None if worker_id == "master" else 1):
        yield


@pytest.fixture(autouse=True)
def seeded_fresh_seeds(request, monkeypatch):
    """A draw that is given no seed takes one that the test's name fixes, so that every run of a test is the same."""
    bits = random.Random(request.node.nodeid).getrandbits
    monkeypatch.setattr("secrets.randbits", bits)
    monkeypatch.setattr("numpy.random.bit_generator.randbits", bits)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")


@pytest.fixture
def unswept(monkeypatch):
    """Weighted draws without their sweeps, which would hide a fault in the weights."""
    monkeypatch.setattr("framespace.sampling.walks.rotation_pilot.sweeps_after_weighing", lambda _: 0)


class Command:
    """Runs the command in this process, in an empty folder."""

    def __init__(self, capsys):
        self.capsys = capsys

    def _run(self, words):
        try:
            status = main(words.split() if isinstance(words, str) else list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return status, *self.capsys.readouterr()

    def text(self, words):
        status, out, err = self._run(words)
        assert status == 0, err
        return out

    def json(self, words):
        return json.loads(self.text(words + " --json"), parse_constant=pytest.fail)

    def error(self, words):
        status, out, err = self._run(words)
        assert status != 0 and not out
        assert "unexpected" not in err and "Traceback" not in err
        return err


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FRAMESPACE_DEBUG", raising=False)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(
        "framespace.base.running.progress.FIRST_SHOWN", 3600
    )  # or a busy machine would add lines
    return Command(capsys)


@pytest.fixture
def saved(tmp_path):
    def save(content, name="frame.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save
