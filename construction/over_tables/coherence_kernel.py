"""BFGS on the angles of some turns, for the p-norm of the squared cosines between unit vectors.

A frame is (N, components, M), with the real parts before any imaginary ones. An angle is held as its cosine and sine,
and p is a power of 2. So the kernel needs only arithmetic and square roots, whose bits are the same everywhere.
The method is Algorithm 6.1 of Nocedal and Wright's Numerical Optimization, with a backtracking line search.
"""

import numpy as np

from ...base.aliases import Floats, Indices
from ...base.compiling.kernels import compiled, inlined, leaf
from ...base.compiling.lanes import heed_the_deadline, sqrt
from .turns import PHASE

Route = tuple[Floats, Floats, Indices, Indices]
"""One table's first frame, and the axes, steps and kinds of its turns."""

SUFFICIENT_DECREASE, MAX_BACKTRACKS, LEAST_SHRINKING = 1e-4, 20, 0.1
"""Armijo's condition, with Nocedal and Wright's value. So many cuts of a step by at most this share reach rounding."""

LONGEST_STEP = 1.0
"""In radians. A longer one would leave the basin that the start was in."""

NEGLIGIBLE = 1e-18
"""A term that is this share of the largest is lost in their sum."""

SETTLED = 2e-3
"""A norm is biased by about 1/p, so a round ends when a step can gain only this share of that."""

STEPS_PER_TURN, FEWEST_STEPS, MOST_STEPS = 6, 30, 1000
"""The limit on the steps of one round. BFGS needs a few for each unknown, and Ctrl-C waits for the round to end."""


@inlined
def _turn(vectors: Floats, route: Route, index: int, cosine: float, sine: float) -> None:
    """A phase is a rotation too, between the real and the imaginary part."""
    _, axes, steps, kinds = route
    N, components, M = vectors.shape
    shift = 1 if kinds[index] == PHASE else 0
    for n in range(steps[index], N):
        for part in range(components - shift):
            a = b = 0.0
            for m in range(M):
                a += axes[index, 0, m] * vectors[n, part, m]
                b += axes[index, 1, m] * vectors[n, part + shift, m]
            along_a = (cosine - 1) * a - sine * b
            along_b = sine * a + (cosine - 1) * b
            for m in range(M):
                vectors[n, part, m] += along_a * axes[index, 0, m]
                vectors[n, part + shift, m] += along_b * axes[index, 1, m]


@inlined
def _fill_gram(vectors: Floats, gram: Floats) -> float:
    """The real part, the imaginary part and the squared size of each inner product. Returns the largest size."""
    N, components, M = vectors.shape
    largest = NEGLIGIBLE
    for j in range(N):
        for i in range(j):
            real = imaginary = 0.0
            for m in range(M):
                real += vectors[i, 0, m] * vectors[j, 0, m]
            for m in range(M if components == 2 else 0):
                real += vectors[i, 1, m] * vectors[j, 1, m]
                imaginary += vectors[i, 0, m] * vectors[j, 1, m] - vectors[i, 1, m] * vectors[j, 0, m]
            gram[j, i, 0] = real
            gram[j, i, 1] = imaginary
            gram[j, i, 2] = real * real + imaginary * imaginary
            largest = max(largest, gram[j, i, 2])
    return largest


@leaf
def _norm(
    route: Route, angles: Floats, doublings: int, vectors: Floats, gram: Floats
) -> tuple[float, float, float]:
    """The norm, its slope in a term per unit of gram[j, i, 2], and the terms' mean under the norm's weights."""
    first = route[0]
    N, components, M = vectors.shape
    for n in range(N):
        for part in range(components):
            for m in range(M):
                vectors[n, part, m] = first[m, n] if part == 0 else 0.0
    for index in range(len(angles)):
        _turn(vectors, route, index, angles[index, 0], angles[index, 1])
    largest = _fill_gram(vectors, gram)
    total = NEGLIGIBLE
    mean = 0.0
    for j in range(N):
        for i in range(j):
            term = gram[j, i, 2]
            power = term / largest
            for _ in range(doublings):
                if power < NEGLIGIBLE:
                    break
                power *= power
            total += power
            mean += power * term
            gram[j, i, 2] = 0.0 if power < NEGLIGIBLE else power / term
    root = total
    for _ in range(doublings):
        root = sqrt(root)
    return largest * root, largest * root / total, mean / total


@inlined
def _fill_gradient(vectors: Floats, gram: Floats, scale: float, gradient: Floats) -> None:
    N, components, M = vectors.shape
    for j in range(N):
        for part in range(components):
            for m in range(M):
                gradient[j, part, m] = 0.0
        for i in range(j):
            real = 2 * scale * gram[j, i, 2] * gram[j, i, 0]
            imaginary = 2 * scale * gram[j, i, 2] * gram[j, i, 1]
            for m in range(M if gram[j, i, 2] > 0 else 0):
                gradient[i, 0, m] += real * vectors[j, 0, m]
                gradient[j, 0, m] += real * vectors[i, 0, m]
                if components == 2:
                    gradient[i, 0, m] += imaginary * vectors[j, 1, m]
                    gradient[j, 0, m] -= imaginary * vectors[i, 1, m]
                    gradient[i, 1, m] += real * vectors[j, 1, m] - imaginary * vectors[j, 0, m]
                    gradient[j, 1, m] += real * vectors[i, 1, m] + imaginary * vectors[i, 0, m]


