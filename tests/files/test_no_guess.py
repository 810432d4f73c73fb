"""A file that could mean two things is refused, and the option that its message names settles it."""

from pathlib import Path

import numpy as np
import pytest
import scipy.io
from support import PENTAGON

import framespace as fs

pytestmark = pytest.mark.filterwarnings("error")

INPUTS = Path(__file__).parent / "inputs"
V = [[1, 0.6, -0.6], [0, 0.8, 0.8]]
SEVEN = np.random.default_rng(0).standard_normal((3, 7))


def rows_of(frame):
    return "".join(",".join(map(repr, row)) + "\n" for row in frame.tolist())


@pytest.mark.parametrize("header", ["x,y,z", "gx,gy,gz", "# x,y,z", "u_x,u_y,u_z"])
@pytest.mark.parametrize("count", [2, 3, 7])
def test_a_header_of_coordinates_shows_that_the_rows_are_the_vectors(header, count, saved):
    path = saved(f"{header}\n{rows_of(SEVEN.T[:count])}")
    for options in ({}, {"transpose": True}):
        np.testing.assert_array_equal(fs.read_frame(path, **options), SEVEN[:, :count])
    np.testing.assert_array_equal(fs.read_frame(path, transpose=False), SEVEN.T[:count])


@pytest.mark.parametrize("header", ["", "a,b,c\n", "V1,V2,V3\n"])
def test_without_such_a_header_a_tall_file_is_refused(header, saved, command):
    path = saved(header + rows_of(SEVEN.T))
    assert "--transpose" in command.error(f"inspect {path}")
    assert command.json(f"inspect {path} --transpose")["N"] == 7
    assert command.json(f"inspect {path} --no-transpose")["N"] == 3


@pytest.mark.parametrize(
    "frame",
    [SEVEN, SEVEN[:, :3], fs.harmonic_frame(2, 3), np.stack([SEVEN, SEVEN])],
    ids=lambda f: str(f.shape),
)
@pytest.mark.parametrize("places", [2, 15])
def test_a_gram_matrix_is_refused(frame, places, tmp_path):
    gram = (frame.mT @ frame).round(places)
    np.save(tmp_path / "gram.npy", gram)
    with pytest.raises(fs.FileFormatError, match="gram=True or gram=False"):
        fs.read_frame(tmp_path / "gram.npy")
    assert fs.read_frame(tmp_path / "gram.npy", gram=True).shape == frame.shape
    np.testing.assert_array_equal(fs.read_frame(tmp_path / "gram.npy", gram=False), gram)


def test_a_stack_from_matlab_is_refused(tmp_path):
    frames = fs.random_untf(3, 5, 8, rng=0)
    scipy.io.savemat(tmp_path / "a.mat", {"F": np.moveaxis(frames, 0, -1)})
    with pytest.raises(fs.FileFormatError, match="batch_axis="):
        fs.read_frame(tmp_path / "a.mat")
    np.testing.assert_array_equal(fs.read_frame(tmp_path / "a.mat", batch_axis="last"), frames)


@pytest.mark.parametrize("name", ["w.npz", "w.json", "w.mat", "w.csv", "alone.csv"])
def test_weighted_draws_do_not_lose_their_weights(name, command):
    command.text(f"sample --untf 3 5 --independent --samples 6 --seed 0 --out {name}")
    frames = fs.load_result(name)["frames"]
    Path("alone.csv.meta.json").unlink(missing_ok=True)
    with pytest.raises(fs.FileFormatError, match="weights"):
        fs.read_frame(name)
    np.testing.assert_array_equal(fs.read_frame(name, variable="weighted_frames"), frames)
    assert command.json(f"inspect {name} --item 2")["coherence"] == pytest.approx(fs.coherence(frames[2]))


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.txt"])
@pytest.mark.parametrize("field", ["real", "complex"])
def test_a_sheet_of_draws_is_read_by_its_header(name, field, command):
    command.text(
        f"sample --untf 3 5 --samples 10 --field {field} --keep coherence frames eigensteps --out {name} --seed 0"
    )
    result = fs.load_result(name)
    Path(f"{name}.meta.json").unlink()
    np.testing.assert_array_equal(fs.read_frame(name), result["frames"])
    np.testing.assert_allclose(fs.read_table(name).astype(float), result["eigensteps"], rtol=1e-15)


