"""Independent frames and tables, with weights that make them follow the natural law."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from numpy.typing import ArrayLike

from ..base.aliases import Floats, Seed
from ..base.arguments import whole_number
from ..base.numbers.notation import counted
from ..construction.fields import Field, field_type
from ..construction.measures.names import find_measure
from ..construction.result import Result
from ..eigensteps.polytope import Polytope, check_polytope
from ..eigensteps.vocabulary import Frames
from .independent.weighted_plan import BY_WEIGHTS
from .jobs import draw
from .plan import INDEPENDENT
from .weights import WeightedMean, WeightSummary, weighted_mean


class WeightedDraws(Result):
    """A result whose draws follow their law only together with their weights."""

    @property
    def weights(self) -> Floats:
        """The weights (size,), which add up to 1."""
        return self.arrays["weights"]

    @property
    def ess(self) -> float:
        """The effective sample size, 1 / Σ weights². So many unweighted draws would be as precise."""
        return WeightSummary(self.weights).ess

    @property
    def law(self) -> str:
        """The law that the weighted draws follow, in words."""
        return self.settings["law"].removesuffix(BY_WEIGHTS)

    def _described(self, noun: str) -> str:
        return f"<{counted(len(self.weights), noun)}, worth {self.ess:,.0f}: {self.law}>"


class WeightedFrames(WeightedDraws):
    """A `Result` of independent frames. It unpacks into `frames` and `weights`.

    Attributes
    ----------
    frames
        The frames (size, M, N).
    weights
        Their weights (size,), which add up to 1.
    ess
        The effective sample size, 1 / Σ weights².
    law
        The law that the weighted draws follow, in words.
    """

    def __iter__(self) -> Iterator[Frames]:
        return iter((self.frames, self.weights))

    def __repr__(self) -> str:
        return self._described("weighted frame")

    def mean(self, values: str | Callable[[Frames], ArrayLike] | ArrayLike) -> WeightedMean:
        """The mean of a quantity under the natural law, with its standard error.

        Parameters
        ----------
        values
            A name from `MEASURES`, a function from the batch of frames to its values, or the values themselves. They
            have one row for each frame.

        Returns
        -------
        WeightedMean
            It unpacks into the mean and its standard error.

        Raises
        ------
        ValueError
            If the values do not match the frames, or are not all finite.
        """
        if isinstance(values, str):
            measure = find_measure(values)
            return weighted_mean(measure(self.frames), self.weights, measure.is_unbounded)
        return weighted_mean(values(self.frames) if callable(values) else values, self.weights)


class WeightedEigensteps(WeightedDraws):
    """A `Result` of independent tables. It unpacks into `tables` and `weights`.

    Attributes
    ----------
    tables
        The tables (size, N+1, M). All lie in the polytope, those of weight 0 included.
    weights
        Their weights (size,), which add up to 1.
    ess
        The effective sample size, 1 / Σ weights².
    law
        The law that the weighted draws follow, in words.
    """

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.tables, self.weights))

    def __repr__(self) -> str:
        return self._described("weighted table")

    def mean(self, values: Callable[[Floats], ArrayLike] | ArrayLike) -> WeightedMean:
        """The mean of a quantity under the law, with its standard error.

        Parameters
        ----------
        values
            A function from the batch of tables to its values, or the values themselves. They have one row for each
            table.

        Returns
        -------
        WeightedMean
            It unpacks into the mean and its standard error.

        Raises
        ------
        ValueError
            If the values do not match the tables, or are not all finite.
        """
        return weighted_mean(values(self.tables) if callable(values) else values, self.weights)


def weighted_untf(
    M: int, N: int, size: int, *, field: Field = "real", rng: Seed = None, workers: int = 1
) -> WeightedFrames:
    """Independent unit norm tight frames, with exact weights for the natural law. No Markov chain has to mix.

    Each frame is a Gaussian matrix whose columns were scaled until it could be made tight.

    Parameters
    ----------
    M
        The dimension.
    N
        The number of vectors, at least M.
    size
        The number of draws.
    field
        "real" or "complex".
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.

    Returns
    -------
    WeightedFrames
        The frames and their weights. It also unpacks into those two.

    Raises
    ------
    ValueError
        For real 2 x 4 frames, whose natural law has infinite mass.
    LimitError
        If the frames, or the work on one of them, would not fit in memory.

    See Also
    --------
    random_untf : Draws that need no weights, from a Markov chain.
    weighted_eigensteps : Independent tables, for any spectrum and lengths.

    Notes
    -----
    The columns of a Gaussian matrix are scaled until its row space is that of a UNTF, by Newton's method. The weight
    is the ratio of the natural law to the law of that result. Each frame then makes a few sweeps of the rotation walk,
    which keep the law and make its error bars right. The manual's page on independent draws derives all this.

    References
    ----------
    Hamilton and Moitra, "The Paulsen problem made simple", arXiv:1809.04726, for the scaling.

    Examples
    --------
    >>> import framespace as fs
    >>> draws = fs.weighted_untf(10, 30, 500, rng=0)
    >>> mean, error = draws.mean("coherence")
    >>> 0.74 < mean < 0.77, error < 0.003, draws.ess > 450
    (True, True, True)
    """
    return WeightedFrames(**vars(_independent(Polytope.untf(M, N), size, "frames", field, rng, workers)))


def weighted_eigensteps(
    polytope: Polytope, size: int, *, field: Field, rng: Seed = None, workers: int = 1
) -> WeightedEigensteps:
    """Independent tables with weights, for the eigensteps of frames from the natural law. No chain has to mix.

    For complex frames that law is uniform on the polytope. `build_random_frame` on the tables, with the same field,
    gives frames that follow the natural law with the same weights.

    Parameters
    ----------
    polytope
        The polytope of eigensteps.
    size
        The number of draws.
    field
        "real" or "complex".
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. It does not change the result.

    Returns
    -------
    WeightedEigensteps
        The tables and weights. It also unpacks into those two.

    Raises
    ------
    ValueError
        For real frames with an initial spectrum, or whose natural law has infinite mass; or if every weight is 0.

    Notes
    -----
    The vectors are removed one at a time. The squared components of each on the present eigenspaces are drawn given
    its length, and the weight is the product of the densities of those conditions. Equal norm tight frames mostly
    come from `weighted_untf` instead.

    Examples
    --------
    >>> import framespace as fs
    >>> tables, weights = fs.weighted_eigensteps(fs.Polytope.untf(3, 5), 10_000, field="complex", rng=0)
    >>> round(float(weights @ tables[:, 3, 2]), 1)
    0.3
    """
    return WeightedEigensteps(**vars(_independent(polytope, size, "eigensteps", field, rng, workers)))


def _independent(polytope: Polytope, size: int, what: str, field: Field, rng: Seed, workers: int) -> Result:
    check_polytope(polytope)
    size = whole_number(size, "size", 1)
    field_type(field)
    return draw(
        polytope, size, what, field=field, method=INDEPENDENT, rng=rng, workers=workers, may_weigh=True
    )
