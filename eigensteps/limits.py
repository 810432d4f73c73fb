"""The limits on frames and on exact work. docs/command.md lists them for users."""

from ..base.arguments import MAX_LIST_LENGTH
from ..base.limits import LimitError

# A frame at these limits takes 1.6 GB in complex floats, which leaves room to work within the limit on memory.
MAX_DIMENSION = 10_000
MAX_VECTORS = MAX_LIST_LENGTH
MAX_ENTRIES = 100_000_000

MAX_SECONDS = 600.0
"""The nominal time of a count or a volume: about as long as one waits at a terminal."""


MAX_VERTEX_DIMENSION = 20
"""Here a general engine takes minutes: 3 x 14 UNTFs have this dimension and 904,637 vertices."""


QUICK_LISTING_DIMENSION = 16
"""Up to here listing all the vertices takes seconds, so a survey does it unasked."""


INSTANT_LISTING_DIMENSION = 10
"""Up to here Normaliz answers in less time than it takes to load the row engine or a linear program solver."""

NORMALIZ_SECONDS, NORMALIZ_DIMENSION = 50.0, 16
"""Normaliz takes this long for the volume of the 3 x 12 UNTFs, which have this dimension."""


CHILD_SECONDS = 0.06
"""Starting the process of an engine, in nominal seconds."""


def check_shape(M: int, N: int) -> None:
    """Refuse frames of M x N past the limits."""
    if M > MAX_DIMENSION or N > MAX_VECTORS or M * N > MAX_ENTRIES:
        raise LimitError(
            f"{M} x {N} is past the limits on a frame: M ≤ {MAX_DIMENSION:,}, N ≤ {MAX_VECTORS:,} "
            f"and M·N ≤ {MAX_ENTRIES:,}"
        )
