"""The feed as a source of waves: its fields in units of gain, about its mean phase centre."""

from dataclasses import dataclass, replace

import numpy as np

from dualrefl.analysis.mesh import Rings
from dualrefl.design.schema import Design
from dualrefl.model.feeds.efficiency import axial_power
from dualrefl.model.feeds.near_field import NearField, near_field, spreading
from dualrefl.model.feeds.pattern import FeedPattern, mean_phase_centre
from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss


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
    #: The true field. None lets the far-field pattern stand for it at every distance.
    modes: NearField | None = None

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

        The true field serves only ``near``, on the subreflector: the main reflector may pass
        through the very place of the feed.
        """
        if near and self.modes is not None:
            return self.scale * self.modes.on_rings(*rings)
        return spreading(np.array(self.fields(np.arctan2(rings.r, rings.z))), *rings)

    def clearance(self, sub: Profile) -> float:
        """The least distance to the subreflector."""
        return float(np.hypot(*self._points(sub)).min())

    def _points(self, sub: Profile) -> Array:
        radii = sub.radii(33)
        return np.array([radii, sub.z(radii) - self.origin])

    def with_near_field(self, sub: Profile) -> "FeedSource":
        """The same feed, with its true field on that subreflector."""
        r, z = self.wavenumber * self._points(sub)
        shift = self.pattern_wavenumber * self.shift
        return replace(self, modes=near_field(self.pattern, self.pattern_wavenumber, shift, r, z))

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


def uses_near_field(choice: bool | None, method: str) -> bool:
    """With no choice made, every method but that of rays takes the feed's true field."""
    return method != "go" if choice is None else bool(choice)


def illuminate(design: Design, wavenumber: float) -> FeedSource:
    """The design's feed at one frequency."""
    pattern, half_angle = design.feed_pattern, design.geometry.cone[1]
    # A file holds phases at one frequency, but a phase centre or a path is a length at any.
    fixed_phases = pattern.planes is not None and design.wavenumber is not None
    if pattern.at_wavenumber is not None:
        pattern, fixed_phases = pattern.at_wavenumber(wavenumber), False
    total = axial_power(pattern)
    power = pattern.power(min(half_angle, pattern.extent) * gauss(32)[0])
    return FeedSource(
        pattern,
        wavenumber,
        design.require_wavenumber() if fixed_phases else wavenumber,
        design.geometry.feed_offset,
        mean_phase_centre(pattern, half_angle),
        float(np.sqrt(2 / total)),
        float(2 * power.max() / (total * pattern.power_fraction)),
    )
