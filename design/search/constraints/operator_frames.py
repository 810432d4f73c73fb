"""The frames with a given frame operator and a polytope's lengths, as a constraint."""

import numpy as np

from ....construction.given_operator import GivenOperator
from ....eigensteps.polytope import Polytope
from ....eigensteps.vocabulary import Frames
from .polytope_frames import PolytopeFrames


class OperatorFrames(PolytopeFrames):
    """The directions have a diagonal operator, so the rotation keeps each row to the eigenspace of its eigenvalue."""

    def __init__(self, polytope: Polytope, dtype: np.dtype, operator: GivenOperator) -> None:
        super().__init__(polytope, dtype)
        self.operator = operator

    def rotation_near(self, matrix: Frames) -> Frames:
        return self.operator.rotation_near(matrix, self.manifold.eigenvalues)

    def confined_rotation(self, gradient: Frames) -> Frames:
        return self.operator.confined(gradient, self.manifold.eigenvalues)

    def own_rows(self, frame: Frames) -> Frames:
        return self.manifold.in_own_rows(frame)

    def retract(self, directions: Frames, rotation: Frames | None) -> Frames | None:
        return self._carried(super().retract(directions, rotation))

    def restore(self, frame: Frames) -> Frames | None:
        return self._carried(super().restore(frame))

    def _carried(self, frame: Frames | None) -> Frames | None:
        return None if frame is None else self.operator.carry(frame)
