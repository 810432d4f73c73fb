"""The best frame that a search from many starts can find."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Seed
from ..base.arguments import whole_number
from ..base.limits import check_memory
from ..base.running.blas_threads import one_blas_thread
from ..construction.fields import Field, field_type
from ..construction.given_operator import GivenOperator
from ..construction.measures.names import MEASURES, erasure_measure, find_measure, potential_measure
from ..construction.measures.record import Measure
from ..construction.measures.user_functions import own_measure
from ..eigensteps.polytope import Polytope, check_from_zero
from ..eigensteps.vocabulary import Frames
from .over_table import search_over_table
from .search.best_frame import BestFrame
from .search.constraints.operator_frames import OperatorFrames
from .search.constraints.peak_power import limited
from .search.constraints.polytope_frames import PolytopeFrames, some_frame
from .search.constraints.unit_vectors import Constraint, rotated
from .search.driver import Search, make_budget
from .search.problem import Problem, scale_of
from .search.standings import ONLY_FRAME, Standings

DEFAULT_STARTS = 48
"""A few seconds' work at small sizes."""


PROBES, CONSTANT = 5, 1e-9
"""A measure is constant if it varies by less than this share of its size over this many random frames."""


BYTES_PER_PAIR = 100
"""About six complex arrays of the Gram matrix's shape."""


def best_frame(
    polytope: Polytope | ArrayLike,
    measure: str | Callable[[Frames], Any] = "coherence",
    *,
    field: Field = "real",
    starts: int | None = None,
    seconds: float | None = None,
    rng: Seed = None,
    workers: int = 1,
    gradient: Callable[[Frames], Any] | bool | None = None,
    p: float | None = None,
    erasures: int | None = None,
    progress: Callable[[BestFrame], object] | None = None,
    peak_power: float | None = None,
    operator: ArrayLike | None = None,
) -> BestFrame:
    """Search the frames with a polytope's spectrum and lengths, or over one table, for the least of a measure.

    Without `starts`, the search ends early if a bound proves a frame optimal.

    Parameters
    ----------
    polytope
        The polytope of eigensteps. Or one table (N+1, M), which the frame then keeps to 1e-12. Real frames that differ
        only by up to 16 signs are all tried, which proves the best optimal.
    measure
        "coherence", "frame_potential" with `p`, "erasure_condition" with `erasures`, "peak_power", or your own
        function of one frame or of a batch. That is also called on frames whose spectrum is not yet exact.
    field
        "real" or "complex".
    starts
        The number of local searches. The default is 48, or as many as `seconds` allows. More never give a worse result.
    seconds
        The time after which to stop, which includes setting up. The result then depends on the machine.
    rng
        A seed or a NumPy Generator. None takes a fresh seed.
    workers
        The number of cores to use, or -1 for all. With `starts` it does not change the result.
    gradient
        For your own measure: a function that gives the array of ∂/∂Re + i ∂/∂Im, or True if the measure returns the
        value and that array. It is checked against differences once. Without it, differences are taken at every step.
    p
        The exponent of the frame potential.
    erasures
        The number of vectors erased. The default is 1.
    progress
        Called with the best so far: at the outset, after each start, and once more on Ctrl-C.
    peak_power
        The greatest ratio that an entry's squared size may have to the mean of its vector. With 1 all the entries of
        a vector have one size. It holds to 1e-12. It does not go with a table.
    operator
        A Hermitian matrix (M, M) with the polytope's spectrum. The result then has FF* equal to it, to 1e-12 of the
        largest eigenvalue. It goes neither with a table nor with a limit on the peak power.

    Returns
    -------
    BestFrame
        The frame, whose spectrum and lengths hold to 1e-12 of the largest eigenvalue, and what is known of it.

    Raises
    ------
    ValueError
        If the measure is constant on the polytope, unless that has only one frame; if the gradient is wrong; or if
        no frame is found within `peak_power`.

    See Also
    --------
    measure_over : A quicker search over each of many tables.
    best_packing : The least coherence with any spectrum.
    coherence_bound : The bounds that can prove a frame optimal.

    Notes
    -----
    Each start is a local descent by L-BFGS, in which an augmented Lagrangian holds the spectrum. A measure that is
    the largest of many terms is replaced by their p-norm, and p is doubled from round to round.

    References
    ----------
    Nocedal and Wright, "Numerical Optimization" (2006), for L-BFGS and the augmented Lagrangian.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.best_frame(fs.Polytope.untf(3, 6), rng=0)
    <BestFrame with coherence 0.4472136, optimal: it meets the Welch bound>
    """
    budget = make_budget(starts, seconds, workers, rng, DEFAULT_STARTS)
    if not np.iterable(polytope):
        check_from_zero(cast(Any, polytope), "best_frame", "see complete_frame")
    dtype = field_type(field)
    record = _record(measure, gradient, p, erasures)
    if record.gradient is None:
        raise ValueError(_why_no_search(record))
    name = getattr(measure, "__name__", record.name)
    if not isinstance(polytope, Polytope):
        if peak_power is not None:
            raise ValueError(
                "a limit on the peak power does not go with a table: minimise 'peak_power' instead"
            )
        if operator is not None:
            raise ValueError("a given operator does not go with a table: search the table's polytope instead")
        with one_blas_thread():
            return search_over_table(polytope, record, name, field, budget).run(progress)
    check_memory(BYTES_PER_PAIR * polytope.N**2, f"a search among {polytope.N:,} vectors")
    objective = record.gradient(polytope)
    least_coherence = MEASURES["coherence"].bound
    problem = Problem(
        name=name,
        objective=objective,
        constraint=_constraint(polytope, dtype, peak_power, operator),
        bound=record.bound and record.bound(polytope, field),
        least_coherence=least_coherence and least_coherence(polytope, field).value,
    )
    with one_blas_thread():
        began = time.time()
        frames, values = _probes(problem, polytope, np.random.default_rng(budget.entropy))
        overhead = (time.time() - began) / len(frames)
        first = frames[int(np.argmin(values))]
        standings = Standings(replace(problem, scale=scale_of(problem, first, values)))
        is_in_the_set = peak_power is None and operator is None
        standings.consider(first if is_in_the_set else problem.constraint.restore(first))
        # Without free entries there is one frame, up to a rotation and the vectors' phases.
        if polytope.dimension == 0 and not objective.depends_on_basis:
            standings.proof = ONLY_FRAME
        if len(values) == PROBES and not (standings.proof or _varies(values)):
            remedy = ": erase more vectors" if problem.name.startswith("erasure") else ""
            raise ValueError(
                f"{problem.name} is {objective.constant + values[0]:.9g} at each of {PROBES} random frames, so it is "
                f"constant on this polytope and there is nothing to minimise{remedy}"
            )
        return Search(standings, budget, overhead).run(progress)


