"""The ray mapping of the classical pairs."""

from sympy import Symbol, tan

from dualrefl_derivations.algebra import compact
from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.optics import conics
from dualrefl_derivations.symbols import Cp, alpha, r1, t, theta1, theta2, u

inner_theta1 = Symbol("inner_theta1", real=True)

_FEED = Input(alpha, "the feed's distance in front of the aperture", (-0.3, 0.3))
_PATH = Input(Cp, "path length at the aperture", (4, 6))
_FOCUS = {
    conics.focus_x: "the common focus's signed distance from the axis",
    conics.focus_z: "its distance in front of the aperture",
    conics.focal_path: "the path from the feed to it",
}


def module() -> KernelModule:
    landing = conics.mapping()
    half_tangent_rate = tan(theta1 / 2).diff(theta1).subs(tan(theta1 / 2), t)
    focus = Kernel(
        "common_focus",
        "The focus of the conic and the parabola that pass through given rims.",
        [
            Input(theta1, "the feed angle of the subreflector's rim", (0.3, 1.0)),
            Input(theta2, "that ray's direction after the subreflector", (-1.4, 1.4)),
            Input(r1, "its length from the feed to the subreflector", (0.1, 1)),
            _FEED,
            _PATH,
            Input(inner_theta1, "the feed angle of the innermost ray", (0, 0.1)),
            Input(conics.inner_x2p, "where that ray crosses the aperture", (-0.2, 0.2)),
        ],
        outputs(_FOCUS),
        {t: tan(theta1 / 2), u: tan(theta2 / 2), conics.inner_t: tan(inner_theta1 / 2)}
        | conics.focus_on_rim_ray(),
    )
    mapping = Kernel(
        "conic_mapping",
        "Where a classical pair sends each feed ray.",
        [
            Input(theta1, "the feed ray's angle from the axis", (0, 1.0)),
            _FEED,
            _PATH,
            *(Input(symbol, meaning) for symbol, meaning in _FOCUS.items()),
        ],
        [
            Output("x2p", landing, "where the ray crosses the aperture"),
            Output("rate", compact(landing.diff(t) * half_tangent_rate), "dx2'/d(theta1)"),
        ],
        {t: tan(theta1 / 2)},
    )
    return KernelModule("conics", "The classical pairs, ring foci included.", [focus, mapping])
