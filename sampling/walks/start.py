"""A first frame for the rotation walks, in O(M²N) time where Theorem 7 takes O(M³N).

Find vectors with the right spectrum and lengths that are spread too widely, then even them out by plane
rotations. The start must not split into orthogonal sets, even nearly: between vectors of unequal lengths
the complex walk can only amplify inner products that are already there.

The lengths are followed exactly, in integers, so that even the shortest keeps its relative accuracy.
"""

import functools
import math
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.numbers.precision import TINIEST
from ...base.numbers.rationals import over_one_denominator
from ...base.running.blas_threads import one_blas_thread
from ...construction.fields import gaussian
from ...eigensteps.schur_horn import Part
from ...eigensteps.vocabulary import Frames

MAX_SCALINGS = 60
"""Each is a QR factorisation. Data that need more lie so near a split that the chained start suits them."""
OVERSHOOT = 0.15
"""How far past the wanted lengths to aim, toward the spectrum, so that scaling reaches them in finitely many steps."""
LINK_SHARE = (0.3, 0.6)
"""The share of its spare length that a link takes: enough to tie two vectors, with some left for the next pass."""
SPARE_BITS = 128
"""The integers get this many more bits, so that a share of a share of the least gap still has all a float's digits."""
REMEMBERED_ENTRIES = 2**16
"""Every chunk of a long run starts alike, so starts of up to this size, a megabyte, are kept."""


class WalkData:
    """The data as the walks see them: the longest vector first, and all values as shares of the largest eigenvalue."""

    def __init__(
        self, *, spectrum: Floats, lengths: Floats, columns: Indices, scale: float, is_graded: bool
    ) -> None:
        self.spectrum = spectrum  # without its zeros; chains with spectra of their own have a row each
        self.rank = spectrum.shape[-1]
        self.lengths = lengths
        self.length_ranks = np.searchsorted(-lengths, -lengths)
        self.columns = columns  # of the vectors in the whole frame
        self.scale = scale  # the root of the largest eigenvalue
        self.is_graded = is_graded  # whether the lengths differ


class ScaledPart(WalkData):
    """Those of a part, together with their exact values."""

    def __init__(self, part: Part) -> None:
        K = len(part.vectors)
        integers = over_one_denominator([*part.spectrum, *part.squared_lengths])[0]
        order = sorted(range(K), key=integers[K:].__getitem__, reverse=True)
        self.exact_spectrum = tuple(value << SPARE_BITS for value in integers[:K])
        self.exact_lengths = tuple(integers[K + i] << SPARE_BITS for i in order)
        self.one = self.exact_spectrum[0]  # the integer that stands for 1
        super().__init__(
            spectrum=self.as_floats(filter(None, self.exact_spectrum)),
            lengths=self.as_floats(self.exact_lengths),
            columns=np.array(part.vectors)[order],
            scale=math.sqrt(part.spectrum[0]),
            is_graded=self.exact_lengths[0] != self.exact_lengths[-1],
        )

    def as_floats(self, integers: Iterable[int]) -> Floats:
        return np.array([value / self.one for value in integers])

    def __eq__(self, other: object) -> bool:
        """Parts are equal if their walks are, whatever their scale and columns."""
        return isinstance(other, ScaledPart) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return self.exact_spectrum, self.exact_lengths


def first_frame(part: ScaledPart, dtype: np.dtype, seed: int) -> Frames:
    """Vectors as rows (K, rank), with a diagonal frame operator. The caller must not change them."""
    is_small = len(part.lengths) * part.rank <= REMEMBERED_ENTRIES
    return (_remembered_frame if is_small else _new_frame)(part, dtype, seed)


def _new_frame(part: ScaledPart, dtype: np.dtype, seed: int) -> Frames:
    rng = np.random.default_rng(seed)
    wanted = part.exact_lengths
    vectors, current = _dense(part, dtype, rng) or _chained(part, dtype, rng)
    givers = (i for i in range(len(wanted)) if current[i] > wanted[i])
    takers = (j for j in range(len(wanted)) if current[j] < wanted[j])
    i = next(givers, None)
    j = next(takers, None)
    while i is not None and j is not None:
        amount = min(current[i] - wanted[i], wanted[j] - current[j])
        _transfer(vectors, current, (i, j), amount, part.one)
        if current[i] == wanted[i]:
            i = next(givers, None)
        if current[j] == wanted[j]:
            j = next(takers, None)
    return vectors


