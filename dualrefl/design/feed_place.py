"""With the main reflector given, the feed's place and its half angle each follow from the other."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from dualrefl.design.dish import Dish, paraboloid
from dualrefl.design.geometry import Geometry
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Curve
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl_generated import axial, given_dish

_SETTLED_DEG = 1e-11


@np.errstate(all="ignore")
def for_dish(
    geometry: Geometry, dish: Dish, phase_centre: Callable[[Geometry], Curve | None]
) -> Geometry:
    """The geometry with its results filled in. ``synthesize`` refuses those that cannot be.

    A feed's moving phase centre is fitted over the cone, and moves the cone: so they take turns.
    """
    found = _placed(geometry, dish, None)
    # A feed that cannot be used is refused when it is used.
    with suppress(InputError):
        for _ in range(20):
            if not 0 <= found.feed_inner_angle_deg < found.feed_half_angle_deg < 90:
                break
            if (centre := phase_centre(found)) is None:
                break
            earlier, found = found, _placed(found, dish, centre)
            if np.degrees(np.abs(np.subtract(found.cone, earlier.cone))).max() < _SETTLED_DEG:
                break
    return found


@np.errstate(all="ignore")
def for_classical_pair(geometry: Geometry) -> Geometry:
    """The same for a classical pair, whose parabola may have its focus on a ring."""
    assert geometry.focal_length is not None
    focal_length, (inner, rim) = geometry.focal_length, geometry.lit_radii
    centred = _at_the_rim(geometry, paraboloid(focal_length, rim), 0.0)
    inverted = geometry.ray_order == "inverted"
    if not (inverted or inner or geometry.feed_inner_angle_deg):
        return centred

    from scipy.optimize import root

    key, radii = geometry.result_key, np.array([rim, inner] if inverted else [inner, rim])
    scale = rim if key == "feed_offset" else 90.0

    def misses(unknowns: Array) -> Array:
        trial = geometry.with_result(key, unknowns[0] * scale)
        dish = paraboloid(focal_length, rim, unknowns[1] * rim)
        path = _path(trial, dish, radii[1], trial.feed_offset, 0.0)
        return _angle(trial, dish, radii, trial.feed_offset, path) - trial.cone

    found = root(misses, [getattr(centred, key) / scale, inner / rim], tol=1e-14).x
    solved = np.abs(misses(found)).max() < 1e-11
    return geometry.with_result(key, found[0] * scale if solved else math.nan)


def _placed(geometry: Geometry, dish: Dish, centre: Curve | None) -> Geometry:
    first, last, feed_path = 0.0, 0.0, 0.0
    if centre is not None:
        first, last = centre(np.array(geometry.cone))
        along = Antiderivative(
            lambda theta: axial.feed_path_rate(theta, -centre(theta, 1)),
            edges_between(*geometry.cone, centre.knots),
        )
        feed_path = float(along(np.array(geometry.cone[1])))
    found = _at_the_rim(geometry, dish, last)
    inner, rim = geometry.lit_radii
    if not inner:
        return found
    path = _path(found, dish, rim, found.feed_offset + last, feed_path)
    angle = _angle(found, dish, inner, found.feed_offset + first, path)
    return found.with_result("feed_inner_angle_deg", math.degrees(angle))


def _at_the_rim(geometry: Geometry, dish: Dish, shift: float) -> Geometry:
    """The ray to the dish's rim fixes the subreflector's, and crosses the axis ``shift`` ahead."""
    radius, point = geometry.sub_diameter / 2, dish.point(geometry.lit_radii[1], geometry.branch)
    height = given_dish.sub_rim_height(*point[:3], radius) - shift
    if geometry.result_key == "feed_offset":
        result = height - axial.sub_rim(geometry.cone[1], radius).beta
    else:
        result = np.degrees(np.arctan2(radius, height - geometry.feed_offset))
    return geometry.with_result(geometry.result_key, result)


def _path(geometry: Geometry, dish: Dish, radius: float, alpha: float, feed_path: float) -> Array:
    """Cp of the ray by the subreflector's rim, if it meets the dish at this radius."""
    theta1, (x2, y2, *_) = geometry.cone[1], dish.point(radius, geometry.branch)
    r1, beta = axial.sub_rim(theta1, geometry.sub_diameter / 2)
    return axial.edge_path(theta1, r1, x2, y2, alpha, beta, feed_path, 0.0)


def _angle(
    geometry: Geometry, dish: Dish, radius: Array | float, alpha: float, path: Array
) -> Array:
    return given_dish.feed_angle(*dish.point(radius, geometry.branch), alpha, 0.0, path, 0.0).theta1
