"""From the recorded states of rotation walks to the vectors of frames."""

from ...base.aliases import Floats, Indices
from ...base.compiling.kernels import leaf
from ...base.compiling.lanes import copysign


@leaf(compile_seconds=0.7)
def place_vectors(
    records: Floats,
    phases: tuple[Floats, Floats],
    items: Indices,
    places: Indices,
    scale: float,
    rows: tuple[int, int],
    out: Floats,
) -> None:
    """Write `records` (count, K, components, coordinates, chains) into `out` (size, N, rank, components).

    Chain c of record r goes to frame items[r, c], unless that is past the last. Its vector i becomes vector
    places[r, i] of that frame, times `scale` and a phase. `rows` has its first coordinate there, and their number.
    `phases` has the cosines and the sines, each (count, K, chains). A real vector takes the sign of the cosine.
    """
    count, K, components, _, chains = records.shape
    cosines, sines = phases
    first_row, rank = rows
    for r in range(count):
        for c in range(chains):
            if items[r, c] >= len(out):
                continue
            for i in range(K):
                vector = out[items[r, c], places[r, i], first_row:]
                if components == 2:
                    cosine = scale * cosines[r, i, c]
                    sine = scale * sines[r, i, c]
                    for m in range(rank):
                        real = records[r, i, 0, m, c]
                        imaginary = records[r, i, 1, m, c]
                        vector[m, 0] = cosine * real - sine * imaginary
                        vector[m, 1] = sine * real + cosine * imaginary
                else:
                    signed_scale = copysign(scale, cosines[r, i, c])
                    for m in range(rank):
                        vector[m, 0] = signed_scale * records[r, i, 0, m, c]


@leaf(compile_seconds=0.4)
def rotate_vectors(isometries: Floats, vectors: Floats, out: Floats) -> None:
    """Frames (size, M, N, components) from isometries (size, M, rank, ·) and their vectors (size, N, rank, ·)."""
    size, M, N, components = out.shape
    for item in range(size):
        for m in range(M):
            row = isometries[item, m]
            for n in range(N):
                vector = vectors[item, n]
                real = 0.0
                imaginary = 0.0
                if components == 1:
                    for r in range(len(row)):
                        real += row[r, 0] * vector[r, 0]
                else:
                    for r in range(len(row)):
                        real += row[r, 0] * vector[r, 0] - row[r, 1] * vector[r, 1]
                        imaginary += row[r, 0] * vector[r, 1] + row[r, 1] * vector[r, 0]
                    out[item, m, n, 1] = imaginary
                out[item, m, n, 0] = real
