"""What follows from the general solver's rays: incidence, bending and curvature."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import faces
from dualrefl_derivations.symbols import d, theta1, theta3, x1, x2, y1, y2


def module() -> KernelModule:
    legs = faces.legs()
    ray = [
        Input(theta1, "the first leg's angle from the axis"),
        Input(faces.sense, "1 if that leg runs toward +z, or else -1", [1.0, -1.0]),
        Input(theta3, "the exit ray's angle from the axis"),
        Input(x1, "the first point's distance from the axis"),
        Input(y1, "its depth from the first rim's plane"),
        Input(x2, "the second point's signed distance from the axis"),
        Input(y2, "its depth behind the aperture"),
        Input(faces.separation, "the height of the first rim's plane"),
    ]
    names = list(enumerate(("sub", "main")))
    return KernelModule(
        "faces",
        "A known ray at two known surfaces. A tilt is the angle whose tangent is dy/dx.",
        [
            Kernel(
                "normal_components",
                "Of the ray's unit vector, before and after each surface.",
                [*ray, *(Input(tilt, "that surface's tilt") for tilt in faces.TILTS)],
                [
                    Output(f"{when}_{name}", faces.normal_component(place, leg), "a signed cosine")
                    for place, name in names
                    for when, leg in zip(("before", "after"), legs[place:], strict=False)
                ],
            ),
            Kernel(
                "bends",
                "The angle through which each surface turns the ray.",
                ray,
                [
                    Output(name, faces.bend(*legs[place : place + 2]), "in radians")
                    for place, name in names
                ],
            ),
            Kernel(
                "greatest_bend",
                "The most that a face can turn a ray, which it does at the critical angle.",
                [Input(faces.index_ratio, "the smaller index over the larger")],
                [Output("bend", faces.greatest_bend(), "in radians")],
            ),
            Kernel(
                "curvature",
                "The signed curvature of either profile y(x).",
                [
                    Input(faces.tilt, "its tilt"),
                    Input(faces.turn, "the rate of the tilt, along any parameter"),
                    Input(d(x1), "the rate of x along the same"),
                ],
                [Output("curvature", faces.curvature_from_tilt(), "y'' / (1 + y'^2)^(3/2)")],
            ),
        ],
    )
