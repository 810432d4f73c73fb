"""The flag --operator of sample, best and nearest."""

from pathlib import Path

import numpy as np
import pytest
from scipy import io, stats

import framespace as fs

LENGTHS = "--squared-lengths 3/2,5/4,5/4,1,1"


def operator_of(field, spectrum=(3.5, 2.5, 0)):
    basis = (stats.ortho_group if field == "real" else stats.unitary_group).rvs(3, random_state=0)
    return (basis * spectrum) @ basis.conj().T


def misses(frames, operator):
    return np.abs(frames @ frames.conj().mT - operator).max()


@pytest.mark.slow
@pytest.mark.parametrize("field", ["real", "complex"])
def test_each_command_gives_the_operator_and_takes_its_field(command, field):
    operator = operator_of(field)
    io.savemat("state.mat", {"rho": operator, "other": np.eye(3)})
    np.savetxt("given.csv", np.random.default_rng(0).standard_normal((5, 3)), delimiter=",")
    for name in ("sample --samples 20", "best --starts 1", "nearest given.csv --transpose"):
        command.json(f"{name} --operator state.mat:rho {LENGTHS} --out found.npy --overwrite")
        frames = np.load("found.npy")
        assert misses(frames, operator) < 3.5e-12 and np.iscomplexobj(frames) == (field == "complex")
        assert np.allclose((np.abs(frames) ** 2).sum(axis=-2), [1.5, 1.25, 1.25, 1, 1])


@pytest.mark.slow
def test_a_run_keeps_its_operator_when_it_is_resumed(command):
    operator = operator_of("complex")
    np.save("rho.npy", operator)
    np.save("other.npy", operator.conj())
    words = f"sample {LENGTHS} --samples 50 --keep frames peak_power --out run"
    command.json(f"{words} --operator rho.npy")
    whole = next(fs.iter_run("run"))
    assert np.allclose(whole["peak_power"], fs.measure(whole["frames"], "peak_power")["peak_power"])
    for resuming in ("sample --out run --resume", f"{words} --operator rho.npy --resume"):
        next(Path("run").glob("*.npz")).unlink()
        command.json(resuming)
        frames = next(fs.iter_run("run"))["frames"]
        assert (frames == whole["frames"]).all() and misses(frames, operator) < 3.5e-12
    assert "another operator" in command.error(f"{words} --operator other.npy --resume")
    assert "with an operator" in command.error(f"{words} --spectrum 3.5,2.5,0 --field complex --resume")


def test_a_rounded_operator_needs_a_tolerance(command):
    operator = np.array([[4, 1, 0], [1, 1, 0], [0, 0, 1]]) / 3
    np.savetxt("rho.txt", operator, fmt="%.5f")
    words = "sample --operator rho.txt --squared-lengths 1/2,1/2,1/2,1/2 --samples 2 --out found.npy"
    assert "--tolerance" in command.error(words)
    command.json(f"{words} --tolerance 1e-4")
    assert misses(np.load("found.npy"), operator) < 1e-4


@pytest.mark.parametrize(
    ("matrix", "words", "cause"),
    [
        ([[2, 1], [0, 2]], "sample --lengths 1,1,1,1", "not Hermitian"),
        ([[2, 1, 0], [1, 2, 0]], "sample --lengths 1,1,1,1", "square"),
        ([[2, 3], [3, 2]], "sample --lengths 1,1,1,1", "negative eigenvalue -1"),
        ([[2, 1], [1, 2]], "sample", "lengths are missing"),
        ([[2, 1], [1, 2]], "sample --lengths 1,1,1", "sum to 4"),
        ([[2, 1], [1, 2]], "sample --untf 2 4", "gives the spectrum"),
        ([[2, 1], [1, 2]], "sample --lengths 1,1,1,1 --keep eigensteps", "no effect"),
        ([[2, 1j], [-1j, 2]], "best --lengths 1,1,1,1 --field real", "no real frame"),
        ([[2, 1], [1, 2]], "best --lengths 1,1,1,1 --point 1", "one table"),
    ],
)
def test_refusals_name_the_cause(command, matrix, words, cause):
    np.save("rho.npy", matrix)
    assert cause in command.error(f"{words} --operator rho.npy")


def test_an_entry_that_is_not_finite_is_called_the_operators():
    with pytest.raises(ValueError, match="column 2 of the operator is nan"):
        fs.random_frames(fs.Polytope.untf(2, 3), operator=[[1.5, np.nan], [0, 1.5]])
