"""From a frame to its table of eigensteps."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Real
from ..base.arguments import read_list
from ..base.limits import check_memory
from ..base.numbers.rationals import read_number
from .tables import Table, clamp, read_frames


def eigensteps_of(frame: ArrayLike, *, initial_spectrum: Iterable[Real] | None = None) -> Floats:
    """The spectra of the partial frame operators of a frame.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    initial_spectrum
        The M eigenvalues of the operator to which the vectors are added. It is diagonal, largest first.

    Returns
    -------
    ndarray
        The table (N+1, M), or a batch (size, N+1, M).

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    See Also
    --------
    decompose : The table together with U_1 and the V_n.
    build_frame : The way back.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.eigensteps_of([[1, 0, 1], [0, 2, 0]]).tolist()
    [[0.0, 0.0], [1.0, 0.0], [4.0, 1.0], [4.0, 2.0]]
    """
    frames = read_frames(frame)
    *batch, M, N = frames.shape
    initial = [] if initial_spectrum is None else read_list(initial_spectrum, "initial eigenvalue")
    initial = sorted((float(read_number(value, "an initial eigenvalue")) for value in initial), reverse=True)
    if len(initial) > M or min(initial, default=0) < 0:
        raise ValueError(f"the initial spectrum must be at most {M} numbers, none of them negative")
    rank = 0 if any(initial) else min(M, N)
    check_memory(frames.size * 8, "the eigensteps")
    tables = np.zeros((*batch, N + 1, M))
    head = frames[..., :rank]
    # Up to n = M the Gram matrix is the smaller of the two with the same nonzero spectrum.
    gram = head.conj().mT @ head
    for n in range(1, rank + 1):
        tables[..., n, :n] = np.linalg.eigvalsh(gram[..., :n, :n])[..., ::-1]
    tables[..., 0, : len(initial)] = initial
    if rank < N:
        operator = head @ head.conj().mT + tables[..., :1, :] * np.eye(M)
        for n in range(rank, N):
            operator += frames[..., :, n, None] * frames[..., None, :, n].conj()
            tables[..., n + 1, :] = np.linalg.eigvalsh(operator)[..., ::-1]
    return clamp(tables).view(Table)