_remembered_frame = functools.lru_cache(maxsize=32)(_new_frame)


def _times(integer: int, factor: float) -> int:
    numerator, denominator = factor.as_integer_ratio()
    return integer * numerator // denominator


def _dense(part: ScaledPart, dtype: np.dtype, rng: np.random.Generator) -> tuple[Frames, list[int]] | None:
    """Scale the rows of a random matrix and orthonormalise its columns in turn, until its lengths will do.

    Equal lengths need no scaling. Near the boundary of the Schur-Horn condition this is too slow to finish.
    """
    # Lengths measured from the least eigenvalue respond to scaling however close the eigenvalues are.
    least = part.exact_spectrum[-1]
    raised = part.as_floats(value - least for value in part.exact_spectrum)
    wanted = part.as_floats(value - least for value in part.exact_lengths)
    aim = wanted + OVERSHOOT * (raised - wanted)
    needed = list(accumulate(part.exact_lengths[:-1]))
    basis = gaussian((part.rank, len(part.lengths)), dtype, rng).T
    for _ in range(MAX_SCALINGS):
        basis = _orthonormal(basis)
        weights = np.abs(basis) ** 2
        squares = weights @ part.spectrum
        order = np.argsort(-squares)
        current = [_times(part.one, square) for square in squares[order].tolist()]
        if all(have >= need for have, need in zip(accumulate(current), needed, strict=False)):
            basis *= np.sqrt(part.spectrum)
            return basis[order], current
        basis *= np.sqrt(aim / np.maximum(weights @ raised[: part.rank], TINIEST))[:, None]
    return None


def _orthonormal(columns: Frames) -> Frames:
    """SciPy's QR works in place, which a large frame needs. A small one is done before SciPy could be imported."""
    if columns.size <= REMEMBERED_ENTRIES:
        return np.linalg.qr(columns)[0]
    import scipy.linalg

    with one_blas_thread():
        return np.asarray(scipy.linalg.qr(columns, mode="economic", overwrite_a=True)[0])


def _chained(part: ScaledPart, dtype: np.dtype, rng: np.random.Generator) -> tuple[Frames, list[int]]:
    """The scaled eigenvectors, each linked to its neighbours by part of the length that it can spare."""
    K = len(part.lengths)
    vectors = np.zeros((K, part.rank), dtype)
    np.fill_diagonal(vectors, np.sqrt(part.spectrum))
    current = list(part.exact_spectrum)
    spare = list(accumulate(have - need for have, need in zip(current, part.exact_lengths, strict=True)))
    for i in [*range(K - 1), *reversed(range(K - 1))]:
        amount = _times(min(spare[i], current[i] - current[i + 1]), rng.uniform(*LINK_SHARE))
        if amount > 0:
            _transfer(vectors, current, (i, i + 1), amount, part.one)
            spare[i] -= amount
    return vectors, current


def _transfer(vectors: Frames, current: list[int], pair: tuple[int, int], amount: int, one: int) -> None:
    """Pass an amount of squared length from the first vector of a pair to the second, which is shorter."""
    i, j = pair
    current[i] -= amount
    inner = float(np.vdot(vectors[i], vectors[j]).real)
    # The tangent t of the angle solves room·t² + 2·inner·t = amount.
    room = max((current[i] - current[j]) / one, 0.0)
    sine = amount / one
    cosine = inner + math.copysign(math.hypot(inner, math.sqrt(sine) * math.sqrt(room)), inner)
    if norm := math.hypot(cosine, sine):
        cosine /= norm
        sine /= norm
        rotated = cosine * vectors[i] - sine * vectors[j]
        vectors[j] = sine * vectors[i] + cosine * vectors[j]
        vectors[i] = rotated
    current[j] += amount
