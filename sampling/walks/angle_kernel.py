"""Uniform points on the unit circle, from uniform numbers, by the four operations alone.

A library's sine does not work on lanes, and may round differently in Python and in machine code. The real walk needs
the angle to be exactly uniform, because its reverse move uses another angle.
"""

import math

from ...base.aliases import Floats
from ...base.compiling.kernels import compiled, inlined
from ...base.compiling.lanes import Number, lanes_of

FRACTION_DEPTH = 8
"""Lambert's continued fraction for tan x, cut off after this many terms, is right to rounding for |x| ≤ π/4."""

ANGLE_OPERATIONS = 3 * FRACTION_DEPTH + 20
"""What the lanes of one point cost."""


@inlined
def point_in_a_quarter_turn(uniform: Number) -> tuple[Number, Number]:
    """A point, of no particular length, whose angle is (u − 1/2)·π/2."""
    x = (uniform - 0.5) * (math.pi / 2)
    square = x * x
    # tan x = x / (1 − x²/(3 − x²/(5 − …))). The denominator is top/bottom, built from its last term back.
    top = 2.0 * FRACTION_DEPTH + 1
    bottom = 1.0
    for k in range(FRACTION_DEPTH - 1, -1, -1):
        top, bottom = (2.0 * k + 1) * top - square * bottom, top
    return top, x * bottom


@compiled(compile_seconds=0.5)
def fill_circle_points(uniforms: Floats, cosines: Floats, sines: Floats) -> None:
    """The cosine and sine of 2π(u − 1/2) for each u. All three arrays are (count, LANES)."""
    for i in range(len(uniforms)):
        width, height = point_in_a_quarter_turn(lanes_of(uniforms)[i])
        # Squaring the point twice, as a complex number, makes its angle four times as large.
        real = width * width - height * height
        imaginary = 2 * width * height
        shrink = 1 / (real * real + imaginary * imaginary)
        lanes_of(cosines)[i] = (real * real - imaginary * imaginary) * shrink
        lanes_of(sines)[i] = 2 * real * imaginary * shrink
