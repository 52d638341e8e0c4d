"""A surface as a height over its own frame. Here points have x, y and z on their last axis."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import find_own_points, polar_grid

PartName = Literal["sub", "main"]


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


class FramedSurface:
    """One reflector of an antenna whose feed is the origin. Its frame's +z is the lit side."""

    def __init__(
        self, name: PartName, points: Callable[[ComplexArray], Array], error: float
    ) -> None:
        """``points`` maps the unit disc onto it, to within ``error``."""
        self.name, self._points, self.error = name, points, error

    @cached_property
    def frame(self) -> Frame:
        """The main's has the antenna's axes, at its point over the aperture's centre.

        The subreflector's x runs along its chord in the plane of symmetry, from the middle.
        """
        if self.name == "main":
            return Frame.facing(self._main_centre(), 0.0)
        ends = self._points(np.array([-1 + 0j, 1]))
        (across, _, up), middle = ends[1] - ends[0], ends.mean(axis=0)
        middle[1] *= abs(middle[1]) > self._slack
        toward_feed = np.sign(up * middle[0] - across * middle[2])
        return Frame.facing(middle, np.arctan2(-up * toward_feed, across * toward_feed))

    def rim(self, samples: int = 360) -> Array:
        """Points around the rim, in the frame, anticlockwise about its z from its +x."""
        own = polar_grid(2, samples)[1]
        first, quarter = self._place(np.array([1, 1j]))
        own = own.real * np.sign(first.real) + 1j * own.imag * np.sign(quarter.imag)
        return self.frame.to_local(self._points(own))

    def height(self, x: ArrayLike, y: ArrayLike) -> Array:
        """z in the frame, and NaN beyond the rim."""
        return self.height_and_normal(x, y)[0]

    def height_and_normal(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        """The same, with the unit normal in the frame."""
        if not self.is_single_valued:
            raise InputError(
                "the subreflector curls past its own rim, so it is no height over a plane. Use "
                "the points of its rays, or give the feed a narrower cone."
            )
        wanted = np.asarray(np.asarray(x, float) + 1j * np.asarray(y, float))
        own = find_own_points(self._place, np.where(np.isfinite(wanted), wanted, 0))
        points, normals = self.frame.to_local(self._points(own)), self._normals(own)
        miss = wanted - (points[..., 0] + 1j * points[..., 1])
        inside = np.abs(miss) <= self._slack
        # The computed rim is within its error of the true one: bridge that on the tangent.
        rise = -(miss.real * normals[..., 0] + miss.imag * normals[..., 1]) / normals[..., 2]
        heights = np.where(inside, points[..., 2] + rise, np.nan)
        return heights, np.where(inside[..., None], normals, np.nan)

    @cached_property
    def is_single_valued(self) -> bool:
        """False for a subreflector so deep that it curls past its own rim."""
        return bool(self._normals(polar_grid(9, 48))[..., 2].min() > 0)

    @cached_property
    def _slack(self) -> float:
        """How far beyond the rim a place may be, and still count as on it."""
        size = np.ptp(self._points(polar_grid(2, 4)[1]), axis=0).max()
        return float(1e-9 * size + 2 * self.error)

    def _main_centre(self) -> Array:
        centre = self._points(np.zeros(1, complex))[0]
        return np.where(np.abs(centre) > self._slack, centre, 0.0)

    def _normals(self, own: ComplexArray) -> Array:
        """In the frame, from small triangles within the disc; toward +z at its centre."""
        corners = np.append(0, own) * (1 - 1e-6) + 1e-6 * np.array([[0], [1], [1j]])
        here, along_x, along_y = self.frame.to_local(self._points(corners))
        areas = np.cross(along_x - here, along_y - here)
        normals = np.sign(areas[0, 2]) * areas / np.linalg.norm(areas, axis=-1, keepdims=True)
        return np.asarray(normals[1:].reshape(*own.shape, 3))

    def _place(self, own: ComplexArray) -> ComplexArray:
        points = self.frame.to_local(self._points(own))
        return np.asarray(points[..., 0] + 1j * points[..., 1])
