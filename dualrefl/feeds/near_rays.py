"""The rays of a feed's true field: along the gradient of its phase, with the power of its flux.

On one subreflector they are those of a feed with a moving phase centre, which synthesis knows.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.polynomial import Chebyshev

from dualrefl.errors import InputError
from dualrefl.feeds.efficiency import axial_power
from dualrefl.feeds.near_field import NearField, near_field
from dualrefl.feeds.pattern import FeedPattern, mean_phase_centre
from dualrefl.numerics.arrays import Array, ComplexArray, Flags
from dualrefl.numerics.curves import FittedCurve
from dualrefl_generated import feed_front

#: Of the polynomials in the rays' angle that stand for their crossings and their power.
_DEGREE = 16
_HARMLESS_MISFIT = 0.02


def near_rays(
    feed: FeedPattern, half_angle: float, wavenumber: float, unit: str, r: Array, z: Array
) -> FeedPattern:
    """The rays at the points (r, z) of a subreflector, from its inner edge to its rim.

    z is from the feed's reference point. The result's ``centre_range`` is the rays' cone.
    """
    shift, has_hole = mean_phase_centre(feed, half_angle), r[0] > 0
    points = wavenumber * np.array([r, z - shift])
    field = near_field(feed, wavenumber, wavenumber * shift, *points)
    r, z, points = r[r > 0], z[r > 0], points[:, r > 0]
    theta = _direction(field, *points)
    flux = wavenumber**2 * _flux(field, theta, *points)
    cone = float(theta[0]) if has_hole else 0.0, float(theta[-1])
    _require_order(r, (np.diff(theta, prepend=0) > 0) & (theta < math.pi / 2), unit)

    # A ray near the axis says little about where it crosses it.
    crossings = feed_front.crossing(theta, r, z)
    centre = Chebyshev.fit(theta, crossings, _DEGREE, cone, w=np.sin(theta))
    centre += crossings[-1] - centre(cone[1])  # The rim stays exactly where it is.
    power = feed_front.ray_power(theta, r, centre.deriv()(theta), flux)
    _require_order(r, power > 0, unit)
    level = Chebyshev.fit(theta, np.log(power), _DEGREE, cone)

    warnings = field.warnings(wavenumber, unit)
    if (misfit := np.abs(np.exp(level(theta)) - power).max() / power.max()) > _HARMLESS_MISFIT:
        warnings += (
            f"The feed's near field ripples over the subreflector by {misfit:.0%} of its peak "
            "power. The surfaces are shaped for a smooth curve through it.",
        )
    rays = FeedPattern(
        lambda angle: np.exp(level(np.clip(angle, *cone))),
        extent=cone[1],
        knots=cone[:1] if has_hole else (),
        phase_centre=FittedCurve(centre, np.array(cone), floor=float(r[-1])),
        centre_range=cone,
        warnings=warnings,
    )
    # The rest of the feed's power misses the subreflector.
    total = axial_power(feed)
    return replace(rays, power_fraction=axial_power(rays) / total)


def _across(field: NearField, r: Array, z: Array, theta: Array) -> ComplexArray:
    """E and the current on rings that face these directions, for unit tangents."""
    found = field.on_rings(r, z, np.cos(theta), -np.sin(theta))
    return np.asarray(found / [[np.ones_like(r), r], [r, np.ones_like(r)]])


def _direction(field: NearField, r: Array, z: Array) -> Array:
    """The angle of the phase's gradient. The E- and H-planes each count by their power."""
    facing, step = np.arctan2(r, z), np.minimum(1e-2, r / 2)

    def delay(outward: Array, forward: Array) -> Array:
        there = _across(field, r + outward, z + forward, facing)[0]
        back = _across(field, r - outward, z - forward, facing)[0]
        return np.asarray(np.angle(np.sum(back * there.conj(), axis=0)))

    return np.asarray(np.arctan2(delay(step, 0 * step), delay(0 * step, step)))


def _flux(field: NearField, theta: Array, r: Array, z: Array) -> Array:
    """Poynting's vector along each ray, as a mean round the axis."""
    electric, current = _across(field, r, z, theta)
    # The current is 2 n x H, and each component is at its peak, whose mean square is a half.
    return np.asarray(-np.sum(electric * current.conj(), axis=0).real / 4)


def _require_order(r: Array, orderly: Flags, unit: str) -> None:
    if not orderly.all():
        raise InputError(
            "the rays of the feed's near field stop fanning out, or carry no power, at "
            f"r = {r[orderly.argmin()]:.3g} {unit} on the subreflector, so it cannot be shaped for "
            "them. Move it out of the feed's waist or nulls, or remove feed.shape_for and use "
            "`optimize`."
        )
