"""The feed in its place, and its fields at one frequency in units of gain."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dualrefl.model.feeds.efficiency import axial_power
from dualrefl.model.feeds.near_field import NearField, near_field, spreading
from dualrefl.model.feeds.pattern import FeedPattern, mean_phase_centre
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss


@dataclass(frozen=True, eq=False)
class MountedFeed:
    """A feed as it stands in an antenna. Lengths are in the design's unit."""

    pattern: FeedPattern
    #: Of the point to which the pattern's phases refer.
    position: Array
    #: The rows are its own x, y and z, and it faces along the last.
    axes: Array
    #: Of the cone that is meant to light the first surface.
    half_angle: float
    #: The one for which a pattern with phases of its own was made, if that is known.
    design_wavenumber: float | None = None

    @property
    def is_on_axis(self) -> bool:
        return bool(np.abs([self.position[:2], self.axes[2, :2]]).max() < 1e-12)

    def at(self, wavenumber: float) -> "FeedSource":
        """The feed at one frequency. The wavenumber is that in the medium around it."""
        pattern = self.pattern
        # A file holds phases at one frequency, but a phase centre or a path is a length at any.
        phases_at = self.design_wavenumber if pattern.planes is not None else None
        if pattern.at_wavenumber is not None:
            pattern, phases_at = pattern.at_wavenumber(wavenumber), None
        total = axial_power(pattern)
        power = pattern.power(min(self.half_angle, pattern.extent) * gauss(32)[0])
        return FeedSource(
            self,
            pattern,
            wavenumber,
            phases_at or wavenumber,
            mean_phase_centre(pattern, self.half_angle),
            float(np.sqrt(2 / total)),
            float(2 * power.max() / (total * pattern.power_fraction)),
        )


@dataclass(frozen=True, eq=False)
class FeedSource:
    """The feed at one frequency. Angles are from its own axis."""

    mount: MountedFeed
    pattern: FeedPattern
    wavenumber: float
    #: The wavenumber at which the pattern's phases hold.
    pattern_wavenumber: float
    #: How far the mean phase centre is in front of the pattern's reference point.
    shift: float
    #: Turns the pattern's fields into the square root of gain.
    scale: float
    peak_gain: float
    #: The true field. None lets the far-field pattern stand for it at every distance.
    modes: NearField | None = None

    @cached_property
    def centre(self) -> Array:
        """The mean phase centre, from which the spherical wave spreads, as a column."""
        return np.asarray(self.mount.position + self.shift * self.mount.axes[2])[:, None]

    @property
    def origin(self) -> float:
        """The z of that centre."""
        return float(self.centre[2, 0])

    @property
    def far_field_distance(self) -> float:
        """2 D^2 / wavelength, where D is the least diameter that could give the feed's gain."""
        return 4 * self.peak_gain / (np.pi * self.wavenumber)

    def fields(self, theta: Array) -> tuple[ComplexArray, ComplexArray]:
        """The E- and H-plane patterns, with phases about ``centre``."""
        e_plane, h_plane = self.pattern.fields(theta, self.pattern_wavenumber)
        factor = self.scale * np.exp(-1j * self.pattern_wavenumber * self.shift * np.cos(theta))
        return factor * e_plane, factor * h_plane

    def on_rings(self, r: Array, z: Array, dr: Array, dz: Array, *, near: bool) -> ComplexArray:
        """Tangential E and the current if lit from +z, as [which, component, ring].

        Lengths are in radians from ``centre``. The true field serves only ``near``, on the
        subreflector: the main reflector may pass through the very place of the feed.
        """
        if near and self.modes is not None:
            return self.scale * self.modes.on_rings(r, z, dr, dz)
        return spreading(np.array(self.fields(np.arctan2(r, z))), r, z, dr, dz)

    def ray_start(self, theta: Array, order: int = 0) -> Array:
        """How far in front of ``centre`` each ray crosses the axis, or the derivative of that."""
        if self.pattern.phase_centre is None:
            return np.zeros_like(theta)
        known = theta.clip(*self.pattern.centre_range)
        if order:
            return np.asarray(self.pattern.phase_centre(known, order) * (known == theta))
        return self.pattern.phase_centre(known) - self.shift

    def cylindrical(self, points: Array) -> tuple[Array, Array, Array]:
        """The radius, height and azimuth of points [xyz, point], in its own axes at ``centre``."""
        x, y, z = self.mount.axes @ (points - self.centre)
        return np.hypot(x, y), z, np.arctan2(y, x)

    def clearance(self, points: Array) -> float:
        """The distance to the nearest of some points."""
        return float(np.linalg.norm(points - self.centre, axis=0).min())

    def with_near_field(self, points: Array) -> "FeedSource":
        """The same feed, with its true field on a surface through these points."""
        r, z = self.wavenumber * np.array(self.cylindrical(points)[:2])
        shift = self.pattern_wavenumber * self.shift
        return replace(self, modes=near_field(self.pattern, self.pattern_wavenumber, shift, r, z))
