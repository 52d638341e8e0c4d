"""The field that an antenna radiates, whichever method found it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from dualrefl.analysis.sky import Meridians, PowerSpread, spread_of
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import space_waves

_RIGHT, _LEFT = np.array([[1, -1j], [1, 1j]]) / math.sqrt(2)
#: The co- and cross-polar unit vectors (x, y), with hands as the IEEE defines them. Two reflections
#: restore a hand, so each pair serves both the feed and the beam.
POLARISATIONS: dict[str, ComplexArray] = {
    "x": np.array([[1, 0], [0, 1]], complex),
    "y": np.array([[0, 1], [1, 0]], complex),
    "rhcp": np.array([_RIGHT, _LEFT]),
    "lhcp": np.array([_LEFT, _RIGHT]),
}
_LOBES_A_PANEL = 2
_PAIRS_AT_ONCE = 16_384
_DIRECTIONS_AT_ONCE = 2**17
#: Meridians for each radian of the antenna's size: four to the finest lobe.
_MERIDIANS_A_RADIAN = 8

#: Gives the E- and H-plane patterns [plane, angle] of an antenna with an axis.
Planes = Callable[[Array], ComplexArray]


@dataclass(frozen=True, eq=False, kw_only=True)
class FarField(ABC):
    """Fields are [co or cross, ...], and their squared magnitudes add up to the gain.

    Phases refer to the centre of the main reflector's rim. A negative theta stands for the opposite
    azimuth.
    """

    polarisation: str
    #: The aperture's radius, in radians.
    radius: float
    #: The widest angle at which it holds.
    reach: float
    #: Whether it holds the feed's spillover past both surfaces.
    has_spillover: bool = False

    #: To which its power can be integrated.
    precision = math.inf

    @abstractmethod
    def electric(self, theta: Array, phi: Array) -> ComplexArray:
        """E as [xyz, ...], for angles that broadcast."""

    def __call__(self, theta: Array, phi: Array | float) -> ComplexArray:
        linear = np.array(space_waves.ludwig_3(theta, phi, *self.electric(theta, np.asarray(phi))))
        return np.tensordot(POLARISATIONS[self.polarisation].conj(), linear, 1)

    def turned(self, turn: Array, reach: float) -> "FarField":
        """That of the same antenna after a rotation vector, out to ``reach`` from +z."""
        raise NotImplementedError("a field with an axis keeps it")

    @property
    def gain_on_axis(self) -> float:
        """The co-polar gain along +z."""
        return float(abs(self(np.zeros(1), 0.0)[0, 0]) ** 2)

    def gain_on_cones(self, theta: Array, phi: Array) -> Array:
        """Of both polarisations together, as [theta, phi]."""
        return np.asarray(np.sum(np.abs(self.electric(theta[:, None], phi)) ** 2, axis=0))

    def highest_gain(self, theta: Array) -> tuple[Array, Array]:
        """On each cone: the highest gain of both polarisations together, and its azimuth."""
        peaks, cones = [], max(1, int(_DIRECTIONS_AT_ONCE / (_MERIDIANS_A_RADIAN * self.radius)))
        for start in range(0, len(theta), cones):
            some = theta[start : start + cones]
            count = 24 * math.ceil(
                _MERIDIANS_A_RADIAN * (self.radius * np.sin(some).max() + 9) / 24
            )
            phi = np.arange(count) * math.tau / count
            level = np.log(np.maximum(self.gain_on_cones(some, phi), 1e-20))
            # A parabola through each three samples finds the peak between them.
            before, after = np.roll(level, 1, axis=1), np.roll(level, -1, axis=1)
            bend = np.maximum(2 * level - before - after, 1e-12)
            is_peak = (level >= before) & (level >= after) & (bend < 3)
            level += is_peak * (after - before) ** 2 / (8 * bend)
            peaks.append([np.exp(level.max(axis=1)), phi[level.argmax(axis=1)]])
        gain, azimuth = np.hstack(peaks)
        return gain, azimuth

    def spread(self, meridians: Meridians, knots: Sequence[float] = ()) -> PowerSpread:
        """Where its power goes. It may jump at the angles ``knots``."""

        def gain(theta: Array, phi: Array) -> Array:
            (cones, cone), (planes, plane) = (
                np.unique(a, return_inverse=True) for a in (theta, phi)
            )
            return np.asarray(self.gain_on_cones(cones, planes)[cone, plane]).reshape(theta.shape)

        panels = 2 + int(self.reach * self.radius / (np.pi * _LOBES_A_PANEL))
        edges = np.union1d(np.linspace(0, self.reach, panels), knots)
        return spread_of(gain, edges, meridians, self.precision)


@dataclass(frozen=True, eq=False)
class AxialField(FarField):
    """That of an antenna with an axis, whose E- and H-planes give every other."""

    find_planes: Planes
    _last: dict[bytes, ComplexArray] = field(default_factory=dict, repr=False)

    precision = 1e-8

    def planes(self, theta: Array) -> ComplexArray:
        """As [plane, ...]. Each cut of a pattern asks for the same ones, so the last are kept."""
        angles, place = np.unique(np.abs(theta), return_inverse=True)
        if (planes := self._last.get(angles.tobytes())) is None:
            self._last.clear()
            planes = self._last[angles.tobytes()] = self.find_planes(angles)
        return planes[:, place.reshape(theta.shape)]

    def electric(self, theta: Array, phi: Array) -> ComplexArray:
        weights = POLARISATIONS[self.polarisation][0]
        return np.array(space_waves.feed_pattern(theta, phi, *self.planes(theta), *weights))

    def highest_gain(self, theta: Array) -> tuple[Array, Array]:
        principal = np.array([0.0, math.pi / 2])
        gain = self.gain_on_cones(theta, principal)
        return gain.max(axis=1), principal[gain.argmax(axis=1)]


def directions(theta: Array, phi: Array | float) -> Array:
    """Unit vectors."""
    parts = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    return np.array(np.broadcast_arrays(*parts))


def turn_toward(direction: Array) -> Array:
    """The least rotation vector that takes +z to a unit vector."""
    x, y, z = direction
    return np.asarray(np.array([-y, x, 0.0]) / np.sinc(math.atan2(math.hypot(x, y), z) / math.pi))


def sum_over_rings(
    ring_patterns: Callable[[Array], Sequence[Array]], theta: Array, ring_count: int
) -> ComplexArray:
    """Two patterns [which, angle], from those of each ring for a column of angles."""
    total = np.empty((2, len(theta)), complex)
    step = max(1, _PAIRS_AT_ONCE // ring_count)
    for start in range(0, len(theta), step):
        rows = slice(start, start + step)
        total[:, rows] = [plane.sum(axis=1) for plane in ring_patterns(theta[rows, None])]
    return total
