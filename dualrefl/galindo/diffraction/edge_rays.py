"""Rays from one point, by way of the main reflector, to chosen places in the aperture."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from dualrefl.galindo.diffraction.branches import Branch, branches
from dualrefl.galindo.diffraction.rim import Rim
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.roots import increasing_root
from dualrefl.synthesis.meridional.rays import Rays
from dualrefl_generated import edge_rays, edge_waves


class MainMeridian:
    """The main reflector's whole meridian, on both sides of the axis."""

    def __init__(self, rays: Rays) -> None:
        """``rays`` run outward, closely enough to resolve the surface."""
        radius, size = rays.main_r, rays.main_r[-1]
        apart = np.append(np.diff(radius) > 1e-9 * size, True)
        radius, z, slope = radius[apart], rays.main_z[apart], rays.main_slope[apart]
        self._z, self._slope = CubicHermiteSpline(radius, z, slope), CubicSpline(radius, slope)
        #: Points of each unbroken piece: a hole or a pointed vertex parts the two halves.
        self.pieces = [-radius[::-1], radius]
        if radius[0] < 1e-9 * size and abs(slope[0]) < 1e-7:
            self.pieces = [np.concatenate([-radius[:0:-1], radius])]

    def shape(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """The height and its first three derivatives."""
        radius, side = np.abs(x), np.sign(x)
        slope, bend, bend_slope = (self._slope(radius, order) for order in range(3))
        return self._z(radius), side * slope, bend, side * bend_slope


@dataclass(frozen=True)
class Arrival:
    """The rays of one branch, for those of the wanted places that it ``reaches``."""

    reaches: NDArray[np.bool_]
    x3: Array
    rays: edge_rays.Trace

    def carried(self, rim: Rim) -> ComplexArray:
        """The field in the aperture, for a unit edge wave that leaves the rim itself."""
        rays = self.rays
        path, girth = rim.path + rays.path, rays.x2p / rim.radius
        # A ray that crosses the axis and comes back has passed two caustics.
        caustics = 2.0 * rim.axial * ((self.x3 < 0) & (rays.x2p >= 0))
        return edge_waves.carried(
            path, rays.spread, girth, rim.wavenumber, rim.axial, caustics=caustics
        )


@dataclass(frozen=True)
class Fan:
    """All the rays that leave (x, z) in the meridian's plane and meet the main reflector."""

    meridian: MainMeridian
    x: float
    z: float

    def trace(self, x3: Array) -> edge_rays.Trace:
        return edge_rays.trace(self.x, self.z, x3, *self.meridian.shape(x3))

    @cached_property
    def branches(self) -> list[Branch]:
        """Where the rays land. There is more than one branch to a piece only if they cross."""
        found = []
        for x3 in self.meridian.pieces:
            rays = self.trace(x3)
            found += branches(x3, np.where(np.cos(rays.gamma3) > 0, rays.x2p, np.nan))
        return found

    @property
    def folds(self) -> list[float]:
        """The places in the aperture where rays turn back, so that their field is infinite."""
        ends = {float(x3) for piece in self.meridian.pieces for x3 in piece[[0, -1]]}
        return sorted(
            {
                float(branch.values[end])
                for branch in self.branches
                for end in (0, -1)
                if branch.points[end] not in ends
            }
        )

    def arrive(self, branch: Branch, places: Array) -> Arrival:
        reaches = branch.covers(places)
        wanted, (first, last) = places[reaches], branch.points[[0, -1]]
        sign = np.sign(last - first)

        def miss(x3: Array) -> tuple[Array, Array]:
            rays = self.trace(x3)
            return sign * (rays.x2p - wanted), sign * rays.pace

        low, high = min(first, last), max(first, last)
        tolerance = 1e-13 * self.meridian.pieces[-1][-1]
        x3 = increasing_root(miss, branch.guess(wanted), low, high, tolerance)
        return Arrival(reaches, x3, self.trace(x3))

    def landing(self, direction: float) -> float | None:
        """Where the ray in this direction crosses the aperture, if it meets the main reflector."""
        for x3 in self.meridian.pieces:
            for branch in branches(x3, self.trace(x3).Gamma2):
                if branch.covers(np.array(direction)) and len(branch.points) > 1:
                    hit = CubicSpline(branch.values, branch.points)(direction)
                    return float(self.trace(hit).x2p)
        return None
