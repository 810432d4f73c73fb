"""From a user's packing to the stationary point beside it: which pairs touch, and which equations are regular."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Booleans, Floats
from ..base.limits import LimitError
from ..base.running.blas_threads import one_blas_thread
from ..base.running.progress import stage
from ..construction.measures.gradients import coherence_objective
from ..design.columns import inner_products, with_lengths
from ..eigensteps.vocabulary import Frames
from .conditions import Conditions
from .contacts import contacts_of, is_stationary, rattlers
from .lines import Lines
from .newton import FLOAT_ERROR, SOLVABLE_ERROR, Solution

CONTACT_MARGINS = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-12)
"""The pairs within each of these of the coherence are tried as the contacts. The widest comes first, since a false
contact leaves no solution, while a missing one can leave a wrong one.
"""

NEARLY_STATIONARY = 1e-3
"""Stresses that balance to this are worth Newton's method."""

COINCIDENCE_GAPS = (1e-8, 1e-6, 1e-4)
"""At a singular solution floats give only half the digits, or fewer, so equal entries may differ by any of these."""

MAX_MOVE = 1e-2
"""A solution whose vectors are further than this from the user's is another packing."""

TRIAL_DIGITS = 60
"""Singular equations stall before this many."""

MAX_UNKNOWNS = 4000
"""The entries and the stresses. Each step factors a dense matrix of about this order."""

RATTLER_POWERS = (2**8, 2**12, 2**16)
"""A loose vector that touches is moved into its cage on these norms of its squared cosines. A tight cage needs the
last.
"""

NUDGE = 1e-3
"""It is first moved at random by this much, which is far less than a cage's usual size."""


@dataclass(frozen=True)
class Stationary:
    """The loose vectors take no part in the equations. They stay in floats, clear of all the others."""

    solution: Solution
    units: Frames  # all the vectors, in floats
    is_loose: Booleans


def read_packing(frame: ArrayLike) -> Frames:
    lines = Lines(frame)
    if not lines.is_nonzero.all():
        raise ValueError(f"vector {lines.is_nonzero.argmin() + 1} is zero, so it is no line of a packing")
    return lines.units


def nearest_stationary(units: Frames) -> Stationary:
    """The coherence must be above 0."""
    M, N = units.shape
    was_near = False
    with stage("solving for a stationary packing"), one_blas_thread():
        for conditions, is_loose in _candidates(units):
            was_near = True
            if found := _solved(conditions, units, is_loose):
                return found
    field = ", field='complex'" if np.iscomplexobj(units) else ""
    search = f"best_packing({M}, {N}{field}, frame=frame)"
    if was_near:
        raise ValueError(
            "the frame is nearly stationary, but its equations could not be solved. It may need more digits to "
            f"start from, or be too degenerate. Try {search}"
        )
    raise ValueError(f"the frame is not near a stationary packing. First run {search}")


def _candidates(units: Frames) -> Iterator[tuple[Conditions, Booleans]]:
    coherence = np.abs(np.triu(units.conj().T @ units, 1)).max()
    tried = set()
    for margin in CONTACT_MARGINS if coherence < 1 - SOLVABLE_ERROR else ():
        contacts = contacts_of(units, margin)
        if len(contacts) in tried:
            continue
        tried.add(len(contacts))
        is_loose = rattlers(units, contacts, max(margin, SOLVABLE_ERROR))
        held = (np.cumsum(~is_loose) - 1)[contacts[~is_loose[contacts].any(axis=1)]]
        core = units[:, ~is_loose]
        conditions = Conditions(core.shape, np.iscomplexobj(units), held)
        if conditions.entries + len(held) > MAX_UNKNOWNS:
            raise LimitError(
                f"its {conditions.entries + len(held):,} unknowns are past the limit of {MAX_UNKNOWNS:,}"
            )
        if len(held) and is_stationary(core, held, NEARLY_STATIONARY):
            yield conditions, is_loose


