"""The rays of each kind of source that has an axis: a point, a ring, a line or a beam."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.model.feeds.efficiency import radiated_power
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.roots import increasing_root
from dualrefl_generated import axial, cylindrical, tubes


@dataclass(frozen=True, eq=False)
class RaySource:
    """A ray is known by its angle theta in the feed's pattern. In a beam that only numbers it."""

    case: Case

    def angle_to(self, r: Array, z: Array) -> Array:
        """Theta of the rays to some points."""
        system, feed = self.case.system, self.case.feed
        if system.optics.collimated:
            return r * system.feed.half_angle / (system.sub.diameter / 2)
        ahead = system.optics.feed_sense * (z - feed.origin)
        return self.angle_ahead(r - system.optics.ring_radius, ahead)

    def angle_ahead(self, x: Array, ahead: Array) -> Array:
        """The same, for points in the feed's own axes."""
        feed = self.case.feed

        def miss(theta: Array) -> tuple[Array, Array]:
            start, rate = feed.ray_start(theta), feed.ray_start(theta, 1)
            return tubes.miss(theta, x, ahead, alpha=start, alpha_slope=rate)

        return increasing_root(miss, np.arctan2(x, ahead).clip(0), 0.0, np.pi, 1e-14)

    def tilt(self, theta: Array) -> Array:
        """Each ray's true angle from the axis."""
        return np.zeros_like(theta) if self.case.system.optics.collimated else theta

    def section(self, theta: Array) -> Array:
        """That of a tube at the source, for each radian of theta, up to a constant factor."""
        optics = self.case.system.optics
        if not optics.axial:
            return cylindrical.feed_density(theta, 1.0)
        return (axial.aperture_density if optics.collimated else axial.feed_density)(theta, 1.0)

    def planes(self, theta: Array) -> ComplexArray:
        """E- and H-plane fields. Their mean square times `section` is a share of the power."""
        fields = np.array(self.case.feed.fields(theta)) * self._scale
        # Wherever its rays start, a beam's wavefronts are flat.
        return np.abs(fields).astype(complex) if self.case.system.optics.collimated else fields

    @cached_property
    def _scale(self) -> float:
        feed = self.case.feed
        total = radiated_power(
            feed.pattern, lambda _, at: feed.pattern.power(at) * self.section(at)
        )
        return float(1 / (feed.scale * np.sqrt(total[0])))
