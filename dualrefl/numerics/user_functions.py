"""Take in a caller's own function or table, and refuse one that would give wrong numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Curve, FittedCurve, Table
from dualrefl.numerics.panels import edges_between


@dataclass(frozen=True)
class CheckedFunction:
    """Calls a function on arrays, even one written for single numbers. Results must be finite."""

    function: Callable[..., Any]
    name: str

    def __call__(self, x: Array) -> Array:
        points = np.asarray(x, float)
        with np.errstate(all="ignore"):
            try:
                found = np.asarray(self.function(points.ravel()))
            except (TypeError, ValueError):
                found = np.array([self.function(point) for point in points.ravel().tolist()])
        if found.dtype.kind not in "fiub" or found.size not in (1, points.size):
            raise InputError(f"{self.name} must give one real number for each point")
        values = np.broadcast_to(found.astype(float).ravel(), points.size).reshape(points.shape)
        if not np.isfinite(values).all():
            raise InputError(f"{self.name} is not finite at {points[~np.isfinite(values)][0]:.6g}")
        return values


def smooth_curve(
    given: Callable[..., Any], low: float, high: float, size: float, name: str
) -> Curve:
    """A function whose slope steers rays, so that it may have no jump or corner.

    ``size`` is the antenna's size in the function's unit, which sets the level of rounding.
    """
    if isinstance(given, Table):
        given.require_range(low, high, name)
        if given.interpolation == "linear" and len(given.x) > 2:
            raise InputError(f"{name} has corners, which tear a reflector: interpolate by cubic")
        return given.mirrored() if len(given.x) > 2 else given
    if isinstance(given, Curve):
        return given
    curve = FittedCurve(CheckedFunction(given, name), edges_between(low, high), floor=size)
    if curve.rough_at is not None:
        raise InputError(
            f"{name} has a jump, a corner or noise near {curve.rough_at:.6g}, which would tear a "
            "reflector. Smooth it."
        )
    return curve
