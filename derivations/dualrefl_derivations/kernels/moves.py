"""The kernel for tolerances: a ray's path, as one part of the system moves."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import moves, tubes

_VECTORS = (
    (tubes.arriving, "the arriving ray's unit vector"),
    (tubes.leaving, "the leaving ray's unit vector"),
    (moves.arm, "from the pivot to the ray's point"),
)


def module() -> KernelModule:
    inputs = [
        Input(part, f"{meaning}, along {axis}", (-0.6, 0.6))
        for parts, meaning in _VECTORS
        for axis, part in zip("xyz", parts, strict=True)
    ]
    inputs += [
        Input(tubes.n_before, "the refractive index where it arrives; 0 at a source", (1, 1.5)),
        Input(tubes.n_after, "the index where it leaves", (2, 3)),
    ]
    kinds = ("shift", "a unit of length along"), ("turn", "a radian about")
    names = [(f"{kind}_{axis}", f"for {step} {axis}") for kind, step in kinds for axis in "xyz"]
    outputs = [
        Output(f"by_{name}", rate, meaning)
        for (name, meaning), rate in zip(names, moves.path_rates(), strict=True)
    ]
    summary = "The path that a small rigid move of a surface, or of the source, adds to a ray."
    return KernelModule(
        "moves",
        "Small moves of a feed or a surface, by Fermat's principle.",
        [Kernel("path_rates", summary, inputs, outputs)],
    )