@pytest.mark.parametrize("name", ["t.csv", "t.npy", "t.npz", "t.json"])
def test_saved_tables_are_no_frames(name, command):
    command.text(f"sample --untf 3 5 --samples 4 --keep eigensteps --seed 0 --out {name}")
    assert "framespace build" in command.error(f"inspect {name} --item 0")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b,σ\n1,3,0.5\n0,2,7", [[1, 3, 0.5], [0, 2, 7]]),
        ("a,b,mean\n1,3,2\n0,2,7", [[1, 3, 2], [0, 2, 7]]),
        ("a,b,mean\n1,3,2\n0,2,1", [[1, 3], [0, 2]]),
        ("a,b,Σ\n1,3,4\n0,2,2", [[1, 3], [0, 2]]),
        (";a;b;Total\nx;0,333;0,333;0,667\ny;1;2;3", [[0.333, 0.333], [1, 2]]),
        ("x,1,0,2\ny,0,3,1\nmean,4,4,4", [[1, 0, 2], [0, 3, 1], [4, 4, 4]]),
        ("x,1,0,2\ny,0,3,1\nSum,1,3,3", [[1, 0, 2], [0, 3, 1]]),
    ],
)
def test_a_total_is_left_out_only_if_its_arithmetic_holds(text, expected, saved):
    assert fs.read_frame(saved(text)).tolist() == expected


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        ("a,b,c,Total\n1,0.6,-0.6,9\n0,0.8,0.8,9", "does not hold the sums", {"columns": "1-3"}),
        ("0,1,2\n1.0,0.6,-0.6\n0.0,0.8,0.8", "header=", {"header": True}),
        ("missing,1,0.6,-0.6\nmissing,0,0.8,0.8", "index=", {"index": True}),
        ("f1,f2,f3,extra\n1,0.6,-0.6,5\n0,0.8,0.8,5", "columns=", {"columns": "f1,f2,f3"}),
        ("(1,1) 1\n(1,2) 0.6\n(2,2) 0.8\n(1,3) -0.6\n(2,3) 0.8", "shape=", {"shape": (2, 3)}),
    ],
)
def test_other_doubts(text, message, options, saved):
    with pytest.raises(fs.FileFormatError, match=message):
        fs.read_frame(saved(text))
    assert fs.read_frame(saved(text), **options).tolist() == V


@pytest.mark.slow
@pytest.mark.parametrize("form", [".2f", ".4f", ".8f", ".3g", ".6g", ".4e"])
@pytest.mark.parametrize("imaginary", [0, 1j])
def test_a_rounded_gram_matrix_has_its_rank_whatever_the_sign_of_the_rounding(form, imaginary):
    rounded = np.vectorize(lambda value: float(format(value, form)))
    for seed in range(100):
        rng = np.random.default_rng(seed)
        frame = fs.random_untf(3, 4, rng=rng) + 0.1 * (rng.random((3, 4)) + imaginary * rng.random((3, 4)))
        gram = frame.conj().T @ frame
        assert len(fs.frame_from_gram(rounded(gram.real) + imaginary * rounded(gram.imag))) == 3


@pytest.mark.parametrize(
    ("name", "coherence"),
    [("gram_digits_by_column.txt", 0.999932), ("gram_complex_two_precisions.txt", 0.975022)],
)
def test_gram_matrices_as_r_prints_them(name, coherence, command):
    facts = command.json(f"inspect {INPUTS / name} --gram")
    assert (facts["M"], facts["N"], facts["structure"]["is_tight"]) == (2, 5, True)
    assert facts["coherence"] == pytest.approx(coherence, abs=1e-6)


@pytest.mark.parametrize("name", ["names_last.csv", "label_with_semicolon.csv", "label_with_numbers.csv"])
def test_labels_in_odd_places(name):
    assert fs.read_frame(INPUTS / name, transpose=True).tolist() == fs.read_frame(INPUTS / name).tolist() == V


def test_a_print_in_which_one_row_has_a_name():
    frame = fs.read_frame(INPUTS / "one_row_named.txt", transpose=True)
    assert frame.shape == (2, 5) and frame[:, 1].tolist() == [-0.52852, -0.84892]


def test_a_named_column_that_is_empty(saved):
    with pytest.raises(fs.FileFormatError, match="column z is empty"):
        fs.read_frame(INPUTS / "named_column_empty.csv", transpose=True)
    assert fs.read_frame(saved("x,y,notes\n1,0,\n0.6,0.8,\n-0.6,0.8,\n")).tolist() == V


def test_tables_in_the_layout_of_the_paper(command, saved):
    facts = command.json(f"build {INPUTS / 'table_printed.txt'}")
    assert (facts["spectrum"], facts["squared_lengths"]) == (["4", "2"], ["2", "2", "1", "1"])
    assert "steps across" in command.error(f"build {INPUTS / 'table_steps_across.txt'}")
    assert command.json(f"build {saved('0 0 0 1 2' + chr(10) + '0 2 4 4 4')}")["spectrum"] == ["4", "2"]
    for polytope in (PENTAGON, fs.Polytope.untf(3, 40)):
        table = fs.top_kill(polytope)
        assert fs.read_table(saved(fs.show_table(table))).tolist() == table.tolist()
