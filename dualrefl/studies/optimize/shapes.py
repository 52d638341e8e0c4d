"""The shapes that the search may try: the starting profile plus a polynomial, rims fixed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Chebyshev

from dualrefl.model.surfaces.profile import Profile
from dualrefl.model.surfaces.resampling import crowded_radii, splined
from dualrefl.numerics.arrays import Array

#: No point may turn further than this. Otherwise the search gets round a fixed rim: it moves the
#: whole subreflector toward the feed, and joins it to the rim by a wall.
_MOST_TILT = np.radians(30)


class ReshapedProfile(Profile):
    """A profile, raised by a polynomial in the radius."""

    def __init__(self, base: Profile, lift: Chebyshev) -> None:
        self.inner_radius, self.outer_radius = base.inner_radius, base.outer_radius
        self._base, self._lift = base, lift

    @cached_property
    def _tilt(self) -> Chebyshev:
        return self._lift.deriv()

    def _z(self, radius: Array) -> Array:
        return np.asarray(self._base.z(radius) + self._lift(radius))

    def _slope(self, radius: Array) -> Array:
        return np.asarray(self._base.slope(radius) + self._tilt(radius))

    def _curvature(self, radius: Array) -> Array:
        bend = self._base.curvature(radius) * _stretch(self._base.slope(radius))
        return np.asarray((bend + self._tilt.deriv()(radius)) / _stretch(self._slope(radius)))


def _stretch(slope: Array) -> Array:
    """The second derivative of z for each unit of curvature."""
    return np.asarray((1 + slope**2) ** 1.5)


@dataclass(frozen=True)
class ShapeFamily:
    """The allowed shapes of one reflector. Coefficients are lengths, in units of ``unit``."""

    base: Profile
    terms: int
    unit: float
    #: No point may move further than this, nor bend tighter than this unless it already does.
    reach: float
    least_radius: float

    def profile(self, coefficients: Array) -> Profile:
        return ReshapedProfile(self.base, self._lift(coefficients))

    def quick_profile(self, coefficients: Array) -> Profile:
        """The same on a spline of the base, which is much faster to evaluate."""
        return ReshapedProfile(self._spline, self._lift(coefficients))

    def slack(self, coefficients: Array) -> Array:
        """Numbers that are all positive while the shape keeps to its limits."""
        (heights, slopes, bends), (slope, bend, limit) = self._samples, self._start
        lift = heights @ coefficients / self.reach
        new_slope = slope + slopes @ coefficients
        tilt = (np.arctan(new_slope) - np.arctan(slope)) / _MOST_TILT
        curvature = (bend + bends @ coefficients) / _stretch(new_slope) / limit
        used = np.concatenate([lift, tilt, curvature])
        return np.concatenate([1 - used, 1 + used])

    @property
    def mean_square(self) -> Array:
        """The matrix that gives the mean square movement, in units of ``unit``."""
        heights = self._samples[0] / self.unit
        return np.asarray(heights.T @ heights / len(heights))

    def _lift(self, coefficients: Array) -> Chebyshev:
        """T_n - T_(n+2) is zero at both rims. Even ones alone leave the vertex free and smooth."""
        inner, outer = self.base.inner_radius, self.base.outer_radius
        step = 1 if inner > 0 else 2
        series = np.zeros(step * (self.terms - 1) + 3)
        series[:-2:step] += coefficients
        series[2::step] -= coefficients
        return Chebyshev(self.unit * series, domain=[inner or -outer, outer])

    @cached_property
    def _spline(self) -> Profile:
        return splined(self.base)

    @property
    def _checked_radii(self) -> Array:
        return crowded_radii(self.base, 8 * self.terms + 33)

    @cached_property
    def _samples(self) -> Array:
        """Each term and its two derivatives, as [derivative, radius, term]."""
        radii = self._checked_radii
        lifts = [self._lift(one) for one in np.eye(self.terms)]
        return np.array([[lift.deriv(order)(radii) for lift in lifts] for order in range(3)]).mT

    @cached_property
    def _start(self) -> tuple[Array, Array, Array]:
        """The base's slope and second derivative, and the limit on curvature, at those radii."""
        radii = self._checked_radii
        slope, curvature = self._spline.slope(radii), self._spline.curvature(radii)
        # The margin covers the peaks between the radii.
        limit = np.maximum(0.98 / self.least_radius, 1.001 * np.abs(curvature))
        return slope, curvature * _stretch(slope), limit
