"""Frames from Gram matrices."""

import numpy as np
import pytest
from support import ROOT

import framespace as fs

GRAM = ROOT / "tests/files/inputs/gram.csv"
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize("imaginary", [0, 1j])
@pytest.mark.parametrize("shape", [(1, 1), (3, 7), (5, 5), (4, 2, 6)])
def test_the_frame_has_the_gram_matrix_and_the_least_dimension(shape, imaginary):
    rng = np.random.default_rng(0)
    frame = rng.standard_normal(shape) + imaginary * rng.standard_normal(shape)
    found = fs.frame_from_gram(frame.conj().mT @ frame)
    assert found.shape == shape
    np.testing.assert_allclose(found.conj().mT @ found, frame.conj().mT @ frame, atol=1e-12)


def test_a_rounded_matrix_gets_its_rank():
    frame = np.random.default_rng(0).standard_normal((3, 9))
    rounded = (frame.T @ frame).round(4)
    assert fs.frame_from_gram(rounded).shape == (3, 9)
    assert fs.frame_from_gram(rounded, tolerance=1e-4).shape == (3, 9)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 0, 0]], "square"),
        ([[1, 0.5], [0.2, 1]], "row 1, column 2"),
        ([[1, 2], [2, 1]], "negative eigenvalue"),
    ],
)
def test_what_is_no_gram_matrix(matrix, message):
    with pytest.raises(ValueError, match=message):
        fs.frame_from_gram(matrix)


def test_a_file_needs_a_word():
    with pytest.raises(fs.FileFormatError, match="gram=True"):
        fs.read_frame(GRAM)
    assert fs.read_frame(GRAM, gram=False).shape == (4, 4)


@pytest.mark.slow
def test_every_command_that_takes_a_frame(command):
    facts = command.json(f"inspect {GRAM} --gram")
    assert (facts["M"], facts["N"], facts["coherence"]) == (3, 4, pytest.approx(0.8))
    assert command.json(f"nearest {GRAM} --gram")["distance"] == pytest.approx(0.829893, abs=1e-6)
    assert command.json(f"nearest {GRAM} --gram --untf 4 4")["M"] == 4
    assert command.json(f"complete {GRAM} --gram --add 2")["M"] == 3
    assert command.json(f"plot {GRAM} --gram")["M"] == 3
    trine = fs.harmonic_frame(2, 5)
    np.save("gram.npy", trine.T @ trine)
    command.text("plot --untf 2 5 --mark gram.npy --gram --out marked.png")
