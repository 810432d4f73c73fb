"""A file is read to its last character or refused, and never read as something else."""

import bz2
import gzip
import io
import lzma
import random
import shutil
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

import framespace as fs

INPUTS = Path(__file__).parent / "inputs"
F = [[1, 0, 0.6, 0.8], [0, 0.6, 0.8, 0], [0, 0.8, 0, -0.6]]
OMEGA = np.exp(2j * np.pi / 3)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("numpy_reshape.txt", {}, [[1, 2, 3], [4, 5, 6]]),
        ("conjugate_transpose.txt", {}, [[1, 0, 1], [0, 1, np.exp(-1j * np.pi / 3)]]),
        ("octave_struct.mat", {"variable": "F"}, [[1, 0, 1], [0, 1, 1]]),
        ("octave_struct.mat", {"variable": "old.F"}, [[2, 0, 2], [0, 2, 2]]),
        ("mathematica_pi.txt", {}, [[1, 1, 1], [1, OMEGA, OMEGA**2]]),
        ("cell_of_frames.mat", {"variable": "layouts{2}"}, F),
        ("comma_text.xlsx", {"decimal": ","}, F),
        ("nan_b0.bvec", {"columns": "2-5"}, F),
        ("records.json", {"transpose": True}, F),
        ("records.json", {"columns": ["x", "z"]}, F[::2]),
        *(
            (name, {}, F)
            for name in "wide_character.mat julia_vectors.txt records.json r_report.txt frame.mtx.gz frame.rds "
            "directions.dvs".split()
        ),
    ],
)
def test_files_that_are_read(name, options, expected):
    np.testing.assert_allclose(fs.read_frame(INPUTS / name, **options), expected, atol=1e-15)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("format_rat.txt", r"line 3, column 2 is '\*'"),
        ("precedence.txt", "line 1: languages differ"),
        ("uncomputed.xlsx", "row 1 has formulas with no stored value"),
        ("cell_beside_number.mat", r"choose from C\{1\}, C\{2\}, N with variable="),
        ("cell_of_frames.mat", r"choose from layouts\{1\}, layouts\{2\}"),
        ("both_triangles.mtx", "both triangles"),
        ("cut_short.mtx", "line 2 calls for 3 entries, but 2 follow"),
        ("angles.csv", "columns look like angles"),
        ("nan_b0.bvec", "column 1 holds no numbers.*columns=.2, 3, 4, 5"),
    ],
)
def test_files_that_are_refused(name, message):
    with pytest.raises(fs.FileFormatError, match=message):
        fs.read_frame(INPUTS / name)


def test_the_total_row_of_a_workbook_is_left_out():
    assert fs.read_frame(INPUTS / "total_row.xlsx").tolist() == F


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("reshape([1, 2, 3, 4, 5, 6], 2, 3)", [[1, 3, 5], [2, 4, 6]]),
        ("reshape([1 2 3 4 5 6], [2 3])", [[1, 3, 5], [2, 4, 6]]),
        ("np.array([1, 2, 3, 4, 5, 6]).reshape(2, 3)", [[1, 2, 3], [4, 5, 6]]),
        ("np.reshape([1, 2, 3, 4, 5, 6], (2, -1), order='F')", [[1, 3, 5], [2, 4, 6]]),
        ("[1 2i; 3 4].'", [[1, 3], [2j, 4]]),
        ("[1 sqrt(-4); 3 4]'", [[1, 3], [-2j, 4]]),
        ("hcat([1, 2], [3, 4])", [[1, 3], [2, 4]]),
        ("[[1 2\n3 4] [5; 6]]", [[1, 2, 5], [3, 4, 6]]),
        ("[1 -2 3; 1 - 2 0 -1]", [[1, -2, 3], [-1, 0, -1]]),
        ("[1.5 -2.0j]", [[1.5, -2j]]),
        ("{{1/2 I, 1/2 Sqrt[4]}}", [[0.5j, 1]]),
        ("%{\n9 9\n%}\n1 2\n3 4", [[1, 2], [3, 4]]),
        ("F\n#>      [,1] [,2]\n#> [1,]    1    2", [[1, 2]]),
        ("## 2 3\n1 2\n3 4", [[1, 2], [3, 4]]),
        ("import numpy as np\nF = np.array([[1, 2],  # top\n [3, 4]], dtype=int) / 2", [[0.5, 1], [1.5, 2]]),
        ("tensor([[1., 2.]], device='cuda:0', grad_fn=<MulBackward0>)", [[1, 2]]),
    ],
)
def test_each_language_keeps_its_meaning(text, expected, saved):
    assert fs.read_frame(saved(text)).tolist() == expected


