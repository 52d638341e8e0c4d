"""An offset design's dimensions, as the kernels take them."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import offset as kernels

#: The disc that carries the potential.
Disc = Literal["feed", "aperture"]


@dataclass(frozen=True)
class OffsetLayout:
    """Lengths are in radii of the aperture, and angles in radians."""

    tilt: float
    half_angle: float
    sub_distance: float
    main_x: float
    main_z: float
    #: 1 for a Cassegrain, and -1 for a Gregorian.
    side: float
    #: The classical pair's path, if it is known already. Others may share its dimensions.
    given_path: float | None = None
    #: The aperture's half width along y. Its radius is that along x.
    width: float = 1.0
    #: Whether the feed's angle only numbers the rays of a beam, in proportion to their radius.
    is_collimated: bool = False

    @property
    def cone(self) -> float:
        return math.tan(self.half_angle / 2)

    @property
    def numbers(self) -> tuple[float, float, float, float]:
        """The kernels' tilt, cone, centre and radius."""
        return math.tan(self.tilt / 2), self.cone, self.main_x, 1.0

    def coupling(self, path: Array | float, disc: Disc) -> tuple[Any, Any, Any, Any]:
        """The constants of the path law, as seen from one disc."""
        k0, k1, k2, k3 = kernels.coupling(*self.numbers, path)
        return (k0, k1, k2, k3) if disc == "feed" else (k0, k2, k1, k3)

    def central_potentials(self, path: Array | float, disc: Disc) -> tuple[Array, Array]:
        """The potential at the centre of this disc, and at that of the other."""
        sub, main = kernels.central_potentials(*self.numbers, path, self.sub_distance, self.main_z)
        return (sub, main) if disc == "feed" else (main, sub)

    def feed_angle(self, radius: Array) -> Array:
        """From the feed's axis, for a radius of its disc."""
        if self.is_collimated:
            return self.half_angle * radius
        return np.asarray(2 * np.arctan(self.cone * radius))

    def feed_point(self, theta: Array, phi: Array) -> ComplexArray:
        """The point of the feed's disc that stands for a direction."""
        radius = theta / self.half_angle if self.is_collimated else np.tan(theta / 2) / self.cone
        return np.asarray(radius * np.exp(1j * phi))
