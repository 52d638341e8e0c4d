"""An edge ray's way to the aperture."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.diffraction import edge_rays as rays
from dualrefl_derivations.diffraction.notation import Gamma2
from dualrefl_derivations.optics.reflection import slope
from dualrefl_derivations.symbols import x2p

_RESULTS = {
    Gamma2: "the ray's first direction (3.82)",
    rays.gamma3: "its direction after the main reflector (3.85)",
    x2p: "where it crosses the aperture (3.86)",
    rays.path: "its length to there, (3.91) and (3.92)",
    rays.pace: "dx2'/dx3",
    rays.spread: "dx2'/dGamma2 (3.87)",
    rays.spread_rate: "the derivative of that by Gamma2 (5.12)",
    rays.path_rate: "the derivative of the path by Gamma2",
    rays.sway: "dx2' for a unit sideways move of the ray's start",
}


def module() -> KernelModule:
    trace = Kernel(
        "trace",
        "The ray from a point by way of a point of the main reflector.",
        [
            Input(rays.x0, "where it starts, across the axis"),
            Input(rays.z0, "and along the beam", (1, 2)),
            Input(rays.x3, "where it meets the main reflector", (2, 5)),
            Input(rays.z3, "the height there", (-3, -2)),
            Input(slope, "dz3/dx3", (0.2, 0.5)),
            Input(rays.bend, "the second derivative", (0, 0.1)),
            Input(rays.bend_slope, "the third", (-0.01, 0.01)),
        ],
        outputs(_RESULTS),
        rays.trace(),
    )
    distance = Kernel(
        "distance_parameter",
        "The uniform theory's L, for an edge wave that mirrors may have turned on its way.",
        [
            Input(rays.spread, _RESULTS[rays.spread], (1, 9)),
            Input(rays.sway, _RESULTS[rays.sway], (0.1, 1)),
            Input(rays.front_curvature, "of the wave that ends at the boundary", (0, 2)),
        ],
        [Output("L", rays.distance_parameter(), "negative if that wave has passed a focus")],
    )
    return KernelModule(
        "edge_rays", "From the subreflector's rim to the aperture.", [trace, distance]
    )
