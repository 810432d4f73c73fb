"""What a newcomer meets: slips of the keyboard, narrow terminals, measured data, and calls with a bare size."""

import inspect
import re

import numpy as np
import pytest
from support import public_callables

import framespace as fs


def test_corners_is_vertices(command):
    assert command.json("corners --untf 3 5") == command.json("vertices --untf 3 5")


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("vertexes --untf 3 5", "vertices"),
        ("smaple", "sample"),
        ("sample --unft 3 5", "--untf"),
        ("sample --untf 3 5 --sample=9", "--samples"),
        ("inspect --spec 2,1 --lengths 1,1,1", "--spectrum"),
        ("plot --untf 3 5 --kind grahm", "gram"),
        ("--verison", "--version"),
    ],
)
def test_a_slip_gets_a_suggestion(words, meant, command):
    assert f"did you mean {meant}?" in command.error(words)


def test_nothing_is_suggested_for_a_word_like_no_other(command):
    assert "did you mean" not in command.error("sample --untf 3 5 --xyzzy")


@pytest.mark.parametrize("width", [80, 120])
@pytest.mark.parametrize(
    "words",
    ["vertices --untf 3 16 --random 3", "build --untf 3 20 --field complex", "vertices --untf 3 7 --classes"],
)
def test_tables_fit_the_terminal(words, width, command, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    tables = command.text(words).split("\n\n", 1)[1]
    assert width * 0.6 < max(map(len, tables.splitlines())) <= width
    assert "build" in words or re.search(r"index +coherence", tables)


def test_a_frame_that_is_printed_in_blocks_is_whole(command):
    facts = command.json("build --untf 3 20")
    blocks = re.split(r"Columns? \d+.*", command.text("build --untf 3 20"))[1:]
    pieces = [[row.split() for row in re.findall(r"\[(.*)\]", block)] for block in blocks]
    assert len(pieces) > 1 and np.hstack(pieces).astype(float) == pytest.approx(
        np.array(facts["frame"]), abs=1e-5
    )


def test_dust_is_printed_as_zero_but_saved(command):
    np.save("a.npy", [[1, 4.6e-34, 1e-9], [0, 1, 1e-9]])
    text = command.text("complete a.npy --add 1")
    assert "e-34" not in text and "1e-09" in text
    assert command.json("complete a.npy --add 1")["frame"][0][1] == 4.6e-34
    assert "e-1" not in command.text("sample --untf 3 3 --keep coherence")


@pytest.mark.parametrize("name", ["inspect", "vertices", "build"])
def test_measured_data_are_printed_as_short_decimals(name, command):
    frame = np.random.default_rng(0).standard_normal((3, 5))
    np.save("spectrum.npy", np.linalg.svdvals(frame) ** 2)
    np.save("lengths.npy", (frame**2).sum(axis=0))
    words = f"{name} --spectrum spectrum.npy --squared-lengths lengths.npy"
    assert not re.search(r"\d{10}", command.text(words))
    assert re.search(r"\d{15}", command.text(f"{words} --json"))


def test_a_bare_size_is_answered_with_the_polytope_to_make():
    def takes_a_polytope(item):
        return inspect.isfunction(item) and next(iter(inspect.signature(item).parameters), "") == "polytope"

    functions = [item for _, item in public_callables() if takes_a_polytope(item)]
    assert len(functions) > 30
    for function in [*functions, fs.Polytope]:
        with pytest.raises(ValueError, match=r"Polytope\.untf"):
            function(
                3,
                7,
                **({"field": "real"} if function in (fs.eigenstep_density, fs.weighted_eigensteps) else {}),
            )


def test_a_histogram_of_the_samples_that_explore_saved(command):
    command.text("explore --untf 3 5 --samples 20")
    assert (
        command.json("plot out/samples.npz --kind histogram --measure frame_potential_4")["kind"]
        == "histogram"
    )
