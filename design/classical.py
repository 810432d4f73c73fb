"""Two classical unit norm tight frames, to compare others with."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ..base.aliases import Floats
from ..base.arguments import read_list, whole_number
from ..construction.fields import Field, field_type
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames


def _shape(M: int, N: int) -> tuple[int, int]:
    polytope = Polytope.untf(M, N)
    return polytope.M, polytope.N


def spectral_tetris(M: int, N: int) -> Floats:
    """The sparse real unit norm tight frame of Casazza, Fickus, Mixon, Wang and Zhou.

    Row after row is filled to N/M with basis vectors. What is left over takes two vectors that reach into the next row.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.

    Returns
    -------
    ndarray
        The frame (M, N), with N + 2(M − gcd(M, N)) nonzero entries.

    Raises
    ------
    ValueError
        If N is less than 2M, unless N/M is (2k − 1)/k for a whole k.

    Notes
    -----
    The rows are filled one after another, with single ones and with blocks of 2 x 2 where a row's weight is no whole
    number.

    References
    ----------
    Casazza, Fickus, Mixon, Wang and Zhou, "Constructing tight fusion frames", Applied and Computational Harmonic
    Analysis 30 (2011).

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> int(np.count_nonzero(fs.spectral_tetris(4, 9)))
    15
    """
    M, N = _shape(M, N)
    frame = np.zeros((M, N))
    n = 0
    filled = Fraction(0)
    for m in range(M):
        whole, rest = divmod(Fraction(N, M) - filled, 1)
        if whole < 0:
            raise ValueError(
                f"Spectral Tetris cannot make {N} vectors in dimension {M}: two of them would overfill row "
                f"{m + 1}. It needs N ≥ 2M, or N/M = (2k − 1)/k"
            )
        frame[m, n : n + whole] = 1
        n += whole
        filled = 2 - rest if rest else Fraction(0)
        if rest:
            heights = np.sqrt([[float(rest / 2)], [float(filled / 2)]])
            frame[m : m + 2, n : n + 2] = heights * [[1, 1], [1, -1]]
            n += 2
    return frame


def harmonic_frame(
    M: int, N: int, *, field: Field = "real", frequencies: Iterable[int] | None = None
) -> Frames:
    """The unit norm tight frame made of M rows of the discrete Fourier transform, or of their sines and cosines.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors.
    field
        "real" or "complex".
    frequencies
        For a complex frame, M integers that differ modulo N. The default is 0 to M − 1. A difference set gives an
        equiangular frame.

    Returns
    -------
    ndarray
        The frame (M, N).

    Raises
    ------
    ValueError
        If N is less than M, or the frequencies are not such.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.harmonic_frame(3, 7, field="complex", frequencies=[1, 2, 4]).shape
    (3, 7)
    """
    M, N = _shape(M, N)
    real = field_type(field).kind == "f"
    if real and frequencies is not None:
        raise ValueError("frequencies go with field='complex'")
    # The frequencies are doubled, since some are halves.
    doubled = 2 * np.arange(M)
    if real:
        doubled = 2 * np.arange(1, M // 2 + 1)
        if M == N and M % 2 == 0:
            doubled -= 1  # half-integer frequencies stay clear of N/2, whose sine is zero
    elif frequencies is not None:
        listed = read_list(frequencies, "frequency")
        doubled = 2 * np.array([whole_number(k, "a frequency", -N * N) % N for k in listed])
        if len(doubled) != M or len(set(doubled)) < M:
            raise ValueError(f"a harmonic frame needs {M} frequencies that differ modulo {N}")
    rows = np.exp(1j * np.pi * (np.outer(doubled, np.arange(N)) % (2 * N)) / N) / math.sqrt(M)
    if not real:
        return rows
    waves = math.sqrt(2) * np.stack([rows.real, rows.imag], axis=1).reshape(-1, N)
    return np.vstack([np.full((M % 2, N), 1 / math.sqrt(M)), waves])
