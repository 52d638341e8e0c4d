"""The report's own edge field, and the phasors of its correction."""

from collections.abc import Iterator, Mapping

from sympy import Symbol

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.diffraction import edge_rays, phasors
from dualrefl_derivations.diffraction import two_edges as edges
from dualrefl_derivations.diffraction.notation import x1m
from dualrefl_derivations.kernels.common.edge_inputs import (
    AXIAL,
    DIRECTION,
    INCIDENCE,
    POLARISATION,
    WAVENUMBER,
)
from dualrefl_derivations.symbols import Cp, theta2, theta3, x2p

_MEANINGS = {
    edges.A_sum: "both edges' waves A, (3.29) and (3.30)",
    edges.B_sum: "both edges' waves B, (3.31) and (3.32)",
    edges.Jp: "the co-polar power per unit solid angle of Gamma2 (3.39)",
    edges.Jp_rate: "its derivative by Gamma2 (5.11)",
    edges.R: "the reference wavefront (3.41), to within half wavelengths",
    edges.R_rate: "its derivative by Gamma2 (3.44)",
    edges.R_bend: "its second derivative",
    edges.gamma2: "the direction of the wavefront's normal (3.43)",
    edges.d_e: "where that ray crosses the axis, in front of the aperture (3.45)",
    edges.Ce0: "the path at that crossing (3.46)",
    edges.Je: "the power per unit solid angle of gamma2, (3.47) and (3.48)",
    edges.I3e: "the edge field's power per unit area of the aperture (3.90)",
    edges.Ce: "its path (3.93)",
    edges.I3e_slope: "dI3e/dx2' (5.10)",
    edges.Ce_slope: "dCe/dx2', of which (3.94) is a part",
    phasors.power: "the power to synthesize (5.6)",
    phasors.C: "the path to synthesize (5.5), within half a wavelength of Cp",
    phasors.C_slope: "dC/dx2' (5.22)",
}
_DISTANCE = Input(edges.rho2m, "the distance between the two rims", (5, 10))


def _outputs(*wanted: Symbol) -> list[Output]:
    return outputs({symbol: _MEANINGS[symbol] for symbol in wanted})


def _inputs(samples: Mapping[Symbol, tuple[float, float]]) -> list[Input]:
    return [Input(symbol, _MEANINGS[symbol], sample) for symbol, sample in samples.items()]


def _far_field() -> Iterator[Kernel]:
    yield Kernel(
        "plateau_height",
        "The secant's cap, (3.22): at rho2m the wave is then half the field at the edge.",
        [Input(theta2, "the rim ray's direction", (0.5, 1.4)), _DISTANCE, WAVENUMBER, AXIAL],
        [Output("plateau", edges.plateau_height(), "the secant's greatest value")],
    )
    yield Kernel(
        "two_edges",
        "The sum of two opposite edges (3.37), and its wavefront.",
        [
            DIRECTION,
            Input(edges.phi1, "that direction at edge 1, from its lit face", (0, 6.28)),
            Input(edges.phi2, "and at edge 2", (0, 6.28)),
            INCIDENCE,
            Input(edges.weight1, "1, or 0 where edge 1 is hidden", [1]),
            Input(edges.weight2, "SIGNEG, or 0 where edge 2 is hidden", [-1, 0, 1]),
            POLARISATION,
            Input(edges.amplitude, "the feed's amplitude at the rim", (0.1, 1)),
            Input(edges.psi_m, "its path there (3.10)"),
            Input(x1m, "the subreflector's radius", (0.5, 2)),
            _DISTANCE,
            Input(edges.plateau, "from `plateau_height`", (2, 9)),
            WAVENUMBER,
            AXIAL,
        ],
        _outputs(
            *(edges.A_sum, edges.B_sum, edges.Jp, edges.Jp_rate),
            *(edges.R, edges.R_rate, edges.R_bend),
        ),
        edges.far_field(),
    )
    yield Kernel(
        "true_rays",
        "The rays normal to the reference wavefront: tan(gamma2 - Gamma2) = -R_rate / R.",
        [
            DIRECTION,
            *_inputs({edges.Jp: (0, 1), edges.R: (8, 9)}),
            *_inputs({edges.R_rate: (-1, 1), edges.R_bend: (-1, 1)}),
            Input(edges.nu, "the distance between the two rim planes", (1, 2)),
            AXIAL,
        ],
        _outputs(edges.gamma2, edges.d_e, edges.Ce0, edges.Je),
        edges.true_rays(),
    )


def _aperture() -> Iterator[Kernel]:
    yield Kernel(
        "in_the_aperture",
        "The edge field in the aperture: I3e = Jp sin(Gamma2) / (x2p spread), Ce = path - R.",
        [
            DIRECTION,
            Input(x2p, "where the ray crosses the aperture", (1, 9)),
            Input(edge_rays.path, "its length to there", (8, 12)),
            Input(edge_rays.spread, "dx2'/dGamma2", (4, 9)),
            Input(edge_rays.spread_rate, "the derivative of that by Gamma2"),
            Input(edge_rays.path_rate, "the derivative of the path by Gamma2"),
            *_inputs({edges.Jp: (0, 1), edges.Jp_rate: (-1, 1)}),
            *_inputs({edges.R: (-2, -1), edges.R_rate: (-1, 1)}),
            AXIAL,
        ],
        _outputs(edges.I3e, edges.Ce, edges.I3e_slope, edges.Ce_slope),
        edges.in_the_aperture(),
    )
    yield Kernel(
        "difference",
        "sqrt(power) exp(ikC) = sqrt(I3p) exp(ikCp) - sqrt(I3e) exp(ikCe), (5.5) and (5.6).",
        [
            Input(phasors.I3p, "the wanted power per unit area", (1, 2)),
            Input(Cp, "the wanted path"),
            Input(phasors.I3p_slope, "dI3p/dx2'"),
            Input(theta3, "the wanted ray's angle from the axis"),
            *_inputs({edges.I3e: (0.1, 0.9), edges.Ce: (-1, 1)}),
            *_inputs({edges.I3e_slope: (-1, 1), edges.Ce_slope: (-1, 1)}),
            WAVENUMBER,
        ],
        _outputs(phasors.power, phasors.C, phasors.C_slope),
        phasors.difference(),
    )


def module() -> KernelModule:
    return KernelModule(
        "historical_edge",
        "The edge field of Galindo's report, which overstates the shadow boundary's lobe.",
        [*_far_field(), *_aperture()],
    )
