"""The feed as a source of waves: its fields in units of gain, about its mean phase centre."""

from dataclasses import dataclass, replace

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.feeds.efficiency import radiated_power
from dualrefl.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.surfaces.profile import Profile
from dualrefl.waves.mesh import Rings, gauss
from dualrefl.waves.near_field import Modes, expand
from dualrefl_generated import axial, radiation


@dataclass(frozen=True)
class FeedSource:
    """The feed at one frequency. Lengths are in the design's unit."""

    pattern: FeedPattern
    wavenumber: float
    #: The wavenumber at which the pattern's phases hold.
    pattern_wavenumber: float
    #: The height of the pattern's reference point, and of the mean phase centre above that.
    reference: float
    shift: float
    #: Turns the pattern's fields into the square root of gain.
    scale: float
    peak_gain: float
    #: None lets the far-field pattern stand for the field at every distance.
    modes: Modes | None = None

    @property
    def origin(self) -> float:
        """The height from which the spherical wave spreads."""
        return self.reference + self.shift

    def fields(self, theta: Array) -> tuple[ComplexArray, ComplexArray]:
        """The E- and H-plane patterns, with phases about ``origin``."""
        e_plane, h_plane = self.pattern.fields(theta, self.pattern_wavenumber)
        factor = self.scale * np.exp(-1j * self.pattern_wavenumber * self.shift * np.cos(theta))
        return factor * e_plane, factor * h_plane

    def on_rings(self, rings: Rings, *, near: bool) -> ComplexArray:
        """Tangential E and the current if lit from +z, as [which, component, ring].

        The modes serve only ``near``, on the subreflector: the main reflector may pass through
        the very place of the feed. Whatever they leave out of the pattern spreads as a far field.
        """
        theta = np.arctan2(rings.r, rings.z)
        planes, exact = np.array(self.fields(theta)), np.zeros(1, complex)
        if near and self.modes is not None:
            planes, exact = planes - self.modes.pattern(theta), self.modes.on_rings(rings)
        kernels = radiation.feed_electric, radiation.feed_current
        return np.asarray(exact + [kernel(*rings, *planes) for kernel in kernels])

    def clearance(self, sub: Profile) -> float:
        """The least distance to the subreflector."""
        radii = sub.radii(33)
        return float(np.hypot(radii, sub.z(radii) - self.origin).min())

    def with_near_field(self, sub: Profile) -> "FeedSource":
        """The same feed, with its true field on that subreflector."""
        clearance = self.wavenumber * self.clearance(sub)
        return replace(self, modes=expand(self.fields, self.pattern.extent, clearance))

    def centre(self, theta: Array, order: int = 0) -> Array:
        """How far in front of ``origin`` each ray crosses the axis, or the derivative of that."""
        if self.pattern.phase_centre is None:
            return np.zeros_like(theta)
        known = theta.clip(*self.pattern.centre_range)
        if order:
            return np.asarray(self.pattern.phase_centre(known, order) * (known == theta))
        return self.pattern.phase_centre(known) - self.shift

    @property
    def far_field_distance(self) -> float:
        """2 D^2 / wavelength, where D is the least diameter that could give the feed's gain."""
        return 4 * self.peak_gain / (np.pi * self.wavenumber)


def illuminate(design: Design, wavenumber: float) -> FeedSource:
    """The design's feed at one frequency."""
    pattern = design.feed_pattern
    total = radiated_power(pattern, lambda _, at: axial.feed_density(at, pattern.power(at)))[0]
    nodes, weights = gauss(32)
    theta = min(np.radians(design.geometry.feed_half_angle_deg), pattern.extent) * nodes
    power = pattern.power(theta)
    shift = 0.0
    if pattern.phase_centre is not None:
        # A misplaced centre costs phase as theta^2, so each ray counts by that as well.
        share = weights * axial.feed_density(theta, power) * np.sin(theta) ** 2
        shift = float(share @ pattern.phase_centre(theta.clip(*pattern.centre_range)) / share.sum())
    # A file holds phases at one frequency, but a phase centre or a path is a length at any.
    fixed_phases = pattern.planes is not None and design.wavenumber is not None
    return FeedSource(
        pattern,
        wavenumber,
        design.require_wavenumber() if fixed_phases else wavenumber,
        design.geometry.feed_offset,
        shift,
        float(np.sqrt(2 / total)),
        float(2 * power.max() / (total * pattern.power_fraction)),
    )
