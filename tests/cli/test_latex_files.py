"""What --out NAME.tex writes."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from support import typeset


def test_corners(command):
    command.text("vertices --untf 3 5 --show 1 --out corners.tex")
    text = Path("corners.tex").read_text("utf-8")
    assert text.count("F = ") == 5
    # The first row of the paper's worked example.
    assert r"1 & \frac{2}{3} & - \frac{\sqrt{6}}{6} & - \frac{1}{6} & \frac{1}{6}" in text
    assert [path.name for path in Path().iterdir()] == ["corners.tex"]
    typeset("corners.tex")


def test_one_corner_of_each_class(command):
    command.text("vertices --untf 3 7 --classes --out classes.tex")
    assert Path("classes.tex").read_text("utf-8").count("% corner") == 12
    assert "Overfull" not in typeset("classes.tex")


def test_a_frame_and_the_facets(command):
    command.text("build --spectrum 2+sqrt(2),2-sqrt(2) --squared-lengths 1,1,1,1 --out frame.tex")
    command.text("inspect --untf 3 5 --out facets.tex")
    assert r"\frac{\sqrt{6}}{3}" in Path("frame.tex").read_text("utf-8").split("F = ")[1]
    assert Path("facets.tex").read_text("utf-8").count("eq ") == 5
    typeset("frame.tex")
    typeset("facets.tex", "amsmath")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("vertices --untf 3 5 --lp 2", "floats"),
        ("vertices --untf 3 12", "at most 10,000"),
        ("vertices --spectrum pi,4-pi --squared-lengths 1,1,1,1", "rounded"),
        ("build --untf 3 5 --random", "not random"),
    ],
)
def test_what_has_no_exact_form_is_refused(command, words, cause):
    assert cause in command.error(f"{words} --out no.tex")
    assert not Path("no.tex").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "inspect --untf 4 14",
        "inspect --untf 12 26",
        "build --untf 4 9 --center",
        "build --untf 3 30",
        "vertices --untf 4 11 --random 3 --seed 0",
    ],
)
def test_everything_stays_on_the_page(words, command):
    facts = command.json(f"{words} --out long.tex")
    assert "Overfull" not in typeset("long.tex")
    if "facets" in facts:
        page = subprocess.check_output(["pdftotext", "paper.pdf", "-"], text=True)
        assert page.count("≤") + page.count("≥") == facts["facets"]


@pytest.mark.slow
def test_tikz_with_large_steps_in_its_arithmetic(command):
    command.text("plot --spectrum 4+0.9134*sqrt(17),4-0.9134*sqrt(17) --squared-lengths 2,2,2,2 --out a.tex")
    typeset("a.tex", "tikz")


@pytest.mark.slow
def test_titles_with_any_characters(command):
    plot = ["plot", "--untf", "3", "5", "--overwrite", "--title"]
    command.text([*plot, "ℝ³, ∑ x₁ ≠ 0, Erdős\x07 é", "--out", "a.tex"])
    typeset("a.tex", "tikz")
    assert "no 'Ж'" in command.error([*plot, "Ж", "--out", "a.tex"])
    command.text([*plot, "one\x07two\x1b", "--out", "a.svg"])
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")


def test_rows_of_fractions_do_not_touch(command):
    command.text("build --untf 3 5 --out frame.tex")
    typeset("frame.tex")
    subprocess.run(["pdftoppm", "-r", "288", "-gray", "-singlefile", "paper.pdf", "page"], check=True)
    ink = np.array(Image.open("page.pgm"))[:1200] < 128
    columns = np.flatnonzero(ink.any(axis=0))
    # The last column, inside its bracket, has three fractions.
    rows = np.flatnonzero(ink[:, columns[-1] - 100 : columns[-1] - 30].any(axis=1))
    # At four pixels to the point, just two gaps are of four points or more.
    assert (np.diff(rows) >= 16).sum() == 2
