"""Independent UNTFs, with weights that make them follow the natural law."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ...base.aliases import Floats, Seed
from ...base.arguments import whole_number
from ...base.numbers.notation import counted
from ...construction.fields import Field
from ...construction.measures.names import find_measure
from ...eigensteps.polytope import Polytope
from ...eigensteps.vocabulary import Frames
from ..jobs import make_job
from ..plan import INDEPENDENT
from ..weights import WeightedMean, WeightSummary, weighted_mean


@dataclass(frozen=True, repr=False, eq=False)
class WeightedFrames:
    """Independent frames, which follow the natural law only together with their weights.

    Attributes
    ----------
    frames
        The frames (size, M, N).
    weights
        Their weights (size,), which add up to 1.
    ess
        The effective sample size, 1 / Σ weights². So many unweighted draws would be as precise.
    law
        The law that the weighted frames follow, in words.
    """

    frames: Frames
    weights: Floats
    ess: float
    law: str

    def __iter__(self) -> Iterator[Frames]:
        return iter((self.frames, self.weights))

    def __repr__(self) -> str:
        return f"<{counted(len(self.frames), 'weighted frame')}, worth {self.ess:,.0f}: {self.law}>"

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
    polytope = Polytope.untf(M, N)
    size = whole_number(size, "size", 1)
    job = make_job(polytope, size, "frames", field, INDEPENDENT, rng, in_memory=True, may_weigh=True)
    arrays = job.gather(job.chunks(workers))
    weights = arrays["weights"]
    return WeightedFrames(arrays["frames"], weights, WeightSummary(weights).ess, f"the {field} natural law")
