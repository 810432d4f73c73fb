"""Evening out the lengths of real vectors by plane rotations, which keep their frame operator."""

from ...base.aliases import Floats
from ...base.compiling.kernels import leaf
from ...base.compiling.lanes import copysign, sqrt


@leaf(compile_seconds=0.5)
def even_out(vectors: Floats, squares: Floats, length: float) -> None:
    """Give every row the squared length `length`. `squares` has the present ones, longest first, and is used up."""
    giver = 0
    taker = 0
    while taker < len(squares) and squares[taker] >= length:
        taker += 1
    while taker < len(squares) and squares[giver] > length:
        spare = squares[giver] - length
        lacking = length - squares[taker]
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
        if spare <= lacking:
            squares[taker] += amount
            squares[giver] = length
            giver += 1
        else:
            squares[giver] -= amount
            squares[taker] = length
        if squares[taker] >= length:
            taker += 1
