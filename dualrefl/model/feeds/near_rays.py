"""The rays of a feed's true field: along the gradient of its phase, with the power of its flux.

On one subreflector they are those of a feed with a moving phase centre, which synthesis knows.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.polynomial import Chebyshev

from dualrefl.errors import InputError
from dualrefl.model.feeds.efficiency import axial_power
from dualrefl.model.feeds.near_field import NearField, near_field
from dualrefl.model.feeds.pattern import FeedPattern, mean_phase_centre
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.curves import FittedCurve
from dualrefl_generated import feed_front, radiation

#: Of the polynomials that stand for the rays. A pattern that ends abruptly makes its field ripple,
#: and a lower degree is then tried.
_DEGREES = 12, 8, 5, 3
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
    fits = (_fit(r, z, theta, flux, degree, has_hole) for degree in _DEGREES)
    if (rays := next(filter(None, fits), None)) is None:
        raise InputError(
            "the rays of the feed's near field do not fan out over the subreflector, so it cannot "
            "be shaped for them. Move it out of the feed's waist or nulls, give a pattern that "
            "does not end abruptly, or remove feed.shape_for and use `optimize`."
        )
    # The rest of the feed's power misses the subreflector.
    caught = axial_power(rays) / axial_power(feed)
    warnings = *field.warnings(wavenumber, unit), *rays.warnings
    return replace(rays, power_fraction=caught, warnings=warnings)


def _fit(
    r: Array, z: Array, direction: Array, flux: Array, degree: int, has_hole: bool
) -> FeedPattern | None:
    """Smooth rays through the points, or None if they would cross or turn back."""
    theta = r * Chebyshev.fit(r, direction / r, degree, w=r)(r)
    if not ((np.diff(theta, prepend=0) > 0).all() and theta[-1] < math.pi / 2):
        return None
    cone = float(theta[0]) if has_hole else 0.0, float(theta[-1])
    # A ray near the axis says little about where it crosses it.
    crossings = feed_front.crossing(theta, r, z)
    centre = Chebyshev.fit(theta, crossings, degree, cone, w=np.sin(theta))
    centre += crossings[-1] - centre(cone[1])  # The rim stays exactly where it is.
    power = feed_front.ray_power(theta, r, centre.deriv()(theta), flux)
    if not (power > 0).all():
        return None
    level = Chebyshev.fit(theta, np.log(power), degree, cone)

    turn = np.sqrt(np.average((theta - direction) ** 2, weights=r * flux)) / cone[1]
    ripple = np.sqrt(np.average((np.exp(level(theta)) / power - 1) ** 2, weights=r * flux))
    warning = (
        f"The feed's near field ripples over the subreflector, by {ripple:.1%} rms in power and "
        f"{turn:.1%} of the half angle in direction. The surfaces are shaped for smoothed rays."
    )
    return FeedPattern(
        lambda angle: np.exp(level(np.clip(angle, *cone))),
        extent=cone[1],
        knots=cone[:1] if has_hole else (),
        phase_centre=FittedCurve(centre, np.array(cone), floor=float(r[-1])),
        centre_range=cone,
        warnings=(warning,) if max(turn, ripple) > _HARMLESS_MISFIT else (),
    )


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
    return radiation.ring_flux(*electric, *current)
