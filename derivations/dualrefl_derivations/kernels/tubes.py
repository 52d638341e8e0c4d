"""Kernels that carry the feed's power along rays to the aperture."""

from sympy import Abs, factor, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import tubes


def module() -> KernelModule:
    out_x, out_z = map(factor, tubes.reflected_ray())
    solid_angle, area = symbols("solid_angle area", positive=True)
    sections = dict(zip((solid_angle, area), map(Abs, tubes.tube_sections()), strict=True))
    return KernelModule(
        "tubes",
        "Geometrical optics through given surfaces. Lengths are in radians.",
        [
            Kernel(
                "reflected_ray",
                "A ray's direction after a mirror.",
                [
                    Input(tubes.dx, "the ray's component away from the axis"),
                    Input(tubes.dz, "its component along the beam"),
                    Input(tubes.slope, "the mirror's dz/dx", (-3.0, 3.0)),
                ],
                [Output("dx", out_x, "away from the axis"), Output("dz", out_z, "along the beam")],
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
                    Output("area", area, "its section in the aperture"),
                    Output(
                        "weight",
                        tubes.tube_weight(solid_angle, area),
                        "the aperture field times that area, for a feed pattern of 1",
                    ),
                ],
                steps=sections,
            ),
            Kernel(
                "rough_surface_efficiency",
                "Ruze's law: the fraction of the gain that random errors of height leave.",
                [Input(tubes.sigma, "their root mean square", (0.01, 1.0))],
                [Output("efficiency", tubes.rough_surface_efficiency(), "that fraction")],
            ),
        ],
    )
