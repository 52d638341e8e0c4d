"""A surface known only by its points, and what becomes of a ray that meets it.

Points and directions are complex numbers x + iz, in a plane through the axis.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dualrefl.model.optics import Interface
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.panels import Panels


class Beamlets(NamedTuple):
    """Rays on their way, with the path and the share of their power that they have so far."""

    origin: ComplexArray
    direction: ComplexArray
    #: The refractive index around them.
    medium: float
    path: Array
    kept: Array | float = 1.0


class StatedProfile(NamedTuple):
    """Points of a surface, with the slope and the signed curvature that are stated of z(|x|)."""

    x: Array
    z: Array
    slope: Array
    curvature: Array


class TracedSurface:
    """The curve through points (x, z) at the nodes of some panels of a parameter.

    The panels hold the angle of the stated slope as well, which no ray reads.
    """

    def __init__(self, points: Panels, interface: Interface) -> None:
        x, z, tilt = points.values
        self._values = replace(points, values=np.array([x, z, interface.phase(np.abs(x))])).series
        self._turning = replace(points, values=tilt[None]).series.derivative()
        self._rates, self._interface = self._values.derivative(), interface

    def point(self, s: Array) -> ComplexArray:
        x, z, _ = self._values(s)
        return np.asarray(x + 1j * z)

    def tangent(self, s: Array) -> ComplexArray:
        x, z, _ = self._rates(s)
        return np.asarray(x + 1j * z)

    def misstated(self, stated: StatedProfile, s: Array) -> tuple[Array, Array]:
        """The errors of the stated slope, against the points, and of the curvature, against it."""
        tangent, (turning,) = self.tangent(s), self._turning(s)
        outward = tangent.real * np.sign(stated.x)
        tilt = np.arctan(tangent.imag / outward) - np.arctan(stated.slope)
        bend = stated.curvature * np.abs(tangent) * np.sign(outward) - turning
        return tilt, bend / np.maximum(np.abs(turning), 1)

    def deflect(self, rays: Beamlets, near: Array) -> Beamlets:
        """The rays as they leave the surface, which each meets near the parameter ``near``."""
        s, interface = near, self._interface
        for _ in range(8):
            aside = ((self.point(s) - rays.origin) / rays.direction).imag
            s = (s - aside / (self.tangent(s) / rays.direction).imag).clip(0, 1)
        point, tangent = self.point(s), self.tangent(s)
        pace, unit = np.abs(tangent), tangent / np.abs(tangent)
        before = rays.direction / unit
        # Along the surface, the wave that leaves keeps step with the one that arrives.
        along = (rays.medium * before.real + self._rates(s)[2] / pace) / interface.index
        with np.errstate(invalid="ignore"):
            across = np.sign(before.imag) * np.sqrt(1 - along**2)
        leaving = unit * (along + 1j * (-across if interface.reflects else across))
        path = rays.path + rays.medium * np.abs(point - rays.origin) + self._values(s)[2]
        kept = interface.keeps(np.abs(point.real), np.arcsin(np.abs(before.real).clip(0, 1)))
        return Beamlets(point, leaving, interface.index, path, rays.kept * kept)