@leaf
def _fill_slopes(
    route: Route, angles: Floats, frames: Floats, gram: Floats, scale: float, slopes: Floats
) -> None:
    """After `_norm`: undo the turns one by one, on the frame and on the gradient, and read off each slope."""
    _, axes, steps, kinds = route
    vectors = frames[0]
    gradient = frames[1]
    N, components, M = vectors.shape
    _fill_gradient(vectors, gram, scale, gradient)
    for index in range(len(angles) - 1, -1, -1):
        shift = 1 if kinds[index] == PHASE else 0
        slopes[index] = 0.0
        for n in range(steps[index], N):
            for part in range(components - shift):
                a = b = pull_on_a = pull_on_b = 0.0
                for m in range(M):
                    a += axes[index, 0, m] * vectors[n, part, m]
                    b += axes[index, 1, m] * vectors[n, part + shift, m]
                    pull_on_a += axes[index, 0, m] * gradient[n, part, m]
                    pull_on_b += axes[index, 1, m] * gradient[n, part + shift, m]
                slopes[index] += pull_on_b * a - pull_on_a * b
        if index > 0:
            _turn(vectors, route, index, angles[index, 0], -angles[index, 1])
            _turn(gradient, route, index, angles[index, 0], -angles[index, 1])


@inlined
def _advance(angles: Floats, direction: Floats, length: float) -> None:
    """Add to each angle by Cayley's formula, from the tangent of half the step to third order."""
    for index in range(len(angles)):
        half = length * direction[index] / 2
        tangent = half + half * half * half / 3
        cosine = (1 - tangent * tangent) / (1 + tangent * tangent)
        sine = 2 * tangent / (1 + tangent * tangent)
        before = angles[index, 0]
        angles[index, 0] = before * cosine - angles[index, 1] * sine
        angles[index, 1] = before * sine + angles[index, 1] * cosine


@inlined
def _downhill(inverse: Floats, slopes: Floats, direction: Floats) -> tuple[float, float]:
    """Fill the direction. Returns the slope along it, and its largest entry."""
    slope = longest = 0.0
    for i in range(len(slopes)):
        direction[i] = 0.0
        for j in range(len(slopes)):
            direction[i] -= inverse[i, j] * slopes[j]
        slope += direction[i] * slopes[i]
        longest = max(longest, abs(direction[i]))
    return slope, longest


@inlined
def _update(inverse: Floats, move: Floats, change: Floats, product: Floats) -> None:
    """BFGS's update of the inverse Hessian. Where the function bends down, the next step is just made longer."""
    count = len(move)
    curvature = weight = 0.0
    for i in range(count):
        product[i] = 0.0
        for j in range(count):
            product[i] += inverse[i, j] * change[j]
        curvature += move[i] * change[i]
        weight += product[i] * change[i]
    if not curvature > NEGLIGIBLE * NEGLIGIBLE:
        for i in range(count):
            for j in range(count):
                inverse[i, j] *= 2
        return
    rate = 1 / curvature
    stretch = 1 + weight * rate
    for i in range(count):
        for j in range(count):
            inverse[i, j] += rate * (
                stretch * move[i] * move[j] - move[i] * product[j] - product[i] * move[j]
            )


@leaf
def _one_round(route: Route, angles: Floats, doublings: int, sign: float, room: tuple[Floats, ...]) -> float:
    """Minimise the sign times one norm. Returns the mean of the terms there, which estimates the largest from below."""
    frames, gram, inverse, lists = room
    slopes, change, direction, product = lists[0], lists[1], lists[2], lists[3]
    value, scale, mean = _norm(route, angles, doublings, frames[0], gram)
    _fill_slopes(route, angles, frames, gram, sign * scale, slopes)
    for _ in range(min(FEWEST_STEPS + STEPS_PER_TURN * len(angles), MOST_STEPS)):
        heed_the_deadline()
        slope, longest = _downhill(inverse, slopes, direction)
        if not -slope > SETTLED * value / (1 << doublings):
            break
        before = value
        length = min(1.0, LONGEST_STEP / longest)
        for _ in range(MAX_BACKTRACKS):
            _advance(angles, direction, length)
            value, scale, reached = _norm(route, angles, doublings, frames[0], gram)
            gain = sign * (before - value)
            if gain >= -SUFFICIENT_DECREASE * length * slope:
                mean = reached
                break
            _advance(angles, direction, -length)
            length *= max(LEAST_SHRINKING, slope * length / (2 * (gain + slope * length)))
        else:
            break
        for i in range(len(slopes)):
            change[i] = slopes[i]
        _fill_slopes(route, angles, frames, gram, sign * scale, slopes)
        for i in range(len(slopes)):
            change[i] = slopes[i] - change[i]
            direction[i] *= length
        _update(inverse, direction, change, product)
    return mean


@compiled(compile_seconds=4.0)
def descend(
    routes: Route, components: int, angles: Floats, rounds: Indices, sign: float, estimates: Floats
) -> None:
    """Move the angles (items, turns, 2) of each item through the rounds (items, count), which give each log₂ p."""
    firsts, axes, steps, kinds = routes
    size, M, N = firsts.shape
    count = len(steps)
    inverse = np.empty((count, count))
    room = (np.empty((2, N, components, M)), np.empty((N, N, 3)), inverse, np.empty((4, count)))
    for item in range(size):
        for i in range(count):
            for j in range(count):
                inverse[i, j] = 1.0 if i == j else 0.0
        route = (firsts[item], axes[item], steps, kinds)
        for doublings in rounds[item]:
            estimates[item] = _one_round(route, angles[item], doublings, sign, room)
