"""The feed as a source of waves: its fields in units of gain, about its mean phase centre."""

from dataclasses import dataclass

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.chebyshev import Antiderivative, edges_between
from dualrefl.waves.mesh import gauss


@dataclass(frozen=True)
class Illumination:
    """Lengths are in the design's unit."""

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

    @property
    def origin(self) -> float:
        """The height from which the spherical wave spreads."""
        return self.reference + self.shift

    def fields(self, theta: Array) -> tuple[ComplexArray, ComplexArray]:
        """The E- and H-plane patterns, with phases about ``origin``."""
        e_plane, h_plane = self.pattern.fields(theta, self.pattern_wavenumber)
        factor = self.scale * np.exp(-1j * self.pattern_wavenumber * self.shift * np.cos(theta))
        return factor * e_plane, factor * h_plane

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


def illuminate(design: Design, wavenumber: float) -> Illumination:
    """The design's feed at one frequency."""
    pattern = design.feed_pattern
    edges = edges_between(0, pattern.extent, pattern.knots)
    total = Antiderivative(lambda theta: pattern.power(theta) * np.sin(theta), edges, 1e-9).total
    nodes, weights = gauss(32)
    theta = min(np.radians(design.geometry.feed_half_angle_deg), pattern.extent) * nodes
    power = pattern.power(theta)
    shift = 0.0
    if pattern.phase_centre is not None:
        # A misplaced centre costs phase as theta^2, so each ray counts by that as well.
        share = weights * power * np.sin(theta) ** 3
        shift = float(share @ pattern.phase_centre(theta.clip(*pattern.centre_range)) / share.sum())
    # A file holds phases at one frequency, but a phase centre or a path is a length at any.
    fixed_phases = pattern.planes is not None and design.wavenumber is not None
    return Illumination(
        pattern,
        wavenumber,
        design.require_wavenumber() if fixed_phases else wavenumber,
        design.geometry.feed_offset,
        shift,
        float(np.sqrt(2 / total)),
        float(2 * power.max() / total),
    )
