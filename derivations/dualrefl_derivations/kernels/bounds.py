"""The depth bounds of Appendix I."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import bounds
from dualrefl_derivations.symbols import alpha, beta, theta1, theta3, x1, x2


def module() -> KernelModule:
    sub, main = bounds.absolute_bounds()
    improved_sub, improved_main = bounds.improved_bounds()
    kernel = Kernel(
        "depth_bounds",
        "Depth <= radius times steepest slope, from the rims alone: Appendix I, (3) to (15).",
        [
            Input(theta1, "the feed angle of the subreflector's rim", (0.1, 1)),
            Input(theta3, "the largest size of the exit angle", (0, 0.5)),
            Input(x1, "the subreflector's radius", (0.05, 0.3)),
            Input(x2, "the main reflector's radius, negative if Gregorian", (-2, 2)),
            Input(alpha, "the feed's distance in front of the aperture", (0, 0.5)),
            Input(beta, "its distance behind the subreflector's rim plane", (0.1, 1)),
        ],
        [
            Output("sub", sub, "the absolute bound on |y1|"),
            Output("main", main, "the absolute bound on |y2|"),
            Output(
                "improved_sub", improved_sub, "the bound on |y1| if its curvature keeps its sign"
            ),
            Output("improved_main", improved_main, "the same for |y2|"),
        ],
        bounds.ANGLES,
    )
    return KernelModule("bounds", "Existence and size of the reflectors.", [kernel])
