"""Names for the types that run through the library. An array's alias says what it holds, as its type cannot."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Booleans = NDArray[np.bool_]


Integers = NDArray[Any]
"""Exact integers: int64 where that cannot overflow, and otherwise Python's own."""

Numbers = NDArray[Any]
"""Any other array whose numbers may be of several kinds: real or complex, floats, Fractions or SymPy expressions."""


Real = int | float | Fraction | str | SupportsFloat
"""A real number as a user gives it. Integers, Fractions and text such as "5/3" are exact."""

Exact = int | Fraction


Seed = int | Sequence[int] | np.random.SeedSequence | np.random.BitGenerator | np.random.Generator | None
"""Whatever `numpy.random.default_rng` takes. None is a fresh seed."""


Size = int | tuple[int, ...] | None
"""How many draws, as in NumPy's generators."""