@pytest.mark.parametrize(
    "text",
    [
        "[1 1/2i]",
        "1,1/2pi",
        "[2^3^2 1]",
        "[2i^2 1]",
        "[5/3] * 3",
        "reshape([1, 2, 3, 4], (2, 2))",
        "[1, 2,\n 3, 4]",
        "[1, 2 -3]",
        "[1, 2, 3]'",
        "[[1, 0] [0, 1]]",
        "[[1 0] [0 1]]",
        "[1 2;; 3 4]",
        "[[1//2, 1], [0, 1]]",
        "np.array([[1, 2], [3, 4]]) % 2",
        "matrix(c(1, 0, 0, 1), 2) %*% B",
        "np.array([[1.5, 2], [3, 4]], dtype=int)",
        "[1 2; 3 4](2, :)",
        "[0.51(2) 1]",
        "- [1, 0]\n- [0, 1]",
        "1 [1, 0]\n2 [0, 1]",
        "i = 3;\nF = [1 i; 0 1]",
        "F = [1 2; 3 4];\nF(1, 1) = 0;",
        "F = [1 2; 3 4];\nF = [5 6; 7 8];",
        ">>> F = np.array([[1, 2], [3, 4]])\n>>> F = F.T",
        "1+2i',1",
        "     [,1] [,2]\n[1,]    1    2\n[3,]    5    6",
        "     [,1] [,2]\n[1,]    1    2\n     [,4]\n[1,]    3",
        "     [,1] [,2]\n[1,]    1    2\n  9    3    4\n[2,]    5    6",
        "ans(:,:,1) =\n 1 2\nans(:,:,3) =\n 3 4",
        "[directions=2]\nVector[0] = (1, 0, 0)",
        "%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 1\n1 1 2",
    ],
)
def test_what_has_two_meanings_or_is_left_over_is_refused(text, saved):
    with pytest.raises(fs.FileFormatError):
        fs.read_frame(saved(text))


@pytest.mark.parametrize(("ending", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
@pytest.mark.parametrize("name", ["records.json", "r_report.txt"])
def test_compressed_text(name, ending, module, saved):
    content = module.compress((INPUTS / name).read_bytes())
    assert fs.read_frame(saved(content, f"{name}.{ending}")).tolist() == F
    with pytest.raises(fs.FileFormatError, match="damaged"):
        fs.read_frame(saved(content[:-12], f"{name}.{ending}"))


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.coo_array])
def test_what_scipy_writes_in_matrix_market(symmetry, form, saved):
    square = np.random.default_rng(0).standard_normal((3, 6)).view(complex)
    mirror = {"general": 0, "symmetric": square.T, "skew-symmetric": -square.T, "hermitian": square.conj().T}
    matrix, stream = square + mirror[symmetry], io.BytesIO()
    scipy.io.mmwrite(stream, form(matrix), symmetry=symmetry, precision=17)
    np.testing.assert_allclose(fs.read_frame(saved(stream.getvalue(), "a.mtx")), matrix, rtol=1e-15)


