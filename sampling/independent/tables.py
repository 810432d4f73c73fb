"""Independent tables, with weights that make them follow the natural law."""

import numpy as np

from ...base.aliases import Floats
from ...base.numbers.rationals import as_floats
from ...construction.build import build_random_frame
from ...construction.fields import Field, field_type
from ...eigensteps.frame_tables import eigensteps_of
from ...eigensteps.geometry.ranges import Levels, places_in_whole
from ...eigensteps.points import tables_of, top_kill
from ...eigensteps.polytope import Polytope, part_polytope
from ..plan import UNIFORM_INSTEAD
from ..scaling.scaled_untfs import fits_scaling, has_untf_data, scaled_untfs
from ..walks import rotation_pilot
from ..walks.infinite_mass import check_finite_mass
from ..walks.moves import swept
from .proposals import Guided, Proposal, best_removal, in_pieces

LEAST_SCALED = {"real": 20, "complex": 40}
"""From this min(M, N − M)·N on, scaling Gaussian matrices was measured to give more effective samples a second."""


def suits_scaling(polytope: Polytope, field: Field) -> bool:
    """Whether tables come faster as the eigensteps of scaled Gaussian matrices than by removing vectors."""
    is_large = min(polytope.M, polytope.N - polytope.M) * polytope.N >= LEAST_SCALED[field]
    return is_large and has_untf_data(polytope) and fits_scaling(polytope, field_type(field))


def table_proposal(polytope: Polytope, field: Field, trial_size: int) -> Proposal:
    """For any data. The parts of a polytope are independent, so their weights multiply."""
    if field == "real":
        check_finite_mass(polytope, UNIFORM_INSTEAD)
    if field == "real" and polytope.is_completion:
        raise ValueError("real completions have no independent draws: method='auto' draws them with a walk")
    layout = polytope.layout
    parts = [part for part in polytope.parts if part.dimension]
    proposals = [
        by_scaling(alone, field) if suits_scaling(alone, field) else by_rows(alone, field, trial_size)
        for alone in map(part_polytope, parts)
    ]
    places = [places_in_whole(layout, part, Levels.of_part(part, layout.unit)) for part in parts]

    def draw(size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        variables = np.empty((size, layout.variable_count))
        log_weights = np.zeros(size)
        for proposal, places_of_part in zip(proposals, places, strict=True):
            tables, logs = proposal(size, rng)
            log_weights += logs
            for (n, m), (node, shift) in places_of_part.items():
                if node >= 0:
                    variables[:, node] = tables[:, n, m - 1] + float(shift * layout.unit)
        return layout.tables(variables, as_floats(layout.constants, layout.unit)), log_weights

    return draw


def by_scaling(polytope: Polytope, field: Field) -> Proposal:
    """The eigensteps of independent equal norm tight frames."""
    sweeps = rotation_pilot.sweeps_after_weighing(polytope)

    def draw(size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        frames, log_weights = scaled_untfs(polytope.M, polytope.N, size, field_type(field), sweeps, rng)
        return float(polytope.fractions.squared_lengths[0]) * eigensteps_of(frames), log_weights

    return draw


def by_rows(polytope: Polytope, field: Field, trial_size: int) -> Proposal:
    """For any part, by drawing each row from the next. A trial with a fixed seed chooses how."""
    if polytope.is_completion:
        order = list(range(polytope.N))
        proposal = Guided(polytope, np.random.default_rng(0))
    else:
        order, proposal, _ = best_removal(polytope, field, trial_size, np.random.default_rng(0))
    lengths = np.array(polytope.fractions.squared_lengths, dtype=float)
    sweeps = rotation_pilot.sweeps_after_weighing(polytope)
    spare = top_kill(polytope).astype(float)

    def draw(size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        pieces = list(in_pieces(polytope, proposal, size, rng))
        tables, log_weights = map(np.concatenate, zip(*pieces, strict=True))
        tables[np.isinf(log_weights)] = spare
        # Frames can be put back in order, where tables cannot.
        frames = build_random_frame(tables, field=field, rng=rng)[..., np.argsort(order)]
        tables = tables_of(polytope, swept(frames, lengths, sweeps, rng))
        tables[np.isinf(log_weights)] = spare
        return tables, log_weights

    return draw