def _record(measure: Any, gradient: Any, p: float | None, erasures: int | None) -> Measure:
    """The measure that the arguments of `best_frame` describe."""
    is_own = callable(measure) and not isinstance(measure, Measure)
    if gradient is not None and not is_own:
        raise ValueError("a gradient goes with your own function as the measure")
    record = own_measure(measure, gradient) if is_own else find_measure(cast(Any, measure))
    for option, value, owner in (("p", p, "frame_potential"), ("erasures", erasures, "erasure_condition")):
        if value is not None and (is_own or record.name != owner):
            raise ValueError(f"{option} goes with the measure {owner!r}")
    if p is not None:
        return potential_measure(p)
    if record.name == "erasure_condition" and not is_own:
        return erasure_measure(1 if erasures is None else whole_number(erasures, "erasures", 1))
    return record


def _constraint(
    polytope: Polytope, dtype: np.dtype, peak_power: float | None, operator: ArrayLike | None
) -> Constraint:
    if operator is None:
        return limited(PolytopeFrames(polytope, dtype), peak_power)
    if peak_power is not None:
        raise ValueError(
            "a limit on the peak power does not go with a given operator: minimise 'peak_power' instead"
        )
    return OperatorFrames(polytope, dtype, GivenOperator(operator, polytope, dtype))


def _why_no_search(record: Measure) -> str:
    if record.takes_tolerance:
        return f"{record.name} is constant at almost all frames, so there is no slope to follow: look at the corners"
    if not record.is_spectral:
        return f"the record of {record.name} has no gradient: pass its value as your own function"
    remedy = ": give another exponent, such as p=4" if record.name.startswith("frame_potential") else ""
    return f"{record.name} depends on the spectrum alone, so it is constant on the polytope{remedy}"


def _probes(
    problem: Problem, polytope: Polytope, rng: np.random.Generator
) -> tuple[list[Frames], list[float]]:
    """Random frames and their values. A named measure needs only as many as show that it varies."""
    frames = []
    values = []
    objective = problem.objective
    for _ in range(PROBES):
        frame = some_frame(polytope, problem.constraint.dtype, rng)
        frames.append(
            rotated(
                frame, problem.random_rotation(rng) if problem.moves_rotation else problem.plain_rotation()
            )
        )
        values.append(objective.varying(frames[-1]))
        # A large polytope fixes the coherence only by forcing vectors to be parallel.
        surely_varies = (
            objective.is_coherence and polytope.dimension > polytope.N and values[0] < 1 - CONSTANT
        )
        if not objective.is_own and (surely_varies or _varies(values)):
            break
    return frames, values


def _varies(values: list[float]) -> bool:
    finite = [value for value in values if math.isfinite(value)]
    if len(finite) < len(values):
        return bool(finite)
    return max(finite) - min(finite) > CONSTANT * abs(min(finite))
