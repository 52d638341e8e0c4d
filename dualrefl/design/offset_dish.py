"""An offset dish that exists, and the conic that joins it to a horn.

The bottom of its rim is the point nearest the paraboloid's axis, where a television dish has its
arm. A place is given from there: "up" the rim's plane toward the top, and "out" in front of it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from dualrefl.design.geometry import Geometry
from dualrefl.errors import InputError
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.model.surfaces.framed import Frame
from dualrefl.numerics.arrays import Array
from dualrefl_generated import offset_dish as kernels

#: How far down a horn's power is at the subreflector's rim, unless its cone is given.
EDGE_TAPER_DB = 12.0


class Conic(NamedTuple):
    """A subreflector with one focus at the feed. The angle is in radians."""

    eccentricity: float
    foci_distance: float
    axis_tilt: float

    @classmethod
    def about(cls, focus_x: float, focus_z: float, path: float) -> Self:
        """From the other focus, and the path to it that all rays share."""
        distance = math.hypot(focus_x, focus_z)
        return cls(distance / path, distance, math.atan2(focus_x, focus_z))


@dataclass(frozen=True)
class OffsetDish:
    """The part of a paraboloid that is a circle when seen along the beam."""

    focal_length: float
    offset_height: float
    radius: float

    @classmethod
    def measured(cls, width: float, height: float, depth: float) -> Self:
        if height < width:
            raise InputError(
                f"offset.dish_height, {height:g}, is less than the dish's width, "
                f"geometry.main_diameter = {width:g}. An offset dish with a round aperture is "
                "taller than it is wide: check that the two are not exchanged."
            )
        if height > 3 * width or depth > width / 2:
            raise InputError(
                f"a dish {height:g} high and {depth:g} deep is over three times as high as it is "
                f"wide, or over half as deep: check that offset.dish_height, offset.dish_depth and "
                f"geometry.main_diameter = {width:g} are in one unit"
            )
        focal_length, offset_height = kernels.paraboloid_of_rim(height, depth, width / 2)
        return cls(float(focal_length), float(offset_height), width / 2)

    @cached_property
    def rim(self) -> kernels.Rim:
        return kernels.rim(*self._numbers)

    @property
    def frame(self) -> Frame:
        """The rim's, seen from the focus: x is up, and z is out."""
        bottom = np.array([self.rim.bottom_x, 0, self.rim.bottom_z])
        return Frame.facing(bottom, float(self.rim.tilt))

    def heights_above(self, points: Array) -> Array:
        """Along the beam, for points (..., xyz) seen from its own over the aperture's centre."""
        from_axis = np.hypot(points[..., 0] + self.offset_height, points[..., 1])
        centre, below = (
            kernels.rim(self.focal_length, radius, 0.0).bottom_z
            for radius in (self.offset_height, from_axis)
        )
        return np.asarray(points[..., 2] - (below - centre))

    def path(self, conic: Conic) -> float:
        """From the feed to the plane through it that faces the beam."""
        return float(kernels.pair_path(self.focal_length, *conic))

    def conics_of_size(self, size: float, geometry: Geometry) -> list[Conic]:
        """The one with this long axis that meets Mizuguchi's condition, if there is one."""
        cone = math.tan(geometry.cone[1] / 2)
        unit = kernels.mizuguchi_conic(*self._numbers, cone, geometry.branch)
        if not (unit.to_low_rim * unit.to_high_rim > 0 and 0 < unit.chord < math.inf):
            return []
        # The path is negative for a hyperboloid's concave sheet.
        path = math.copysign(size / float(unit.chord), float(unit.to_low_rim))
        return [Conic.about(path * float(unit.v_x), path * float(unit.v_z), path)]

    def conics_for_feed(self, up: float, out: float, geometry: Geometry) -> list[Conic]:
        """Those that may give a feed in this place its cone, the nearest to the focus first."""
        focus_x, _, focus_z = -self.frame.to_antenna([up, 0, out])
        if math.hypot(focus_x, focus_z) < 1e-4 * self.radius:
            raise InputError(
                "offset.feed_up and offset.feed_out put the feed at the dish's own focus, where it "
                "needs no subreflector. Move it toward the dish, or give offset.sub_size instead."
            )
        spread = math.tan(geometry.cone[1])
        factors = kernels.cone_quadratic(*self._numbers, focus_x, focus_z, spread, geometry.branch)
        inverses = [root.real for root in np.roots(factors) if root and not root.imag]
        conics = [Conic.about(focus_x, focus_z, 1 / float(inverse)) for inverse in inverses]
        return sorted(conics, key=lambda conic: -1 / conic.eccentricity)

    @property
    def _numbers(self) -> tuple[float, float, float]:
        return self.focal_length, self.offset_height, self.radius


def horn_half_angle_deg(pattern: FeedPattern) -> float:
    """Where the power first falls by ``EDGE_TAPER_DB`` from its peak."""
    theta = np.linspace(0, min(pattern.extent, math.pi / 2), 1801)
    power = pattern.power(theta)
    excess = power - np.maximum.accumulate(power) * 10 ** (-EDGE_TAPER_DB / 10)
    beyond = int((excess[:-1] < 0).argmax())
    if not beyond:
        raise InputError(
            f"geometry.feed_half_angle_deg is missing, and the feed's pattern does not fall by "
            f"{EDGE_TAPER_DB:g} dB within {math.degrees(theta[-1]):.4g} degrees to give one"
        )
    between = [beyond, beyond - 1]
    return math.degrees(np.interp(0, excess[between], theta[between]))
