"""Kernels for a feed that is a Gaussian beam."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.kernels.rings import ring_inputs
from dualrefl_derivations.waves import gaussian_beam as beam
from dualrefl_derivations.waves.rings import OBSERVER


def module() -> KernelModule:
    confocal = Input(beam.b, "the confocal distance", (0.5, 9.0))
    return KernelModule(
        "gaussian_beam",
        "An exact Gaussian beam: a Huygens source at the complex point z = -j b.\n\n"
        "Lengths are in radians, H is in the units of E, and time varies as exp(+jwt).",
        [
            Kernel(
                "confocal_distance",
                "The length b of the beam with a given waist.",
                [Input(beam.waist, "the radius at which the field there is 1/e", (0.5, 9.0))],
                [Output("b", beam.confocal_distance(), "the confocal distance")],
            ),
            Kernel(
                "beam_pattern",
                "The far field, which is the same in every plane and 1 on the axis.",
                [Input(beam.theta, "angle from the axis", (0, 3)), confocal],
                [Output("field", beam.pattern(), "E- and H-plane pattern")],
            ),
            Kernel(
                "beam_on_ring",
                "Its tangential E on a ring, and the physical-optics current if lit from +z.",
                [*ring_inputs(OBSERVER, "the ring, with the waist at the origin"), confocal],
                [
                    Output("electric_a", beam.beam_electric("a"), "E along the meridian"),
                    Output("electric_b", beam.beam_electric("b"), "E around the axis"),
                    Output("current_a", beam.beam_current("a"), "current along the meridian"),
                    Output("current_b", beam.beam_current("b"), "current around the axis"),
                ],
                steps=beam.steps(),
            ),
        ],
    )
