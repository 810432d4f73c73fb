"""No row or column is dropped or added without a word, whatever a spreadsheet or another program has done to it."""

import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import framespace as fs

INPUTS = Path(__file__).parent / "inputs"
F = [[1, 0, 0.6, 0.8], [0, 0.6, 0.8, 0], [0, 0.8, 0, -0.6]]
PAGES = np.arange(1, 25).reshape(4, 3, 2).mT
SPOILT = [
    "########",
    "#NV",
    "#WERT!",
    "#HIÁNYZIK",
    "Err:502",
    "2-Jan",
    "Jan-02",
    "02. Mrz",
    "TRUE",
    "falsch",
    "=I1",
]
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("overflow_row.csv", "line 2, column 1 .* too narrow"),
        ("error_column.csv", "column 1 is 'Err:502', a spreadsheet's error"),
        ("date_row.csv", "line 1, column 1 is '2-Jan', a date"),
        ("hash_header.txt", "'shell' .* columns=.'u_x', 'u_y', 'u_z'"),
        ("caret.txt", r"write a\*\*b"),
    ],
)
def test_files_that_are_refused(name, message):
    with pytest.raises(fs.FileFormatError, match=message):
        fs.read_frame(INPUTS / name)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("never_calculated.xlsx", {}, F),
        ("sage_blocks.txt", {}, F),
        ("signs_packed.txt", {}, [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1]]),
        ("complex_pairs.txt", {}, [[1, 0, 0.6], [0, 1, -0.8j]]),
        ("date_row.csv", {"header": True}, F[1:]),
        ("error_column.csv", {"index": True}, np.array(F)[:, 1:]),
        ("octave_batch.txt", {}, PAGES),
        ("octave_batch.txt", {"batch_axis": "last"}, PAGES),
        ("octave_batch.txt", {"batch_axis": "first"}, np.moveaxis(PAGES, 0, -1)),
    ],
)
def test_files_that_are_read(name, options, expected):
    np.testing.assert_allclose(fs.read_frame(INPUTS / name, **options), expected, atol=1e-15)


@pytest.mark.slow
@pytest.mark.parametrize("cell", SPOILT)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "where", [np.s_[0], np.s_[1], np.s_[2], np.s_[:, 0], np.s_[:, 3], np.s_[0, 0], np.s_[1, 0]], ids=str
)
def test_a_spoilt_cell_is_never_passed_over(cell, delimiter, where, saved):
    cells = np.array(F).astype("U20")
    cells[where] = cell
    with pytest.raises((fs.FileFormatError, UserWarning)):
        fs.read_frame(saved("\n".join(map(delimiter.join, cells))))


@pytest.mark.parametrize("cell", ["#####", "#NV", "TRUE", "2-Jan"])
@pytest.mark.parametrize("place", range(3))
def test_nor_is_one_in_a_list(cell, place, saved):
    lines = ["1.5", "2"]
    lines.insert(place, cell)
    with pytest.raises(fs.FileFormatError):
        fs.read_numbers(saved("\n".join(lines)))


def test_rules_and_remarks_stay_comments(saved):
    assert fs.read_numbers(saved("#######\n# The spectrum\n#######\n2\n1\n")) == [2, 1]
    assert fs.read_frame(saved("#####\n# rotated by angle\n1 0 1\n#1 1 1\n0 1 1\n")).shape == (2, 3)


@pytest.mark.parametrize("header", ["# x y z b", "#gx,gy,gz,bval", "% a c d label", "x y z b"])
def test_a_column_that_is_no_coordinate(header, saved):
    names = header.strip("#% ").replace(",", " ").split()
    path = saved("# Two directions\n" + header + "\n0.6 0.8 0 1000\n0 0 1 2000\n", "a.txt")
    if "label" not in header:
        with pytest.raises(fs.FileFormatError, match=f"column '{names[3]}'"):
            fs.read_frame(path)
    assert fs.read_frame(path, columns=names[:3], transpose=True).tolist() == [[0.6, 0], [0.8, 0], [0, 1]]


@pytest.mark.parametrize("formula", ["=A1*2", "=I1"])
def test_a_formula_that_was_never_calculated_is_not_zero(formula, tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, formula])
    book.save(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>"))
    assert openpyxl.load_workbook(tmp_path / "b.xlsx", data_only=True).active["B1"].value == 0
    with pytest.raises(fs.FileFormatError, match="no stored value"):
        fs.read_frame(tmp_path / "b.xlsx")


@pytest.mark.parametrize(
    "text",
    [
        "array(1:24, dim = c(2, 3, 4))",
        "\n".join(
            f"A(:,:,{k}) =\n{a} {b} {c}\n{d} {e} {f}"
            for k, (a, b, c, d, e, f) in enumerate(PAGES.reshape(4, 6), 1)
        ),
    ],
)
def test_the_last_axis_is_moved_only_once(text, saved):
    np.testing.assert_array_equal(fs.read_frame(saved(text), batch_axis="last"), PAGES)


def test_signs_with_spaces_and_zeros(saved):
    assert fs.read_frame(saved("0 + +\n+ 0 -\n")).tolist() == [[0, 1, 1], [1, 0, -1]]


def test_one_column_where_the_command_knows_the_shape(command):
    facts = command.json(f"pack 3 4 --from {INPUTS / 'one_column.txt'} --starts 1")
    assert facts["value_before"] == pytest.approx(fs.coherence(F))


def test_an_option_that_a_format_has_no_use_for(tmp_path):
    np.save(tmp_path / "a.npy", F)
    with pytest.warns(UserWarning, match="skip=… does not apply"):
        fs.read_frame(tmp_path / "a.npy", skip=1)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_a_workspace_of_r_with_other_objects(tmp_path):
    script = """
        A <- array(1:24, c(2, 3, 4)); f <- function(x) x + 1; line <- lm(mpg ~ wt, mtcars)
        logit <- glm(am ~ wt, binomial, mtcars); save(f, A, line, file = "a.RData"); save(A, logit, file = "b.RData")
    """
    subprocess.run(
        ["Rscript", "-e", " ".join(script.strip().replace("\n", ";").split())], cwd=tmp_path, check=True
    )
    np.testing.assert_array_equal(fs.read_frame(tmp_path / "a.RData", variable="A", batch_axis="last"), PAGES)
    with pytest.raises(fs.FileFormatError, match="such as a fitted model"):
        fs.read_frame(tmp_path / "b.RData", variable="A")


@pytest.mark.parametrize("name", ["a.mat", "a.bin"])
def test_octaves_binary_format_is_named(name, saved):
    with pytest.raises(fs.FileFormatError, match="Octave's own binary format"):
        fs.read_frame(saved(b"Octave-1-L\0\1\0\0\0F", name))
