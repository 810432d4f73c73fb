"""The error for a request past a limit, and the limit on memory. Every other limit stands where it is used."""

import os

MAX_RESULT_GIB = 4.0
"""Half the memory of a small laptop."""


class LimitError(ValueError):
    """The request is valid but larger than a stated limit."""


def check_memory(size_in_bytes: int, what: str, remedy: str = "ask for less") -> None:
    """Refuse an in-memory result past the limit, which FRAMESPACE_MAX_GIB overrides."""
    setting = os.environ.get("FRAMESPACE_MAX_GIB", MAX_RESULT_GIB)
    try:
        limit = float(setting)
    except ValueError:
        raise ValueError(f"FRAMESPACE_MAX_GIB must be a number, not {setting!r}") from None
    if size_in_bytes > limit * 2**30:
        raise LimitError(
            f"{what} would take {min(size_in_bytes, 10**300) / 2**30:.3g} GiB, past the limit of {limit:g} "
            f"GiB in memory: {remedy}, or raise the limit with the environment variable FRAMESPACE_MAX_GIB"
        )
