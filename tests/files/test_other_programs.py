"""Matrices as other programs print, write and save them. inputs/ holds small files made for these tests."""

from fractions import Fraction as F
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy

import framespace as fs

INPUTS = Path(__file__).parent / "inputs"
A, ONES = [[1, 0, 0.6], [0, 1, 0.8]], [[1, 0, 1], [0, 1, 1]]
HALF = np.sqrt(0.5)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("matlab_scale_factor.txt", {}, 1000 * np.array(A)),
        ("octave_two_variables.txt", {"variable": "A"}, [[1, 0, 1, 2, 1], [0, 1, 1, 1, 3]]),
        ("sparse.mtx", {}, ONES),
        ("octave_text.mat", {}, ONES),
        ("mercedes.csv", {}, [[0, 0.75**0.5, -(0.75**0.5)], [1, -0.5, -0.5]]),
        ("counting_row.csv", {"header": False}, [[1, 2, 3, 4], [0.5, 0.25, 0.1, 0.7], [0.3, 0.2, 0.9, 0.4]]),
        ("real_one_per_line.txt", {"shape": (2, 4)}, [[1, HALF, 0, -HALF], [0, HALF, 1, HALF]]),
        ("octave_complex.txt", {}, [[1, 0, 0.5 + 0.5j], [0, 1, 0.5 - 0.5j]]),
        *(
            (name, {}, A)
            for name in ("numpy_repr.txt", "r_print.txt", "mathematica_braces.txt", "with_a_string.mat")
        ),
    ],
)
def test_saved_files(name, options, expected):
    np.testing.assert_allclose(fs.read_frame(INPUTS / name, **options), expected, rtol=1e-15, strict=False)


def test_saved_files_that_need_a_word():
    wrapped = fs.read_frame(INPUTS / "numpy_print_wrapped.txt")
    assert wrapped.shape == (2, 12) and np.allclose(wrapped @ wrapped.T, 6 * np.eye(2))
    assert fs.read_numbers(INPUTS / "sqrt_list.txt") == [2**0.5, 1, F(1, 2)]
    assert fs.read_numbers(INPUTS / "pandas_ones.csv", header=True) == [1] * 5
    for reader, name, option in [
        (fs.read_frame, "octave_two_variables.txt", "A, B with variable="),
        (fs.read_frame, "counting_row.csv", "header="),
        (fs.read_numbers, "pandas_ones.csv", "header="),
    ]:
        with pytest.raises(fs.FileFormatError, match=option):
            reader(INPUTS / name)
    assert fs.coherence(fs.read_frame(INPUTS / "codebook_2x1x3.mat")) == pytest.approx(0.5)


