"""What the described optics do on each ring: the source's field, and any phase or loss."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.rays.meridional import trace_tubes
from dualrefl.analysis.rays.paths import RayPaths, along_ray
from dualrefl.analysis.rays.source import RaySource
from dualrefl.analysis.rings.mesh import Rings
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import edge_waves, radiation, tubes


@dataclass(frozen=True, eq=False)
class Lighting:
    """``place`` is 0 for the subreflector and 1 for the main. Rings are about the feed."""

    case: Case

    def from_feed(self, rings: Rings, place: int) -> ComplexArray:
        """Tangential E, and the current where it is lit, as [which, component, ring]."""
        if not self.case.system.optics.has_point_source:
            if place == 1:
                return np.zeros((2, 2, len(rings.r)), complex)
            tilt, planes = self.along_rays(rings, girth=math.tau * rings.r)
            fields = radiation.ray_on_ring(tilt, rings.r, rings.dr, rings.dz, *planes)
            return np.reshape(fields, (2, 2, -1))
        electric, current = self.case.feed.on_rings(*rings, near=place == 0)
        faces_feed = (2 * place - 1) * (rings.r * rings.dz - rings.z * rings.dr) > 0
        return np.array([electric, current * faces_feed])

    def coating(self, rings: Rings, place: int) -> ComplexArray:
        """What each ring reflects, over what metal would, at the incidence of its own ray."""
        case, rays = self.case, self._rays
        if rays is None:
            return np.ones(len(rings.r), complex)
        points, deflection = ((rays.on_sub, rays.at_sub), (rays.on_main, rays.at_main))[place]
        radii, order = rings.r / case.feed.wavenumber, np.argsort(np.abs(points[0]))
        size = np.interp(radii, np.abs(points[0, order]), deflection.through[0, order])
        delay = case.system.optics.interfaces[place].phase(radii)
        # The kernel's time factor is exp(-iwt).
        return np.asarray(size * edge_waves.carried(delay, 1.0, 1.0, case.wavenumber, 1.0).conj())

    @cached_property
    def _rays(self) -> RayPaths | None:
        return None if all(self.case.system.has_metal) else trace_tubes(self.case, 1024).rays

    def along_rays(self, rings: Rings, girth: Array | float) -> tuple[Array, ComplexArray]:
        """The tilt of the source's ray to each ring of the subreflector, and its two planes there.

        ``girth`` is the length of the ring, across the plane of its rays.
        """
        source, feed, optics = RaySource(self.case), self.case.feed, self.case.system.optics
        k = feed.wavenumber
        theta = source.angle_to(rings.r / k, rings.z / k + feed.origin)
        distance = along_ray(source.tilt(theta), rings.r - k * optics.ring_radius, rings.z)
        area = girth * (rings.r / theta if optics.collimated else distance)
        # The planes hold shares of the power, and a pattern of gains integrates to 4 pi.
        size = tubes.tube_weight(4 * math.pi * source.section(theta), area) / area
        return source.tilt(theta), source.planes(theta) * size * np.exp(-1j * distance)
