import csv
import os
import pty
import shutil
import signal
import subprocess
import sys
import termios
from pathlib import Path

import numpy as np
import pytest
from support import COMMAND, PENTAGON, ROOT, harmonic

from framespace.construction import coherence, residual
from framespace.eigensteps import eigensteps_of
from framespace.files import load_result
from framespace.sampling import random_untf


@pytest.mark.slow
def test_explore(command, tmp_path):
    words = "explore --untf 3 5 --out out --seed 1 --samples 200"
    facts = command.json(words)
    assert (facts["dimension"], facts["inequalities"], facts["corners"]) == (2, 11, 5)
    assert facts["worst_residual"] < 1e-14 and facts["mixing"]["rhat"] < 1.1
    assert sorted(map(Path, facts["files"])) == sorted(Path("out").iterdir())
    assert Path("out/inequalities.txt").read_text("utf-8").count("⇔") == 11
    samples, corners = load_result("out/samples.npz"), load_result("out/corners.npz")
    assert np.allclose(eigensteps_of(samples["frames"]), samples["eigensteps"])
    assert (
        PENTAGON.contains(corners["exact_eigensteps"]).all()
        and residual(PENTAGON, corners["frames"]).max() < 1e-14
    )
    with open("out/samples.csv") as sheet:
        rows = list(csv.DictReader(sheet))
    assert [float(row["lambda_3_3"]) for row in rows] == samples["eigensteps"][:, 3, 2].tolist()
    assert [float(row["coherence"]) for row in rows] == coherence(samples["frames"]).tolist()

    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    assert "--overwrite" in command.error("explore --untf 2 5 --out out")
    assert "no measure" in command.error("explore --untf 2 5 --out out --overwrite --measures nothing")
    command.text(words + " --overwrite")
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("--untf 3 4 --samples 3", "too few draws"),
        ("--untf 2 4 --samples 0", "too few draws"),
        ("--untf 1 1 --samples 20", "every draw has the same table"),
        ("--spectrum 0,0 --squared-lengths 0,0,0 --samples 1", "0 of the largest"),
        ("--spectrum 4,3,2,1 --squared-lengths 3.9999999999,2.0000000001,2,2", "R-hat"),
        (
            "--spectrum 5e-200,4e-200,0,0,0 --lengths 2e-100,2e-100,1e-100 --field complex --samples 20",
            "unitary",
        ),
        ("--untf 6 16 --samples 20 --method lp --measures mean-squared-error", "too many to list"),
    ],
)
def test_explore_at_the_edges(data, said, command):
    assert said in command.text(f"explore {data}")


def test_vertices(command):
    facts = command.json("vertices --untf 3 5 --coordinates 2,2 3,3 --exact --out corners")
    assert facts["vertices"][0] == ["1/3", "0"] and facts["exact_frames"][0][1][1] == "sqrt(5)/3"
    assert load_result("corners/corners.csv")["frames"].tolist() == facts["frames"]
    assert r"\frac{\sqrt{5}}{3}" in command.text("vertices --untf 3 5 --latex")
    assert "the first 2" in command.text("vertices --untf 3 5 --show 2")
    assert command.json("vertices --untf 3 5 --lp 200 --seed 0")["corners"] == 5


@pytest.mark.slow
def test_sample(command):
    assert (
        command.json("sample --untf 3 5 --samples 3 --seed 4")["frames"]
        == random_untf(3, 5, 3, rng=4).tolist()
    )
    assert list(Path().iterdir()) == []
    facts = command.json("sample --untf 3 5 --samples 1e2 --keep eigensteps --out tables.mat")
    assert facts["seed"] == load_result("tables.mat").seed and facts["law"] == "uniform on the polytope"
    assert len(command.json("build tables.mat")["frames"]) == 100
    command.text("sample --untf 3 5 --samples 70000")
    assert load_result("samples")["frames"].shape == (70_000, 3, 5)
    assert command.json("plot samples --out h.svg")["kind"] == "histogram"


def test_build_and_inspect_a_file(command):
    Path("table.csv").write_text("0;0\n1;0\n1,5;0,5\n3/2;3/2\n")
    facts = command.json("build table.csv --explain --exact --out frame.npy")
    assert facts["steps"][0]["v"] == ["1/2", "sqrt(3)/2"] and facts["spectrum"] == ["3/2", "3/2"]
    assert command.json("inspect frame.npy")["coherence"] == pytest.approx(0.5)
    np.savetxt("etf.txt", harmonic([1, 2, 4], 7).T)
    facts = command.json("inspect etf.txt --transpose --erasures 5")
    assert facts["tight"] and facts["full_spark"] and facts["erasure_condition"] == "inf"
    assert facts["coherence"] == pytest.approx(facts["bound"]) and np.shape(facts["eigensteps"]) == (
        8,
        3,
    )


