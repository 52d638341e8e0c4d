"""Kernels that carry the feed's power along rays to the aperture."""

from sympy import Abs, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.optics import tubes
from dualrefl_derivations.optics.reflection import slope
from dualrefl_derivations.symbols import alpha, theta1, theta2


def module() -> KernelModule:
    beside, rate = tubes.miss()
    ray = [
        Input(theta1, "the ray's angle from the axis", (0.0, 1.4)),
        Input(tubes.x, "the point's distance from the axis"),
        Input(tubes.z, "its height above the feed's origin"),
    ]
    centre = [
        Input(alpha, "the height at which the ray crosses the axis", default=0.0),
        Input(tubes.alpha_slope, "d(alpha)/d(theta1)", default=0.0),
    ]
    leaving = {
        theta2: "the reflected ray's angle from the backward axis",
        tubes.dx: "its unit vector's part away from the axis",
        tubes.dz: "and along the beam",
        tubes.path: "the path to here, from the plane through the origin that is normal to the ray",
    }
    solid_angle, area = symbols("solid_angle area", positive=True)
    sections = dict(zip((solid_angle, area), map(Abs, tubes.tube_sections()), strict=True))
    return KernelModule(
        "tubes",
        "Geometrical optics through given surfaces.",
        [
            Kernel(
                "miss",
                "How far a ray passes beside a point: (z - alpha) sin(theta1) - x cos(theta1).",
                [*ray, *centre],
                [
                    Output("distance", beside, "positive if it passes further from the axis"),
                    Output("rate", rate, "its derivative by theta1"),
                ],
            ),
            Kernel(
                "leave_sub",
                "A feed ray's reflection at a point of the subreflector.",
                [*ray, Input(slope, "the subreflector's dz/dx", (-0.5, 0.5))],
                outputs(leaving),
                tubes.leaving_sub(),
                laws=[AXIAL.snell_sub],
            ),
            Kernel(
                "ray_tube",
                "The tube between two rays, for each radian of azimuth.",
                [
                    Input(tubes.theta_a, "one ray's angle at the feed", (0.0, 0.7)),
                    Input(tubes.theta_b, "the other's", (0.8, 1.5)),
                    Input(tubes.x_a, "the first ray's radius in the aperture", (0.0, 9.0)),
                    Input(tubes.x_b, "the other's", (0.0, 9.0)),
                ],
                [
                    Output("solid_angle", solid_angle, "its section at the feed"),
                    Output(
                        "weight",
                        tubes.tube_weight(solid_angle, area),
                        "the aperture field times its area, for a feed pattern of 1",
                    ),
                ],
                steps=sections,
                laws=[AXIAL.energy],
            ),
            Kernel(
                "rough_surface_efficiency",
                "Ruze's law: the fraction of the gain that random errors of height leave.",
                [Input(tubes.sigma, "their root mean square, in radians", (0.01, 1.0))],
                [Output("efficiency", tubes.rough_surface_efficiency(), "that fraction")],
            ),
        ],
    )
