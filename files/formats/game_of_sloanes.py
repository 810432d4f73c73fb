"""The format of the Game of Sloanes: MxN_tag.txt, with the real parts vector by vector, then the imaginary."""

import re
from pathlib import Path

import numpy as np

from ...base.aliases import Floats, Numbers
from ...base.arguments import whole_number
from ...eigensteps.vocabulary import Frames
from .containers import inner_name
from .options import FileFormatError


def packing_shape(path: Path) -> tuple[int, int] | None:
    """(M, N), if the file is named as a packing is."""
    match = re.fullmatch(r"([1-9]\d{0,8})x([1-9]\d{0,8})(\D.*)?\.txt", inner_name(path).name, re.IGNORECASE)
    return (int(match[1]), int(match[2])) if match else None


def unpack(numbers: Numbers, shape: tuple[int, int]) -> Frames:
    M, N = whole_number(shape[0], "M", 1), whole_number(shape[1], "N", 1)
    if numbers.size == M * N and numbers.size in numbers.shape:  # a real packing has no imaginary half
        return numbers.reshape(N, M).T
    if numbers.size != 2 * M * N or np.iscomplexobj(numbers):
        raise FileFormatError(
            f"a {M} x {N} packing has {2 * M * N} real numbers, but this has {numbers.size}; a real one has {M * N}"
        )
    real, imaginary = numbers.reshape(2, N, M)
    return (real + 1j * imaginary).T


def pack(frame: Frames) -> Floats:
    return np.stack([np.real(frame).T, np.imag(frame).T]).reshape(-1, 1)