@pytest.mark.parametrize(
    "text",
    [
        "F = [1 0 0.6\n     0 1 0.8];",
        "% a frame\nM = 2; N = 3;\nF = [1, 0, ...\n 0.6; % first\n 0, 1, 0.8]",
        "F = [5 0 3; 0 5 4] / 5;",
        "0.2 * [5 0; 0 5; 3 4]'",
        "[[1; 0] [0; 1] [0.6; 0.8]]",
        ">> F = [1 0 .6; 0 1 .8]\n\nF =\n\n  Columns 1 through 2\n\n 1.0000 0\n 0 1.0000"
        "\n\n  Column 3\n\n 0.6000\n 0.8000\n>> ",
        "ans =\n\n  2×3 single matrix\n\n   1.0e-01 *\n\n 10 0 6\n 0 10 8",
        "F =\n\nCommon scale factor is 1.0000e-01\n\n 10 0 6\n 0 10 8",
        "F =\n\nCompressed Column Sparse (rows = 2, cols = 3, nnz = 4 [67%])\n\n"
        " (1, 1) -> 1\n (2, 2) -> 1\n (1, 3) -> 0.6\n (2, 3) -> 0.8",
        "sparse([1 2 1 2], [1 2 3 3], [1 1 0.6 0.8], 2, 3)",
        "     [,1] [,2]\n[1,]    1    0\n[2,]    0    1\n     [,3]\n[1,]  0.6\n[2,]  0.8",
        "  V1 V2\n1  1  0\n2  0  1\n   V3\n1 0.6\n2 0.8",
        '2 x 3 sparse Matrix of class "dgCMatrix"\n            \n[1,] 1 . 0.6\n[2,] . 1 0.8',
        "F <- matrix(c(1, 0, 0, 1, 0.6, 0.8), nrow = 2)",
        "matrix(c(1, 0, 0.6,\n 0, 1, 0.8), 2, 3, byrow = TRUE)",
        "structure(c(1, 0, 0, 1, 0.6, 0.8), dim = 2:3)",
        "rbind(c(1L, 0L, 3/5), c(0, 1, 4/5))",
        "cbind(c(1, 0), c(0, 1), c(0.6, 0.8))",
        "sparseMatrix(i = c(1, 2, 1, 2), j = c(1, 2, 3, 3), x = c(1, 1, 0.6, 0.8), dims = c(2, 3))",
        "julia> F\n2×3 Matrix{Float64}:\n 1.0  0.0  0.6\n 0.0  1.0  0.8",
        "2×3 SparseMatrixCSC{Float64, Int64} with 4 stored entries:\n 1.0   ⋅   0.6\n  ⋅   1.0  0.8",
        "Float32[1.0f0 0.0 6.0f-1; 0.0 1.0 0.8]",
        "Rational{Int64}[1//1 0//1 3//5; 0//1 1//1 4//5]",
        "[1; 0;; 0; 1;; 0.6; 0.8]",
        "Out[3]= {{1, 0, 6.*^-1}, {0, Sqrt[4]/2,\n 0.8`16.}}",
        "1/5 {{5, 0, 3}, {0, 5, 4}} // MatrixForm",
        "SparseArray[{{1, 1} -> 1, {2, 2} -> 1, {1, 3} -> 3/5, {2, 3} -> 4/5}, {2, 3}]",
        "SparseArray[Automatic, {2, 3}, 0, {1, {{0, 2, 4}, {{1}, {3}, {2}, {3}}}, {1, 0.6, 1, 0.8}}]",
        "F = np.array([[1, 0], [0, 1], [0.6, 0.8]], dtype=float).T",
        "[[np.float64(1.0), 0, Fraction(3, 5)], [0, 1, 0.8]]",
        "((1, 0, 0.6), (0, 1, 0.8))",
        "[1, 0, 0.6]\n[0, 1, 0.8]",
        "cos(0),sin(pi),√9/5\n0,-exp(i*pi),2^2/5",
        str(scipy.sparse.csr_array(A)),
        repr(sympy.Matrix(A)),
    ],
)
def test_printed_and_written_forms(text, saved):
    np.testing.assert_allclose(fs.read_frame(saved(text, "a.txt")), A, rtol=1e-15)


@pytest.mark.parametrize("show", [str, repr, lambda array: str(array.tolist())])
@pytest.mark.parametrize("shape", [(2, 13), (3, 2, 9)])
@pytest.mark.parametrize("scale", [1, 1e-7, 1j, 1 + 1e3j])
def test_whatever_numpy_prints(show, shape, scale, saved):
    rng = np.random.default_rng(0)
    array = rng.integers(-99, 99, shape) / 16 * scale + rng.integers(-1, 2, shape) * abs(scale) / 4
    np.testing.assert_allclose(fs.read_frame(saved(show(array))), array, rtol=1e-7)


def test_what_pandas_prints(saved):
    frame = np.random.default_rng(0).standard_normal((2, 14)).round(5)
    with pd.option_context("display.max_columns", 20, "display.width", 60):
        assert np.array_equal(fs.read_frame(saved(str(pd.DataFrame(frame)))), frame)
    assert fs.read_numbers(saved(str(pd.Series([1.5, 2.5], name="x")))) == [1.5, 2.5]


