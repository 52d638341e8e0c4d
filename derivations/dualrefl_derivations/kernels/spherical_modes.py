"""Kernels for a feed's near field, as a sum of spherical modes."""

from sympy import sqrt

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.kernels.rings import ring_inputs
from dualrefl_derivations.waves import spherical_modes as modes
from dualrefl_derivations.waves.radiation import FROM_FEED, cosine, sine
from dualrefl_derivations.waves.rings import OBSERVER


def module() -> KernelModule:
    legendre = [
        Input(modes.P, "the first derivative of the Legendre polynomial, at cos(theta)"),
        Input(modes.P_slope, "its second derivative"),
    ]
    amplitudes = [
        Input(modes.te, "amplitude of the transverse electric mode", complex=True),
        Input(modes.tm, "amplitude of the transverse magnetic mode", complex=True),
    ]
    e, h = modes.mode_patterns()
    return KernelModule(
        "spherical_modes",
        "The outgoing spherical modes of order 1 and one degree.\n\n"
        "Lengths are in radians, H is in the units of E, and time varies as exp(+jwt).",
        [
            Kernel(
                "mode_pattern",
                "The far field of the two modes.",
                [Input(cosine, "cosine of the angle from the axis"), *legendre, *amplitudes],
                [Output("e", e, "E-plane pattern"), Output("h", h, "H-plane pattern")],
                steps={sine: sqrt(1 - cosine**2)},
            ),
            Kernel(
                "mode_on_ring",
                "Their tangential E on a ring, and the physical-optics current if lit from +z.",
                [
                    *ring_inputs(OBSERVER, "the ring, with the feed at the origin"),
                    Input(modes.n, "the degree", [1.0, 2.0, 7.0]),
                    Input(modes.xi, "the Riccati-Hankel function at the ring", complex=True),
                    Input(modes.xi_slope, "its derivative", complex=True),
                    *legendre,
                    *amplitudes,
                ],
                [
                    Output("electric_a", modes.mode_electric("a"), "E along the meridian"),
                    Output("electric_b", modes.mode_electric("b"), "E around the axis"),
                    Output("current_a", modes.mode_current("a"), "current along the meridian"),
                    Output("current_b", modes.mode_current("b"), "current around the axis"),
                ],
                steps=FROM_FEED,
            ),
        ],
    )
