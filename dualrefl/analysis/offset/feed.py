"""The feed's field in the antenna's axes, for any polarisation."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.mesh import Rings
from dualrefl.analysis.offset.mirrors import FittedMirror, distances
from dualrefl.model.feeds.near_field import near_field
from dualrefl.model.feeds.spherical import ahead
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


@dataclass(frozen=True, eq=False)
class TiltedFeed:
    """Its pattern's reference point is the origin. Lengths are in radians."""

    source: FeedSource
    #: The rows are its own x, y and z.
    axes: Array
    polarisation: str

    @property
    def centre(self) -> Array:
        """The mean phase centre, as a column."""
        return np.asarray(self.source.wavenumber * self.source.origin * self.axes[2, :, None])

    def clearance(self, sub: FittedMirror) -> float:
        """The least distance to the subreflector."""
        return float(distances(self.centre, sub.probe).min())

    def with_near_field(self, sub: FittedMirror) -> "TiltedFeed":
        """The same feed, with its true field on that subreflector."""
        feed, (r, z, _) = self.source, self._cylindrical(np.hstack([sub.probe, sub.rim]))
        k = feed.pattern_wavenumber
        modes = near_field(feed.pattern, k, k * feed.shift, r, z)
        return replace(self, source=replace(feed, modes=modes))

    def pattern(self, directions: Array) -> ComplexArray:
        """The far E, with phases about the origin."""
        return self._to_antenna(space_waves.feed_pattern(*self._toward(directions)))

    def along_rays(self, directions: Array, distance: Array) -> ComplexArray:
        """H on rays from the origin."""
        return self._to_antenna(space_waves.feed_magnetic(distance, *self._toward(directions)))

    def far_magnetic(self, points: Array) -> ComplexArray:
        """H, if the far field held at every distance from the mean phase centre."""
        r, z, phi = self._cylindrical(points)
        theta = np.arctan2(r, z)
        given = theta, phi, *self.source.fields(theta), *self._weights
        return self._to_antenna(space_waves.feed_magnetic(np.hypot(r, z), *given))

    def magnetic(self, points: Array) -> ComplexArray:
        """H at points of the subreflector: the true field, if the feed has been given one."""
        r, z, phi = self._cylindrical(points)
        one, zero = np.ones_like(r), np.zeros_like(r)
        flat, upright = (
            self.source.on_rings(Rings(r, z, *slope), near=True)[1]
            for slope in ((one, zero), (zero, one))
        )
        currents = flat[0], flat[1], upright[1]
        return self._to_antenna(space_waves.magnetic_from_rings(r, phi, *currents, *self._weights))

    @property
    def _weights(self) -> ComplexArray:
        return np.asarray(POLARISATIONS[self.polarisation][0])

    def _cylindrical(self, points: Array) -> tuple[Array, Array, Array]:
        x, y, z = self.axes @ (points - self.centre)
        return np.hypot(x, y), z, np.arctan2(y, x)

    def _toward(self, directions: Array) -> tuple[Array, ...]:
        r, z, phi = self._cylindrical(self.centre + directions)
        theta, feed = np.arctan2(r, z), self.source
        planes = np.array(feed.fields(theta)) * ahead(feed.wavenumber * feed.origin, theta)
        return theta, phi, *planes, *self._weights

    def _to_antenna(self, parts: tuple[Array, ...]) -> ComplexArray:
        return np.asarray(self.axes.T @ np.array(parts))