@pytest.mark.slow
def test_inspect_a_polytope(command):
    Path("spectrum.txt").write_text("2\n2\n2\n")
    facts = command.json("inspect --spectrum spectrum.txt --squared-lengths [1, 1, 1, 1, 1, 1]")
    assert [facts[key] for key in ("facets", "vertices", "volume", "integer_points")] == [10, 7, "1/12", 5]
    assert facts["edges"] == facts["f_vector"][1]
    facts = command.json("inspect --untf 10 30 --out facts.json")
    assert '"facets": 368' in Path("facts.json").read_text()
    assert (
        facts["facets"] == 368
        and facts["volume"] is None
        and "--max-dimension 171" in facts["not_computed"]["volume"]
    )
    assert (
        command.json("inspect --spectrum 1.667,1.667,1.667 --lengths 1,1,1,1,1 --tolerance 1e-3")["volume"]
        == "5/18"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("explore --spectrum 1.667,1.667,1.667 --squared-lengths 1,1,1,1,1", "5/3"),
        ("sample --spectrum 4,2,2 --squared-lengths 4,3,1", "sum to 7"),
        ("sample --spectrum 1,nan --squared-lengths 1,1", "eigenvalue 2 is 'nan'"),
        ("sample --spectrum -1,3 --squared-lengths 1,1", "eigenvalue 1 is negative"),
        ("sample --spectrum 2 --lengths 1,-1", "length 2 is negative"),
        ("sample --spectrum [] --lengths 1", "empty"),
        ("sample --spectrum 1e999999999 --lengths 1", "past the limit"),
        ("sample --spectrum 2", "--squared-lengths"),
        ("sample --untf 1000000 2000000", "past the limits"),
        ("sample --untf 3 5 --samples 1e999999999", "past the limit"),
        ("sample --untf 3 5 --samples 2.5", "not a whole number"),
        ("sample --untf 3 5 --samples 1e8 --out big.npz", "give a folder"),
        ("sample --untf 3 5 --samples 2e7 --out big.mat", "use .npz"),
        ("sample --untf 3 5 --out a.xlsx", "must end in"),
        ("sample --untf 3 5 --keep frames coherence --out a.npy", "one array"),
        ("explore --untf 3 5 --samples 1e9", "GiB"),
        ("vertices --untf 10 30", "--lp 100"),
        ("vertices --untf 10 30 --engine normaliz", "--max-dimension 171"),
        ("vertices --untf 2 101 --out all.csv", "--random K"),
        ("vertices --untf 3 16 --out all.npz", "past the limit"),
        ("build --untf 3 5 --point 1,1", "outside the polytope"),
        ("build --untf 3 5 --point 1", "2 coordinates"),
        ("build --untf 3 5 --exact --seed 1", "identity"),
        ("inspect missing.csv", "missing.csv: No such file"),
        ("inspect --untf 3 5 --coordinates 3,3 3,2", "λ(2;1), λ(2;2)"),
        ("plot --untf 3 6 --kind figure1", "dimension 2, not 4"),
        ("plot --untf 3 5 --kind histogram --samples 1e13", "past the limit"),
        ("plot --untf 3 5 --out a.gif", "must end in"),
        ("plot --untf 3 5 --kind pairs --fix 2,2=1", "--fix goes with"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(words, message, command):
    assert message in command.error(words)
    assert list(Path().iterdir()) == []


def test_help_imports_nothing_heavy():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "plot", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "examples:" in run.stdout and "numpy" in imported
    assert not imported & {"numba", "cvxpy", "matplotlib", "sympy", "scipy", "plotly"}


@pytest.mark.slow
def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    words = [*COMMAND, *"sample --untf 10 30 --samples 1e6 --keep coherence".split()]
    process, seen = subprocess.Popen(words, stderr=theirs, cwd=tmp_path), b""
    os.close(theirs)
    try:
        while b"%" not in seen and (piece := os.read(ours, 1000)):
            seen += piece
    finally:
        process.kill()
        process.wait()
        os.close(ours)
    assert b"sampling" in seen and b"%" in seen


def test_compiling_is_announced_once_and_needs_no_writable_install(tmp_path):
    installed = ROOT
    for name in ("base", "eigensteps", "construction"):
        copy = shutil.copytree(
            installed / name, tmp_path / "framespace" / name, ignore=shutil.ignore_patterns("__pycache__")
        )
        (copy / "__pycache__").touch()  # a file in its place stops even root from caching here
    (tmp_path / "framespace" / "__init__.py").write_text("__version__ = '0'")
    code = (
        "from framespace import construction as c; from framespace.base.compiling.kernels import always_compiling\n"
        "with always_compiling(): print(c.__file__, c.family_dimension([[0], [4]]))"
    )
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
    environment |= {"HOME": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        for _ in range(2)
    )
    assert str(tmp_path) in first.stdout and first.stdout.endswith(" 0\n") and second.stdout == first.stdout
    assert first.stderr.count("compiling") == 1 and second.stderr == ""


@pytest.mark.slow
def test_a_pipe_hears_of_long_work_and_ctrl_c_ends_compiled_code(tmp_path):
    words = [*COMMAND, *"build --untf 64 256 --center".split()]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as process:
        next(line for line in process.stderr if "the centre" in line)
        process.send_signal(signal.SIGINT)
        assert process.stderr.read().endswith("interrupted\n") and process.wait() == 130
