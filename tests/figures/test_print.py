"""Figures at the widths of a journal, in its formats."""

import re
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text
from support import ROOT, typeset

import framespace as fs

PENTAGON = fs.Polytope.untf(3, 5)
SURDS = fs.Polytope(["3/2+sqrt(2)"] * 2, ["sqrt(2)", 1, "sqrt(2)", 1, 1])
DECIMALS = fs.Polytope(["5.1375", "1.9625"], ["2.85", "2.0125", "1.2375", "1"])
FRAMES = fs.random_untf(3, 5, 200, rng=5)
PLOTS = {
    "figure 1": lambda **page: fs.plot_figure_one(PENTAGON, **page),
    "figure 1 of surds": lambda **page: fs.plot_figure_one(SURDS, **page),
    "figure 1 of decimals": lambda **page: fs.plot_figure_one(DECIMALS, **page),
    "solid": lambda **page: fs.plot_region(fs.Polytope(["5.13", "3.21", "1.66"], [4, 3, 2, 1]), **page),
    "density": lambda **page: fs.plot_region(DECIMALS, shade="density", **page),
    "pairs": lambda **page: fs.plot_pairs(fs.Polytope.untf(3, 7), **page),
    "map": lambda **page: fs.plot_map(PENTAGON, field="real", size=50, rng=0, mark=FRAMES[0], **page),
    "histogram": lambda **page: fs.plot_histogram(FRAMES, "erasure_condition", law="a long law " * 9, **page),
    "path": lambda **page: fs.plot_path(fs.frame_path(*FRAMES[:2], 20), **page),
    "eigensteps": lambda **page: fs.plot_eigensteps(fs.top_kill(fs.Polytope.untf(12, 30)), **page),
    "vectors": lambda **page: fs.plot_vectors(fs.harmonic_frame(3, 12), **page),
    "gram": lambda **page: fs.plot_gram(FRAMES[0], **page),
}


def figure_of(axes):
    return np.ravel(axes)[0].get_figure(root=True)


def drawn_texts(figure, monkeypatch):
    """Each text that a last drawing puts on the page, with its box at that moment and its smallest size."""
    seen = {}
    draw = Text.draw

    def watched(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            is_scripted = "$" in text.get_text() and re.search(r"[_^]|\\frac", text.get_text())
            size = text.get_fontsize() * (0.7 if is_scripted else 1)
            seen[text] = (text.get_text(), text.get_window_extent(renderer).frozen(), size)

    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", watched)
        figure.draw_without_rendering()
    return list(seen.values())


def faults_of(figure, monkeypatch):
    texts = drawn_texts(figure, monkeypatch)
    faults = [f"small {words}" for words, _, size in texts if size < 7]
    faults += [
        f"outside {words}"
        for words, box, _ in texts
        if not all(map(figure.bbox.contains, *box.extents.reshape(2, 2).T))
    ]
    return faults + [f"{a[0]} meets {b[0]}" for a, b in combinations(texts, 2) if a[1].overlaps(b[1])]


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "width"),
    [
        (name, width)
        for name in PLOTS
        for width in (3.3, 5.5, 7)
        if width == 3.3 or name.startswith(("figure", "solid"))
    ],
)
def test_labels_are_legible(name, width, monkeypatch):
    figure = figure_of(PLOTS[name](width=width, font="serif" if width == 5.5 else "sans"))
    assert figure.get_figwidth() == width
    assert faults_of(figure, monkeypatch) == []


def test_that_check_finds_fault_with_a_figure_that_was_only_shrunk(monkeypatch):
    figure = figure_of(fs.plot_figure_one(PENTAGON))
    figure.set_size_inches(4, 2.2)
    assert any("meets" in fault for fault in faults_of(figure, monkeypatch))


@pytest.mark.slow
@pytest.mark.parametrize("width", [2.4, 3.3])
def test_labels_without_room_go_into_a_key(width, monkeypatch):
    figure = figure_of(
        fs.plot_region(fs.Polytope(["5.1375001", "3.2125003", "1.6499996"], [4, 3, 2, 1]), width=width)
    )
    assert figure.get_supxlabel().count("{:}") == 8 and "1.6499996" in figure.get_supxlabel()
    assert faults_of(figure, monkeypatch) == []


@pytest.mark.slow
@pytest.mark.parametrize("width", [2.4, 3.3])
def test_a_label_without_a_line_is_nearest_to_its_own_corner(width):
    polytope = fs.Polytope(["5.1375001", "3.2125003", "1.6499996"], [4, 3, 2, 1])
    ax = figure_of(fs.plot_region(polytope, width=width)).axes[0]
    labels = [text for text in ax.texts if str(text.get_gid()).startswith("point-")]
    dots = ax.transData.transform([label.xy for label in labels])
    assert len(labels) == 8
    for own, label in enumerate(labels):
        box = label.get_window_extent()
        gaps = np.linalg.norm(dots - np.clip(dots, box.min, box.max), axis=1)
        has_line = np.hypot(*label.get_position()) > 10
        assert has_line or gaps[own] < gaps.min() + 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("width", "inches"), [("8.89cm", 3.5), ("252.945 pt", 3.5), ("3.5in", 3.5), ("3.5", 3.5)]
)
def test_units(width, inches):
    assert fs.plot_gram(FRAMES[0], width=width).figure.get_figwidth() == pytest.approx(inches)


