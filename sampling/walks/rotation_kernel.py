"""Sweeps of moves that mix a few vectors of a frame, and keep FF* and every length.

The state has one vector to a row, longest first, as (K, components, pieces, LANES): real parts, then imaginary parts.
The lanes serve in one of two ways.

- With many chains, each lane is a chain and each piece a coordinate. All the chains move the same vectors at the same
  time, each by its own angle. Every order of moves keeps the law, so the chains stay independent.
- With one chain, the lanes of the pieces are its coordinates, padded with zeros. An inner product then ends with a sum
  over the lanes.

The random numbers come as arrays, with one row for each move: `picks` choose its partners, `cosines` and `sines` give
its angle, and `uniforms` decide whether a real move is accepted. The last three are lanes for many chains.
"""

from ...base.aliases import Floats, Numbers
from ...base.compiling.kernels import compiled, inlined, leaf
from ...base.compiling.lanes import Number, lanes_of, sqrt, summed_like, where
from .real_move_kernel import TINY, Givens, real_move

VANISHING = 1e40 * TINY
"""Below this fourth power of a length, a Gram matrix under TINY may be underflow and not a multiple of I."""


@inlined
def _partner(i: int, lengths: Floats, pick: float) -> int:
    """Another vector. With unequal lengths near ones are favoured, since only those rotate far together."""
    K = len(lengths)
    if lengths[0] == lengths[K - 1]:
        j = i + 1 + int(pick * (K - 1))
    else:
        signed = 2 * pick - 1
        offset = 1 + int(abs(signed * signed * signed) * (K - 1) / 2)
        j = i + (offset if signed > 0 else K - offset)
    return j - K if j >= K else j


@inlined
def _complex_move(state: Numbers, lengths: Floats, i: int, j: int, rotation: Givens) -> None:
    """Multiply two vectors by exp(itK), where K is the traceless part of their Gram matrix, normalised."""
    cosine, sine = rotation
    real, imaginary = _complex_inner_product(state, i, j, cosine)
    half = (lengths[i] - lengths[j]) / 2
    square = half * half + real * real + imaginary * imaginary
    # If the Gram matrix is a multiple of I, any K commutes with it. If it has underflowed, nothing moves.
    is_degenerate = square < TINY
    if lengths[i] * lengths[i] < VANISHING:
        cosine = where(is_degenerate, 1.0, cosine)
        sine = where(is_degenerate, 0.0, sine)
    real = where(is_degenerate, 1.0, real)
    sine = sine / sqrt(where(is_degenerate, 1.0, square))
    h = sine * half
    x = sine * real
    y = sine * imaginary
    for m in range(state.shape[2]):
        a, b = state[i, 0, m], state[i, 1, m]
        c, d = state[j, 0, m], state[j, 1, m]
        new_a = (cosine * a - h * b) + (y * c - x * d)
        new_b = (cosine * b + h * a) + (y * d + x * c)
        new_c = (cosine * c + h * d) - (y * a + x * b)
        new_d = (cosine * d - h * c) - (y * b - x * a)
        state[i, 0, m], state[i, 1, m] = new_a, new_b
        state[j, 0, m], state[j, 1, m] = new_c, new_d


@inlined
def _complex_inner_product(state: Numbers, i: int, j: int, example: Number) -> tuple[Number, Number]:
    real = 0.0
    imaginary = 0.0
    for m in range(state.shape[2]):
        real += state[i, 0, m] * state[j, 0, m] + state[i, 1, m] * state[j, 1, m]
        imaginary += state[i, 0, m] * state[j, 1, m] - state[i, 1, m] * state[j, 0, m]
    return summed_like(real, example), summed_like(imaginary, example)


@inlined
def _record(state: Numbers, record: Numbers) -> None:
    for i in range(state.shape[0]):
        for component in range(state.shape[1]):
            for m in range(state.shape[2]):
                record[i, component, m] = state[i, component, m]


@leaf
def _complex_sweeps(
    state: Numbers, lengths: Floats, sweeps: int, randoms: tuple[Numbers, ...], records: Numbers
) -> None:
    picks, cosines, sines = randoms
    move = 0
    for record in range(len(records)):
        for _ in range(sweeps):
            for i in range(len(state)):
                j = _partner(i, lengths, picks[move, 0])
                _complex_move(state, lengths, i, j, (cosines[move], sines[move]))
                move += 1
        _record(state, records[record])


@leaf
def _real_sweeps(
    state: Numbers, lengths: Floats, sweeps: int, randoms: tuple[Numbers, ...], records: Numbers
) -> None:
    picks, cosines, sines, uniforms = randoms
    move = 0
    for record in range(len(records)):
        for _ in range(sweeps):
            for k in range(len(state)):
                i = _partner(k, lengths, picks[move, 0])
                j = _partner(i, lengths, picks[move, 1])
                while j == k or j == i:  # noqa: SIM109  (a tuple here takes longer to compile)
                    j = (j + 1) % len(state)
                real_move(state, lengths, i, j, k, (cosines[move], sines[move]), uniforms[move])
                move += 1
        _record(state, records[record])


# Each of these four makes `sweeps` sweeps before each of the `records`, which are copies of the state.


@compiled(compile_seconds=1.0)
def one_complex_chain(
    state: Floats, lengths: Floats, sweeps: int, randoms: tuple[Floats, ...], records: Floats
) -> None:
    _complex_sweeps(lanes_of(state), lengths, sweeps, randoms, lanes_of(records))


@compiled(compile_seconds=1.0)
def complex_chains(
    state: Floats, lengths: Floats, sweeps: int, randoms: tuple[Floats, ...], records: Floats
) -> None:
    picks, cosines, sines = randoms
    in_lanes = (picks, lanes_of(cosines), lanes_of(sines))
    _complex_sweeps(lanes_of(state), lengths, sweeps, in_lanes, lanes_of(records))


@compiled
def one_real_chain(
    state: Floats, lengths: Floats, sweeps: int, randoms: tuple[Floats, ...], records: Floats
) -> None:
    _real_sweeps(lanes_of(state), lengths, sweeps, randoms, lanes_of(records))


@compiled
def real_chains(
    state: Floats, lengths: Floats, sweeps: int, randoms: tuple[Floats, ...], records: Floats
) -> None:
    picks, cosines, sines, uniforms = randoms
    in_lanes = (picks, lanes_of(cosines), lanes_of(sines), lanes_of(uniforms))
    _real_sweeps(lanes_of(state), lengths, sweeps, in_lanes, lanes_of(records))
