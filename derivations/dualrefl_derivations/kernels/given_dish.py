"""The ray mapping of a main reflector that exists."""

from sympy import atan

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import given_dish
from dualrefl_derivations.optics.reflection import slope
from dualrefl_derivations.symbols import Cp, Cp0, alpha, beta_slope, t, x1, x2, y2

_POINT = [
    Input(x2, "a point of the dish: its signed distance from the axis", (0.5, 1.0)),
    Input(y2, "its depth behind the aperture", (0, 0.2)),
    Input(slope, "the dish's slope there, -dy2/dx2", (0.3, 0.7)),
]


def module() -> KernelModule:
    rim = Kernel(
        "sub_rim_height",
        "Where the ray that leaves a point of the dish along the axis met the subreflector's rim.",
        [*_POINT, Input(x1, "the subreflector's radius", (0.05, 0.3))],
        [Output("z", given_dish.sub_rim_height(), "that rim's distance in front of the aperture")],
    )
    ray = Kernel(
        "feed_angle",
        "The feed ray that leaves a point of the dish along the axis, with a given path.",
        [
            *_POINT,
            Input(given_dish.slope_rate, "the slope's derivative by x2", (0.4, 0.8)),
            Input(alpha, "where the ray crosses the axis, in front of the aperture", (-0.3, 0.3)),
            Input(beta_slope, "-d(alpha)/d(theta1); zero for a fixed phase centre", (-0.1, 0.1)),
            Input(Cp, "path length at the aperture", (2, 3)),
            Input(Cp0, "path length at that crossing", (-0.1, 0.1)),
        ],
        [
            Output("theta1", 2 * atan(t), "the ray's angle from the axis"),
            Output(
                "rate",
                given_dish.angle_change(given_dish.along_the_dish()),
                "its derivative by x2, with the phase centre held",
            ),
            Output(
                "drift",
                given_dish.angle_change(given_dish.along_the_front()),
                "its derivative by the angle at which alpha and Cp0 are taken",
            ),
        ],
        {t: given_dish.half_tangent()},
    )
    summary = "The rays that give a flat phase with a main reflector that exists."
    return KernelModule("given_dish", summary, [rim, ray])
