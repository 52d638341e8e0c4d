"""Kernels for offset reflectors."""

from sympy import Expr, Symbol, conjugate, cos, re, sin, symbols

from dualrefl_derivations import laws
from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output, outputs
from dualrefl_derivations.laws import SPATIAL
from dualrefl_derivations.optics import offset
from dualrefl_derivations.optics import offset_conics as conics
from dualrefl_derivations.optics import offset_mapping as mapping
from dualrefl_derivations.optics.offset import a_x, a_y, b_x, b_y
from dualrefl_derivations.symbols import I1, I3, r1, rho2

_CONE = Input(offset.cone, "the tangent of half the cone's half angle", (0.1, 0.6))
_RADIUS = Input(offset.radius, "the aperture's radius", (0.8, 1.2))
_LAYOUT = [
    Input(offset.tilt, "the tangent of half the feed's tilt", (-0.3, 0.3)),
    _CONE,
    Input(offset.centre, "x of the aperture's centre", (0, 1.5)),
    _RADIUS,
]
_PATH = Input(offset.L, "the path from the feed to the plane z = 0", (2.5, 4))
_ANCHORS = [
    Input(r1, "the subreflector's distance along the feed's axis", (0.3, 0.6)),
    Input(offset.height, "the main reflector's height at the aperture's centre", (-0.7, -0.3)),
]
_COUPLING = [Input(k, "from `coupling`, for the own disc") for k in offset.COUPLING]
_A = [Input(part, "the ray's point in the feed's disc", (-0.7, 0.7)) for part in (a_x, a_y)]
_B = [Input(part, "its point in the aperture's disc", (-0.7, 0.7)) for part in (b_x, b_y)]
_FIRST_ORDER = [
    Input(mapping.own, "a point of the own disc", complex=True),
    Input(mapping.F, "the potential there", (1, 3)),
    Input(mapping.slope, "dF/d(conj own)", complex=True),
]
_JET = [
    *_FIRST_ORDER,
    Input(mapping.bulge, "d(slope)/d(own)"),
    Input(mapping.skew, "d(slope)/d(conj own)", complex=True),
]
_SIDE = Input(conics.side, "1 for a Cassegrain, -1 for a Gregorian", [1.0, -1.0])
_FORM = {
    conics.h0: "the potential at the centre",
    conics.h1: "half its rate along x",
    conics.h2: "its factor of |own|^2",
}
_PRINTED = {
    conics.focal_length: "the paraboloid's",
    conics.offset_height: "from its axis to the aperture's centre",
    conics.eccentricity: "the conic's; negative for a hyperboloid's concave sheet",
    conics.foci_distance: "from the feed to the common focus",
    conics.axis_tilt: "that line's angle from +z toward +x",
}


def module() -> KernelModule:
    kernels = [*_path_kernels(), *_mapping_kernels(), *_classical_kernels(), *_printed_kernels()]
    return KernelModule(
        "offset",
        "Offset reflectors: W(a) V(b) = |k0 + k1 conj(a) + k2 b + k3 conj(a) b|^2.",
        kernels,
    )


def _path_kernels() -> list[Kernel]:
    separated, (sent, arrived) = offset.separation(), offset.densities()
    centres = dict.fromkeys((a_x, a_y, b_x, b_y), 0)
    vectors = {
        "first": "the feed ray's unit vector",
        "sub": "its point on the subreflector",
        "main": "its point on the main reflector",
        "sub_normal": "the subreflector's unit normal, toward the rays",
        "main_normal": "the main reflector's",
    }
    ray = {part: meaning for name, meaning in vectors.items() for part in laws.vector(name)}
    ray |= {r1: "the first leg's length", rho2: "the second's"}
    return [
        Kernel(
            "coupling",
            "The constants of the separated path law. From the aperture, exchange k1 and k2.",
            [*_LAYOUT, _PATH],
            outputs(dict.fromkeys(offset.COUPLING, "real")),
            separated.coupling,
            laws=[SPATIAL.path],
        ),
        Kernel(
            "central_potentials",
            "The potentials at the centres of their discs, which the design fixes.",
            [*_LAYOUT, _PATH, *_ANCHORS],
            [
                Output("sub", separated.sub.subs(centres), "W(0)"),
                Output("main", separated.main.subs(centres), "V(0)"),
            ],
        ),
        Kernel(
            "ray",
            "A whole ray, from its points in the two discs and the potentials there.",
            [
                *_A,
                *_B,
                Input(offset.W, "the subreflector's potential", (1, 3)),
                Input(offset.V, "the main reflector's", (1, 3)),
                *_LAYOUT,
                _PATH,
            ],
            outputs(ray),
            offset.ray(),
            laws=[SPATIAL.snell_sub, SPATIAL.snell_main],
        ),
        Kernel(
            "feed_density",
            "The feed's power per unit area of its disc.",
            [*_A, _CONE, Input(I1, "its power per unit solid angle", (0.1, 1))],
            [Output("density", sent, "that power")],
        ),
        Kernel(
            "aperture_density",
            "The aperture's power per unit area of its disc.",
            [_RADIUS, Input(I3, "its power per unit area", (0.1, 1))],
            [Output("density", arrived, "that power")],
        ),
    ]


