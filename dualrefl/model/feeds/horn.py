"""A corrugated conical horn: the balanced mode HE11 in its mouth, under the phase of its flare."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from dualrefl.errors import InputError
from dualrefl.model.feeds.pattern import FeedPattern, mean_phase_centre, phase_centre_from_path
from dualrefl.model.feeds.spherical import ahead
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.gauss import gauss
from dualrefl_generated import feed_front, radiation

#: The mode's field falls to zero at the wall. In a mouth of fewer radians it is cut off.
_FIRST_ZERO = float(special.jn_zeros(0, 1)[0])
_MOST_WAVELENGTHS = 150


@dataclass(frozen=True)
class CorrugatedHorn:
    """Lengths are in the design's unit."""

    radius: float
    #: The angle between the wall and the axis.
    flare: float
    #: The half angle of the rays whose phase matters.
    half_angle: float

    def pattern(self, wavenumber: float, mouth: float | None = None) -> FeedPattern:
        """About the point ``mouth`` behind the mouth: by default, the mean phase centre."""
        if mouth is None:
            mouth = -mean_phase_centre(self._about(wavenumber, 0.0), self.half_angle)
        retuned = partial(self.pattern, mouth=mouth)
        return replace(self._about(wavenumber, mouth), mouth=mouth, at_wavenumber=retuned)

    def flat_pattern(self, wavenumber: float) -> FeedPattern:
        """Its power alone, as if from a point."""
        field = self._far_field(wavenumber, 0.0)
        return FeedPattern(lambda theta: np.abs(field(theta)) ** 2, at_wavenumber=self.flat_pattern)

    def _far_field(self, wavenumber: float, mouth: float) -> Callable[[Array], ComplexArray]:
        across = self.radius * wavenumber / math.pi
        if not _FIRST_ZERO / math.pi <= across <= _MOST_WAVELENGTHS:
            raise InputError(
                f"feed.mouth_diameter is {across:.3g} wavelengths, but a corrugated horn has from "
                f"{_FIRST_ZERO / math.pi:.2f} to {_MOST_WAVELENGTHS}; check the frequency and the "
                "length unit"
            )
        size = wavenumber * self.radius
        nodes, weights = gauss(32 + math.ceil(size))
        # The wavefront is a sphere about the flare's apex.
        delay = feed_front.front_lag(np.arctan(nodes * math.tan(self.flare)), size * nodes)
        rings = weights * nodes * special.j0(_FIRST_ZERO * nodes) * np.exp(-1j * delay)

        def field(theta: Array) -> ComplexArray:
            each = radiation.aperture_pattern(np.asarray(theta)[..., None], size * nodes, 1, 1).e
            return np.asarray(each @ rings * ahead(wavenumber * mouth, theta))

        return field

    def _about(self, wavenumber: float, mouth: float) -> FeedPattern:
        field = self._far_field(wavenumber, mouth)

        def planes(theta: Array) -> tuple[ComplexArray, ComplexArray]:
            both = field(theta)
            return both, both

        pattern = FeedPattern(lambda theta: np.abs(field(theta)) ** 2, planes=planes)
        if self.flare == 0:
            return pattern
        cone, phase = (0.0, self.half_angle), _unwrapped(field, self.half_angle)
        try:
            centre = phase_centre_from_path(
                lambda theta: -phase(theta) / wavenumber, *cone, max(self.radius, 1 / wavenumber)
            )
        except InputError:
            raise InputError(
                "the horn's pattern has a null on the subreflector. Reduce feed.mouth_diameter or "
                "geometry.feed_half_angle_deg, or widen the flare."
            ) from None
        return replace(pattern, phase_centre=centre, centre_range=cone)


def _unwrapped(field: Callable[[Array], ComplexArray], last: float) -> Function:
    """The phase of a field as a continuous function. A table only chooses the whole turns."""
    grid = np.linspace(0, last, 513)
    table = np.unwrap(np.angle(field(grid)))

    def phase(theta: Array) -> Array:
        near = np.interp(theta, grid, table)
        return np.asarray(near + np.angle(field(theta) * np.exp(-1j * near)))

    return phase
