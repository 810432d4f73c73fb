"""Adding vectors to a frame that the user already has."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sized
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Real, Seed
from ..base.arguments import read_list
from ..base.numbers.notation import counted
from ..base.numbers.precision import DOUBLE_EPSILON, epsilon_of, tolerance_or_default
from ..construction.build import build_frame
from ..eigensteps.data.given_values import plain, read_values
from ..eigensteps.limits import check_shape
from ..eigensteps.optimal import flattest
from ..eigensteps.points import interior_table, top_kill
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import plain_frames, read_frames
from ..eigensteps.vocabulary import Frames
from ..sampling.draws import random_frames
from ..sampling.plan import Method
from .columns import with_lengths
from .spreading import spread_out

SPECTRUM_TOLERANCE = 1e-14
"""The given frame's eigenvalues count as equal within this, which is far inside the accuracy of the result."""


def complete_frame(
    frame: ArrayLike,
    squared_lengths: Iterable[Real] | None = None,
    *,
    spectrum: Iterable[Real] | None = None,
    rng: Seed = None,
    method: Method = "auto",
    tolerance: float | None = None,
) -> Frames:
    """A frame followed by new vectors of given lengths.

    Parameters
    ----------
    frame
        One frame (M, K) of any rank, real or complex.
    squared_lengths
        Those of the new vectors, in their order. The default is the fewest unit vectors that make the frame tight.
    spectrum
        The M eigenvalues of the result. The default is `optimal_spectrum`'s.
    rng
        A seed or a NumPy Generator, for a random completion from the natural law of the frame's field. With None the
        result is fixed, and the new vectors are spread as far from each other and from the given ones as a short
        search finds.
    method
        How to draw a random completion, as in `random_frames`.
    tolerance
        The relative tolerance for floats, as in `Polytope`. It serves `spectrum`, and the count of unit vectors.

    Returns
    -------
    ndarray
        The frame (M, K + N). Its first K columns are those given, bit for bit.

    Raises
    ------
    InfeasibleError
        If the spectrum cannot be reached. The message names the inequality that fails.
    ValueError
        If a random completion is asked for, and the real natural law has infinite mass.

    See Also
    --------
    vectors_to_tight : How many unit vectors make a frame tight.
    optimal_spectrum : The spectrum that is aimed at.

    Notes
    -----
    Row 0 of the table of eigensteps is the spectrum of the given vectors, and the usual construction adds the others.
    A short search then spreads the new vectors, and leaves the spectrum as it is.

    References
    ----------
    Fickus, Marks and Poteet, arXiv:1408.2882.

    Examples
    --------
    >>> import framespace as fs
    >>> whole = fs.complete_frame([[2, 0], [0, 1]], [1, 1, 1])
    >>> (whole @ whole.T).round(12).tolist()
    [[4.0, 0.0], [0.0, 4.0]]
    """
    if rng is None and method != "auto":
        raise ValueError("method says how to draw a random completion, so it goes with rng")
    given = _one_frame(frame)
    if squared_lengths is None:
        check_shape(len(given), count := vectors_to_tight(frame, tolerance=tolerance))
        squared_lengths = [1] * count
    if isinstance(squared_lengths, Sized) and len(squared_lengths) == 0 and spectrum is None:
        return given.copy()
    lengths = read_list(squared_lengths, "squared length")
    initial = _spectrum(given)
    if spectrum is None:
        values = read_values(lengths, "squared length", 0, DOUBLE_EPSILON, signed=False)
        lengths = [value.number for value in plain(values, values, SPECTRUM_TOLERANCE)[0]]
        polytope = Polytope(flattest(initial, lengths), lengths, initial_spectrum=initial)
    elif len(spectrum := read_list(spectrum, "eigenvalue")) == len(given):
        tolerance = tolerance_or_default(tolerance, epsilon_of(frame, spectrum, lengths))
        polytope = Polytope(
            spectrum, lengths, initial_spectrum=list(map(float, initial)), tolerance=tolerance
        )
    else:
        raise ValueError(
            f"the frame has {counted(len(given), 'row')}, so the spectrum needs "
            f"{counted(len(given), 'eigenvalue')}, not {len(spectrum)}"
        )
    if rng is not None:
        field = "complex" if np.iscomplexobj(given) else "real"
        added = random_frames(polytope, field=field, method=method, rng=rng)
    elif spectrum is None:
        added = build_frame(top_kill(polytope).astype(float))
    else:
        # Other spectra leave the new vectors a choice of operators, and a corner's may force them to be parallel.
        added = build_frame(interior_table(polytope))
    # A vector far shorter than the frame is lost in the table's rounding. Any direction then serves the spectrum.
    added[-1, ~added.any(axis=0)] = 1
    added = with_lengths(added, np.array(polytope.fractions.squared_lengths, dtype=float))
    eigenvectors = np.linalg.svd(given, full_matrices=given.shape[0] > given.shape[1])[0]
    added = eigenvectors @ added
    if rng is None:
        added = spread_out(added, given)
    return np.hstack([given, added])


def _one_frame(frame: ArrayLike) -> Frames:
    given = plain_frames(frame)
    if np.ndim(given) == 2 and np.shape(given)[0] and not np.shape(given)[1]:  # nothing has been measured yet
        return np.empty(np.shape(given), complex if np.iscomplexobj(given) else float)
    if (given := read_frames(given)).ndim != 2:
        raise ValueError(f"one frame can be completed, not a batch of shape {given.shape}")
    return given


def _spectrum(frame: Frames, tolerance: float = SPECTRUM_TOLERANCE) -> tuple[Fraction, ...]:
    return (
        Polytope.of_frame(frame, tolerance=tolerance).fractions.spectrum
        if frame.size
        else (Fraction(0),) * len(frame)
    )


def vectors_to_tight(frame: ArrayLike, *, tolerance: float | None = None) -> int:
    """The fewest unit vectors that make a frame tight.

    Raising every eigenvalue to the largest takes some total h. If h is whole and at least the number of eigenvalues
    that must rise, it is the answer. Otherwise all M must rise, which takes at least M vectors and at least h.

    Parameters
    ----------
    frame
        One frame (M, K) of any rank, real or complex.
    tolerance
        The relative tolerance for the frame's eigenvalues, as in `Polytope`. Raise it for a frame with few digits.

    Returns
    -------
    int
        The number of vectors. `complete_frame(frame)` adds them.

    Raises
    ------
    ValueError
        If `frame` is not such an array of finite numbers.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.vectors_to_tight([[2, 0], [0, 1]])
    3
    """
    tolerance = tolerance_or_default(tolerance, epsilon_of(frame))
    spectrum = _spectrum(_one_frame(frame), tolerance)
    rising = [spectrum[0] - value for value in spectrum if value < spectrum[0]]
    total = sum(rising)
    slack = Fraction(tolerance) * spectrum[0] * len(rising)
    if spectrum[0] and abs(total - round(total)) <= slack and round(total) >= len(rising):
        return round(total)
    return max(math.ceil(total), len(spectrum))
