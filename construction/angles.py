"""The angles of a frame, which tell it from the other frames over its table."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Real
from ..base.limits import check_memory
from ..base.numbers.precision import epsilon_of, threshold_for
from ..eigensteps.frame_tables import eigensteps_of
from ..eigensteps.layout import Layout
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import read_frames
from ..eigensteps.vocabulary import Frames

SAME_DATA = 1e-12
"""Frames whose spectra and lengths agree to this share of the largest eigenvalue have one polytope."""

LEAST_GAP = 1e-12
"""An eigenvalue that is within this share of a neighbour in the table lies on a facet, as in `family_dimension`."""

HALF_TURN = np.pi - 1e-12
"""An angle within rounding of −π is given as π, so that a real frame has only 0 and π."""


def angles_of(frame: ArrayLike, *, initial_spectrum: Iterable[Real] | None = None) -> Floats:
    """The angles that fix a frame among those with its eigensteps, up to a rotation and the vectors' phases.

    Parameters
    ----------
    frame
        One frame (M, N), with its vectors as columns, or a batch (size, M, N).
    initial_spectrum
        As in `eigensteps_of`, if these vectors complete a diagonal operator.

    Returns
    -------
    ndarray
        An array shaped like the table, in radians from −π to π. It has an angle at each default coordinate of the
        frame's polytope, and 0 elsewhere. A real frame has only 0 and π. NaN marks an angle that is not defined,
        because its eigenvalue or the largest free one of its row is within 1e-12 of a facet.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    See Also
    --------
    build_frame : With `angles`, the inverse.
    decompose : All the choices, for any frame.

    Notes
    -----
    Let u be the eigenvector of λ(n;m). The phase of ⟨f(n+1), u⟩⟨u, f(n)⟩ depends neither on the phase of u nor on a
    rotation. The angle is that phase, less the one for the row's largest free entry. Where the data split the frame
    into orthogonal parts, the next vector of the same part stands for f(n+1). These are the phases of a diagonal V_n.

    References
    ----------
    Needham and Shonkwiler, "Toric symplectic geometry and full spark frames", arXiv:2110.11295, where the eigensteps
    and these angles are action-angle coordinates.

    Examples
    --------
    >>> import framespace as fs
    >>> frame = fs.random_untf(3, 5, field="complex", rng=0)
    >>> again = fs.build_frame(fs.eigensteps_of(frame), angles=fs.angles_of(frame))
    >>> bool(abs(abs(again.conj().T @ again) - abs(frame.conj().T @ frame)).max() < 1e-12)
    True
    """
    given = read_frames(frame)
    epsilon = epsilon_of(frame)
    frames = given.reshape(-1, *given.shape[-2:])
    check_memory(frames.nbytes * frames.shape[1] // frames.shape[2], "the frames' operators")
    initial = None if initial_spectrum is None else list(initial_spectrum)
    tables = np.asarray(eigensteps_of(frames, initial_spectrum=initial))
    lengths = (np.abs(frames) ** 2).sum(axis=1)
    data = np.concatenate([tables[:, -1], lengths], axis=1)
    tolerance = threshold_for(epsilon, SAME_DATA)
    angles = np.zeros(tables.shape)
    left = np.arange(len(frames))
    while len(left):
        first = left[0]
        are_alike = np.abs(data[left] - data[first]).max(axis=1) <= tolerance * data[first, 0]
        if tables[first, 0].any():
            polytope = Polytope(
                tables[first, -1], lengths[first], initial_spectrum=initial, tolerance=tolerance
            )
        else:
            polytope = Polytope.of_frame(frames[first], tolerance=tolerance)
        some = left[are_alike]
        angles[some] = _angles(frames[some], tables[some], polytope.layout, threshold_for(epsilon, LEAST_GAP))
        left = left[~are_alike]
    return angles if given.ndim == 3 else angles[0]


def _angles(frames: Frames, tables: Floats, layout: Layout, least_gap: float) -> Floats:
    """For frames of one polytope. Each group of its variables is the free entries of one row."""
    angles = np.zeros(tables.shape)
    entries = layout.free_entries()
    scales = tables[:, -1, :1]
    operators = (tables[:, :1] * np.eye(frames.shape[1])).astype(frames.dtype)
    added = 0
    groups = np.split(np.arange(len(entries)), layout.group_starts[1:-1]) if entries else []
    for variables in sorted(groups, key=lambda group: entries[group[0]]):
        n = entries[variables[0]][0]
        places = np.sort([entries[variable][1] - 1 for variable in variables])
        following = int(np.flatnonzero((layout.nodes == variables[0]).any(axis=1))[-1]) + 1
        operators += frames[..., added:n] @ frames[..., added:n].conj().mT
        added = n
        adjoints = np.linalg.eigh(operators)[1][..., ::-1][..., places].conj().mT
        last, coming = ((adjoints @ frames[..., k - 1, None])[..., 0] for k in (n, following))
        products = np.sign(coming) * np.sign(last).conj()
        found = np.angle(products * products[:, :1].conj())
        found[found < -HALF_TURN] = np.pi
        neighbours = np.concatenate([tables[:, n - 1], tables[:, following]], axis=1)
        are_tight = np.abs(tables[:, n, places, None] - neighbours[:, None]).min(axis=2) <= least_gap * scales
        found[are_tight | are_tight[:, :1]] = np.nan
        angles[:, n, places[1:]] = found[:, 1:]
    return angles