def test_a_variable_that_is_not_asked_for_is_not_in_the_way(tmp_path, monkeypatch):
    huge = scipy.sparse.csc_array(([1.0], ([0], [0])), shape=(10**6, 10**5))
    others = {
        "huge": huge,
        "large": np.zeros((500, 500)),
        "s": {"huge": huge, "Phi": F},
        "t": {"a": np.zeros(10**6)},
    }
    scipy.io.savemat(tmp_path / "a.mat", {**others, "F": F}, do_compression=True)
    np.savez(tmp_path / "a.npz", F=F, large=np.zeros((500, 500)), objects=np.array([None]))
    with h5py.File(tmp_path / "b.mat", "w", userblock_size=512) as file:
        file.create_dataset("huge", (10**6, 10**6), float, chunks=True)
        file["F"] = np.transpose(F)
        file["#refs#/a"] = np.transpose(F)
        file["c"] = np.array([[file["#refs#/a"].ref]], h5py.ref_dtype)
    monkeypatch.setenv("FRAMESPACE_MAX_GIB", "0.001")
    for name, variable in [
        ("a.mat", None),
        ("a.mat", "s.Phi"),
        ("a.npz", None),
        ("b.mat", None),
        ("b.mat", "c{1}"),
    ]:
        assert fs.read_frame(tmp_path / name, variable=variable).tolist() == F
    with pytest.raises(fs.LimitError, match="GiB"):
        fs.read_frame(tmp_path / "a.mat", variable="huge")


def test_a_workbook_may_mix_numbers_and_text_with_commas(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1.234, "0,5"])
    book.save(tmp_path / "a.xlsx")
    assert fs.read_numbers(tmp_path / "a.xlsx", decimal=",") == [Fraction("1.234"), 0.5]


def test_without_rdata_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(fs.FileFormatError, match="pip install rdata"):
        fs.read_frame(INPUTS / "frame.rds")


TEXT_INPUTS = sorted(
    path for path in INPUTS.iterdir() if path.read_bytes().isascii() and b"\0" not in path.read_bytes()
)
PIECES = [
    *"0179,;.\n\t -+*/^'\"#%[](){}=ie",
    "nan",
    "...",
    "//",
    "c(",
    "1e400",
    "sqrt",
    "->",
    "[1,]",
    "99999999999",
]


def outcome(reader, path):
    """The numbers, or None if the file is refused. Any other error fails the test."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return np.array(reader(path), dtype=complex)
    except (fs.FileFormatError, fs.LimitError):
        return None


@pytest.mark.slow
@pytest.mark.parametrize("path", TEXT_INPUTS, ids=lambda path: path.name)
def test_a_damaged_file_is_read_or_refused_cleanly(path, saved):
    rng = random.Random(path.name)
    for _ in range(40):
        text = path.read_text()
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(text) + 1)
            text = text[:place] + rng.choice(["", *PIECES]) + text[place + rng.choice([0, 0, 1, 8]) :]
        for reader in (fs.read_frame, fs.read_numbers):
            numbers = outcome(reader, saved(text, path.name))
            assert numbers is None or np.isfinite(numbers).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["mathematica_pi.txt", "numpy_reshape.txt", "numpy_repr.txt", "conjugate_transpose.txt"]
)
def test_a_stray_character_in_code_is_never_passed_over(name, saved):
    text = (INPUTS / name).read_text().strip()
    for place in range(min(map(text.find, set("[{") & set(text))) + 1, len(text) + 1):
        for stray in "?@x":
            assert outcome(fs.read_frame, saved(text[:place] + stray + text[place:])) is None


def test_the_command_reads_a_compressed_list(command):
    Path("spectrum.txt").write_text("3\n1\n")
    with gzip.open("spectrum.txt.gz", "wb") as packed, open("spectrum.txt", "rb") as plain:
        shutil.copyfileobj(plain, packed)
    assert command.json("vertices --spectrum spectrum.txt.gz --squared-lengths 2,2")["spectrum"] == ["3", "1"]
