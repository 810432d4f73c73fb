"""Independent tables, with weights that make them follow the natural law."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...base.aliases import Floats, Seed
from ...base.arguments import generator, whole_number
from ...base.limits import check_memory
from ...base.numbers.notation import counted
from ...base.numbers.rationals import as_floats
from ...base.running.blas_threads import one_blas_thread
from ...base.running.progress import stage
from ...construction.build import build_random_frame
from ...construction.fields import Field, field_type
from ...eigensteps.frame_tables import eigensteps_of
from ...eigensteps.geometry.ranges import Levels, places_in_whole
from ...eigensteps.points import top_kill
from ...eigensteps.polytope import Polytope, check_polytope, part_polytope
from ...eigensteps.tables import Table
from ..plan import UNIFORM_INSTEAD
from ..scaling.scaled_untfs import check_scalable, scaled_untfs
from ..walks import completions, rotation_pilot
from ..walks.infinite_mass import check_finite_mass
from ..walks.moves import swept
from ..weights import WeightedMean, normalise_logs, weighted_mean
from .proposals import Guided, best_removal, effective_size, in_pieces

LEAST_SCALED = {"real": 20, "complex": 40}
"""From this min(M, N − M)·N on, scaling Gaussian matrices was measured to give more effective samples a second."""

SCALED_ENTRIES = 2**18
"""The entries of the frames that are held at once on the way to their tables."""

TRIAL_DRAWS = 1000
"""Enough to tell a good order of removal from a poor one."""


@dataclass(frozen=True, repr=False, eq=False)
class WeightedEigensteps:
    """Independent tables, which follow their law only together with their weights.

    Attributes
    ----------
    tables
        The tables (size, N+1, M). All lie in the polytope, those of weight 0 included.
    weights
        Their weights (size,), which add up to 1.
    ess
        The effective sample size, 1 / Σ weights².
    law
        The law that the weighted tables follow, in words.
    """

    tables: Floats
    weights: Floats
    ess: float
    law: str

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.tables, self.weights))

    def __repr__(self) -> str:
        return f"<{counted(len(self.tables), 'weighted table')}, worth {self.ess:,.0f}: {self.law}>"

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


def weighted_eigensteps(
    polytope: Polytope, size: int, *, field: Field, rng: Seed = None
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
    check_polytope(polytope)
    size = whole_number(size, "size", 1)
    real = field_type(field).kind == "f"
    rng = generator(rng)
    check_memory(32 * size * polytope.M * (polytope.N + 1), f"{size:,} tables")
    if real:
        check_finite_mass(polytope, UNIFORM_INSTEAD)
    if real and polytope.is_completion:
        raise ValueError(
            "real completions have no independent draws: sample_eigensteps draws their natural law with a walk"
        )
    layout = polytope.layout
    variables = np.empty((size, layout.variable_count))
    logs = np.zeros(size)
    with one_blas_thread():
        for part in (part for part in polytope.parts if part.dimension):
            alone = part_polytope(part)
            route = by_scaling if _suits_scaling(alone, field) else by_removal
            tables, weights = route(alone, size, field, rng)
            logs += weights
            for (n, m), (node, shift) in places_in_whole(
                layout, part, Levels.of_part(part, layout.unit)
            ).items():
                if node >= 0:
                    variables[:, node] = tables[:, n, m - 1] + float(shift * layout.unit)
    if not (ess := effective_size(logs)):
        raise ValueError(
            f"all {size:,} draws have weight 0, as the data are close to a split: draw more, or use random_frames"
        )
    weights = normalise_logs(logs)
    tables = layout.tables(variables, as_floats(layout.constants, layout.unit)).view(Table)
    return WeightedEigensteps(
        tables, weights, ess, "the real natural law" if real else "uniform on the polytope"
    )


def _suits_scaling(polytope: Polytope, field: Field) -> bool:
    if min(polytope.M, polytope.N - polytope.M) * polytope.N < LEAST_SCALED[field]:
        return False
    try:
        check_scalable(polytope, field_type(field))
    except ValueError:
        return False
    return True


def by_scaling(
    polytope: Polytope, size: int, field: Field, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Tables and the logarithms of their weights, from independent equal norm tight frames."""
    M = polytope.M
    N = polytope.N
    tables = np.empty((size, N + 1, M))
    log_weights = np.empty(size)
    sweeps = rotation_pilot.sweeps_after_weighing(polytope)
    at_once = math.ceil(SCALED_ENTRIES / (M * N))
    with stage("weighted tables", size) as advance:
        for start in range(0, size, at_once):
            piece = slice(start, min(start + at_once, size))
            frames, log_weights[piece] = scaled_untfs(
                M, N, piece.stop - start, field_type(field), sweeps, rng
            )
            tables[piece] = float(polytope.fractions.squared_lengths[0]) * eigensteps_of(frames)
            advance(len(frames))
    return tables, log_weights


def by_removal(
    polytope: Polytope, size: int, field: Field, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The same for any data, by drawing each row from the next."""
    order = list(range(polytope.N))
    lengths = np.array(polytope.fractions.squared_lengths, dtype=float)
    sweeps = rotation_pilot.sweeps_after_weighing(polytope)
    pieces = []
    spare = top_kill(polytope).astype(float)
    if polytope.is_completion:
        proposal = Guided(polytope, rng)
    else:
        order, proposal, _ = best_removal(polytope, field, min(size // 4 + 1, TRIAL_DRAWS), rng)
    with stage("weighted tables", size) as advance:
        for tables, weights in in_pieces(polytope, proposal, size, rng):
            tables[np.isinf(weights)] = spare
            # Frames can be put back in order, where tables cannot.
            frames = build_random_frame(tables, field=field, rng=rng)[..., np.argsort(order)]
            tables = completions.tables_of(polytope, swept(frames, lengths, sweeps, rng))
            tables[np.isinf(weights)] = spare
            pieces.append((tables, weights))
            advance(len(weights))
    tables, weights = map(np.concatenate, zip(*pieces, strict=True))
    return tables, weights