@pytest.mark.parametrize(
    "text",
    [
        "[5.5 4.  3.\n 2.  1.  0.5]",
        "5.5 4 3 2\n1 0.5",
        "5.5, 4, 3,\n2, 1, 0.5",
        "[1] 5.5 4.0 3.0\n[4] 2.0 1.0 0.5",
        "lambda <- c(5.5, 4, 3,\n 2, 1, 0.5)",
        "6-element Vector{Float64}:\n 5.5\n 4\n 3\n 2\n 1\n 0.5",
        "e =\n 1.0e+01 *\n Columns 1 through 4\n 0.55 0.4 0.3 0.2\n Columns 5 through 6\n 0.1 0.05",
        "array([5.5+0.j, 4. +0.j, 3. +0.j, 2. +0.j,\n 1. +0.j, 0.5+0.j])",
    ],
)
def test_lists_that_wrap(text, saved):
    assert fs.read_numbers(saved(text)) == [5.5, 4, 3, 2, 1, 0.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.ones((40, 40))), "left out"),
        (str(pd.DataFrame(np.ones((99, 3)))), "left out"),
        ("2×9 Matrix{Float64}:\n 1.0 0.0 … 0.6\n 0.0 1.0   0.8", "left out"),
        ("3×3 Matrix{Float64}:\n 1 0 1\n 0 1 1", "declares the size 3 x 3"),
        ("Columns 1 through 2\n1 0\n0 1\nColumn 4\n1\n1", "columns before 4"),
        ("all values times 1000\n1,0,1\n0,1,1", "skip=1"),
        ("scale = 1e3\n1,0,1\n0,1,1", "skip=1"),
        ("0,f(2),f(3)\n0,1,1", "skip=1"),
        ("0,log(2),log(3)\n0,1,1", "line 1, column 2"),
        ("A = [1 0 1; 0 1 1];\nA = A / 2;", "outside the brackets"),
        ("A = [1 0; 0 1]\nB = [1 1; 0 1]", "A, B with variable="),
        ("[1 0; 0 1]^2", "not a plain factor"),
        ("[1 0; 0 1", "never closes"),
        ("[" * 50 + "1" + "]" * 50, "nested too deeply"),
        ("1,2024-01-02\n0,1", "not a finite number"),
        ("1,(5)\n0,1", "not a finite number"),
        ("1,9^(9^9)\n0,1", "too large"),
        ("1,sqrt(2)/0\n0,1", "divides by zero"),
        ("1,0\n0,__import__('os').getpid()", "line 2, column 2"),
        ("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1,5", "line 3"),
        ("# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 0 0", "as many numbers"),
    ],
    ids=lambda value: value[:20],
)
def test_nothing_that_matters_is_passed_over(text, message, saved):
    with pytest.raises(fs.FileFormatError, match=message):
        fs.read_frame(saved(text))


def test_a_title_may_hold_a_number(saved):
    assert fs.read_frame(saved("Run 7 of the day\n1,0,0.6\n0,1,0.8")).tolist() == A


def test_options_pick_from_a_wider_table(saved):
    table = saved("times 2\nname,a,b,gain,c\nleft,1,0,7,0.6\nright,0,1,,0.8\n")
    assert fs.read_frame(table, columns=["a", "b", "c"], skip=1).tolist() == A
    assert fs.read_frame(table, columns="2-3,5", skip=1).tolist() == A
    assert fs.read_numbers(table, columns="gain", skip=1) == [7]
    with pytest.raises(fs.FileFormatError, match="columns are name, a, b, gain, c"):
        fs.read_frame(table, columns="d", skip=1)
    with pytest.raises(fs.FileFormatError, match="wrapped="):
        fs.read_numbers(saved("4 3 3\n2 2 1"))
    assert fs.read_numbers(saved("4 3 3\n2 2 1"), wrapped=True) == [4, 3, 3, 2, 2, 1]


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "a.xlsx"
    for row in [[], [None, "a", "b", "c"], [None, 1, 0, "=3/5"], [None, 0, 1, 0.8]]:
        book.active.append(row)
    book.create_sheet("notes").append(["nothing here"])
    book.save(path)
    assert fs.read_frame(path).tolist() == A
    book.create_sheet("gains").append([2, 0.1])
    book.save(path)
    assert fs.read_numbers(path, variable="gains") == [2, F(1, 10)]
    with pytest.raises(fs.FileFormatError, match="Sheet, gains with variable="):
        fs.read_frame(path)


def test_matlab_files(tmp_path):
    frame, path = np.array(A) * (1 + 2j), tmp_path / "a.mat"
    with h5py.File(path, "w", userblock_size=512) as file:  # laid out as -v7.3 is
        file["s/Phi"] = np.rec.fromarrays([frame.T.real, frame.T.imag], names="real,imag")
        file["note"] = np.uint16([[104], [105]])
        file["note"].attrs["MATLAB_class"] = np.bytes_("char")
        file["elsewhere"] = h5py.ExternalLink("other.mat", "/")
    assert np.array_equal(fs.read_frame(path), frame)
    scipy.io.savemat(
        path, {"s": {"Phi": scipy.sparse.csc_array(A), "name": "mine"}, "cell": np.array([1, "a"], object)}
    )
    assert fs.read_frame(path).tolist() == A
    scipy.io.savemat(path, {"pages": np.dstack([A, ONES, A, A]).astype(np.float32)})
    batch = fs.read_frame(path, batch_axis="last")
    assert batch.dtype == np.float32 and batch[1].tolist() == ONES


@pytest.mark.parametrize("kind", ["csr", "csc", "coo", "dia", "bsr"])
def test_scipys_sparse_archives(kind, tmp_path):
    scipy.sparse.save_npz(tmp_path / "a.npz", scipy.sparse.csr_array(A).asformat(kind))
    assert fs.read_frame(tmp_path / "a.npz").tolist() == A
