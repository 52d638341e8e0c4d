"""The loss by reflection at the face of a lens."""

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.waves import fresnel


def module() -> KernelModule:
    kernel = Kernel(
        "transmission",
        "Fresnel's coefficients of transmission, scaled so that their squares are shares of power.",
        [
            Input(fresnel.n_before, "the refractive index where the ray arrives", (1, 3)),
            Input(fresnel.n_after, "the index where it leaves", (1, 3)),
            Input(fresnel.cos_before, "the cosine of the angle of incidence", (0.05, 1)),
            Input(fresnel.cos_after, "the cosine of the angle of refraction", (0.05, 1)),
        ],
        [
            Output("in_plane", fresnel.transmission(True), "for E in the plane of incidence"),
            Output("across", fresnel.transmission(False), "for E across that plane"),
        ],
    )
    return KernelModule("fresnel", "A plane wave at the face of a dielectric.", [kernel])
