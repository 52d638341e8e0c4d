"""Where the corrected main reflector's rim goes: the report's OPTION, and its rotated variant.

The path to the rim fixes the constant in the aperture's phase, so a constant that the correction
asks for can be had only by moving the rim.
"""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import axial


def widened(antenna: Antenna, design: Design, extra_path: float) -> Design:
    """The design whose rim lies in the same plane, so much farther along the rim's ray."""
    geometry = design.geometry
    rim, least = geometry.main_diameter / 2, max(geometry.sub_diameter, geometry.inner_diameter) / 2
    base = _rim_path(antenna, rim, 0.0)
    radius = _solve(
        lambda trial: _rim_path(antenna, trial, 0.0) - base - extra_path, 1.001 * least, 2 * rim
    )
    return design.replace({"geometry.main_diameter": 2 * radius})


def deepened(antenna: Antenna, design: Design, extra_path: float) -> Design:
    """The design whose rim has moved along the axis, and with it the plane z = 0."""
    if extra_path == 0:
        return design
    rim = design.geometry.main_diameter / 2
    base = _rim_path(antenna, rim, 0.0)
    depth = _solve(lambda trial: _rim_path(antenna, rim, trial) - base - extra_path, -rim, rim)
    return design.replace({"geometry.feed_offset": design.geometry.feed_offset + depth})


def rotation(antenna: Antenna) -> float:
    """The path that (5.3a) adds by mistake: it has arctan(k Cpm) for arctan(tan(k Cpm))."""
    wavenumber = antenna.design.require_wavenumber()
    phase = wavenumber * float(antenna.rays(2).Cp[-1])
    return (math.atan(math.tan(phase)) - math.atan(phase)) / wavenumber


def _rim_path(antenna: Antenna, radius: float, depth: float) -> float:
    ray = antenna.rays(2)
    x2p = math.copysign(radius, ray.x2p[-1])
    paths = axial.edge_path(ray.theta1, ray.r1, x2p, depth, ray.alpha, ray.beta, ray.Cp0, 0.0)
    return float(paths[-1])


def _solve(miss: Callable[[float], float], low: float, high: float) -> float:
    if miss(low) * miss(high) > 0:
        raise ImpossibleDesignError(
            "no such antenna: no place of the main reflector's rim gives the phase that this "
            "option asks for. Use option 0, without the rotation.",
            "rim_place",
        )
    return float(brentq(miss, low, high, xtol=1e-14 * high))
