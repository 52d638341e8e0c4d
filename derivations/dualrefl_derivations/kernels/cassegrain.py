"""The report's Cassegrain in closed form."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, outputs
from dualrefl_derivations.diffraction import cassegrain
from dualrefl_derivations.diffraction.notation import x1m
from dualrefl_derivations.symbols import I1, I3, Cp, theta1, theta2, x1, x2, y1, y2

_RIMS = [
    Input(x1m, "the subreflector's radius", (0.8, 1.2)),
    Input(cassegrain.x2m, "the main reflector's radius", (8, 12)),
    Input(cassegrain.nu, "the distance between the two rim planes", (1.5, 2.5)),
]
_CONSTANTS = {
    cassegrain.f1: "half the distance between the hyperbola's foci (3.52)",
    cassegrain.c: "its semi-axis (3.54)",
    cassegrain.f2: "the parabola's focal length (3.51)",
    cassegrain.theta2m: "the rim ray's direction between the reflectors",
    cassegrain.y1_axis: "the subreflector's depth (3.59)",
    Cp: "the path at the aperture (3.75)",
}
_RAY = {
    theta1: "the feed angle (3.60)",
    theta2: "the direction between the reflectors (3.68)",
    x1: "the radius on the subreflector",
    y1: "the depth there (3.69)",
    y2: "the depth on the main reflector (3.49)",
    cassegrain.I2p: "the reflected power per unit solid angle (3.66)",
    I3: "the power per unit area of the aperture (3.74)",
}


def module() -> KernelModule:
    constants = Kernel(
        "constants",
        "The paraboloid and hyperboloid through the two rims.",
        _RIMS,
        outputs(_CONSTANTS),
        cassegrain.constants(),
    )
    ray = Kernel(
        "ray",
        "One ray through them, off the axis.",
        [
            Input(x2, "where it crosses the aperture", (0.1, 8)),
            *_RIMS,
            Input(I1, "the feed's power along it", (0.1, 1), default=1.0),
        ],
        outputs(_RAY),
        cassegrain.ray(),
    )
    return KernelModule(
        "cassegrain", "The classical Cassegrain whose feed is in the aperture.", [constants, ray]
    )
