"""The uniform theory of diffraction for the subreflector's rim."""

from collections.abc import Iterator

from sympy import cos

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.diffraction import half_plane, rim, ring
from dualrefl_derivations.diffraction.notation import Gamma2, incidence, phi
from dualrefl_derivations.kernels.common.edge_inputs import (
    AXIAL,
    DIRECTION,
    INCIDENCE,
    POLARISATION,
    WAVENUMBER,
)
from dualrefl_derivations.optics import tubes
from dualrefl_derivations.optics.legs import path_along
from dualrefl_derivations.optics.reflection import slope
from dualrefl_derivations.symbols import I1, Cp0, r1, theta1, theta2

_FEED_RAY = Input(theta1, "the feed ray's angle from the axis", (0.2, 1.0))


def _rim_kernels() -> Iterator[Kernel]:
    angles = rim.half_plane_angles()
    yield Kernel(
        "half_plane_angles",
        "Directions from the lit face of the half plane at the rim, (3.26) to (3.28).\n\n"
        "phi - incidence = Gamma2 + theta1, and phi + incidence = pi + Gamma2 - theta2.",
        [DIRECTION, _FEED_RAY, Input(theta2, "that ray's direction after reflection")],
        [
            Output("phi", angles[phi], "to the observer"),
            Output("incidence", angles[incidence], "to the feed"),
        ],
    )
    yield Kernel(
        "wavefronts",
        "The feed's wave where it meets the subreflector, and the reflected wave there.",
        [
            _FEED_RAY,
            Input(r1, "its length from the axis", (1, 2)),
            Input(Cp0, "the path where it crosses the axis"),
            Input(I1, "the feed's power per unit solid angle", (0.1, 1)),
            Input(tubes.alpha_slope, "d(alpha)/d(theta1)", (-0.3, 0.3)),
            Input(slope, "the subreflector's dz/dx", (-0.5, 0.5)),
            Input(rim.curvature, "its curvature, positive where it bulges at the feed"),
            AXIAL,
        ],
        [
            Output("amplitude", rim.feed_amplitude(), "the incident amplitude (3.38)"),
            Output("path", path_along(r1, 0, 0, Cp0), "the path to the subreflector (3.10)"),
            Output("R1", rim.R1, "the incident wavefront's radius (3.9b)"),
            Output("reflected_curvature", rim.reflected_curvature, "negative if converging"),
        ],
        rim.wavefronts(),
    )
    yield Kernel(
        "carried",
        "The factor by which a ray's field changes: exp(ik path) / sqrt(width girth).\n\n"
        "A negative width or girth has passed a caustic, which costs a quarter turn.",
        [
            Input(rim.path, "the length of the way"),
            Input(rim.width, "how much the tube widens in the meridian", (-3, 3)),
            Input(rim.girth, "how much it widens around the axis", (-3, 3)),
            WAVENUMBER,
            AXIAL,
            Input(rim.caustics, "any further caustics that it passes", [0, 1, 2], default=0.0),
        ],
        [Output("factor", rim.carried(), "the complex factor")],
    )
    yield Kernel(
        "girth",
        "How far a tube from a point of the axis has widened around it: x / sin(Gamma2).",
        [DIRECTION, Input(tubes.x, "the tube's signed distance from the axis")],
        [Output("girth", tubes.widening(Gamma2, tubes.x, 1)[1], "negative beyond the axis")],
    )
    yield Kernel(
        "far_path",
        "A point's extra path to a distant observer, (3.25): z cos(Gamma2) - x sin(Gamma2).",
        [Input(tubes.x, "across the axis"), Input(tubes.z, "along the beam"), DIRECTION],
        [Output("path", rim.far_path(), "negative where the point is the nearer")],
    )


def _half_plane_kernels() -> Iterator[Kernel]:
    angle = phi + half_plane.mirrored * incidence
    directions = [
        Input(phi, "the direction to the observer", (0, 6.28)),
        INCIDENCE,
        Input(half_plane.mirrored, "-1 for the wave A, and +1 for B", [-1, 1]),
    ]
    yield Kernel(
        "lit_margin",
        "How far a direction lies on the lit side of a half plane's shadow boundary.",
        directions,
        [Output("margin", cos(angle / 2), "negative in the shadow")],
    )
    yield Kernel(
        "edge_wave",
        "Kouyoumjian and Pathak's coefficient times the incident field, with slope diffraction.",
        [
            *directions,
            Input(half_plane.side, "the sign of `lit_margin`", [-1, 1]),
            Input(half_plane.L, "the distance parameter", (-1, 1)),
            WAVENUMBER,
            Input(half_plane.incident, "the incident field at the edge", complex=True),
            Input(half_plane.incident_slope, "its gradient away from the axis", complex=True),
        ],
        [Output("wave", half_plane.edge_wave(), "the field, per root of the tube's width")],
        {half_plane.angle: angle, half_plane.root: half_plane.ROOT},
    )


def _transition_kernels() -> Iterator[Kernel]:
    wave, limit = half_plane.transition()
    keller = half_plane.keller_coefficient().subs(half_plane.angle, phi + incidence)
    detour = Input(half_plane.detour, "k times the edge ray's extra path; negative after a focus")
    yield Kernel(
        "keller_wave",
        "Keller's wave B, (3.6): -(1 + i) / (4 sqrt(pi k) cos((phi + incidence)/2)).",
        [Input(phi, "the direction to the observer", (0, 1.5)), INCIDENCE, WAVENUMBER],
        [Output("wave", keller, "for a unit incident field; infinite on the boundary")],
    )
    yield Kernel(
        "transition",
        "The lit side's edge wave, over the optics field delayed by the detour.",
        [detour],
        [Output("wave", wave, "-1/2 on the shadow boundary")],
    )
    yield Kernel(
        "transition_limit",
        "What `transition` tends to far from the boundary.",
        [detour],
        [Output("wave", limit, "infinite on the boundary")],
    )


def _ring_kernels() -> Iterator[Kernel]:
    steps, field = ring.ring_sum()
    waves = [
        Input(ring.A, "the wave that ends the incident field", complex=True),
        Input(ring.B, "the wave that ends the reflected field", complex=True),
        POLARISATION,
    ]
    bases = {"incident": ring.against_incident(), "reflected": ring.against_reflected()}
    yield Kernel(
        "ring_sum",
        "Two rays from opposite points of a ring, summed so as to stay finite on the axis.",
        [
            Input(ring.near, "the field of the ray that has not crossed it", complex=True),
            Input(ring.far, "the field of the one that has", complex=True),
            Input(ring.xi, "k times half the difference of their paths", (0.1, 9)),
            Input(ring.order, "the azimuthal order of the sources", [0, 1, 2]),
        ],
        [Output("field", field, "their sum")],
        steps,
    )
    for name, (co, cross) in bases.items():
        yield Kernel(
            f"against_{name}",
            f"The edge field's parts along and across the {name} field's polarisation.",
            waves,
            [Output("co", co, "co-polar"), Output("cross", cross, "cross-polar")],
        )


def module() -> KernelModule:
    return KernelModule(
        "edge_waves",
        "The waves that the subreflector's rim diffracts. The time factor is exp(-iwt).",
        [*_rim_kernels(), *_half_plane_kernels(), *_transition_kernels(), *_ring_kernels()],
    )
