"""Kernels that carry the feed's power along rays to the aperture."""

from sympy import Matrix, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.optics import tubes
from dualrefl_derivations.symbols import alpha, r1, rho2, rho3, theta1


def _vector(parts: Matrix, meaning: str) -> list[Input]:
    axes = zip("xyz", parts, strict=True)
    return [Input(part, f"{meaning}, along {axis}", (-0.3, 0.3)) for axis, part in axes]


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
    solid_angle, area = symbols("solid_angle area", positive=True)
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
                "deflect",
                "The ray that a surface reflects or refracts. It is NaN if there is none.",
                [
                    *_vector(tubes.arriving, "the arriving ray's unit vector"),
                    *_vector(tubes.normal, "the surface's unit normal"),
                    *_vector(tubes.gradient, "the gradient of the path that it adds"),
                    Input(tubes.n_before, "the refractive index where the ray arrives", (1, 1.5)),
                    Input(tubes.n_after, "the index where it leaves", (2, 3)),
                    Input(tubes.side, "1 if it leaves on the normal's side, else -1", [1, -1]),
                ],
                [
                    *(
                        Output(axis, part, f"its unit vector, along {axis}")
                        for axis, part in zip("xyz", tubes.leaving, strict=True)
                    ),
                    Output("cosine", tubes.cos_after, "of its angle from the normal"),
                ],
                tubes.deflection(),
            ),
            Kernel(
                "optical_path",
                "The path of a ray, from its source to the aperture.",
                [
                    *(Input(leg, "the length of a leg") for leg in (r1, rho2, rho3)),
                    *(Input(index, "the refractive index along it") for index in tubes.indices),
                    *(Input(delay, "the path that a surface adds") for delay in tubes.delays),
                ],
                [Output("path", tubes.optical_path(), "as a length in free space")],
            ),
            Kernel(
                "tube_weight",
                "The aperture field times a tube's area, for a feed pattern of 1.",
                [
                    Input(solid_angle, "its section at the feed", (0.1, 1.0)),
                    Input(area, "and in the aperture", (0.1, 9.0)),
                ],
                [Output("weight", tubes.tube_weight(solid_angle, area), "that product")],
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
