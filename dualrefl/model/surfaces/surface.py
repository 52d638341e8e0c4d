"""A surface of any shape, as a smooth image of the unit disc. Vectors have x, y and z on axis 0."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dualrefl.model.optics import DescribedOptics
from dualrefl.model.surfaces.framed import FramedSurface, PartName
from dualrefl.model.surfaces.profile import Profile, TabulatedProfile
from dualrefl.model.surfaces.resampling import splined
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PROBE, PolarGrid

#: The edge of the unit disc, at each degree.
EDGE = np.exp(1j * np.linspace(0, math.tau, 360, endpoint=False))
_GRIDS = tuple(PolarGrid(rings, 2 * rings + 8) for rings in (10, 16, 26, 42, 68))
#: A departure of this share of a surface's size is rounding.
_ROUNDING = 1e-8
#: A steeper slope on the axis makes a vertex pointed.
_POINTED = 1e-4


class Interpolant(NamedTuple):
    """A surface's points on a grid that is fine enough to give all the others."""

    grid: PolarGrid
    points: Array
    #: Their derivatives by the disc's x and y.
    tangents: Array
    #: How far it may be from the surface.
    error: float

    @property
    def areas(self) -> Array:
        """A normal, times the area that a unit of the disc's stands for."""
        return np.cross(self.tangents[0], self.tangents[1], axis=0)


class Surface(ABC):
    """A new kind of surface needs only ``points``. Lengths are in the design's unit."""

    #: How far ``points`` may be from the true surface.
    error: float = 0.0
    #: Whether the disc's centre stands for a hole's edge or a pointed vertex. See `PolarGrid`.
    is_annulus: bool = False
    #: The degree of polynomial that its finest errors need.
    ripple_degree: int = 0

    @abstractmethod
    def points(self, disc: ComplexArray) -> Array:
        """As [xyz, point], for a row of points of the unit disc. Its edge gives the rim."""

    def framed(self, name: PartName) -> FramedSurface:
        """As a height over a frame of its own, which is how it is made and measured."""

        def points(disc: ComplexArray) -> Array:
            return self.points(disc.ravel()).T.reshape(*disc.shape, 3)

        return FramedSurface(name, points, self.error)

    @cached_property
    def rim(self) -> Array:
        return self.points(EDGE)

    @cached_property
    def scatter(self) -> Array:
        """A few hundred points all over it, from the middle outward."""
        return np.hstack([self.interpolant.grid.spread(self.interpolant.points, PROBE), self.rim])

    @cached_property
    def diameter(self) -> float:
        """The longest chord of its rim."""
        return float(np.linalg.norm(self.rim[:, None] - self.rim[..., None], axis=0).max())

    @cached_property
    def aperture_diameter(self) -> float:
        """That of a circle with the area that the rim encloses, as seen along the beam."""
        outline = self.rim[0] + 1j * self.rim[1]
        orders = np.fft.fftfreq(len(outline), 1 / len(outline))
        radius = math.sqrt(abs(orders @ np.abs(np.fft.fft(outline, norm="forward")) ** 2))
        return float(f"{2 * radius:.11g}")

    @cached_property
    def profile(self) -> Profile | None:
        """Its meridian, if it is a surface of revolution about the z axis."""
        slack = max(_ROUNDING * self.diameter, min(self.error, 1e-6 * self.diameter))
        if np.ptp(np.hypot(*self.rim[:2])) > slack:
            return None
        x, y, z = self.points(np.sin(np.linspace(0, np.pi / 2, 513)) ** 2 + 0j)
        radii = np.append(0.0, np.hypot(x, y)[1:])
        rising = np.append(True, radii[1:] > np.maximum.accumulate(radii)[:-1] + slack)
        meridian, (x, y, heights) = TabulatedProfile(radii[rising], z[rising]), self.scatter
        miss = meridian.z(np.hypot(x, y).clip(0, meridian.outer_radius)) - heights
        return meridian if np.abs(miss).max() <= 10 * slack else None

    @cached_property
    def interpolant(self) -> Interpolant:
        checks = PolarGrid(7, 10)
        exact = self.points(checks.points)
        for grid in (replace(each, is_annulus=self.is_annulus) for each in _GRIDS):
            points = self.points(grid.points)
            error = float(np.abs(grid.spread(points, checks) - exact).max())
            if error < _ROUNDING * self.diameter:
                break
        return Interpolant(grid, points, grid.gradient(points), error + self.error)


class Freeform(Surface):
    """The points that a function gives."""

    def __init__(self, points: Callable[[ComplexArray], Array], error: float = 0.0) -> None:
        self._points, self.error = points, error

    def points(self, disc: ComplexArray) -> Array:
        return self._points(disc)


class Revolved(Surface):
    """A profile turned about the z axis. The edge of any hole is the image of the disc's centre."""

    def __init__(self, given: Profile) -> None:
        self.given = given
        self.diameter = self.aperture_diameter = 2 * given.outer_radius

    @cached_property
    def is_annulus(self) -> bool:  # type: ignore[override]
        return bool(self.given.inner_radius > 0 or abs(self.profile.slope(0.0)) > _POINTED)

    @cached_property
    def profile(self) -> Profile:
        return splined(self.given)

    @cached_property
    def scatter(self) -> Array:
        return self.points((np.linspace(0, 1, 257) ** (1 - self.is_annulus / 2)).astype(complex))

    def points(self, disc: ComplexArray) -> Array:
        across = np.abs(disc) ** (1 + self.is_annulus)
        radii = np.interp(across, [0, 1], [self.given.inner_radius, self.given.outer_radius])
        place = radii * np.exp(1j * np.angle(disc))
        return np.array([place.real, place.imag, self.profile.z(radii)])


@dataclass(frozen=True, eq=False)
class Surfaces:
    """The two surfaces of an antenna that need not have an axis, in its design's length unit."""

    sub: Surface
    main: Surface
    #: The optics that they were shaped for, if that is known.
    optics: DescribedOptics | None = None