def _on_jet(name: str, summary: str, inputs: list[Input], results: list[Output]) -> Kernel:
    """Results are complex to SymPy, so those known to be real are told so, through a step."""
    steps = {bar: conjugate(plain) for bar, plain in mapping.CONJUGATES.items()}
    returned = []
    for result in results:
        expression = result.expression
        if result.name not in ("point", "by_own", "by_own_bar", "by_slope", "by_skew"):
            steps[step := Symbol(f"complex_{result.name}")] = expression
            expression = re(step)
        returned.append(Output(result.name, expression, result.meaning))
    return Kernel(name, summary, [*inputs, *_COUPLING], returned, steps)


def _with_linearisation(equation: Expr) -> list[Output]:
    factors = zip(mapping.JET, mapping.linearised(equation), strict=True)
    return [
        Output("residual", equation, "zero when the equation holds"),
        *(
            Output(f"by_{member}", factor, f"it changes by Re(this * d {member})")
            for member, factor in factors
            if factor != 0
        ),
    ]


def _mapping_kernels() -> list[Kernel]:
    by_own, by_own_bar = mapping.partner_rates()
    powers = [
        Input(mapping.source, "the power per unit area at the own point"),
        Input(mapping.target, "that at its partner"),
        Input(mapping.target_rate, "d(target)/d|partner|^2"),
    ]
    return [
        _on_jet(
            "partner",
            "The ray mapping, by Snell's law: a ray's point in the other disc.",
            _FIRST_ORDER,
            [
                Output("point", mapping.partner(), "that point"),
                Output("potential", mapping.other_potential(), "the other potential there"),
            ],
        ),
        _on_jet(
            "partner_rates",
            "How the partner moves with the own point.",
            _JET,
            [
                Output("by_own", by_own, "its derivative by own"),
                Output("by_own_bar", by_own_bar, "and by the conjugate"),
                Output("magnification", mapping.magnification(), "the ratio of areas"),
            ],
        ),
        _on_jet(
            "monge_ampere",
            "Energy, target * magnification = source, and its linearisation.",
            [*_JET, *powers],
            _with_linearisation(mapping.monge_ampere()),
        ),
        _on_jet(
            "rim_condition",
            "The boundary condition, |partner|^2 = 1, and its linearisation.",
            _FIRST_ORDER,
            _with_linearisation(mapping.reach() - 1),
        ),
    ]


def _classical_kernels() -> list[Kernel]:
    x, other = Symbol("x", real=True), Symbol("other", real=True)
    anchored = offset.coupling_form(x, 0) ** 2 / other
    form = {conics.h1: _FORM[conics.h1], conics.h2: _FORM[conics.h2]}
    return [
        Kernel(
            "potential_toward_centre",
            "The potential that the path law asks for, on the ray to the other disc's centre.",
            [
                Input(x, "that ray's own point"),
                Input(other, "the potential there", (1, 3)),
                *_COUPLING[:2],
            ],
            [Output("potential", anchored, "the own potential")],
        ),
        Kernel(
            "classical_form",
            "The classical pair's potential, h0 + 2 h1 x + h2 |own|^2, that maps rim onto rim.",
            [Input(conics.h0, _FORM[conics.h0], (1, 3)), _SIDE, *_COUPLING],
            [
                *outputs(form | {conics.to_centre: "the own point of the other disc's centre"}),
                Output(
                    "potential",
                    conics.HERMITIAN.subs(
                        dict.fromkeys((mapping.own, mapping.own_bar), conics.to_centre)
                    ),
                    "the potential there",
                ),
            ],
            conics.hermitian_form(),
        ),
        Kernel(
            "mizuguchi",
            "Mizuguchi's condition: the feed's axial ray reaches the aperture's centre.",
            [*_LAYOUT, *_ANCHORS, _SIDE],
            [
                Output("residual", conics.mizuguchi(), "zero when it holds"),
                Output("path", offset.L, "the path by way of both centres"),
            ],
            {offset.L: conics.central_path()} | offset.separation().coupling,
        ),
    ]


def _printed_kernels() -> list[Kernel]:
    printed = [Input(symbol, meaning, (0.2, 0.8)) for symbol, meaning in _PRINTED.items()]
    angle, across, up = symbols("angle across up", real=True)
    nearness = conics.c0 + conics.c_x * sin(angle) + conics.c_z * cos(angle)
    return [
        Kernel(
            "printed_parameters",
            "The numbers that papers print, from the subreflector's Hermitian potential.",
            [*(Input(*item) for item in _FORM.items()), *_LAYOUT[:3], _PATH],
            outputs(_PRINTED),
            conics.printed_parameters(),
        ),
        Kernel(
            "printed_layout",
            "Where those numbers put the aperture, and which feed rays reach its rim.",
            [*printed, _RADIUS],
            [
                Output("main_x", across, "the aperture's centre"),
                Output("main_z", up, "the paraboloid's height there"),
                Output("to_low_rim", conics.feed_angle(-1), "from +z, to the rim of least x"),
                Output("to_high_rim", conics.feed_angle(1), "and to that of greatest x"),
            ],
            conics.from_printed() | {across: offset.centre, up: conics.paraboloid(offset.centre)},
        ),
        Kernel(
            "conic_distance",
            "The distance from the feed to the conic, in the plane of symmetry.",
            [Input(angle, "the ray's angle from +z toward +x"), *printed[2:]],
            [Output("distance", 1 / nearness, "negative if the ray misses it")],
            conics.from_printed(),
        ),
    ]
