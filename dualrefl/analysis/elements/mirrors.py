"""Two surfaces of any shape at one frequency. Vectors have x, y and z on axis 0."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull

from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.feed import SpaceFeed
from dualrefl.analysis.far_field import directions
from dualrefl.model.surfaces.surface import EDGE, Surface
from dualrefl.numerics.arrays import Array, ComplexArray, Flags
from dualrefl.numerics.discs import PROBE, PolarGrid, grid_for
from dualrefl.numerics.slices import in_slices

#: As a share of the main reflector's disc.
_HARMLESS_SHADOW = 2e-4


@dataclass(frozen=True, eq=False)
class Mirror:
    """A surface in radians, which faces the point ``lit_from``."""

    surface: Surface
    wavenumber: float
    lit_from: Array

    def points_on(self, grid: PolarGrid) -> Array:
        known = self.surface.interpolant
        return np.asarray(known.grid.spread(self.wavenumber * known.points, grid))

    def areas_on(self, grid: PolarGrid) -> Array:
        """The lit side's normal, times the area that each point stands for."""
        return np.asarray(self.surface.interpolant.grid.spread(self._areas, grid) * grid.areas)

    def at(self, disc: ComplexArray) -> Array:
        """The point, and its derivatives by the disc's x and y, as [which, xyz, point]."""
        known = self.surface.interpolant
        if not known.grid.is_annulus:
            values = known.grid.at(np.vstack([known.points, *known.tangents]), disc)
            return self.wavenumber * values.reshape(3, 3, -1)
        # There it is the derivatives by the squared radius and by the azimuth that are smooth.
        own = known.grid.points
        polar = own.conj() * (known.tangents[0] + 1j * known.tangents[1])
        smooth = np.vstack([known.points, polar.real / np.abs(own) ** 2, polar.imag])
        point, outward, around = known.grid.at(smooth, disc).reshape(3, 3, -1)
        tangents = disc * outward + 1j * around / disc.conj()
        return self.wavenumber * np.array([point, tangents.real, tangents.imag])

    def grid(self, rings: int, spokes: int) -> PolarGrid:
        """From which values on this surface can be interpolated."""
        return PolarGrid(rings, spokes, self.surface.is_annulus)

    def hides(self, eye: Array, toward: Array) -> Flags:
        """Whether it lies in each direction from a point, given as a column."""
        middle = (self.probe[:, :1] - eye)[:, 0]
        axes = np.linalg.svd(middle[None])[2]

        def seen(vectors: Array) -> tuple[Array, Array]:
            ahead, x, y = np.tensordot(axes, vectors, 1)
            return np.arctan2(np.hypot(x, y), ahead * np.sign(axes[0] @ middle)), np.arctan2(y, x)

        (rim_angle, rim_azimuth), (angle, azimuth) = seen(self.rim - eye), seen(toward)
        return np.asarray(angle < np.interp(azimuth, rim_azimuth, rim_angle, period=math.tau))

    @cached_property
    def rim(self) -> Array:
        return self.wavenumber * self.surface.rim

    @cached_property
    def probe(self) -> Array:
        return self.points_on(PROBE)

    @property
    def landmarks(self) -> Array:
        """A few points that span it."""
        return np.column_stack([self.rim[:, ::15], self.probe[:, 0]])

    @cached_property
    def _areas(self) -> Array:
        known = self.surface.interpolant
        side = np.sign(np.sum(known.areas * (self.lit_from - self.wavenumber * known.points)))
        return np.asarray(side * self.wavenumber**2 * known.areas)


class Mirrors:
    """The feed and both mirrors of a case."""

    def __init__(self, case: Case) -> None:
        self.case, self.feed = case, SpaceFeed(case.feed, case.polarisation)
        self.sub = Mirror(case.system.sub, case.wavenumber, case.wavenumber * case.feed.centre)
        self.main = Mirror(case.system.main, case.wavenumber, self.sub.probe[:, :1])
        #: The centre of the main reflector's rim, and the aperture's radius.
        self.origin: Array = self.main.rim.mean(axis=1)
        self.radius = math.pi * case.main_wavelengths

    @property
    def ripple_degree(self) -> int:
        return max(self.sub.surface.ripple_degree, self.main.surface.ripple_degree)

    def grid_for(self, *phases: Array, margin: float) -> PolarGrid:
        """A grid that integrates these waves, and any ripples that are too fine for the probe."""
        least, degree = grid_for(*phases, margin=margin), self.ripple_degree
        return PolarGrid(least.rings + degree // 2, least.spokes + 2 * degree)

    def unshadowed(self, grid: PolarGrid, points: Array) -> Array:
        """The part of each cell that the subreflector leaves open, from the cells' own points."""
        is_beside = np.hypot(*(self.sub.probe[:, 0] - self.origin)[:2]) > self.radius
        if is_beside and self._beyond_shadow(self.main.rim).min() > 0:
            return np.ones(grid.size)
        return 1 - grid.share_below_zero(self._beyond_shadow(points))

    @cached_property
    def casts_shadow(self) -> bool:
        """Whether the subreflector hides enough of the main reflector to matter."""
        grid = PolarGrid(64, 128)
        clear = self.unshadowed(grid, self.main.points_on(grid))
        return bool(np.average(1 - clear, weights=grid.areas) > _HARMLESS_SHADOW)

    @cached_property
    def _outline(self) -> Array:
        """The lines that bound the subreflector, as seen along the beam."""
        return np.asarray(ConvexHull(np.hstack([self.sub.rim, self.sub.probe])[:2].T).equations)

    def _beyond_shadow(self, points: Array) -> Array:
        def furthest(x: Array, y: Array) -> tuple[Array]:
            return ((np.column_stack([x, y, np.ones_like(x)]) @ self._outline.T).max(axis=1),)

        return np.asarray(in_slices(furthest, *points[:2])[0])


def cone_of(reach: float) -> Array:
    """Directions [direction, xyz] that span a cone about the beam."""
    theta, phi = np.linspace(0, reach, 13)[:, None], np.angle(EDGE[::15])
    return directions(theta, phi).reshape(3, -1).T
