"""The descent on coherence for vectors whose entries are all ±1/√M: a tabu search that flips one sign at a time."""

import numpy as np

from ....base.running.deadline import check_time
from ....eigensteps.vocabulary import Frames
from ..problem import Problem
from .descent import Descent

FLIPS_PER_VECTOR = 8
"""A descent ends after this many flips for each vector that bring no gain."""

TABU_FLIPS = 7
"""A sign that was flipped stays for this many flips, so that the search leaves a local minimum."""

POWER = 4
"""The cost is the sum of the squared inner products to this power. It is high enough that the worst pairs lead."""

CROWDING = 1e-3
"""Of two frames with one coherence, that with fewer pairs at it scores lower, by up to this share."""


class SignDescent(Descent):
    last_doublings = 0

    def __init__(self, problem: Problem, start: Frames, rotation: Frames | None = None) -> None:
        super().__init__(problem, np.where(start < 0, -1.0, 1.0), rotation)

    def _minimise_norm(self, doublings: int, stiffness: float) -> float:
        """There is one round, whose cost is the same for any norm."""
        signs = np.sign(self.vectors)
        M, N = signs.shape
        # The tables are indexed by an inner product. Negative ones count from the end, as NumPy's indices do.
        values = np.fft.ifftshift(np.arange(-M, M + 1))
        higher, lower = (((values + step) / M) ** (2 * POWER) for step in (2, -2))
        mean_change = (higher + lower) / 2 - (values / M) ** (2 * POWER)
        signed_change = (lower - higher) / 2
        gram = (signs.T @ signs).astype(np.intp)
        np.fill_diagonal(gram, 0)
        free_from = np.zeros((M, N))
        best = _score(gram, M)
        flips = 0
        last_gain = 0
        while flips - last_gain < FLIPS_PER_VECTOR * N:
            check_time()
            # Flipping entry (m, n) lowers ⟨f_n, f_j⟩ by 2 where the two agree in row m, and raises it elsewhere.
            changes = mean_change[gram].sum(axis=0) + signs * (signs @ signed_change[gram])
            m, n = np.unravel_index(np.where(free_from > flips, np.inf, changes).argmin(), signs.shape)
            signs[m, n] *= -1
            gram[n] = gram[:, n] = signs[:, n] @ signs
            gram[n, n] = 0
            flips += 1
            free_from[m, n] = flips + min(TABU_FLIPS, signs.size // 2)
            if (score := _score(gram, M)) < best:
                best = score
                last_gain = flips
                self.vectors = signs / np.sqrt(M)
        self.has_converged = True
        return best

    def refine(self, *, briefly: bool = False) -> None:
        """Signs have no further digits."""


def _score(gram: Frames, M: int) -> float:
    sizes = np.abs(gram)
    largest = sizes.max()
    return float((largest / M) ** 2 * (1 - CROWDING * np.mean(sizes < largest)))