@pytest.mark.parametrize(
    "page", [{"width": "wide"}, {"width": "3em"}, {"width": 246}, {"width": np.nan}, {"font": "x"}]
)
def test_bad_pages(page):
    with pytest.raises(ValueError, match=next(iter(page))):
        fs.plot_region(PENTAGON, **page)


def test_given_axes_keep_their_figure():
    with pytest.raises(ValueError, match="do not go with ax"):
        fs.plot_region(PENTAGON, ax=plt.gca(), width=3)


@pytest.mark.slow
def test_fonts_are_embedded(command, caplog):
    for name in ("a.eps", "b.eps", "a.pdf"):
        command.text(f"plot --untf 2 6 --width 3.3 --font serif --out {name}")
    eps = Path("a.eps").read_bytes()
    assert eps == Path("b.eps").read_bytes() and b"/FontType 42" in eps and b"/FontType 3" not in eps
    assert "transparency" not in caplog.text
    if not shutil.which("pdffonts"):
        pytest.skip("pdffonts is not installed")
    fonts = subprocess.run(
        ["pdffonts", "a.pdf"], capture_output=True, text=True, check=True
    ).stdout.splitlines()[2:]
    assert any("cmr10" in font.lower() for font in fonts)
    assert all(re.search(r"TrueType +\S+ +yes", font) for font in fonts)


def test_a_grey_print_keeps_the_sign_of_an_inner_product():
    colours = fs.plot_gram(FRAMES[0]).images[0].to_rgba(np.linspace(-1, 1, 9))
    assert (np.diff(colours[:, :3] @ [0.299, 0.587, 0.114]) > 0.05).all()


@pytest.mark.slow
def test_tikz_has_the_papers_corners_and_lines(command):
    command.text("plot --untf 3 5 --out figure.tex")
    text = Path("figure.tex").read_text("utf-8")
    corners = set(re.findall(r"coordinate \(B\d\) at \((.*)\);", text))
    assert corners == {"0, 1/3", "1/3, 1/3", "2/3, 2/3", "1/3, 1", "0, 2/3"}
    ends = re.search(r"path \((.*)\) -- \((.*)\) node.*x \+ y \\leq 4/3", text).groups()
    assert [sum(map(Fraction, end.split(", "))) for end in ends] == [Fraction(4, 3)] * 2
    assert "Overfull" not in typeset("figure.tex", "tikz")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "--untf 2 6 --samples 20 --title a_b&50%$x$\\input{λ}",
        "--untf 2 4",
        "--spectrum 5e9,2e9 --squared-lengths 3e9,2e9,1e9,1e9 --kind region",
        "--untf 2 6 --fix 2,2=1/2",
    ],
)
def test_tikz_compiles(command, words):
    command.text(f"plot {words} --out figure.tex")
    assert "Missing character" not in typeset("figure.tex", "tikz")


@pytest.mark.slow
def test_the_manuals_document_compiles(command):
    page = (ROOT / "docs" / "paper.md").read_text("utf-8")
    for words in re.findall(r"^framespace (.*)", page, re.MULTILINE):
        command.text([word.strip("'") for word in words.split()])
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    Path("body.tex").write_text(re.search(r"begin\{document\}\n(.*)\\end\{document", page, re.DOTALL)[1])
    assert "Overfull" not in typeset("body.tex", "tikz")


def test_what_has_no_tikz_form(command, tmp_path):
    assert "TikZ" in command.error("plot --untf 3 5 --kind map --out map.tex")
    with pytest.raises(ValueError, match="TikZ"):
        fs.save_figure("gram.tex", fs.plot_gram(FRAMES[0]))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("width", ["345pt", "16cm", None])
def test_no_label_lies_by_another_line_or_corner(width):
    polytope = fs.Polytope(["2.6", "1.4"], ["1.2", "1.1", "0.9", "0.8"])
    planes, region = fs.plot_figure_one(polytope, width=width, font="serif")
    planes.figure.draw_without_rendering()
    heights = {1.2: "1.2", 1.1: "1.1"}
    labels = [text for text in planes.texts if text.get_text().startswith(r"$y \leq 1.")]
    assert len(labels) == 2
    for label in labels:
        _, y = planes.transData.inverted().transform(label.get_window_extent().get_points().mean(axis=0))
        assert heights[min(heights, key=lambda height: abs(height - y))] in label.get_text()
    labels = [text for text in region.texts if (text.get_gid() or "").startswith("point-")]
    corners = region.transData.transform([label.xy for label in labels])
    for number, label in enumerate(labels):
        box = label.get_window_extent()
        gaps = np.linalg.norm(corners - np.clip(corners, box.min, box.max), axis=1)
        assert gaps.min() >= min(gaps[number] - 1, 7 * region.figure.dpi / 72)
