"""The frames with one spectrum and one list of lengths, as a smooth set: moving along it, and back onto it.

Each orthogonal part has rows and columns of its own, since the constraints of the whole are singular wherever the
data force a split. `block.py` has the geometry of one part.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from ..base.aliases import Numbers
from ..eigensteps.polytope import Polytope
from ..eigensteps.vocabulary import Frames
from .block import Block


class Manifold:
    """Frames (rank, N) in which each part keeps to its own rows. An isometry carries them into dimension M."""

    def __init__(self, polytope: Polytope) -> None:
        parts = [part for part in polytope.parts if part.rank]
        first_rows = [0, *accumulate(part.rank for part in parts)]
        self.blocks = list(map(Block, parts, first_rows))
        self.shape = (first_rows[-1], polytope.N)
        # There is one for each row, and they fall within each part.
        self.eigenvalues = np.array(
            [value for part in parts for value in part.spectrum[: part.rank]], dtype=float
        )

    @property
    def newton_steps(self) -> int:
        """The most steps that any part's retractions have taken so far."""
        return max((block.newton_steps for block in self.blocks), default=0)

    def _by_block(self, method: Callable[..., Any], *arrays: Numbers) -> Any:
        result = np.zeros(self.shape, arrays[0].dtype)
        for block in self.blocks:
            piece = method(block, *(array[block.rows, block.columns] / block.scale for array in arrays))
            if piece is None:
                return None
            result[block.rows, block.columns] = block.scale * piece
        return result

    def tangent(self, frame: Frames, direction: Frames) -> Frames:
        """The part of a direction that keeps the spectrum and the lengths, to first order."""
        return self._by_block(Block.tangent, frame, direction)

    def tangent_with_operator(self, frame: Frames, direction: Frames) -> Frames:
        """The same for a frame whose operator is diagonal, and is to stay as it is."""
        return self._by_block(Block.tangent_with_operator, frame, direction)

    def retract(self, frame: Frames) -> Frames | None:
        """A frame of the set near the given one, or None if Newton's method stalls."""
        return self._by_block(Block.retract, frame)

    def retract_diagonal(self, frame: Frames) -> Frames | None:
        """The same for a frame whose operator is nearly diagonal, and is to become exactly so."""
        return self._by_block(Block.retract_diagonal, frame)

    def in_own_rows(self, frame: Frames) -> Frames:
        """Each part of a frame (M, N), in the basis of its own leading singular vectors."""
        result = np.zeros(self.shape, frame.dtype)
        for block in self.blocks:
            _, values, basis = np.linalg.svd(frame[:, block.columns], full_matrices=False)
            result[block.rows, block.columns] = (values[:, None] * basis)[: len(block.spectrum)]
        return result
