"""Fusion frames with given dimensions, weights and spectrum."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..base.aliases import Real, Seed
from ..base.arguments import generator, read_list, whole_number
from ..base.running.blas_threads import one_blas_thread
from ..base.running.progress import stage
from ..construction.fields import Field, field_type, haar
from ..eigensteps.limits import check_shape
from ..eigensteps.polytope import Polytope
from ..eigensteps.schur_horn import InfeasibleError
from ..eigensteps.vocabulary import Frames
from .balancing import balanced
from .existence import check_existence
from .families import listed_weights

MAX_STARTS = 30
"""The first start has nearly always been enough."""


def fusion_frame(
    M: int,
    dimensions: Iterable[int],
    *,
    weights: Iterable[Real] | None = None,
    spectrum: Iterable[Real] | None = None,
    field: Field = "real",
    rng: Seed = None,
) -> list[Frames]:
    """Random subspaces whose weighted projections add up to an operator with a given spectrum.

    Parameters
    ----------
    M
        The dimension of the space.
    dimensions
        The dimension K_j of each subspace.
    weights
        The numbers w_j in Σ w_j P_j, which are not squared here. The default is 1.
    spectrum
        The M eigenvalues of that sum, in any order. By default they are equal, so that the fusion frame is tight.
    field
        "real" or "complex". The subspaces exist over both fields or over neither.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.

    Returns
    -------
    list of ndarray
        An orthonormal basis (M, K_j) of each subspace. The spectrum is right to 1e-12 of the largest eigenvalue.

    Raises
    ------
    InfeasibleError
        If no such subspaces exist. The message gives an inequality that the spectrum breaks.
    LimitError
        If the linear program would have more than 40,000 unknowns. It has M for each vector of a basis.

    See Also
    --------
    best_subspaces : Subspaces that are far apart.
    random_frames : The case of lines, with a known law.

    Notes
    -----
    Existence is decided exactly for exact data, by a linear program whose answer is checked in integers. Floats are
    read as in `Polytope`, and may then miss the condition by their rounding.

    The subspaces start uniformly at random, and are moved until the sum is right. So their law does not change under a
    rotation of the space, or under an exchange of two subspaces of one dimension and weight. Nothing else is known of
    it. In particular it is not known to be the natural law.

    References
    ----------
    Knutson and Tao, "The honeycomb model of GL_n(C) tensor products I", arXiv:math/9807160.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> subspaces = fs.fusion_frame(5, [3, 2, 2, 2], rng=0)
    >>> np.allclose(sum(basis @ basis.T for basis in subspaces), 9 / 5 * np.eye(5))
    True
    """
    M = whole_number(M, "M", 1)
    ranks = [whole_number(K, "a dimension", 1) for K in read_list(dimensions, "dimension")]
    if max(ranks) > M:
        raise InfeasibleError(f"a space of dimension {M} has no subspace of dimension {max(ranks)}")
    check_shape(M, sum(ranks))
    dtype = field_type(field)
    rng = generator(rng)
    lengths = [
        weight for weight, K in zip(listed_weights(weights, len(ranks)), ranks, strict=True) for _ in range(K)
    ]
    polytope = _polytope(M, lengths, spectrum)
    check_existence(polytope, ranks)
    largest = polytope.fractions.spectrum[0] or 1
    shares = np.array(
        [float(polytope.fractions.squared_lengths[end - 1] / largest) for end in np.cumsum(ranks)]
    )
    target = np.array([float(value / largest) for value in polytope.fractions.spectrum])
    with stage("balancing the subspaces"), one_blas_thread():
        for _ in range(MAX_STARTS):
            if bases := balanced([haar(1, M, K, dtype, rng)[0] for K in ranks], shares, target):
                rotation = haar(1, M, M, dtype, rng)[0]
                return [rotation @ basis for basis in bases]
    raise ArithmeticError(
        f"such subspaces exist, but {MAX_STARTS} starts did not reach them; try another seed"
    )


def _polytope(M: int, lengths: list[Any], spectrum: Iterable[Real] | None) -> Polytope:
    """That of the vectors, if each subspace is written as vectors whose squared length is its weight."""
    were_rounded = False
    if spectrum is None:
        # As a spectrum the lengths are always feasible, which reads them.
        as_read = Polytope(lengths, lengths)
        were_rounded = as_read.is_rounded
        lengths = list(as_read.fractions.squared_lengths)
        eigenvalues = [sum(lengths) / M] * M
    elif len(eigenvalues := read_list(spectrum, "eigenvalue")) != M:
        raise ValueError(f"the spectrum must have {M} values, with any zeros, but it has {len(eigenvalues)}")
    try:
        polytope = Polytope(eigenvalues, lengths)
    except InfeasibleError as error:
        raise InfeasibleError(
            f"no such subspaces exist. Each is as many vectors as its dimension, "
            f"with its weight as their squared length, and there is {error}"
        ) from None
    polytope.is_rounded |= were_rounded
    return polytope
