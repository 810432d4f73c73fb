"""How well a batch of draws has mixed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Booleans, Floats
from ..base.arguments import whole_number
from ..base.numbers.precision import DOUBLE_EPSILON, epsilon_of, threshold_for
from ..construction.fields import real_view
from .autocorrelation import effective_sizes, rhats

MIN_DRAWS = 16
"""Two chains, each split in half, of the four draws that an autocorrelation time needs."""
CONSTANT = 1e-12
"""A quantity whose range is below this fraction of its size varies only by the construction's rounding."""
NOISE = 1e-14
"""An entry that should be zero may hold this fraction of the largest, as rounding error."""


@dataclass(frozen=True)
class Diagnostics:
    """The figures are None when there are fewer than 16 draws or nothing varies.

    Each entry's estimate is noisy, so even for independent draws the least of many lies well below their
    number. The median does not.

    Attributes
    ----------
    draws, entries
        How many draws there were, and how many varying entries were examined.
    ess, median_ess
        The least and the median effective sample size over the entries.
    rhat
        The greatest R-hat over the entries.
    """

    draws: int
    entries: int
    ess: float | None
    median_ess: float | None
    rhat: float | None

    @property
    def is_constant(self) -> bool:
        """Whether there were enough draws to judge, but all were the same."""
        return self.ess is None and self.draws >= MIN_DRAWS

    def __str__(self) -> str:
        if self.is_constant:
            return "mixing cannot be judged, as each quantity that was examined is the same in every draw"
        if self.ess is None:
            return "too few draws to judge mixing"
        worth = f"{self.median_ess:,.0f} independent ones"
        if f"{self.ess:.0f}" != f"{self.median_ess:.0f}":
            worth += f" (only {self.ess:,.0f} for the slowest quantity)"
        return f"the {self.draws:,} draws are worth about {worth}; R-hat is at most {self.rhat:.3f}"


def varying(values: Floats, epsilon: float = DOUBLE_EPSILON) -> Booleans:
    """Which columns vary by more than rounding."""
    return np.ptp(values, axis=0) > threshold_for(epsilon, CONSTANT) * np.abs(values).max(axis=0)


def diagnose(samples: ArrayLike, *, max_entries: int = 500, chain_axis: int | None = None) -> Diagnostics:
    """Judge how well a batch of tables, frames or measures has mixed.

    Without `chain_axis`, the draws are cut into two consecutive chains. Constant entries are ignored, and real
    and imaginary parts count separately.

    Parameters
    ----------
    samples
        An array with the draws along its first axis.
    max_entries
        Only this many evenly spaced entries are examined.
    chain_axis
        The axis that holds several chains, which is 0 in the layout of ArviZ.
        The first of the other axes then holds the draws.

    Returns
    -------
    Diagnostics
        Effective sample sizes and R-hat.

    Raises
    ------
    ValueError
        If a value is not a finite number.

    Notes
    -----
    The effective sample size and R-hat are computed from the ranks of the values, on chains that are split in half.

    References
    ----------
    Vehtari, Gelman, Simpson, Carpenter and Bürkner, "Rank-normalization, folding, and localization: an improved R-hat
    for assessing convergence of MCMC", arXiv:1903.08008.

    Examples
    --------
    >>> import numpy as np
    >>> import framespace as fs
    >>> fs.diagnose(np.random.default_rng(0).random((1000, 3))).rhat < 1.01
    True
    """
    try:
        array = np.asarray(samples)
        array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    except (TypeError, ValueError):
        raise ValueError("samples must be an array of numbers, with one draw along the first axis") from None
    if array.ndim == 0 or not np.isfinite(array).all():
        raise ValueError("samples must be an array of finite numbers, with one draw along the first axis")
    chain_count = 2
    if chain_axis is not None:
        if array.ndim < 2 or not isinstance(chain_axis, int) or not -array.ndim <= chain_axis < array.ndim:
            raise ValueError(
                f"chain_axis must be an axis beside that of the draws, but the shape is {array.shape}"
            )
        chain_count = array.shape[chain_axis]
        array = np.moveaxis(array, chain_axis, 0)
        array = array.reshape(chain_count * array.shape[1], *array.shape[2:])
    draws = len(array)
    draws_per_chain = draws // chain_count
    if draws >= MIN_DRAWS and 2 * draws_per_chain < MIN_DRAWS:
        raise ValueError(f"each chain needs at least {MIN_DRAWS // 2} draws: is chain_axis the right axis?")
    if draws < MIN_DRAWS:
        return Diagnostics(draws, 0, None, None, None)
    values = real_view(np.ascontiguousarray(array)).reshape(draws, -1)
    epsilon = epsilon_of(samples)
    noise = threshold_for(epsilon, NOISE) * np.abs(values).max(initial=0)
    columns = np.flatnonzero(varying(values, epsilon) & (np.ptp(values, axis=0) > noise))
    if len(columns) == 0:
        return Diagnostics(draws, 0, None, None, None)
    count = min(len(columns), whole_number(max_entries, "max_entries", 1))
    columns = columns[np.linspace(0, len(columns) - 1, count).astype(int)]
    chains = values[: draws_per_chain * chain_count, columns].T.reshape(count, chain_count, -1)
    sizes = effective_sizes(chains)
    rhat = np.nan_to_num(rhats(chains), nan=np.inf, posinf=np.inf).max()
    return Diagnostics(draws, count, float(sizes.min()), float(np.median(sizes)), float(rhat))
