"""A mirror known only by its points, and a ray's reflection in it.

Points and directions are complex numbers x + iz, in a plane through the axis.
"""

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.panels import Panels


class Mirror:
    """The curve through points (x, z) at the nodes of some panels of a parameter."""

    def __init__(self, points: Panels) -> None:
        self._point = points.series
        self._tangent = self._point.derivative()

    def point(self, s: Array) -> ComplexArray:
        x, z = self._point(s)
        return np.asarray(x + 1j * z)

    def tangent(self, s: Array) -> ComplexArray:
        x, z = self._tangent(s)
        return np.asarray(x + 1j * z)

    def reflect(
        self, origin: ComplexArray, direction: ComplexArray, near: Array
    ) -> tuple[ComplexArray, ComplexArray]:
        """Where each ray meets the mirror, near the parameter ``near``, and where it then goes."""
        s = near
        for _ in range(8):
            aside = ((self.point(s) - origin) / direction).imag
            s = (s - aside / (self.tangent(s) / direction).imag).clip(0, 1)
        tangent = self.tangent(s)
        # The part of the direction along the tangent stays, and the part across it turns over.
        return self.point(s), tangent * (direction / tangent).conjugate()
