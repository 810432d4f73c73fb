"""The real move: rotate three vectors i, j, k within their span, and keep FF* and their lengths.

It is a Metropolis step on a conic, which docs/random-frames.md derives. `rotation_kernel.py` describes the state.
"""

from ...base.aliases import Floats, Numbers
from ...base.compiling.kernels import inlined
from ...base.compiling.lanes import Number, any_lane, copysign, maximum, sqrt, summed_like, where

TINY = 1e-280
"""Squares below this are too near underflow to divide by."""
ORTHOGONAL = 1e-30
"""A squared cosine below this is rounding error: the square of a few units in the last place."""

Givens = tuple[Number, Number]
"""A Givens rotation, which is one in a plane, as its cosine and sine."""


@inlined
def real_move(state: Numbers, lengths: Floats, i: int, j: int, k: int, line: Givens, uniform: Number) -> None:
    """Propose a new vector k along a line of uniform direction, and accept it or leave all three as they are."""
    products = _inner_products(state, i, j, k, uniform)
    ij = products[0]
    half = (lengths[i] - lengths[j]) / 2
    excess = (lengths[i] + lengths[j]) / 2 - lengths[k]
    point, new_half, cross, has_point = _propose(products, half, excess, line)
    new_square = (new_half - half) * (new_half + half) + cross * cross  # of the new ⟨f_i, f_j⟩

    # Metropolis's test for the weight 1/|⟨f_i, f_j⟩|. The size of `chance` decides it, and its sign is the new one's.
    chance = 2 * uniform - 1
    is_favoured = chance * chance * new_square <= ij * ij
    # Orthogonal pairs occur only in a sparse start, where their infinite weight would trap the walk.
    is_orthogonal = ij * ij <= ORTHOGONAL * lengths[i] * lengths[j]
    accepted = has_point & (new_square >= TINY) & (is_favoured | is_orthogonal)
    if any_lane(accepted):
        rotation = _restoring_rotation(half, copysign(sqrt(new_square), chance), new_half, cross)
        _update(
            state, i, j, k, _only_if(accepted, line), _only_if(accepted, point), _only_if(accepted, rotation)
        )


@inlined
def _inner_products(state: Numbers, i: int, j: int, k: int, example: Number) -> tuple[Number, Number, Number]:
    ij = state[i, 0, 0] * state[j, 0, 0]
    ik = state[i, 0, 0] * state[k, 0, 0]
    jk = state[j, 0, 0] * state[k, 0, 0]
    for m in range(1, state.shape[2]):
        ij += state[i, 0, m] * state[j, 0, m]
        ik += state[i, 0, m] * state[k, 0, m]
        jk += state[j, 0, m] * state[k, 0, m]
    return summed_like(ij, example), summed_like(ik, example), summed_like(jk, example)


@inlined
def _propose(
    products: tuple[Number, Number, Number], half: float, excess: float, line: Givens
) -> tuple[Givens, Number, Number, Number]:
    """The new k: where the line through the old one, in the direction (x, y), meets the conic again.

    With G the Gram matrix of the three, the conic is qᵀ(G − μ_k)q = 0, and the proposal is symmetric. In the
    basis d = (x, y, 0), e = (−y, x, 0), k, the point is q = αk − βd, and p = αd + βk is normal to it.

    Returns (α, β); the traceless part of the Gram matrix of p and e, as half the difference of its diagonal and
    its other entry; and whether there is such a point.
    """
    ij, ik, jk = products
    x, y = line
    double_cosine = x * x - y * y
    double_sine = 2 * x * y
    new_half = half * double_cosine + ij * double_sine
    alpha = new_half + excess
    beta = 2 * (ik * x + jk * y)
    square = alpha * alpha + beta * beta
    shrink = 1 / sqrt(maximum(square, TINY))
    alpha = alpha * shrink
    beta = beta * shrink
    cross = alpha * (ij * double_cosine - half * double_sine) + beta * (jk * x - ik * y)
    return (alpha, beta), new_half, cross, square >= TINY


@inlined
def _restoring_rotation(half: float, new_ij: Number, new_half: Number, cross: Number) -> Givens:
    """The rotation of p and e that gives them the lengths of i and j, and the inner product `new_ij`."""
    inverse = 1 / (new_half * new_half + cross * cross)
    double_cosine = (new_half * half + cross * new_ij) * inverse
    double_sine = (cross * half - new_half * new_ij) * inverse
    # The angle is halved by whichever formula does not cancel.
    is_acute = double_cosine > 0
    cosine = where(is_acute, 1 + double_cosine, double_sine)
    sine = where(is_acute, double_sine, 1 - double_cosine)
    shrink = 1 / sqrt(cosine * cosine + sine * sine)
    return cosine * shrink, sine * shrink


@inlined
def _only_if(accepted: Number, rotation: Givens) -> Givens:
    """A chain that refuses the move rotates by the identity, so that the lanes need no branch."""
    return where(accepted, rotation[0], 1.0), where(accepted, rotation[1], 0.0)


@inlined
def _update(state: Numbers, i: int, j: int, k: int, line: Givens, point: Givens, rotation: Givens) -> None:
    """Apply three plane rotations: i and j to d and e, d and k to p and q, and p and e to the new i and j."""
    x, y = line
    alpha, beta = point
    cosine, sine = rotation
    for m in range(state.shape[2]):
        d = x * state[i, 0, m] + y * state[j, 0, m]
        e = x * state[j, 0, m] - y * state[i, 0, m]
        p = alpha * d + beta * state[k, 0, m]
        state[k, 0, m] = alpha * state[k, 0, m] - beta * d
        state[i, 0, m] = cosine * p + sine * e
        state[j, 0, m] = cosine * e - sine * p
