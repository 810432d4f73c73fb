"""Evening out the lengths of real vectors by plane rotations, which keep their frame operator."""

from ...base.aliases import Floats
from ...base.compiling.kernels import inlined, leaf
from ...base.compiling.lanes import copysign, sqrt


@leaf(compile_seconds=0.5)
def even_out(frames: Floats, squares: Floats) -> None:
    """Give every row of each frame the length 1. `squares` has the present squared lengths, and is used up."""
    for item in range(len(frames)):
        own = squares[item]
        giver = 0
        taker = 0
        while giver < len(own) and taker < len(own):
            if own[giver] <= 1:
                giver += 1
            elif own[taker] >= 1:
                taker += 1
            else:
                _transfer(frames[item], own, giver, taker)


@inlined
def _transfer(vectors: Floats, squares: Floats, giver: int, taker: int) -> None:
    """Rotate a long and a short vector until one of them has the length 1."""
    spare = squares[giver] - 1
    lacking = 1 - squares[taker]
    amount = min(spare, lacking)
    inner = 0.0
    for m in range(vectors.shape[1]):
        inner += vectors[giver, m] * vectors[taker, m]
    # The tangent t of the angle solves room·t² + 2·inner·t = amount.
    room = max(spare, lacking)
    cosine = inner + copysign(sqrt(inner * inner + amount * room), inner)
    norm = sqrt(cosine * cosine + amount * amount)
    cosine /= norm
    sine = amount / norm
    for m in range(vectors.shape[1]):
        given = vectors[giver, m]
        vectors[giver, m] = cosine * given - sine * vectors[taker, m]
        vectors[taker, m] = sine * given + cosine * vectors[taker, m]
    squares[giver] = 1.0 if spare <= lacking else squares[giver] - amount
    squares[taker] = 1.0 if lacking <= spare else squares[taker] + amount
