"""A rigid move of one part. Vectors have x, y and z on axis 0."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dualrefl.numerics.arrays import Array


def rotation(turn: Array) -> Array:
    """The matrix of a right-handed rotation vector, in radians."""
    from scipy.spatial.transform import Rotation

    return np.asarray(Rotation.from_rotvec(np.array(turn, float)).as_matrix())


@dataclass(frozen=True, eq=False)
class Move:
    """A turn about ``pivot``, as a rotation vector in radians, and then a shift."""

    shift: Array = field(default_factory=lambda: np.zeros(3))
    turn: Array = field(default_factory=lambda: np.zeros(3))
    pivot: Array = field(default_factory=lambda: np.zeros(3))

    @cached_property
    def matrix(self) -> Array:
        return rotation(self.turn)

    @property
    def keeps_axis(self) -> bool:
        """Whether it takes the z axis into itself."""
        return not (self.turn[:2].any() or self(np.zeros((3, 1)))[:2].any())

    def __call__(self, points: Array) -> Array:
        pivot = self.pivot[:, None]
        return np.asarray(self.matrix @ (points - pivot) + pivot + self.shift[:, None])
