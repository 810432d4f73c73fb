"""A flag is obeyed or refused, and nothing is called exact unless the data were."""

import numpy as np
import pytest
import sympy
from support import PENTAGON, agrees

import framespace as fs

ROUNDED = "--spectrum pi,4-pi --squared-lengths 1,1,1,1"


@pytest.mark.parametrize(
    "words",
    [
        "vertices --untf 3 5 --seed 1",
        "vertices --untf 3 5 --count --reverse",
        "vertices --untf 3 5 --count --show 2",
        "vertices --untf 3 5 --lp 2 --engine rows",
        "vertices --untf 3 5 --lp 2 --no-limits",
        "vertices --untf 3 5 --no-limits --max-dimension 3",
        "vertices --untf 3 5 --tolerance 0.1",
        "vertices --untf 3 5 --skip 1",
        "vertices --spectrum list.csv --lengths 1,1,1 --transpose",
        "sample --untf 3 5 --coordinates 2,2 3,2",
        "sample --untf 3 5 --scheduler nowhere --workers 2",
        "inspect --untf 3 5 --erasures 2",
        "inspect --untf 3 5 --gram",
        "inspect a.npy --latex",
        "inspect a.npy --point 0,1",
        "inspect a.npy --wrapped",
        "build --untf 3 5 --coordinates 2,2 3,2",
        "explore --untf 3 5 --item 1",
        "best --untf 3 5 --coordinates 2,2 3,2",
        "pack 3 5 --item 0",
        "pack 3 5 --from a.npy --tolerance 0.1",
        "nearest a.npy --tolerance 0.1",
        "path a.npy a.npy --measure frame_potential_4",
        "path a.npy a.npy --items 0 0 --item 0",
        "plot --untf 3 5 --seed 1",
        "plot --untf 3 5 --workers 2",
        "plot --untf 3 5 --kind map --samples 50",
        "plot a.npy --kind histogram --item 0",
    ],
)
def test_a_flag_that_would_have_no_effect_is_refused(words, command, tmp_path):
    np.save("a.npy", fs.random_untf(3, 5, rng=0))
    (tmp_path / "list.csv").write_text("2,1")
    last_flag = [word for word in words.split() if word.startswith("--")][-1]
    assert f"error: {last_flag} " in command.error(words)


def test_the_tolerance_applies_to_a_point(command):
    assert "outside" in command.error("inspect --untf 3 5 --point 0.6667,0.6667")
    assert command.json("inspect --untf 3 5 --point 0.6667,0.6667 --tolerance 1e-3")["face_dimension"] == 0


@pytest.mark.slow
@pytest.mark.parametrize(("flag", "chance", "other"), [("--field real", 0.056, 0.013), ("", 0.013, 0.056)])
def test_tables_follow_the_law_of_the_field(flag, chance, other, command):
    command.text(f"sample --untf 3 5 {flag} --keep eigensteps --samples 20000 --seed 0 --out a.npz")
    is_small = fs.load_result("a.npz")["eigensteps"][:, 3, 2] < 0.01
    assert agrees(is_small, chance)
    assert not agrees(is_small, other)


def test_a_run_of_real_tables_is_resumed_with_its_law(command, tmp_path, monkeypatch):
    monkeypatch.setattr("framespace.sampling.plan.CHUNK_ENTRIES", 600)
    words = "sample --untf 3 5 --keep eigensteps --samples 90 --out run"
    assert command.json(f"{words} --field real")["law"] == "the real natural law"
    whole = fs.load_result("run")["eigensteps"]
    (tmp_path / "run" / "chunk-00000001.npz").unlink()
    assert "started with field real" in command.error(f"{words} --resume")
    command.text("sample --out run --resume")
    np.testing.assert_array_equal(fs.load_result("run")["eigensteps"], whole)


def test_a_method_that_cannot_give_real_tables(command):
    assert "cannot draw" in command.error(
        "sample --untf 3 5 --keep eigensteps --field real --method hit-and-run"
    )
    with pytest.raises(ValueError, match="leave out the method or the field"):
        fs.iter_samples(PENTAGON, 5, keep="eigensteps", field="real", method="hit-and-run")


@pytest.mark.parametrize("words", ["vertices {} --exact", "vertices {} --latex", "build {} --exact"])
@pytest.mark.parametrize(
    "data", [ROUNDED, "--spectrum 2+sqrt(2),0.585786437626905 --squared-lengths 1,1,1,1"]
)
def test_no_radicals_of_rounded_data(words, data, command):
    assert "would not be exact" in command.error(words.format(data))


def test_rounded_data_are_called_so_and_stay_so_in_a_file(command):
    assert command.json(f"vertices {ROUNDED} --out a.npz")["rounded"]
    assert fs.load_result("a.npz").polytope.is_rounded
    assert "sqrt" not in command.text(f"build {ROUNDED} --explain")
    assert "rounded" not in command.json(
        "vertices --spectrum 2.123456789,1.876543211 --lengths 1,1,1,1 --exact"
    )


def test_a_sympy_number_is_not_rounded_without_a_word():
    with pytest.warns(UserWarning, match="rounded to a float"):
        polytope = fs.Polytope([sympy.pi, 4 - sympy.pi], [1] * 4)
    with pytest.raises(ValueError, match="not be exact"):
        fs.build_exact_frame(fs.vertices(polytope)[0])
    with pytest.raises(ValueError, match="needs fractions"):
        fs.build_exact_frame([[0], [1 + sympy.pi / 10**20]])
