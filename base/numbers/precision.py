"""How precise a user's floats are, so that every threshold can follow their type."""

import numbers

import numpy as np

from ..arguments import plain_array

MAX_EXPONENT = 300
"""Floats reach 1e308, which leaves room for the sum of the longest list."""


TINIEST = 10.0**-MAX_EXPONENT
"""What stands in for zero under a division or a logarithm."""

FLOAT_BYTES = np.dtype(np.float64).itemsize
DOUBLE_EPSILON = float(np.finfo(np.float64).eps)
SINGLE_EPSILON = float(np.finfo(np.float32).eps)
DOUBLE_TOLERANCE = 1e-13
"""The default for doubles. It covers a decimal of 15 digits and the error of an eigensolver."""
SINGLE_TOLERANCE = 1e-6
"""The default for float32, about eight units in its last place. Coarser types get as many."""


def epsilon_of(*inputs: object) -> float:
    """The spacing at 1 of the coarsest float type among some arrays, lists or numbers; at least a double's."""
    epsilon = DOUBLE_EPSILON
    for values in map(plain_array, inputs):
        kind = getattr(values, "dtype", None)
        if isinstance(kind, np.dtype) and kind.kind in "fc":
            epsilon = max(epsilon, float(np.finfo(kind).eps))
        elif isinstance(values, list | tuple):
            # One item of each type speaks for the rest, but an array's type does not give its dtype.
            kinds = {(type(item), getattr(item, "dtype", None)): item for item in values}
            epsilon = max(epsilon, epsilon_of(*kinds.values()))
    return epsilon


def threshold_for(epsilon: float, for_doubles: float = DOUBLE_TOLERANCE) -> float:
    """A relative threshold that was chosen for doubles, raised to suit a coarser type."""
    return for_doubles if epsilon <= DOUBLE_EPSILON else SINGLE_TOLERANCE * epsilon / SINGLE_EPSILON


def tolerance_or_default(
    tolerance: float | None, epsilon: float, for_doubles: float = DOUBLE_TOLERANCE
) -> float:
    """The user's tolerance, checked, or else the threshold for the type."""
    if tolerance is None:
        return threshold_for(epsilon, for_doubles)
    if not isinstance(tolerance, numbers.Real) or not 0 <= float(tolerance) < 1:
        raise ValueError(f"tolerance must be a number from 0 up to 1, not {tolerance!r}")
    return float(tolerance)
