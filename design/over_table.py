"""The search over one table. It is the search of `best_frame`, with one more constraint."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.aliases import Floats
from ..base.limits import LimitError
from ..base.numbers.precision import epsilon_of, threshold_for
from ..base.running.deadline import until
from ..construction.build import build_frame, float_tables
from ..construction.fields import Field, field_type
from ..construction.measures.record import Measure
from ..construction.over_tables.searching import random_angles
from ..construction.over_tables.turns import TIE, patterns_of
from ..eigensteps.polytope import Polytope
from ..eigensteps.tables import initial_rank
from .search.constraints.table_frames import TableFrames
from .search.driver import Budget, Search
from .search.problem import Problem, scale_of
from .search.standings import ALL_TRIED, ONLY_FRAME, Standings

MAX_TURNS = 600
"""About those of complex 20 x 50 frames. One start then takes about a minute."""

PROBES = 5
"""The random frames whose values give the scale of a smooth measure."""


def search_over_table(table: ArrayLike, record: Measure, name: str, field: Field, budget: Budget) -> Search:
    tables, identity = _one_table(table)
    polytope = Polytope.of_frame(identity[0])
    assert record.gradient is not None
    objective = record.gradient(polytope)
    dtype = field_type(field)
    tie = threshold_for(epsilon_of(table), TIE)
    (pattern,) = patterns_of(tables, dtype, tie, sees_the_basis=objective.depends_on_basis)
    if len(pattern.turns) > MAX_TURNS:
        raise LimitError(
            f"the frames over this table have {len(pattern.turns):,} angles and signs, past the limit of {MAX_TURNS} "
            "for a search: search the whole polytope instead"
        )
    frames = TableFrames(pattern.on(tables, identity, dtype), record)
    bound = record.bound and record.bound(polytope, field)
    problem = Problem(name=name, objective=objective, constraint=frames, bound=bound)
    rng = np.random.default_rng(budget.entropy)
    probes = [frames.frame_at(angles) for angles in random_angles(frames.turns, PROBES, rng)]
    values = [objective.varying(frame) for frame in probes]
    standings = Standings(replace(problem, scale=scale_of(problem, probes[0], values)))
    standings.consider(identity[0].astype(dtype))
    with until(budget.deadline):
        best = frames.best_of_all()
    if best is not None:
        standings.consider(best)
        standings.proof = ALL_TRIED if pattern.turns else ONLY_FRAME
    return Search(standings, budget, overhead=0)


def _one_table(table: ArrayLike) -> tuple[Floats, Floats]:
    """The table and its identity frame, each as a batch of one."""
    try:
        identity = build_frame(table)
    except ValueError as error:
        raise ValueError(
            f"polytope must be a Polytope, from Polytope(spectrum, squared_lengths), or a table of eigensteps, not "
            f"{type(table).__name__}. As a table: {error}"
        ) from None
    tables = float_tables(table)
    if tables.ndim == 3:
        raise ValueError("best_frame takes one table: measure_over takes many")
    if initial_rank(tables[None]):
        raise ValueError(
            "best_frame does not apply with an initial spectrum: see complete_frame and measure_over"
        )
    return tables[None], identity[None]
