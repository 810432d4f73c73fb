"""Files as people save them."""

import json
import re
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.io
from hypothesis import given, strategies as st

from framespace.eigensteps import LimitError
from framespace.files import FileFormatError, parse_list, read_frame, read_numbers, read_table
from framespace.files.formats import containers

FRAME = [[1, -0.5, 0.25], [0, 1.5, -2]]
CLEAN = "1,-0.5,0.25\n0,1.5,-2\n"
SPELLINGS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": ("Größe à mesurer\n" + CLEAN.replace("-", "–")).encode("cp1252"),
    "Cyrillic code page": ("первый,второй,третий\n" + CLEAN).encode("cp1251"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "decimal commas": "1;-0,5;0,25\n0;1,5;-2",
    "decimal commas and spaces": "1 -0,5 0,25\n0 1,5 -2",
    "quoted decimal commas": '1,"-0,5","0,25"\n0,"1,5",-2',
    "declared delimiter": "sep=;\n1;-0.5;0.25\n0;1.5;-2",
    "header": "f1,f2,f3\n" + CLEAN,
    "header with spaces": "vector 1\tvector 2\tvector 3\n" + CLEAN.replace(",", "\t"),
    "pandas": ",0,1,2\n0,1.0,-0.5,0.25\n1,0.0,1.5,-2.0\n",
    "pandas twice": "Unnamed: 0,a,b,c\n0,1,-0.5,0.25\n1,0,1.5,-2\n",
    "R": '"V1" "V2" "V3"\n"1" 1 -0.5 0.25\n"2" 0 1.5 -2\n',
    "row labels": "x,1,-0.5,0.25\ny,0,1.5,-2\n",
    "title": "My frame; 2 x 3, from 2024\n\n" + CLEAN,
    "padded title": "Frame 7,,\n,,\nf1,f2,f3\n" + CLEAN + ",,\n",
    "title over spaces": "2 x 3 frame\n1 -0.5 0.25\n0 1.5 -2\n",
    "comments": "# 1,2,3\n% made in MATLAB\n1,-0.5,0.25  # first\n\n\n0,1.5,-2\n",
    "typographic minus": CLEAN.replace("-", "−"),
    "fractions": "1,-1/2,1/4\n0,3/2,-2\n",
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "padding": "  1.0e0   -5.0E-01\u00a0  .25\n\t0   +1.5   -2.D0  \n",
    "NumPy's print": "[[ 1.   -0.5   0.25]\n [ 0.    1.5  -2.  ]]",
    "MATLAB's brackets": "F = [1 -0.5 0.25; 0 1.5 -2];",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(spelling, saved):
    assert read_frame(saved(SPELLINGS[spelling], "FRAME.CSV")).tolist() == FRAME


@pytest.mark.parametrize(
    "text",
    [
        "1+2i,-i,0.5\n3j,1e-1-2e+1i,-1/2+i/4",
        " (1+2j) (0-1j) (0.5+0j)\n (0+3j) (0.1+-20j) (-0.5+0.25j)",
        "1 + 2i   0 - 1i   0.5\n0 + 3i   0.1 - 20i   -0.5 + 0.25i",
        "1+2J;−1J;0,5\n3*I;0,1−20J;−0,5+0,25J",
        "1+2j -1j 0.5\n3j 0.1-20j -0.5+0.25j",
    ],
)
def test_complex_spellings(text, saved):
    assert read_frame(saved(text)).tolist() == [[1 + 2j, -1j, 0.5], [3j, 0.1 - 20j, -0.5 + 0.25j]]


def test_binary_formats_and_json(tmp_path, saved):
    frame = np.array(FRAME) * (1 + 2j)
    np.save(tmp_path / "a.npy", frame)
    np.savez_compressed(tmp_path / "a.npz", mine=frame)
    scipy.io.savemat(tmp_path / "a.mat", {"Phi": frame, "M": 2, "note": "text"})
    saved(json.dumps({"real": frame.real.tolist(), "imag": frame.imag.tolist()}), "a.json")
    saved(json.dumps({"other": [1], "frame": frame.astype(str).tolist()}).encode("utf-16"), "b.json")
    for path in list(tmp_path.iterdir()):
        assert np.array_equal(read_frame(path.rename(path.with_name(path.name.upper()))), frame)


def test_packing_format(saved):
    text, frame = (
        "1.00\n0.00\n0.50\n0.25\n0.00\n-1.00\n" + "0.00\n" * 5 + "0.75\n",
        [[1, 0.5, 0], [0, 0.25, -1 + 0.75j]],
    )
    assert read_frame(saved(text, "2x3_mine.txt")).tolist() == frame
    assert read_frame(saved(text.replace(".", ","), "2x3_mine.TXT")).tolist() == frame
    assert read_frame(saved(text, "renamed.txt"), shape=(2, 3)).tolist() == frame
    assert read_frame(saved(CLEAN, "2x3_matrix.txt")).tolist() == FRAME
    with pytest.raises(FileFormatError, match="has 12 real numbers, but this has 11"):
        read_frame(saved(text[5:], "2x3_short.txt"))


def test_tables_and_lists_stay_exact_unless_written_from_floats(saved):
    assert read_table(saved("n,a,b\n0,0,0\n1,0.1,0\n2,5/3,0\n")).tolist() == [
        [0, 0],
        [F(1, 10), 0],
        [F(5, 3), 0],
    ]
    assert read_table(saved("0,0\n1.6666666666666667,0\n")).dtype == float
    for text in ("5/3\n0.1\n", "5/3, 0.1", "eigenvalue\n5/3\n0.1", "5/3;0,1", ",0\n0,5/3\n1,0.1"):
        assert read_numbers(saved(text)) == [F(5, 3), F(1, 10)]
    assert read_numbers(saved('{"spectrum": ["5/3", 0.1]}', "a.json")) == [F(5, 3), F(1, 10)]


@pytest.mark.parametrize(
    ("reader", "text", "message", "option", "settled"),
    [
        (
            read_frame,
            "0,1,2\n3,4,5\n",
            "header=True or header=False",
            {"header": False},
            [[0, 1, 2], [3, 4, 5]],
        ),
        (read_frame, "0,1,2\n3,4,5\n", "header=True or header=False", {"header": True}, [[3, 4, 5]]),
        (
            read_frame,
            "0,0.5,0.25\n1,0.5,1.5\n",
            "index=True or index=False",
            {"index": True},
            [[0.5, 0.25], [0.5, 1.5]],
        ),
        (read_frame, "1,234\t2\n", "decimal=", {"decimal": "."}, [[1234, 2]]),
        (read_frame, "1.234,5;2\n", "decimal=", {"decimal": ","}, [[1234.5, 2]]),
        (read_numbers, "1,5\n2,5\n", "decimal=", {"decimal": ","}, [1.5, 2.5]),
        (read_table, "0,1,1\n0,0,1\n", "transpose=", {"transpose": True}, [[0, 0], [1, 0], [1, 1]]),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(reader, text, message, option, settled, saved):
    with pytest.raises(FileFormatError, match=message):
        reader(saved(text))
    assert np.array_equal(reader(saved(text), **option), settled)


def test_several_arrays(tmp_path):
    np.savez(tmp_path / "a.npz", A=np.eye(2), B=FRAME)
    with pytest.raises(FileFormatError, match="choose from A, B with variable="):
        read_frame(tmp_path / "a.npz")
    assert read_frame(tmp_path / "a.npz", variable="B").tolist() == FRAME


def test_a_tall_frame_is_refused(saved):
    path = saved("1,0\n-0.5,1.5\n0.25,-2\n")
    with pytest.raises(FileFormatError, match=r"more rows than columns.*transpose="):
        read_frame(path)
    assert read_frame(path, transpose=True).tolist() == FRAME


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "# note\n1,0,2\n4,5\n7,8,9\n", "line 3, column 3: this row has 2 cells"),
        ("a.csv", "1,0,2\n4,x,6\n", "line 2, column 2 is 'x'"),
        ("a.csv", "1,oops,2\n4,5,6\n", "line 1, column 2 is 'oops'"),
        ("a.csv", "oops,1,5\n4,5,6\n", "line 1, column 1 is 'oops'"),
        ("a.csv", "NaN,NaN,NaN\n4,5,6\n", "line 1, column 1 is 'NaN'"),
        ("a.csv", "1,0,2\n#DIV/0!,5,6\n", "line 2, column 1"),
        ("a.csv", "1,,2\n4,5,6\n", "line 1, column 2 is empty"),
        ("a.tsv", "1\t\t2\n4\t\t6\n", "line 1, column 2 is empty"),
        ("a.csv", ",0\n1,0\n1.5,0.5\n", "line 1, column 1 is empty"),
        ("a.csv", "", "no numbers"),
        ("a.csv", b"\x00\x00\x01\x02\xff\x00\x00\x03", "not a text file"),
        ("a.json", "[[1, 2], [3]]", "row 2 has 1 columns"),
        ("a.json", "[[1, null]]", "row 1, column 2"),
        ("a.json", "[[1, NaN]]", "row 1, column 2"),
        ("a.json", "[[1, 2],\n [3 4]]", "line 2, column 5"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.npy", "text", "not a NumPy file"),
        ("a.npz", "PK broken", "not a NumPy file"),
        ("a.mat", "text", "not a MATLAB file"),
        ("a.xls", "", "save it as CSV"),
        ("a.xlsx", "", "not an .xlsx workbook"),
        ("a.json", "[[[[1]]]]", "a frame is a list of rows"),
        ("a.json", '{"a":' * 500 + "1" + "}" * 500, "a frame is a list of rows"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_faults_are_named(name, content, message, saved):
    with pytest.raises(FileFormatError, match=re.escape(name) + ".*" + re.escape(message)):
        read_frame(saved(content, name))


def test_nothing_is_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    np.save(tmp_path / "a.npy", np.array([Trap()]))
    np.savez(tmp_path / "a.npz", frame=np.array([Trap()]))
    for name in ("a.npy", "a.npz"):
        with pytest.raises(FileFormatError, match="pickled"):
            read_frame(tmp_path / name)
    assert not (tmp_path / "sprung").exists()


def test_limits(saved, tmp_path, monkeypatch):
    with pytest.raises(LimitError, match="line 1, column 2"):
        read_frame(saved("1,1e999999999"))
    with (tmp_path / "huge.npy").open("wb") as stream:
        np.lib.format.write_array_header_1_0(
            stream, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        )
    with pytest.raises(LimitError, match="GiB"):
        read_frame(tmp_path / "huge.npy")
    monkeypatch.setattr(containers, "MAX_TEXT_BYTES", 10)
    with pytest.raises(LimitError, match="text file"):
        read_frame(saved(CLEAN))


@pytest.mark.filterwarnings("ignore:.*frame.csv")
@given(
    st.lists(
        st.sampled_from(
            [
                *'0123,,;.\n\n\t -+/"#[]()ei',
                "nan",
                "abc",
                "c(",
                "sqrt",
                "=",
                "{",
                "}",
                "^",
                "[1,]",
                "Column 1",
                "matrix(",
                "\ufeff",
            ]
        ),
        max_size=25,
    )
)
def test_any_text_is_read_or_refused_cleanly(saved, pieces):
    for reader in (read_frame, read_table, read_numbers):
        try:
            assert np.isfinite(np.array(reader(saved("".join(pieces))), dtype=complex)).all()
        except (FileFormatError, LimitError) as error:
            assert "frame.csv" in str(error)


@pytest.mark.parametrize(
    "text", ["5/3,0.5,2", "[5/3, 0.5, 2]", "(5 / 3  .5 2)", "{5/3; 0,5; 2}", "5/3,5e-1,2,"]
)
def test_typed_lists(text):
    assert parse_list(text) == [F(5, 3), F(1, 2), 2]


@pytest.mark.parametrize(
    ("text", "message"), [("1,,2", "value 2 is empty"), ("1,5 2,5", "both commas"), ("[]", "empty")]
)
def test_bad_lists(text, message):
    with pytest.raises(ValueError, match=message):
        parse_list(text)