def _solved(conditions: Conditions, units: Frames, is_loose: Booleans) -> Stationary | None:
    start = conditions.point_of(units[:, ~is_loose])
    plain = Solution.near(conditions, start)
    if plain is not None and (found := placed(plain, units, is_loose)):
        return found
    for solution in with_coincidences(conditions, start if plain is None else plain.point):
        if found := placed(solution, units, is_loose):
            return found
    return None


def with_coincidences(conditions: Conditions, point: Floats) -> Iterator[Solution]:
    """Solutions with ever more of the Gram matrix's entries tied. Their vectors have new phases."""
    gauged, vectors = conditions.with_gauge(conditions.vectors_of(point))
    point = np.concatenate([gauged.point_of(vectors)[: gauged.entries], point[gauged.entries :]])
    tried = set()
    for gap in COINCIDENCE_GAPS:
        tied = gauged.with_coincidences(point, gap)
        if len(tied.ties) not in tried:
            tried.add(len(tied.ties))
            if solution := Solution.near(tied, point):
                yield solution


def placed(
    solution: Solution, given: Frames, is_loose: Booleans, max_move: float = MAX_MOVE
) -> Stationary | None:
    """The whole packing, if the solution is regular, is truly stationary, and leaves all the other pairs apart."""
    conditions = solution.conditions
    if not solution.reach(TRIAL_DIGITS):
        return None
    point = solution.precise.astype(float)
    core = conditions.vectors_of(point)
    moves = 1 - np.abs(np.vecdot(core.T, given.T[~is_loose]))
    if moves.max() > max_move**2 / 2 or not is_stationary(core, conditions.contacts, SOLVABLE_ERROR):
        return None
    units = given.copy()
    units[:, ~is_loose] = core
    squares = np.triu(np.abs(core.conj().T @ core) ** 2, 1)
    if squares.max() > point[-1] + FLOAT_ERROR:
        return None
    if is_loose.any() and _nearest_to_loose(units, is_loose) > point[-1] - SOLVABLE_ERROR:
        units = _loosened(units, is_loose)
        if _nearest_to_loose(units, is_loose) > point[-1] - FLOAT_ERROR:
            return None
    return Stationary(solution, units, is_loose)


def _nearest_to_loose(units: Frames, is_loose: Booleans) -> float:
    """The largest squared cosine that a loose vector has with any other."""
    squares = np.abs(units.conj().T @ units) ** 2
    np.fill_diagonal(squares, 0)
    return float(squares[is_loose].max())


def _loosened(units: Frames, is_loose: Booleans) -> Frames:
    """The loose vectors moved away from their neighbours."""
    from scipy.optimize import minimize

    rng = np.random.default_rng(0)
    terms = coherence_objective(1.0).terms
    counts = is_loose[:, None] | is_loose

    def moved(floats: Floats) -> Frames:
        vectors = units.copy()
        vectors[:, is_loose] = floats.view(units.dtype).reshape(len(units), -1)
        return vectors

    def loss(floats: Floats, power: float) -> tuple[float, Floats]:
        vectors = moved(floats)
        directions = with_lengths(vectors, 1)
        squares, pullback = terms(directions)
        top = squares[counts].max()
        weights = np.where(counts, np.minimum(squares / top, 1), 0) ** (power - 1)
        total = float(np.vdot(weights, squares))
        slope = pullback(weights / total)
        slope = (slope - directions * inner_products(directions, slope)) / np.linalg.norm(vectors, axis=0)
        return np.log(top) + np.log(total / top) / power, np.ravel(slope[:, is_loose]).view(float)

    # A vector that sits between two neighbours has no slope until it is nudged.
    floats = np.ravel(units[:, is_loose]).view(float)
    floats = floats + NUDGE * rng.standard_normal(len(floats))
    for power in RATTLER_POWERS:
        floats = minimize(
            loss, floats, args=(power,), jac=True, method="L-BFGS-B", options={"ftol": FLOAT_ERROR}
        ).x
    return with_lengths(moved(floats), 1)
