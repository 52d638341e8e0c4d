"""The two reflectors as smooth images of the unit disc. Vectors have x, y and z on axis 0."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PROBE, PolarGrid
from dualrefl.numerics.slices import in_slices
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.solution import OffsetRays

_FITS = tuple(PolarGrid(rings, 2 * rings + 8) for rings in (10, 16, 26, 42, 68))
#: In radians of phase.
_FIT_TOLERANCE = 1e-4
RIM = np.exp(1j * np.linspace(0, math.tau, 360, endpoint=False))


@dataclass(frozen=True, eq=False)
class FittedMirror:
    """A reflector, interpolated from exact rays. Lengths are in radians."""

    grid: PolarGrid
    points: Array
    #: The lit side's normal, times the area that stands for a unit of the disc's.
    normals: Array
    rim: Array
    #: How far the interpolant may be from the true surface.
    error: float

    def points_on(self, grid: PolarGrid) -> Array:
        return np.asarray(self.grid.spread(self.points, grid))

    def areas_on(self, grid: PolarGrid) -> Array:
        """The normal times the weight of each point."""
        return np.asarray(self.grid.spread(self.normals, grid) * grid.areas)

    @cached_property
    def probe(self) -> Array:
        return self.points_on(PROBE)

    @property
    def landmarks(self) -> Array:
        """A few points that span it."""
        return np.column_stack([self.rim[:, ::15], self.probe[:, 0]])


@dataclass(frozen=True, eq=False)
class Mirrors:
    """An antenna at one frequency. The sub's disc is the feed's cone; the main's, the aperture."""

    antenna: OffsetAntenna
    wavenumber: float

    @property
    def radius(self) -> float:
        """The aperture's, in radians."""
        return self.wavenumber * self.antenna.design.geometry.main_diameter / 2

    @property
    def main_wavelengths(self) -> float:
        return self.radius / math.pi

    @cached_property
    def sub_wavelengths(self) -> float:
        return self.wavenumber * max(self.antenna.sub.size) / math.tau

    @cached_property
    def sub(self) -> FittedMirror:
        cone = self.antenna.design.geometry.cone[1]

        def sample(disc: ComplexArray) -> tuple[Array, Array]:
            rays = self.antenna.rays_from_feed(cone * np.abs(disc).clip(0, 1), np.angle(disc))
            solid_angle = cone**2 * np.sinc(rays.theta1 / np.pi)
            slant = np.abs(np.sum(rays.direction * rays.sub_normal, axis=-1))
            return rays.sub.T, rays.sub_normal.T * rays.r1**2 * solid_angle / slant

        return self._fitted(sample)

    @cached_property
    def main(self) -> FittedMirror:
        def sample(disc: ComplexArray) -> tuple[Array, Array]:
            rays, radius = self.aperture_rays(disc), self.radius / self.wavenumber
            return rays.main.T, rays.main_normal.T * radius**2 / rays.main_normal[:, 2]

        return self._fitted(sample)

    def aperture_rays(self, disc: ComplexArray) -> OffsetRays:
        place = self.antenna.main.frame.origin[0] + disc * self.radius / self.wavenumber
        return self.antenna.rays_to_aperture(place.real, place.imag)

    def unshadowed(self, grid: PolarGrid) -> Array:
        """The part of each cell of the aperture that the subreflector leaves open to rays."""
        if self.antenna.clearances.sub_to_beam >= 0:
            return np.ones(grid.size)
        outline = np.hstack([self.sub.rim, self.sub.probe])[:2]
        cells = self.radius * grid.areas * grid.spokes / (math.tau * np.abs(grid.points))
        beyond = _distance_outside(outline, self.main.points_on(grid)[:2])
        return np.asarray(np.clip(0.5 + beyond / cells, 0, 1))

    @cached_property
    def shadow(self) -> float:
        """The share of the aperture's area that the subreflector hides."""
        grid = PolarGrid(64, 128)
        return float(np.average(1 - self.unshadowed(grid), weights=grid.areas))

    def _fitted(self, sample: Callable[[ComplexArray], tuple[Array, Array]]) -> FittedMirror:
        k, checks = self.wavenumber, PolarGrid(7, 10)
        exact, rim = np.split(sample(np.append(checks.points, RIM))[0], [checks.size], axis=1)
        for grid in _FITS:
            points, normals = sample(grid.points)
            error = k * float(np.abs(grid.spread(points, checks) - exact).max())
            if error < _FIT_TOLERANCE:
                break
        return FittedMirror(grid, k * points, k**2 * normals, k * rim, error)


def _distance_outside(shape: Array, points: Array) -> Array:
    """From the convex hull of some points [xy, point] of a plane; negative within it."""
    sides = ConvexHull(shape.T).equations

    def furthest(x: Array, y: Array) -> tuple[Array]:
        return ((np.column_stack([x, y, np.ones_like(x)]) @ sides.T).max(axis=1),)

    return np.asarray(in_slices(furthest, *points)[0])


def distances(sources: Array, points: Array) -> Array:
    """As [source, point]."""
    return np.asarray(np.linalg.norm(points[:, None] - sources[:, :, None], axis=0))


def directions(theta: Array, phi: Array | float) -> Array:
    """Unit vectors."""
    parts = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    return np.array(np.broadcast_arrays(*parts))


def cone_of(reach: float) -> Array:
    """Directions [direction, xyz] that span a cone about the beam."""
    theta, phi = np.linspace(0, reach, 13)[:, None], np.angle(RIM[::15])
    return directions(theta, phi).reshape(3, -1).T
