"""The method "lp": random mixtures of the centre and a few corners."""

import numpy as np

from ..base.aliases import Floats
from ..eigensteps.linear.centre import center
from ..eigensteps.linear.random_objectives import lp_vertices
from ..eigensteps.polytope import Polytope

MIXED_CORNERS, MAX_CORNER_POOL = 3, 64
"""The corners in each mixture, and the most that are found for one chunk, since each costs a linear program."""


def interior_tables(polytope: Polytope, size: int, rng: np.random.Generator) -> Floats:
    """Random mixtures of the centre with three random corners each. They are not uniform."""
    corners = lp_vertices(polytope, min(MIXED_CORNERS * size, MAX_CORNER_POOL), rng=rng)
    weights = rng.dirichlet(np.ones(1 + MIXED_CORNERS), size).T[..., None, None]
    tables = weights[0] * np.asarray(center(polytope))
    for weight in weights[1:]:
        tables += weight * corners[rng.integers(len(corners), size=size)]
    return polytope.table(polytope.point(tables))
