"""Each offset reflector as a height over its own frame."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import ONLY, Array, ComplexArray, Indices
from dualrefl.numerics.extremes import close_in
from dualrefl.synthesis.spatial.fits import ConicFit, fit_conic
from dualrefl.synthesis.spatial.solution import (
    OffsetRays,
    OffsetSolution,
    find_own_points,
    polar_grid,
)


@dataclass(frozen=True, eq=False)
class Frame:
    """Right-handed axes. Points have x, y and z on their last axis."""

    origin: Array
    #: The rows are the unit vectors of x, y and z, in the antenna's coordinates.
    axes: Array

    @classmethod
    def facing(cls, origin: ArrayLike, angle: float) -> "Frame":
        """The antenna's axes, turned about y until z is this angle from +z toward +x."""
        sine, cosine = np.sin(angle), np.cos(angle)
        axes = np.array([[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]])
        return cls(np.asarray(origin, float), axes)

    def to_local(self, points: ArrayLike) -> Array:
        return np.asarray((np.asarray(points) - self.origin) @ self.axes.T)

    def to_antenna(self, points: ArrayLike) -> Array:
        return np.asarray(np.asarray(points) @ self.axes + self.origin)


@dataclass(frozen=True, eq=False)
class OffsetSurface:
    """One reflector. Its frame's +z is the side that the rays are on."""

    name: Literal["sub", "main"]
    _solution: OffsetSolution = field(repr=False)
    _radius: float = field(repr=False)

    @cached_property
    def frame(self) -> Frame:
        """The main's has the antenna's axes, at its point over the aperture's centre.

        The subreflector's x runs along its chord in the plane of symmetry, from the middle.
        """
        layout = self._solution.layout
        if self.name == "main":
            return Frame.facing(self._radius * np.array([layout.main_x, 0, layout.main_z]), 0.0)
        ends = self._rays(np.array([-1 + 0j, 1])).sub
        (across, _, up), middle = ends[1] - ends[0], ends.mean(axis=0) * [1, 0, 1]
        toward_feed = np.sign(up * middle[0] - across * middle[2])
        return Frame.facing(middle, np.arctan2(-up * toward_feed, across * toward_feed))

    def rim(self, samples: int = 360) -> Array:
        """Points around the rim, in the frame, anticlockwise about its z from its +x."""
        own = polar_grid(2, samples)[1]
        first, quarter = self._place(np.array([1, 1j]))
        own = own.real * np.sign(first.real) + 1j * own.imag * np.sign(quarter.imag)
        return self.frame.to_local(getattr(self._rays(own), self.name))

    def height(self, x: ArrayLike, y: ArrayLike) -> Array:
        """z in the frame, and NaN beyond the rim."""
        return self.height_and_normal(x, y)[0]

    def height_and_normal(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        """The same, with the unit normal in the frame."""
        if not self.is_single_valued:
            raise InputError(
                "the subreflector curls past its own rim, so it is no height over a plane. Use "
                "the points of its rays, or reduce geometry.feed_half_angle_deg."
            )
        wanted = np.asarray(np.asarray(x, float) + 1j * np.asarray(y, float))
        known = np.isfinite(wanted)
        rays = self._rays(find_own_points(self._place, np.where(known, wanted, 0)))
        points = self.frame.to_local(getattr(rays, self.name))
        normals = getattr(rays, f"{self.name}_normal") @ self.frame.axes.T
        miss = wanted - (points[..., 0] + 1j * points[..., 1])
        inside = np.abs(miss) <= self._radius * (1e-9 + 4 * self._solution.error)
        # The computed rim is within the solver's error of the true one: bridge that on the tangent.
        rise = -(miss.real * normals[..., 0] + miss.imag * normals[..., 1]) / normals[..., 2]
        heights = np.where(inside, points[..., 2] + rise, np.nan)
        return heights, np.where(inside[..., None], normals, np.nan)

    @cached_property
    def is_single_valued(self) -> bool:
        """False for a subreflector so deep that it curls past its own rim."""
        normals = getattr(self._rays(polar_grid(9, 48)), f"{self.name}_normal")
        return bool((normals @ self.frame.axes[2]).min() > 0)

    @cached_property
    def size(self) -> tuple[float, float]:
        """The chord in the plane of symmetry, and the width across that plane."""

        def narrowness(_column: Indices, phi: Array) -> Array:
            return -np.abs(self._place(np.exp(1j * phi)).imag)

        phi = np.linspace(0, np.pi, 33)[:, None]
        widest = close_in(narrowness, phi, narrowness(ONLY, phi), np.ones((31, 1), bool))[2].min()
        return float(np.linalg.norm(np.subtract(*self.rim(2)))), float(-2 * widest)

    @cached_property
    def conic(self) -> ConicFit:
        """Its departure from the conic that fits it best."""
        return fit_conic(self._solution, self._radius, self.name)

    def _rays(self, own: ComplexArray) -> OffsetRays:
        return self._solution.rays(own, self._radius)

    def _place(self, own: ComplexArray) -> ComplexArray:
        points = self.frame.to_local(getattr(self._rays(own), self.name))
        return np.asarray(points[..., 0] + 1j * points[..., 1])
