"""A ray in three dimensions from its six unknowns, which is the same for any described laws."""

from dualrefl_derivations import laws
from dualrefl_derivations.codegen import Group, Input, Kernel, KernelModule, Output
from dualrefl_derivations.optics import discs, offset
from dualrefl_derivations.symbols import r1, rho3


def module() -> KernelModule:
    unknowns = {
        offset.a_x: "the ray's point in the source's disc, along x",
        offset.a_y: "and along y",
        laws.at_aperture[0]: "its point in the aperture, along x",
        laws.at_aperture[1]: "and along y",
        r1: "the length of its first leg",
        rho3: "that of its last",
    } | dict.fromkeys(laws.third_leg, "of the last leg's unit vector")
    rates = {
        discs.rate(unknown, name): f"the rate of {unknown} toward the neighbour {name}"
        for name in discs.NEIGHBOURS
        for unknown in (offset.a_x, offset.a_y, r1)
    }
    source = {
        discs.feed_tilt: "its axis, from +z toward +x",
        offset.cone: "the tangent of half its half angle; 0 for a collimated beam",
        discs.beam: "the radius of a collimated beam; 0 for a point",
    }
    groups = [
        ("ends", "what fixes the ray", unknowns),
        ("changes", "how that changes toward two neighbours", rates),
        ("source", "what emits it", source),
    ]
    steps = discs.ray_steps()
    results = [Output(str(name), name, "") for name in steps]
    results += [Output(*pair, "") for pair in discs.partial_derivatives(steps, unknowns | rates)]
    ray = Kernel(
        "ray",
        "Its points and legs, their changes toward the neighbours u and v, and as STEP_by_NAME the "
        "partial derivative of each by what stands in it.",
        [Input(*pair) for _, _, members in groups for pair in members.items()],
        results,
        steps,
        laws=laws.SPATIAL.geometry,
        groups=[Group(name, meaning, [*map(str, members)]) for name, meaning, members in groups],
    )
    points = Kernel(
        "points",
        "Where it meets the two surfaces, and no more.",
        [Input(*pair) for pair in (unknowns | source).items()],
        [Output(str(part), part, "a coordinate") for part in (*laws.at_sub, *laws.at_main)],
        steps,
    )
    return KernelModule("disc_rays", "The geometry of a ray that keeps to no plane.", [ray, points])
