"""The feed's field as vectors in the antenna's axes, for any polarisation."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.far_field import POLARISATIONS
from dualrefl.model.feeds.source import FeedSource
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import space_waves


@dataclass(frozen=True, eq=False)
class SpaceFeed:
    """Points and directions are [xyz, point]."""

    source: FeedSource
    polarisation: str

    @property
    def centre(self) -> Array:
        """The mean phase centre, as a column."""
        return self.source.wavenumber * self.source.centre

    @property
    def position(self) -> Array:
        """The pattern's reference point, likewise."""
        return self.source.wavenumber * self.source.mount.position[:, None]

    def pattern(self, directions: Array, about: Array | None = None) -> ComplexArray:
        """The far E, with phases about a point, or else about ``position``."""
        x, y, z = self.source.mount.axes @ directions
        theta, phi = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
        lead = (self.centre - (self.position if about is None else about[:, None]))[
            :, 0
        ] @ directions
        planes = np.array(self.source.fields(theta)) * np.exp(1j * lead)
        return self._to_antenna(space_waves.feed_pattern(theta, phi, *planes, *self._weights))

    def along_rays(self, directions: Array) -> ComplexArray:
        """The far H that goes with `pattern`."""
        return np.cross(directions, self.pattern(directions), axis=0)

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
            self.source.on_rings(r, z, *slope, near=True)[1] for slope in ((one, zero), (zero, one))
        )
        currents = flat[0], flat[1], upright[1]
        return self._to_antenna(space_waves.magnetic_from_rings(r, phi, *currents, *self._weights))

    @property
    def _weights(self) -> ComplexArray:
        return np.asarray(POLARISATIONS[self.polarisation][0])

    def _cylindrical(self, points: Array) -> tuple[Array, Array, Array]:
        k = self.source.wavenumber
        r, z, phi = self.source.cylindrical(points / k)
        return k * r, k * z, phi

    def _to_antenna(self, parts: tuple[Array, ...]) -> ComplexArray:
        return np.asarray(self.source.mount.axes.T @ np.array(parts))
