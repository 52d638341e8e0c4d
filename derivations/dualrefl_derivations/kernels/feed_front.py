"""Between a feed's phase pattern and its moving phase centre."""

from sympy import cos

from dualrefl_derivations.algebra import solve_linear
from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import feed_front
from dualrefl_derivations.symbols import alpha, r1, theta1


def module() -> KernelModule:
    centre = feed_front.phase_centre()
    slope = solve_linear(centre - alpha, feed_front.path_slope, "far-field path")
    angle = Input(theta1, "the ray's angle from the axis", (0, 3))
    shift = "how far in front of the reference point the ray crosses the axis"
    derivative = "the far-field path's derivative by cos(theta1)"
    oblique = Input(theta1, "the ray's angle from the axis", (0.1, 3))
    r, z = feed_front.POINT
    point = [Input(r, "the radius of a point on the ray"), Input(z, "its height")]
    through = feed_front.ray_through_point()
    return KernelModule(
        "feed_front",
        "A feed's far-field phase pattern as a moving phase centre, by the theorem of Malus.",
        [
            Kernel(
                "phase_centre",
                "The phase centre of the ray at one angle.",
                [angle, Input(feed_front.path_slope, derivative)],
                [Output("alpha", centre, shift)],
            ),
            Kernel(
                "far_path_rate",
                "How the far-field path changes with angle, for a given phase centre.",
                [angle, Input(alpha, shift)],
                [Output("rate", slope * cos(theta1).diff(theta1), "its derivative by theta1")],
            ),
            Kernel(
                "crossing",
                "Where the ray through a point crosses the axis.",
                [oblique, *point],
                [Output("alpha", through[alpha], shift)],
                steps={r1: through[r1]},
            ),
            Kernel(
                "displaced",
                "The factor in a far field for a source that is moved along the axis.",
                [Input(alpha, "how far forward, in radians"), angle],
                [Output("factor", feed_front.displacement_factor(), "for exp(+jwt)")],
            ),
            Kernel(
                "front_lag",
                "How far a spherical front lags at a point of a plane across the axis.",
                [oblique, point[0]],
                [Output("lag", feed_front.front_lag(), "the path, less that on the axis")],
            ),
            Kernel(
                "ray_power",
                "The power pattern of rays that carry a given flux past a point.",
                [
                    oblique,
                    point[0],
                    Input(feed_front.alpha_slope, "the crossing's derivative by theta1"),
                    Input(feed_front.flux, "the power per unit area across the ray"),
                ],
                [Output("power", feed_front.power_per_solid_angle(), "per unit solid angle")],
                steps={r1: through[r1]},
            ),
        ],
    )
