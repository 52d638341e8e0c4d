"""A feed that is a Gaussian beam, with its waist at the pattern's reference point."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import gaussian_beam


@dataclass(frozen=True)
class GaussianBeam:
    """Its field in closed form, which serves as `Modes` do. Lengths are in radians."""

    #: The radius at which the field in the waist's plane falls to 1/e.
    waist: float
    origin: ClassVar[float] = 0.0
    missing: ClassVar[float] = 0.0

    def power(self, theta: Array) -> Array:
        """The power pattern, which is 1 on the axis."""
        return gaussian_beam.beam_pattern(theta, self._confocal) ** 2

    def pattern(self, theta: Array) -> ComplexArray:
        """E- and H-plane patterns [plane, angle]."""
        return np.array([gaussian_beam.beam_pattern(theta, self._confocal)] * 2, complex)

    def on_rings(self, r: Array, z: Array, dr: Array, dz: Array) -> ComplexArray:
        """Tangential E and the physical-optics current, as [which, component, ring]."""
        return np.reshape(gaussian_beam.beam_on_ring(r, z, dr, dz, self._confocal), (2, 2, -1))

    @property
    def _confocal(self) -> Array:
        return gaussian_beam.confocal_distance(self.waist)
